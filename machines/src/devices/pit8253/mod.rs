//! Intel 8253 programmable interval timer.
//!
//! | Offset | Register |
//! |---|---|
//! | 0 to 2 | The counters |
//! | 3 | Control, write only: 7-6 counter; 5-4 latch, low byte, high byte or both; 3-1 mode; 0 BCD |
//!
//! All six modes are modelled to the clock, with gates, latching and BCD. The three counters share
//! one clock, and a gate that is not connected is high. The read-back command is the 8254's, and is
//! ignored. At power-on the counters stand still with their outputs high. Not modelled: what the chip
//! makes of a count that is read or reloaded while half written.

mod counter;

use escapade_cores::{state, stateful};
use serde::Deserialize;

use super::options::frequency;
use crate::board::Board;
use crate::device::Device;
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::{Input, Line, Output};
use counter::Counter;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    size: Option<u32>,
    clock_hz: u32,
    gate0: Option<Line>,
    gate1: Option<Line>,
    gate2: Option<Line>,
    out0: Option<Line>,
    out1: Option<Line>,
    out2: Option<Line>,
}

struct Channel {
    counter: Counter,
    gate: Option<Input>,
    out: Option<Output>,
}

state! { Channel { counter } except { gate, out } }

pub(super) struct Pit8253 {
    channels: [Channel; 3],
    hz: u32,
    /// The clock that the counters have reached.
    tick: u64,
}

state! { Pit8253 { channels, tick } except { hz } }

impl Pit8253 {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map_repeating(options.at, 4, 0, options.size)?;
        let mut channel = |gate: Option<Line>, out| -> Result<Channel, String> {
            Ok(Channel {
                counter: Counter::new(true),
                gate: gate.map(|line| setup.watch(&line)).transpose()?,
                out: setup.optional_output(out)?,
            })
        };
        let channels = [
            channel(options.gate0, options.out0)?,
            channel(options.gate1, options.out1)?,
            channel(options.gate2, options.out2)?,
        ];
        Ok(Self {
            channels,
            hz: frequency("clock_hz", options.clock_hz, 10_000_000)?,
            tick: 0,
        })
    }

    fn catch_up(&mut self, board: &Board) {
        let tick = board.ticks(self.hz);
        for channel in &mut self.channels {
            channel.counter.advance(tick.saturating_sub(self.tick));
        }
        self.tick = tick;
    }

    fn drive(&self, board: &mut Board) {
        for channel in &self.channels {
            let Some(out) = channel.out else { continue };
            board.drive(out, channel.counter.out());
            if let Some(quiet) = channel
                .counter
                .quiet_clocks()
                .filter(|_| board.is_watched(out))
            {
                board.wake_at(board.cycles(self.tick.saturating_add(quiet + 1), self.hz));
            }
        }
    }
}

impl Device for Pit8253 {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        self.catch_up(board);
        self.channels
            .get_mut(register as usize)
            .map_or(0xFF, |channel| channel.counter.read())
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        self.catch_up(board);
        if let Some(channel) = self.channels.get_mut(register as usize) {
            channel.counter.write(value);
        } else if let Some(channel) = self.channels.get_mut(usize::from(value >> 6)) {
            channel.counter.control(value);
        }
        self.drive(board);
    }

    fn wake(&mut self, board: &mut Board) {
        self.catch_up(board);
        self.drive(board);
    }

    fn power_on(&mut self, board: &mut Board) {
        for channel in &mut self.channels {
            channel.counter = Counter::new(channel.gate.is_none());
        }
        self.wake(board);
    }

    fn sense(&mut self, input: Input, active: bool, board: &mut Board) {
        self.catch_up(board);
        if let Some(channel) = self
            .channels
            .iter_mut()
            .find(|channel| channel.gate == Some(input))
        {
            channel.counter.set_gate(active);
        }
        self.drive(board);
    }
}
