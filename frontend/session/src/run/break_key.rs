//! Whether the Forth heeds the break key.

use escapade_machines::plugin::state;
use escapade_machines::{Cycles, Machine};

/// The Forth has this fraction of a second to start, or to answer a break.
const GRACES_PER_SECOND: u64 = 2;

/// How far the last break has got.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// The guest has shown that it is no longer stuck, or there has been no break.
    #[default]
    Answered,
    Sent,
    /// The guest has taken the break, but may have caught it and gone on.
    Acknowledged,
}

#[derive(Default)]
pub(super) struct BreakKey {
    /// The guest has said that it takes breaks. One that has not would crash.
    is_supported: bool,
    stage: Stage,
    /// Until this cycle, a press has to wait.
    grace: Option<Cycles>,
    /// A press waits for the greeting, or for the end of the grace.
    pub(super) is_deferred: bool,
}

state! { enum Stage { Answered, Sent, Acknowledged } }
state! { BreakKey { is_supported, stage, grace, is_deferred } }

impl BreakKey {
    /// Sends a break to the Forth, now or later. False if it has ignored the last.
    pub(super) fn press(&mut self, machine: &mut Machine) -> bool {
        self.is_deferred = self.grace.is_some();
        if self.is_deferred {
            return true;
        }
        if self.stage != Stage::Answered {
            return false;
        }
        if self.is_supported {
            machine.send_break();
        }
        self.stage = Stage::Sent;
        self.start_grace(machine);
        true
    }

    pub(super) fn start_grace(&mut self, machine: &Machine) {
        let grace = machine.clock_hz() / GRACES_PER_SECOND;
        self.grace = Some(machine.cycles().saturating_add(grace));
    }

    pub(super) fn deadline(&self) -> Option<Cycles> {
        self.grace
    }

    pub(super) fn end_grace(&mut self) {
        self.grace = None;
    }

    /// Whether a break has yet to have its effect.
    pub(super) fn is_under_way(&self) -> bool {
        self.is_deferred || self.stage != Stage::Answered && self.grace.is_some()
    }

    pub(super) fn on_acknowledgement(&mut self) {
        self.is_supported = true;
        if self.stage == Stage::Sent {
            self.stage = Stage::Acknowledged;
        }
    }

    /// The Forth runs a word or asks for a key, so its start is over.
    pub(super) fn on_started(&mut self, now: Cycles) {
        if self.stage == Stage::Answered {
            self.grace = self.grace.filter(|_| self.is_deferred).map(|_| now);
        }
    }

    /// The guest has printed, asked for a key or ended its word. True if that answers a break.
    pub(super) fn on_progress(&mut self) -> bool {
        let is_answer = self.stage == Stage::Acknowledged;
        if is_answer {
            // A press that came before the answer was meant for the same word.
            (self.stage, self.grace, self.is_deferred) = Default::default();
        }
        is_answer
    }
}
