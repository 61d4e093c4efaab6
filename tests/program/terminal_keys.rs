//! Keys at the terminal's prompt, through a pseudo-terminal.

use std::io::{Read, Write};
use std::process::ChildStdin;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use crate::common::{MACHINES, Process, Scratch};

struct Terminal {
    process: Process,
    keyboard: ChildStdin,
    output: Receiver<u8>,
}

impl Terminal {
    fn open(scratch: &Scratch, machine: &str, arguments: &str) -> Self {
        let mut child = scratch.at_terminal(&format!("run {machine} --headless {arguments}"));
        let (keyboard, mut screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, output) = channel();
        thread::spawn(move || {
            let mut byte = [0];
            while screen.read_exact(&mut byte).is_ok() && sender.send(byte[0]).is_ok() {}
        });
        Self {
            process: child.into(),
            keyboard,
            output,
        }
    }

    /// Sends keys in one write, and waits for a text.
    #[track_caller]
    fn answers(&mut self, keys: impl AsRef<[u8]>, text: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_ref()).unwrap();
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            match self.output.recv_timeout(Duration::from_secs(60)) {
                Ok(byte) => seen.push(byte),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&seen)),
            }
        }
        self
    }

    #[track_caller]
    fn ends(&mut self, keys: &str, status: i32) {
        self.answers(keys, "");
        assert_eq!(self.process.ended().code(), Some(status));
    }
}

#[test]
fn esc_is_a_key_however_soon_the_next_follows() {
    Terminal::open(&Scratch::new(), "pc", "")
        .answers(": T 6 7 * . 8 0 DO KEY . LOOP ; T\r", "42 ")
        .answers("\x1Bx\x1B\x1B\x1B[A\x1BOP?", "27 120 27 27 328 315 63 ")
        .answers("\x1B", "27 ")
        .ends("\x04", 0);
}

#[test]
fn what_is_not_ascii_is_converted_or_named() {
    Terminal::open(&Scratch::new(), "pdp11", "")
        .answers("10 −3 + .\r", "7  ok")
        .answers(b"10 \x963 + .\r", "7  ok")
        .answers("\\ é\r", "No key for 'é'")
        .ends("\x04", 0);
}

#[test]
fn ctrl_c_and_ctrl_d_leave_only_at_the_prompt() {
    let scratch = Scratch::new();
    for machine in MACHINES {
        Terminal::open(&scratch, machine, "").ends("\x03", 0);
        Terminal::open(&scratch, machine, "--transcript out")
            .answers("KEY 100 + .\r\x04", "104 ")
            .answers(": T BEGIN KEY? UNTIL KEY 200 + . ; T\r\x04", "204 ")
            .ends("6 7 * .\r\x04", 0);
        assert_eq!(scratch.read("out"), "104 204 42 ");
    }
}

#[test]
fn a_second_ctrl_c_ends_a_program_that_ignores_the_first() {
    Terminal::open(&Scratch::new(), "pc", "")
        .answers(
            ": L BEGIN AGAIN ; : DEAF 6 7 * . BEGIN ['] L CATCH DROP AGAIN ; DEAF\r",
            "42 ",
        )
        .answers("\x03\x03", "ignored a break")
        .ends("", 3);
}

#[test]
fn a_forth_that_is_beyond_repair_is_switched_off_and_on() {
    let scratch = Scratch::new();
    let wreck = "CODE WRECK 0 CLR BEGIN 0 )+ CLR AGAIN C; WRECK\r1 .\r";
    Terminal::open(&scratch, "pdp11", "--record r.ron --transcript out")
        .answers(wreck, "the machine halted")
        .answers("", "definitions were lost")
        .answers("6 7 * .\r", "42 ")
        .ends("\x04", 0);
    assert_eq!(scratch.read("out"), "42 ");
    let replay = scratch.test(&["r.ron"]);
    assert_eq!(replay.status, Some(0), "{replay:?}");
    Terminal::open(&scratch, "pdp11", "--max-seconds 1000").ends(wreck, 4);
}

#[test]
fn ctrl_c_stops_a_word_and_a_nervous_second_does_not_leave() {
    let scratch = Scratch::new();
    for machine in MACHINES {
        Terminal::open(&scratch, machine, "--record r.ron")
            .answers(": KEEP 6 7 * . ; : L KEEP BEGIN AGAIN ; L\r", "42 ")
            .answers("\x03", "interrupt")
            .answers("\x03", "Ctrl-D leaves")
            .answers("KEEP KEY\r", "42 ")
            .answers("\x03", "interrupt")
            .answers("KEEP\r", "42 ")
            .ends("\x04", 0);
        assert_eq!(scratch.test(&["r.ron"]).status, Some(0));
    }
}

#[test]
fn a_halt_leads_to_a_warm_start() {
    let scratch = Scratch::new();
    Terminal::open(&scratch, "pdp11", "--record r.ron --transcript out")
        .answers(
            ": KEEP 6 7 * . ; CODE STOP HALT C; STOP\r1 .\r",
            "Restarting the Forth",
        )
        .answers("KEEP STOP\r", "Restarting the Forth")
        .answers("KEEP\r", "42 ")
        .ends("\x04", 0);
    assert_eq!(scratch.read("out"), "42 42 ");
    assert_eq!(scratch.test(&["r.ron"]).status, Some(0));
}
