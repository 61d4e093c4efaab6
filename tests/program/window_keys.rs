//! Keys that are held, chords, the break key and the clipboard, in the window.

use std::io::Write;
use std::process::Stdio;

use crate::common::desktop::Desktop;
use crate::common::{MACHINES, Process, eventually, tool};

fn act(desktop: &Desktop, commands: &str) {
    desktop
        .xdotool(&Vec::from_iter(commands.split(' ')))
        .unwrap();
}

#[test]
fn several_keys_are_down_at_once() {
    let desktop = Desktop::start();
    let source = "VARIABLE LAST-CODE
        CODE PC@ DX POP, DX AL IN, 0 # AH MOV, AX PUSH, NXT C;
        CODE PC! DX POP, AX POP, AL DX OUT, NXT C;
        : STROBE $61 PC@ DUP $80 OR $61 PC! $61 PC! ;
        : SCAN BEGIN $60 PC@ ?DUP UNTIL STROBE ;
        : NEW BEGIN SCAN DUP LAST-CODE @ = WHILE DROP REPEAT DUP LAST-CODE ! ;
        : T $21 PC@ 2 OR $21 PC! HEX .\" Go \" 4 0 DO NEW . LOOP BYE ; T";
    let window = desktop.open("pc", &["-e", source, "--record", "r.ron"]);
    window.shows("Go ");
    act(&desktop, "keydown Right key Up keyup Right");
    window.closed().ends(0, "Go 4D 48 C8 CD ");
    let replay = desktop.scratch.test(&["r.ron"]);
    assert_eq!(replay.status, Some(0), "{replay:?}");
}

#[test]
fn a_key_that_is_held_while_the_guest_is_busy_is_typed_once() {
    let desktop = Desktop::start();
    for machine in ["apple2", "pdp11"] {
        let source = ": T .\" Go \" 3000 MS BEGIN KEY DUP EMIT 'z' = UNTIL ; T";
        let window = desktop.open(machine, &["-e", source]);
        window.shows("Go ");
        act(&desktop, "keydown a sleep 1.2 keyup a key z");
        window.leave().ends(0, "Go az");
    }
}

#[test]
fn chords_and_the_keys_that_the_host_shadows_reach_the_pc() {
    let desktop = Desktop::start();
    let window = desktop.open("pc", &["-e", ": T .\" Go \" 9 0 DO KEY . LOOP ; T"]);
    window.shows("Go ");
    window.press("alt+x ctrl+Left shift+F1 ctrl+F11 shift+F1 ctrl+F11 F7 KP_Up ctrl+6 Caps_Lock a Caps_Lock a");
    window
        .leave()
        .ends(0, "Go 301 371 315 340 321 328 30 65 97 ");
}

#[test]
fn backspace_rubs_out_on_a_dec_system() {
    let desktop = Desktop::start();
    // Waits for a key, and halts with it in R0.
    let program = [0o105737, 0o177560, 0o100375, 0o113700, 0o177562, 0].map(u16::to_le_bytes);
    desktop.scratch.write("key.bin", program.concat());
    let window = desktop.open(
        "pdp11",
        &["--load", "key.bin@0o1000", "--max-seconds", "100"],
    );
    window.press("BackSpace");
    window.closed().ends(4, "").says("R0=000177");
}

#[test]
fn a_clipboard_that_is_not_utf_8_does_no_harm() {
    let desktop = Desktop::start();
    let mut xclip = tool("xclip");
    xclip.args([
        "-quiet",
        "-selection",
        "clipboard",
        "-display",
        &desktop.display,
    ]);
    let mut xclip = xclip
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    xclip
        .stdin
        .take()
        .unwrap()
        .write_all(b"\\ caf\xE9\n")
        .unwrap();
    let _owner = Process::from(xclip);
    eventually("the clipboard", || {
        desktop.clipboard().contains("caf").then_some(())
    });
    let window = desktop.open("pc", &["-e", "1 ."]);
    window.shows("1 ");
    window.press("ctrl+shift+v");
    assert_eq!(window.leave().ends(0, "1 ").stderr, "");
}

#[test]
fn the_break_key_and_the_reset_key_keep_the_definitions() {
    let desktop = Desktop::start();
    for machine in MACHINES {
        let source = "VARIABLE N 0 N ! : L 1 N +! N ? BEGIN AGAIN ; L";
        let window = desktop.open(machine, &["-e", source, "--record", "r.ron"]);
        for (count, key) in ["Pause", "shift+F12", "ctrl+F12"].into_iter().enumerate() {
            window.shows(&format!("{} ", count + 1));
            window.press(key);
            act(&desktop, "sleep 0.3");
            window.write("l");
            window.press("Return");
        }
        window.shows("4 ");
        window.press("Pause");
        act(&desktop, "sleep 0.3");
        window.leave().ends(0, "1 2 3 4 ").says("interrupt");
        let replay = desktop.scratch.test(&["r.ron"]);
        assert_eq!(replay.status, Some(0), "{replay:?}");
    }
}

#[test]
fn a_program_that_ignores_a_break_stays_to_be_reset() {
    let desktop = Desktop::start();
    let source =
        ": KEEP 6 7 * . ; : L BEGIN AGAIN ; : DEAF 1 . BEGIN ['] L CATCH DROP AGAIN ; DEAF";
    let window = desktop.open("apple2", &["-e", source]);
    window.shows("1 ");
    act(
        &desktop,
        "key Pause sleep 1.5 key Pause sleep 1 key ctrl+F12",
    );
    window.write("keep ");
    window.leave().ends(0, "1 42 ").says("ignored a break");
}
