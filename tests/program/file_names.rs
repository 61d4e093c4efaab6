//! A file's name is shown as text, whatever it holds.

use crate::common::{Scratch, description};

#[test]
fn control_characters_in_a_name_are_shown() {
    let scratch = Scratch::new();
    let name = "a\x1B[2J\r\u{9B}\n";
    scratch.write(&format!("{name}.fth"), "FROB");
    scratch.write(&format!("{name}.ron"), description("pdp11"));
    scratch.write(
        &format!("t/{name}.ron"),
        "Scenario(version: 1, steps: [Stack([1])])",
    );
    scratch.write(&format!("u/{name}.ron"), "Scenario(");
    for line in [
        r#"$RUN "$N.fth""#,
        r#"$RUN "$N.absent""#,
        r#"$RUN --load "$N.fth""#,
        r#"$RUN --attach "rk1=$N.absent""#,
        r#"$RUN --attach "$N""#,
        r#"$RUN --screen "$N.fth""#,
        r#"$RUN --blocks "$N" -e '1 BLOCK'"#,
        r#"escapade run "$N" --headless"#,
        r#"escapade compare --machines "pc,$N.ron" -e 1"#,
        r#"escapade compare --machines pc "$N.fth""#,
        r#"yes continue | head -2 | escapade debug pdp11 "$N.fth""#,
        "escapade test t",
        "escapade test u",
    ] {
        let output = scratch.shell(line).env("N", name).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let is_text = !text.contains(|it: char| it.is_control() && it != '\n');
        assert!(is_text && text.contains("^M"), "{line}: {text:?}");
    }
}

#[test]
fn markdown_escapes_the_names_of_machines() {
    let scratch = Scratch::new();
    scratch.write("<b>*[x]|`.ron", description("pdp11"));
    let machines = "pc,<b>*[x]|`.ron";
    let report = scratch
        .run(&["compare", "--markdown", "--machines", machines, "-e", "1 ."])
        .stdout;
    assert_eq!(
        report.matches(r"\<b\>\*\[x\]\|\`.ron").count(),
        2,
        "{report}"
    );
}
