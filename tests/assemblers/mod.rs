//! Each resident assembler runs on its own machine, and something independent reads its output.

mod i8088;
mod mos6502;
mod pdp11;

use crate::common::Scratch;

/// What one phrase assembled to.
struct Code {
    address: u16,
    bytes: Vec<u8>,
}

/// Assembles each phrase at the same address. A phrase that is refused gives `None`.
fn assemble<'a>(machine: &str, phrases: impl Iterator<Item = &'a str>) -> Vec<Option<Code>> {
    let mut program = String::from(
        r#"VARIABLE START
        : SHOW START @ U. HERE START @ ?DO I C@ . LOOP ;
        : TRY-LINE 0 PARSE ['] EVALUATE CATCH IF 2DROP ." refused" ELSE SHOW THEN CR
           S" C; FORGET T" EVALUATE ;
        "#,
    );
    for phrase in phrases {
        program += &format!("CODE T HERE START ! TRY-LINE {phrase}\n");
    }
    let scratch = Scratch::new();
    scratch.write("phrases.fth", program);
    let outcome = scratch.headless(machine, &["phrases.fth"]);
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    let read = |line: &str| {
        let mut numbers = line.split_whitespace().map(str::parse::<u16>);
        Some(Code {
            address: numbers.next()?.ok()?,
            bytes: numbers.map(|byte| byte.unwrap() as u8).collect(),
        })
    };
    outcome.stdout.lines().map(read).collect()
}

/// Phrases, each with the disassembly that it should have.
#[derive(Default)]
struct Cases(Vec<(String, String)>);

impl Cases {
    fn add(&mut self, phrase: impl Into<String>, disassembly: impl Into<String>) {
        self.0.push((phrase.into(), disassembly.into()));
    }

    fn assemble(&self, machine: &str) -> Vec<Code> {
        let codes = assemble(machine, self.0.iter().map(|(phrase, _)| phrase.as_str()));
        assert_eq!(codes.len(), self.0.len());
        let accepted = |(code, (phrase, _)): (Option<Code>, &(String, String))| {
            code.unwrap_or_else(|| panic!("`{phrase}` was refused"))
        };
        codes.into_iter().zip(&self.0).map(accepted).collect()
    }

    fn compare(&self, disassemblies: &[String]) {
        assert_eq!(disassemblies.len(), self.0.len());
        let pairs = self.0.iter().zip(disassemblies);
        let wrong: Vec<_> = pairs.filter(|(case, found)| case.1 != **found).collect();
        assert!(wrong.is_empty(), "{wrong:#?}");
    }
}

fn assert_refused(machine: &str, phrases: &[&str]) {
    let codes = assemble(machine, phrases.iter().copied());
    assert_eq!(codes.len(), phrases.len());
    for (code, phrase) in codes.iter().zip(phrases) {
        assert!(code.is_none(), "`{phrase}` was accepted");
    }
}

/// Runs a code word that adds up the odd numbers from 1 to 9 with every structured conditional.
fn assert_sums_odd_numbers(machine: &str, code: &str) {
    let run = ["-e", code, "-e", ": T 0 0= . ; 9 ODD . DEPTH . T"];
    Scratch::new().headless(machine, &run).ends(0, "25 0 -1 ");
}
