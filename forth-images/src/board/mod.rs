//! The Forth for any board that has a serial terminal, compiled when the board is known.
//!
//! ```
//! use escapade_forth_images::board::{self, Board, SerialPort};
//!
//! let mut board = Board::new("6502", "breadboard", 1_000_000);
//! board.ram.push(0..0xC000);
//! board.rom.push(0xF000..0x1_0000);
//! board.terminal = Some(SerialPort::new("Acia6551", 0xC000, false, None));
//! let system = board::build(&board)?;
//! assert_eq!(system.ram.address, 0x200);
//! assert_eq!(system.rom.map(|rom| rom.bytes.len()), Some(0x1000));
//! # Ok::<(), board::BoardError>(())
//! ```
//!
//! The Forth's side is `forth/board/serial/`. It polls its ports and counts cycles, so it needs
//! neither interrupts nor a clock.

mod chips;
mod error;
mod hardware;
mod memory_map;
mod processors;
mod reset;
mod settings;
mod sources;
mod system;
mod timing;

pub use error::BoardError;
pub use hardware::{Board, Device, Segment, SerialPort};
#[doc(hidden)]
pub use sources::FILES;
pub use system::{System, build};
