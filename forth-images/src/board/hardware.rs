//! A board, as far as the Forth needs to know it.

use std::ops::Range;

/// The hardware to build a Forth for. Addresses are physical.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Board {
    /// `8088`, `6502` or `pdp11`.
    pub core: String,
    /// What the banner calls the board.
    pub title: String,
    /// Processor cycles in a second.
    pub clock_hz: u64,
    /// The RAM that the Forth may use, in any order.
    pub ram: Vec<Range<u32>>,
    /// The ROM that the Forth may fill, in any order.
    pub rom: Vec<Range<u32>>,
    /// The port of the screen and the keyboard.
    pub terminal: Option<SerialPort>,
    /// The port of the host link.
    pub link: Option<SerialPort>,
    /// Every device.
    pub devices: Vec<Device>,
}

impl Board {
    /// A board with no memory and no devices.
    pub fn new(core: &str, title: &str, clock_hz: u64) -> Self {
        Self {
            core: core.to_owned(),
            title: title.to_owned(),
            clock_hz,
            ..Self::default()
        }
    }
}

/// A serial chip and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SerialPort {
    /// `Acia6551`, `Uart8250` or `Dl11`.
    pub device: String,
    /// The address of its first register.
    pub address: u32,
    /// Whether that address is among the I/O ports, not in memory.
    pub is_io_port: bool,
    /// The interrupt vector of its receiver, if it has a fixed one.
    pub vector: Option<u16>,
}

impl SerialPort {
    /// A port with these fields.
    pub fn new(device: &str, address: u32, is_io_port: bool, vector: Option<u16>) -> Self {
        Self {
            device: device.to_owned(),
            address,
            is_io_port,
            vector,
        }
    }
}

/// Any device of a board.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// Its name in a machine description, such as `Kw11L`.
    pub name: String,
    /// The address of its first register, if it has any.
    pub address: Option<u32>,
    /// Its first interrupt vector, if it has a fixed one.
    pub vector: Option<u16>,
}

impl Device {
    /// A device with these fields.
    pub fn new(name: &str, address: Option<u32>, vector: Option<u16>) -> Self {
        Self {
            name: name.to_owned(),
            address,
            vector,
        }
    }
}

/// The contents of a part of memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// The physical address of the first byte.
    pub address: u32,
    /// The contents.
    pub bytes: Vec<u8>,
}
