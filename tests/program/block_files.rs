//! A block file has one writer, and a mistaken one gets a warning.

use crate::common::Scratch;

const WRITE: &str = "-e '1 BUFFER 1024 65 FILL UPDATE FLUSH'";
const HOLD: &str = "--max-seconds 0 -e ': T 1 . BEGIN AGAIN ; T'";
const LOCKED: &str = "it is attached for writing already";

#[test]
fn a_second_writer_is_refused_and_readers_are_not() {
    let scratch = Scratch::new();
    let _holder = scratch.start(&format!("exec $RUN --blocks b {WRITE} {HOLD}"));
    for options in ["--blocks b", "--blocks hard", "--attach rk1=b"] {
        scratch
            .sh(&format!("ln -f b hard; $RUN {options} -e 1"))
            .ends(2, "")
            .says(LOCKED);
    }
    scratch
        .sh("$RUN --blocks b --read-only -e '1 BLOCK C@ .'")
        .ends(0, "65 ");
    scratch
        .sh(&format!("escapade compare --blocks b {WRITE} > /dev/null"))
        .ends(0, "");
    let scenario = r#"Scenario(version: 1, blocks: File("b"), inputs: [Text("1 BLOCK C@")], steps: [Stack([65])])"#;
    scratch.write("a.ron", scenario);
    assert_eq!(scratch.test(&["a.ron"]).status, Some(0));
}

#[test]
fn a_file_that_does_not_exist_is_locked_and_not_left_behind() {
    let scratch = Scratch::new();
    let mut holder = scratch.start(&format!("exec $RUN --blocks b {HOLD}"));
    scratch
        .sh(&format!("$RUN --blocks b {WRITE}"))
        .ends(2, "")
        .says(LOCKED);
    holder.dies_of("TERM");
    scratch.sh("$RUN --blocks b -e 1").ends(0, "");
    assert_eq!(scratch.names(), "");
}

#[test]
fn two_writers_at_once_lose_no_flushed_block() {
    for _ in 0..5 {
        let scratch = Scratch::new();
        let writer = |block, byte| {
            format!("$RUN --blocks b -e '{block} BUFFER 1024 {byte} FILL UPDATE FLUSH {byte} EMIT'")
        };
        let flushed = scratch
            .sh(&format!(
                "{} & {}; wait",
                writer(9000, 65),
                writer(6000, 66)
            ))
            .stdout;
        let blocks = scratch.read("b");
        assert!(!flushed.is_empty() && flushed.chars().all(|it| blocks.contains(it)));
    }
}

#[test]
fn an_input_or_a_disk_is_no_block_file() {
    let scratch = Scratch::new();
    let text = format!("{:1024}", "1 DROP");
    scratch.write("a", &text);
    for (options, status, cause) in [
        ("a", 2, "uses that file as an input"),
        ("< a", 2, "uses that file as standard input"),
        ("--attach rk1=a", 2, LOCKED),
        ("-e 'INCLUDE a'", 1, "uses that file as an input"),
    ] {
        let line = format!("ln -f a b; $RUN --blocks b {options} {WRITE}");
        scratch.sh(&line).ends(status, "").says(cause);
    }
    assert_eq!(scratch.read("a"), text);
}

#[test]
fn a_write_to_a_protected_file_throws() {
    let scratch = Scratch::new();
    scratch.write("b", "kept");
    for options in ["--blocks b --read-only --save s", "--restore s"] {
        let outcome = scratch.sh(&format!("$RUN {options} {WRITE}"));
        outcome
            .ends(1, "")
            .says("hint: cannot write ")
            .says("write-protected by --read-only");
    }
    let outcome = scratch.sh(&format!("chmod a-w b; $RUN --blocks b {WRITE}"));
    outcome.ends(1, "").says("it is read-only");
    assert_eq!(scratch.read("b"), "kept");
}

#[test]
fn a_full_disk_leaves_no_part_of_a_block() {
    let scratch = Scratch::new();
    scratch.write("b", "kept");
    let outcome = scratch.sh(&format!("ulimit -f 1; $RUN --blocks b {WRITE}"));
    outcome.ends(1, "").says("File too large");
    assert_eq!(scratch.read("b"), "kept");
}

#[test]
fn a_likely_mistake_gets_one_warning() {
    let scratch = Scratch::new();
    scratch.write("text.fb", ": A ;\n: B ;\n");
    scratch.write("games.fb", [b' '; 1024]);
    scratch.write("data.fb", Vec::from_iter((0..=255).cycle().take(1024)));
    let read = "-e '1 BLOCK 2 BLOCK'";
    for (name, program, warning) in [
        ("text.fb", read, "text.fb has line ends"),
        ("new.fb", read, "there is no block file new.fb"),
        ("gmaes.fb", WRITE, "did you mean games.fb?"),
        ("games", read, "did you mean games.fb?"),
        ("data.fb", read, ""),
        ("games2.fb", &format!("{WRITE} {read}"), ""),
    ] {
        let outcome = scratch.sh(&format!("$RUN --blocks {name} {program}"));
        let lines = outcome.ends(0, "").says(warning).stderr.lines().count();
        assert_eq!(lines, usize::from(!warning.is_empty()), "{outcome:?}");
    }
}
