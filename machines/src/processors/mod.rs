//! The built-in processors, one a file.

mod i8088;
mod mos6502;
mod pdp11;

use crate::processor::Processor;

/// Each processor, by the name that `core` gives it in a description.
pub(crate) fn all() -> Vec<(&'static str, Processor)> {
    vec![
        ("8088", i8088::processor()),
        ("6502", mos6502::processor()),
        ("pdp11", pdp11::processor()),
    ]
}
