//! A machine's screen, as it was last looked at.

use std::mem;
use std::ops::Range;

use escapade_machines::{Frame, Machine};

use crate::picture::{Area, Picture};

/// Trimming takes this fraction of a frame from each side, which is most of its border.
const TRIMMED_PART: usize = 60;

#[derive(Default)]
pub struct Screen {
    frame: Frame,
    spare: Frame,
}

impl Screen {
    /// The dots across the screen when it was last looked at.
    pub fn dots(&self) -> usize {
        self.frame.width
    }

    /// Looks at the machine's screen, and returns the rows of it that have changed.
    pub fn refresh(&mut self, machine: &Machine, has_bezel: bool) -> Range<usize> {
        machine.draw(&mut self.spare);
        // A bezel stands in for the border.
        if has_bezel {
            trim(&mut self.spare);
        }
        mem::swap(&mut self.frame, &mut self.spare);
        let (new, old) = (&self.frame, &self.spare);
        if (new.width, new.height) != (old.width, old.height) {
            return 0..new.height;
        }
        let length = 3 * new.width;
        let row = |y: usize| y * length..(y + 1) * length;
        let differs = |&y: &usize| new.pixels[row(y)] != old.pixels[row(y)];
        let Some(first) = (0..new.height).find(differs) else {
            return 0..0;
        };
        first..(first..new.height).rfind(differs).unwrap_or(first) + 1
    }

    pub fn draw(&self, picture: &mut Picture, area: Area) {
        self.draw_rows(picture, area, 0..self.frame.height);
    }

    /// Draws some of the screen's rows again, and returns the area that they take.
    pub fn draw_rows(&self, picture: &mut Picture, area: Area, rows: Range<usize>) -> Area {
        picture.draw_frame(&self.frame, area, rows)
    }
}

fn trim(frame: &mut Frame) {
    let (left, top) = (frame.width / TRIMMED_PART, frame.height / TRIMMED_PART);
    let (width, height) = (frame.width - 2 * left, frame.height - 2 * top);
    for y in 0..height {
        let start = 3 * ((top + y) * frame.width + left);
        (frame.pixels).copy_within(start..start + 3 * width, 3 * y * width);
    }
    frame.pixels.truncate(3 * width * height);
    (frame.width, frame.height) = (width, height);
}
