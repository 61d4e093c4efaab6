//! Whether the RK11 is ready, and what it has yet to interrupt for.

use escapade_cores::{Cycles, state};

use super::registers::{Function, INTERRUPT_ON_DONE, Registers, WRITE_CHECK_ERROR};
use super::rk05::SECTORS;
use crate::devices::bits::bit;

/// What a busy controller waits for.
#[derive(Clone, Copy)]
pub(super) enum Phase {
    /// The rest of the word that set GO.
    Command,
    Arm,
    Sector,
}

state! { enum Phase { Command, Arm, Sector } }

#[derive(Default)]
pub(super) struct Controller {
    pub(super) registers: Registers,
    pub(super) function: Function,
    /// With the time at which it ends. None while ready.
    pub(super) phase: Option<(Phase, Cycles)>,
    /// Whether the end of a function has yet to interrupt.
    done: bool,
    /// A bit for each drive whose arm has arrived, and has yet to interrupt.
    arrivals: u8,
    search_complete: bool,
    /// The last drive whose arrival interrupted.
    pub(super) identified: u16,
}

state! {
    Controller { registers, function, phase, done, arrivals, search_complete, identified }
    if |it| matches!(it.phase, None | Some((Phase::Command, _)))
        || !it.registers.is_past_the_pack() && it.registers.sector() < SECTORS
}

impl Controller {
    pub(super) fn is_ready(&self) -> bool {
        self.phase.is_none()
    }

    pub(super) fn may_interrupt(&self) -> bool {
        self.registers.is_set(INTERRUPT_ON_DONE)
    }

    /// RKCS.
    pub(super) fn status(&self) -> u16 {
        self.registers.control
            | bit(self.registers.errors != 0, 15)
            | bit(self.registers.has_hard_error(), 14)
            | bit(self.search_complete, 13)
            | bit(self.is_ready(), 7)
    }

    /// The low byte of RKCS has been written.
    pub(super) fn command(&mut self, go: bool, could_interrupt: bool, now: Cycles) {
        let function = self.registers.function();
        if !self.may_interrupt() {
            (self.done, self.arrivals) = (false, 0);
        } else if self.is_ready() && !could_interrupt {
            self.done = true;
        }
        if go && (self.is_ready() || function == Function::ControlReset) {
            self.function = function;
            self.phase = Some((Phase::Command, now.saturating_add(1)));
            (self.done, self.search_complete) = (false, false);
            self.registers.errors &= !WRITE_CHECK_ERROR;
        }
    }

    /// With no phase to follow, the function is done.
    pub(super) fn enter(&mut self, phase: Option<(Phase, Cycles)>) {
        self.phase = phase;
        self.done = self.is_ready() && self.may_interrupt();
    }

    pub(super) fn note_arrival(&mut self, unit: usize) {
        self.arrivals |= u8::from(self.may_interrupt()) << unit;
    }

    pub(super) fn is_requesting(&self) -> bool {
        self.is_ready() && (self.done || self.arrivals != 0)
    }

    /// The end of a function comes first, and then the drives in order.
    pub(super) fn acknowledge(&mut self) {
        if !std::mem::take(&mut self.done) {
            self.identified = self.arrivals.trailing_zeros() as u16 & 7;
            self.arrivals &= !(1 << self.identified);
            self.search_complete = true;
        }
    }
}
