//! The serial chips that the Forth can drive. Every register is a byte at an offset from the first.

pub(super) struct Chip {
    pub(super) name: &'static str,
    /// The register and the bit that show that a byte has arrived.
    pub(super) arrived: (u32, u8),
    /// The register and the bit that show that a byte may be sent.
    pub(super) ready: (u32, u8),
    pub(super) input: u32,
    pub(super) output: u32,
    /// The writes that set 9600 baud, 8 bits and no interrupts.
    pub(super) settings: &'static [(u32, u8)],
}

pub(super) static CHIPS: [Chip; 3] = [
    Chip {
        name: "Acia6551",
        arrived: (1, 0x08),
        ready: (1, 0x10),
        input: 0,
        output: 0,
        settings: &[(3, 0x1E), (2, 0x0B)],
    },
    Chip {
        name: "Dl11",
        arrived: (0, 0x80),
        ready: (4, 0x80),
        input: 2,
        output: 6,
        // Jumpers set the line, and RESET turns the interrupts off.
        settings: &[],
    },
    Chip {
        name: "Uart8250",
        arrived: (5, 0x01),
        ready: (5, 0x20),
        input: 0,
        output: 0,
        settings: &[(3, 0x83), (0, 12), (1, 0), (3, 0x03), (1, 0), (4, 0x03)],
    },
];
