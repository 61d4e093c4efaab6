//! The PC's 83-key keyboard, and the shift register that receives its scan codes.
//!
//! A code takes a millisecond, and waits until the one before has been read and cleared: one that is
//! cleared unread comes again. Holding the clock low for 10 ms resets the keyboard, which answers
//! `AA` hex. The last key that a person has pressed repeats ten times a second, while the guest
//! keeps up.
//!
//! A BIOS resets the keyboard as it starts, takes any key soon after for a stuck one, and later empties
//! its buffer. So typing pauses after a reset, and a first key that is thrown out is typed again. So
//! is a key that Ctrl-Break or the reset button throws out.

use std::collections::VecDeque;
use std::mem::take;

use escapade_cores::{Cycles, state};

use super::scan_codes::{Chord, RELEASE};
use super::type_ahead::{Bios, Delivery, TypeAhead};
use crate::board::Board;
use crate::key::Key;
use crate::key_queue::Stroke;
use crate::wiring::Output;

const SELF_TEST_PASSED: u8 = 0xAA;
const PAUSE_MILLISECONDS: u64 = 2000;
const REACTION_MILLISECONDS: u64 = 100;
const TYPEMATIC_HZ: u32 = 10;

/// A key that has been tapped and has yet to come up, and the codes of modifiers that led it.
#[derive(PartialEq, Eq)]
struct Tap {
    modifier: Option<u8>,
    more_modifiers: Vec<u8>,
    code: u8,
}

state! { Tap { modifier, more_modifiers = Vec::new(), code } }

impl Tap {
    fn new(chord: Chord, held: &[u8]) -> Self {
        let mut shifts = chord.shifts(held).into_iter();
        Self {
            modifier: shifts.next(),
            more_modifiers: shifts.collect(),
            code: chord.code,
        }
    }

    fn codes(&self) -> impl DoubleEndedIterator<Item = u8> {
        let modifiers = self.modifier.iter().chain(&self.more_modifiers);
        modifiers.copied().chain([self.code])
    }
}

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
    tap: Option<Tap>,
    /// The keys that a person holds, and the codes of modifiers that led the last of them.
    held: Vec<u8>,
    shifts: Vec<u8>,
    last_pressed: u8,
    /// The progress of the board's key, or of a break.
    delivery: Option<Delivery>,
    /// Whether the last key went by the BIOS's buffer, so that what lies there holds up nothing.
    bypasses_buffer: bool,
    /// How many of `codes` come before that of the break key.
    codes_before_break: Option<usize>,
    /// From a reset until a key is done with: when typing may go on.
    pause_ends: Option<Cycles>,
    /// When the first key of a burst may be typed.
    reaction_ends: Option<Cycles>,
}

state! {
    Keyboard {
        codes, latched, was_read, ready_at, reset_at, cleared, tap as down, held = Vec::new(),
        shifts = Vec::new(), last_pressed, delivery, bypasses_buffer = false,
        codes_before_break = None, pause_ends, reaction_ends,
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

    /// The guest starts afresh, and knows of no key. One that was on its way is typed again.
    pub(super) fn reset(&mut self, board: &mut Board) {
        if self.key_is_taken(board) {
            board.finish_key();
        }
        self.codes.clear();
        self.held.clear();
        self.shifts.clear();
        (self.tap, self.delivery, self.codes_before_break) = (None, None, None);
    }

    pub(super) fn read(&mut self, board: &mut Board) -> u8 {
        let is_new = self.latched.is_some() && !std::mem::replace(&mut self.was_read, true);
        let code = is_new.then(|| self.codes.pop_front()).flatten();
        match (&mut self.delivery, code) {
            (Some(delivery), Some(code)) if code == self.last_pressed => delivery.read(board.now()),
            (Some(delivery), None) => delivery.overhear(),
            _ => {}
        }
        if let Some(count) = self.codes_before_break.filter(|_| is_new) {
            self.codes_before_break = count.checked_sub(1);
            if count == 0 {
                self.deliver_break(board);
            }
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
            self.test_self(board);
        }
        if !was_enabled && self.is_enabled() {
            self.ready_at = board.after_milliseconds(1);
            self.wake(board);
        }
    }

    pub(super) fn wake(&mut self, board: &mut Board) {
        if !board.key_held {
            self.end_tap();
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
        if !self.is_pausing(board) {
            self.send_silent_strokes(board);
        }
        if !self.is_reacting(board) && self.codes.is_empty() && self.may_go_on(bios, board) {
            self.start_next_key(bios, board);
        }
        match self.codes.front() {
            Some(&code) if !self.must_hold_back(code, bios, board) => self.latch(Some(code), board),
            _ if board.stroke().is_some() || board.next_repeat().is_some() => {
                self.ready_at = board.after_milliseconds(1);
                board.wake_at(self.ready_at);
            }
            _ => {}
        }
    }

    /// Sends Ctrl-Break after the codes that are on their way, which wait only for the handler.
    pub(super) fn send_break(&mut self, board: &mut Board) {
        if self.codes_before_break.is_none() {
            self.restore_modifiers();
            let tap = Tap::new(Chord::BREAK, &self.held);
            self.codes.extend(tap.codes());
            self.codes_before_break = Some(self.codes.len() - 1);
            self.undo(tap.codes());
            self.wake(board);
        }
    }

    /// Whether the program has the key, though its codes may not all be sent.
    pub(super) fn key_is_taken(&self, board: &Board) -> bool {
        let bios = self.bios(board);
        self.key_delivery().is_some_and(|it| it.is_taken(bios)) && !self.must_type_again(bios)
    }

    fn key_delivery(&self) -> Option<Delivery> {
        self.delivery.filter(|it| !it.is_break)
    }

    /// The BIOS is about to empty its buffer, so the board's key stays queued if it is there.
    fn deliver_break(&mut self, board: &mut Board) {
        let bios = self.bios(board);
        if self.key_is_taken(board) && self.delivery.is_some_and(|it| !it.is_in_buffer(bios)) {
            board.finish_key();
        }
        self.delivery = Some(Delivery::of_break(bios, board.now()));
    }

    fn must_type_again(&self, bios: Bios) -> bool {
        self.pause_ends.is_some() && self.delivery.is_some_and(|it| it.was_thrown_out(bios))
    }

    /// A program that reads scan codes must have time to see that a key is down.
    fn must_hold_back(&self, code: u8, bios: Bios, board: &Board) -> bool {
        code == self.last_pressed | RELEASE
            && self.codes_before_break.is_none()
            && (self.key_delivery()).is_some_and(|it| it.must_stay_down(bios, board))
    }

    /// Many programs discard waiting keys just after a prompt, so a script must not answer at once.
    fn is_reacting(&mut self, board: &Board) -> bool {
        let is_tap = matches!(board.stroke(), Some(Stroke::Tap(_)));
        let is_scripted = board.foreign_guest && !board.key_held && is_tap;
        let ends = (self.reaction_ends).unwrap_or(board.after_milliseconds(REACTION_MILLISECONDS));
        self.reaction_ends = (is_scripted && self.delivery.is_none()).then_some(ends);
        self.reaction_ends.is_some_and(|time| board.now() < time)
    }

    fn is_pausing(&self, board: &Board) -> bool {
        self.pause_ends.is_some_and(|time| board.now() < time)
    }

    fn may_go_on(&self, bios: Bios, board: &Board) -> bool {
        let is_down = self.tap.is_some() || matches!(board.stroke(), Some(Stroke::Down(_)));
        !self.is_pausing(board) && (self.delivery).is_none_or(|it| it.is_over(bios, is_down, board))
    }

    fn is_enabled(&self) -> bool {
        self.reset_at.is_none() && !self.cleared
    }

    fn test_self(&mut self, board: &mut Board) {
        self.reset(board);
        self.codes.push_back(SELF_TEST_PASSED);
        self.was_read = true;
        self.pause_ends = Some(board.after_milliseconds(PAUSE_MILLISECONDS));
    }

    /// Releases and modifiers do not wait for the guest to take the key before them.
    fn send_silent_strokes(&mut self, board: &mut Board) {
        let next = usize::from(self.key_delivery().is_some());
        let code_of = |stroke: Stroke| Chord::for_key(stroke.key()).map(|it| it.code);
        while board.stroke().is_some()
            && let Some(stroke) = board.keys.get(next).filter(|it| it.is_silent())
        {
            board.keys.remove(next);
            match (stroke, code_of(stroke)) {
                (Stroke::Up(key), Some(code)) => {
                    if next == 1 && board.stroke().and_then(code_of) == Some(code) {
                        board.keys.complete_oldest();
                    }
                    self.lift(key, code);
                }
                (_, Some(code)) => self.hold(code, Vec::new()),
                (_, None) => {}
            }
        }
    }

    fn start_next_key(&mut self, bios: Bios, board: &mut Board) {
        if let Some(delivery) = self.delivery {
            if !delivery.is_break && !self.must_type_again(bios) {
                board.finish_key();
            }
            self.bypasses_buffer = !delivery.was_buffered;
            (self.delivery, self.pause_ends) = (None, None);
        }
        if bios.is_empty() || self.bypasses_buffer {
            board.repeat_key(TYPEMATIC_HZ);
        }
        while let Some(stroke) = board.stroke().filter(|it| !it.is_silent()) {
            match Chord::for_key(stroke.key()) {
                Some(chord) => return self.press(stroke, chord, board),
                None => board.finish_key(),
            }
        }
    }

    fn press(&mut self, stroke: Stroke, chord: Chord, board: &Board) {
        let shift_flags = self.type_ahead.map_or(0, |it| it.shift_flags(board));
        let chord = match stroke {
            // A person who has put Caps Lock on wants capitals.
            Stroke::Down(Key::Ascii(b'a'..=b'z')) => chord,
            _ => chord.despite_locks(stroke.key(), shift_flags),
        };
        match stroke {
            Stroke::Tap(_) => self.start_tap(Tap::new(chord, &self.held)),
            _ => self.hold(chord.code, chord.shifts(&self.held)),
        }
        self.last_pressed = chord.code;
        self.delivery = Some(Delivery::new(self.bios(board)));
        if !board.key_held || board.keys.keystrokes() > 1 {
            self.end_tap();
        }
    }

    fn start_tap(&mut self, tap: Tap) {
        if self.tap.as_ref() == Some(&tap) {
            return self.codes.push_back(tap.code);
        }
        self.restore_modifiers();
        self.codes.extend(tap.codes());
        self.held.retain(|&it| it != tap.code);
        self.tap = Some(tap);
    }

    fn end_tap(&mut self) {
        if let Some(tap) = self.tap.take() {
            self.undo(tap.codes());
        }
    }

    fn hold(&mut self, code: u8, shifts: Vec<u8>) {
        self.end_tap();
        if shifts != self.shifts {
            self.restore_modifiers();
            self.codes.extend(&shifts);
            self.shifts = shifts;
        }
        self.codes.push_back(code);
        if !self.held.contains(&code) {
            self.held.push(code);
        }
    }

    fn lift(&mut self, key: Key, code: u8) {
        let Some(index) = self.held.iter().position(|&it| it == code) else {
            return;
        };
        self.held.remove(index);
        if key.unmodified().as_modifier().is_some() {
            self.restore_modifiers();
        }
        self.codes.push_back(code | RELEASE);
        if code == self.last_pressed {
            self.restore_modifiers();
        }
    }

    /// Leaves down just those modifiers that a person holds.
    fn restore_modifiers(&mut self) {
        self.end_tap();
        let shifts = take(&mut self.shifts);
        self.undo(shifts.into_iter());
    }

    fn undo(&mut self, codes: impl DoubleEndedIterator<Item = u8>) {
        self.codes.extend(codes.rev().map(|code| code ^ RELEASE));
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
