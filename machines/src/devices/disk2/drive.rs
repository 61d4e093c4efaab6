//! A drive: its stepper, its spindle, and the disk as the head finds it.

use escapade_cores::{Cycles, state};

use super::format::{Format, MOST_TRACKS, USUAL_VOLUME};
use super::track::{Span, Track, noise};
use crate::board::{Board, LARGEST_COUNT};
use crate::media::{Drive, Medium};

const CYCLES_IN_CELL: Cycles = 4;
const INNER_STOP: usize = 4 * (MOST_TRACKS - 1);

/// One unbroken write.
struct Burst {
    track: usize,
    start: u64,
    /// The bits of the nibble so far.
    bits: u8,
}

state! { Burst { track, start, bits } }

#[derive(Default)]
pub(super) struct Mechanism {
    format: Option<Format>,
    /// As it was when the disk went in.
    volume: u8,
    /// The tracks that have been written to. They keep even what the file cannot.
    tracks: Vec<Option<Track>>,
    /// The others, each made when the head first meets it.
    as_in_file: Vec<Option<Track>>,
    quarter_track: usize,
    /// For how long the disk has turned.
    turned: Cycles,
    burst: Option<Burst>,
}

state! {
    Mechanism { volume = USUAL_VOLUME, tracks, quarter_track, turned, burst }
    except { format, as_in_file }
    if |it| it.is_possible()
}

impl Mechanism {
    pub(super) fn insert(&mut self, medium: &Medium) -> Result<(), String> {
        let format = Format::of(medium)?;
        (self.format, self.volume) = (Some(format), format.volume(medium));
        self.tracks.resize_with(MOST_TRACKS, || None);
        self.as_in_file.resize_with(MOST_TRACKS, || None);
        Ok(())
    }

    /// Lets time pass, in which a write shifts the latch out.
    pub(super) fn turn(&mut self, cycles: Cycles, latch: &mut u8) {
        let from = self.cell();
        self.turned += cycles;
        let cells = from..self.cell();
        if let Some(burst) = &mut self.burst
            && let Some(track) = &mut self.tracks[burst.track]
        {
            track.write(cells, latch, &mut burst.bits);
        }
    }

    /// Heeds the card's lines. A write reaches the medium when it ends.
    pub(super) fn control(&mut self, phases: u8, writing: bool, drive: Drive, board: &mut Board) {
        self.step(phases);
        // No image has a place for what is written between two tracks.
        let target = (writing && self.quarter_track % 4 != 2).then(|| self.track_number());
        if target == self.burst.as_ref().map(|burst| burst.track) {
            return;
        }
        self.finish_burst(drive, board);
        let (start, bits) = (self.cell(), 0);
        let target = target.filter(|_| self.track(board.medium(drive)).is_some());
        if let Some(track) = target.filter(|&it| self.tracks[it].is_none()) {
            self.tracks[track] = self.as_in_file[track].take();
        }
        self.burst = target.map(|track| Burst { track, start, bits });
    }

    /// What the card's latch holds.
    pub(super) fn read(&mut self, medium: Option<&Medium>) -> u8 {
        let cell = self.cell();
        let latch = self.track(medium).and_then(|track| track.read(cell));
        latch.unwrap_or_else(|| noise(cell))
    }

    fn is_possible(&self) -> bool {
        self.tracks.len() == self.format.map_or(0, |_| MOST_TRACKS)
            && self.quarter_track <= INNER_STOP
            && self.turned < LARGEST_COUNT
            && (self.burst.as_ref())
                .is_none_or(|it| it.track < self.tracks.len() && it.start <= self.cell())
    }

    fn cell(&self) -> u64 {
        self.turned / CYCLES_IN_CELL
    }

    /// Half way between two tracks the head hears the outer one.
    fn track_number(&self) -> usize {
        (self.quarter_track + 1) / 4
    }

    fn track(&mut self, medium: Option<&Medium>) -> Option<&Track> {
        let (format, medium, number) = (self.format?, medium?, self.track_number());
        Some(match &self.tracks[number] {
            Some(written) => written,
            None => self.as_in_file[number]
                .get_or_insert_with(|| format.track(medium, self.volume, number)),
        })
    }

    /// The magnets are half a track apart, and draw the head to the nearest place that suits them.
    fn step(&mut self, phases: u8) {
        let on = |phase: u8| i8::from(phases >> phase & 1 != 0);
        let rest = match (on(0) - on(2), on(1) - on(3)) {
            (0, 0) => return,
            (1, 0) => 0,
            (1, 1) => 1,
            (0, 1) => 2,
            (-1, 1) => 3,
            (-1, 0) => 4,
            (-1, -1) => 5,
            (0, -1) => 6,
            _ => 7,
        };
        self.quarter_track = match (rest + 8 - self.quarter_track % 8) % 8 {
            inwards @ ..4 => INNER_STOP.min(self.quarter_track + inwards),
            4 => self.quarter_track,
            other => self.quarter_track.saturating_sub(8 - other),
        };
    }

    fn finish_burst(&mut self, drive: Drive, board: &mut Board) {
        let (Some(burst), Some(format)) = (self.burst.take(), self.format) else {
            return;
        };
        let cells = burst.start..self.cell();
        if let Some(track) = &mut self.tracks[burst.track] {
            track.splice(cells.end);
            format.store(Span::new(track, cells), burst.track, drive, board);
        }
    }
}
