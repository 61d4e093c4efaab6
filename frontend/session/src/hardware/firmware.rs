//! Gives a description the ROMs and the Forth that it asks for.

use std::sync::{Arc, OnceLock};

use escapade_forth_images::IMAGES;
use escapade_forth_images::board::{self, Board, Device, SerialPort, System};
use escapade_machines::plugin::Address;
use escapade_machines::{
    BoardLayout, Catalog, Description, DescriptionError, Firmware, Machine, Platform,
};

use crate::files::FileSystem;

/// The machine, and the system that was built for any `Forth()` in its description.
pub(super) fn build(
    description: &Description,
    files: &Arc<dyn FileSystem>,
    with_forth: bool,
) -> Result<(Machine, Option<System>), DescriptionError> {
    let mut catalog = Catalog::new();
    for image in IMAGES {
        let is_left_out = !with_forth && Platform::all().iter().any(|it| it.forth == image.name);
        catalog.add_firmware(image.name, if is_left_out { &[] } else { image.bytes });
    }
    let (files, built) = (Arc::clone(files), Arc::new(OnceLock::new()));
    catalog.set_file_reader(move |path, length| files.read(path, 0, length));
    let slot = Arc::clone(&built);
    catalog.set_forth_builder(move |layout| {
        let mut firmware = Firmware::default();
        if with_forth {
            let system = board::build(&board(layout)).map_err(|error| error.to_string())?;
            let segments = system.rom.iter().chain([&system.ram]);
            firmware.segments = segments.map(|it| (it.address, it.bytes.clone())).collect();
            firmware.start = system.start;
            slot.get_or_init(|| system);
        }
        Ok(firmware)
    });
    Ok((Machine::new(description, &catalog)?, built.get().cloned()))
}

fn board(layout: &BoardLayout) -> Board {
    let address = |at| match at {
        Some(Address::Memory(address) | Address::Port(address)) => Some(address),
        _ => None,
    };
    let port = |index: Option<usize>| {
        let device = layout.devices.get(index?)?;
        let is_io_port = matches!(device.at, Some(Address::Port(_)));
        let at = address(device.at)?;
        Some(SerialPort::new(&device.name, at, is_io_port, device.vector))
    };
    let mut board = Board::default();
    (board.core, board.title) = (layout.core.clone(), layout.title.clone());
    (board.ram, board.rom) = (layout.ram.clone(), layout.rom.clone());
    (board.terminal, board.link) = (port(layout.terminal), port(layout.link));
    board.clock_hz = layout.clock_hz;
    let devices = layout.devices.iter();
    (board.devices).extend(devices.map(|it| Device::new(&it.name, address(it.at), it.vector)));
    board
}
