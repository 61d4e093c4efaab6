//! What a machine tells its host.

use escapade_cores::{Halt, state};

use crate::media::Extent;

/// Why [`Machine::run`](crate::Machine::run) returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The time has come.
    Reached,
    /// The last instruction sent a byte on the host link.
    Link(u8),
    /// The last instruction sent a byte to the terminal. Some guests put parity in bit 7.
    Console(u8),
    /// The guest has changed a medium.
    Written(Extent),
    /// The processor has stopped, and stays so until [`Machine::reset`](crate::Machine::reset) or
    /// [`Machine::press_reset`](crate::Machine::press_reset).
    Halted(Halt),
}

state! { enum Event { Reached, Link(byte), Console(byte), Written(extent), Halted(halt) } }
