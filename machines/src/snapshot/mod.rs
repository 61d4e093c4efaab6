//! A whole machine's state, as a [`Value`].

mod board;

use std::borrow::Cow;

use escapade_cores::{State, Value, state};

use crate::board::LARGEST_COUNT;
use crate::hardware::Hardware;
use crate::media::Drive;
use crate::program::Program;
use crate::startup::{Image, Startup};

/// A core may date an access a little after the end of its instruction.
const LONGEST_ACCESS: u64 = 16;

struct SavedImage {
    at: u32,
    bytes: Vec<u8>,
    with: Option<Drive>,
}

state! { SavedImage { at, bytes, with } }
state! { Program { blocks, start, registers, decoy } }
state! {
    Image as SavedImage,
    |it| SavedImage { at: it.range.start, bytes: it.bytes.to_vec(), with: it.with },
    |saved| saved.at.checked_add(saved.bytes.len() as u32).map(|end| Self {
        range: saved.at..end,
        bytes: Cow::Owned(saved.bytes),
        with: saved.with,
    })
}

fn undeclared(kind: &str, name: &str) -> String {
    format!("the {kind} `{name}` does not declare its state")
}

pub(crate) fn save(hardware: &Hardware, startup: &Startup) -> Result<Value, String> {
    let memory = &hardware.bus.board.memory;
    let extents = memory.extents().into_iter();
    let extents = extents.map(|it| vec![it.start.save(), Value::Bytes(memory.view(it).into())]);
    let fields = [
        ("parts", save_parts(hardware)?),
        ("filled_drives", filled_drives(hardware).save()),
        ("memory", Value::List(extents.map(Value::List).collect())),
        ("images", startup.images.save()),
        ("program", startup.program.save()),
    ];
    let forth_start = startup.forth_start.map(|it| ("forth_start", it.save()));
    Ok(Value::record(fields.into_iter().chain(forth_start)))
}

pub(crate) fn restore(
    hardware: &mut Hardware,
    startup: &mut Startup,
    saved: &Value,
) -> Result<(), String> {
    let filled: Vec<String> = saved.get("filled_drives")?;
    if filled != filled_drives(hardware) {
        return Err(format!("it was saved with media in the drives {filled:?}"));
    }
    saved.within("parts", |parts| {
        restore_parts(hardware, parts)?;
        Value::require(keeps_time(hardware) && hardware.bus.board.has_possible_writes())
    })?;
    saved.within("memory", |extents| restore_memory(hardware, extents))?;
    saved.put("program", &mut startup.program)?;
    let memory = &hardware.bus.board.memory;
    saved.within("images", |images| {
        startup.images.restore(images)?;
        let fits = |it: &Image| it.bytes.len() <= memory.room(it.range.start);
        Value::require(startup.images.iter().all(fits))
    })?;
    // Only a machine with `Forth()` saves this field.
    if saved.has("forth_start") {
        saved.within("forth_start", |start| {
            startup.forth_start.restore(start)?;
            Value::require(startup.forth_start.is_some_and(|it| memory.room(it) > 0))
        })?;
    }
    Ok(())
}

/// Whatever changes as the machine runs, but for the contents of memory and media.
pub(crate) fn save_parts(hardware: &Hardware) -> Result<Value, String> {
    let core = hardware.core.state();
    let core = core.ok_or_else(|| undeclared("core", hardware.blueprint.description.core()))?;
    let devices = hardware
        .bus
        .devices
        .iter()
        .enumerate()
        .map(|(index, device)| {
            let name = hardware.blueprint.device_name(index);
            let state = device.state().ok_or_else(|| undeclared("device", name))?;
            Ok(Value::Record(vec![(name.to_owned().into(), state.save())]))
        });
    let devices = devices.collect::<Result<_, String>>()?;
    Ok(Value::record([
        ("core", core.save()),
        ("halt", hardware.halt.save()),
        ("board", hardware.bus.board.save()),
        ("devices", Value::List(devices)),
    ]))
}

pub(crate) fn restore_parts(hardware: &mut Hardware, saved: &Value) -> Result<(), String> {
    let blueprint = &hardware.blueprint;
    let core = hardware.core.state_mut();
    let core = core.ok_or_else(|| undeclared("core", blueprint.description.core()))?;
    saved.put("core", core)?;
    saved.put("halt", &mut hardware.halt)?;
    saved.within("board", |board| hardware.bus.board.resume(board))?;
    saved.within("devices", |devices| {
        let devices = devices.items()?;
        Value::require(devices.len() == hardware.bus.devices.len())?;
        for (index, device) in hardware.bus.devices.iter_mut().enumerate() {
            let name = blueprint.device_name(index);
            let state = device.state_mut();
            devices[index].put(name, state.ok_or_else(|| undeclared("device", name))?)?;
        }
        Ok(())
    })
}

/// Whether the counts have room to grow, and the core, the board and the alarms agree on the time.
fn keeps_time(hardware: &Hardware) -> bool {
    let board = &hardware.bus.board;
    hardware.core.cycles().max(hardware.core.instructions()) < LARGEST_COUNT
        && board.now.abs_diff(hardware.core.cycles()) <= LONGEST_ACCESS
        && board.next_alarm >= board.now
}

fn restore_memory(hardware: &mut Hardware, saved: &Value) -> Result<(), String> {
    let memory = &mut hardware.bus.board.memory;
    let (extents, saved) = (memory.extents(), saved.items()?);
    Value::require(extents.len() == saved.len())?;
    for (extent, saved) in extents.into_iter().zip(&*saved) {
        let [at, bytes] = &*saved.items()? else {
            return Value::require(false);
        };
        let bytes = bytes.bytes()?;
        Value::require(*at == extent.start.save() && bytes.len() == extent.len())?;
        memory.bytes(extent).copy_from_slice(bytes);
    }
    Ok(())
}

fn filled_drives(hardware: &Hardware) -> Vec<String> {
    let filled = hardware
        .bus
        .board
        .bays
        .iter()
        .filter(|it| it.medium.is_some());
    filled.map(|bay| bay.name.clone()).collect()
}
