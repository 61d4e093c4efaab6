//! The keyboard's queue.

use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};

use escapade_cores::state;

use crate::key::Key;

/// Keystrokes that wait. A run of characters is saved as bytes, since a paste can be long.
#[derive(Default)]
pub(crate) struct KeyQueue(VecDeque<Key>);

enum Run {
    Text(Vec<u8>),
    Other(Key),
}

state! { enum Run { Text(codes), Other(key) } }
state! { KeyQueue as Vec<Run>, |it| it.runs(), |runs| Some(Self::of(runs)) }

impl KeyQueue {
    fn runs(&self) -> Vec<Run> {
        let mut runs = Vec::new();
        for &key in &self.0 {
            match (key, runs.last_mut()) {
                (Key::Ascii(code), Some(Run::Text(codes))) => codes.push(code),
                (Key::Ascii(code), _) => runs.push(Run::Text(vec![code])),
                _ => runs.push(Run::Other(key)),
            }
        }
        runs
    }

    fn of(runs: Vec<Run>) -> Self {
        let keys = runs.into_iter().flat_map(|run| match run {
            Run::Text(codes) => codes.into_iter().map(Key::Ascii).collect(),
            Run::Other(key) => vec![key],
        });
        Self(keys.collect())
    }
}

impl Deref for KeyQueue {
    type Target = VecDeque<Key>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for KeyQueue {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
