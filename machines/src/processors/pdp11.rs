//! The PDP-11/40's processor, the KD11-A.

use std::ops::Range;

use escapade_cores::Pdp11;

use crate::conventions::Conventions;
use crate::processor::Processor;

/// Where the I/O page is to a program that has no memory management, and on the Unibus.
const IO_PAGE: Range<u32> = 0o160000..0o200000;
const UNIBUS_IO_PAGE: u32 = 0o760000;
/// The core counts units of 10 ns, since the processor has no one clock rate.
const UNITS_PER_SECOND: u64 = 100_000_000;

static CONVENTIONS: Conventions = Conventions {
    start_address,
    tape_limit: Some(IO_PAGE.start),
    calls: &["JSR", "EMT", "TRAP", "IOT"],
    rub_out: 0x7F,
    caption,
    ..Conventions::DEFAULT
};

pub(super) fn processor() -> Processor {
    Processor {
        priorities: Some(4..=7),
        octal: true,
        conventions: &CONVENTIONS,
        ..Processor::new(18, || Box::new(Pdp11::new()))
    }
}

fn start_address(address: u32) -> Result<u32, &'static str> {
    if !address.is_multiple_of(2) {
        Err("the address is odd")
    } else if IO_PAGE.contains(&address) {
        Ok(address - IO_PAGE.start + UNIBUS_IO_PAGE)
    } else if (IO_PAGE.end..UNIBUS_IO_PAGE).contains(&address) {
        Err("it is out of reach while memory management is off")
    } else {
        Ok(address)
    }
}

fn caption(_core: &str, hz: u64) -> String {
    if hz == UNITS_PER_SECOND {
        return "KD11-A, microcycles from 140 ns".into();
    }
    let speed = hz as f64 / UNITS_PER_SECOND as f64;
    format!("KD11-A, {speed:.2} times its speed")
}
