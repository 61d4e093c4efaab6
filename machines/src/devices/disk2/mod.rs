//! Apple's Disk II controller and its two drives.
//!
//! Any access to an address sets its switch, and a read of an even one gives the latch:
//!
//! | Offsets | Even | Odd |
//! |---|---|---|
//! | 0 to 7 | Stepper phase 0 to 3 off | On |
//! | 8, 9 | Motor off, a second later | On |
//! | `$A`, `$B` | Drive 1 | Drive 2 |
//! | `$C`, `$D` | Shift | Sense write protection or, when writing, load the latch |
//! | `$E`, `$F` | Read | Write |
//!
//! A bit passes the head in 4 cycles. Bits are written one by one, and read back as the nibbles that
//! they formed then. An empty drive or a blank track gives noise. Phase 1 prevents writing, as on the
//! real drive. Once the motor is off the latch keeps its value, and neither senses nor loads. Not
//! modelled: the head's and the motor's inertia, and reading out of frame.

mod drive;
mod format;
mod sector;
mod track;

use escapade_cores::{Cycles, state, stateful};
use serde::Deserialize;

use super::bits::flag;
use crate::board::{Board, NEVER};
use crate::device::Device;
use crate::layout::Address;
use crate::media::{Drive, Medium};
use crate::setup::Setup;
use drive::Mechanism;

const RUN_ON_MILLISECONDS: u64 = 1000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    drives: (String, String),
}

#[derive(Default)]
struct Card {
    /// A bit for each.
    phases: u8,
    motor_stops_at: Cycles,
    selected: usize,
    loading: bool,
    writing: bool,
    latch: u8,
}

state! {
    Card { phases, motor_stops_at, selected, loading, writing, latch }
    if |it| it.selected < 2
}

pub(super) struct DiskII {
    drives: [Drive; 2],
    mechanisms: [Mechanism; 2],
    card: Card,
    caught_up_at: Cycles,
}

state! { DiskII { mechanisms, card, caught_up_at } except { drives } }

impl DiskII {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, 16, 0)?;
        let (first, second) = &options.drives;
        Ok(Self {
            drives: [setup.drive(first)?, setup.drive(second)?],
            mechanisms: Default::default(),
            card: Card::default(),
            caught_up_at: 0,
        })
    }

    fn catch_up(&mut self, board: &Board) {
        let card = &mut self.card;
        let end = board.now().min(card.motor_stops_at);
        let cycles = end.saturating_sub(self.caught_up_at);
        self.mechanisms[card.selected].turn(cycles, &mut card.latch);
        self.caught_up_at = board.now();
    }

    fn switch(&mut self, register: u32, board: &mut Board) {
        self.catch_up(board);
        let (card, on) = (&mut self.card, register % 2 == 1);
        match register / 2 {
            phase @ 0..4 => card.phases = card.phases & !(1 << phase) | flag(on, 1 << phase),
            4 if on => card.motor_stops_at = NEVER,
            4 => {
                let later = board.after_milliseconds(RUN_ON_MILLISECONDS);
                card.motor_stops_at = card.motor_stops_at.min(later);
            }
            5 => card.selected = on.into(),
            6 => card.loading = on,
            _ => card.writing = on,
        }
        self.control_drives(board);
    }

    /// `written` is what the processor has put on the bus.
    fn clock_latch(&mut self, written: Option<u8>, board: &Board) {
        if !self.is_spinning(board) {
            return;
        }
        let selected = self.card.selected;
        self.card.latch = match (self.card.writing, self.card.loading) {
            (false, false) => self.mechanisms[selected].read(board.medium(self.drives[selected])),
            (false, true) => flag(self.is_protected(board), 0xFF),
            (true, false) => self.card.latch,
            (true, true) => written.unwrap_or(self.card.latch),
        };
    }

    fn is_spinning(&self, board: &Board) -> bool {
        board.now() < self.card.motor_stops_at
    }

    fn is_protected(&self, board: &Board) -> bool {
        let medium = board.medium(self.drives[self.card.selected]);
        self.card.phases & 2 != 0 || medium.is_some_and(|it| it.write_protected)
    }

    fn control_drives(&mut self, board: &mut Board) {
        let spinning = self.is_spinning(board);
        let writing = spinning && self.card.writing && !self.is_protected(board);
        for (index, mechanism) in self.mechanisms.iter_mut().enumerate() {
            let enabled = spinning && index == self.card.selected;
            let phases = flag(enabled, self.card.phases);
            mechanism.control(phases, enabled && writing, self.drives[index], board);
        }
        if writing && self.card.motor_stops_at != NEVER {
            board.wake_at(self.card.motor_stops_at);
        }
    }
}

impl Device for DiskII {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        self.switch(register, board);
        self.clock_latch(None, board);
        match register % 2 {
            0 => self.card.latch,
            _ => board.float(0xFF),
        }
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        self.switch(register, board);
        self.clock_latch(Some(value), board);
    }

    fn wake(&mut self, board: &mut Board) {
        self.catch_up(board);
        self.control_drives(board);
    }

    fn reset(&mut self, board: &mut Board) {
        self.catch_up(board);
        self.card = Card::default();
        self.control_drives(board);
    }

    fn accept(&mut self, drive: Drive, medium: &Medium) -> Result<(), String> {
        self.mechanisms[usize::from(drive == self.drives[1])].insert(medium)
    }
}
