//! DEC KW11-L line time clock.
//!
//! Its one register, LKS, has the monitor in bit 7 and interrupt enable in bit 6. Each cycle of the
//! mains sets the monitor, and interrupts if that is enabled. A program can only clear the monitor.
//! Clearing either bit withdraws the request. INIT sets the monitor and clears interrupt enable.

use escapade_cores::{state, stateful};
use serde::Deserialize;

use super::bits::flag;
use super::options::frequency;
use super::unibus::{DONE, INTERRUPT_ENABLE, Interrupt, map_words};
use crate::board::Board;
use crate::device::Device;
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::Output;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    vector: u16,
    priority: u8,
    hz: u32,
}

pub(super) struct Kw11L {
    interrupt: Interrupt,
    hz: u32,
    /// The last cycle of the mains that was seen.
    tick: u64,
    monitor: bool,
    enabled: bool,
}

state! { Kw11L { interrupt, tick, monitor, enabled } except { hz } }

impl Kw11L {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        map_words(setup, options.at, 1)?;
        Ok(Self {
            interrupt: Interrupt::new(setup, options.vector, options.priority)?,
            hz: frequency("hz", options.hz, 100_000)?,
            tick: 0,
            monitor: true,
            enabled: false,
        })
    }
}

impl Device for Kw11L {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        self.wake(board);
        let status = flag(self.monitor, DONE) | flag(self.enabled, INTERRUPT_ENABLE);
        flag(register == 0, status)
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        if register == 0 {
            self.wake(board);
            self.monitor &= value & DONE != 0;
            self.enabled = value & INTERRUPT_ENABLE != 0;
            if !self.monitor || !self.enabled {
                board.drive(self.interrupt.output, false);
            }
            self.wake(board);
        }
    }

    fn wake(&mut self, board: &mut Board) {
        let tick = board.ticks(self.hz);
        if std::mem::replace(&mut self.tick, tick) != tick {
            self.monitor = true;
            board.drive(self.interrupt.output, self.enabled);
        }
        if self.enabled {
            board.wake_at(board.cycles(tick.saturating_add(1), self.hz));
        }
    }

    fn reset(&mut self, board: &mut Board) {
        (self.monitor, self.enabled) = (true, false);
        board.drive(self.interrupt.output, false);
    }

    fn acknowledge(&mut self, _output: Output, board: &mut Board) -> u16 {
        self.interrupt.grant(board)
    }
}
