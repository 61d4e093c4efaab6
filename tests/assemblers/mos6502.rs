//! The 6502 assembler against the mos6502 crate's opcode table.

use std::collections::BTreeSet;

use mos6502::Variant;
use mos6502::instruction::Nmos6502;

use super::{assemble, assert_refused, assert_sums_odd_numbers};

const WITH_OPERAND: &str = "ADC AND ASL BIT CMP CPX CPY DEC EOR INC JMP JSR LDA LDX LDY LSR ORA \
    ROL ROR SBC STA STX STY";
const IMPLIED: &str = "BRK CLC CLD CLI CLV DEX DEY INX INY NOP PHA PHP PLA PLP RTI RTS SEC SED \
    SEI TAX TAY TSX TXA TXS TYA";
const BRANCHES: &str = "BCC BCS BEQ BMI BNE BPL BVC BVS";

const MODES: [(&str, &str, &[u8]); 11] = [
    (".A", "Accumulator", &[]),
    ("$12 #", "Immediate", &[0x12]),
    ("$12", "ZeroPage", &[0x12]),
    ("$12 ,X", "ZeroPageX", &[0x12]),
    ("$12 ,Y", "ZeroPageY", &[0x12]),
    ("$12 X)", "IndexedIndirectX", &[0x12]),
    ("$12 )Y", "IndirectIndexedY", &[0x12]),
    ("$1234", "Absolute", &[0x34, 0x12]),
    ("$1234 ,X", "AbsoluteX", &[0x34, 0x12]),
    ("$1234 ,Y", "AbsoluteY", &[0x34, 0x12]),
    ("$1234 )", "BuggyIndirect", &[0x34, 0x12]),
];

#[test]
fn every_mnemonic_in_every_mode_gives_the_151_documented_opcodes() {
    let mut cases = Vec::new();
    let mut add = |names: &'static str, (operand, mode, bytes): (&str, &'static str, &[u8])| {
        for name in names.split_whitespace() {
            cases.push((format!("{operand} {name},"), name, mode, bytes.to_vec()));
        }
    };
    MODES.into_iter().for_each(|mode| add(WITH_OPERAND, mode));
    add(IMPLIED, ("", "Implied", &[]));
    add(BRANCHES, ("HERE 126 -", "Relative", &[0x80]));
    add(BRANCHES, ("HERE 129 +", "Relative", &[0x7F]));

    let codes = assemble("apple2", cases.iter().map(|case| case.0.as_str()));
    let mut opcodes = BTreeSet::new();
    for ((phrase, name, mode, operand), code) in cases.into_iter().zip(codes) {
        let Some(code) = code else { continue };
        let (instruction, found) = Nmos6502::decode(code.bytes[0]).unwrap();
        // With no form for page zero, an instruction takes the absolute one.
        let (mode, operand) = match mode.strip_prefix("ZeroPage") {
            Some(index) if code.bytes.len() == 3 => (format!("Absolute{index}"), vec![0x12, 0]),
            _ => (mode.to_owned(), operand),
        };
        let found = format!("{instruction:?} {found:?}");
        assert_eq!(found, format!("{name} {mode}"), "`{phrase}`");
        assert_eq!(code.bytes[1..], operand, "`{phrase}`");
        opcodes.insert(code.bytes[0]);
    }
    assert_eq!(opcodes.len(), 151);
}

#[test]
fn operands_out_of_range_are_refused() {
    let phrases = [
        "256 # LDA,",
        "256 )Y LDA,",
        "HERE 130 + BNE,",
        "HERE 127 - BNE,",
    ];
    assert_refused("apple2", &phrases);
}

#[test]
fn structured_code_runs() {
    let code = "CODE ODD  N STY,
        BEGIN, BOT LDA, 0= NOT WHILE,
           .A LSR, CS IF, CLC, N LDA, BOT ADC, N STA, ELSE, NOP, THEN, BOT DEC,
        REPEAT, N LDA, PHA, TYA, PUT JMP, C;";
    assert_sums_odd_numbers("apple2", code);
}
