//! `--trace`, `escapade debug` and the backtraces of errors.

use std::fs::File;

use crate::common::{MACHINES, Outcome, Scratch};

const NEST: &str = ": INNER KEY 27 <> IF 4 LNGJMP THEN ;  : MIDDLE 3 0 DO INNER LOOP ;
    : OUTER SETJMP ?DUP IF . ELSE MIDDLE THEN UNSETJMP ;";

fn monitor(machine: &str, arguments: &[&str], commands: &str) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("commands", commands.replace("; ", "\n") + "\n");
    let mut command = scratch.escapade(&[&["debug", machine], arguments].concat());
    command.stdin(File::open(scratch.path("commands")).unwrap());
    command.output().unwrap().into()
}

/// Its lines, with single spaces.
fn lines(text: &str) -> Vec<String> {
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    text.lines().map(squeeze).collect()
}

#[track_caller]
fn shows_in_order(outcome: &Outcome, parts: &[&str]) {
    let text = lines(&outcome.stdout).join("\n");
    let mut rest = &text[..];
    for part in parts {
        let found = rest.split_once(part);
        rest = found
            .unwrap_or_else(|| panic!("no {part:?} in its place in\n{text}\n{}", outcome.stderr))
            .1;
    }
}

#[test]
fn every_scheme_leaves_one_record_for_a_jump() {
    let cases = [
        (
            NEST,
            "OUTER",
            "LNGJMP 4 leaves INNER < MIDDLE and lands in OUTER",
        ),
        (NEST, "OUTER", "< [loop at 1 of 3]; SP "),
        (
            ": A 7 THROW ; : B ['] A CATCH . ;",
            "B",
            "THROW 7 leaves A < CATCH and lands in B",
        ),
        (
            ": A ESCAPE ; : B ALERT A EXCEPT RESUME ;",
            "B",
            "ESCAPE leaves A and lands in B",
        ),
    ];
    for machine in MACHINES {
        for (definitions, word, record) in cases {
            let mut arguments = vec!["-e", definitions, "-e", word, "--trace", "jumps"];
            if definitions == NEST {
                arguments.extend(["--keys", "<Esc>x"]);
            }
            let outcome = Scratch::new().headless(machine, &arguments);
            assert_eq!(
                outcome.says(record).stderr.lines().count(),
                1,
                "{outcome:#?}"
            );
        }
    }
}

#[test]
fn ordinary_returns_are_not_jumps() {
    let program = ": A 9 0 DO I 5 = IF UNLOOP EXIT THEN I 7 = IF LEAVE THEN LOOP ;
        : B 1 >R A R> DROP ['] A CATCH THROW ALERT A EXCEPT RESUME SETJMP DROP UNSETJMP ;
        B S\" B\" EVALUATE";
    for machine in MACHINES {
        let outcome = Scratch::new().headless(machine, &["-e", program, "--trace", "jumps"]);
        assert_eq!(outcome.ends(0, "").stderr, "");
    }
}

#[test]
fn the_trace_of_words_has_the_stack_before_each() {
    for machine in MACHINES {
        let arguments = ["-e", ": SQ DUP * ; : T 3 SQ DROP ; T", "--trace", "words"];
        let trace = Scratch::new().headless(machine, &arguments).stderr;
        let expected = "T+0 3 <0>|T+4 SQ <1> 3|SQ+0 DUP <1> 3|SQ+2 * <2> 3 3|SQ+4 EXIT <1> 9|\
                        T+6 DROP <1> 9|T+8 EXIT <0>";
        assert_eq!(lines(&trace).join("|"), expected, "{machine}");
    }
}

#[test]
fn each_processor_is_disassembled_in_its_own_syntax() {
    let cases = [
        (
            "pc",
            "AX 2 [BX+SI] MOV, CL AX SHL, 5 # AL ADD,",
            "mov [bx+si+2],ax|shl ax,cl|add al,5",
        ),
        (
            "apple2",
            "$12 )Y LDA, $1234 ,X STA, .A ROR,",
            "LDA ($12),Y|STA $1234,X|ROR A",
        ),
        (
            "pdp11",
            "1 -) 8 # MOV  2 @)+ CLRB  3 6 4 I) ADD",
            "MOV #10,-(R1)|CLRB @(R2)+|ADD 6(R4),R3",
        ),
    ];
    for (machine, code, listing) in cases {
        let source = format!("CODE IT {code} C;");
        let outcome = monitor(machine, &["-e", &source], "continue; disassemble IT 3");
        shows_in_order(&outcome, &listing.split('|').collect::<Vec<_>>());
    }
}

#[test]
fn the_monitor_walks_through_a_jump_and_back() {
    for machine in MACHINES {
        let commands =
            "break jump; continue; delete; back; backtrace; step; step; keys <Esc>; jump";
        let outcome = monitor(
            machine,
            &["-e", NEST, "-e", "OUTER", "--keys", "<Esc>x"],
            commands,
        );
        let jump = "LNGJMP 4 leaves INNER < MIDDLE and lands in OUTER";
        let back = [
            "LNGJMP <1> 4",
            "MIDDLE+",
            "[loop at 1 of 3]",
            "[SETJMP to OUTER+2]",
        ];
        let parts = [
            &[jump, "OUTER+2 ?DUP <1> 4"][..],
            &back,
            &["?DUP <1> 4", "<2> 4 4", jump],
        ];
        shows_in_order(&outcome, &parts.concat());
        assert_eq!(outcome.status, Some(0), "{outcome:#?}");
    }
}

#[test]
fn steps_back_one_by_one_end_where_several_at_once_do() {
    let program = ": A 0 SPACES ; : FINALE ; : T 3 0 DO A LOOP FINALE ; T";
    let end = |moves: &str| {
        let commands = format!("break FINALE; continue; delete; {moves}; registers");
        let outcome = monitor("apple2", &["-e", program], &commands);
        assert_eq!(outcome.status, Some(0), "{outcome:#?}");
        outcome.stdout.lines().last().unwrap().to_owned()
    };
    assert_eq!(end("back; back; back 2"), end("back 4"));
    assert_eq!(end("back; back; step; back"), end("back 2"));
    // A step and its way back change nothing, but for what the monitor knows of the past.
    for other in ["backi 3", "system; back 3"] {
        let known = end(&format!("back; {other}"));
        assert_eq!(known, end(&format!("back; stepi; backi; {other}")));
        assert_ne!(known, end("back 4"));
    }
}

#[test]
fn the_monitor_breaks_watches_and_profiles() {
    let program = "VARIABLE V  : BUMP 1 V +! ;  : SPIN 200 0 DO LOOP ;  : GO SPIN BUMP BUMP 5 ; GO";
    for machine in MACHINES {
        let commands = "break SPIN; c; next; watch V; c; dump V 2; delete; c; stack; profile 99";
        let outcome = monitor(machine, &["-e", program], commands);
        let parts = [
            "GO+0 SPIN",
            "GO+2 BUMP",
            "V",
            "BUMP+",
            "<1> 5",
            " 1 SPIN",
            " 2 BUMP",
        ];
        shows_in_order(&outcome, &parts);
    }
}

#[test]
fn the_monitor_works_on_any_guest_and_names_a_bad_command() {
    let scratch = Scratch::new();
    // INC R0, twice, and HALT.
    scratch.write("code", [0x80, 0x0A, 0x80, 0x0A, 0, 0]);
    let load = format!("{}@0o1000", scratch.path("code").display());
    let commands = "break 0o1004; c; registers; backi; registers; frob; backtrace; c; c";
    let outcome = monitor("pdp11", &["--load", &load], commands);
    shows_in_order(
        &outcome,
        &[
            "001004 HALT",
            "R0=000002",
            "001002 INC R0",
            "R0=000001",
            "halted",
        ],
    );
    outcome
        .says("<stdin>:6: there is no command `frob`")
        .says("<stdin>:7:");
}

#[test]
fn looking_and_going_back_change_no_run() {
    let mut random = fastrand::Rng::with_seed(7);
    let moves = ["step", "next", "stepi", "back", "backi"];
    for machine in MACHINES {
        let program = ": RUN 3 0 DO OUTER CR LOOP 7 ; RUN";
        let arguments = [
            "-e",
            NEST,
            "-e",
            program,
            "--keys",
            "x<Esc>x<Esc><Esc><Esc>",
        ];
        let results = ["--screen", "-", "--stats", "-"];
        let arguments = [&arguments[..], &results].concat();
        let end = |outcome: Outcome| {
            let (_, end) = outcome
                .stdout
                .split_once("Escapade Forth")
                .expect("a screen");
            lines(end)
                .into_iter()
                .filter(|it| !it.contains("host_seconds"))
                .collect::<Vec<_>>()
        };
        let untraced = end(Scratch::new().headless(machine, &arguments));
        let traced = [&arguments[..], &["--trace", "jumps,words"]].concat();
        assert_eq!(end(Scratch::new().headless(machine, &traced)), untraced);
        let unbroken = end(monitor(machine, &arguments, "continue"));
        for _ in 0..3 {
            let mut walk = || format!("{} {}; ", moves[random.usize(..5)], random.usize(1..12));
            let walk: String = (0..8).map(|_| walk()).collect();
            let commands = format!("break INNER; continue; delete; {walk}continue");
            assert_eq!(
                end(monitor(machine, &arguments, &commands)),
                unbroken,
                "{commands}"
            );
        }
    }
}

#[test]
fn an_error_has_a_backtrace_and_a_crash_its_last_word() {
    for machine in MACHINES {
        let run = |source| Scratch::new().headless(machine, &["-e", source]);
        run(": A 1 0 / ; : B 2 0 DO A LOOP ; : C B ; C")
            .ends(1, "")
            .says("\n  in A < B < C\n");
        run("REQUIRE strong : A ( -- ) 1 0 / DROP ; : B ( -- ) A ; B")
            .ends(1, "")
            .says("\n  in A < B\n");
        run(": WILD 0 !SP 0 !RP 0 >R ; : B WILD ; B")
            .ends(4, "")
            .says("last in WILD");
        run(": IDLE ; : LEAK 0 >R ; : OUTER LEAK ; : LATER ; IDLE OUTER")
            .ends(4, "")
            .says("last in LEAK\n");
        run(": HOLE [ 0 , ] ; HOLE").ends(4, "");
        run(": A ; :NONAME 0 >R ; EXECUTE")
            .ends(4, "")
            .says("last in :NONAME\n");
        let outcome = run(": A ; A 0 !RP");
        assert!(
            outcome.status == Some(4) && !outcome.stderr.contains("last in"),
            "{outcome:#?}"
        );
    }
}

#[test]
fn the_monitor_stays_out_of_a_transcript_and_cannot_be_recorded() {
    let scratch = Scratch::new();
    let path = scratch.path("out").display().to_string();
    let outcome = monitor("pdp11", &["-e", "1 .", "--transcript", &path], "continue");
    assert!(outcome.stdout.starts_with("1 \nStopped: "), "{outcome:?}");
    assert_eq!(scratch.read("out"), "1 ");
    let outcome = monitor("pdp11", &["--record", "a.ron"], "continue");
    outcome.ends(2, "").says("--record goes with `run`");
}
