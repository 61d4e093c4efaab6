//! The window, played with real key events on an X server of its own.

use std::{env, fs};

use crate::common::MACHINES;
use crate::common::desktop::Desktop;

/// Plays a program on each machine, and expects what it prints headless with the same keys.
fn play(desktop: &Desktop, inputs: &[&str], keys: &str, landmarks: &[&str]) {
    let x_name = |key| match key {
        '\x1B' => "Escape".into(),
        ' ' => "space".into(),
        '?' => "question".into(),
        _ => String::from(key),
    };
    for machine in MACHINES {
        let expected = desktop
            .scratch
            .headless(machine, &[inputs, &["--keys", keys]].concat());
        assert_eq!(expected.status, Some(0), "{expected:?}");
        let mut rest = &*expected.stdout;
        for landmark in landmarks {
            let found = rest.split_once(landmark);
            (_, rest) = found.unwrap_or_else(|| panic!("no {landmark:?} in turn in {expected:?}"));
        }
        let window = desktop.open(machine, inputs);
        window.shows(&expected.stdout[..10]);
        window.press(&keys.chars().map(x_name).collect::<Vec<_>>().join(" "));
        window.leave().ends(0, &expected.stdout);
    }
}

const RIGHT_KEYS: &str = "\x1B\x1B? \x1B?\x1B";
const WRONG_KEYS: &str = "x\x1B\x1Bx\x1B\x1B?x\x1B\x1B? \x1B?\x1B";

#[test]
fn the_esc_test_takes_right_keys_and_wrong() {
    let desktop = Desktop::start();
    let demo = ["--demo", "esc-test"];
    play(
        &desktop,
        &demo,
        RIGHT_KEYS,
        &["Esc ok", "? ok", "Space ok", "Passed"],
    );
    let jumps = [
        "LNGJMP 4 lands in level 2",
        "LNGJMP 3 lands in level 2",
        "LNGJMP 2 lands in level 1",
        "Passed",
    ];
    play(&desktop, &demo, WRONG_KEYS, &jumps);
}

#[test]
#[ignore = "needs the SETJMP paper's listing in ESCAPADE_FIGURE_3"]
fn figure_3_takes_right_keys_and_wrong() {
    let path = env::var("ESCAPADE_FIGURE_3").expect("ESCAPADE_FIGURE_3 should name the listing");
    let listing = fs::canonicalize(&path).expect(&path);
    let desktop = Desktop::start();
    let inputs = [listing.to_str().unwrap(), "-e", "1 W1"];
    play(&desktop, &inputs, RIGHT_KEYS, &["W2 from W1", "W4 from W1"]);
    play(
        &desktop,
        &inputs,
        WRONG_KEYS,
        &["@2 rc=4", "@2 rc=3", "@1 rc=2"],
    );
}

#[test]
fn every_character_can_be_typed() {
    let desktop = Desktop::start();
    let printable: String = (' '..='~').collect();
    for machine in MACHINES {
        let program = ": T .\" Go\" 95 0 DO KEY EMIT LOOP 4 0 DO KEY . LOOP ; T";
        let window = desktop.open(machine, &["-e", program]);
        window.shows("Go");
        window.write(&printable);
        window.press("ctrl+a Tab BackSpace KP_Enter");
        window.leave().ends(0, &format!("Go{printable}1 9 8 13 "));
    }
}

#[test]
fn host_keys_stay_with_the_host_and_an_error_leads_to_the_prompt() {
    let desktop = Desktop::start();
    desktop.scratch.write("a.fth", "1 . KEY . FROB");
    let window = desktop.open("pc", &["a.fth", "-e", "2 ."]);
    window.shows("1 ");
    desktop
        .xdotool(&["windowsize", &window.id, "333", "555"])
        .unwrap();
    window.press("F2 F1 Escape F2 a");
    window.leave().ends(0, "1 97 ").says("a.fth:1: ");
}

#[test]
fn what_is_copied_can_be_pasted() {
    let desktop = Desktop::start();
    for (machine, paste) in
        MACHINES
            .into_iter()
            .zip(["ctrl+shift+v", "shift+Insert", "ctrl+shift+v"])
    {
        let program = ": FIND[ BEGIN KEY 91 = UNTIL ; : T 30 0 DO CR LOOP .\" [6 7 * .\" FIND[ ; T";
        let window = desktop.open(machine, &["-e", program]);
        window.shows("* .");
        window.press("F3");
        window.press(paste);
        window
            .leave()
            .ends(0, &format!("{}[6 7 * .42 ", "\n".repeat(30)));
    }
}

#[test]
fn the_reset_key_ends_a_loop_and_the_inspector_steps_back() {
    let desktop = Desktop::start();
    for machine in MACHINES {
        let program = ": SPIN .\" spinning\" BEGIN AGAIN ; REQUIRE tasks SPIN";
        let window = desktop.open(machine, &["-e", program]);
        window.shows("spinning");
        window.press("ctrl+F2");
        window.write("require tasks : ask key 1+ . ; 6 7 * . ask");
        window.press("Return");
        window.shows("42 ");
        // The past has had its say, so going through it again prints nothing.
        window.press("F7 F10 F10 F9 F8 F7 a");
        window.shows("98 ");
        window.leave().ends(0, "spinning42 98 ");
    }
}

#[test]
fn a_halted_machine_stays_for_the_inspector_until_it_is_reset_or_closed() {
    let desktop = Desktop::start();
    let halted = || {
        let halt = "CODE STOP HALT C; .( stop) KEY DROP .( ping) STOP";
        let window = desktop.open("pdp11", &["-e", halt]);
        window.shows("stop");
        window.press("F7 x");
        window.shows("stopping");
        desktop.xdotool(&["sleep", "1"]).unwrap();
        window
    };
    let window = halted();
    window.press("F1 F1 ctrl+F2");
    window.write("6 7 * .");
    window.press("Return");
    window.shows("42 ");
    window
        .leave()
        .ends(0, "stopping42 ")
        .says("HALT instruction");

    let outcome = halted().interrupt();
    outcome.ends(4, "stopping");
    assert_eq!(outcome.stderr.matches("halted").count(), 1);

    for bound in [["--until", "never"], ["--max-seconds", "1000"]] {
        let window = desktop.open(
            "pdp11",
            &[&["-e", "CODE STOP HALT C; .( ready) KEY STOP"], &bound[..]].concat(),
        );
        window.shows("ready");
        window.press("x");
        window.closed().ends(4, "ready").says("HALT instruction");
    }
}
