//! `--load`, `--start` and `--switches`.

use crate::common::{Outcome, Scratch};

/// Prints the low byte of the switches, rings the bell and halts.
const PRINT_SWITCHES: [u16; 10] = [
    0o113737, 0o177570, 0o177566, // MOVB @#SWR,@#XBUF
    0o105737, 0o177564, 0o100375, // TSTB @#XCSR; BPL .-4
    0o112737, 0o000007, 0o177566, // MOVB #7,@#XBUF
    0,
];

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A block of an absolute-loader tape, after four bytes of blank tape.
fn block(address: u16, data: &[u16]) -> Vec<u8> {
    let mut block = bytes(&[&[0, 0, 1, 6 + 2 * data.len() as u16, address], data].concat());
    block.push(block.iter().copied().fold(0, u8::wrapping_sub));
    block
}

fn tape(start: u16) -> Vec<u8> {
    [block(0o1000, &PRINT_SWITCHES), block(start, &[])].concat()
}

fn run(scratch: &Scratch, line: &str) -> Outcome {
    let words: Vec<_> = line.split(' ').collect();
    scratch.headless(words[0], &words[1..])
}

#[test]
fn a_tape_or_a_raw_file_runs_with_its_console_on_standard_output() {
    let scratch = &Scratch::new();
    scratch.write("a@b.ptap", tape(0o1000));
    scratch.write("halts.ptap", tape(1));
    scratch.write("raw", bytes(&PRINT_SWITCHES));
    for load in ["a@b.ptap", "halts.ptap --start 512", "raw@0o1000"] {
        run(scratch, &format!("pdp11 --switches 0o101 --load {load}"))
            .ends(4, "A\x07")
            .says("HALT instruction at 001022");
    }
    scratch.write("patch", b"!");
    run(
        scratch,
        "pdp11 --switches $42 --load raw@512 --load patch@526",
    )
    .ends(4, "B!");
}

#[test]
fn until_is_met_at_once() {
    let scratch = &Scratch::new();
    scratch.write("loop", bytes(&[0o112737, 0o101, 0o177566, 0o777]));
    run(scratch, "pdp11 --load loop@0 --until A --stats stats").ends(0, "A");
    let stats = scratch.json("stats");
    assert_eq!(stats["instructions"], 1);
    assert_eq!(stats["registers"]["PC"], 6);
    run(scratch, "pdp11 --load loop@0 --max-seconds 1")
        .ends(3, "A")
        .says("PC=000006");
}

#[test]
fn keys_reach_a_terminal_at_a_typist_s_pace() {
    let scratch = &Scratch::new();
    // TSTB @#RCSR; BPL .-4; MOVB @#RBUF,@#XBUF; BR 0
    let echo = [
        0o105737, 0o177560, 0o100375, 0o113737, 0o177562, 0o177566, 0o771,
    ];
    scratch.write("echo", bytes(&echo));
    let line = "pdp11 --load echo@0 --keys abcabc --until c --max-seconds";
    run(scratch, &format!("{line} 0.12")).ends(3, "abc");
    run(scratch, &format!("{line} 1")).ends(0, "abcabc");
}

#[test]
fn the_forth_is_not_loaded() {
    let scratch = &Scratch::new();
    // MOV @#0,R0; HALT
    scratch.write("pdp11", bytes(&[0o013700, 0, 0]));
    run(scratch, "pdp11 --load pdp11@0o150000").says("R0=000000");
    // LDA $0803; JAM
    scratch.write("6502", b"\xAD\x03\x08\x02");
    run(scratch, "apple2 --load 6502@$300").says("A=00");
}

#[test]
fn the_bios_has_run_before_a_program_on_the_pc() {
    let scratch = &Scratch::new();
    // MOV AH,0; INT 16h; MOV AH,0Eh; INT 10h; CLI; HLT
    scratch.write("echo", b"\xB4\x00\xCD\x16\xB4\x0E\xCD\x10\xFA\xF4");
    for (at, segment) in [
        ("1000:0100", "1000"),
        ("0x7C00", "0000"),
        ("1234:5", "1234"),
    ] {
        run(
            scratch,
            &format!("pc --load echo@{at} --keys k --screen screen"),
        )
        .ends(4, "")
        .says(&format!("CS={segment}"))
        .says(&format!("DS={segment}"))
        .says("SP=FFFE");
        assert_eq!(scratch.read("screen").trim_end(), "k");
    }
}

#[test]
fn the_rom_has_cleared_the_apple_s_screen_and_taken_no_key() {
    let scratch = &Scratch::new();
    // LDA $C000; BPL *-3; STA $0401; JAM
    scratch.write("echo", b"\xAD\x00\xC0\x10\xFB\x8D\x01\x04\x02");
    scratch.write("text", [b'O' | 0x80]);
    let line = "apple2 --load echo@$800 --load text@$400 --keys K --screen screen";
    run(scratch, line).ends(4, "");
    assert_eq!(scratch.read("screen").trim_end(), "OK");
}

#[test]
fn a_file_over_the_reset_vector_starts_as_a_rom_does() {
    let scratch = &Scratch::new();
    scratch.write("6502", b"\xEA\x02\xFB\xFF");
    run(scratch, "apple2 --load 6502@$FFFA").says(" at FFFB");
    scratch.write("8088", b"\x40\xF4");
    run(scratch, "pc --load 8088@0xFFFEF")
        .says(" at FFFF0")
        .says("AX=0000");
}

#[test]
fn start_alone_keeps_what_the_description_loads() {
    let scratch = &Scratch::new();
    for (machine, start) in [("pc", "1000:0100"), ("apple2", "$800"), ("pdp11", "0")] {
        scratch
            .headless(machine, &["--start", start, "-e", "2 3 + ."])
            .ends(0, "5 ");
    }
}

#[test]
fn faults_name_their_cause_and_place() {
    let scratch = &Scratch::new();
    let good = tape(0o1000);
    let mut damaged = good.clone();
    damaged[39] ^= 1;
    scratch.write("damaged", damaged);
    scratch.write("cut", &good[..20]);
    scratch.write("endless", &good[..31]);
    scratch.write("halts", tape(1));
    scratch.write("high", [block(0o157776, &[1, 2]), block(0, &[])].concat());
    scratch.write("raw", [1, 2, 3, 4, 5, 6]);
    scratch.write("empty", "");
    for (line, message) in [
        ("pdp11 --load damaged", "at offset 35 has a bad checksum"),
        ("pdp11 --load cut", "cut within the block at offset 4"),
        ("pdp11 --load endless", "no end block follows offset 31"),
        ("pdp11 --load raw", "at offset 0 has a bad header"),
        ("pdp11 --load halts", "no start address"),
        ("pdp11 --load high", "block at offset 4, the bytes from"),
        ("pdp11 --load raw@1", "0o1: the address is odd"),
        ("pdp11 --load raw@0 --start 0o160000", "no memory there"),
        ("pdp11 --load raw@0 --start 0o200000", "out of reach"),
        ("pdp11 --load absent@0", "cannot read absent: "),
        ("pdp11 --load empty@0", "the file is empty"),
        ("pdp11 --load raw@0 --stats raw", "already uses that file"),
        ("pdp11 --switches 0o200000", "16 bits"),
        ("apple2 --load raw@$BFFE", "from offset 2 on do not fit"),
        ("apple2 --load raw@$FFFFFFFF", "no memory at 0xFFFFFFFF"),
        ("apple2 --load raw@0:800", "only an 8088"),
        ("apple2 --load raw@C000", "`C000` is not a"),
        ("pc --load raw", "give its address"),
        ("pc --start 0x100000", "no memory there"),
        ("pc --switches 1", "pc has no switch register"),
    ] {
        run(scratch, line).ends(2, "").says(message);
    }
}
