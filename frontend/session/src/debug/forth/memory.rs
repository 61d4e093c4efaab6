//! The Forth's view of memory.

use escapade_forth_images::nucleus::Nucleus;
use escapade_machines::Machine;

use crate::text::visible;

/// The Forth's 64 KB.
#[derive(Clone, Copy)]
pub(crate) struct Memory<'a> {
    pub(super) machine: &'a Machine,
    pub(super) base: u32,
    pub(super) nucleus: &'static Nucleus,
}

impl Memory<'_> {
    pub(crate) fn byte(&self, address: u16) -> u8 {
        let physical = self.base + u32::from(address);
        self.machine.peek(physical).unwrap_or_default()
    }

    pub(crate) fn cell(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.byte(address), self.byte(address.wrapping_add(1))])
    }

    /// The cell so many bytes from an address.
    pub(super) fn field(&self, address: u16, offset: i16) -> u16 {
        self.cell(address.wrapping_add_signed(offset))
    }

    pub(super) fn text(&self, address: u16, length: u8) -> String {
        let bytes = (0..length).map(|index| self.byte(address.wrapping_add(index.into())));
        visible(&String::from_utf8_lossy(&bytes.collect::<Vec<_>>()))
    }
}
