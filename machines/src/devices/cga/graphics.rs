//! The CGA's graphics modes, and the reading of text that has been drawn in them.

use std::array::from_fn;
use std::collections::HashMap;

use escapade_fonts::cp437;

use super::card::{Cga, DOTS_640, RED_PALETTE};
use super::monitor::{Monitor, colour};
use crate::board::Board;
use crate::frame::{Colour, rows_as_text};

const BANK: usize = 0x2000;
const BRIGHT_PALETTE: u8 = 0x10;
const CYAN_PALETTE: u8 = 0x20;

impl Cga {
    /// The two bytes that the card fetches for a scan line of one of the 6845's columns.
    fn fetch(&self, y: usize, column: usize, board: &Board) -> [u8; 2] {
        let (row, line) = (y / self.crtc.row_height(), y % self.crtc.row_height());
        let offset = 2 * self.crtc.address(row, column) % BANK + line % 2 * BANK;
        self.pair(offset, board)
    }

    /// The value of the pixel that covers one of a fetch's 16 dots.
    fn pixel(&self, bytes: [u8; 2], dot: usize) -> usize {
        let bits = u16::from_be_bytes(bytes);
        usize::from(match self.mode & DOTS_640 {
            0 => bits >> (14 - dot / 2 * 2) & 3,
            _ => bits >> (15 - dot) & 1,
        })
    }

    fn palette(&self) -> [Colour; 4] {
        if self.mode & DOTS_640 != 0 {
            return [0, self.colour, 0, 0].map(colour);
        }
        let [one, two, three] = match (self.mode & RED_PALETTE, self.colour & CYAN_PALETTE) {
            (0, 0) => [2, 4, 6],
            (0, _) => [3, 5, 7],
            _ => [3, 4, 7],
        }
        .map(|rgb| rgb | (self.colour & BRIGHT_PALETTE) >> 1);
        [self.colour, one, two, three].map(colour)
    }

    pub(super) fn draw_dots(
        &self,
        rows: usize,
        columns: usize,
        board: &Board,
        monitor: &mut Monitor,
    ) {
        let (palette, width) = (self.palette(), self.cell_width());
        for y in 0..rows * self.crtc.row_height() {
            for column in 0..columns {
                let bytes = self.shown(self.fetch(y, column, board));
                let colours = (0..width).map(|dot| palette[self.pixel(bytes, dot)]);
                monitor.paint(column * width, y, colours);
            }
        }
    }

    /// Each square of 8 by 8 pixels that has a character's shape is that character.
    pub(super) fn drawn_characters(&self, board: &Board) -> String {
        let shapes = self.shapes(board);
        let (per_fetch, pixel_width): (usize, usize) = match self.mode & DOTS_640 {
            0 => (1, 2),
            _ => (2, 1),
        };
        let rows = self.crtc.rows() * self.crtc.row_height() / 8;
        rows_as_text(rows, self.crtc.columns() * per_fetch, |row, column| {
            let shape = from_fn(|line| {
                let bytes = self.fetch(8 * row + line, column / per_fetch, board);
                let is_lit =
                    |x: usize| self.pixel(bytes, column % per_fetch * 8 + x * pixel_width) != 0;
                (0..8).fold(0, |dots, x| dots << 1 | u8::from(is_lit(x)))
            });
            shapes.get(&shape).map_or(' ', |&it| cp437::character(it))
        })
    }

    /// Where shapes are alike, the BIOS's font comes first, and then the lower code.
    fn shapes(&self, board: &Board) -> HashMap<[u8; 8], u8> {
        let own = (0..=255).map(|code| (cp437::glyph(code).map(u8::reverse_bits), code));
        let of_bios = (0..128).filter_map(|code| {
            let start = self.font?.saturating_add(8 * u32::from(code));
            let dots = |line| board.peek(start.saturating_add(line as u32)).unwrap_or(0);
            Some((from_fn(dots), code))
        });
        own.rev().chain(of_bios.rev()).collect()
    }
}
