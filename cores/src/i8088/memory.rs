//! Transfers on the bus: code, operands, the stack and ports.

use super::Cpu;
use super::instruction::Instruction;
use super::registers::{Reg, Width};
use crate::interface::{Bus, Cycles};

const ADDRESS_MASK: u32 = 0xF_FFFF;

/// The eight bytes at `address`, if they are plain memory and do not wrap round their segment.
#[inline(always)]
fn look_ahead(bus: &impl Bus, address: u32, offset: u16) -> Option<u64> {
    if offset > u16::MAX - 7 {
        return None;
    }
    bus.peek_code(address)
}

impl Cpu {
    #[inline(always)]
    pub(super) fn address(&self, segment: Reg, offset: u16) -> u32 {
        ((u32::from(self.registers[segment]) << 4) + u32::from(offset)) & ADDRESS_MASK
    }

    /// The low word of the physical address CS:IP, and the eight bytes there.
    #[inline(always)]
    pub(super) fn code(&self, bus: &mut impl Bus) -> (u16, u64) {
        let address = self.address(Reg::CS, self.ip);
        let code = look_ahead(bus, address, self.ip).unwrap_or_else(|| self.gather_code(bus));
        (address as u16, code)
    }

    #[cold]
    #[inline(never)]
    fn gather_code(&self, bus: &mut impl Bus) -> u64 {
        u64::from_le_bytes(std::array::from_fn(|place| {
            let offset = self.ip.wrapping_add(place as u16);
            self.read_byte(bus, Reg::CS, offset, self.clock.now())
        }))
    }

    #[inline(always)]
    fn read_byte(&self, bus: &mut impl Bus, segment: Reg, offset: u16, now: Cycles) -> u8 {
        bus.read(self.address(segment, offset), now).unwrap_or(0xFF)
    }

    #[inline(always)]
    pub(super) fn read(
        &mut self,
        bus: &mut impl Bus,
        width: Width,
        segment: Reg,
        offset: u16,
    ) -> u16 {
        let now = self.clock.read(width, offset);
        match width {
            Width::Byte => self.read_byte(bus, segment, offset, now).into(),
            Width::Word => match look_ahead(bus, self.address(segment, offset), offset) {
                Some(bytes) => bytes as u16,
                None => self.gather_word(bus, segment, offset, now),
            },
        }
    }

    #[cold]
    #[inline(never)]
    fn gather_word(&self, bus: &mut impl Bus, segment: Reg, offset: u16, now: Cycles) -> u16 {
        if offset & 1 == 0 {
            let address = self.address(segment, offset);
            return bus.read_word(address, now).unwrap_or(0xFFFF);
        }
        let offsets = [offset, offset.wrapping_add(1)];
        u16::from_le_bytes(offsets.map(|offset| self.read_byte(bus, segment, offset, now)))
    }

    #[inline(always)]
    pub(super) fn write(
        &mut self,
        bus: &mut impl Bus,
        width: Width,
        segment: Reg,
        offset: u16,
        value: u16,
    ) {
        let now = self.clock.write(width, offset);
        let address = self.address(segment, offset);
        let [low, high] = value.to_le_bytes();
        // The 8088 cannot tell whether anything answered.
        let _ = match width {
            Width::Byte => bus.write(address, low, now),
            Width::Word if offset & 1 == 0 => bus.write_word(address, value, now),
            Width::Word => {
                let _ = bus.write(address, low, now);
                bus.write(self.address(segment, offset.wrapping_add(1)), high, now)
            }
        };
    }

    /// The memory operand's offset.
    #[inline(always)]
    pub(super) fn offset(&mut self, i: &Instruction) -> u16 {
        let sum = self.registers[i.base].wrapping_add(self.registers[i.index]);
        self.registers[Reg::LAST_OFFSET] = sum.wrapping_add(i.displacement);
        self.registers[Reg::LAST_OFFSET]
    }

    /// Reads the memory operand, and lets the microcode receive it.
    #[inline(always)]
    pub(super) fn load(&mut self, bus: &mut impl Bus, width: Width, i: &Instruction) -> u16 {
        let offset = self.offset(i);
        let value = self.read(bus, width, i.segment, offset);
        self.clock.spend(2);
        value
    }

    /// Reads the memory operand if there is one, and otherwise `register`.
    #[inline(always)]
    pub(super) fn load_or(
        &mut self,
        bus: &mut impl Bus,
        width: Width,
        register: Reg,
        i: &Instruction,
    ) -> u16 {
        if i.in_memory {
            self.load(bus, width, i)
        } else {
            self.registers.get(width, register)
        }
    }

    /// Writes to where [`Cpu::load`] read, after `cycles` of work.
    #[inline(always)]
    pub(super) fn store_back(
        &mut self,
        bus: &mut impl Bus,
        cycles: u32,
        width: Width,
        i: &Instruction,
        value: u16,
    ) {
        self.clock.spend(cycles);
        self.write(
            bus,
            width,
            i.segment,
            self.registers[Reg::LAST_OFFSET],
            value,
        );
    }

    /// Reads the word after the one that [`Cpu::load`] read, after `cycles` of work.
    pub(super) fn load_next(&mut self, bus: &mut impl Bus, cycles: u32, i: &Instruction) -> u16 {
        self.clock.spend(cycles);
        let offset = self.registers[Reg::LAST_OFFSET].wrapping_add(2);
        self.read(bus, Width::Word, i.segment, offset)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, bus: &mut impl Bus, value: u16) {
        let top = self.registers.advance(Reg::SP, -2);
        self.write(bus, Width::Word, Reg::SS, top, value);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, bus: &mut impl Bus) -> u16 {
        let top = self.registers[Reg::SP];
        self.registers.advance(Reg::SP, 2);
        self.read(bus, Width::Word, Reg::SS, top)
    }

    #[inline(never)]
    pub(super) fn input(&mut self, bus: &mut impl Bus, i: &Instruction) {
        let port = self.registers[i.source] | i.immediate;
        let now = self.clock.read(i.width, port);
        let mut value = u16::from(bus.input(port, now));
        if i.width == Width::Word {
            value |= u16::from(bus.input(port.wrapping_add(1), now)) << 8;
        }
        self.registers.set(i.width, Reg::AX, value);
    }

    #[inline(never)]
    pub(super) fn output(&mut self, bus: &mut impl Bus, i: &Instruction) {
        let port = self.registers[i.target] | i.immediate;
        let now = self.clock.write(i.width, port);
        let [low, high] = self.registers[Reg::AX].to_le_bytes();
        bus.output(port, low, now);
        if i.width == Width::Word {
            bus.output(port.wrapping_add(1), high, now);
        }
    }
}
