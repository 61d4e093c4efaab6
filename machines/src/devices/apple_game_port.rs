//! The Apple II's inputs: the game port with a pair of paddles at rest, and the cassette with no tape.
//!
//! | Offset | Bit 7 of a read; the other bits float |
//! |---|---|
//! | 0, 8 | The cassette: 1 |
//! | 1, 2, 9, 10 | Buttons 0 and 1, which are up: 0 |
//! | 3, 11 | Button 2, which is not connected: 1 |
//! | 4, 5, 12, 13 | 1 while the timer of paddle 0 or 1 runs. Each is centred |
//! | 6, 7, 14, 15 | Paddles 2 and 3 are not connected, so their timers never end: 1 |
//! | 16 to 31 | Any access starts the timers, unless they are running |
//!
//! The port's annunciators and strobe and the cassette's output lead nowhere, so their addresses
//! need no device: a write is lost and a read finds the floating bus.

use escapade_cores::{Cycles, state, stateful};

use super::bits::flag;
use super::options::At;
use crate::board::Board;
use crate::device::Device;
use crate::setup::Setup;

const TRIGGER: u32 = 16;
/// The monitor counts once in 11 cycles.
const CENTRE: Cycles = 128 * 11;

#[derive(Default)]
pub(super) struct AppleGamePort {
    timers_end: Cycles,
}

state! { AppleGamePort { timers_end } }

impl AppleGamePort {
    pub(super) fn new(options: At, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, 32, 0)?;
        Ok(Self::default())
    }
}

impl Device for AppleGamePort {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        if register >= TRIGGER {
            self.write(register, 0, board);
            return board.float(0xFF);
        }
        let high = match register % 8 {
            1 | 2 => false,
            4 | 5 => board.now() < self.timers_end,
            _ => true,
        };
        flag(high, 0x80) | board.float(0x7F)
    }

    fn write(&mut self, register: u32, _value: u8, board: &mut Board) {
        if register >= TRIGGER && board.now() >= self.timers_end {
            self.timers_end = board.now().saturating_add(CENTRE);
        }
    }

    fn power_on(&mut self, _board: &mut Board) {
        *self = Self::default();
    }
}
