//! The monitor's commands.

use crate::address::Address;
use crate::debug::StepSize;
use crate::debug::breakpoints::{Target, Trigger};
use crate::keys::KeyScript;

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
const MOST_SHOWN: usize = 1 << 16;

pub(crate) enum Command {
    Break(Option<Trigger>),
    Delete(Option<usize>),
    Continue,
    Step(StepSize, usize),
    Next(usize),
    Back(StepSize, usize),
    System,
    Keys(KeyScript),
    Look(View),
    Help,
    Quit,
}

pub(crate) enum View {
    Backtrace,
    Stack,
    Jump,
    Registers,
    See(Option<Target>),
    Disassembly(Option<Target>, usize),
    Dump(Target, usize),
    Screen,
    Profile(usize),
}

pub(crate) fn help() -> Vec<String> {
    let line = |(names, arguments, meaning): &(&str, &str, &str)| {
        let names: Vec<_> = names.split(' ').take(2).collect();
        format!(
            "{:36} {meaning}",
            format!("{} {arguments}", names.join(", "))
        )
    };
    let note = "Addresses are physical: decimal, or with 0x, $ or 0o, or SEG:OFF. Return repeats.";
    COMMANDS.iter().map(line).chain([note.into()]).collect()
}

/// Many words look like numbers, as `2+` and `0=` do, but only a whole number is an address.
fn target(text: &str) -> Target {
    match text.parse::<Address>() {
        Ok(address) => Target::Address(address.physical(), text.into()),
        Err(_) => Target::Word(text.into()),
    }
}

fn count(text: Option<&&str>, default: usize, most: usize) -> Result<usize, String> {
    let Some(text) = text else { return Ok(default) };
    let number = text
        .parse::<Address>()
        .ok()
        .map(|it| it.physical() as usize);
    let number = number.filter(|number| (1..=most).contains(number));
    number.ok_or_else(|| format!("`{text}` is not a number from 1 to {most}"))
}

impl Command {
    /// `None` for a blank line or a comment.
    pub(crate) fn parse(line: &str) -> Result<Option<Self>, String> {
        let (given, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if given.is_empty() || given.starts_with('#') {
            return Ok(None);
        }
        let is_given = |names: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(given));
        let known = COMMANDS.iter().find(|(names, ..)| is_given(names));
        let (names, usage, _) =
            known.ok_or(format!("there is no command `{given}`; try `help`"))?;
        let name = names.split(' ').next().unwrap_or_default();
        let arguments: Vec<_> = rest.split_whitespace().collect();
        let (first, second) = (arguments.first(), arguments.get(1));
        let steps = || count(first, 1, 1_000_000);
        Ok(Some(match (name, &arguments[..]) {
            ("break", ["jump" | "jumps"]) => Self::Break(Some(Trigger::Jump)),
            ("break", [] | [_]) => Self::Break(first.map(|it| Trigger::At(target(it)))),
            ("watch", [place] | [place, _]) => {
                let length = count(second, 2, 1024)? as u32;
                Self::Break(Some(Trigger::Change(target(place), length)))
            }
            ("delete", []) => Self::Delete(None),
            ("delete", [_]) => Self::Delete(Some(steps()?)),
            ("continue", []) => Self::Continue,
            ("step", [] | [_]) => Self::Step(StepSize::Word, steps()?),
            ("next", [] | [_]) => Self::Next(steps()?),
            ("stepi", [] | [_]) => Self::Step(StepSize::Instruction, steps()?),
            ("back", [] | [_]) => Self::Back(StepSize::Word, steps()?),
            ("backi", [] | [_]) => Self::Back(StepSize::Instruction, steps()?),
            ("system", []) => Self::System,
            ("keys", [_, ..]) => {
                Self::Keys(rest.trim_start().parse().map_err(|it| format!("{it}"))?)
            }
            ("backtrace", []) => Self::Look(View::Backtrace),
            ("stack", []) => Self::Look(View::Stack),
            ("jump", []) => Self::Look(View::Jump),
            ("registers", []) => Self::Look(View::Registers),
            ("see", [] | [_]) => Self::Look(View::See(first.map(|it| Target::Word((*it).into())))),
            ("disassemble", [] | [_] | [_, _]) => {
                let count = count(second, 8, MOST_SHOWN)?;
                Self::Look(View::Disassembly(first.map(|it| target(it)), count))
            }
            ("dump", [place] | [place, _]) => {
                Self::Look(View::Dump(target(place), count(second, 64, MOST_SHOWN)?))
            }
            ("screen", []) => Self::Look(View::Screen),
            ("profile", [] | [_]) => Self::Look(View::Profile(count(first, 20, MOST_SHOWN)?)),
            ("help", _) => Self::Help,
            ("quit", []) => Self::Quit,
            _ => return Err(format!("usage: {name} {usage}").trim_end().into()),
        }))
    }
}
