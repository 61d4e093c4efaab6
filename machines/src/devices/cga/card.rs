//! The CGA's registers, and how it fetches from its memory.

use escapade_cores::state;

use super::crtc::{Beam, Crtc};
use crate::board::Board;
use crate::devices::bits::flag;

pub(super) const MEMORY_SIZE: u32 = 0x4000;
const DOT_HZ: u32 = 14_318_180;

// In the mode register.
const COLUMNS_80: u8 = 0x01;
pub(super) const GRAPHICS: u8 = 0x02;
pub(super) const RED_PALETTE: u8 = 0x04;
const VIDEO_ON: u8 = 0x08;
pub(super) const DOTS_640: u8 = 0x10;
pub(super) const BLINK: u8 = 0x20;

pub(crate) struct Cga {
    pub(super) memory: u32,
    /// Where the BIOS keeps the shapes with which it draws the first 128 characters.
    pub(super) font: Option<u32>,
    pub(super) crtc: Crtc,
    pub(super) mode: u8,
    pub(super) colour: u8,
    pub(super) pen_triggered: bool,
}

state! { Cga { crtc, mode, colour, pen_triggered } except { memory, font } }

impl Cga {
    pub(super) fn at_power_on(memory: u32, font: Option<u32>) -> Self {
        let mode = COLUMNS_80 | VIDEO_ON | BLINK;
        Self {
            memory,
            font,
            crtc: Crtc::new(),
            mode,
            colour: 0,
            pen_triggered: false,
        }
    }

    /// Dots in a character's width.
    pub(super) fn cell_width(&self) -> usize {
        if self.mode & COLUMNS_80 != 0 { 8 } else { 16 }
    }

    pub(super) fn beam(&self, board: &Board) -> Beam {
        self.crtc
            .beam(board.ticks(DOT_HZ) / self.cell_width() as u64)
    }

    pub(super) fn byte(&self, offset: u32, board: &Board) -> u8 {
        board
            .peek(self.memory + offset % MEMORY_SIZE)
            .unwrap_or(0xFF)
    }

    /// What the card fetches in one character clock: in text, a character and its attribute.
    pub(super) fn pair(&self, offset: usize, board: &Board) -> [u8; 2] {
        [0, 1].map(|half| self.byte(offset as u32 + half, board))
    }

    /// What of that reaches the monitor.
    pub(super) fn shown(&self, pair: [u8; 2]) -> [u8; 2] {
        pair.map(|byte| flag(self.mode & VIDEO_ON != 0, byte))
    }
}
