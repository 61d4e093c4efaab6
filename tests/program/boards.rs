//! Boards of the user's own, with `Forth()` in their descriptions.

use std::fs;

use crate::common::Scratch;

const ESC_TEST_KEYS: &str = "x<Esc><Esc>?<Space><Esc>?<Esc>";

/// The descriptions in the folder that `ESCAPADE_BOARDS` names, or else our own.
fn boards() -> Vec<String> {
    let ours = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards");
    let folder = std::env::var("ESCAPADE_BOARDS").unwrap_or(ours.into());
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|it| it.unwrap().path().canonicalize().unwrap());
    let paths: Vec<_> = paths.map(|it| it.display().to_string()).collect();
    assert!(paths.len() >= 3);
    paths
}

#[test]
fn each_runs_the_esc_test_in_a_scenario_and_agrees_with_the_pc() {
    let (scratch, boards) = (Scratch::new(), boards());
    let machines = format!("pc,{}", boards.join(","));
    let compared = scratch.run(&[
        "compare",
        "--machines",
        &machines,
        "--demo",
        "esc-test",
        "--keys",
        ESC_TEST_KEYS,
    ]);
    assert!(compared.stdout.contains("agree in output"), "{compared:#?}");
    scratch.write(
        "a.ron",
        format!(
            r#"Scenario(version: 1, machines: {boards:?}, inputs: [Demo("esc-test")],
           steps: [Type({ESC_TEST_KEYS:?}), ScreenHas("Passed"), Status(0)])"#
        ),
    );
    scratch
        .test(&["a.ron"])
        .ends(0, "ok      a.ron\n1 passed, 0 failed\n");
}

#[test]
fn the_debugger_sees_a_jump_and_steps_back_through_it() {
    let scratch = Scratch::new();
    scratch.write("commands", "break jump\ncontinue\nback\n");
    let program = ": B 1 2 7 THROW ; : A ['] B CATCH ; A";
    for board in boards() {
        let mut command = scratch.escapade(&["debug", &board, "-e", program]);
        let output = command
            .stdin(fs::File::open(scratch.path("commands")).unwrap())
            .output();
        let text = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(text.contains("THROW 7 leaves B"), "{board}: {text}");
        let last: Vec<_> = text.lines().last().unwrap().split_whitespace().collect();
        assert_eq!(
            last[1..],
            ["THROW", "<3>", "1", "2", "7"],
            "{board}: {text}"
        );
    }
}

#[test]
fn a_halt_names_the_word_that_was_running_and_no_other() {
    for board in boards() {
        let run = |source| Scratch::new().headless(&board, &["-e", source]);
        for source in [
            ": LEAK 0 >R ; LEAK",
            ": DELAY 30000 0 DO LOOP ; DELAY DELAY DELAY : LEAK 0 >R ; LEAK",
        ] {
            run(source).ends(4, "").says("last in LEAK\n");
        }
        let outcome = run(": A ; A 0 !RP");
        assert!(
            outcome.status == Some(4) && !outcome.stderr.contains("last in"),
            "{board}: {outcome:#?}"
        );
    }
}

#[test]
fn a_snapshot_of_one_goes_on() {
    for board in boards() {
        let scratch = Scratch::new();
        scratch
            .headless(&board, &["-e", ": SQUARE DUP * ;", "--save", "a.snap"])
            .ends(0, "");
        scratch
            .headless(&board, &["--restore", "a.snap", "-e", "9 SQUARE ."])
            .ends(0, "81 ");
    }
}

#[test]
fn the_exported_memories_boot_without_forth_in_the_description() {
    for board in boards() {
        let scratch = Scratch::new();
        let listing = scratch
            .run(&["image", &board, "-e", ": ANSWER 6 7 * . ;", "-o", "f.bin"])
            .stdout;
        let places = listing.lines().map(|it| {
            (
                it.split_once(':').unwrap().0,
                it.rsplit_once(' ').unwrap().1,
            )
        });
        let loads: Vec<_> = places
            .clone()
            .map(|(file, at)| format!("File(path: {file:?}, at: {at})"))
            .collect();
        // With no ROM to hold a reset vector, the processor is started at the first byte.
        let start = match places.collect::<Vec<_>>()[..] {
            [(_, at)] => format!(", start: {at}"),
            _ => String::new(),
        };
        let text = fs::read_to_string(&board).unwrap();
        scratch.write(
            "raw.ron",
            text.replace("[Forth()]", &format!("[{}]{start}", loads.join(", "))),
        );
        scratch
            .headless("raw.ron", &["-e", "ANSWER"])
            .ends(0, "42 ");
    }
}

#[test]
fn a_board_is_told_what_it_lacks_and_where() {
    let good = include_str!("../boards/breadboard.ron");
    for (old, new, lack) in [
        ("size: 0xC000", "size: 0x4000", "RAM"),
        ("Rom(at: 0xE000, size: 0x2000)", "", "reset"),
        (
            "to: Terminal),\n        Uart8250(at: Memory(0xD100), to: Link),\n        Vt52(),",
            "to: Link),\n\n",
            "terminal",
        ),
    ] {
        let scratch = Scratch::new();
        scratch.write("b.ron", good.replace(old, new));
        scratch
            .headless("b.ron", &["-e", "1"])
            .ends(2, "")
            .says("b.ron:13:12: ")
            .says(lack);
    }
}

#[test]
fn a_small_board_is_told_what_is_left_out() {
    let scratch = Scratch::new();
    scratch.write(
        "b.ron",
        include_str!("../boards/breadboard.ron").replace("size: 0xC000", "size: 0x8000"),
    );
    scratch
        .headless("b.ron", &["-e", "1 ."])
        .ends(0, "1 ")
        .says("no room for the assembler");
}
