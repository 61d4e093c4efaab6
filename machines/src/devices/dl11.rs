//! DEC DL11 asynchronous line interface.
//!
//! | Offset | Register | Bits |
//! |---|---|---|
//! | 0 | RCSR | 11 receiver active, 7 done, 6 interrupt enable, 0 reader enable (clears done) |
//! | 2 | RBUF | 15 error, 14 overrun, 13 framing error, 7-0 the character. Any access clears done |
//! | 4 | XCSR | 7 ready, 6 interrupt enable, 2 maintenance (loop-back), 0 break |
//! | 6 | XBUF | 7-0 the character |
//!
//! The receiver interrupts through the vector and the transmitter through the next one. A character
//! is ten bits long. A break arrives as one NUL with a framing error. In maintenance mode it hides
//! what is sent while it lasts. Not modelled: the DL11-E's modem control, parity, and sending a break
//! down the cable. The far end waits for RBUF to be read, so only a loop-back overruns.
//!
//! One more instruction runs after the one that enables the transmitter's interrupt, as DEC's
//! processor states test demands: the 11/40 has by then looked for requests.

use escapade_cores::{Cycles, state, stateful};
use serde::Deserialize;

use super::bits::flag;
use super::options::frequency;
use super::serial::{Serial, has_come};
use super::unibus::{DONE, INTERRUPT_ENABLE, Interrupt, map_words};
use crate::board::{Board, Peer};
use crate::device::{BreakSignal, Device};
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::Output;

const RCSR: u32 = 0;
const RCSR_HIGH: u32 = 1;
const RBUF: u32 = 2;
const RBUF_HIGH: u32 = 3;
const XCSR: u32 = 4;
const XBUF: u32 = 6;

const READER_ENABLE: u8 = 0o001;
const BREAK: u8 = 0o001;
const MAINTENANCE: u8 = 0o004;
const ACTIVE_HIGH: u8 = 0o010;
const OVERRUN_HIGH: u8 = 0o300;
const FRAMING_ERROR_HIGH: u8 = 0o240;

/// Half a microsecond, which is less than any instruction takes.
const ENABLE_DELAY_HZ: u32 = 2_000_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    vector: u16,
    priority: u8,
    baud: Option<u32>,
    to: Option<Peer>,
}

pub(super) struct Dl11 {
    serial: Serial,
    receiver: Interrupt,
    transmitter: Interrupt,
    rcsr: u8,
    xcsr: u8,
    /// When XCSR's interrupt enable takes effect.
    enabled_at: Cycles,
    /// Whether the character in RBUF overran another.
    overrun: bool,
    /// Whether it was a break.
    framing_error: bool,
}

state! {
    Dl11 { serial, receiver, transmitter, rcsr, xcsr, enabled_at, overrun, framing_error = false }
    except {}
}

impl Dl11 {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        map_words(setup, options.at, 4)?;
        let mut serial = Serial::new(options.to, setup)?;
        let baud = frequency("baud", options.baud.unwrap_or(9600), 10_000_000)?;
        serial.set_character_time(setup.board.cycles(10, baud));
        Ok(Self {
            serial,
            receiver: Interrupt::new(setup, options.vector, options.priority)?,
            transmitter: Interrupt::new(setup, options.vector + 4, options.priority)?,
            rcsr: 0,
            xcsr: 0,
            enabled_at: 0,
            overrun: false,
            framing_error: false,
        })
    }

    fn is_looping_a_break(&self) -> bool {
        self.xcsr & (MAINTENANCE | BREAK) == MAINTENANCE | BREAK
    }

    fn set_xcsr(&mut self, value: u8, board: &mut Board) {
        if self.xcsr & INTERRUPT_ENABLE == 0 {
            self.enabled_at = board.now().saturating_add(board.cycles(1, ENABLE_DELAY_HZ));
        }
        let had_begun = self.is_looping_a_break();
        self.xcsr = value & (INTERRUPT_ENABLE | MAINTENANCE | BREAK);
        self.serial.loop_back = value & MAINTENANCE != 0;
        if self.is_looping_a_break() && !had_begun {
            self.serial.loop_break(board);
        }
    }

    fn take(&mut self, board: &mut Board) -> u8 {
        let byte = self.serial.take(board);
        self.receiver.follow(false, board);
        self.wake(board);
        byte
    }
}

impl Device for Dl11 {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        match register {
            RCSR => self.rcsr | flag(self.serial.is_full(), DONE),
            RCSR_HIGH => flag(self.serial.is_receiving(), ACTIVE_HIGH),
            RBUF => self.take(board),
            RBUF_HIGH => {
                flag(self.overrun, OVERRUN_HIGH) | flag(self.framing_error, FRAMING_ERROR_HIGH)
            }
            XCSR => self.xcsr | flag(self.serial.can_transmit(board), DONE),
            _ => 0,
        }
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        match register {
            RCSR => {
                self.rcsr = value & INTERRUPT_ENABLE;
                if value & READER_ENABLE != 0 {
                    self.serial.discard();
                }
            }
            RBUF => _ = self.take(board),
            XCSR => self.set_xcsr(value, board),
            XBUF => {
                if !self.is_looping_a_break() {
                    self.serial.transmit(value, board);
                }
                self.transmitter.follow(false, board);
            }
            _ => return,
        }
        self.wake(board);
    }

    fn wake(&mut self, board: &mut Board) {
        if self.serial.receive(board) {
            self.overrun = std::mem::take(&mut self.serial.overrun);
            self.framing_error = self.is_looping_a_break() && self.serial.received() == 0;
        }
        let done = self.rcsr & INTERRUPT_ENABLE != 0 && self.serial.is_full();
        let enabled = self.xcsr & INTERRUPT_ENABLE != 0 && has_come(self.enabled_at, board);
        let ready = enabled && self.serial.can_transmit(board);
        self.receiver.follow(done, board);
        self.transmitter.follow(ready, board);
    }

    fn break_signal(&self) -> Option<BreakSignal> {
        Some(BreakSignal::Status)
    }

    fn receive_break(&mut self, board: &mut Board) {
        if self.serial.receive_break() {
            (self.overrun, self.framing_error) = (false, true);
            // The key that it displaces may have had its interrupt already.
            self.receiver.follow(false, board);
            self.wake(board);
        }
    }

    fn reset(&mut self, board: &mut Board) {
        self.serial.reset();
        (self.rcsr, self.xcsr) = (0, 0);
        (self.overrun, self.framing_error) = (false, false);
        self.wake(board);
    }

    fn acknowledge(&mut self, output: Output, board: &mut Board) -> u16 {
        match output == self.receiver.output {
            true => self.receiver.grant(board),
            false => self.transmitter.grant(board),
        }
    }
}
