//! The lines of a trace.

use escapade_machines::Machine;

use super::describe;
use super::forth::{Forth, Pointers};
use super::jump::Jump;

/// What a trace follows.
#[derive(Clone, Copy, PartialEq)]
pub enum TraceKind {
    /// Each non-local exit.
    Jumps,
    /// Each word in your own definitions, with the stack before it.
    Words,
    /// Each instruction, with the registers before it.
    Cpu,
}

pub(crate) struct Trace {
    kinds: Vec<TraceKind>,
    /// Lines that have yet to be shown.
    pub(crate) unshown: String,
}

impl Trace {
    pub(crate) fn new(kinds: &[TraceKind]) -> Self {
        Self {
            kinds: kinds.into(),
            unshown: String::new(),
        }
    }

    pub(crate) fn instruction(&mut self, machine: &Machine, pc: u32) {
        self.line(TraceKind::Cpu, || {
            let (text, _) = describe::instruction(machine, pc);
            format!("{text:40} {}", describe::registers(machine).join(" "))
        });
    }

    pub(crate) fn word(&mut self, machine: &Machine, forth: &Forth, at: Pointers) {
        self.line(TraceKind::Words, || describe::position(machine, forth, at));
    }

    pub(crate) fn jump(&mut self, machine: &Machine, jump: &Jump) {
        self.line(TraceKind::Jumps, || jump.describe(machine));
    }

    fn line(&mut self, kind: TraceKind, text: impl FnOnce() -> String) {
        if self.kinds.contains(&kind) {
            self.unshown += &(text() + "\n");
        }
    }
}
