//! The 6551 asynchronous communications interface adapter, with a 1.8432 MHz crystal.
//!
//! | Offset | Read | Write |
//! |---|---|---|
//! | 0 | Received data | Data to transmit |
//! | 1 | Status: 7 interrupt (cleared by the read), 6 no DSR, 5 no carrier, 4 transmitter empty, 3 receiver full, 1 framing error | Programmed reset: clears bits 4-0 of the command |
//! | 2 | Command | 7-5 parity, 4 echo, 3-2 transmitter (0 off, 1 on with interrupts, 2 on, 3 break), 1 no receiver interrupt, 0 DTR |
//! | 3 | Control | 7 two stop bits, 6-5 word length, 4 receiver clock, 3-0 baud rate |
//!
//! After a reset both registers are 0, as in Synertek's and Rockwell's chips, and the chip is off:
//! DTR enables the receiver, the transmitter and new interrupts. A byte waits until the transmitter
//! is on. The command `$0B` suits a program that polls. An empty transmitter interrupts again after
//! each character's time. Bits beyond the word length are 0, parity sets only how long a character
//! takes, and rate 0 is 115,200 baud. A break arrives as a NUL with a framing error. Not modelled:
//! other line errors, sending a break, and a separate clock for the receiver.

use escapade_cores::{Cycles, state, stateful};
use serde::Deserialize;

use super::bits::flag;
use super::serial::{Serial, has_come};
use crate::board::{Board, Peer};
use crate::device::{BreakSignal, Device};
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::{Line, Output};

const DTR: u8 = 0x01;
const NO_RECEIVER_INTERRUPT: u8 = 0x02;
const TRANSMITTER: u8 = 0x0C;
const TRANSMITTER_INTERRUPTS: u8 = 0x04;
const ECHO: u8 = 0x10;
const PARITY: u8 = 0x20;

/// 115,200 over each baud rate.
const DIVISORS: [u64; 16] = [
    1, 2304, 1536, 1048, 856, 768, 384, 192, 96, 64, 48, 32, 24, 16, 12, 6,
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    interrupt: Option<Line>,
    to: Option<Peer>,
}

pub(super) struct Acia6551 {
    serial: Serial,
    output: Option<Output>,
    command: u8,
    control: u8,
    /// A byte that was written while the transmitter was off.
    unsent: Option<u8>,
    /// Whether the transmitter has interrupted since it was last given a byte.
    announced: bool,
    /// If so, when it does again.
    repeats_at: Cycles,
    interrupting: bool,
    /// Whether the last byte received was a break.
    framing_error: bool,
}

state! {
    Acia6551 {
        serial, command, control, unsent, announced, repeats_at = 0, interrupting,
        framing_error = false,
    }
    except { output }
}

impl Acia6551 {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, 4, 0)?;
        Ok(Self {
            serial: Serial::new(options.to, setup)?,
            output: setup.optional_output(options.interrupt)?,
            command: 0,
            control: 0,
            unsent: None,
            announced: false,
            repeats_at: 0,
            interrupting: false,
            framing_error: false,
        })
    }

    fn set_format(&mut self, command: u8, control: u8, board: &Board) {
        (self.command, self.control) = (command, control);
        self.announced = false;
        self.serial.set_character_time(self.character_time(board));
    }

    fn word_mask(&self) -> u8 {
        0xFF >> (self.control >> 5 & 3)
    }

    fn character_time(&self, board: &Board) -> Cycles {
        let data = u64::from(self.word_mask().count_ones());
        let parity = u64::from(self.command & PARITY != 0);
        let stop_halves = match (self.control & 0x80 != 0, data + parity) {
            (false, _) | (true, 9) => 2,
            (true, 5) => 3,
            (true, _) => 4,
        };
        let halves = 2 * (1 + data + parity) + stop_halves;
        let divisor = DIVISORS[usize::from(self.control & 15)];
        board.cycles(halves * divisor, 2 * 115_200)
    }

    fn is_empty(&self, board: &mut Board) -> bool {
        self.unsent.is_none() && self.serial.can_transmit(board)
    }

    fn set_interrupt(&mut self, interrupting: bool, board: &mut Board) {
        self.interrupting = interrupting;
        if let Some(output) = self.output {
            board.drive(output, interrupting);
        }
    }

    fn receive(&mut self, board: &mut Board) {
        if !self.serial.receive(board) {
            return;
        }
        self.framing_error = false;
        self.announce_byte(board);
        if self.command & (ECHO | TRANSMITTER) == ECHO {
            self.transmit(self.serial.received(), board);
        }
    }

    fn announce_byte(&mut self, board: &mut Board) {
        if self.command & NO_RECEIVER_INTERRUPT == 0 {
            self.set_interrupt(true, board);
        }
    }

    fn transmit(&mut self, byte: u8, board: &mut Board) {
        self.serial.transmit(byte & self.word_mask(), board);
    }

    /// Interrupts if the transmitter is empty. A repeat costs nothing until the last has been seen.
    fn announce(&mut self, board: &mut Board) {
        let wanted = self.command & (TRANSMITTER | DTR) == TRANSMITTER_INTERRUPTS | DTR;
        if !wanted || !self.is_empty(board) {
            return;
        }
        if !self.announced {
            (self.announced, self.repeats_at) = (true, board.now());
            self.set_interrupt(true, board);
        } else if !self.interrupting && has_come(self.repeats_at, board) {
            self.set_interrupt(true, board);
        }
    }

    fn end_interrupt(&mut self, board: &mut Board) {
        self.set_interrupt(false, board);
        if let Some(late) = board.now().checked_sub(self.repeats_at) {
            let period = self.character_time(board);
            self.repeats_at = board.now().saturating_add(period - late % period);
        }
        self.announce(board);
    }
}

impl Device for Acia6551 {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        match register {
            0 => {
                let byte = self.serial.take(board) & self.word_mask();
                self.wake(board);
                byte
            }
            1 => {
                let status = flag(self.interrupting, 0x80)
                    | flag(!self.serial.is_connected(), 0x60)
                    | flag(self.is_empty(board), 0x10)
                    | flag(self.serial.is_full(), 0x08)
                    | flag(self.framing_error, 0x02);
                if self.interrupting {
                    self.end_interrupt(board);
                }
                status
            }
            2 => self.command,
            _ => self.control,
        }
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        match register {
            0 => (self.unsent, self.announced) = (Some(value), false),
            1 => self.set_format(self.command & 0xE0, self.control, board),
            2 => self.set_format(value, self.control, board),
            _ => self.set_format(self.command, value, board),
        }
        self.wake(board);
    }

    fn wake(&mut self, board: &mut Board) {
        if self.command & DTR == 0 {
            return;
        }
        if let Some(byte) = self.unsent.take_if(|_| self.command & TRANSMITTER != 0) {
            self.transmit(byte, board);
        }
        self.receive(board);
        self.announce(board);
    }

    fn break_signal(&self) -> Option<BreakSignal> {
        Some(BreakSignal::Status)
    }

    fn receive_break(&mut self, board: &mut Board) {
        if self.command & DTR != 0 && self.serial.receive_break() {
            self.framing_error = true;
            self.announce_byte(board);
        }
    }

    fn reset(&mut self, board: &mut Board) {
        self.serial.reset();
        (self.unsent, self.framing_error) = (None, false);
        self.set_format(0, 0, board);
        self.set_interrupt(false, board);
    }
}
