//! Follows the inner interpreter, one instruction at a time.

use escapade_machines::Machine;

use super::forth::{Forth, Pointers};

#[derive(Default)]
pub(crate) struct DispatchTracker {
    /// The instruction count and the program counter at the last look.
    last: Option<(u64, u32)>,
    was_dispatch: bool,
}

impl DispatchTracker {
    /// The address of the next instruction, unless nothing has happened since the last look.
    pub(crate) fn instruction(&mut self, machine: &Machine) -> Option<u32> {
        let now = (machine.instructions(), machine.program_counter());
        (self.last.replace(now) != Some(now)).then_some(now.1)
    }

    /// The pointers, if the instruction at `pc` is the first of a word.
    pub(crate) fn word(&mut self, forth: Forth, pc: u32) -> Option<Pointers> {
        if !std::mem::replace(&mut self.was_dispatch, forth.is_dispatch(pc)) {
            return None;
        }
        // An interrupt may have come in place of the dispatch.
        let at = forth.pointers();
        (forth.code(at.xt) == pc).then_some(at)
    }
}
