//! When the guest has taken a key, so that the next may be typed.
//!
//! A key that goes into the BIOS's buffer is taken when the buffer is empty again. Some programs never
//! empty it:
//!
//! - One that has its own handler, or also reads the scan code itself, takes a key by reading it. It
//!   gets keys at a quick typist's pace.
//! - A new handler gets a key whatever is left in the buffer.
//! - If the host has limited the wait, a key that lies unread for a second while no disk is busy is
//!   followed by the next, until the buffer is full.

use std::array::from_fn;

use escapade_cores::{Cycles, state};
use serde::Deserialize;

use crate::board::Board;

/// Longer than a tick of the timer, which is how often many games look.
const HOLD_MILLISECONDS: u64 = 60;
const STROKE_MILLISECONDS: u64 = 80;
const PATIENCE_MILLISECONDS: u64 = 1000;
const BUFFER_BYTES: u8 = 32;

/// The addresses of the buffer's two pointers, which are equal when it is empty, of the
/// keyboard's interrupt vector, and of the byte that says which locks are on.
#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TypeAhead {
    head: u32,
    tail: u32,
    vector: Option<u32>,
    shift_flags: Option<u32>,
}

/// What is at those addresses.
#[derive(Clone, Copy, Default)]
pub(super) struct Bios {
    head: [u8; 2],
    tail: [u8; 2],
    vector: [u8; 4],
}

state! { Bios { head, tail, vector } }

impl TypeAhead {
    pub(super) fn shift_flags(self, board: &Board) -> u8 {
        self.shift_flags.and_then(|at| board.peek(at)).unwrap_or(0)
    }

    pub(super) fn look(self, board: &Board) -> Bios {
        let byte = |at: u32, n: usize| board.peek(at.wrapping_add(n as u32)).unwrap_or(0);
        Bios {
            head: from_fn(|n| byte(self.head, n)),
            tail: from_fn(|n| byte(self.tail, n)),
            vector: from_fn(|n| self.vector.map_or(0, |at| byte(at, n))),
        }
    }
}

impl Bios {
    pub(super) fn is_empty(&self) -> bool {
        self.head == self.tail
    }

    fn is_full(&self) -> bool {
        self.tail[0].wrapping_sub(self.head[0]) % BUFFER_BYTES == BUFFER_BYTES - 2
    }
}

/// A key on its way to the program.
#[derive(Clone, Copy)]
pub(super) struct Delivery {
    before: Bios,
    /// When its scan code was read.
    read_at: Option<Cycles>,
    pub(super) was_buffered: bool,
    /// Something other than the handler looks at the scan codes.
    is_overheard: bool,
    /// It is the break key, which is not in the queue.
    pub(super) is_break: bool,
}

state! { Delivery { before, read_at, was_buffered, is_overheard, is_break = false } }

impl Delivery {
    pub(super) fn new(before: Bios) -> Self {
        Self {
            before,
            read_at: None,
            was_buffered: false,
            is_overheard: false,
            is_break: false,
        }
    }

    /// A BIOS leaves a keystroke of zeros in its buffer for Ctrl-Break, and the next waits for that.
    pub(super) fn of_break(before: Bios, now: Cycles) -> Self {
        Self {
            read_at: Some(now),
            was_buffered: true,
            is_break: true,
            ..Self::new(before)
        }
    }

    pub(super) fn is_in_buffer(&self, bios: Bios) -> bool {
        !self.is_direct(bios) && !bios.is_empty()
    }

    pub(super) fn read(&mut self, now: Cycles) {
        self.read_at.get_or_insert(now);
    }

    pub(super) fn overhear(&mut self) {
        self.is_overheard = true;
    }

    pub(super) fn observe(&mut self, bios: Bios) {
        self.was_buffered |= bios.tail != self.before.tail;
    }

    /// Whether the buffer has been set back to where it was before the key.
    pub(super) fn was_thrown_out(&self, bios: Bios) -> bool {
        self.was_buffered && bios.is_empty() && bios.tail == self.before.tail
    }

    /// A key that is put behind unread ones is not waited for.
    pub(super) fn is_taken(&self, bios: Bios) -> bool {
        self.read_at.is_some()
            && (self.is_direct(bios) || bios.is_empty() || !self.before.is_empty())
    }

    pub(super) fn must_stay_down(&self, bios: Bios, board: &Board) -> bool {
        let is_recent = |time| !has_passed(time, HOLD_MILLISECONDS, board);
        self.is_direct(bios) && self.read_at.is_some_and(is_recent)
    }

    pub(super) fn is_over(&self, bios: Bios, is_down: bool, board: &Board) -> bool {
        let read_at = self.read_at.unwrap_or(0);
        if self.is_direct(bios) {
            return is_down || has_passed(read_at, STROKE_MILLISECONDS, board);
        }
        let idle_since = read_at.max(board.disk_busy_until);
        let gives_up = board.foreign_guest && has_passed(idle_since, PATIENCE_MILLISECONDS, board);
        bios.is_empty() || bios.vector != self.before.vector || gives_up && !bios.is_full()
    }

    fn is_direct(&self, bios: Bios) -> bool {
        self.is_overheard || !self.was_buffered && bios.tail == self.before.tail
    }
}

fn has_passed(since: Cycles, milliseconds: u64, board: &Board) -> bool {
    board.now().saturating_sub(since) >= board.cycles(milliseconds, 1000)
}
