//! The Apple II's video: text and low resolution from `$0400` (page 1) or `$0800` (page 2), and
//! high resolution from `$2000` or `$4000`.
//!
//! Any access to an address sets its switch:
//!
//! | Offsets | Even | Odd |
//! |---|---|---|
//! | 0, 1 | Graphics | Text |
//! | 2, 3 | Whole screen | Mixed: the last four rows are text |
//! | 4, 5 | Page 1 | Page 2 |
//! | 6, 7 | Low resolution | High resolution |
//!
//! Text is 24 rows of 40. Codes `$00` to `$3F` are inverse, `$40` to `$7F` flash, and the rest are
//! normal. `$E0` to `$FF` are lower case, as with the common replacement character chip, and the blank
//! line of a character is below it and not above. At power-on page 1 shows as text.
//!
//! The scanner fetches a byte in every cycle, blanking included, and a read that nothing answers
//! finds that byte still on the bus. A switch counts from the next fetch, and a program that throws
//! one in step with the beam can [`split`] the screen. Not modelled: colour fringes on text, the
//! cycle or two by which the picture lags a switch, and a change of memory within one frame.

mod graphics;
mod scanner;
mod split;
mod text;

use escapade_cores::{state, stateful};

use super::options::At;
use crate::board::Board;
use crate::device::{Device, Screen};
use crate::frame::{Frame, Raster, rows_as_text};
use crate::setup::Setup;
use scanner::{Beam, COLUMNS, LINES, Mode, Switches};
use split::Trail;

/// Changes of the flashing characters in 100 seconds: their timer runs at 2.18 Hz.
const FLASHES: u32 = 436;

#[derive(Default)]
pub(super) struct AppleVideo {
    switches: Switches,
    trail: Trail,
}

state! { AppleVideo { switches, trail = Trail::default() } }

impl AppleVideo {
    pub(super) fn new(options: At, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, 2 * Switches::COUNT, 0)?;
        setup.floating_bus();
        Ok(Self::default())
    }

    /// The mode and the byte that show at each line and column.
    fn picture(&self, board: &Board) -> impl Fn(usize, usize) -> (Mode, u8) {
        let is_split = self.trail.is_split(board.now());
        move |line, column| {
            let beam = Beam::at(line, column);
            let past = is_split.then(|| self.trail.switches_at(beam.last_here(board.now())));
            let switches = past.flatten().unwrap_or(self.switches);
            (switches.mode(beam), fetch(switches, beam, board))
        }
    }
}

fn fetch(switches: Switches, beam: Beam, board: &Board) -> u8 {
    board.peek(switches.address(beam)).unwrap_or(0xFF)
}

impl Device for AppleVideo {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        let fetched = self.left_on_bus(board);
        self.write(register, 0, board);
        fetched
    }

    fn write(&mut self, register: u32, _value: u8, board: &mut Board) {
        let (switch, before) = (register / 2, self.switches);
        if self.switches.set(switch, register % 2 == 1) {
            self.trail.add(board.now(), switch, before);
        }
    }

    fn power_on(&mut self, _board: &mut Board) {
        *self = Self::default();
        self.switches.text = true;
    }

    fn left_on_bus(&self, board: &Board) -> u8 {
        fetch(self.switches, Beam::after(board.now()), board)
    }

    fn screen(&self) -> Option<&dyn Screen> {
        Some(self)
    }
}

impl Screen for AppleVideo {
    /// A row that shows graphics is empty.
    fn text(&self, board: &Board) -> String {
        let picture = self.picture(board);
        rows_as_text(LINES / 8, COLUMNS, |row, column| {
            match picture(row * 8, column) {
                (Mode::Text, code) => text::character(code),
                _ => ' ',
            }
        })
    }

    fn draw(&self, board: &Board, frame: &mut Frame) {
        // Only graphics need half dots.
        let is_text = self.switches.text && !self.trail.is_split(board.now());
        let dot_width = if is_text { 1 } else { 2 };
        let cell_width = 7 * dot_width;
        let mut raster = Raster::new(frame, COLUMNS * cell_width, LINES, graphics::BLACK);
        let flashing = (board.ticks(FLASHES) / 100).is_multiple_of(2);
        let picture = self.picture(board);
        for line in 0..LINES {
            let cells: [_; COLUMNS] = std::array::from_fn(|column| picture(line, column));
            let bytes = cells.map(|(_, byte)| byte);
            let mut x = 0;
            // Each mode paints to the right edge, and the next paints over it.
            for run in cells.chunk_by(|left, right| left.0 == right.0) {
                match run[0].0 {
                    Mode::Low => {
                        raster.paint(x, line, graphics::low_resolution(bytes, line).skip(x))
                    }
                    Mode::High => raster.paint(x, line, graphics::high_resolution(bytes).skip(x)),
                    Mode::Text => {
                        let dots = text::dots(bytes, line, flashing, dot_width);
                        raster.paint(x, line, dots.skip(x));
                    }
                }
                x += run.len() * cell_width;
            }
        }
    }
}
