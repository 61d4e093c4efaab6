//! What a Forth builder is told of a board, and what it gives back.

use std::ops::Range;

use serde::Deserialize;

/// Where a device's registers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub enum Address {
    /// In the memory space.
    Memory(u32),
    /// Among the I/O ports.
    Port(u32),
}

/// The hardware that `Forth()` is built for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BoardLayout {
    /// The name of the core, such as `6502`.
    pub core: String,
    /// The board's name for people.
    pub title: String,
    /// Processor cycles in a second.
    pub clock_hz: u64,
    /// The description's `Ram`, less what its other `load` entries occupy. The ranges are in
    /// ascending order, and regions that touch are joined.
    pub ram: Vec<Range<u32>>,
    /// The description's `Rom`, in the same way as `ram`.
    pub rom: Vec<Range<u32>>,
    /// The devices, in the description's order.
    pub devices: Vec<DeviceLayout>,
    /// The index in `devices` of the serial port with `to: Terminal`.
    pub terminal: Option<usize>,
    /// The index in `devices` of the serial port with `to: Link`.
    pub link: Option<usize>,
}

/// One device of a [`BoardLayout`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeviceLayout {
    /// The name in the description, such as `Acia6551`.
    pub name: String,
    /// The start of the first addresses that it maps, if it has registers.
    pub at: Option<Address>,
    /// The `vector` of a built-in Unibus device.
    pub vector: Option<u16>,
}

/// What a Forth builder puts in memory at power-on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Firmware {
    /// Physical addresses and their bytes. They must fit in RAM or ROM, and may not overlap.
    pub segments: Vec<(u32, Vec<u8>)>,
    /// A physical address to start at after a reset, unless the description has a `start`.
    pub start: Option<u32>,
}
