//! The instructions that branch, call, return and control the processor.

use super::memory::{Size, Space};
use super::operand::{Field, register_field};
use super::status::{Codes, MODES, PRIORITY};
use super::traps::Trap;
use super::{PC, Pdp11, SP, State, timing};
use crate::interface::Bus;

const HALT: u16 = 0;
const WAIT: u16 = 1;
const RTI: u16 = 2;
const BPT: u16 = 3;
const IOT: u16 = 4;
const RESET: u16 = 5;
const RTT: u16 = 6;

impl Pdp11 {
    /// `TEST` is bit 15 and bits 10 to 8 of the opcode. Its low bit says which outcome branches.
    #[inline(always)]
    pub(super) fn branch<B: Bus, const TEST: u16>(
        &mut self,
        _: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let Codes { n, z, v, c } = self.codes;
        let outcome = match TEST >> 1 {
            0 => true,
            1 => z,
            2 => n != v,
            3 => z | (n != v),
            4 => n,
            5 => c | z,
            6 => v,
            _ => c,
        };
        if outcome == (TEST & 1 != 0) {
            self.r.set(
                PC,
                self.r[PC].wrapping_add_signed(2 * i16::from(word as i8)),
            );
            self.cycles += timing::BRANCH_TAKEN;
        } else {
            // A host branch is predicted; a conditional move would hold up the next fetch.
            std::hint::black_box(());
            self.cycles += timing::BRANCH_NOT_TAKEN;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn subtract_one_and_branch<B: Bus>(
        &mut self,
        _: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let counter = self.r[register_field(word)].wrapping_sub(1);
        self.r.set(register_field(word), counter);
        if counter == 0 {
            self.cycles += timing::SOB_NOT_TAKEN;
        } else {
            self.r.set(PC, self.r[PC].wrapping_sub(2 * (word & 0o77)));
            self.cycles += timing::SOB_TAKEN;
        }
        Ok(())
    }

    #[inline(always)]
    fn target<const D: usize>(&mut self, bus: &mut impl Bus, to: Field<D>) -> Result<u16, Trap> {
        if !to.in_memory() {
            return Err(Trap::Illegal);
        }
        self.cycles += timing::jump(to.mode());
        self.address(bus, to, Size::Word)
    }

    #[inline(always)]
    pub(super) fn jmp<B: Bus, const D: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let target = self.target(bus, Field::<D>(word))?;
        self.r.set(PC, target);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn jsr<B: Bus, const D: usize>(
        &mut self,
        bus: &mut B,
        word: u16,
    ) -> Result<(), Trap> {
        let (target, link) = (self.target(bus, Field::<D>(word))?, register_field(word));
        self.cycles += timing::JSR_BEYOND_JMP;
        // SP has been stepped by the time it is saved.
        let saved = self.r[link].wrapping_sub(if link == SP { 2 } else { 0 });
        self.push(bus, Space::Current, saved)?;
        self.r.set(link, self.r[PC]);
        self.r.set(PC, target);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn rts<B: Bus>(&mut self, bus: &mut B, word: u16) -> Result<(), Trap> {
        self.cycles += timing::RTS;
        self.return_through(bus, usize::from(word & 7))
    }

    pub(super) fn mark<B: Bus>(&mut self, bus: &mut B, word: u16) -> Result<(), Trap> {
        self.cycles += timing::MARK;
        self.r.set(SP, self.r[PC].wrapping_add(2 * (word & 0o77)));
        self.return_through(bus, 5)
    }

    #[inline(always)]
    fn return_through(&mut self, bus: &mut impl Bus, link: usize) -> Result<(), Trap> {
        self.r.set(PC, self.r[link]);
        let saved = self.pop(bus)?;
        self.r.set(link, saved);
        Ok(())
    }

    /// CLC, SEC, NOP and their kin.
    pub(super) fn change_codes<B: Bus>(&mut self, _: &mut B, word: u16) -> Result<(), Trap> {
        let (bits, time) = match word & 0o20 {
            0 => (self.codes.bits() & !word, timing::CLEAR_CODES),
            _ => (self.codes.bits() | word, timing::SET_CODES),
        };
        self.codes = Codes::from_bits(bits);
        self.cycles += time;
        Ok(())
    }

    /// Opcodes 0 to 7.
    pub(super) fn operate<B: Bus>(&mut self, bus: &mut B, word: u16) -> Result<(), Trap> {
        let user = self.mode().is_user();
        self.call_attention();
        match word {
            HALT if !user => {
                self.cycles += timing::HALT;
                self.state = State::Halted;
            }
            WAIT => {
                self.cycles += timing::WAIT;
                self.state = State::Waiting;
            }
            RTI | RTT => {
                self.cycles += timing::RTI;
                let pc = self.pop(bus)?;
                self.r.set(PC, pc);
                let psw = self.pop(bus)?;
                self.set_psw_except(if user { MODES | PRIORITY } else { 0 }, psw);
                self.trace_due |= word == RTI && self.tracing();
            }
            BPT => return Err(Trap::Breakpoint),
            IOT => return Err(Trap::InputOutput),
            RESET if user => self.cycles += timing::CLEAR_CODES,
            RESET => {
                self.cycles += timing::RESET;
                self.initialise_options();
                bus.reset_devices(self.cycles);
            }
            _ => return Err(Trap::Reserved),
        }
        Ok(())
    }
}
