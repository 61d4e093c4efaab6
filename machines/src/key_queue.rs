//! The keyboard's queue.

use std::collections::VecDeque;

use escapade_cores::state;

use crate::key::Key;

/// What a finger does to a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stroke {
    /// Down and up, with just the modifiers that the key names.
    Tap(Key),
    Down(Key),
    Up(Key),
}

state! { enum Stroke { Tap(key), Down(key), Up(key) } }

impl Stroke {
    pub(crate) fn key(self) -> Key {
        let (Self::Tap(key) | Self::Down(key) | Self::Up(key)) = self;
        key
    }

    /// Whether it types nothing, so that there is nothing for a guest to take.
    pub(crate) fn is_silent(self) -> bool {
        match self {
            Self::Tap(_) => false,
            Self::Down(key) => key.as_modifier().is_some(),
            Self::Up(_) => true,
        }
    }
}

/// Strokes that wait. A run of characters is saved as bytes, since a paste can be long.
#[derive(Default)]
pub(crate) struct KeyQueue {
    strokes: VecDeque<Stroke>,
    /// How many of them are silent.
    silent: usize,
}

enum Run {
    Text(Vec<u8>),
    Other(Key),
    Motion(Stroke),
}

state! { enum Run { Text(codes), Other(key), Motion(stroke) } }
state! { KeyQueue as Vec<Run>, |it| it.runs(), |runs| Some(Self::of(runs)) }

impl KeyQueue {
    pub(crate) fn is_empty(&self) -> bool {
        self.strokes.is_empty()
    }

    /// How many strokes type something.
    pub(crate) fn keystrokes(&self) -> usize {
        self.strokes.len() - self.silent
    }

    pub(crate) fn get(&self, index: usize) -> Option<Stroke> {
        self.strokes.get(index).copied()
    }

    pub(crate) fn push(&mut self, stroke: Stroke) {
        self.silent += usize::from(stroke.is_silent());
        self.strokes.push_back(stroke);
    }

    pub(crate) fn remove(&mut self, index: usize) {
        let stroke = self.strokes.remove(index);
        self.silent -= usize::from(stroke.is_some_and(Stroke::is_silent));
    }

    /// Makes a tap of the oldest stroke, whose key has come up while it may yet be typed again.
    pub(crate) fn complete_oldest(&mut self) {
        if let Some(stroke) = self.strokes.front_mut().filter(|it| !it.is_silent()) {
            *stroke = Stroke::Tap(stroke.key());
        }
    }

    fn runs(&self) -> Vec<Run> {
        let mut runs = Vec::new();
        for &stroke in &self.strokes {
            match (stroke, runs.last_mut()) {
                (Stroke::Tap(Key::Ascii(code)), Some(Run::Text(codes))) => codes.push(code),
                (Stroke::Tap(Key::Ascii(code)), _) => runs.push(Run::Text(vec![code])),
                (Stroke::Tap(key), _) => runs.push(Run::Other(key)),
                _ => runs.push(Run::Motion(stroke)),
            }
        }
        runs
    }

    fn of(runs: Vec<Run>) -> Self {
        let strokes = runs.into_iter().flat_map(|run| match run {
            Run::Text(codes) => codes.into_iter().map(Key::Ascii).map(Stroke::Tap).collect(),
            Run::Other(key) => vec![Stroke::Tap(key)],
            Run::Motion(stroke) => vec![stroke],
        });
        let mut queue = Self::default();
        strokes.for_each(|stroke| queue.push(stroke));
        queue
    }
}
