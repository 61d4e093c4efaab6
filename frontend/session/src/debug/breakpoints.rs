//! The places and changes at which a run stops. A word may be named before it is defined.

use std::fmt::{self, Display};

use escapade_machines::Machine;

use super::describe;
use super::forth::{Forth, Layout};

#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    Word(String),
    /// Physical, and as it was written.
    Address(u32, String),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Trigger {
    At(Target),
    Jump,
    Change(Target, u32),
}

impl Display for Trigger {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::At(target) => write!(formatter, "at {}", target.text()),
            Self::Jump => write!(formatter, "at any jump"),
            Self::Change(target, _) => write!(formatter, "when {} changes", target.text()),
        }
    }
}

struct Breakpoint {
    number: usize,
    trigger: Trigger,
    /// The tokens of the words that the trigger names.
    tokens: Vec<u16>,
    /// What is watched, and what it held.
    watched: Option<(u32, Vec<Option<u8>>)>,
}

#[derive(Default)]
pub(crate) struct Breakpoints {
    all: Vec<Breakpoint>,
    made: usize,
}

fn contents(machine: &Machine, address: u32, length: u32) -> impl Iterator<Item = Option<u8>> {
    (0..length).map(move |offset| machine.peek(address.saturating_add(offset)))
}

impl Breakpoints {
    /// Returns the line that lists the new breakpoint.
    pub(crate) fn add(&mut self, trigger: Trigger) -> String {
        self.made += 1;
        self.all.push(Breakpoint {
            number: self.made,
            trigger,
            tokens: Vec::new(),
            watched: None,
        });
        self.all[self.all.len() - 1].title()
    }

    /// Deletes one or all, and tells whether there was any.
    pub(crate) fn delete(&mut self, number: Option<usize>) -> bool {
        let before = self.all.len();
        self.all
            .retain(|it| number.is_some_and(|number| it.number != number));
        self.all.len() < before
    }

    pub(crate) fn list(&self) -> Vec<String> {
        self.all.iter().map(Breakpoint::title).collect()
    }

    /// Looks up the names and reads the watched memory afresh.
    pub(crate) fn resolve(&mut self, machine: &Machine, layout: Option<&Layout>) {
        let forth = layout.map(|it| it.on(machine));
        for breakpoint in &mut self.all {
            match &breakpoint.trigger {
                Trigger::At(Target::Word(name)) => {
                    let words = layout.iter().flat_map(|it| it.dictionary.named(name));
                    breakpoint.tokens = words.map(|word| word.xt).collect();
                }
                Trigger::Change(target, length) => {
                    let address = target.data(forth);
                    breakpoint.watched =
                        address.map(|at| (at, contents(machine, at, *length).collect()));
                }
                Trigger::At(Target::Address(..)) | Trigger::Jump => {}
            }
        }
    }

    /// Why to stop before the instruction at `pc`, which may start a word or follow a jump.
    pub(crate) fn check(
        &mut self,
        machine: &Machine,
        pc: u32,
        word: Option<u16>,
        jumped: bool,
    ) -> Option<String> {
        let mut reason = None;
        for breakpoint in &mut self.all {
            let is_hit = match breakpoint.trigger {
                Trigger::At(Target::Address(address, _)) => address == pc,
                Trigger::At(_) => word.is_some_and(|xt| breakpoint.tokens.contains(&xt)),
                Trigger::Jump => jumped,
                Trigger::Change(..) => false,
            };
            let detail = breakpoint.change(machine).or(is_hit.then(String::new));
            if let Some(detail) = detail {
                reason.get_or_insert(breakpoint.title() + &detail);
            }
        }
        reason
    }
}

impl Breakpoint {
    fn title(&self) -> String {
        format!("Breakpoint {} {}", self.number, self.trigger)
    }

    fn change(&mut self, machine: &Machine) -> Option<String> {
        let (address, old) = self.watched.as_mut()?;
        let now = || contents(machine, *address, old.len() as u32);
        let offset = now().zip(old.iter()).position(|(new, old)| new != *old)?;
        let new: Vec<_> = now().collect();
        let show = |bytes: &[Option<u8>]| match *bytes {
            [Some(low), Some(high)] => i16::from_le_bytes([low, high]).to_string(),
            _ => machine.format_number(bytes[offset].unwrap_or(0xFF).into(), 8),
        };
        let place = describe::number(machine, *address + offset as u32);
        let detail = format!(": {} -> {} at {place}", show(old), show(&new));
        *old = new;
        Some(detail)
    }
}

impl Target {
    /// The target as the user wrote it.
    pub(crate) fn text(&self) -> &str {
        let (Self::Word(text) | Self::Address(_, text)) = self;
        text
    }

    /// The token of the newest word of that name.
    pub(crate) fn token(&self, forth: Option<Forth>) -> Option<u16> {
        let (Self::Word(name), Some(forth)) = (self, forth) else {
            return None;
        };
        // The Apple's assembler lies above the user's words, but is older.
        let words = forth.dictionary.named(name).map(|word| word.xt);
        words.max_by_key(|&xt| forth.is_users(xt))
    }

    /// The physical address, which for a word is that of its body.
    pub(crate) fn data(&self, forth: Option<Forth>) -> Option<u32> {
        match self {
            Self::Address(address, _) => Some(*address),
            Self::Word(_) => Some(forth?.physical(self.token(forth)?.wrapping_add(2))),
        }
    }
}
