//! Machine code that is put into a machine on top of what its description loads.

use escapade_cores::{Core, Cycles};

use crate::bus::SystemBus;

/// A ROM that has not reached the program's stub after this many cycles never will.
const LONGEST_BOOT: Cycles = 10_000_000;

/// What [`Machine::install`](crate::Machine::install) loads and starts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Program {
    /// Physical addresses and their bytes, loaded in order. What lies beyond
    /// [`Machine::room`](crate::Machine::room) is left out.
    pub blocks: Vec<(u32, Vec<u8>)>,
    /// A physical address to start at, in place of the machine's own.
    pub start: Option<u32>,
    /// The registers that are set last, by name.
    pub registers: Vec<(String, u32)>,
    /// Lets the ROM set the machine up first: code that halts, and the address at which the ROM
    /// will find and start it. It is gone again when the blocks are loaded.
    pub decoy: Option<(u32, Vec<u8>)>,
}

impl Program {
    /// Loads a program that starts cold, before the processor's reset can read a vector from it.
    pub(crate) fn prepare(&self, bus: &mut SystemBus) {
        if self.decoy.is_none() {
            self.load(bus);
        }
    }

    pub(crate) fn launch(&self, core: &mut dyn Core<SystemBus>, bus: &mut SystemBus) {
        if let Some((at, stub)) = &self.decoy {
            let hidden = exchange(bus, *at, stub);
            run_to_halt(core, bus);
            exchange(bus, *at, &hidden);
            self.load(bus);
        }
        self.enter(core);
    }

    /// Starts again in what is in memory. A program that needed the ROM leaves the start to it.
    pub(crate) fn restart(&self, core: &mut dyn Core<SystemBus>) {
        if self.decoy.is_none() {
            self.enter(core);
        }
    }

    fn enter(&self, core: &mut dyn Core<SystemBus>) {
        if let Some(start) = self.start {
            core.jump(start);
        }
        for (name, value) in &self.registers {
            core.set_register(name, *value);
        }
    }

    fn load(&self, bus: &mut SystemBus) {
        for (at, bytes) in &self.blocks {
            exchange(bus, *at, bytes);
        }
    }
}

/// Stores as many of the bytes as fit, and returns those that were there.
fn exchange(bus: &mut SystemBus, at: u32, bytes: &[u8]) -> Vec<u8> {
    let memory = &mut bus.board.memory;
    let mut bytes = bytes[..bytes.len().min(memory.room(at))].to_vec();
    let place = memory.bytes(at..at + bytes.len() as u32);
    place.swap_with_slice(&mut bytes);
    bytes
}

fn run_to_halt(core: &mut dyn Core<SystemBus>, bus: &mut SystemBus) {
    let end = core.cycles() + LONGEST_BOOT;
    let mut halted = false;
    while !halted && core.cycles() < end {
        bus.board.deadline = end.min(bus.board.next_alarm);
        halted = core.run(bus).is_err();
        bus.advance(core.cycles());
    }
}
