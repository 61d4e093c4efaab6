//! The PDP-11 assembler against SIMH's disassembler.

use std::fmt::Write;
use std::process::Stdio;

use super::{Cases, Code, assert_refused, assert_sums_odd_numbers};
use crate::common::{Scratch, tool};

/// Each mode in the assembler's notation, with decimal numbers, and in DEC's, with octal.
const MODES: [(&str, &str); 13] = [
    ("1", "R1"),
    ("W )", "(R2)"),
    ("I )+", "(R4)+"),
    ("3 @)+", "@(R3)+"),
    ("R -)", "-(SP)"),
    ("S @-)", "@-(R5)"),
    ("10 0 I)", "12(R0)"),
    ("-2 S @I)", "@177776(R5)"),
    ("5 #", "#5"),
    ("4 @#", "@#4"),
    ("8", "10"),
    ("65392", "177560"),
    ("512 @REL", "@1000"),
];

const DOUBLE: &str = "MOV MOVB CMP CMPB BIT BITB BIC BICB BIS BISB ADD SUB";
const SINGLE: &str = "CLR CLRB COM COMB INC INCB DEC DECB NEG NEGB ADC ADCB SBC SBCB TST TSTB \
    ROR RORB ROL ROLB ASR ASRB ASL ASLB JMP SWAB SXT MFPI MTPI";
const IMPLIED: &str = "HALT WAIT RTI BPT IOT RESET RTT NOP CLC CLV CLZ CLN CCC SEC SEV SEZ SEN SCC";
const BRANCHES: &str = "BR BNE BEQ BGE BLT BGT BLE BPL BMI BHI BLOS BVC BVS BCC BCS BHIS=BCC \
    BLO=BCS";

fn cases() -> Cases {
    let mut cases = Cases::default();
    for (to, dec_to) in MODES {
        for name in SINGLE.split_whitespace() {
            cases.add(format!("{to} {name}"), format!("{name} {dec_to}"));
        }
        for ((from, dec_from), name) in MODES.iter().zip(DOUBLE.split(' ').cycle()) {
            let dec = format!("{name} {dec_from},{dec_to}");
            cases.add(format!("{to} {from} {name}"), dec);
        }
        for name in ["JSR", "XOR"] {
            cases.add(format!("{to} PC {name}"), format!("{name} PC,{dec_to}"));
        }
        for name in ["MUL", "DIV", "ASH", "ASHC"] {
            cases.add(format!("2 {to} {name}"), format!("{name} {dec_to},R2"));
        }
    }
    (IMPLIED.split(' ')).for_each(|name| cases.add(name, name));
    for branch in BRANCHES.split_whitespace() {
        let (name, dec) = branch.split_once('=').unwrap_or((branch, branch));
        cases.add(format!("HERE {name}"), format!("{dec} HERE"));
    }
    cases.add("HERE 3 SOB", "SOB R3,HERE");
    cases.add("PC RTS", "RTS PC");
    cases.add("63 MARK", "MARK 77");
    cases.add("255 EMT", "EMT 377");
    cases.add("8 TRAP", "TRAP 10");
    cases
}

fn disassemble(codes: &[Code]) -> Vec<String> {
    let mut script = String::from("set cpu 11/40\n");
    for code in codes {
        let words = code.bytes.chunks(2);
        for (address, word) in (code.address..).step_by(2).zip(words) {
            let word = u16::from_le_bytes([word[0], word[1]]);
            writeln!(script, "deposit {address:o} {word:o}").unwrap();
        }
        // Over the whole range, so that a word too many shows as a line too many.
        let last = usize::from(code.address) + code.bytes.len() - 2;
        writeln!(script, "examine -m {:o}-{last:o}", code.address).unwrap();
    }
    let scratch = Scratch::new();
    scratch.write("script", script + "quit\n");
    let mut simh = tool("pdp11");
    let output = simh.arg(scratch.path("script")).stdin(Stdio::null());
    let output = String::from_utf8(output.output().unwrap().stdout).unwrap();
    let here = format!("{:o}", codes[0].address);
    let instruction = |line: &str| Some(line.split_once(":\t")?.1.replace(&here, "HERE"));
    output.lines().filter_map(instruction).collect()
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs SIMH")]
fn simh_disassembles_every_instruction_as_it_was_written() {
    let cases = cases();
    cases.compare(&disassemble(&cases.assemble("pdp11")));
}

#[test]
fn what_the_pdp11_cannot_do_is_refused() {
    let phrases = [
        "8 )+ CLR",
        "8 RTS",
        "1 0 ) XOR",
        "0 ) 1 MUL",
        "256 EMT",
        "64 MARK",
        "HERE 258 + BR",
        "HERE 1+ BR",
        "HERE 4 + 0 SOB",
    ];
    assert_refused("pdp11", &phrases);
}

#[test]
fn structured_code_runs() {
    let code = "CODE ODD  0 CLR
        BEGIN S ) TST 0> WHILE S ) 1 # BIT 0= IF NOP ELSE 0 S ) ADD THEN S ) DEC REPEAT
        S ) 0 MOV NEXT";
    assert_sums_odd_numbers("pdp11", code);
}
