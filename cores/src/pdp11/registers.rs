//! The eight general registers.

use std::ops::Deref;

use super::PC;
use crate::state::state;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Registers {
    words: [u16; 8],
    /// A copy of the PC, so that the host can fetch the next instruction before it knows which
    /// register this one writes. That is worth half as much speed again.
    next_fetch: u32,
}

state! {
    Registers as [u16; 8],
    |it| it.words,
    |words| Some(Self { words, next_fetch: words[PC].into() })
}

impl Registers {
    #[inline(always)]
    pub(super) fn next_fetch(&self) -> u16 {
        self.next_fetch as u16
    }

    #[inline(always)]
    pub(super) fn set(&mut self, number: usize, value: u16) {
        self.words[number] = value;
        if number == PC {
            self.next_fetch = value.into();
        }
    }
}

impl Deref for Registers {
    type Target = [u16; 8];

    #[inline(always)]
    fn deref(&self) -> &[u16; 8] {
        &self.words
    }
}
