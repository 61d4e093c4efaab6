//! What the CGA shows, as text and as a picture.

use super::card::{Cga, DOTS_640, GRAPHICS};
use super::monitor::{Monitor, colour};
use crate::board::Board;
use crate::device::Screen;
use crate::devices::bits::flag;
use crate::frame::Frame;

impl Screen for Cga {
    fn text(&self, board: &Board) -> String {
        match self.mode & GRAPHICS {
            0 => self.characters(board),
            _ => self.drawn_characters(board),
        }
    }

    fn draw(&self, board: &Board, frame: &mut Frame) {
        let border = colour(flag(self.mode & DOTS_640 == 0, self.colour));
        let sweeps = [self.crtc.horizontal(), self.crtc.vertical()];
        let mut monitor = Monitor::new(frame, border, sweeps, self.cell_width());
        let [width, height] = monitor.room();
        let rows = (self.crtc.rows()).min(height.div_ceil(self.crtc.row_height()));
        let columns = self.crtc.columns().min(width.div_ceil(self.cell_width()));
        if self.mode & GRAPHICS != 0 {
            return self.draw_dots(rows, columns, board, &mut monitor);
        }
        let number = self.beam(board).frame;
        for cell in 0..rows * columns {
            self.draw_character(cell / columns, cell % columns, number, board, &mut monitor);
        }
    }
}
