//! Types on a terminal no faster than a person could.
//!
//! Period software takes each key in an interrupt, and keeps only the last while it is busy. So a
//! key that has been taken may still be lost.

use std::collections::VecDeque;

use escapade_machines::plugin::state;
use escapade_machines::{Cycles, Key, Machine};

const KEYS_PER_SECOND: u64 = 30;

#[derive(Default)]
pub(super) struct KeyRateLimiter {
    keys: VecDeque<Key>,
    due: Cycles,
    /// The last key, if a person still holds it down.
    pub(super) held: Option<Key>,
}

state! { KeyRateLimiter { keys, due, held = None } }

impl KeyRateLimiter {
    pub(super) fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    pub(super) fn push(&mut self, key: Key, machine: &Machine) {
        if self.is_empty() {
            self.pause(machine);
        }
        self.keys.push_back(key);
        self.held = None;
    }

    /// When the next key is due, if there is one.
    pub(super) fn deadline(&self) -> Option<Cycles> {
        (!self.is_empty()).then_some(self.due)
    }

    /// Types the next key, if it is due.
    pub(super) fn type_if_due(&mut self, machine: &mut Machine) {
        if self.deadline().is_none_or(|due| machine.cycles() < due) {
            return;
        }
        if machine.keys_pending() == 0
            && let Some(key) = self.keys.pop_front()
        {
            match self.held == Some(key) && self.is_empty() {
                true => machine.key_down(key),
                false => machine.type_key(key),
            }
        }
        self.pause(machine);
    }

    /// Types every key now, for a guest that loses none.
    pub(super) fn flush(&mut self, machine: &mut Machine) {
        self.keys.drain(..).for_each(|key| machine.type_key(key));
    }

    fn pause(&mut self, machine: &Machine) {
        self.due = machine.cycles() + machine.clock_hz().div_ceil(KEYS_PER_SECOND);
    }
}
