//! What a board lacks.

use std::fmt;
use std::ops::Range;

use super::chips::CHIPS;
use super::processors::{PROCESSORS, Processor};

/// Why there is no Forth for a board. Addresses are physical.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoardError {
    /// There is no nucleus for the core of this name.
    UnknownCore(String),
    /// No serial port leads to a terminal.
    NoTerminal,
    /// There is no driver for the serial chip of this name.
    UnknownSerialChip(String),
    /// The Forth cannot address a serial port.
    PortOutOfReach {
        /// The core's name.
        core: &'static str,
        /// The chip's name.
        device: String,
        /// Where it is.
        address: u32,
    },
    /// RAM is missing where the processor must have some.
    NoLowRam {
        /// The core's name.
        core: &'static str,
        /// What must be RAM.
        range: Range<u32>,
        /// What it is for.
        purpose: &'static str,
    },
    /// No piece of RAM is large enough.
    TooLittleRam {
        /// The core's name.
        core: &'static str,
        /// The size of the smallest piece that would do.
        needed: u32,
        /// Where that piece must lie.
        within: Range<u32>,
        /// The board's largest piece there, which may be empty.
        largest: Range<u32>,
    },
    /// No free memory is where the processor looks after a reset.
    NoResetVector {
        /// The core's name.
        core: &'static str,
        /// Where it looks.
        range: Range<u32>,
    },
    /// In the memory that was read back, the dictionary pointer has this impossible value.
    DamagedDictionary(u16),
    /// The Forth's own source did not compile, which is a fault in Escapade.
    Compilation(escapade_cross::Error),
}

/// An address in the radix that is usual for the core.
fn number(core: &str, address: u32) -> String {
    match Processor::of(core).is_some_and(|processor| processor.is_octal) {
        true => format!("{address:#08o}"),
        false => format!("{address:#06X}"),
    }
}

fn span(core: &str, range: &Range<u32>) -> String {
    let [first, last] = [range.start, range.end.saturating_sub(1)].map(|it| number(core, it));
    format!("{first}-{last}")
}

impl fmt::Display for BoardError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnknownCore(core) => {
                let known = PROCESSORS.each_ref().map(|it| it.name).join(", ");
                write!(
                    f,
                    "there is no Forth for the core `{core}`, only for {known}"
                )
            }
            Self::NoTerminal => {
                f.write_str("the Forth needs a terminal, and no serial port has `to: Terminal`")
            }
            Self::UnknownSerialChip(chip) => {
                let known = CHIPS.each_ref().map(|it| it.name).join(", ");
                write!(f, "the Forth has no driver for `{chip}`, only for {known}")
            }
            Self::PortOutOfReach {
                core,
                device,
                address,
            } => {
                let address = number(core, *address);
                write!(
                    f,
                    "the `{device}` at {address} is outside what the Forth can address"
                )
            }
            Self::NoLowRam {
                core,
                range,
                purpose,
            } => {
                let range = span(core, range);
                write!(f, "the Forth needs free RAM at {range}, for {purpose}")
            }
            Self::TooLittleRam {
                core,
                needed,
                within,
                largest,
            } => {
                let within = span(core, within);
                write!(
                    f,
                    "too little RAM: the Forth needs {needed} bytes in one piece within {within}, and "
                )?;
                match largest.len() {
                    0 => f.write_str("the board has none free there"),
                    size => write!(
                        f,
                        "the largest free piece is {size} bytes, at {}",
                        span(core, largest)
                    ),
                }
            }
            Self::NoResetVector { core, range } => {
                let range = span(core, range);
                write!(
                    f,
                    "the Forth needs free ROM or RAM at {range}, for the reset vector"
                )
            }
            Self::DamagedDictionary(pointer) => write!(
                f,
                "the dictionary is damaged: HERE is {pointer:#06X}, which is outside it"
            ),
            Self::Compilation(error) => write!(f, "the Forth does not compile: {error}"),
        }
    }
}

impl std::error::Error for BoardError {}

impl From<escapade_cross::Error> for BoardError {
    fn from(error: escapade_cross::Error) -> Self {
        Self::Compilation(error)
    }
}
