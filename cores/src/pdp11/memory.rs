//! From a program's address to the Unibus, or to one of the processor's own registers.

use super::mmu::{self, IO_PAGE, MmuRegister};
use super::status::{Mode, TRACE};
use super::traps::Trap;
use super::{PC, Pdp11, SP, timing};
use crate::interface::Bus;

/// Whose pages an address refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    Current,
    /// The current mode's, for the destination operand itself.
    Destination,
    Previous,
    Kernel,
}

impl Space {
    #[inline(always)]
    fn is_current(self) -> bool {
        matches!(self, Self::Current | Self::Destination)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Byte,
    Word,
}

impl Size {
    #[inline(always)]
    fn is_aligned(self, address: u16) -> bool {
        self == Self::Byte || address & 1 == 0
    }
}

/// What a read is for. One that begins a read-modify-write is checked as a write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Intent {
    Read,
    Write,
}

#[derive(Clone, Copy)]
enum Internal {
    Psw,
    StackLimit,
    Mmu(MmuRegister),
}

impl Internal {
    fn at(physical: u32) -> Option<Self> {
        match physical & !1 {
            ..IO_PAGE => None,
            0o777776 => Some(Self::Psw),
            0o777774 => Some(Self::StackLimit),
            even => MmuRegister::at(even).map(Self::Mmu),
        }
    }
}

#[inline(always)]
pub(super) fn read_ram(bus: &mut impl Bus, physical: u32, size: Size) -> u16 {
    let (ram, at) = (bus.low_ram(), physical as usize);
    match size {
        Size::Byte => ram[at].into(),
        Size::Word => u16::from_le_bytes([ram[at], ram[at + 1]]),
    }
}

#[inline(always)]
fn write_ram(bus: &mut impl Bus, physical: u32, size: Size, value: u16) {
    let (ram, at) = (bus.low_ram(), physical as usize);
    match size {
        Size::Byte => ram[at] = value as u8,
        Size::Word => ram[at..at + 2].copy_from_slice(&value.to_le_bytes()),
    }
}

impl Pdp11 {
    /// The physical address, if the access needs no more checking and is to low RAM.
    #[inline(always)]
    fn short_cut(&mut self, address: u16, size: Size, space: Space, intent: Intent) -> Option<u32> {
        if !size.is_aligned(address) {
            return None;
        }
        if address < self.direct_limit {
            return Some(address.into());
        }
        space
            .is_current()
            .then(|| self.through_window(address, intent))?
    }

    #[inline(always)]
    pub(super) fn through_window(&mut self, address: u16, intent: Intent) -> Option<u32> {
        let physical = self.mmu.windows.relocate(address, intent)?;
        self.cycles += timing::RELOCATION;
        Some(physical)
    }

    /// Reads a word, or a byte with zeros above it.
    #[inline(always)]
    pub(super) fn read(
        &mut self,
        bus: &mut impl Bus,
        address: u16,
        size: Size,
        space: Space,
        intent: Intent,
    ) -> Result<u16, Trap> {
        if let Some(physical) = self.short_cut(address, size, space, intent) {
            return Ok(read_ram(bus, physical, size));
        }
        self.read_mapped(bus, address, size, space, intent)
    }

    #[inline(always)]
    pub(super) fn write(
        &mut self,
        bus: &mut impl Bus,
        address: u16,
        size: Size,
        space: Space,
        value: u16,
    ) -> Result<(), Trap> {
        match self.short_cut(address, size, space, Intent::Write) {
            Some(physical) => write_ram(bus, physical, size, value),
            None => self.write_mapped(bus, address, size, space, value)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn read_word(
        &mut self,
        bus: &mut impl Bus,
        address: u16,
        space: Space,
    ) -> Result<u16, Trap> {
        self.read(bus, address, Size::Word, space, Intent::Read)
    }

    /// Reads the word at a register, which is stepped past it even if the read fails.
    #[inline(always)]
    pub(super) fn read_next(&mut self, bus: &mut impl Bus, register: usize) -> Result<u16, Trap> {
        let address = self.r[register];
        self.r.set(register, address.wrapping_add(2));
        self.read_word(bus, address, Space::Current)
    }

    #[inline(always)]
    pub(super) fn index_word(&mut self, bus: &mut impl Bus) -> Result<u16, Trap> {
        self.read_next(bus, PC)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, bus: &mut impl Bus) -> Result<u16, Trap> {
        self.read_next(bus, SP)
    }

    #[inline(always)]
    pub(super) fn push(
        &mut self,
        bus: &mut impl Bus,
        space: Space,
        value: u16,
    ) -> Result<(), Trap> {
        let address = self.r[SP].wrapping_sub(2);
        self.r.set(SP, address);
        self.check_stack(address)?;
        self.write(bus, address, Size::Word, space, value)
    }

    #[inline(always)]
    fn read_unibus(&self, bus: &mut impl Bus, physical: u32, size: Size) -> Result<u16, Trap> {
        Ok(match size {
            Size::Byte => bus.read(physical, self.cycles)?.into(),
            Size::Word => bus.read_word(physical, self.cycles)?,
        })
    }

    #[inline(always)]
    fn write_unibus(
        &self,
        bus: &mut impl Bus,
        physical: u32,
        size: Size,
        value: u16,
    ) -> Result<(), Trap> {
        Ok(match size {
            Size::Byte => bus.write(physical, value as u8, self.cycles),
            Size::Word => bus.write_word(physical, value, self.cycles),
        }?)
    }

    #[cold]
    #[inline(never)]
    fn read_mapped(
        &mut self,
        bus: &mut impl Bus,
        address: u16,
        size: Size,
        space: Space,
        intent: Intent,
    ) -> Result<u16, Trap> {
        let physical = self.translate(address, size, space, intent)?;
        self.open_window(address, space, Intent::Read);
        let Some(register) = Internal::at(physical) else {
            return self.read_unibus(bus, physical, size);
        };
        let word = self.read_internal(register);
        Ok(match size {
            Size::Byte => word.to_le_bytes()[usize::from(address & 1)].into(),
            Size::Word => word,
        })
    }

    #[cold]
    #[inline(never)]
    fn write_mapped(
        &mut self,
        bus: &mut impl Bus,
        address: u16,
        size: Size,
        space: Space,
        mut value: u16,
    ) -> Result<(), Trap> {
        let physical = self.translate(address, size, space, Intent::Write)?;
        if let Some(mode) = self.mapping(space) {
            self.mmu.note_write(address, mode, physical);
        }
        self.open_window(address, space, Intent::Write);
        let Some(register) = Internal::at(physical) else {
            return self.write_unibus(bus, physical, size, value);
        };
        if size == Size::Byte {
            let mut bytes = self.read_internal(register).to_le_bytes();
            bytes[usize::from(address & 1)] = value as u8;
            value = u16::from_le_bytes(bytes);
        }
        self.write_internal(register, value);
        Ok(())
    }

    fn open_window(&mut self, address: u16, space: Space, intent: Intent) {
        if space.is_current() && self.mmu.relocates(false) {
            self.mmu.open_window(address, self.mode(), intent);
        }
    }

    /// The mode whose pages relocate an access, if any do.
    #[inline]
    fn mapping(&self, space: Space) -> Option<Mode> {
        self.mmu
            .relocates(space == Space::Destination)
            .then(|| match space {
                Space::Current | Space::Destination => self.mode(),
                Space::Previous => self.previous_mode(),
                Space::Kernel => Mode::KERNEL,
            })
    }

    #[inline]
    fn translate(
        &mut self,
        address: u16,
        size: Size,
        space: Space,
        intent: Intent,
    ) -> Result<u32, Trap> {
        if !size.is_aligned(address) {
            return Err(Trap::BusError);
        }
        let Some(mode) = self.mapping(space) else {
            return Ok(mmu::unmapped(address));
        };
        self.cycles += timing::RELOCATION;
        self.mmu.translate(
            address,
            mode,
            intent == Intent::Write,
            self.instruction_address,
        )
    }

    fn read_internal(&self, register: Internal) -> u16 {
        match register {
            Internal::Psw => self.psw(),
            Internal::StackLimit => self.stack_limit,
            Internal::Mmu(register) => self.mmu.read(register, self.instruction_address),
        }
    }

    fn write_internal(&mut self, register: Internal, value: u16) {
        match register {
            Internal::Psw => self.set_psw_except(TRACE, value),
            Internal::StackLimit => self.stack_limit = value & 0o177400,
            Internal::Mmu(register) => {
                self.mmu.write(register, value, self.instruction_address);
                self.call_attention();
            }
        }
    }

    /// What the Unibus's INIT signal does inside the processor.
    pub(super) fn initialise_options(&mut self) {
        self.stack_limit = 0;
        self.mmu.reset();
        self.call_attention();
    }
}
