//! The Apple II's keyboard.
//!
//! | Offset | Register |
//! |---|---|
//! | `$00` to `$0F` | The last key's code, with the strobe in bit 7 |
//! | `$10` to `$1F` | Any access clears the strobe |
//!
//! All of ASCII can be typed, and the arrows send what the IIe's do. A key is latched when the guest
//! looks for one, a millisecond or more after it took the last, so clearing the strobe unseen loses
//! none. A foreign guest gets capitals, unless `lower_case` is set, and gets them as [`pacing`] says.
//! A key that is held acts as if REPT were too, and comes ten times a second. RESET is not in the
//! matrix: it pulls the reset line, which leaves the latch alone.

mod pacing;

use escapade_cores::{Cycles, state, stateful};
use serde::Deserialize;

use crate::board::Board;
use crate::device::{BreakSignal, Device};
use crate::key::Key;
use crate::key_queue::Stroke;
use crate::layout::Address;
use crate::setup::Setup;
use pacing::Pacing;

const REPT_HZ: u32 = 10;
const STROBE: u8 = 0x80;
const CLEAR_STROBE: u32 = 0x10;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    #[serde(default)]
    lower_case: bool,
}

#[derive(Default)]
pub(super) struct AppleKeyboard {
    lower_case: bool,
    latch: u8,
    ready_at: Cycles,
    pacing: Pacing,
    /// The newest key came from a person's finger, and not from a script or a paste.
    live: bool,
}

state! { AppleKeyboard { latch, ready_at, pacing, live } except { lower_case } }

impl AppleKeyboard {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, 0x20, 0)?;
        setup.keyboard();
        Ok(Self {
            lower_case: options.lower_case,
            ..Self::default()
        })
    }

    fn look(&mut self, board: &mut Board) {
        // A repeat is made only for a guest that is looking, so none is left when the key comes up.
        if board.now() >= self.ready_at && board.key().is_none() {
            board.repeat_key(REPT_HZ);
            self.live = true;
            self.drop_unknown_keys(board);
        }
        let Some(code) = board.key().and_then(code) else {
            return;
        };
        if !board.foreign_guest {
            return self.offer(code, board);
        }
        self.pacing.look(board.now(), self.latch & STROBE != 0);
        if self.live && self.pacing.is_ignored() && board.keys.keystrokes() > 1 {
            // On the real keyboard each key replaces the last, which is how Ctrl-C gets through.
            (1..board.keys.keystrokes()).for_each(|_| board.finish_key());
            self.pacing = Pacing::default();
            self.latch &= !STROBE;
            self.drop_unknown_keys(board);
        } else if self.live || self.pacing.is_due(code) {
            match self.lower_case {
                true => self.offer(code, board),
                false => self.offer(code.to_ascii_uppercase(), board),
            }
        }
    }

    fn offer(&mut self, code: u8, board: &Board) {
        if board.now() >= self.ready_at {
            self.latch = code | STROBE;
        }
    }

    fn clear_strobe(&mut self, board: &mut Board) {
        if self.latch & STROBE == 0 {
            return;
        }
        self.latch &= !STROBE;
        self.ready_at = board.after_milliseconds(1);
        if self.pacing.clear(board.now(), self.live) {
            board.finish_key();
            self.drop_unknown_keys(board);
        }
    }

    fn drop_unknown_keys(&mut self, board: &mut Board) {
        while board.key().is_some_and(|key| code(key).is_none()) {
            board.finish_key();
        }
        self.live &= board.key().is_some();
    }
}

fn code(key: Key) -> Option<u8> {
    match key {
        Key::Left => Some(0x08),
        Key::Right => Some(0x15),
        Key::Up => Some(0x0B),
        Key::Down => Some(0x0A),
        _ => key.ascii(),
    }
}

impl Device for AppleKeyboard {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        if register >= CLEAR_STROBE {
            self.clear_strobe(board);
            return board.float(0xFF);
        }
        self.look(board);
        self.latch
    }

    fn write(&mut self, register: u32, _value: u8, board: &mut Board) {
        if register >= CLEAR_STROBE {
            self.clear_strobe(board);
        }
    }

    fn wake(&mut self, board: &mut Board) {
        // The host has taken back the key that was on offer.
        if board.key().is_none() {
            self.latch &= !STROBE;
        }
        let newest = board.keys.keystrokes().checked_sub(1);
        let newest = newest.and_then(|index| board.keys.get(index));
        self.live |= board.key_held || matches!(newest, Some(Stroke::Down(_)));
        self.drop_unknown_keys(board);
    }

    fn has_key(&self, key: Key) -> bool {
        key.is_on_ascii_keyboard() || code(key.simplified()).is_some()
    }

    fn break_signal(&self) -> Option<BreakSignal> {
        Some(BreakSignal::Reset)
    }

    fn power_on(&mut self, _board: &mut Board) {
        *self = Self {
            lower_case: self.lower_case,
            ..Self::default()
        };
    }
}
