//! What the builder knows of each processor. The code is in `forth/board/serial/NAME/`.

use std::ops::Range;

pub(super) struct Processor {
    pub(super) name: &'static str,
    pub(super) is_octal: bool,
    /// The Forth's 64 KB can start at any multiple of 16, and holds everything.
    pub(super) is_segmented: bool,
    /// Whether `cpu/NAME/constants.fth` exists.
    pub(super) has_constants: bool,
    /// The processor has its own use for the addresses below this.
    pub(super) low_memory: u32,
    /// That use, if the Forth cannot do without RAM there.
    pub(super) needs_low_memory_for: Option<&'static str>,
    /// The end of the RAM that the Forth can use, which is short of any reset vector.
    pub(super) reach: u32,
    /// The Forth's memory starts and ends at multiples of this.
    pub(super) alignment: u32,
    /// The bytes at the start of the Forth's memory that `start.fth` fills.
    pub(super) prefix: u32,
    /// The bytes at its end that `start.fth` divides between the stacks.
    pub(super) stacks: u32,
    /// What the processor reads at a reset, unless it is started from outside.
    pub(super) reset: Option<Range<u32>>,
    /// A chip's register as the macros of `terminal.fth` take it, from its physical address and
    /// whether that is an I/O port.
    pub(super) register: fn(u32, bool) -> Option<Vec<u16>>,
    pub(super) cycles: Cycles,
}

/// What the delay loops cost.
pub(super) struct Cycles {
    /// One count of `SPIN`.
    pub(super) spin: u64,
    /// A turn of the loop in `MS`, apart from those counts.
    pub(super) turn: u64,
    /// One look at a port in `AWAIT,`.
    pub(super) poll: u64,
}

pub(super) static PROCESSORS: [Processor; 3] = [
    Processor {
        name: "8088",
        is_octal: false,
        is_segmented: true,
        has_constants: false,
        low_memory: 0x400,
        needs_low_memory_for: None,
        reach: 0xF_FFF0,
        alignment: 16,
        prefix: 0x20,
        stacks: 0xA10,
        reset: Some(0xF_FFF0..0xF_FFF5),
        register: |address, is_port| match is_port {
            true => Some(vec![address.try_into().ok()?, 0xFFFF]),
            false => Some(vec![
                address as u16,
                ((address >> 16) << 12).try_into().ok()?,
            ]),
        },
        cycles: Cycles {
            spin: 18,
            turn: 840,
            poll: 45,
        },
    },
    Processor {
        name: "6502",
        is_octal: false,
        is_segmented: false,
        has_constants: true,
        low_memory: 0x200,
        needs_low_memory_for: Some("page zero and the stack page"),
        reach: 0xFFFA,
        alignment: 1,
        prefix: 0,
        stacks: 0,
        reset: Some(0xFFFA..0x1_0000),
        register: |address, is_port| Some(vec![address.try_into().ok().filter(|_| !is_port)?]),
        cycles: Cycles {
            spin: 5,
            turn: 590,
            poll: 13,
        },
    },
    Processor {
        name: "pdp11",
        is_octal: true,
        is_segmented: false,
        has_constants: false,
        low_memory: 0o1000,
        needs_low_memory_for: Some("the trap and interrupt vectors"),
        reach: 0o160000,
        alignment: 2,
        prefix: 0,
        stacks: 0x950,
        reset: None,
        // With memory management off, the top 8 KB of addresses are the I/O page.
        register: |address, is_port| match address {
            ..0o160000 | 0o760000..0o1000000 if !is_port => Some(vec![address as u16]),
            _ => None,
        },
        cycles: Cycles {
            spin: 236,
            turn: 8915,
            poll: 900,
        },
    },
];

impl Processor {
    pub(super) fn of(core: &str) -> Option<&'static Self> {
        PROCESSORS.iter().find(|processor| processor.name == core)
    }

    /// Where the Forth's RAM may lie.
    pub(super) fn window(&self) -> Range<u32> {
        self.low_memory..self.reach
    }
}
