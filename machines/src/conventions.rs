//! What loaders, debuggers and captions need to know of a processor.

use std::ops::Range;

/// How programs are started on a processor, and how it is presented.
#[derive(Debug)]
#[non_exhaustive]
pub struct Conventions {
    /// The physical addresses that a program fills to take control at a reset, if there are any.
    pub reset_vector: Option<Range<u32>>,
    /// Whether an address may be given as a segment and an offset.
    pub has_segments: bool,
    /// The physical address for a start address that a user gives, or why there is none.
    pub start_address: fn(u32) -> Result<u32, &'static str>,
    /// The registers to set, given the start's segment and offset and whether a boot ROM has run.
    pub start_registers: fn(u16, u16, bool) -> RegisterValues,
    /// The end of the memory that an absolute-loader tape can fill, if the processor has such tapes.
    pub tape_limit: Option<u32>,
    /// The register that holds the program counter as a program sees it.
    pub program_counter: &'static str,
    /// The mnemonics of the instructions that come back to the next one.
    pub calls: &'static [&'static str],
    /// The character with which the processor's own systems erase the one before: BS or DEL.
    pub rub_out: u8,
    /// Makes a caption such as `8088, 4.77 MHz` from the core's name and its `clock_hz`.
    pub caption: fn(&str, u64) -> String,
}

type RegisterValues = Vec<(String, u32)>;

impl Conventions {
    /// A flat address space and a register `PC`, which is all that is assumed of a plug-in core.
    pub(crate) const DEFAULT: Self = Self {
        reset_vector: None,
        has_segments: false,
        start_address: Ok,
        start_registers: |_, _, _| Vec::new(),
        tape_limit: None,
        program_counter: "PC",
        calls: &[],
        rub_out: 0x08,
        caption: |core, hz| format!("{core}, {:.2} MHz", hz as f64 / 1e6),
    };
}
