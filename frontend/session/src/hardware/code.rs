//! Machine code in place of the Forth, and how it is started.

use std::ops::Range;
use std::path::{Path, PathBuf};

use escapade_forth_images::IMAGES;
use escapade_machines::{Description, Machine, Platform, Program};

use super::tape::Tape;
use crate::address::Address;
use crate::error::{Error, NotationError};
use crate::files::{FileSystem, read_file};

/// No machine has more memory than this.
const LONGEST_FILE: usize = 4 << 20;

/// A program in machine code.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MachineCode {
    /// They are loaded in order. With any, the Forth is left out.
    pub loads: Vec<Load>,
    /// Where to start, in place of the tape's or the first file's address.
    pub start: Option<Address>,
    /// The setting of the front panel's switches.
    pub switches: Option<u16>,
}

/// A file of machine code.
#[derive(Clone, Debug)]
pub struct Load {
    /// The file.
    pub path: PathBuf,
    /// Where its bytes go. With no address, it is an absolute-loader tape.
    pub at: Option<Address>,
}

impl MachineCode {
    pub(crate) fn install(
        &self,
        machine: &mut Machine,
        description: &Description,
        files: &dyn FileSystem,
    ) -> Result<(), Error> {
        if self.switches.is_some_and(|it| !machine.set_switches(it)) {
            return Err(Error::NoSwitches(description.name().into()));
        }
        if self.loads.is_empty() && self.start.is_none() {
            return Ok(());
        }
        let conventions = machine.conventions();
        let mut addresses = self.loads.iter().filter_map(|it| it.at).chain(self.start);
        if !conventions.has_segments && addresses.any(|it| matches!(it, Address::Segmented(..))) {
            return Err(Error::NoSegments);
        }
        let (mut program, mut tape_start) = (Program::default(), None);
        for load in &self.loads {
            tape_start = load.add_to(&mut program, machine, files)?.or(tape_start);
        }
        let start = self.start.or(tape_start);
        if start.is_some()
            || !conventions
                .reset_vector
                .iter()
                .any(|it| covers(&program, it))
        {
            let start = start.or_else(|| self.loads.iter().find_map(|load| load.at));
            start_at(
                start.ok_or(Error::NoStartAddress)?,
                &mut program,
                description,
                machine,
            )?;
        }
        machine.install(program);
        Ok(())
    }
}

impl Load {
    /// Reads `FILE[@ADDR]`. The name of a file that exists is taken whole, even with an `@` in it.
    pub fn parse(files: &dyn FileSystem, argument: &Path) -> Result<Self, NotationError> {
        let parts = argument.to_str().and_then(|text| text.rsplit_once('@'));
        let (path, at) = match parts.filter(|_| files.resolve(argument).is_err()) {
            Some((file, address)) => (file.into(), Some(address.parse()?)),
            None => (argument.into(), None),
        };
        Ok(Self { path, at })
    }

    /// Returns the start address that a tape gives.
    fn add_to(
        &self,
        program: &mut Program,
        machine: &Machine,
        files: &dyn FileSystem,
    ) -> Result<Option<Address>, Error> {
        let bytes = read_file(files, &self.path, LONGEST_FILE)?;
        let outcome = match self.at.map(Address::physical) {
            _ if bytes.is_empty() => Err("the file is empty".into()),
            Some(at) => add_block(at, &bytes, u32::MAX, program, machine).map(|()| None),
            None => add_tape(&bytes, program, machine),
        };
        let path = self.path.clone();
        outcome.map_err(|cause| Error::Load { path, cause })
    }
}

fn add_tape(
    bytes: &[u8],
    program: &mut Program,
    machine: &Machine,
) -> Result<Option<Address>, String> {
    let limit = machine.conventions().tape_limit;
    let limit = limit.ok_or("give its address, as in FILE@0x800; only a PDP-11 reads tapes")?;
    let tape = Tape::parse(bytes).map_err(|cause| {
        format!("{cause} (it was read as an absolute-loader tape; raw bytes need FILE@ADDR)")
    })?;
    for block in tape.blocks {
        add_block(block.address.into(), block.data, limit, program, machine)
            .map_err(|cause| format!("in the block at offset {}, {cause}", block.offset))?;
    }
    Ok(tape.start.map(|start| Address::Physical(start.into())))
}

/// The bytes must fit in memory, and below `limit`.
fn add_block(
    at: u32,
    bytes: &[u8],
    limit: u32,
    program: &mut Program,
    machine: &Machine,
) -> Result<(), String> {
    let room = machine.room(at).min(limit.saturating_sub(at) as usize);
    let end = machine.format_address(at + room as u32);
    program.blocks.push((at, bytes.into()));
    match room {
        0 => Err(format!("there is no memory at {end}")),
        _ if bytes.len() > room => Err(format!(
            "the bytes from offset {room} on do not fit, as memory ends before {end}"
        )),
        _ => Ok(()),
    }
}

fn start_at(
    start: Address,
    program: &mut Program,
    description: &Description,
    machine: &Machine,
) -> Result<(), Error> {
    let refusal = |cause: &str| Error::Start {
        address: machine.format_address(start.physical()),
        cause: cause.into(),
    };
    let conventions = machine.conventions();
    let address = (conventions.start_address)(start.physical()).map_err(refusal)?;
    if machine.room(address) == 0 {
        return Err(refusal("there is no memory there"));
    }
    // A built-in ROM sets the machine up first, unless the program is or replaces a part of it.
    let stub = Platform::all().iter().find_map(|platform| {
        let rom = platform.boot_rom.as_ref()?;
        let at = description.firmware_address(rom.firmware)?;
        let image = IMAGES.iter().find(|image| image.name == rom.firmware)?;
        let range = at..at + image.bytes.len() as u32;
        let is_usable = !range.contains(&address) && !covers(program, &range);
        let fits = machine.room(rom.program_at) >= rom.stub.len();
        (is_usable && fits).then(|| (rom.program_at, rom.stub.to_vec()))
    });
    let (segment, offset) = start.segmented();
    program.registers = (conventions.start_registers)(segment, offset, stub.is_some());
    (program.start, program.decoy) = (Some(address), stub);
    Ok(())
}

fn covers(program: &Program, range: &Range<u32>) -> bool {
    let mut blocks = program.blocks.iter();
    blocks.any(|(at, bytes)| *at < range.end && range.start < at + bytes.len() as u32)
}
