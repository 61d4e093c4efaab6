//! The command line, end to end: options, statuses and messages.

use std::fs::{self, File};
use std::io::{BufReader, Read};

use crate::common::{MACHINES, Outcome, Scratch};
use escapade_forth_images::{DEMOS, LIBRARIES};

fn on_each_machine(test: impl Fn(&Scratch, &dyn Fn(&[&str]) -> Outcome)) {
    for machine in MACHINES {
        println!("on {machine}");
        let scratch = Scratch::new();
        test(&scratch, &|arguments| scratch.headless(machine, arguments));
    }
}

#[test]
fn list_names_everything_built_in() {
    let listing = Scratch::new().run(&["list"]);
    assert_eq!(listing.status, Some(0));
    let sources = LIBRARIES.iter().chain(DEMOS).map(|source| source.name);
    let sources = sources.filter(|name| !name.contains('/'));
    for name in sources.chain(MACHINES).chain(["esc-test"]) {
        assert!(listing.stdout.contains(&format!("\n  {name} ")), "{name}");
    }
}

#[test]
fn machines_have_aliases() {
    for name in ["PC", "8088", "6502", "PDP-11"] {
        Scratch::new()
            .headless(name, &["-e", "6 7 * ."])
            .ends(0, "42 ");
    }
}

#[test]
fn inputs_of_every_kind_run_in_order() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("a.fth", "\u{FEFF}2 .\r\n\t3 .\rQUIT 9 .\n9 .");
        scratch.write("piped", ".( Four) CR");
        let run = |arguments: &[&str]| {
            let mut command = scratch.escapade(&["run", machine, "--headless"]);
            let piped = File::open(scratch.path("piped")).unwrap();
            Outcome::from(command.args(arguments).stdin(piped).output().unwrap())
        };
        let outcome = run(&["-e", "-1 .", "a.fth", "-", "-e", "5 ."]);
        assert_eq!(outcome.ends(0, "-1 2 3 Four\n5 ").stderr, "");
        run(&[]).ends(0, "Four\n");
    }
}

#[test]
fn output_bytes_pass_as_they_are() {
    on_each_machine(|_, run| {
        run(&["-e", "16 EMIT 16 EMIT 195 EMIT 169 EMIT"]).ends(0, "\x10\x10é");
    });
}

#[test]
fn an_error_gives_its_place_and_ends_the_run() {
    on_each_machine(|scratch, run| {
        scratch.write("app/main.fth", "1 .\nINCLUDE part\n");
        scratch.write("app/part.fs", "\n\n2 . FROB 3 .\n");
        let outcome = run(&["app/main.fth", "-e", "4 ."]);
        let place = format!("app{}part.fs:3: ", std::path::MAIN_SEPARATOR);
        assert!(
            outcome.ends(1, "1 2 ").stderr.starts_with(&place),
            "{outcome:?}"
        );
        outcome.says("\n  2 . FROB 3 .\n      ^^^^\n");
        let abort = ": T 1 ABORT\" Boom\" ;\nT";
        run(&["-e", "", "-e", abort])
            .ends(1, "")
            .says("<-e 2>:2: Boom\n  T\n  ^\n");
    });
}

#[test]
fn an_overlong_line_is_refused_whole() {
    on_each_machine(|_, run| {
        let source = format!("1 .\n2 . {:4996}", "");
        run(&["-e", &source])
            .ends(1, "1 ")
            .says("<-e 1>:2: ")
            .says("has 5000 characters");
    });
}

#[test]
fn include_reads_only_from_granted_folders() {
    on_each_machine(|_, run| {
        let elsewhere = Scratch::new();
        elsewhere.write("named.fth", "");
        elsewhere.write("other.fth", "2 .");
        let include = format!("INCLUDE {}", elsewhere.path("other.fth").display());
        run(&["-e", &include])
            .ends(1, "")
            .says("is outside the working directory");
        run(&[
            elsewhere.path("named.fth").to_str().unwrap(),
            "-e",
            &include,
        ])
        .ends(0, "2 ");
    });
}

#[test]
fn blocks_live_in_their_file() {
    on_each_machine(|scratch, run| {
        let write = r#": T 2 BLOCK 64 + S" 7 . FROB" ROT SWAP MOVE UPDATE FLUSH ; T"#;
        run(&["--blocks", "b", "-e", "9 BLOCK C@ .", "-e", write]).ends(0, "32 ");
        assert_eq!(scratch.read("b"), format!("{:2112}{:960}", "", "7 . FROB"));
        let load = run(&["--blocks", "b", "-e", "2 LOAD"]);
        load.ends(1, "7 ")
            .says("<block 2>:1: ")
            .says("\n  7 . FROB\n      ^^^^\n");
        run(&["-e", "2 LOAD"]).ends(1, "").says("--blocks FILE");
    });
}

#[test]
fn a_warning_goes_to_standard_error() {
    on_each_machine(|_, run| {
        run(&["-e", "1 . TRUE 77 ?WARN 2 ."])
            .ends(0, "1 2 ")
            .says("77");
    });
}

#[test]
fn a_demo_is_an_input() {
    on_each_machine(|_, run| {
        let demo = run(&["-e", "1 .", "--demo", "ESC-test"]);
        assert!(
            demo.stdout.len() > 20 && demo.stdout.starts_with("1 "),
            "{demo:?}"
        );
    });
}

#[test]
fn a_lack_of_keys_ends_the_run() {
    on_each_machine(|_, run| {
        run(&["-e", "KEY . KEY .", "--keys", "Z"])
            .ends(3, "90 ")
            .says("waits for a key")
            .says("--keys");
    });
}

#[test]
fn the_status_at_the_prompt_tells_of_errors_there() {
    on_each_machine(|_, run| {
        run(&["--keys", "FROB<Enter>2 .<Enter>"])
            .ends(1, "2 ")
            .says("<prompt>: ")
            .says("^^^^");
        run(&["--keys", "FROB<Enter>BYE<Enter>"]).ends(0, "");
        run(&["--keys", "KEY<Enter>"]).ends(3, "");
    });
}

#[test]
fn a_wait_holds_the_keys_after_it() {
    on_each_machine(|_, run| {
        let program = ": T 9000 0 DO LOOP KEY? . .\" Go\" KEY EMIT ; T";
        run(&["-e", program, "--keys", "<Wait Go>x"]).ends(0, "0 Gox");
        run(&["-e", program, "--keys", "<Wait Stop>x"])
            .ends(3, "0 Go")
            .says("<Wait Stop>");
        run(&["--keys", "<Wait Stop>"])
            .ends(3, "")
            .says("<Wait Stop>");
    });
}

#[test]
fn until_looks_after_the_last_key() {
    on_each_machine(|_, run| {
        let program = ": T BEGIN .\" <>\" KEY EMIT AGAIN ; T";
        run(&["-e", program, "--keys", "abc", "--until", "<"]).ends(0, "<>a<>b<>c<");
        run(&["--keys", "1 .<Enter>", "--until", "ok"]).ends(0, "1 ");
        run(&["-e", "1 . BYE", "--until", "never"]).ends(0, "1 ");
        run(&["-e", "1 .", "--until", "never"])
            .ends(3, "1 ")
            .says("--until, \"never\"");
    });
}

#[test]
fn results_are_written_even_when_the_limit_is_reached() {
    on_each_machine(|scratch, run| {
        let results = "--transcript out --screen screen --screenshot png --stats stats";
        let mut arguments = vec![
            "-e",
            ": T .\" HELLO\" BEGIN AGAIN ; T",
            "--max-seconds",
            "4.5",
        ];
        arguments.extend(results.split(' '));
        run(&arguments)
            .ends(3, "HELLO")
            .says("limit of 4.5 emulated seconds");
        assert_eq!(scratch.read("out"), "HELLO");
        assert!(scratch.read("screen").contains("HELLO"));

        let stats = scratch.json("stats");
        assert!((stats["emulated_seconds"].as_f64().unwrap() - 4.5).abs() < 0.001);
        assert!(stats["cycles"].as_u64().unwrap() > stats["instructions"].as_u64().unwrap());
        assert!(stats["host_seconds"].as_f64().unwrap() > 0.0);

        let file = BufReader::new(File::open(scratch.path("png")).unwrap());
        let mut png = png::Decoder::new(file).read_info().unwrap();
        let mut pixels = vec![0; png.output_buffer_size().unwrap()];
        let frame = png.next_frame(&mut pixels).unwrap();
        assert_eq!(frame.width * 3, frame.height * 4);
        assert!(pixels.iter().any(|&value| value > 128));
    });
}

#[test]
fn the_screen_follows_the_output_on_a_line_of_its_own() {
    on_each_machine(|scratch, run| {
        run(&["-e", "42 .", "--max-seconds", "0", "--screen", "screen"]).ends(0, "42 ");
        let expected = format!("42 \n{}", scratch.read("screen"));
        run(&["-e", "42 .", "--screen", "-", "--transcript", "-"]).ends(0, &expected);
    });
}

#[test]
fn two_runs_take_the_same_cycles() {
    on_each_machine(|scratch, run| {
        let counts = ["first", "second"].map(|name| {
            run(&[
                "--demo",
                "esc-test",
                "--keys",
                "x<Esc><Esc>",
                "--stats",
                name,
            ]);
            let stats = scratch.json(name);
            ["cycles", "instructions"].map(|count| stats[count].as_u64().unwrap())
        });
        assert_eq!(counts[0], counts[1]);
    });
}

#[test]
fn a_halt_gives_the_registers() {
    for (machine, code, register) in [
        ("pc", "CODE STOP 250 C, 244 C, C;", " AX="),
        ("apple2", "CODE STOP 2 C, C;", " X="),
        ("pdp11", "CODE STOP 0 , C;", " R0="),
    ] {
        let outcome = Scratch::new().headless(machine, &["-e", code, "-e", "1 . STOP"]);
        outcome
            .ends(4, "1 ")
            .says("the machine halted: ")
            .says(register);
    }
}

#[test]
fn a_closed_pipe_ends_the_run() {
    let program = ": T BEGIN 1 . AGAIN ; T";
    let scratch = Scratch::new();
    let mut command = scratch.escapade(&["run", "pc", "--headless", "--max-seconds", "0"]);
    let mut child = command.args(["-e", program]).spawn().unwrap();
    let mut start = [0; 4];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    assert_eq!(&start, b"1 1 ");
    let outcome = Outcome::from(child.wait_with_output().unwrap());
    outcome.ends(2, "").says("cannot write standard output");
}

#[cfg(unix)]
#[test]
fn an_image_can_go_down_a_pipe() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("/dev/stdout", scratch.path("pipe.lda")).unwrap();
    let mut command = scratch.escapade(&["image", "pdp11", "-o", "pipe.lda"]);
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdout.take().unwrap();
    let tape = std::thread::spawn(move || std::io::copy(&mut pipe, &mut std::io::sink()));
    assert!(crate::common::Process::from(child).ended().success());
    assert!(tape.join().unwrap().unwrap() > 10_000);
}

#[cfg(target_os = "linux")]
#[test]
fn a_long_paste_at_the_prompt_arrives_whole() {
    let scratch = Scratch::new();
    let mut terminal = scratch.at_terminal("run pc --headless --transcript out");
    let paste = format!("0 {}. BYE\r", "1+ 1+ 1+ 1+ 1+\r".repeat(200));
    let keyboard = terminal.stdin.as_mut().unwrap();
    std::io::Write::write_all(keyboard, paste.as_bytes()).unwrap();
    assert!(crate::common::Process::from(terminal).ended().success());
    assert_eq!(scratch.read("out"), "1000 ");
}

#[test]
fn bad_usage_is_refused_before_the_run() {
    let scratch = Scratch::new();
    scratch.write("a.fth", "1 .");
    scratch.write("old", "kept");
    scratch.write("bad.ron", "(");
    for (machine, arguments, complaint) in [
        ("vax", "", "no machine `vax`; give pc, apple2, pdp11"),
        ("absent.ron", "", "absent.ron"),
        ("bad.ron", "", "bad.ron"),
        ("pc", "absent.fth --stats old", "cannot read absent.fth: "),
        ("pc", ".", "cannot read .: "),
        ("pc", "--demo absent", "no demo `absent`; there are "),
        ("pc", "--keys <Escc>", "no key <Escc>"),
        ("pc", "--until=", "--until"),
        ("pc", "--max-seconds -1", "expected a number of seconds"),
        ("pc", "--max-seconds NaN", "expected a number of seconds"),
        ("pc", "--blocks .", "cannot keep blocks in ."),
        ("pc", "--blocks no/b", "cannot keep blocks in no/b"),
        (
            "pc",
            "--transcript old --screen new --stats no/s",
            "cannot write no/s: ",
        ),
        ("pc", "--screenshot .", "cannot write .: "),
        ("pc", "--transcript ./a.fth", "already uses that file"),
        ("pc", "--blocks old --screen old", "already uses that file"),
        ("pc", "--frob", "--frob"),
    ] {
        let arguments: Vec<_> = arguments.split_whitespace().chain(["a.fth"]).collect();
        scratch
            .headless(machine, &arguments)
            .ends(2, "")
            .says(complaint);
    }
    assert_eq!(
        [scratch.read("a.fth"), scratch.read("old")],
        ["1 .", "kept"]
    );
    assert!(!fs::exists(scratch.path("new")).unwrap());
}

/// Other systems always have a display.
#[cfg(any(target_os = "linux", not(feature = "window")))]
#[test]
fn with_no_display_the_message_points_to_headless() {
    let outcome = Scratch::new().run(&["run", "pc"]);
    outcome.ends(2, "").says("--headless");
}

/// A PDP-11 that prints `>` with a parity bit and CR LF, then echoes what is typed.
fn write_echo_machine(scratch: &Scratch, link_port: &str) {
    let print = |character| [0o105737, 0o177564, 0o100375, 0o112737, character, 0o177566];
    let echo = [
        0o105737, 0o177560, 0o100375, 0o113737, 0o177562, 0o177566, 0o000771,
    ];
    let words = [0o276, 0o15, 0o12].into_iter().flat_map(print).chain(echo);
    scratch.write(
        "echo.bin",
        words.flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    let description = format!(
        r#"Machine(version: 1, name: "echo", title: "Echo", core: "pdp11", clock_hz: 100000000,
            memory: [Ram(at: 0, size: 4096)], load: [File(path: "echo.bin", at: 0)], start: 0,
            devices: [
                Dl11(at: Memory(0o777560), vector: 0o60, priority: 4, to: Terminal),
                {link_port} Vt52(),
            ])"#
    );
    scratch.write("echo.ron", description);
}

#[test]
fn another_guest_has_its_console_as_output() {
    let scratch = Scratch::new();
    let run = |arguments: &[&str]| scratch.headless("echo.ron", arguments);
    let link_port = "Dl11(at: Memory(0o776500), vector: 0o300, priority: 4, to: Link),";
    for port in ["", link_port] {
        write_echo_machine(&scratch, port);
        run(&["--keys", "<Wait \n>hi", "--until", "i"]).ends(0, ">\nhi");
        run(&["--until", "x", "--max-seconds", "1"]).ends(3, ">\n");
    }
    run(&["-e", "1", "--max-seconds", "3"])
        .ends(3, ">\n")
        .says("has not greeted");
    write_echo_machine(&scratch, "");
    run(&["-e", "1"]).ends(2, "").says("echo has no link port");
}
