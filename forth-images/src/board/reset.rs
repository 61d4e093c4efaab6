//! What starts the Forth after a reset.

use std::ops::Range;

use super::error::BoardError;
use super::hardware::Segment;
use super::memory_map::holder;
use super::processors::Processor;
use super::settings::Settings;
use super::sources;

/// The room for a loader, which `reset.fth` puts in the last bytes of the address space.
const LOADER_ORIGIN: u16 = 0xFFB0;
const ERASED: u8 = 0xFF;

/// The memory that holds the reset vector.
#[derive(Clone, Debug)]
pub(super) struct Reset {
    core: &'static str,
    range: Range<u32>,
    is_rom: bool,
    /// The physical address of the last 64 KB, for which `reset.fth` is assembled.
    bank: u32,
}

/// Where the Forth starts.
pub(super) struct Entry {
    pub(super) base: u32,
    pub(super) origin: u16,
    /// Where an unexpected interrupt should lead, if its vector is beside the reset's.
    pub(super) crash: Option<u16>,
    /// Where the NMI of the break key leads.
    pub(super) on_break: u16,
}

/// What a board's memory holds at power-on.
pub(super) struct Contents {
    pub(super) ram: Segment,
    pub(super) rom: Option<Segment>,
    pub(super) is_carried: bool,
}

impl Reset {
    /// `None` if the processor has no reset vector. The ranges are merged.
    pub(super) fn find(
        processor: &Processor,
        ram: &[Range<u32>],
        rom: &[Range<u32>],
    ) -> Result<Option<Self>, BoardError> {
        let (core, Some(vector)) = (processor.name, processor.reset.clone()) else {
            return Ok(None);
        };
        let (bank, in_rom) = (vector.start & !0xFFFF, holder(rom, &vector));
        let Some(range) = in_rom.or(holder(ram, &vector)) else {
            return Err(BoardError::NoResetVector {
                core,
                range: vector,
            });
        };
        Ok(Some(Self {
            core,
            range: range.start..range.end.min(bank + 0x1_0000),
            is_rom: in_rom.is_some(),
            bank,
        }))
    }

    /// Adds the code that starts `system`, and a copy of it if the ROM has room.
    pub(super) fn contents(
        &self,
        mut system: Segment,
        entry: &Entry,
    ) -> Result<Contents, BoardError> {
        let copy = self.place_for_copy(&system);
        let code = self.code(&system, entry, copy)?;
        let rom = if self.is_rom {
            let mut rom = Segment {
                address: self.range.start,
                bytes: vec![ERASED; self.range.len()],
            };
            overlay(&mut rom, code.address, &code.bytes);
            if let Some(address) = copy {
                overlay(&mut rom, address, &system.bytes);
            }
            Some(rom)
        } else if system.address >= self.range.start.max(self.bank) {
            overlay(&mut system, code.address, &code.bytes);
            None
        } else {
            Some(code)
        };
        Ok(Contents {
            ram: system,
            rom,
            is_carried: copy.is_some(),
        })
    }

    /// The start of a page, as close below the loader as can be.
    fn place_for_copy(&self, system: &Segment) -> Option<u32> {
        let loader = self.bank + u32::from(LOADER_ORIGIN);
        let address = loader.checked_sub(system.bytes.len() as u32)? & !0xFF;
        (self.is_rom && address >= self.range.start).then_some(address)
    }

    fn code(
        &self,
        system: &Segment,
        entry: &Entry,
        copy: Option<u32>,
    ) -> Result<Segment, BoardError> {
        let mut settings = Settings::default();
        settings.constant("SEGMENT", (entry.base >> 4) as u16);
        settings.constant("ORIGIN", entry.origin);
        if let Some(crash) = entry.crash {
            settings.constant("CRASH", crash);
        }
        settings.constant("BREAK-ENTRY", entry.on_break);
        settings.constant("IS-CARRIED", copy.is_some());
        if let Some(address) = copy {
            settings.constant("COPY-PARAGRAPH", (address >> 4) as u16);
            settings.constant("COPY-SIZE", system.bytes.len() as u16);
        }
        let code = sources::compile("CORE/reset.fth", self.core, &settings, &[], LOADER_ORIGIN)?;
        Ok(Segment {
            address: self.bank + u32::from(code.origin),
            bytes: code.bytes,
        })
    }
}

/// Writes bytes into a segment, which grows with zeros if they lie past its end.
fn overlay(segment: &mut Segment, address: u32, bytes: &[u8]) {
    let start = (address - segment.address) as usize;
    let end = start + bytes.len();
    segment.bytes.resize(end.max(segment.bytes.len()), 0);
    segment.bytes[start..end].copy_from_slice(bytes);
}
