//! The processor status word.

use super::{Pdp11, SP};
use crate::state::state;

pub(super) const MODES: u16 = 0o170000;
pub(super) const PRIORITY: u16 = 0o340;
pub(super) const TRACE: u16 = 0o20;

/// The condition codes, kept apart because nearly every instruction sets them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Codes {
    pub(super) n: bool,
    pub(super) z: bool,
    pub(super) v: bool,
    pub(super) c: bool,
}

state! { Codes { n, z, v, c } }

impl Codes {
    pub(super) fn from_bits(bits: u16) -> Self {
        let [n, z, v, c] = [8, 4, 2, 1].map(|bit| bits & bit != 0);
        Self { n, z, v, c }
    }

    pub(super) fn bits(self) -> u16 {
        u16::from(self.n) << 3 | u16::from(self.z) << 2 | u16::from(self.v) << 1 | u16::from(self.c)
    }
}

/// A two-bit mode field: 0 is kernel and 3 is user. The others do not exist on an 11/40.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mode(pub(super) u16);

impl Mode {
    pub(super) const KERNEL: Self = Self(0);

    /// The current mode in a PSW.
    pub(super) fn of(psw: u16) -> Self {
        Self(psw >> 14)
    }

    /// Only the high bit chooses the stack pointer and the page registers.
    pub(super) fn is_user(self) -> bool {
        self.0 & 2 != 0
    }

    pub(super) fn exists(self) -> bool {
        matches!(self.0, 0 | 3)
    }
}

impl Pdp11 {
    pub(super) fn psw(&self) -> u16 {
        self.status | self.codes.bits()
    }

    pub(super) fn set_psw(&mut self, psw: u16) {
        if Mode::of(psw).is_user() != self.mode().is_user() {
            self.r
                .set(SP, std::mem::replace(&mut self.other_sp, self.r[SP]));
        }
        if Mode::of(psw) != self.mode() {
            self.mmu.windows.shut();
        }
        self.status = psw & (MODES | PRIORITY | TRACE);
        self.codes = Codes::from_bits(psw);
        self.call_attention();
    }

    /// Sets the PSW, except for the bits in `kept`.
    pub(super) fn set_psw_except(&mut self, kept: u16, psw: u16) {
        self.set_psw(self.status & kept | psw & !kept);
    }

    pub(super) fn mode(&self) -> Mode {
        Mode::of(self.status)
    }

    pub(super) fn previous_mode(&self) -> Mode {
        Mode::of(self.status << 2)
    }

    pub(super) fn priority(&self) -> u8 {
        ((self.status & PRIORITY) >> 5) as u8
    }

    pub(super) fn tracing(&self) -> bool {
        self.status & TRACE != 0
    }

    /// Whether a register of the previous mode is `other_sp`.
    pub(super) fn is_other_sp(&self, number: usize) -> bool {
        number == SP && self.previous_mode().is_user() != self.mode().is_user()
    }
}
