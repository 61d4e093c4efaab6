//! Source as people have it, and the mistakes that they make in it.

use crate::common::{MACHINES, Scratch};

const SOURCE: &str = ": HI .\" it's - so\" ;\n10 0 - . HI\n";
const OUTPUT: &str = "10 it's - so";

#[test]
fn source_reads_the_same_however_it_was_saved() {
    let typeset = ": HI .\u{201D} it\u{2019}s \u{2013} so\u{201D} ;\n1Ø\u{A0}Ø \u{2212} . HI\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        let text = format!("\u{FEFF}{typeset}");
        text.encode_utf16().flat_map(order).collect()
    };
    let apple = SOURCE
        .replace('\n', "\r")
        .bytes()
        .map(|it| it | 0x80)
        .collect();
    let screen = SOURCE
        .lines()
        .map(|it| format!("{it:64}"))
        .collect::<String>();
    let files: [(&str, Vec<u8>); 9] = [
        ("typeset.fth", typeset.into()),
        ("little.fth", utf16(u16::to_le_bytes)),
        ("big.fth", utf16(u16::to_be_bytes)),
        (
            "windows.fth",
            b": HI .\x94 it\x92s \x96 so\x94 ;\r\n1\xD8\xA00 - . HI\r\n".into(),
        ),
        ("apple.fth", apple),
        ("cpm.fth", format!("{SOURCE}\x1A\x1Ajunk").into()),
        ("paged.fth", SOURCE.replace("\n1", "\r\x0C\t1").into()),
        (
            "script.fth",
            format!("#!/usr/bin/env escapade\n{SOURCE}").into(),
        ),
        ("screens.blk", format!("{screen:1024}").into()),
    ];
    let scratch = Scratch::new();
    for (name, bytes) in files {
        scratch.write(name, bytes);
        let outcome = scratch.headless("pdp11", &[name]);
        assert_eq!(
            (outcome.status, &*outcome.stdout),
            (Some(0), OUTPUT),
            "{name}: {outcome:#?}"
        );
    }
}

#[test]
fn any_bytes_as_source_end_with_one_of_our_statuses() {
    let mut random = fastrand::Rng::with_seed(9);
    let starts: [&[u8]; 5] = [b"", b"\xFF\xFE", b"\xFE\xFF", b"\xEF\xBB\xBF", b"#!"];
    let scratch = Scratch::new();
    for case in 0..60 {
        let length = [1, 3, 64, 1024][case % 4];
        let least = [0, 0x20, 0x80][case % 3];
        let mut bytes = starts[case % 5].to_vec();
        bytes.extend((0..length).map(|_| random.u8(least..)));
        let name = if random.bool() { "it.fth" } else { "it.blk" };
        scratch.write(name, bytes);
        let outcome = scratch.headless("pdp11", &[name, "--max-seconds", "5"]);
        assert!(
            matches!(outcome.status, Some(0..=4)),
            "{case}: {outcome:#?}"
        );
    }
}

#[test]
fn an_undefined_word_gets_a_suggestion_from_the_guests_dictionary() {
    let cases = [
        (": A RPO ;", "RP@"),
        (": A IF THEN;", "THEN ;"),
        ("(COMMENT )", "( COMMENT"),
        (": GREETING ; GRETING", "GREETING"),
    ];
    for machine in MACHINES {
        for (source, meant) in cases {
            let outcome = Scratch::new().headless(machine, &["-e", source]);
            let hint = outcome
                .ends(1, "")
                .stderr
                .split_once("hint: ")
                .unwrap_or_default()
                .1;
            assert!(hint.contains(meant), "{outcome:#?}");
        }
    }
}

#[test]
fn a_scenario_in_utf_16_gets_a_suggestion_for_its_misspelt_field() {
    let scratch = Scratch::new();
    let text = "\u{FEFF}Scenario(version: 1, nmae: \"x\")".encode_utf16();
    scratch.write(
        "it.ron",
        text.flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    scratch.test(&["it.ron"]).says("did you mean `name`?");
}

#[test]
fn a_wild_jump_halts_with_a_message() {
    for machine in MACHINES {
        let outcome = Scratch::new().headless(machine, &["-e", ": WILD 0 >R ; WILD"]);
        outcome.ends(4, "").says("the machine halted");
    }
}

#[test]
fn a_huge_description_is_refused_before_it_is_read_whole() {
    let scratch = Scratch::new();
    scratch.write("huge.ron", " ".repeat(2 << 20));
    let outcome = scratch.headless("huge.ron", &[]);
    outcome.ends(2, "").says("it is larger than 1 MB");
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_the_guest_out_of_its_folders() {
    let (scratch, elsewhere) = (Scratch::new(), Scratch::new());
    elsewhere.write("secret.fth", "1 .");
    std::os::unix::fs::symlink(elsewhere.path("secret.fth"), scratch.path("link.fth")).unwrap();
    scratch
        .headless("pc", &["-e", "INCLUDE link"])
        .ends(1, "")
        .says("link is outside the working directory");
}
