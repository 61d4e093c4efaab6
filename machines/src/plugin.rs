//! What it takes to add a device or a core to a [`Catalog`](crate::Catalog).
//!
//! A device implements [`Device`], and is made from its options in a description and a [`Setup`].
//! A core implements [`Core`]. Descriptions then name them as they do the built-in ones. Here a
//! processor with one instruction reads a new device twice:
//!
//! ```
//! use escapade_machines::plugin::{
//!     Address, Board, Bus, Core, Device, Processor, Setup, state, stateful,
//! };
//! use escapade_machines::{Catalog, Cycles, Description, Event, Halt, Machine, Register};
//!
//! /// Each instruction is two addresses, and copies a byte from the first to the second.
//! #[derive(Default)]
//! struct Mover {
//!     pc: u8,
//!     moves: u64,
//! }
//! state! { Mover { pc, moves } }
//!
//! impl<B: Bus> Core<B> for Mover {
//!     fn reset(&mut self, _bus: &mut B) {
//!         self.pc = 0;
//!     }
//!
//!     fn jump(&mut self, address: u32) {
//!         self.pc = address as u8;
//!     }
//!
//!     fn run(&mut self, bus: &mut B) -> Result<(), Halt> {
//!         // An access can bring the deadline forward, so it is read afresh each time.
//!         while 4 * self.moves < bus.deadline() {
//!             let (pc, now) = (u32::from(self.pc), 4 * self.moves);
//!             let fault = |_| Halt::new("bus error", pc);
//!             let [from, to] = bus.read_word(pc, now).map_err(fault)?.to_le_bytes();
//!             if from == to {
//!                 return Err(Halt::new("idle move", pc));
//!             }
//!             let byte = bus.read(from.into(), now).map_err(fault)?;
//!             bus.write(to.into(), byte, now).map_err(fault)?;
//!             self.pc = self.pc.wrapping_add(2);
//!             self.moves += 1;
//!         }
//!         Ok(())
//!     }
//!
//!     fn cycles(&self) -> Cycles {
//!         4 * self.moves
//!     }
//!
//!     fn instructions(&self) -> u64 {
//!         self.moves
//!     }
//!
//!     fn registers(&self) -> Vec<Register> {
//!         vec![Register::new("PC", self.pc.into(), 8)]
//!     }
//!
//!     stateful!();
//! }
//!
//! #[derive(serde::Deserialize)]
//! struct Options {
//!     at: Address,
//!     step: u8,
//! }
//!
//! /// One register, which goes up each time that it is read.
//! struct Counter {
//!     count: u8,
//!     step: u8,
//! }
//! state! { Counter { count } except { step } }
//!
//! impl Counter {
//!     fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
//!         setup.map(options.at, 1, 0)?;
//!         Ok(Self { count: 0, step: options.step })
//!     }
//! }
//!
//! impl Device for Counter {
//!     fn read(&mut self, _register: u32, _board: &mut Board) -> u8 {
//!         self.count = self.count.wrapping_add(self.step);
//!         self.count
//!     }
//!
//!     fn reset(&mut self, _board: &mut Board) {
//!         self.count = 0;
//!     }
//!
//!     stateful!();
//! }
//!
//! let mut catalog = Catalog::new();
//! catalog.add_core("mover", Processor::new(16, || Box::new(Mover::default())));
//! catalog.add_device("Counter", Counter::new);
//! catalog.add_firmware("count-twice", &[0xF0, 0x10, 0xF0, 0x11, 0, 0]);
//!
//! let text = r#"Machine(
//!     version: 1, name: "toy", core: "mover", clock_hz: 1000,
//!     memory: [Ram(at: 0, size: 0x80)],
//!     devices: [Counter(at: Memory(0xF0), step: 5)],
//!     load: [Firmware(name: "count-twice", at: 0)],
//! )"#;
//! let mut machine = Machine::new(&Description::parse(text, "toy.ron")?, &catalog)?;
//!
//! assert_eq!(machine.run(1000), Event::Halted(Halt::new("idle move", 4)));
//! assert_eq!([machine.peek(0x10), machine.peek(0x11)], [Some(5), Some(10)]);
//! // `state!` and `stateful!` are all that snapshots need.
//! assert!(machine.save().is_ok());
//! # Ok::<(), escapade_machines::DescriptionError>(())
//! ```

pub use escapade_cores::{Bus, Core, NoAnswer, Plain, State, Value, state, stateful};

pub use crate::board::Board;
pub use crate::bus::SystemBus;
pub use crate::device::{Device, Screen};
pub use crate::layout::Address;
pub use crate::processor::Processor;
pub use crate::setup::Setup;
pub use crate::wiring::{Input, Line, Output};
