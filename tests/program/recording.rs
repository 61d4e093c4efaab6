//! `run --record`: each recording replays to the screen and the counts of its run.

use escapade_machines::Description;

use crate::common::{MACHINES, Scratch};

const RESULTS: [&str; 6] = [
    "--record",
    "out/a.ron",
    "--stats",
    "stats",
    "--screen",
    "screen",
];

fn prepare(scratch: &Scratch) {
    scratch.write("out/a.ron", "");
}

/// Checks that the recording expects what the run did, and passes from another folder.
#[track_caller]
fn replay(scratch: &Scratch) -> String {
    let recording = scratch.read("out/a.ron");
    let stats = scratch.json("stats");
    let counts = format!(
        "Cycles({}),\n        Instructions({}),",
        stats["cycles"], stats["instructions"]
    );
    assert!(recording.contains(&counts), "no {counts} in {recording}");
    let (_, screen) = recording.split_once("Screen(").unwrap();
    for row in scratch.read("screen").lines() {
        assert!(screen.contains(row), "no {row:?} in {recording}");
    }
    let outcome = Scratch::new().test(&[scratch.path("out/a.ron").to_str().unwrap()]);
    assert_eq!(
        outcome.status,
        Some(0),
        "{recording}{}{}",
        outcome.stdout,
        outcome.stderr
    );
    recording
}

#[test]
fn a_headless_run_replays_however_it_ends() {
    let endless = ": T BEGIN KEY? IF KEY . THEN AGAIN ; T";
    let blocks = "0 BLOCK 4 TYPE 'X' 0 BLOCK C! UPDATE FLUSH";
    for machine in MACHINES {
        for (arguments, status) in [
            (
                &["app/main.fth", "-e", "INCLUDE here 200 EMIT 1 9 ?WARN"][..],
                0,
            ),
            (&["--demo", "esc-test", "--keys", "x<Wait lands><Esc>"], 3),
            (&["--keys", "FROB<Enter>1 2 <lt> .<Enter>"], 1),
            (&["-e", "1 .\nFROB", "--keys", "2 .<Enter>"], 1),
            (&["-e", "FROB", "--until", "undefined"], 0),
            (&["-e", "1 .", "--until", "never"], 3),
            (&["-e", endless, "--keys", "ab", "--until", "98"], 0),
            (&["-e", endless, "--max-seconds", "1.5"], 3),
            (&["-e", blocks, "--blocks", "blocks"], 0),
        ] {
            let scratch = Scratch::new();
            prepare(&scratch);
            scratch.write("app/main.fth", "INCLUDE part");
            scratch.write("app/part.fth", "1 .");
            scratch.write("here.fth", "2 .");
            scratch.write("blocks", b"a\n\0\xFF");
            let outcome = scratch.headless(machine, &[arguments, &RESULTS].concat());
            assert_eq!(outcome.status, Some(status), "{outcome:?}");
            replay(&scratch);
        }
    }
}

#[test]
fn a_description_and_a_halt_are_recorded() {
    let scratch = Scratch::new();
    prepare(&scratch);
    scratch.write("mine.ron", Description::builtin("pdp11").unwrap().text());
    let arguments = [&["-e", "CODE STOP 0 , C; STOP"][..], &RESULTS].concat();
    scratch.headless("mine.ron", &arguments).ends(4, "");
    assert!(replay(&scratch).contains(r#"machines: ["../mine.ron"]"#));
}

#[test]
fn machine_code_is_recorded() {
    let scratch = Scratch::new();
    prepare(&scratch);
    // HALT; MOVB @#SWR,@#XBUF; BR .
    let words = [0, 0o113737, 0o177570, 0o177566, 0o777];
    scratch.write("a.bin", words.map(u16::to_le_bytes).as_flattened());
    let arguments = "--load a.bin@512 --start 514 --switches 65 --until A".split(' ');
    let arguments: Vec<_> = arguments.chain(RESULTS).collect();
    scratch.headless("pdp11", &arguments).ends(0, "A");
    assert!(replay(&scratch).contains(r#"load: ["../a.bin@0x200"]"#));
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_is_recorded() {
    use std::io::Read;

    let scratch = Scratch::new();
    prepare(&scratch);
    let mut command = scratch.escapade(&["run", "pc", "--headless", "--max-seconds", "0"]);
    command
        .args(["-e", ": T 1 . BEGIN AGAIN ; T"])
        .args(RESULTS);
    let mut child = command.spawn().unwrap();
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();
    crate::common::interrupt(&child);
    assert_eq!(child.wait().unwrap().code(), None);
    replay(&scratch);
}

#[test]
fn a_recording_replaces_only_a_scenario() {
    let scratch = Scratch::new();
    scratch.write("a.fth", "INCLUDE b");
    scratch.write("b.fth", "1 .");
    for name in ["a.fth", "b.fth"] {
        let outcome = scratch.headless("pc", &["a.fth", "--record", name]);
        outcome.ends(2, "").says("it exists, and is not a scenario");
    }
    for _ in 0..2 {
        scratch
            .headless("pc", &["a.fth", "--record", "a.ron"])
            .ends(0, "1 ");
    }
}

#[cfg(all(feature = "window", target_os = "linux"))]
#[test]
fn what_is_typed_in_the_window_replays() {
    let desktop = crate::common::desktop::Desktop::start();
    // The count depends on the very cycle at which each key comes.
    let program = ": T .\" Go\" 3 0 DO 0 BEGIN 1+ KEY? UNTIL KEY EMIT U. LOOP .\" [6 7 * .\" ;\n\
                   : FIND[ BEGIN KEY 91 = UNTIL ; PAGE T FIND[";
    for machine in MACHINES {
        prepare(&desktop.scratch);
        let window = desktop.open(
            machine,
            &[&["-e", program, "--keys", "k"][..], &RESULTS].concat(),
        );
        window.shows("Gok");
        window.write("A<");
        window.shows("* .");
        window.press("F3 ctrl+shift+v");
        window.shows("42 ");
        window.press("f r o b Return");
        window.write("1 2 + .x");
        window.press("BackSpace Return");
        window.shows("42 3 ");
        let outcome = match machine {
            "apple2" => window.interrupt(),
            _ => window.leave(),
        };
        assert_eq!(outcome.status, Some(0), "{outcome:?}");
        let recording = replay(&desktop.scratch);
        for step in [
            r#"Type("k")"#,
            r#"KeyDown("<lt>")"#,
            r#"KeyUp("<lt>")"#,
            "Tap(",
            "// frob<Enter>",
            "Error(",
        ] {
            assert!(recording.contains(step), "no {step} in {recording}");
        }
    }
}
