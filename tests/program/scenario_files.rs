//! `escapade test`: what it says of a faulty file.

use super::scenarios::scenario;
use crate::common::Scratch;

#[track_caller]
fn is_refused(text: &str, place: &str, cause: &str) {
    let scratch = Scratch::new();
    scratch.write("a.ron", text);
    let outcome = scratch.test(&["a.ron"]);
    outcome
        .ends(2, "")
        .says(&format!("escapade: a.ron:{place}: "))
        .says(cause);
}

#[test]
fn a_faulty_field_is_named_with_its_place() {
    for (fields, place, cause) in [
        ("", "1:1", "expects nothing on pc"),
        (
            r#"steps: [Type("a"), On("pc", Status(0))]"#,
            "1:1",
            "expects nothing on apple2",
        ),
        ("step: []", "2:1", "field `step`; did you mean `steps`?"),
        (
            r#"steps: [/* é */ Outptu("")]"#,
            "2:17",
            "name `Outptu`; did you mean `Output`?",
        ),
        ("steps: [Frob]", "2:9", "expected one of Type, "),
        ("steps: [Memory(at: 0)]", "2:9", "`bytes` is missing"),
        ("steps: [Output(3)]", "2:16", "text in double quotes"),
        (r#"steps: [Output("") Status(0)]"#, "2:20", "comma"),
        (r#"steps: [Type("<Escc>")]"#, "2:9", "no key <Escc>"),
        (r#"steps: [Press("<Wait a>")]"#, "2:9", "only Type can"),
        (r#"steps: [OutputHas("")]"#, "2:9", "must not be empty"),
        ("steps: [WaitSeconds(-1)]", "2:9", "a number of seconds"),
        ("steps: [Stack([65536])]", "2:9", "-32768 to 65535"),
        ("steps: [Status(2)]", "2:9", "0, 1, 3 or 4"),
        (
            r#"steps: [Status(0), Type("a")]"#,
            "2:20",
            "only expectations can follow",
        ),
        (
            r#"steps: [On("vax", Status(0))]"#,
            "2:9",
            "no machine `vax`",
        ),
        (
            r#"steps: [Load(File("absent"))]"#,
            "2:9",
            "cannot read absent",
        ),
        (r#"machines: ["vax"]"#, "2:12", "no machine `vax`"),
        (r#"machines: ["absent.ron"]"#, "2:12", "absent.ron"),
        (
            r#"machines: ["pc", "8088"]"#,
            "2:18",
            "two machines are called `pc`",
        ),
        (r#"load: ["absent@0"]"#, "2:8", "cannot read absent"),
        (r#"start: "C000""#, "2:8", "`C000` is not a"),
        ("switches: 1", "2:11", "pc has no switch register"),
        ("machines: []", "1:1", "`machines` is empty"),
        (r#"inputs: ["a.fth"]"#, "2:10", r#"as in `File("a.fth")`"#),
        (r#"inputs: [File("absent")]"#, "2:10", "cannot read absent"),
        (r#"inputs: [Demo("absent")]"#, "2:10", "no demo `absent`"),
        (
            "max_seconds: NaN, steps: [Status(0)]",
            "2:14",
            "a number of seconds",
        ),
        (
            r#"folder: "absent", steps: [Status(0)]"#,
            "2:9",
            "no folder",
        ),
        (
            r#"blocks: File("absent"), steps: [Status(0)]"#,
            "2:9",
            "cannot read absent",
        ),
    ] {
        is_refused(&scenario(fields), place, cause);
    }
    let wide = format!(
        r#"blocks: Screens({{1: ["{:65}"]}}), steps: [Status(0)]"#,
        ""
    );
    is_refused(&scenario(&wide), "2:9", "screen 1 does not fit");
}

#[test]
fn a_faulty_outline_is_named_with_its_place() {
    let list = |entries: &str| format!("Scenarios(version: 1, scenarios: [\n{entries}])");
    for (text, place, cause) in [
        ("", "1:1", "expected `Scenario(`"),
        ("// a\nConfig()", "2:1", "expected `Scenario(`"),
        ("/* a /* b */ c */\nConfig()", "2:1", "expected `Scenario(`"),
        ("Scenario(steps: [])", "1:9", "`version: 1,` is missing"),
        (
            "\u{FEFF}Scenario(version: 2, disks: [])",
            "1:19",
            "this is version 2",
        ),
        (&list(""), "1:1", "`scenarios` is empty"),
        (&list("Scenario()"), "2:1", "needs a `name`"),
        (
            &list(r#"(name: "a"), (name: "a")"#),
            "2:14",
            "the same name",
        ),
        (
            "Scenarios(version: 1, steps: [Release], scenarios: [])",
            "1:31",
            "belong to one of",
        ),
    ] {
        is_refused(text, place, cause);
    }
}

#[test]
fn a_description_with_no_link_is_refused_inputs_whatever_its_file_is_called() {
    let scratch = Scratch::new();
    let board = r#"name: "a", core: "6502", clock_hz: 1, memory: [Ram(at: 0, size: 65536)]"#;
    scratch.write("pc.ron", format!("Machine(version: 1, {board})"));
    let fields = r#"machines: ["pc.ron"], inputs: [Text("1")], steps: [Status(3)]"#;
    scratch.write("a.ron", scenario(fields));
    scratch
        .test(&["a.ron"])
        .ends(2, "")
        .says("pc has no link port");
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let scratch = Scratch::new();
    let text = include_str!("../fixtures/version-1.ron").trim_end();
    for length in 0..text.len() {
        scratch.write(&format!("{length}.ron"), &text[..length]);
    }
    let outcome = scratch.test(&["."]);
    assert_eq!(
        outcome.ends(2, "").stderr.matches("escapade: ").count(),
        text.len()
    );
}
