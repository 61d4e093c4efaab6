//! A core as a catalog knows it.

use std::ops::RangeInclusive;

use escapade_cores::Core;

use crate::bus::SystemBus;
use crate::conventions::Conventions;

/// A kind of core, and the bus that it has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Processor {
    pub(crate) make: fn() -> Box<dyn Core<SystemBus>>,
    pub(crate) conventions: &'static Conventions,
    /// The width of a physical address, at most 22.
    pub address_bits: u8,
    /// Whether there are I/O ports apart from memory.
    pub ports: bool,
    /// The priorities at which devices interrupt with their own vectors, as on the Unibus. Without
    /// them the processor has one maskable and one non-maskable interrupt pin.
    pub priorities: Option<RangeInclusive<u8>>,
    /// Whether messages give addresses in octal.
    pub octal: bool,
}

impl Processor {
    /// A processor with no ports and no priorities.
    pub fn new(address_bits: u8, make: fn() -> Box<dyn Core<SystemBus>>) -> Self {
        Self {
            make,
            conventions: &Conventions::DEFAULT,
            address_bits,
            ports: false,
            priorities: None,
            octal: false,
        }
    }
}
