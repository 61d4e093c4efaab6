//! National 8250 UART, as on IBM's asynchronous adapter: a 1.8432 MHz crystal, and OUT2 lets the
//! interrupt out.
//!
//! | Offset | Register |
//! |---|---|
//! | 0 | Received data, data to transmit; with DLAB, the divisor's low byte |
//! | 1 | Interrupt enable: 3 modem, 2 line status, 1 transmitter, 0 receiver; with DLAB, the high byte |
//! | 2 | Interrupt identification: 6 line status, 4 receiver, 2 transmitter, 0 modem, 1 none |
//! | 3 | Line control: 7 DLAB, 3 parity, 2 more stop bits, 1-0 word length |
//! | 4 | Modem control: 4 loop-back, 3 OUT2, 2 OUT1, 1 RTS, 0 DTR |
//! | 5 | Line status: 6 transmitter idle, 5 holding register empty, 4 break, 3 framing error, 2 parity error, 1 overrun, 0 data ready |
//! | 6 | Modem status: 7 carrier, 6 ring, 5 DSR, 4 CTS, 3-0 their changes |
//!
//! The 8250 has no scratch register. A cable holds carrier, DSR and CTS on. On a cable, word length
//! and parity set only how long a character takes. A loop-back drops the bits beyond the word, and
//! keeps the baud rate even on the link's port. To test the interrupts, a program may write bits 5-0
//! of the line status and 3-0 of the modem status. Not modelled: errors on a cable, and sending a
//! break.

use std::mem::take;

use escapade_cores::{state, stateful};
use serde::Deserialize;

use super::bits::flag;
use super::serial::Serial;
use crate::board::{Board, Peer};
use crate::device::{BreakSignal, Device};
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::{Line, Output};

const DLAB: u8 = 0x80;
const OUT2: u8 = 0x08;
const LOOP_BACK: u8 = 0x10;
const RING: u8 = 0x40;
const DATA_READY: u8 = 0x01;
const OVERRUN: u8 = 0x02;
const BAD_CHARACTER: u8 = 0x1C;
/// A break has no stop bit, so it is a framing error too.
const BREAK_RECEIVED: u8 = 0x18;
const HOLDING_EMPTY: u8 = 0x20;
const TRANSMITTER_ENABLE: u8 = 0x02;
const NO_INTERRUPT: u8 = 1;
const TRANSMITTER_INTERRUPT: u8 = 2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    interrupt: Option<Line>,
    to: Option<Peer>,
}

pub(super) struct Uart8250 {
    serial: Serial,
    output: Option<Output>,
    divisor: [u8; 2],
    enabled: u8,
    line_control: u8,
    modem_control: u8,
    modem_changes: u8,
    /// The bits of `BAD_CHARACTER` that a break or the program has set.
    line_errors: u8,
    /// Whether the program has been told that the holding register is empty.
    announced: bool,
}

state! {
    Uart8250 {
        serial, divisor, enabled, line_control, modem_control, modem_changes, line_errors = 0,
        announced,
    }
    except { output }
}

impl Uart8250 {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, 8, 0)?;
        Ok(Self {
            serial: Serial::new(options.to, setup)?,
            output: setup.optional_output(options.interrupt)?,
            divisor: [12, 0],
            enabled: 0,
            line_control: 0,
            modem_control: 0,
            modem_changes: 0,
            line_errors: 0,
            announced: false,
        })
    }

    fn word_length(&self) -> u8 {
        5 + (self.line_control & 3)
    }

    fn set_speed(&mut self, board: &Board) {
        let data = u64::from(self.word_length());
        let parity = u64::from(self.line_control >> 3 & 1);
        let stop_halves = match (self.line_control & 4, data) {
            (0, _) => 2,
            (_, 5) => 3,
            _ => 4,
        };
        let divisor = u64::from(u16::from_le_bytes(self.divisor).wrapping_sub(1)) + 1;
        let halves = 2 * (1 + data + parity) + stop_halves;
        self.serial
            .set_character_time(board.cycles(halves * divisor, 2 * 115_200));
    }

    fn transmit(&mut self, byte: u8, board: &mut Board) {
        let unused = flag(self.serial.loop_back, 8 - self.word_length());
        // The line falls before an empty holding register raises it again.
        self.announced = true;
        self.drive(board);
        self.serial.transmit(byte & 0xFF >> unused, board);
        self.announced = false;
    }

    fn modem_inputs(&self) -> u8 {
        let control = self.modem_control;
        match self.serial.loop_back {
            true => (control & 0x0C) << 4 | (control & 1) << 5 | (control & 2) << 3,
            false => flag(self.serial.is_connected(), 0xB0),
        }
    }

    fn set_modem_control(&mut self, value: u8) {
        let before = self.modem_inputs();
        self.modem_control = value & 0x1F;
        self.serial.loop_back = value & LOOP_BACK != 0;
        let after = self.modem_inputs();
        // Only the end of a ring counts as a change.
        self.modem_changes |= ((before ^ after) & !(after & RING)) >> 4;
    }

    fn identification(&self, board: &mut Board) -> u8 {
        let wanted = |bit: u8| self.enabled & bit != 0;
        if wanted(0x04) && (self.serial.overrun || self.line_errors != 0) {
            6
        } else if wanted(0x01) && self.serial.is_full() {
            4
        } else if wanted(TRANSMITTER_ENABLE) && !self.announced && self.serial.can_transmit(board) {
            TRANSMITTER_INTERRUPT
        } else if wanted(0x08) && self.modem_changes != 0 {
            0
        } else {
            NO_INTERRUPT
        }
    }

    fn line_status(&mut self, board: &mut Board) -> u8 {
        flag(self.serial.is_idle(board), 0x40)
            | flag(self.serial.can_transmit(board), HOLDING_EMPTY)
            | take(&mut self.line_errors)
            | flag(take(&mut self.serial.overrun), OVERRUN)
            | flag(self.serial.is_full(), DATA_READY)
    }

    fn set_line_status(&mut self, value: u8, board: &mut Board) {
        match value & DATA_READY {
            0 => _ = self.serial.take(board),
            _ => self.serial.fill(),
        }
        self.serial.overrun = value & OVERRUN != 0;
        self.line_errors = value & BAD_CHARACTER;
        self.announced &= value & HOLDING_EMPTY == 0;
        self.drive(board);
    }

    fn drive(&self, board: &mut Board) {
        if let Some(output) = self.output {
            let open = self.modem_control & (OUT2 | LOOP_BACK) == OUT2;
            let active = open && self.identification(board) != NO_INTERRUPT;
            board.drive(output, active);
        }
    }
}

impl Device for Uart8250 {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        let value = match register {
            0 | 1 if self.line_control & DLAB != 0 => self.divisor[register as usize],
            0 => self.serial.take(board),
            1 => self.enabled,
            2 => {
                let identification = self.identification(board);
                self.announced |= identification == TRANSMITTER_INTERRUPT;
                identification
            }
            3 => self.line_control,
            4 => self.modem_control,
            5 => self.line_status(board),
            6 => self.modem_inputs() | take(&mut self.modem_changes),
            _ => 0xFF,
        };
        // The line falls before the link's next byte raises it again: the 8259 needs the edge.
        self.drive(board);
        self.wake(board);
        value
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        match register {
            0 | 1 if self.line_control & DLAB != 0 => {
                self.divisor[register as usize] = value;
                self.set_speed(board);
            }
            0 => self.transmit(value, board),
            1 => {
                self.announced &= value & !self.enabled & TRANSMITTER_ENABLE == 0;
                self.enabled = value & 0x0F;
            }
            3 => {
                self.line_control = value;
                self.set_speed(board);
            }
            4 => {
                self.set_modem_control(value);
                self.set_speed(board);
            }
            5 => self.set_line_status(value, board),
            6 => self.modem_changes = value & 0x0F,
            _ => {}
        }
        self.wake(board);
    }

    fn wake(&mut self, board: &mut Board) {
        self.serial.receive(board);
        self.drive(board);
    }

    fn break_signal(&self) -> Option<BreakSignal> {
        Some(BreakSignal::Status)
    }

    fn receive_break(&mut self, board: &mut Board) {
        if self.serial.receive_break() {
            self.line_errors |= BREAK_RECEIVED;
            self.drive(board);
        }
    }

    fn reset(&mut self, board: &mut Board) {
        self.serial.reset();
        (self.enabled, self.line_control, self.line_errors) = (0, 0, 0);
        (self.modem_control, self.modem_changes) = (0, 0);
        self.set_speed(board);
        self.wake(board);
    }
}
