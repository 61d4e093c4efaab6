//! The PC's 83-key keyboard, and the shift register that receives its scan codes.
//!
//! A code takes a millisecond, and waits until the one before has been read and cleared: one that is
//! cleared unread comes again. Holding the clock low for 10 ms resets the keyboard, which answers
//! `AA` hex. A held key repeats when the host presses it again, not by itself.
//!
//! A BIOS resets the keyboard as it starts, takes any key soon after for a stuck one, and later empties
//! its buffer. So typing pauses after a reset, and a first key that is thrown out is typed again.

use std::collections::VecDeque;

use escapade_cores::{Cycles, state};

use super::scan_codes::Chord;
use super::type_ahead::{Bios, Delivery, TypeAhead};
use crate::board::Board;
use crate::key::Key;
use crate::wiring::Output;

const BREAK: u8 = 0x80;
const SELF_TEST_PASSED: u8 = 0xAA;
const PAUSE_MILLISECONDS: u64 = 2000;
const REACTION_MILLISECONDS: u64 = 100;

#[derive(Default)]
pub(super) struct Keyboard {
    interrupt: Option<Output>,
    type_ahead: Option<TypeAhead>,
    /// Codes that the guest has yet to read.
    codes: VecDeque<u8>,
    /// The shift register, and whether the guest has read it.
    latched: Option<u8>,
    was_read: bool,
    /// The earliest time for the next code.
    ready_at: Cycles,
    /// While the clock is held low: when that will have reset the keyboard.
    reset_at: Option<Cycles>,
    cleared: bool,
    down: Option<Chord>,
    last_pressed: u8,
    /// The progress of the board's key.
    delivery: Option<Delivery>,
    /// From a reset until a key is done with: when typing may go on.
    pause_ends: Option<Cycles>,
    /// When the first key of a burst may be typed.
    reaction_ends: Option<Cycles>,
}

state! {
    Keyboard {
        codes, latched, was_read, ready_at, reset_at, cleared, down, last_pressed, delivery,
        pause_ends, reaction_ends,
    }
    except { interrupt, type_ahead }
}

impl Keyboard {
    pub(super) fn new(interrupt: Option<Output>, type_ahead: Option<TypeAhead>) -> Self {
        Self {
            interrupt,
            type_ahead,
            ..Self::default()
        }
    }

    pub(super) fn power_on(&mut self) {
        *self = Self::new(self.interrupt, self.type_ahead);
    }

    pub(super) fn read(&mut self, board: &Board) -> u8 {
        let is_new = self.latched.is_some() && !std::mem::replace(&mut self.was_read, true);
        let code = is_new.then(|| self.codes.pop_front()).flatten();
        match (&mut self.delivery, code) {
            (Some(delivery), Some(code)) if code == self.last_pressed => delivery.read(board.now()),
            (Some(delivery), None) => delivery.overhear(),
            _ => {}
        }
        self.latched.unwrap_or(0)
    }

    pub(super) fn set_lines(&mut self, clock: bool, clear: bool, board: &mut Board) {
        let was_enabled = self.is_enabled();
        self.cleared = clear;
        if clear {
            self.latch(None, board);
        }
        if !clock {
            self.reset_at.get_or_insert(board.after_milliseconds(10));
        } else if self.reset_at.take().is_some_and(|time| time <= board.now()) {
            self.restart(board);
        }
        if !was_enabled && self.is_enabled() {
            self.ready_at = board.after_milliseconds(1);
            self.wake(board);
        }
    }

    pub(super) fn wake(&mut self, board: &mut Board) {
        if !board.key_held {
            self.release();
        }
        if !self.is_enabled() || self.latched.is_some() {
            return;
        }
        if board.now() < self.ready_at {
            return board.wake_at(self.ready_at);
        }
        let bios = self.bios(board);
        if let Some(delivery) = &mut self.delivery {
            delivery.observe(bios);
        }
        if !self.is_reacting(board) && self.codes.is_empty() && self.may_go_on(bios, board) {
            self.start_next_key(bios, board);
        }
        let stays_down = (self.delivery).is_some_and(|it| it.must_stay_down(bios, board));
        match self.codes.front() {
            Some(&code) if !stays_down => self.latch(Some(code), board),
            _ if board.key().is_some() => {
                self.ready_at = board.after_milliseconds(1);
                board.wake_at(self.ready_at);
            }
            _ => {}
        }
    }

    /// Types Ctrl-Break next. The BIOS will empty its buffer, so a key that is there is typed again.
    pub(super) fn send_break(&mut self, board: &mut Board) {
        if self.key_is_taken(board) {
            board.finish_key();
        }
        if board.key() != Some(Key::Break) {
            board.keys.push_front(Key::Break);
        }
        (self.delivery, self.pause_ends) = (None, None);
        self.wake(board);
    }

    /// Whether the program has the key, though its codes may not all be sent.
    pub(super) fn key_is_taken(&self, board: &Board) -> bool {
        let bios = self.bios(board);
        self.delivery.is_some_and(|it| it.is_taken(bios)) && !self.must_type_again(bios)
    }

    fn must_type_again(&self, bios: Bios) -> bool {
        self.pause_ends.is_some() && self.delivery.is_some_and(|it| it.was_thrown_out(bios))
    }

    /// Many programs discard waiting keys just after a prompt, so a script must not answer at once.
    fn is_reacting(&mut self, board: &Board) -> bool {
        let is_scripted = board.foreign_guest && !board.key_held && board.key().is_some();
        let ends = (self.reaction_ends).unwrap_or(board.after_milliseconds(REACTION_MILLISECONDS));
        self.reaction_ends = (is_scripted && self.delivery.is_none()).then_some(ends);
        self.reaction_ends.is_some_and(|time| board.now() < time)
    }

    fn may_go_on(&self, bios: Bios, board: &Board) -> bool {
        let is_over = |it: Delivery| it.is_over(bios, self.down.is_some(), board);
        self.pause_ends.is_none_or(|time| time <= board.now()) && self.delivery.is_none_or(is_over)
    }

    fn is_enabled(&self) -> bool {
        self.reset_at.is_none() && !self.cleared
    }

    /// A key that was on its way is typed again after the self-test.
    fn restart(&mut self, board: &mut Board) {
        if self.key_is_taken(board) {
            board.finish_key();
        }
        self.codes = [SELF_TEST_PASSED].into();
        (self.down, self.delivery, self.was_read) = (None, None, true);
        self.pause_ends = Some(board.after_milliseconds(PAUSE_MILLISECONDS));
    }

    fn start_next_key(&mut self, bios: Bios, board: &mut Board) {
        if self.delivery.is_some() {
            if !self.must_type_again(bios) {
                board.finish_key();
            }
            (self.delivery, self.pause_ends) = (None, None);
        }
        while let Some(key) = board.key() {
            match Chord::for_key(key) {
                Some(chord) => return self.press(chord, board),
                None => board.finish_key(),
            }
        }
    }

    fn press(&mut self, chord: Chord, board: &Board) {
        if self.down != Some(chord) {
            self.release();
            self.codes.extend(chord.modifier);
        }
        self.codes.push_back(chord.code);
        self.down = Some(chord);
        self.last_pressed = chord.code;
        self.delivery = Some(Delivery::new(self.bios(board)));
        if !board.key_held || board.keys.len() > 1 {
            self.release();
        }
    }

    fn release(&mut self) {
        if let Some(chord) = self.down.take() {
            self.codes.push_back(chord.code | BREAK);
            self.codes.extend(chord.modifier.map(|code| code | BREAK));
        }
    }

    fn latch(&mut self, code: Option<u8>, board: &mut Board) {
        (self.latched, self.was_read) = (code, false);
        if let Some(interrupt) = self.interrupt {
            board.drive(interrupt, code.is_some());
        }
    }

    fn bios(&self, board: &Board) -> Bios {
        self.type_ahead.map(|it| it.look(board)).unwrap_or_default()
    }
}
