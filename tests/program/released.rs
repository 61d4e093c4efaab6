//! Recordings, snapshots and descriptions that the first release made must go on working.

use std::fs;

use crate::common::{MACHINES, Outcome, Scratch};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released");

fn description(name: &str) -> String {
    format!("{FOLDER}/descriptions/{name}.ron")
}

fn restore(machine: &str, name: &str, arguments: &[&str]) -> Outcome {
    let path = format!("{FOLDER}/snapshots/{name}.snap");
    Scratch::new().headless(machine, &[&["--restore", &path], arguments].concat())
}

#[test]
fn every_recording_passes() {
    let entries = fs::read_dir(format!("{FOLDER}/recordings")).unwrap();
    let paths: Vec<_> = entries.map(|it| it.unwrap().path()).collect();
    let paths: Vec<_> = paths.iter().map(|it| it.to_str().unwrap()).collect();
    let Outcome {
        status,
        stdout,
        stderr,
    } = Scratch::new().test(&paths);
    assert_eq!(status, Some(0), "{stdout}{stderr}");
    assert!(stdout.contains("\n34 passed, 0 failed"), "{stdout}");
}

#[test]
fn a_snapshot_keeps_its_inputs_its_keys_and_a_wait() {
    restore("apple2", "pending-keys", &["-e", "5 SQUARE ."]).ends(0, "two 98 99 3 4 25 ");
}

#[test]
fn a_snapshot_finishes_the_report_of_an_error() {
    restore("pdp11", "mid-error", &[])
        .ends(1, "")
        .says("<-e 2>:1: the message that the limit cuts in two\n  1 . A\n      ^\n  in A\n");
}

#[test]
fn a_snapshot_of_machine_code_keeps_its_keys_and_its_until() {
    restore("pdp11", "foreign-guest", &[]).ends(0, "MIBMZ");
}

#[test]
fn a_snapshot_opens_with_the_description_that_it_was_saved_with() {
    for (machine, name) in [
        ("pc", "copied-description"),
        ("small", "changed-description"),
    ] {
        restore(&description(machine), name, &["-e", "SQUARE ."]).ends(0, "49 ");
    }
}

#[test]
fn each_description_boots_the_forth_and_takes_keys() {
    let program = format!("{FOLDER}/programs/ask.fth");
    for name in MACHINES.into_iter().chain(["small"]) {
        let arguments = [&program, "-e", "ASK", "--keys", "7"];
        (Scratch::new().headless(&description(name), &arguments)).ends(0, "Digit? 7 49 \n");
    }
}

#[test]
fn a_copied_description_exports_a_medium_that_it_boots() {
    for (name, medium, boot) in [
        ("pc", "f.img", ["--attach", "a=f.img"]),
        ("apple2", "f.dsk", ["--attach", "d1=f.dsk"]),
        ("pdp11", "f.lda", ["--load", "f.lda"]),
    ] {
        let (scratch, machine) = (Scratch::new(), description(name));
        let export = ["image", &machine, "-e", ": ANSWER 6 7 * . ;", "-o", medium];
        scratch.run(&export).ends(0, "");
        let keys = ["--keys", "ANSWER<Enter>", "--screen", "screen"];
        let outcome = scratch.headless(&machine, &[&boot[..], &keys].concat());
        assert_eq!(outcome.status, Some(0), "{name}: {outcome:#?}");
        let screen = scratch.read("screen");
        assert!(screen.contains("ANSWER 42"), "{name}: {screen}");
    }
}

#[test]
fn a_copied_description_runs_machine_code() {
    for (name, program, keys) in [
        ("pc", "hi-pc.bin@1000:0100", &[][..]),
        ("apple2", "hi-apple2.bin@0x300", &[]),
        ("pdp11", "echo-pdp11.bin@0o1000", &["--keys", "GH"]),
    ] {
        let (scratch, load) = (Scratch::new(), format!("{FOLDER}/programs/{program}"));
        let arguments = ["--load", &load, "--max-seconds", "1", "--screen", "screen"];
        let outcome = scratch.headless(&description(name), &[&arguments, keys].concat());
        assert_eq!(outcome.status, Some(3), "{name}: {outcome:#?}");
        assert_eq!(scratch.read("screen").trim_end(), "HI", "{name}");
    }
}
