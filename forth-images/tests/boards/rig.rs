//! Boots a board, and plays the host's part as far as the greeting.

use std::sync::{Arc, Mutex};

use escapade_forth_images::board::{self, Board, Device, SerialPort, System};
use escapade_machines::plugin::Address;
use escapade_machines::{BoardLayout, Catalog, Description, Event, Firmware, Key, Machine};

pub(crate) fn description(core: &str, clock_hz: u64, memory: &str, devices: &str) -> String {
    format!(
        r#"Machine(version: 1, name: "board", core: "{core}", clock_hz: {clock_hz},
            memory: [{memory}], devices: [{devices}, Vt52()], load: [Forth()])"#
    )
}

fn board(layout: &BoardLayout) -> Board {
    let place = |index: usize| match layout.devices[index].at {
        Some(Address::Memory(address)) => Some((address, false)),
        Some(Address::Port(number)) => Some((number, true)),
        _ => None,
    };
    let port = |index: usize| {
        let (device, (address, is_port)) = (&layout.devices[index], place(index).unwrap());
        SerialPort::new(&device.name, address, is_port, device.vector)
    };
    let mut board = Board::new(&layout.core, &layout.title, layout.clock_hz);
    (board.ram, board.rom) = (layout.ram.clone(), layout.rom.clone());
    (board.terminal, board.link) = (layout.terminal.map(port), layout.link.map(port));
    for (index, device) in layout.devices.iter().enumerate() {
        let address = place(index).map(|(address, _)| address);
        board
            .devices
            .push(Device::new(&device.name, address, device.vector));
    }
    board
}

pub(crate) struct Rig {
    pub(crate) machine: Machine,
    pub(crate) system: System,
    /// What has crossed the link.
    pub(crate) heard: Vec<u8>,
    /// When each bell reached the terminal.
    pub(crate) bells: Vec<u64>,
    pub(crate) has_halted: bool,
}

impl Rig {
    pub(crate) fn boot(description: &str) -> Self {
        Self::boot_with(description, |board| board::build(board).unwrap())
    }

    /// A ROM that carries the system is all that is loaded.
    pub(crate) fn boot_with(
        description: &str,
        build: impl Fn(&Board) -> System + Send + Sync + 'static,
    ) -> Self {
        let built = Arc::new(Mutex::new(None));
        let (mut catalog, kept) = (Catalog::new(), built.clone());
        catalog.set_forth_builder(move |layout| {
            let system = build(&board(layout));
            let ram = Some(&system.ram).filter(|_| !system.boots_from_rom);
            let segments = ram.into_iter().chain(&system.rom);
            let mut firmware = Firmware::default();
            firmware.segments = segments.map(|it| (it.address, it.bytes.clone())).collect();
            firmware.start = system.start;
            *kept.lock().unwrap() = Some(system);
            Ok(firmware)
        });
        let description = Description::parse(description, "board.ron").unwrap();
        let machine = Machine::new(&description, &catalog).unwrap();
        let mut rig = Self {
            machine,
            system: built.lock().unwrap().take().unwrap(),
            heard: Vec::new(),
            bells: Vec::new(),
            has_halted: false,
        };
        rig.run_until("bytes free");
        rig
    }

    pub(crate) fn run(&mut self, cycles: u64) {
        let end = self.machine.cycles() + cycles;
        loop {
            match self.machine.run(end) {
                Event::Reached => return,
                Event::Halted(_) => return self.has_halted = true,
                Event::Console(7) => self.bells.push(self.machine.cycles()),
                Event::Link(byte) => self.answer(byte),
                _ => {}
            }
        }
    }

    /// The greeting gets its `OK`, and a request for the next input gets none.
    fn answer(&mut self, byte: u8) {
        self.heard.push(byte);
        match self.heard[..] {
            [.., 16, b'H', _, _, _, _] => self.machine.send_link(b"OK"),
            [.., 16, b'N'] => self.machine.send_link(&[0, 0]),
            _ => {}
        }
    }

    pub(crate) fn run_until(&mut self, text: &str) {
        for _ in 0..3000 {
            if self.machine.screen_text().contains(text) {
                return;
            }
            self.run(self.machine.clock_hz().div_ceil(50));
        }
        panic!("no {text:?} in:\n{}", self.machine.screen_text());
    }

    pub(crate) fn enter(&mut self, line: &str) {
        for byte in line.bytes().chain([b'\r']) {
            self.machine.type_key(Key::Ascii(byte));
        }
    }

    pub(crate) fn expect(&mut self, line: &str, answer: &str) {
        self.enter(line);
        self.run_until(answer);
    }
}
