//! The instructions that move data and compute.

use super::alu::{self, ASH, DIV, MOV, MUL};
use super::memory::{Intent, Size, Space};
use super::operand::{Field, register_field};
use super::traps::Trap;
use super::{Pdp11, timing};
use crate::interface::Bus;

impl Pdp11 {
    /// MOV and MOVB, which alone do not read their destination.
    #[inline(always)]
    pub(super) fn mov<B: Bus, const OPCODE: u16, const S: usize, const D: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let (_, size) = alu::split(OPCODE);
        let (from, to) = (Field::<S>(word >> 6), Field::<D>(word));
        self.cycles += timing::mov(size, from.mode(), to.mode());
        let fetched = self.source_in_memory(bus, from, size)?;
        let address = if to.in_memory() {
            Some(self.destination(bus, to, size, Intent::Write)?)
        } else {
            None
        };
        let value = fetched.unwrap_or(self.r[from.register()]);
        self.codes.operate(MOV, size, value, 0);
        match (address, size) {
            (Some(address), _) => return self.write(bus, address, size, Space::Destination, value),
            (None, Size::Byte) => self.r.set(to.register(), value as i8 as u16),
            (None, Size::Word) => self.r.set(to.register(), value),
        }
        Ok(())
    }

    /// The other instructions with a source and a destination.
    #[inline(always)]
    pub(super) fn double<B: Bus, const OPCODE: u16, const S: usize, const D: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let (operation, size) = alu::split(OPCODE);
        let (from, to) = (Field::<S>(word >> 6), Field::<D>(word));
        self.cycles += timing::double(operation, from.mode(), to.mode());
        let fetched = self.source_in_memory(bus, from, size)?;
        self.modify::<OPCODE, D>(bus, word, fetched)
    }

    /// The instructions with only a destination.
    #[inline(always)]
    pub(super) fn single<B: Bus, const OPCODE: u16, const D: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        self.cycles += timing::single(alu::split(OPCODE), Field::<D>(word).mode());
        self.modify::<OPCODE, D>(bus, word, Some(0))
    }

    /// A source in a register is not read yet: forming the destination's address may change it.
    #[inline(always)]
    fn source_in_memory<const S: usize>(
        &mut self,
        bus: &mut impl Bus,
        from: Field<S>,
        size: Size,
    ) -> Result<Option<u16>, Trap> {
        if from.in_memory() {
            self.source(bus, from, size).map(Some)
        } else {
            Ok(None)
        }
    }

    /// Reads the destination, operates and stores. The codes are set first, so that a result stored
    /// in the PSW replaces them.
    #[inline(always)]
    fn modify<const OPCODE: u16, const D: usize>(
        &mut self,
        bus: &mut impl Bus,
        word: u16,
        fetched: Option<u16>,
    ) -> Result<(), Trap> {
        let (operation, size) = const { alu::split(OPCODE) };
        let (to, intent) = (Field::<D>(word), alu::intent(operation));
        let (address, old) = if to.in_memory() {
            let address = self.destination(bus, to, size, intent)?;
            if size == Size::Byte && address & 1 != 0 {
                self.cycles += timing::ODD_DESTINATION_BYTE;
            }
            (
                Some(address),
                self.read(bus, address, size, Space::Destination, intent)?,
            )
        } else {
            (None, self.r[to.register()])
        };
        let source = fetched.unwrap_or(self.r[register_field(word)]);
        let result = self.codes.operate(operation, size, source, old);
        match (address, size) {
            _ if intent == Intent::Read => {}
            (Some(address), _) => {
                return self.write(bus, address, size, Space::Destination, result);
            }
            (None, Size::Byte) => self.r.set(to.register(), old & 0o177400 | result),
            (None, Size::Word) => self.r.set(to.register(), result),
        }
        Ok(())
    }

    /// MUL, DIV, ASH and ASHC. With an odd register, the "pair" is that register twice.
    pub(super) fn extended<B: Bus, const OPCODE: u16, const S: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let (from, high) = (Field::<S>(word), register_field(word));
        let fetched = self.source_in_memory(bus, from, Size::Word)?;
        let operand = fetched.unwrap_or(self.r[from.register()]) as i16;
        let count = (operand << 2) as i8 >> 2;
        self.cycles += timing::extended(OPCODE, from.mode(), count);
        let single = self.r[high] as i16;
        let pair = i32::from(single) << 16 | i32::from(self.r[high | 1]);
        let halves = |long: i32| ((long >> 16) as i16, long as i16);
        let results = match OPCODE {
            MUL => Some(halves(self.codes.multiply(single, operand))),
            DIV => self.codes.divide(pair, operand),
            ASH => {
                self.r
                    .set(high, self.codes.shift(single.into(), 16, count) as u16);
                None
            }
            _ => Some(halves(self.codes.shift(pair.into(), 32, count) as i32)),
        };
        if let Some((first, second)) = results {
            self.r.set(high, first as u16);
            self.r.set(high | 1, second as u16);
        }
        Ok(())
    }

    /// MFPI pushes a word from the previous mode's space.
    pub(super) fn move_from_previous<B: Bus, const S: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let from = Field::<S>(word);
        self.cycles += timing::MFPI;
        let value = if from.in_memory() {
            let address = self.address(bus, from, Size::Word)?;
            self.read_word(bus, address, Space::Previous)?
        } else if self.is_other_sp(from.register()) {
            self.other_sp
        } else {
            self.r[from.register()]
        };
        self.codes.operate(MOV, Size::Word, value, 0);
        self.push(bus, Space::Destination, value)
    }

    /// MTPI pops a word into the previous mode's space.
    pub(super) fn move_to_previous<B: Bus, const D: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let to = Field::<D>(word);
        self.cycles += timing::MTPI;
        let value = self.pop(bus)?;
        self.codes.operate(MOV, Size::Word, value, 0);
        if to.in_memory() {
            let address = self.address(bus, to, Size::Word)?;
            self.write(bus, address, Size::Word, Space::Previous, value)?;
        } else if self.is_other_sp(to.register()) {
            self.other_sp = value;
        } else {
            self.r.set(to.register(), value);
        }
        Ok(())
    }
}
