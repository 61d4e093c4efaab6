//! What an output may replace, and that it is replaced whole.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::common::{Scratch, description, eventually};

const IN_USE: &str = "this run already uses that file";
const SOURCE: &str = "\\ My only copy\n: SQUARE DUP * ;\n";
const SCENARIO: &str =
    r#"Scenario(version: 1, machines: ["pdp11"], inputs: [File("in")], steps: [Output("")])"#;

#[test]
fn no_output_replaces_a_file_that_the_run_reads() {
    let scratch = Scratch::new();
    // Neither its name nor its text gives it away as source.
    scratch.write("in", "1 DROP");
    scratch
        .sh("ln in hard && ln -s in soft && mkdir d")
        .ends(0, "");
    for reader in [
        "in",
        "-e 'INCLUDE in'",
        "< in",
        "--load in@512",
        "--attach ptr=in",
        "--blocks in --read-only",
    ] {
        for output in [
            "--transcript hard",
            "--screen soft",
            "--stats d/../in",
            "--screenshot hard",
            "--save hard",
        ] {
            let line = format!("$RUN {reader} {output}");
            scratch.sh(&line).ends(2, "").says(IN_USE);
            assert_eq!(scratch.read("in"), "1 DROP", "{line}");
        }
    }
    for line in [
        "echo continue | escapade debug pdp11 -e 'INCLUDE in' --transcript hard > /dev/null",
        "ln in in.lda; escapade image pdp11 -e 'INCLUDE in' --force -o in.lda",
        "$RUN --screen /dev/stdin < in",
    ] {
        scratch.sh(line).ends(2, "").says(IN_USE);
    }
    assert_eq!(scratch.read("in"), "1 DROP");
    assert_eq!(scratch.names(), "d hard in in.lda soft");
}

#[test]
fn a_description_its_files_and_a_snapshot_count_as_read() {
    let scratch = Scratch::new();
    let board =
        description("pdp11").replacen("load: [", r#"load: [File(path: "rom", at: 0o150000),"#, 1);
    scratch.write("board.ron", board);
    scratch.write("rom", [0, 0]);
    scratch.sh("$RUN -e 1 --save s && ln s t").ends(0, "");
    for line in [
        "escapade run board.ron --headless --stats ./board.ron",
        "escapade run board.ron --headless --stats rom",
        "$RUN --restore s --screen t",
    ] {
        scratch.sh(line).ends(2, "").says(IN_USE);
    }
    scratch.sh("$RUN --restore s --save s -e .").ends(0, "1 ");
}

#[test]
fn a_report_replaces_no_input_of_a_scenario() {
    let scratch = Scratch::new();
    scratch.write("a.ron", SCENARIO);
    scratch.write("in", "<# 0 0 #> 2DROP");
    scratch
        .test(&["a.ron", "--junit", "in"])
        .ends(2, "")
        .says(IN_USE);
    assert_eq!(scratch.read("in"), "<# 0 0 #> 2DROP");
}

#[test]
fn two_outputs_are_never_one_file() {
    let scratch = Scratch::new();
    scratch
        .sh("ln -s new dangling; echo old > a; ln a b")
        .ends(0, "");
    for outputs in [
        "--screen new --stats dangling",
        "--transcript a --save b",
        "--screen a >> b",
        "--stats out > out",
    ] {
        scratch
            .sh(&format!("$RUN -e '1 .' {outputs}"))
            .ends(2, "")
            .says(IN_USE);
    }
    assert_eq!(scratch.names(), "a b dangling out");
    scratch
        .sh("$RUN -e '1 .' --stats /dev/stdout >> a")
        .ends(0, "");
    assert!(scratch.read("a").starts_with("old\n1 \n{"));
    scratch
        .sh("$RUN -e '1 .' --transcript out > out; cat out")
        .ends(0, "1 ");
}

#[test]
fn a_forgotten_name_does_not_cost_the_source() {
    let scratch = Scratch::new();
    let screens = format!("{:64}{:960}", "( one )", ": A ;");
    for (name, text) in [("a.fth", "1 ."), ("a.txt", SOURCE), ("screens", &screens)] {
        scratch.write(name, text);
        for option in ["--screen", "--screenshot", "--stats", "--save"] {
            let outcome = scratch.headless("pdp11", &[option, name, "-e", "1 ."]);
            outcome.ends(2, "").says("it looks like Forth source");
        }
        assert_eq!(scratch.read(name), text);
    }
}

#[test]
fn earlier_results_are_replaced_whatever_they_are_called() {
    let scratch = Scratch::new();
    for names in [["s", "p", "j", "v"], ["s.fth", "p.fs", "j.f", "v.4th"]] {
        let [screen, picture, stats, save] = names;
        let results =
            format!("--screen {screen} --screenshot {picture} --stats {stats} --save {save}");
        let line = format!("$RUN --keys 'PAGE<Enter>: A 1 ;<Enter>' {results} > /dev/null");
        scratch.sh(&format!("{line} && {line}")).ends(0, "");
        assert!(scratch.read(screen).contains(": A 1 ;"));
    }
}

#[test]
fn a_transcript_keeps_the_source_that_it_replaces() {
    let scratch = Scratch::new();
    for (text, backup) in [(SOURCE, "a.fth~"), (SOURCE, "a.fth~"), ("2 .", "a.fth.~2~")] {
        scratch.write("a.fth", text);
        let outcome = scratch.sh("$RUN --transcript a.fth -e '1 .'");
        outcome.ends(0, "1 ").says(&format!("kept as {backup}\n"));
        assert_eq!([scratch.read("a.fth"), scratch.read(backup)], ["1 ", text]);
    }
    assert_eq!(scratch.read("a.fth~"), SOURCE);
    assert_eq!(scratch.names(), "a.fth a.fth.~2~ a.fth~");
}

#[test]
fn links_permissions_and_pipes_are_kept() {
    let scratch = Scratch::new();
    scratch
        .sh("echo old > a; chmod 640 a; ln -s a link; ln -s new dangling; mkfifo pipe")
        .ends(0, "");
    let line =
        "cat pipe > got & $RUN -e '1 .' --transcript link --screen dangling --stats pipe; wait";
    scratch.sh(line).ends(0, "1 ");
    assert!(scratch.path("link").is_symlink() && scratch.path("dangling").is_symlink());
    assert_eq!(scratch.read("a"), "1 ");
    assert!(scratch.read("new").contains("Escapade"));
    assert!(scratch.json("got")["cycles"].is_u64());
    assert_eq!(
        scratch.path("a").metadata().unwrap().permissions().mode() & 0o777,
        0o640
    );
    scratch
        .sh("$RUN -e 1 --stats /dev/full")
        .ends(2, "")
        .says("No space left");
}

#[test]
fn a_full_disk_leaves_the_old_file() {
    let scratch = Scratch::new();
    scratch.write("in", "1 .");
    scratch.write("a.ron", SCENARIO);
    scratch.write(
        "shot.ron",
        SCENARIO.replace(r#"Output("")"#, r#"Screenshot("g")"#),
    );
    for (name, old, line) in [
        ("out", "old", "$RUN in --transcript out"),
        ("out", "old", "$RUN in --screen out"),
        ("out", "old", "$RUN in --screenshot out"),
        ("out", "old", "$RUN in --stats out"),
        ("out", "old", "$RUN in --save out"),
        ("out", SCENARIO, "$RUN in --record out"),
        ("out", "<old/>", "escapade test a.ron --junit out"),
        ("out", SCENARIO, "escapade test out --bless"),
        ("g.pdp11.png", "old", "escapade test shot.ron --bless"),
        ("out.lda", "old", "escapade image pdp11 --force -o out.lda"),
    ] {
        scratch.write(name, old);
        let outcome = scratch.sh(&format!("ulimit -f 0; exec {line}"));
        assert_eq!(outcome.says("File too large").status, Some(2), "{line}");
        assert_eq!(scratch.read(name), old, "{line}");
        fs::remove_file(scratch.path(name)).unwrap();
        assert_eq!(scratch.names(), "a.ron in shot.ron", "{line}");
    }
}

#[test]
fn a_kill_leaves_the_old_files_and_a_new_transcript() {
    let scratch = Scratch::new();
    let run = "exec $RUN --max-seconds 0 -e ': T 1 . BEGIN AGAIN ; T' --transcript t";
    let mut process = scratch.start(run);
    eventually("the transcript", || {
        (scratch.read("t") == "1 ").then_some(())
    });
    process.dies_of("KILL");
    scratch.write("t", "old");
    scratch.write("s", "old");
    scratch.write("r", SCENARIO);
    scratch
        .start(&format!("{run} --screen s --record r --stats new"))
        .dies_of("KILL");
    assert_eq!(
        ["t", "s", "r"].map(|it| scratch.read(it)),
        ["old", "old", SCENARIO]
    );
    assert_eq!(scratch.names(), "r s t");
}
