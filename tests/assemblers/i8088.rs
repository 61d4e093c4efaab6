//! The 8088 assembler against iced-x86's decoder.

use std::collections::BTreeSet;

use iced_x86::{Decoder, Formatter, IntelFormatter, MemorySizeOptions, NumberBase};

use super::{Cases, Code, assert_refused, assert_sums_odd_numbers};

/// An operand in the assembler's notation and in Intel's.
type Operand = (String, String);

fn registers(names: &str) -> Vec<Operand> {
    let operand = |name: &str| (name.to_owned(), name.to_lowercase());
    names.split(' ').map(operand).collect()
}

fn memory(size: &str) -> Vec<Operand> {
    let mut operands = vec![("4660".to_owned(), format!("{size}[4660]"))];
    for base in "BX+SI BX+DI BP+SI BP+DI SI DI BP BX".split(' ') {
        for (offset, text) in [(0, ""), (-128, "-128"), (128, "+128")] {
            let intel = format!("{size}[{}{text}]", base.to_lowercase());
            operands.push((format!("{offset} [{base}]"), intel));
        }
    }
    operands
}

impl Cases {
    fn unary(&mut self, names: &str, operands: &[Operand]) {
        for name in names.split(' ') {
            for (forth, intel) in operands {
                let lower = name.to_lowercase();
                self.add(format!("{forth} {name},"), format!("{lower} {intel}"));
            }
        }
    }

    /// Pairs each operand of the longer list with one of the shorter.
    fn binary(&mut self, names: &str, sources: &[Operand], destinations: &[Operand]) {
        let pairs = sources.iter().cycle().zip(destinations.iter().cycle());
        let pairs = pairs.take(sources.len().max(destinations.len()));
        let joined = |(from, to): (&Operand, &Operand)| {
            (
                format!("{} {}", from.0, to.0),
                format!("{},{}", to.1, from.1),
            )
        };
        self.unary(names, &pairs.map(joined).collect::<Vec<_>>());
    }

    fn sized(&mut self, names: &str, size: &str, prefix: &str, numbers: &[u16]) {
        const ALU: &str = "MOV ADD OR ADC SBB AND SUB XOR CMP";
        let (registers, memory) = (registers(names), memory(size));
        let marked = |(forth, intel): &Operand| (format!("{forth} {prefix}"), intel.clone());
        let either: Vec<_> = memory.iter().map(marked).chain(registers.clone()).collect();
        let reversed: Vec<_> = registers.iter().rev().cloned().collect();
        self.binary(ALU, &registers, &reversed);
        self.binary(ALU, &memory, &registers);
        self.binary(&format!("{ALU} TEST XCHG"), &registers, &memory);
        for number in numbers {
            let immediate = [(format!("{number} #"), number.to_string())];
            self.binary(&format!("{ALU} TEST"), &immediate, &either);
        }
        self.unary("INC DEC NOT NEG MUL IMUL DIV IDIV", &either);
        let counts = [("", "1"), ("CL", "cl"), ("1 #", "1")];
        let counts = counts.map(|(forth, intel)| (forth.to_owned(), intel.to_owned()));
        self.binary("ROL ROR RCL RCR SHL SHR SAR", &counts, &either);
    }
}

const PLAIN: &str = "DAA DAS AAA AAS NOP CBW CWD PUSHF POPF SAHF LAHF MOVSB MOVSW CMPSB \
    CMPSW STOSB STOSW LODSB LODSW SCASB SCASW RET INTO IRET HLT CMC CLC STC CLI STI CLD STD";

const JUMPS: &str = "JO JNO JB JAE JE JNE JBE JA JS JNS JP JNP JL JGE JLE JG LOOP LOOPE LOOPNE \
    JCXZ JC=JB JNC=JAE JZ=JE JNZ=JNE JNAE=JB JNB=JAE JNA=JBE JNBE=JA JPE=JP JPO=JNP JNGE=JL \
    JNL=JGE JNG=JLE JNLE=JG LOOPZ=LOOPE LOOPNZ=LOOPNE JMP";

const OTHERS: &[(&str, &str)] = &[
    ("ES: 0 [DI] AX MOV,", "mov ax,word ptr es:[di]"),
    ("CS: 0 [DI] AX MOV,", "mov ax,word ptr cs:[di]"),
    ("SS: 0 [DI] AX MOV,", "mov ax,word ptr ss:[di]"),
    ("DS: 2 [BP] AX MOV,", "mov ax,word ptr ds:[bp+2]"),
    ("65535 ) AL MOV,", "mov al,byte ptr [65535]"),
    ("REP, MOVSB,", "rep movsb"),
    ("REPE, CMPSW,", "repe cmpsw"),
    ("REPNE, SCASB,", "repne scasb"),
    ("LOCK, 0 [BX] INC,", "lock inc word ptr [bx]"),
    ("XLAT,", "xlat byte ptr [bx]"),
    ("AAM,", "aam 10"),
    ("WAIT,", "fwait"),
    ("AAD,", "aad 10"),
    ("AX SAL,", "shl ax,1"),
    ("3 INT,", "int3"),
    ("33 INT,", "int 33"),
    ("33 # INT,", "int 33"),
    ("RETF,", "ret far"),
    ("4 RET#,", "ret 4"),
    ("4 RETF#,", "ret far 4"),
    ("96 # AL IN,", "in al,96"),
    ("96 AX IN,", "in ax,96"),
    ("DX AL IN,", "in al,dx"),
    ("DX AX IN,", "in ax,dx"),
    ("AL 96 # OUT,", "out 96,al"),
    ("AX 96 OUT,", "out 96,ax"),
    ("AL DX OUT,", "out dx,al"),
    ("AX DX OUT,", "out dx,ax"),
    ("256 CALL,", "call 256"),
    ("256 JMP,", "jmp 256"),
    ("256 ) JMP,", "jmp word ptr [256]"),
    ("BX JMP,", "jmp bx"),
    ("2 [SI] CALL,", "call word ptr [si+2]"),
    ("5 6 JMPF,", "jmp far 5,6"),
    ("5 6 CALLF,", "call far 5,6"),
    ("0 [BX] JMPF,", "jmp far dword ptr [bx]"),
    ("0 [BX] CALLF,", "call far dword ptr [bx]"),
    ("0 [BX] 0 ESC,", "fadd st,dword ptr [bx]"),
    ("0 [BX] 15 ESC,", "fnstcw word ptr [bx]"),
    ("CS PUSH,", "push cs"),
    ("CS DX MOV,", "mov dx,cs"),
];

fn cases() -> Cases {
    const WORDS: &str = "AX CX DX BX SP BP SI DI";
    let mut cases = Cases::default();
    cases.sized(WORDS, "word ptr ", "", &[127, 128, 65408]);
    cases.sized("AL CL DL BL AH CH DH BH", "byte ptr ", "BYTE", &[200]);
    let (words, segments) = (registers(WORDS), registers("ES SS DS"));
    let either = [words.clone(), memory("word ptr ")].concat();
    cases.unary("PUSH POP", &[either.clone(), segments.clone()].concat());
    cases.binary("MOV", &segments, &either);
    cases.binary("MOV", &either, &segments);
    cases.binary("XCHG", &words[..1], &words[1..]);
    cases.binary("LEA", &memory(""), &words);
    cases.binary("LDS LES", &memory("dword ptr "), &words);
    for name in PLAIN.split_whitespace() {
        cases.add(format!("{name},"), name.to_lowercase());
    }
    for jump in JUMPS.split_whitespace() {
        let (name, intel) = jump.split_once('=').unwrap_or((jump, jump));
        cases.add(format!("HERE {name},"), intel.to_lowercase() + " HERE");
    }
    (OTHERS.iter()).for_each(|(phrase, intel)| cases.add(*phrase, *intel));
    cases
}

fn disassemble(code: &Code) -> String {
    let mut decoder = Decoder::with_ip(16, &code.bytes, code.address.into(), 0);
    let instruction = decoder.decode();
    assert_eq!(instruction.len(), code.bytes.len(), "{:X?}", code.bytes);
    let mut formatter = IntelFormatter::new();
    let options = formatter.options_mut();
    options.set_number_base(NumberBase::Decimal);
    options.set_memory_size_options(MemorySizeOptions::Always);
    options.set_show_branch_size(false);
    options.set_branch_leading_zeros(false);
    let mut text = String::new();
    formatter.format(&instruction, &mut text);
    for name in ["movs", "cmps", "stos", "lods", "scas"] {
        if let Some(start) = text.find(name) {
            // The operands are implied.
            text.truncate(start + 5);
        }
    }
    text.replace(&code.address.to_string(), "HERE")
}

#[test]
fn every_documented_opcode_decodes_as_it_was_written() {
    let cases = cases();
    let codes = cases.assemble("pc");
    cases.compare(&codes.iter().map(disassemble).collect::<Vec<_>>());

    let assembled: BTreeSet<u8> = codes.iter().map(|code| code.bytes[0]).collect();
    let missing: Vec<u8> = (0..=255).filter(|it| !assembled.contains(it)).collect();
    let mut expected = vec![0x0F, 0x82, 0xC0, 0xC1, 0xC8, 0xC9, 0xD6, 0xF1];
    // The undocumented jumps, and the rest of ESC.
    expected.extend((0x60..=0x6F).chain(0xDA..=0xDF));
    expected.sort_unstable();
    assert_eq!(missing, expected);
}

#[test]
fn what_the_8088_cannot_do_is_refused() {
    let phrases = [
        "AL BX MOV,",
        "0 [BX] 0 [SI] MOV,",
        "AX 5 # ADD,",
        "5 # DS MOV,",
        "AX CS MOV,",
        "DS AX ADD,",
        "256 # AL MOV,",
        "AL PUSH,",
        "5 # PUSH,",
        "CS POP,",
        "2 # AX SHL,",
        "AX BX LEA,",
        "256 # AL IN,",
        "CX AL IN,",
        "DX BL IN,",
        "HERE 130 + JZ,",
    ];
    assert_refused("pc", &phrases);
}

#[test]
fn structured_code_runs() {
    let code = "CODE ODD  CX POP, DX DX XOR,
        BEGIN, CX<>0 WHILE, 1 # CL TEST, 0= IF, NOP, ELSE, CX DX ADD, THEN, CX DEC, REPEAT,
        DX PUSH, NXT C;";
    assert_sums_odd_numbers("pc", code);
}
