//! Whether the guest is our Forth, which shows by its greeting on the link.

use escapade_machines::plugin::state;
use escapade_machines::{Cycles, Key};

pub(crate) enum Guest {
    /// The guest may yet greet, so its console output and the user's keys are held back.
    Unknown {
        console: Vec<u8>,
        keys: Vec<Key>,
    },
    Forth,
    Foreign,
}

/// How many emulated seconds a guest has for its greeting.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Timeout {
    None = 0,
    Prompt = 2,
    /// The Forth has to come off a disk first.
    Late = 60,
}

pub(crate) struct Handshake {
    pub(crate) guest: Guest,
    pub(crate) timeout: Timeout,
    /// When the machine was last switched on.
    reset_at: Cycles,
}

state! { enum Guest { Unknown { console, keys }, Forth, Foreign } }
state! { enum Timeout { None, Prompt, Late } }
state! { Handshake { guest, timeout as greeting, reset_at = 0 } }

impl Handshake {
    pub(super) fn new(timeout: Timeout, reset_at: Cycles) -> Self {
        let (console, keys) = Default::default();
        Self {
            guest: Guest::Unknown { console, keys },
            timeout,
            reset_at,
        }
    }

    /// When a guest that has not greeted counts as foreign.
    pub(super) fn deadline(&self, clock_hz: u64) -> Option<Cycles> {
        (self.is_pending()).then(|| self.reset_at.saturating_add(self.timeout as u64 * clock_hz))
    }

    pub(crate) fn is_pending(&self) -> bool {
        matches!(self.guest, Guest::Unknown { .. })
    }

    pub(crate) fn is_forth(&self) -> bool {
        matches!(self.guest, Guest::Forth)
    }

    pub(crate) fn is_foreign(&self) -> bool {
        matches!(self.guest, Guest::Foreign)
    }

    pub(crate) fn cannot_be_forth(&self) -> bool {
        self.is_foreign() || self.is_pending() && self.timeout == Timeout::None
    }
}
