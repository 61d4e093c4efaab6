//! IBM Color/Graphics Adapter. Its 16 KB of memory appear twice.
//!
//! | Offset | Register |
//! |---|---|
//! | 0, 2, 4, 6 | The 6845's index |
//! | 1, 3, 5, 7 | The 6845's register. Only the cursor's and the light pen's addresses can be read |
//! | 8 | Mode: 5 blink, 4 640 dots, 3 video on, 2 the red palette, 1 graphics, 0 80 columns |
//! | 9 | Colour: 5 the cyan palette, 4 a bright palette; 3-0 the border and the background, or with 640 dots the foreground |
//! | 10 | Status: 3 vertical retrace, 2 light pen switch off, 1 light pen triggered, 0 outside the picture |
//! | 11, 12 | Clear and set the light pen's trigger |
//!
//! The 6845's registers set the rows, columns, character height, start address, cursor, the place of
//! the picture and the timing of the status bits. In graphics a character is two bytes, and its odd
//! lines lie 8 KB on. With the video off, the picture is that of a memory full of zeros. The card
//! powers on set for 80 by 25 text. Not modelled: composite colour, changes within a frame, interlace,
//! a picture that rolls or tears, wait states, snow, and DMA to the memory's second image.

mod crtc;
mod graphics;
mod monitor;
mod screen;
mod text;

use escapade_cores::{state, stateful};
use serde::Deserialize;

use super::flag;
use crate::board::Board;
use crate::device::{Device, Screen};
use crate::layout::Address;
use crate::setup::Setup;
use crtc::{Beam, Crtc};

const MEMORY_SIZE: u32 = 0x4000;
/// The first register of the memory's second image.
const MIRROR: u32 = 0x10;
const DOT_HZ: u32 = 14_318_180;

const COLUMNS_80: u8 = 0x01;
const GRAPHICS: u8 = 0x02;
const RED_PALETTE: u8 = 0x04;
const VIDEO_ON: u8 = 0x08;
const DOTS_640: u8 = 0x10;
const BLINK: u8 = 0x20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    memory: u32,
    font: Option<u32>,
}

pub(super) struct Cga {
    memory: u32,
    /// Where the BIOS keeps the shapes with which it draws the first 128 characters.
    font: Option<u32>,
    crtc: Crtc,
    mode: u8,
    colour: u8,
    pen_triggered: bool,
}

state! { Cga { crtc, mode, colour, pen_triggered } except { memory, font } }

impl Cga {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, MIRROR, 0)?;
        setup.ram(options.memory, MEMORY_SIZE)?;
        setup.map(
            Address::Memory(options.memory + MEMORY_SIZE),
            MEMORY_SIZE,
            MIRROR,
        )?;
        Ok(Self::at_power_on(options.memory, options.font))
    }

    fn at_power_on(memory: u32, font: Option<u32>) -> Self {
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
    fn cell_width(&self) -> usize {
        if self.mode & COLUMNS_80 != 0 { 8 } else { 16 }
    }

    fn beam(&self, board: &Board) -> Beam {
        self.crtc
            .beam(board.ticks(DOT_HZ) / self.cell_width() as u64)
    }

    fn byte(&self, offset: u32, board: &Board) -> u8 {
        board
            .peek(self.memory + offset % MEMORY_SIZE)
            .unwrap_or(0xFF)
    }

    /// What the card fetches in one character clock: in text, a character and its attribute.
    fn pair(&self, offset: usize, board: &Board) -> [u8; 2] {
        [0, 1].map(|half| self.byte(offset as u32 + half, board))
    }

    /// What of that reaches the monitor.
    fn shown(&self, pair: [u8; 2]) -> [u8; 2] {
        pair.map(|byte| flag(self.mode & VIDEO_ON != 0, byte))
    }
}

impl Device for Cga {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        match register {
            1 | 3 | 5 | 7 => self.crtc.read(),
            10 => {
                let beam = self.beam(board);
                0xF4 | flag(beam.in_retrace, 8)
                    | flag(self.pen_triggered, 2)
                    | flag(!beam.visible, 1)
            }
            11 | 12 => {
                self.write(register, 0, board);
                0xFF
            }
            MIRROR.. => self.byte(register - MIRROR, board),
            _ => 0xFF,
        }
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        match register {
            0 | 2 | 4 | 6 => self.crtc.select(value),
            1 | 3 | 5 | 7 => self.crtc.write(value),
            8 => self.mode = value,
            9 => self.colour = value,
            11 => self.pen_triggered = false,
            12 if !self.pen_triggered => {
                self.pen_triggered = true;
                self.crtc.strobe_pen(self.beam(board).address);
            }
            MIRROR.. => _ = board.poke(self.memory + register - MIRROR, value),
            _ => {}
        }
    }

    fn power_on(&mut self, _board: &mut Board) {
        *self = Self::at_power_on(self.memory, self.font);
    }

    fn screen(&self) -> Option<&dyn Screen> {
        Some(self)
    }
}
