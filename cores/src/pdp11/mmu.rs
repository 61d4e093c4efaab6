//! The KT11-D memory management unit: eight pages for the kernel and eight for the user.

use std::ops::Range;

use super::memory::Intent;
use super::status::Mode;
use super::traps::Trap;
use super::windows::Windows;
use crate::state::state;

/// Where the I/O page begins in an unmapped program, and on the Unibus.
const VIRTUAL_IO_PAGE: u16 = 0o160000;
pub(super) const IO_PAGE: u32 = 0o760000;
const UNIBUS_MASK: u32 = 0o777777;

// SR0.
const NON_RESIDENT: u16 = 0o100000;
const BAD_LENGTH: u16 = 0o40000;
const READ_ONLY: u16 = 0o20000;
const ABORTS: u16 = NON_RESIDENT | BAD_LENGTH | READ_ONLY;
const MAINTENANCE: u16 = 0o400;
const LAST_PAGE: u16 = 0o156;
const ENABLE: u16 = 1;

// A page descriptor.
const LENGTH: u16 = 0o77400;
const WRITTEN: u16 = 0o100;
const EXPANDS_DOWN: u16 = 0o10;
const WRITABLE: u16 = 4;
const RESIDENT: u16 = 2;

#[derive(Clone, Copy, Debug, Default)]
struct Page {
    /// In blocks of 64 bytes.
    address: u16,
    descriptor: u16,
}

state! { Page { address, descriptor } }

impl Page {
    fn relocate(self, address: u16) -> u32 {
        ((u32::from(self.address) << 6) + u32::from(address & 0o17777)) & UNIBUS_MASK
    }

    /// The offsets that lie within the page's length.
    fn extent(self) -> Range<u16> {
        let boundary = (self.descriptor & LENGTH) >> 2;
        match self.descriptor & EXPANDS_DOWN {
            0 => 0..boundary + 0o100,
            _ => boundary..0o20000,
        }
    }

    /// The bits of SR0 that say why an access is refused.
    fn objections(self, address: u16, writing: bool) -> u16 {
        let outside = !self.extent().contains(&(address & 0o17777));
        let access = match self.descriptor & (RESIDENT | WRITABLE) {
            0 | WRITABLE => NON_RESIDENT,
            RESIDENT if writing => READ_ONLY,
            _ => 0,
        };
        access | if outside { BAD_LENGTH } else { 0 }
    }
}

/// One of the unit's registers. Pages 0 to 7 are the kernel's and 8 to 15 the user's.
#[derive(Clone, Copy)]
pub(super) enum MmuRegister {
    Sr0,
    Sr1,
    Sr2,
    Descriptor(usize),
    Address(usize),
}

impl MmuRegister {
    /// The register at an even Unibus address.
    pub(super) fn at(address: u32) -> Option<Self> {
        let page = (address >> 1 & 7) as usize;
        Some(match address {
            0o777572 => Self::Sr0,
            0o777574 => Self::Sr1,
            0o777576 => Self::Sr2,
            0o772300..=0o772316 => Self::Descriptor(page),
            0o772340..=0o772356 => Self::Address(page),
            0o777600..=0o777616 => Self::Descriptor(8 + page),
            0o777640..=0o777656 => Self::Address(8 + page),
            _ => return None,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Mmu {
    pages: [Page; 16],
    sr0: u16,
    /// What SR2 holds while an abort bit is set. Otherwise it follows the instruction's address.
    frozen_sr2: u16,
    pub(super) windows: Windows,
}

state! { Mmu { pages, sr0, frozen_sr2 } except { windows } }

pub(super) fn unmapped(address: u16) -> u32 {
    match address.checked_sub(VIRTUAL_IO_PAGE) {
        Some(offset) => IO_PAGE + u32::from(offset),
        None => address.into(),
    }
}

fn page_index(address: u16, mode: Mode) -> usize {
    usize::from(mode.is_user()) * 8 + usize::from(address >> 13)
}

impl Mmu {
    pub(super) fn reset(&mut self) {
        self.sr0 = 0;
        self.windows.shut();
    }

    /// Whether an access is relocated. In maintenance mode only a destination is.
    pub(super) fn relocates(&self, destination: bool) -> bool {
        self.sr0 & ENABLE != 0 || destination && self.sr0 & MAINTENANCE != 0
    }

    /// The address below which every access goes unchanged to low RAM.
    pub(super) fn direct_limit(&self) -> u16 {
        if self.relocates(true) {
            0
        } else {
            self.windows.ram_size().min(VIRTUAL_IO_PAGE.into()) as u16
        }
    }

    /// The physical address of an instruction, with no check and no side effect.
    pub(super) fn locate(&self, address: u16, mode: Mode) -> u32 {
        if self.relocates(false) {
            self.pages[page_index(address, mode)].relocate(address)
        } else {
            unmapped(address)
        }
    }

    /// Relocates an access made by the instruction at `pc`, or records why it is refused.
    #[inline]
    pub(super) fn translate(
        &mut self,
        address: u16,
        mode: Mode,
        writing: bool,
        pc: u16,
    ) -> Result<u32, Trap> {
        let page = self.pages[page_index(address, mode)];
        let objections =
            page.objections(address, writing) | if mode.exists() { 0 } else { NON_RESIDENT };
        let physical = page.relocate(address);
        // What a window could have served leaves no trace, or a snapshot would show which are open.
        let noted = objections != 0 || physical >= IO_PAGE || !self.relocates(false);
        if noted && !self.frozen() {
            self.sr0 = self.sr0 & !LAST_PAGE | objections | mode.0 << 5 | (address >> 13) << 1;
            self.frozen_sr2 = pc;
        }
        match objections {
            0 => Ok(physical),
            _ => Err(Trap::Segmentation),
        }
    }

    /// Sets the W bit of the page through which a write went, unless it went to a status register.
    pub(super) fn note_write(&mut self, address: u16, mode: Mode, physical: u32) {
        if !(0o777572..=0o777577).contains(&physical) {
            self.pages[page_index(address, mode)].descriptor |= WRITTEN;
        }
    }

    /// Opens a window on the page through which the current mode has just made an access. For a
    /// write, that has set the W bit.
    pub(super) fn open_window(&mut self, address: u16, mode: Mode, intent: Intent) {
        let page = self.pages[page_index(address, mode)];
        let extent = page.extent();
        let start = page.relocate(extent.start);
        let physical = start..start + extent.len() as u32;
        let first = address & 0o160000 | extent.start;
        self.windows.open(first, physical, intent);
    }

    fn frozen(&self) -> bool {
        self.sr0 & ABORTS != 0
    }

    pub(super) fn read(&self, register: MmuRegister, pc: u16) -> u16 {
        match register {
            MmuRegister::Sr0 => self.sr0,
            MmuRegister::Sr1 => 0,
            MmuRegister::Sr2 if self.frozen() => self.frozen_sr2,
            MmuRegister::Sr2 => pc,
            MmuRegister::Descriptor(page) => self.pages[page].descriptor,
            MmuRegister::Address(page) => self.pages[page].address,
        }
    }

    pub(super) fn write(&mut self, register: MmuRegister, value: u16, pc: u16) {
        self.windows.shut();
        match register {
            MmuRegister::Sr0 => {
                self.frozen_sr2 = self.read(MmuRegister::Sr2, pc);
                self.sr0 = self.sr0 & LAST_PAGE | value & (ABORTS | MAINTENANCE | ENABLE);
            }
            MmuRegister::Sr1 | MmuRegister::Sr2 => {}
            MmuRegister::Descriptor(page) => {
                self.pages[page].descriptor = value & (LENGTH | EXPANDS_DOWN | WRITABLE | RESIDENT);
            }
            MmuRegister::Address(page) => {
                self.pages[page].address = value & 0o7777;
                self.pages[page].descriptor &= !WRITTEN;
            }
        }
    }
}
