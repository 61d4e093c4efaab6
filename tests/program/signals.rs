//! A signal ends a run, and costs none of its results.

use std::fs;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use crate::common::{Process, Scratch, eventually};

const SIGNALS: [(&str, i32); 3] = [("INT", SIGINT), ("TERM", SIGTERM), ("HUP", SIGHUP)];
const RESULTS: &str = "--transcript t --screen s --screenshot p --stats j --save v";
const LOOP: &str = "--max-seconds 0 -e ': T 42 . BEGIN AGAIN ; T'";

#[track_caller]
fn has_results(scratch: &Scratch) {
    assert!(scratch.read("t").starts_with("42 "));
    assert!(scratch.read("s").contains("42"));
    assert!(fs::read(scratch.path("p")).unwrap().starts_with(b"\x89PNG"));
    assert!(scratch.json("j")["cycles"].is_u64());
    assert!(scratch.read("v").contains("// CRC-32"));
}

#[test]
fn a_headless_run_writes_its_results_and_dies() {
    for (name, number) in SIGNALS {
        let scratch = Scratch::new();
        let line = format!("exec $RUN {LOOP} {RESULTS} --until never 2> err");
        assert_eq!(scratch.start(&line).dies_of(name), Some(number));
        has_results(&scratch);
        assert!(scratch.read("err").contains("\"never\", has not appeared"));
    }
}

#[test]
fn so_does_the_monitor() {
    for (name, number) in SIGNALS {
        let scratch = Scratch::new();
        scratch.write("script", "continue\n");
        let line = format!("exec escapade debug pdp11 {LOOP} {RESULTS} < script");
        assert_eq!(scratch.start(&line).dies_of(name), Some(number));
        has_results(&scratch);
    }
}

#[test]
fn so_does_a_terminal_that_hangs_up() {
    let scratch = Scratch::new();
    let mut terminal = scratch.at_terminal(&format!("run pdp11 --headless {RESULTS}"));
    std::io::Write::write_all(terminal.stdin.as_mut().unwrap(), b"42 .\r").unwrap();
    let terminal = Process::from(terminal);
    eventually("the output", || (scratch.read("t") == "42 ").then_some(()));
    drop(terminal);
    eventually("the snapshot", || scratch.path("v").exists().then_some(()));
    has_results(&scratch);
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let scratch = Scratch::new();
    let mut process = scratch.start(&format!("trap '' HUP INT; exec $RUN {LOOP} --save v"));
    process.signal("HUP");
    process.signal("INT");
    std::thread::sleep(std::time::Duration::from_millis(300));
    assert_eq!(process.dies_of("TERM"), Some(SIGTERM));
}

#[test]
fn a_full_pipe_does_not_hold_the_run() {
    let scratch = Scratch::new();
    let flood = "--max-seconds 0 -e ': T BEGIN 42 . AGAIN ; T'";
    let mut process = scratch.start(&format!("exec $RUN {flood} {RESULTS}"));
    let mut length = 0;
    eventually("the pipe to fill", || {
        std::thread::sleep(std::time::Duration::from_millis(200));
        let before = std::mem::replace(&mut length, scratch.read("t").len());
        (length > 30_000 && length == before).then_some(())
    });
    assert_eq!(process.dies_of("TERM"), Some(SIGTERM));
    has_results(&scratch);
}

#[test]
fn nor_does_standard_input() {
    let scratch = Scratch::new();
    scratch.write("s", "old");
    let mut process = scratch.start("echo; exec $RUN --blocks b --screen s");
    eventually("the block file", || {
        scratch.path("b").exists().then_some(())
    });
    assert_eq!(process.dies_of("TERM"), Some(SIGTERM));
    assert_eq!([scratch.names(), scratch.read("s")], ["s", "old"]);
}

#[test]
fn a_suite_reports_what_it_has_done() {
    for (name, number) in SIGNALS {
        let scratch = Scratch::new();
        let scenario = |text| {
            format!(
                r#"Scenario(version: 1, machines: ["pdp11"], max_seconds: 0, inputs: [Text("{text}")], steps: [Output("")])"#
            )
        };
        scratch.write("a.ron", scenario("1 ."));
        scratch.write("b.ron", scenario(": T BEGIN AGAIN ; T"));
        let mut process = scratch.start("exec escapade test . --bless --junit r.xml");
        assert_eq!(process.dies_of(name), Some(number));
        assert!(
            scratch
                .read("r.xml")
                .contains(r#"tests="2" failures="0" errors="1""#)
        );
        assert!(scratch.read("a.ron").contains(r#"Output("1 ")"#));
    }
}

#[test]
fn leaving_the_monitor_does_not_meet_until() {
    let outcome = Scratch::new().sh("echo quit | escapade debug pdp11 -e 1 --until never");
    outcome.ends(3, "").says("the run was cut short");
}

#[cfg(feature = "window")]
#[test]
fn a_window_writes_its_results_and_does_not_meet_until() {
    let desktop = crate::common::desktop::Desktop::start();
    for (name, status) in [("INT", Some(3)), ("TERM", Some(3)), ("HUP", None)] {
        let window = desktop.open(
            "pdp11",
            &["-e", "42 .", "--until", "never", "--screen", name],
        );
        window.shows("42 ");
        assert_eq!(window.signal(name).says("cut short").status, status);
        assert!(desktop.scratch.read(name).contains("42"));
    }
    let window = desktop.launch(&["compare", "--window", "-e", "1", "--until", "never"]);
    assert_eq!(
        window.interrupt().says("pc: the run was cut short").status,
        Some(3)
    );
}
