//! The interrupt logic that Unibus devices have in common.

use escapade_cores::state;
use serde::Deserialize;

use crate::board::Board;
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::Output;

/// In a control and status register.
pub(super) const DONE: u8 = 0o200;
pub(super) const INTERRUPT_ENABLE: u8 = 0o100;

/// The options of a device that needs only a place and an interrupt.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    pub(super) at: Address,
    pub(super) vector: u16,
    pub(super) priority: u8,
}

/// Gives a device whole words.
pub(super) fn map_words(setup: &mut Setup, at: Address, words: u32) -> Result<(), String> {
    let (Address::Memory(start) | Address::Port(start)) = at;
    if start % 2 != 0 {
        return Err("a Unibus device needs an even address".to_owned());
    }
    setup.map(at, 2 * words, 0)
}

/// A request that is made when a condition becomes true, and ends when it is granted or the
/// condition is false again.
pub(super) struct Interrupt {
    pub(super) output: Output,
    vector: u16,
    condition: bool,
}

state! { Interrupt { condition } except { output, vector } }

impl Interrupt {
    pub(super) fn new(setup: &mut Setup, vector: u16, priority: u8) -> Result<Self, String> {
        if !vector.is_multiple_of(4) || vector >= 0o1000 {
            return Err(format!(
                "the vector {vector:#o} is not a multiple of 4 below 0o1000"
            ));
        }
        setup.declare_vector(vector);
        Ok(Self {
            output: setup.request(priority)?,
            vector,
            condition: false,
        })
    }

    pub(super) fn follow(&mut self, condition: bool, board: &mut Board) {
        if condition != self.condition {
            self.condition = condition;
            board.drive(self.output, condition);
        }
    }

    pub(super) fn grant(&self, board: &mut Board) -> u16 {
        board.drive(self.output, false);
        self.vector
    }
}
