//! The text of `settings.fth`, which tells the Forth's source about a board.

use super::chips::CHIPS;
use super::error::BoardError;
use super::hardware::{Board, SerialPort};
use super::memory_map::{BUFFERS_SIZE, MemoryMap};
use super::processors::Processor;
use super::timing::Timing;

/// With "Escapade Forth for the " this fills one line of the screen.
const LONGEST_TITLE: usize = 56;

/// Forth source that defines constants and macros for the cross-compiler.
#[derive(Clone, Default)]
pub(super) struct Settings(pub(super) String);

impl Settings {
    /// Everything but the memory map.
    pub(super) fn new(board: &Board, processor: &Processor) -> Result<Self, BoardError> {
        let mut settings = Self::default();
        let terminal = board.terminal.as_ref().ok_or(BoardError::NoTerminal)?;
        settings.port("TERMINAL", terminal, processor)?;
        if let Some(link) = &board.link {
            settings.port("LINK", link, processor)?;
        }
        settings.constant("HAS-LINK", board.link.is_some());
        settings.constant("HAS-CONSTANTS", processor.has_constants);
        settings.title(board);
        settings.waking_vectors(board, terminal, processor);
        let timing = Timing::new(board.clock_hz, &processor.cycles);
        settings.constant("SPINS", timing.spins);
        settings.constant("SPIN-CALLS", timing.spin_calls);
        settings.constant("MS-PER-TURN", timing.ms_per_turn);
        settings.constant("POLLS", timing.polls);
        Ok(settings)
    }

    pub(super) fn memory_map(&mut self, map: &MemoryMap) {
        self.constant("ORIGIN", map.origin);
        self.constant("MEMORY-END", map.dictionary_end);
        self.constant("BUFFERS", map.buffers);
        self.constant("BUFFERS-END", map.buffers + BUFFERS_SIZE as u16);
        self.constant("STACKS", map.stacks);
    }

    pub(super) fn constant(&mut self, name: &str, value: impl Into<u16>) {
        self.0 += &format!("IMAGE {} EQU {name} SCAFFOLD\n", value.into());
    }

    /// Defines a word that leaves these cells during the build.
    fn cells(&mut self, name: &str, cells: impl IntoIterator<Item = u16>) {
        let cells: String = cells.into_iter().map(|cell| format!("{cell} ")).collect();
        self.0 += &format!(": {name} {cells};\n");
    }

    fn port(
        &mut self,
        role: &str,
        port: &SerialPort,
        processor: &Processor,
    ) -> Result<(), BoardError> {
        let chip = CHIPS.iter().find(|chip| chip.name == port.device);
        let chip = chip.ok_or_else(|| BoardError::UnknownSerialChip(port.device.clone()))?;
        let register = |offset| {
            let cells = (processor.register)(port.address.saturating_add(offset), port.is_io_port);
            cells.ok_or_else(|| BoardError::PortOutOfReach {
                core: processor.name,
                device: port.device.clone(),
                address: port.address,
            })
        };
        let with_byte = |(offset, byte): (u32, u8)| {
            register(offset).map(|cells| [cells, vec![byte.into()]].concat())
        };
        self.cells(&format!("{role}-ARRIVED"), with_byte(chip.arrived)?);
        self.cells(&format!("{role}-READY"), with_byte(chip.ready)?);
        self.cells(&format!("{role}-IN"), register(chip.input)?);
        self.cells(&format!("{role}-OUT"), register(chip.output)?);
        // The first write is on top of the stack, under their number.
        let mut writes = Vec::new();
        for &write in chip.settings.iter().rev() {
            writes.extend(with_byte(write)?);
        }
        writes.push(chip.settings.len() as u16);
        self.cells(&format!("{role}-SETTINGS"), writes);
        Ok(())
    }

    /// `TITLE,` lays a counted string. It goes as numbers, so no character can end it early.
    fn title(&mut self, board: &Board) {
        let title = Some(board.title.trim()).filter(|title| !title.is_empty());
        let printable = |character: char| match character {
            '!'..='~' => character as u8,
            _ if character.is_whitespace() => b' ',
            _ => b'?',
        };
        let characters = title.unwrap_or(&board.core).chars().take(LONGEST_TITLE);
        let bytes: Vec<_> = characters.map(printable).collect();
        let laid: String = bytes.iter().map(|byte| format!("{byte} C, ")).collect();
        self.0 += &format!(": TITLE, {} C, {laid};\n", bytes.len());
    }

    /// The interrupts that only end a WAIT, as on the built-in PDP-11.
    fn waking_vectors(&mut self, board: &Board, terminal: &SerialPort, processor: &Processor) {
        let clock = board.devices.iter().find(|device| device.name == "Kw11L");
        let vectors = [terminal.vector, clock.and_then(|clock| clock.vector)];
        // Vector 0 holds a HALT, and vector 4 is the bus error's.
        let is_free = |&at: &u16| at % 4 == 0 && (8..processor.low_memory).contains(&at.into());
        let mut cells: Vec<_> = vectors.into_iter().flatten().filter(is_free).collect();
        cells.push(cells.len() as u16);
        self.cells("WAKING-VECTORS", cells);
    }
}
