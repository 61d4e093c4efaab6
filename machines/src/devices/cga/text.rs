//! The CGA's text modes.

use escapade_fonts::cp437;

use super::card::{BLINK, Cga};
use super::monitor::{Monitor, colour};
use crate::board::Board;
use crate::devices::bits::flag;
use crate::frame::rows_as_text;

impl Cga {
    pub(super) fn characters(&self, board: &Board) -> String {
        rows_as_text(self.crtc.rows(), self.crtc.columns(), |row, column| {
            cp437::character(self.pair(2 * self.crtc.address(row, column), board)[0])
        })
    }

    pub(super) fn draw_character(
        &self,
        row: usize,
        column: usize,
        frame: u64,
        board: &Board,
        monitor: &mut Monitor,
    ) {
        let address = self.crtc.address(row, column);
        let [character, attribute] = self.shown(self.pair(2 * address, board));
        let blinks = self.mode & BLINK != 0 && attribute & 0x80 != 0;
        let ink = colour(attribute);
        let paper = colour(if blinks {
            attribute >> 4 & 7
        } else {
            attribute >> 4
        });
        let (glyph, is_hidden) = (cp437::glyph(character), blinks && frame % 32 >= 16);
        let (width, height) = (self.cell_width(), self.crtc.row_height());
        for line in 0..height {
            // The card blinks the cursor, whatever the 6845 does with it, but not the dots under it.
            let dots = match self.crtc.has_cursor(address, line, frame) {
                true => glyph[line % 8] | flag(frame % 16 < 8, 0xFF),
                false => flag(!is_hidden, glyph[line % 8]),
            };
            let shift = width / 16;
            let colours = (0..width).map(|x| {
                if dots >> (x >> shift) & 1 != 0 {
                    ink
                } else {
                    paper
                }
            });
            monitor.paint(column * width, row * height + line, colours);
        }
    }
}
