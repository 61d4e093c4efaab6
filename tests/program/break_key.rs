//! `<Break>`, `<Reset>` and `<Sleep>` in scripts and scenarios.

use crate::common::{MACHINES, Outcome, Scratch};

fn typing(machine: &str, source: &str, keys: &str) -> Outcome {
    Scratch::new().headless(
        machine,
        &["-e", source, "--keys", keys, "--max-seconds", "30"],
    )
}

#[test]
fn a_sleep_counts_from_when_the_keys_before_it_are_taken() {
    let source = ": POLL 0 BEGIN 100 MS 1+ KEY? UNTIL ; : T 2000 MS KEY EMIT POLL 6 14 WITHIN . KEY EMIT ; T";
    for machine in MACHINES {
        typing(machine, source, "a<Sleep 1>b").ends(0, "a-1 b");
        typing(machine, "KEY EMIT", "<Sleep 3>x").ends(0, "x");
        typing(machine, "1 .", "<Sleep 40>")
            .ends(3, "1 ")
            .says("limit");
    }
}

#[test]
fn a_snapshot_in_a_sleep_changes_nothing() {
    let scratch = Scratch::new();
    for machine in MACHINES {
        let keys = ["--keys", "1 .<Enter><Sleep 4>2 .<Enter>"];
        let run = |more: &[&str]| scratch.headless(machine, more);
        run(&[&keys[..], &["--stats", "whole"]].concat()).ends(0, "1 2 ");
        run(&[&keys[..], &["--max-seconds", "3", "--save", machine]].concat()).ends(3, "1 ");
        run(&["--restore", machine, "--stats", "parts"]).ends(0, "2 ");
        assert_eq!(
            scratch.json("parts")["cycles"],
            scratch.json("whole")["cycles"]
        );
    }
}

#[test]
fn a_wait_can_hold_angle_brackets() {
    typing("pc", ".( <A>) KEY .", "<Wait <lt>A<gt>>x").ends(0, "<A>120 ");
    typing("pc", "KEY", "<Wait A<gt>>x")
        .ends(3, "")
        .says("<Wait A<gt>>");
}

#[test]
fn a_second_break_ends_a_program_that_ignores_the_first() {
    let source = ": L BEGIN AGAIN ; : DEAF BEGIN ['] L CATCH DROP AGAIN ; DEAF";
    for machine in MACHINES {
        typing(machine, source, "unread<Sleep 2><Break><Break>")
            .ends(3, "")
            .says("ignored a break");
    }
}

#[test]
fn a_forth_from_before_the_break_key_is_sent_none() {
    for machine in MACHINES {
        let snapshot = format!(
            "{}/tests/fixtures/version-1-{machine}.snap",
            env!("CARGO_MANIFEST_DIR")
        );
        let run =
            |keys| Scratch::new().headless(machine, &["--restore", &snapshot, "--keys", keys]);
        let (plain, broken) = (
            run("<Enter>6 7 * .<Enter>"),
            run("<Break><Enter>6 7 * .<Enter>"),
        );
        broken.ends(plain.status.unwrap(), &plain.stdout);
    }
}

#[test]
fn chords_reach_the_pc() {
    let source = ": T 4 0 DO KEY . LOOP ; T";
    typing("pc", source, "<Alt-X><Shift-F1><Ctrl-Left><Ctrl-_>").ends(0, "301 340 371 31 ");
}

#[test]
fn a_break_leaves_a_loop_and_keeps_the_definitions() {
    let source = ": KEEP 6 7 * . ; : L BEGIN AGAIN ;";
    for machine in MACHINES {
        for keys in [
            "L<Enter><Sleep 1><Break>KEEP<Enter>",
            "L<Enter><Break>KEEP<Enter>",
        ] {
            typing(machine, source, keys)
                .ends(1, "42 ")
                .says("interrupt");
        }
        typing(machine, source, "<Sleep 2><Break><Break><Break>KEEP<Enter>").ends(0, "42 ");
        typing(machine, &format!("{source} L KEEP"), "<Sleep 2><Break>")
            .ends(1, "")
            .says("interrupt");
        let catches = format!("{source} ' L CATCH . ' L CATCH .");
        typing(machine, &catches, "<Sleep 2><Break><Break>").ends(0, "-28 -28 ");
    }
}

#[test]
fn a_reset_keeps_the_definitions_and_what_was_required() {
    let scratch = Scratch::new();
    scratch.write("keep.fth", ".( loaded ) : KEEP 6 7 * . ; : L BEGIN AGAIN ;");
    for machine in MACHINES {
        let keys = "REQUIRE keep L<Enter>unread<Reset>REQUIRE keep KEEP<Enter>";
        scratch
            .headless(machine, &["--keys", keys, "--record", "r.ron"])
            .ends(0, "loaded 42 ");
        assert_eq!(scratch.test(&["r.ron"]).status, Some(0));
    }
}

#[test]
fn a_reset_revives_a_halted_run() {
    let source = ": KEEP 6 7 * . ; CODE STOP HALT C;";
    typing("pdp11", source, "STOP<Enter>KEEP<Enter>").ends(4, "");
    typing("pdp11", source, "STOP<Enter><Sleep 1><Reset>KEEP<Enter>")
        .ends(0, "42 ")
        .says("HALT");
    let scratch = Scratch::new();
    let steps = r#"Type("STOP<Enter>"), Status(4), Type("<Reset>KEEP<Enter>"), Output("42 ")"#;
    let fields = format!(r#"machines: ["pdp11"], inputs: [Text("{source}")], steps: [{steps}]"#);
    scratch.write("s.ron", format!("Scenario(version: 1, {fields})"));
    let outcome = scratch.test(&["s.ron"]);
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
}
