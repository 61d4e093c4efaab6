//! Runs the `mos6502` crate against a [`Bus`].
//!
//! The common opcodes each have their own instance of the crate's code, which shrinks to a few host
//! instructions, given `lto = "fat"` and `codegen-units = 1`.

use ::mos6502::cpu::CPU;
use ::mos6502::instruction::{AddressingMode, Instruction, Nmos6502};
use ::mos6502::registers::{Registers, StackPointer, Status};
use ::mos6502::{ArithmeticOutput, Variant};

use super::wires::Wires;
use super::{Mos6502, corrections};
use crate::interface::Bus;

/// Why the run loop must look up from executing instructions.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// CLI, SEI or PLP changed the I flag after the interrupt line was sampled.
    LateMask {
        was: bool,
    },
    /// RTI may have cleared the I flag, with effect at once.
    Return,
    Jam,
}

/// The crate's NMOS variant, with no gaps in its opcode table. Unless `OPCODE` is [`ANY`], it is
/// only ever given that opcode, and so the compiler drops the rest of the crate's two big matches.
struct Chip<const OPCODE: u16>;

const ANY: u16 = 0x100;

impl<const OPCODE: u16> Chip<OPCODE> {
    #[inline(always)]
    fn opcode(fetched: u8) -> u8 {
        u8::try_from(OPCODE).unwrap_or(fetched)
    }
}

macro_rules! nmos_arithmetic {
    ($($name:ident)*) => {$(
        #[inline]
        fn $name(accumulator: u8, value: u8, carry: bool) -> ArithmeticOutput {
            Nmos6502::$name(accumulator, value, carry)
        }
    )*};
}

impl<const OPCODE: u16> Variant for Chip<OPCODE> {
    #[inline(always)]
    fn decode(opcode: u8) -> Option<(Instruction, AddressingMode)> {
        Some(corrections::decode(Self::opcode(opcode)))
    }

    nmos_arithmetic!(adc_binary adc_decimal sbc_binary sbc_decimal);
}

/// Gives each listed opcode an engine of its own. The others share one.
macro_rules! dispatch {
    ($cpu:ident, $bus:ident, $fetched:ident: $($opcode:literal)*) => {
        match $fetched {
            // Each takes a tenth of a second to compile, which a debug build is spared.
            $(
                #[cfg(not(debug_assertions))]
                $opcode => $cpu.execute::<_, $opcode>($bus, $fetched),
            )*
            _ => $cpu.execute_apart($bus, $fetched),
        }
    };
}

impl Mos6502 {
    /// The registers in the crate's form.
    #[inline(always)]
    pub(super) fn load(&self) -> Registers {
        Registers {
            program_counter: self.pc as u16,
            accumulator: self.a,
            index_x: self.x,
            index_y: self.y,
            stack_pointer: StackPointer(self.s),
            status: Status::from_bits_retain(self.p),
            mpr: [0; 8],
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, registers: &Registers) {
        self.pc = registers.program_counter.into();
        self.a = registers.accumulator;
        self.x = registers.index_x;
        self.y = registers.index_y;
        self.s = registers.stack_pointer.0;
        self.p = registers.status.bits();
    }

    #[inline(always)]
    pub(super) fn masked(&self) -> bool {
        self.p & Status::PS_DISABLE_INTERRUPTS.bits() != 0
    }

    /// Executes until the deadline or an event.
    pub(super) fn execute_many(&mut self, bus: &mut impl Bus) -> Option<Event> {
        // A copy whose address goes nowhere can live in the host's registers.
        let mut cpu = self.clone();
        loop {
            let opcode = cpu.fetch(bus);
            // Every documented opcode but BRK, RTI, CLI, SEI and SED.
            let event = dispatch!(cpu, bus, opcode:
                0x01 0x05 0x06 0x08 0x09 0x0A 0x0D 0x0E 0x10 0x11 0x15 0x16 0x18 0x19 0x1D 0x1E
                0x20 0x21 0x24 0x25 0x26 0x28 0x29 0x2A 0x2C 0x2D 0x2E 0x30 0x31 0x35 0x36 0x38
                0x39 0x3D 0x3E 0x41 0x45 0x46 0x48 0x49 0x4A 0x4C 0x4D 0x4E 0x50 0x51 0x55 0x56
                0x59 0x5D 0x5E 0x60 0x61 0x65 0x66 0x68 0x69 0x6A 0x6C 0x6D 0x6E 0x70 0x71 0x75
                0x76 0x79 0x7D 0x7E 0x81 0x84 0x85 0x86 0x88 0x8A 0x8C 0x8D 0x8E 0x90 0x91 0x94
                0x95 0x96 0x98 0x99 0x9A 0x9D 0xA0 0xA1 0xA2 0xA4 0xA5 0xA6 0xA8 0xA9 0xAA 0xAC
                0xAD 0xAE 0xB0 0xB1 0xB4 0xB5 0xB6 0xB8 0xB9 0xBA 0xBC 0xBD 0xBE 0xC0 0xC1 0xC4
                0xC5 0xC6 0xC8 0xC9 0xCA 0xCC 0xCD 0xCE 0xD0 0xD1 0xD5 0xD6 0xD8 0xD9 0xDD 0xDE
                0xE0 0xE1 0xE4 0xE5 0xE6 0xE8 0xE9 0xEA 0xEC 0xED 0xEE 0xF0 0xF1 0xF5 0xF6 0xF9
                0xFD 0xFE
            );
            if event.is_some() || cpu.cycles >= bus.deadline() {
                *self = cpu;
                return event;
            }
        }
    }

    pub(super) fn execute_one(&mut self, bus: &mut impl Bus) -> Option<Event> {
        let opcode = self.fetch(bus);
        self.execute_any(bus, opcode)
    }

    #[inline(always)]
    fn fetch(&self, bus: &mut impl Bus) -> u8 {
        Wires::new(bus, self.cycles).read(self.pc as u16)
    }

    /// Lends the shared engine a copy, so that the address of `self` stays private.
    #[inline(always)]
    fn execute_apart(&mut self, bus: &mut impl Bus, opcode: u8) -> Option<Event> {
        let mut copy = self.clone();
        let event = copy.execute_any(bus, opcode);
        *self = copy;
        event
    }

    #[inline(never)]
    fn execute_any(&mut self, bus: &mut impl Bus, opcode: u8) -> Option<Event> {
        self.execute::<_, ANY>(bus, opcode)
    }

    /// Executes the instruction whose opcode has just been fetched.
    #[inline]
    fn execute<B: Bus, const OPCODE: u16>(&mut self, bus: &mut B, fetched: u8) -> Option<Event> {
        let opcode = Chip::<OPCODE>::opcode(fetched);
        let was = self.masked();
        let mut wires = Wires::new(bus, self.cycles + 1);
        wires.opcode = Some(opcode);
        let mut decoder = CPU::new(wires, Chip::<OPCODE>);
        decoder.registers = self.load();
        let decoded = decoder
            .fetch_next_and_decode()
            .expect("every opcode is known");
        let (instruction, ..) = decoded;
        let mut wires = decoder.memory;

        let latch = wires.fill(decoded, StackPointer(self.s));
        let mut cpu = CPU::new(latch, Chip::<OPCODE>);
        cpu.registers = self.load();
        cpu.registers.program_counter = decoder.registers.program_counter;
        corrections::execute(&mut cpu, opcode, decoded);
        wires.empty(&cpu.memory);
        let pc = &mut cpu.registers.program_counter;
        corrections::mend_pc(&mut wires, instruction, self.pc as u16, pc);

        self.store(&cpu.registers);
        self.cycles += cpu.cycles;
        self.instructions += 1;
        match instruction {
            Instruction::CLI | Instruction::SEI | Instruction::PLP => {
                (was != self.masked()).then_some(Event::LateMask { was })
            }
            Instruction::RTI => Some(Event::Return),
            Instruction::JAM => Some(Event::Jam),
            _ => None,
        }
    }
}
