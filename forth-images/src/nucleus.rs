//! What a debugger needs to know of each processor's Forth.
//!
//! Each entry describes the code in `forth/cpu/NAME/`, and holds on every board with that core.

/// How the Forth's virtual machine lies on a processor.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Nucleus {
    /// The core's name in a machine description.
    pub core: &'static str,
    /// The register whose value times 16 is the physical address of the Forth's address 0.
    pub segment: Option<&'static str>,
    /// The execution token of the word that is starting.
    pub xt: Location,
    /// The interpreter pointer.
    pub ip: Location,
    /// The address of the data stack's top cell.
    pub sp: Location,
    /// The address of the return stack's top cell.
    pub rp: Location,
    /// The jump through a code field that starts every word.
    pub dispatch: Dispatch,
    /// The first byte of the call that `DOES>` lays.
    pub does_call: u8,
    /// The first address from here on that can hold a cell.
    pub aligned: fn(u16) -> u16,
    /// The first address from here on that can hold a code field.
    pub code_aligned: fn(u16) -> u16,
    /// Turns what `RP@` gives into the address of the return stack's top cell.
    pub rp_address: fn(u16) -> u16,
}

/// Where a register of the virtual machine is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// In a register of the processor.
    Register {
        /// The register's name.
        name: &'static str,
        /// What to add to its value.
        offset: i16,
    },
    /// In the cell at the address that this constant of the Forth gives.
    Variable(&'static str),
}

/// How to recognise the jump through a code field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    /// It is any instruction that starts with these bytes.
    Instruction([u8; 2]),
    /// It is the one-byte opcode before this variable, which is its operand.
    BeforeVariable(&'static str),
}

const fn register(name: &'static str, offset: i16) -> Location {
    Location::Register { name, offset }
}

fn unchanged(address: u16) -> u16 {
    address
}

fn even(address: u16) -> u16 {
    address.wrapping_add(address & 1)
}

static NUCLEI: [Nucleus; 3] = [
    Nucleus {
        core: "8088",
        segment: Some("SS"),
        xt: register("BX", 0),
        ip: register("SI", 0),
        sp: register("SP", 0),
        rp: register("BP", 0),
        dispatch: Dispatch::Instruction([0xFF, 0x27]), // JMP [BX]
        does_call: 0xE8,
        aligned: unchanged,
        code_aligned: unchanged,
        rp_address: unchanged,
    },
    Nucleus {
        core: "6502",
        segment: None,
        xt: Location::Variable("W"),
        ip: Location::Variable("IP"),
        sp: register("X", 0),
        rp: register("S", 0x101),
        dispatch: Dispatch::BeforeVariable("W"),
        does_call: 0x20,
        aligned: unchanged,
        // JMP (xxFF) would wrap in the page.
        code_aligned: |address| address.wrapping_add((address & 0xFF == 0xFF).into()),
        rp_address: |rp| if rp < 0x100 { rp + 0x101 } else { rp },
    },
    Nucleus {
        core: "pdp11",
        segment: None,
        xt: register("R2", -2),
        ip: register("R4", 0),
        sp: register("R5", 0),
        rp: register("SP", 0),
        dispatch: Dispatch::Instruction(0o000132_u16.to_le_bytes()), // JMP @(R2)+
        does_call: 0x1F,
        aligned: even,
        code_aligned: even,
        rp_address: unchanged,
    },
];

impl Nucleus {
    /// The nucleus for a core, if the Forth runs on it.
    pub fn of(core: &str) -> Option<&'static Self> {
        NUCLEI.iter().find(|nucleus| nucleus.core == core)
    }
}
