//! The registry of built-in machines.

use crate::description::Description;

static PLATFORMS: [Platform; 3] = [
    Platform {
        names: &["pc", "8088"],
        text: include_str!("../descriptions/pc.ron"),
        forth: "pc-forth",
        boot_rom: Some(BootRom {
            firmware: "pc-bios",
            program_at: 0x10100,
            stub: b"\xFA\xF44TH", // CLI, HLT, and the signature
        }),
        export: ExportFormat::DosFloppy,
    },
    Platform {
        names: &["apple2", "6502"],
        text: include_str!("../descriptions/apple2.ron"),
        forth: "apple2-forth",
        boot_rom: Some(BootRom {
            firmware: "apple2-rom",
            program_at: 0x800,
            stub: b"\x02\0\x004TH", // JAM, padding, and the signature
        }),
        export: ExportFormat::AppleDisk,
    },
    Platform {
        names: &["pdp11", "pdp-11"],
        text: include_str!("../descriptions/pdp11.ron"),
        forth: "pdp11-forth",
        boot_rom: None,
        export: ExportFormat::PaperTape,
    },
];

/// A built-in machine: its description, and what it takes to launch code on it and to export it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Platform {
    /// The description's own name, then its aliases, in lower case.
    names: &'static [&'static str],
    text: &'static str,
    /// The name of the firmware that is its Forth, such as `pc-forth`.
    pub forth: &'static str,
    /// The ROM that sets the machine up before a program starts, if it has one.
    pub boot_rom: Option<BootRom>,
    /// The medium from which the real machine loads the Forth.
    pub export: ExportFormat,
}

/// A ROM that initialises a machine, and then starts a program that it finds in memory.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BootRom {
    /// The name of its firmware, such as `pc-bios`.
    pub firmware: &'static str,
    /// The physical address at which it looks for the program.
    pub program_at: u32,
    /// Code that the ROM accepts as a program, and that halts.
    pub stub: &'static [u8],
}

/// A medium that a real machine can load a system from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// A PC's boot floppy.
    DosFloppy,
    /// An Apple II's 16-sector disk.
    AppleDisk,
    /// A tape for the PDP-11's absolute loader.
    PaperTape,
}

impl Platform {
    /// The built-in machines, in the order of [`Description::builtins`].
    pub fn all() -> &'static [Platform] {
        &PLATFORMS
    }

    fn description(&self) -> Description {
        let description = Description::parse(self.text, format!("{}.ron", self.names[0]));
        description.expect("the built-in descriptions are valid")
    }
}

impl Description {
    /// `pc` (or `8088`), `apple2` (or `6502`) or `pdp11` (or `pdp-11`), in any letter case.
    pub fn builtin(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let platform = PLATFORMS.iter().find(|it| it.names.contains(&&*name));
        platform.map(Platform::description)
    }

    /// The built-in machines.
    pub fn builtins() -> Vec<Self> {
        PLATFORMS.iter().map(Platform::description).collect()
    }
}
