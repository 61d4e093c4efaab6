//! Intel 8255 programmable peripheral interface, wired as on the IBM 5150, with its keyboard.
//!
//! | Offset | Register |
//! |---|---|
//! | 0 | Port A: the scan code, or the switches SW1 while bit 7 of port B is set |
//! | 1 | Port B: 7 clears the scan code and its interrupt, 6 lets the keyboard's clock run, 3 stops the cassette's motor, 2 chooses among SW2, 1 is the speaker's data, 0 is the timer's gate |
//! | 2 | Port C: 5 the timer's output; 4 the cassette's input, which is the same while its motor is stopped; 3-0 switches 1 to 4 of SW2 while bit 2 of port B is set, else switch 5 |
//! | 3 | Control, write only: a mode word, or one bit of port C to set or clear |
//!
//! At power-on all ports are inputs, and port B floats high. A PC writes the mode word `99` hex, and
//! the keyboard works while bits 7 and 6 of port B are 0 and 1. Not modelled: the handshakes of
//! modes 1 and 2, a cassette recorder and parity errors.

mod keyboard;
mod scan_codes;
mod type_ahead;

use escapade_cores::{state, stateful};
use serde::Deserialize;

use super::bits::flag;
use crate::board::Board;
use crate::device::{BreakSignal, Device};
use crate::key::Key;
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::{Input, Line, Output};
use keyboard::Keyboard;
use scan_codes::Chord;
use type_ahead::TypeAhead;

const ALL_INPUTS: u8 = 0x9B;
const TIMER_GATE: u8 = 0x01;
const SPEAKER_DATA: u8 = 0x02;
const LOW_SWITCHES: u8 = 0x04;
const CASSETTE_STOPPED: u8 = 0x08;
const KEYBOARD_CLOCK: u8 = 0x40;
const KEYBOARD_CLEAR: u8 = 0x80;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    size: Option<u32>,
    interrupt: Option<Line>,
    #[serde(default)]
    sw1: u8,
    #[serde(default)]
    sw2: u8,
    timer_gate: Option<Line>,
    timer_output: Option<Line>,
    speaker_data: Option<Line>,
    type_ahead: Option<TypeAhead>,
}

pub(super) struct Ppi8255 {
    keyboard: Keyboard,
    sw1: u8,
    sw2: u8,
    timer_gate: Option<Output>,
    timer_output: Option<Input>,
    speaker_data: Option<Output>,
    mode: u8,
    latches: [u8; 3],
}

state! {
    Ppi8255 { keyboard, mode, latches }
    except { sw1, sw2, timer_gate, timer_output, speaker_data }
}

impl Ppi8255 {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map_repeating(options.at, 4, 0, options.size)?;
        setup.keyboard();
        Ok(Self {
            keyboard: Keyboard::new(
                setup.optional_output(options.interrupt)?,
                options.type_ahead,
            ),
            sw1: options.sw1,
            sw2: options.sw2,
            timer_gate: setup.optional_output(options.timer_gate)?,
            timer_output: options
                .timer_output
                .map(|line| setup.probe(&line))
                .transpose()?,
            speaker_data: setup.optional_output(options.speaker_data)?,
            mode: ALL_INPUTS,
            latches: [0; 3],
        })
    }

    /// A port's pins: its latch where they are outputs, and `outside` where they are inputs.
    fn pins(&self, port: usize, outside: u8) -> u8 {
        let inputs = match port {
            0 => flag(self.mode & 0x10 != 0, 0xFF),
            1 => flag(self.mode & 0x02 != 0, 0xFF),
            _ => flag(self.mode & 0x08 != 0, 0xF0) | flag(self.mode & 0x01 != 0, 0x0F),
        };
        outside & inputs | self.latches[port] & !inputs
    }

    fn port_b(&self) -> u8 {
        self.pins(1, 0xFF)
    }

    /// What the system board puts on port C.
    fn sensed(&self, board: &Board) -> u8 {
        let port_b = self.port_b();
        let timer = self.timer_output.is_some_and(|it| board.is_active(it));
        let switches = match port_b & LOW_SWITCHES {
            0 => self.sw2 >> 4 & 1,
            _ => self.sw2 & 0x0F,
        };
        flag(timer, 0x20) | flag(timer && port_b & CASSETTE_STOPPED != 0, 0x10) | switches
    }

    fn drive(&mut self, board: &mut Board) {
        let pins = self.port_b();
        if let Some(gate) = self.timer_gate {
            board.drive(gate, pins & TIMER_GATE != 0);
        }
        if let Some(data) = self.speaker_data {
            // A pin that only floats is left low, or every start would click.
            board.drive(data, self.pins(1, 0) & SPEAKER_DATA != 0);
        }
        self.keyboard.set_lines(
            pins & KEYBOARD_CLOCK != 0,
            pins & KEYBOARD_CLEAR != 0,
            board,
        );
    }
}

impl Device for Ppi8255 {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        let port_b = self.port_b();
        let outside = match register {
            0 if port_b & KEYBOARD_CLEAR != 0 => self.sw1,
            0 => self.keyboard.read(board),
            1 => return port_b,
            2 => self.sensed(board),
            _ => return 0xFF,
        };
        self.pins(register as usize, outside)
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        match register {
            0..=2 => self.latches[register as usize] = value,
            _ if value & 0x80 != 0 => (self.mode, self.latches) = (value, [0; 3]),
            _ => {
                let bit = 1 << (value >> 1 & 7);
                self.latches[2] = self.latches[2] & !bit | flag(value & 1 != 0, bit);
            }
        }
        self.drive(board);
    }

    fn wake(&mut self, board: &mut Board) {
        self.keyboard.wake(board);
    }

    fn has_key(&self, key: Key) -> bool {
        Chord::for_key(key).is_some()
    }

    fn reports_releases(&self) -> bool {
        true
    }

    fn break_signal(&self) -> Option<BreakSignal> {
        Some(BreakSignal::Interrupt)
    }

    fn receive_break(&mut self, board: &mut Board) {
        self.keyboard.send_break(board);
    }

    fn power_on(&mut self, board: &mut Board) {
        self.keyboard.power_on();
        self.reset(board);
    }

    fn reset(&mut self, board: &mut Board) {
        self.keyboard.reset(board);
        self.write(3, ALL_INPUTS, board);
    }

    fn key_is_taken(&self, board: &Board) -> bool {
        self.keyboard.key_is_taken(board)
    }
}
