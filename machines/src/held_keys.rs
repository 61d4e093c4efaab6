//! The keys that a person holds down, and when the last of them repeats.

use escapade_cores::{Cycles, state};

use crate::key::{Key, Modifiers};

/// The PC's typematic delay. On a keyboard with a repeat key, it stands for reaching for that key.
pub(crate) const REPEAT_DELAY_MILLISECONDS: u64 = 500;

#[derive(Default)]
pub(crate) struct HeldKeys {
    keys: Vec<Key>,
    /// The key that repeats, and when it next does.
    repeat: Option<(Key, Cycles)>,
}

state! { HeldKeys { keys, repeat } }

impl HeldKeys {
    pub(crate) fn keys(&self) -> &[Key] {
        &self.keys
    }

    /// Returns what the key types with the modifiers that are held, unless it is down already.
    pub(crate) fn press(&mut self, key: Key, repeats_at: Cycles) -> Option<Key> {
        if self.keys.contains(&key) {
            return None;
        }
        self.keys.push(key);
        let is_lock = matches!(
            key.unmodified(),
            Key::CapsLock | Key::NumLock | Key::ScrollLock
        );
        let is_modifier = key.as_modifier().is_some();
        self.repeat = (!is_lock && !is_modifier).then_some((key, repeats_at));
        Some(if is_modifier { key } else { self.modify(key) })
    }

    /// Returns whether the key was down.
    pub(crate) fn release(&mut self, key: Key) -> bool {
        self.repeat.take_if(|it| it.0 == key);
        let index = self.keys.iter().position(|&it| it == key);
        index.map(|index| self.keys.remove(index)).is_some()
    }

    pub(crate) fn next_repeat(&self) -> Option<Cycles> {
        self.repeat.map(|(_, time)| time)
    }

    pub(crate) fn stop_repeating(&mut self) {
        self.repeat = None;
    }

    /// The repeat that is due, if any. Those that were missed are not made up for.
    pub(crate) fn take_repeat(&mut self, now: Cycles, period: Cycles) -> Option<Key> {
        let (key, due) = self.repeat.filter(|&(_, due)| due <= now)?;
        let is_late = now - due > period / 2;
        let next = if is_late { now } else { due }.saturating_add(period);
        self.repeat = Some((key, next));
        Some(self.modify(key))
    }

    fn modify(&self, key: Key) -> Key {
        let held = self.keys.iter().filter_map(|it| it.as_modifier());
        key.with(held.fold(Modifiers::NONE, |all, one| all | one))
    }
}
