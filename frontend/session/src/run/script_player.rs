//! Types a key script, and watches the console for the text that it waits for.

use std::collections::VecDeque;

use escapade_machines::Key;
use escapade_machines::plugin::state;

use crate::ending::Awaited;
use crate::keys::{KeyScript, Step};

/// Acts only on what the guest does, so it is indifferent to how a run is sliced.
#[derive(Default)]
pub(crate) struct ScriptPlayer {
    steps: VecDeque<Step>,
    /// Steps that were added to a restored run, and wait for its new inputs to start.
    pub(super) later: Option<KeyScript>,
    /// The text that ends the run, once the steps are done.
    pub(super) until: Option<String>,
    /// The last characters on the console, no more of them than the awaited text has.
    recent: VecDeque<u8>,
}

state! { ScriptPlayer { steps, later, until, recent } }

impl ScriptPlayer {
    pub(crate) fn new(script: KeyScript, until: Option<String>) -> Self {
        Self {
            steps: script.0.into(),
            until,
            ..Self::default()
        }
    }

    pub(crate) fn extend(&mut self, script: KeyScript) {
        self.steps.extend(script.0);
    }

    /// Keeps another player's steps for later, and takes over its `until` if it has one.
    pub(crate) fn follow_with(&mut self, other: Self) {
        if self.steps.is_empty() && !other.is_done() {
            self.recent.clear();
        }
        let mut later = self.later.take().unwrap_or_default();
        later.0.extend(other.steps);
        self.later = Some(later).filter(|it| !it.0.is_empty());
        self.until = other.until.or(self.until.take());
    }

    /// The next key, unless a wait holds it.
    pub(crate) fn next_key(&mut self) -> Option<Key> {
        let &Step::Type(key) = self.steps.front()? else {
            return None;
        };
        self.steps.pop_front();
        Some(key)
    }

    pub(crate) fn is_done(&self) -> bool {
        self.steps.is_empty() && self.until.is_none()
    }

    pub(crate) fn awaited(&self) -> Option<Awaited> {
        match self.steps.front() {
            Some(Step::Wait(text)) => Some(Awaited::Wait(text.clone())),
            _ => self.until.clone().map(Awaited::Until),
        }
    }

    /// Takes a character that appeared after the keys so far. True if it completes `until`.
    pub(crate) fn on_character(&mut self, byte: u8) -> bool {
        let until = self.until.as_ref().filter(|_| self.later.is_none());
        let ((Some(Step::Wait(text)), _) | (None, Some(text))) = (self.steps.front(), until) else {
            return false;
        };
        if self.recent.len() == text.len() {
            self.recent.pop_front();
        }
        self.recent.push_back(byte);
        self.recent == text.as_bytes() && self.finish_wait()
    }

    /// Goes on after the awaited text has appeared. True if that text ends the run.
    pub(crate) fn finish_wait(&mut self) -> bool {
        self.recent.clear();
        self.steps.pop_front().is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_is_awaited_in_its_turn() {
        let mut player =
            ScriptPlayer::new("<Wait aab>x<Wait b>".parse().unwrap(), Some("bb".into()));
        let mut log = String::new();
        for byte in "bbaaabbbb".bytes() {
            log.push(byte.into());
            if player.on_character(byte) {
                log.push('!');
            }
            if player.next_key() == Some(Key::Ascii(b'x')) {
                log.push('x');
            }
        }
        assert_eq!(log, "bbaaabxbbb!");
    }
}
