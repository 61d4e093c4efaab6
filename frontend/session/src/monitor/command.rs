//! The names of the monitor's commands, and how their arguments are written.

use crate::address::Address;
use crate::debug::breakpoints::Target;

/// Each command with its short names, its arguments and what it does.
#[rustfmt::skip]
const COMMANDS: &[(&str, &str, &str)] = &[
    ("break b", "[WORD | ADDR | jump]", "Stop there; alone, list the breakpoints"),
    ("watch w", "WORD | ADDR [BYTES]", "Stop when a variable or memory changes"),
    ("delete", "[N]", "Delete breakpoint N, or all"),
    ("continue c run", "", "Run to a breakpoint, an uncaught error or a wait for a key"),
    ("step s", "[N]", "Run one word of your own definitions, into calls"),
    ("next n", "[N]", "The same, over calls"),
    ("stepi si", "[N]", "Run one instruction"),
    ("back", "[N]", "Go back one word"),
    ("backi bi", "[N]", "Go back one instruction"),
    ("system", "", "Make steps enter the system's own definitions, or stop that"),
    ("keys", "KEYS", "Type, in the notation of --keys"),
    ("backtrace bt", "", "The return stack, with its loops and handler frames"),
    ("stack .s", "", "The data stack"),
    ("jump", "", "The last non-local exit"),
    ("registers r regs", "", "The processor's registers, and the time"),
    ("see", "[WORD]", "A word's thread or code; alone, the one that is running"),
    ("disassemble d dis", "[WORD | ADDR] [N]", "N instructions; alone, from the next"),
    ("dump x", "WORD | ADDR [BYTES]", "Memory"),
    ("screen", "", "The screen's text"),
    ("profile", "[N]", "The N words that have cost most cycles"),
    ("help h ?", "", "This list"),
    ("quit q exit", "", "Leave"),
];

pub(crate) fn help() -> Vec<String> {
    let line = |(names, arguments, meaning): &(&str, &str, &str)| {
        let names: Vec<_> = names.split(' ').take(2).collect();
        let synopsis = format!("{} {arguments}", names.join(", "));
        format!("{synopsis:36} {meaning}")
    };
    let note = "Addresses are physical: decimal, or with 0x, $ or 0o, or SEG:OFF. Return repeats.";
    COMMANDS.iter().map(line).chain([note.into()]).collect()
}

/// Many words look like numbers, as `2+` and `0=` do, but only a whole number is an address.
pub(crate) fn target(text: &str) -> Target {
    match text.parse::<Address>() {
        Ok(address) => Target::Address(address.physical(), text.into()),
        Err(_) => Target::Word(text.into()),
    }
}

pub(crate) fn count(text: Option<&str>, default: usize, most: usize) -> Result<usize, String> {
    let Some(text) = text else { return Ok(default) };
    match text.parse().map(|it: Address| it.physical() as usize) {
        Ok(number) if (1..=most).contains(&number) => Ok(number),
        _ => Err(format!("`{text}` is not a number from 1 to {most}")),
    }
}

/// The full name and the synopsis of the arguments of a command, given any of its names.
pub(crate) fn find(given: &str) -> Result<(&'static str, &'static str), String> {
    let is_given = |names: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(given));
    let known = COMMANDS.iter().find(|(names, ..)| is_given(names));
    let (names, usage, _) = known.ok_or(format!("there is no command `{given}`; try `help`"))?;
    Ok((names.split(' ').next().unwrap_or_default(), usage))
}
