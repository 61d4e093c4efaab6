//! The eight addressing modes.

use super::memory::{Intent, Size, Space};
use super::traps::Trap;
use super::{Pdp11, SP, timing};
use crate::interface::Bus;

/// In place of a constant mode: the handler finds the mode in the instruction.
pub(super) const ANY: usize = 8;

/// A six-bit operand field. With a constant `MODE`, the code for the other modes falls away.
#[derive(Clone, Copy)]
pub(super) struct Field<const MODE: usize>(pub(super) u16);

impl<const MODE: usize> Field<MODE> {
    #[inline(always)]
    pub(super) fn mode(self) -> usize {
        if MODE == ANY {
            usize::from(self.0 >> 3 & 7)
        } else {
            MODE
        }
    }

    #[inline(always)]
    pub(super) fn register(self) -> usize {
        usize::from(self.0 & 7)
    }

    /// A handler for [`ANY`] mode is never given mode 0, which always has its own.
    #[inline(always)]
    pub(super) fn in_memory(self) -> bool {
        MODE != 0
    }
}

/// The register named in bits 8 to 6.
#[inline(always)]
pub(super) fn register_field(word: u16) -> usize {
    usize::from(word >> 6 & 7)
}

impl Pdp11 {
    /// The address of an operand in memory. Forming it may step the register.
    #[inline(always)]
    pub(super) fn address<const MODE: usize>(
        &mut self,
        bus: &mut impl Bus,
        field: Field<MODE>,
        size: Size,
    ) -> Result<u16, Trap> {
        if MODE == ANY {
            self.any_address(bus, field.mode(), field.register(), size)
        } else {
            self.form_address(bus, MODE, field.register(), size)
        }
    }

    #[inline(never)]
    fn any_address(
        &mut self,
        bus: &mut impl Bus,
        mode: usize,
        register: usize,
        size: Size,
    ) -> Result<u16, Trap> {
        self.form_address(bus, mode, register & 7, size)
    }

    #[inline(always)]
    fn form_address(
        &mut self,
        bus: &mut impl Bus,
        mode: usize,
        register: usize,
        size: Size,
    ) -> Result<u16, Trap> {
        let deferred = matches!(mode, 3 | 5 | 7);
        let step = if size == Size::Byte && register < SP && !deferred {
            1
        } else {
            2
        };
        let address = match mode {
            2 | 3 => {
                let address = self.r[register];
                self.r.set(register, address.wrapping_add(step));
                address
            }
            4 | 5 => {
                self.r.set(register, self.r[register].wrapping_sub(step));
                self.r[register]
            }
            6 | 7 => self.index_word(bus)?.wrapping_add(self.r[register]),
            _ => self.r[register],
        };
        if deferred {
            self.read_word(bus, address, Space::Current)
        } else {
            Ok(address)
        }
    }

    /// The address of a destination in memory, checked against the stack limit if need be.
    #[inline(always)]
    pub(super) fn destination<const MODE: usize>(
        &mut self,
        bus: &mut impl Bus,
        field: Field<MODE>,
        size: Size,
        intent: Intent,
    ) -> Result<u16, Trap> {
        let address = self.address(bus, field, size)?;
        if intent == Intent::Write
            && field.register() == SP
            && matches!(field.mode(), 1 | 2 | 4 | 6)
        {
            self.check_stack(address)?;
        }
        Ok(address)
    }

    /// Reads a source operand in memory.
    #[inline(always)]
    pub(super) fn source<const MODE: usize>(
        &mut self,
        bus: &mut impl Bus,
        field: Field<MODE>,
        size: Size,
    ) -> Result<u16, Trap> {
        let address = self.address(bus, field, size)?;
        if size == Size::Byte && address & 1 != 0 {
            self.cycles += timing::ODD_SOURCE_BYTE;
        }
        self.read(bus, address, size, Space::Current, Intent::Read)
    }
}
