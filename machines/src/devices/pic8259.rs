//! Intel 8259A programmable interrupt controller. Its inputs are the lines `Irq(0)` to `Irq(7)`.
//!
//! | Offset | Read | Write |
//! |---|---|---|
//! | 0 | Requests or in-service, as OCW3 chose; or the answer to a poll | ICW1 (bit 4 set), OCW3 (bit 3 set), OCW2 |
//! | 1 | The mask | ICW2 to ICW4 after ICW1, then the mask |
//!
//! Modelled: edge and level triggering, every kind of end of interrupt and rotation, the special
//! mask and polling. As on the chip, a request that falls before it is granted is forgotten.
//! At power-on every line is masked. Not modelled: cascading with its special nesting, the 8080's
//! CALL sequence, and the freezing of requests between a poll and its answer.

use escapade_cores::{state, stateful};
use serde::Deserialize;

use crate::board::Board;
use crate::device::Device;
use crate::layout::Address;
use crate::setup::Setup;
use crate::wiring::{Input, Line, Output};

const ICW1_WANTS_ICW4: u8 = 0x01;
const ICW1_SINGLE: u8 = 0x02;
const ICW1_LEVEL: u8 = 0x08;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    size: Option<u32>,
}

/// What a write to offset 1 is.
#[derive(Clone, Copy, Default)]
enum Expected {
    Icw2,
    Icw3,
    Icw4,
    #[default]
    Mask,
}

state! { enum Expected { Icw2, Icw3, Icw4, Mask } }

#[derive(Default)]
struct Registers {
    icw1: u8,
    expected: Expected,
    base: u8,
    /// Lines that have risen and are still high.
    edges: u8,
    in_service: u8,
    mask: u8,
    /// The line with the highest priority.
    first: u8,
    automatic_end: bool,
    automatic_rotation: bool,
    special_mask: bool,
    read_in_service: bool,
    polling: bool,
}

state! {
    Registers {
        icw1, expected, base, edges, in_service, mask, first, automatic_end, automatic_rotation,
        special_mask, read_in_service, polling,
    }
    if |it| it.first < 8
}

pub(super) struct Pic8259 {
    inputs: Vec<Input>,
    output: Output,
    lines: u8,
    registers: Registers,
}

state! { Pic8259 { lines, registers } except { inputs, output } }

impl Pic8259 {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.map_repeating(options.at, 2, 0, options.size)?;
        Ok(Self {
            inputs: (0..8)
                .map(|n| setup.watch(&Line::Irq(n)))
                .collect::<Result<_, _>>()?,
            output: setup.output(&Line::Cpu)?,
            lines: 0,
            registers: Registers::default(),
        })
    }

    fn requests(&self) -> u8 {
        if self.registers.icw1 & ICW1_LEVEL != 0 {
            self.lines
        } else {
            self.registers.edges
        }
    }

    /// The line that may interrupt now.
    fn pending(&self) -> Option<u8> {
        let serving = self.registers.serving();
        let line = self
            .registers
            .highest(self.requests() & !self.registers.mask | serving)?;
        (serving & 1 << line == 0).then_some(line)
    }

    fn grant(&mut self) -> Option<u8> {
        let line = self.pending()?;
        let registers = &mut self.registers;
        registers.edges &= !(1 << line);
        if !registers.automatic_end {
            registers.in_service |= 1 << line;
        } else if registers.automatic_rotation {
            registers.make_lowest(line);
        }
        Some(line)
    }

    fn drive(&self, board: &mut Board) {
        board.drive(self.output, self.pending().is_some());
    }
}

impl Registers {
    fn highest(&self, lines: u8) -> Option<u8> {
        let rank = lines.rotate_right(self.first.into()).trailing_zeros() as u8;
        (lines != 0).then_some((rank + self.first) % 8)
    }

    /// The lines whose service holds back those below them.
    fn serving(&self) -> u8 {
        if self.special_mask {
            self.in_service & !self.mask
        } else {
            self.in_service
        }
    }

    fn make_lowest(&mut self, line: u8) {
        self.first = (line + 1) % 8;
    }

    fn write_data(&mut self, value: u8) {
        let last = if self.icw1 & ICW1_WANTS_ICW4 != 0 {
            Expected::Icw4
        } else {
            Expected::Mask
        };
        match std::mem::take(&mut self.expected) {
            Expected::Icw2 => {
                self.base = value & 0xF8;
                self.expected = if self.icw1 & ICW1_SINGLE != 0 {
                    last
                } else {
                    Expected::Icw3
                };
            }
            Expected::Icw3 => self.expected = last,
            Expected::Icw4 => self.automatic_end = value & 2 != 0,
            Expected::Mask => self.mask = value,
        }
    }

    fn write_ocw2(&mut self, value: u8) {
        let (rotate, specific, end) = (value & 0x80 != 0, value & 0x40 != 0, value & 0x20 != 0);
        if !specific && !end {
            self.automatic_rotation = rotate;
            return;
        }
        let line = if specific {
            Some(value & 7)
        } else {
            self.highest(self.serving())
        };
        let Some(line) = line else { return };
        if end {
            self.in_service &= !(1 << line);
        }
        if rotate {
            self.make_lowest(line);
        }
    }

    fn write_ocw3(&mut self, value: u8) {
        self.polling = value & 0x04 != 0;
        if value & 0x02 != 0 {
            self.read_in_service = value & 0x01 != 0;
        }
        if value & 0x40 != 0 {
            self.special_mask = value & 0x20 != 0;
        }
    }
}

impl Device for Pic8259 {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        if std::mem::take(&mut self.registers.polling) {
            let answer = self.grant().map_or(0, |line| 0x80 | line);
            self.drive(board);
            return answer;
        }
        match register {
            0 if self.registers.read_in_service => self.registers.in_service,
            0 => self.requests(),
            _ => self.registers.mask,
        }
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        let registers = &mut self.registers;
        match (register, value & 0x18) {
            (1, _) => registers.write_data(value),
            (_, 0x00) => registers.write_ocw2(value),
            (_, 0x08) => registers.write_ocw3(value),
            _ => {
                *registers = Registers {
                    icw1: value,
                    expected: Expected::Icw2,
                    ..Default::default()
                }
            }
        }
        self.drive(board);
    }

    fn power_on(&mut self, _board: &mut Board) {
        self.lines = 0;
        self.registers = Registers {
            mask: 0xFF,
            ..Registers::default()
        };
    }

    fn sense(&mut self, input: Input, active: bool, board: &mut Board) {
        let Some(line) = self.inputs.iter().position(|&pin| pin == input) else {
            return;
        };
        for bits in [&mut self.lines, &mut self.registers.edges] {
            *bits = *bits & !(1 << line) | u8::from(active) << line;
        }
        self.drive(board);
    }

    fn acknowledge(&mut self, _output: Output, board: &mut Board) -> u16 {
        let line = self.grant().unwrap_or(7);
        self.drive(board);
        (self.registers.base | line).into()
    }
}
