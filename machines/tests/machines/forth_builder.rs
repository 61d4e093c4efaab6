//! `Forth()` in a description, with stand-ins for the builder.

use std::sync::mpsc;

use escapade_machines::plugin::{Address, Value};
use escapade_machines::{BoardLayout, Catalog, Description, Firmware, Machine};

const BOARD: &str = r#"Machine(
    version: 1, name: "board", title: "A board", core: "pdp11", clock_hz: 1000,
    memory: [Ram(at: 0x1000, size: 0x1000), Rom(at: 0x4000, size: 0x100), Ram(at: 0, size: 0x1000)],
    devices: [
        Vt52(),
        Dl11(at: Memory(0o775610), vector: 0o310, priority: 4, to: Link),
        Dl11(at: Memory(0o777560), vector: 0o60, priority: 4, to: Terminal),
    ],
    load: [
        Forth(),
        Firmware(name: "four", at: 0x800),
    ],
)"#;

fn describe(text: &str) -> Description {
    Description::parse(text, "x.ron").unwrap()
}

fn without_builder() -> Catalog {
    let mut catalog = Catalog::new();
    catalog.add_firmware("four", &[4; 4]);
    catalog
}

/// A catalog whose Forth is two bytes at each of `addresses`.
fn with_forth(addresses: &'static [u32], start: u32) -> Catalog {
    let mut catalog = without_builder();
    catalog.set_forth_builder(move |_| {
        let mut firmware = Firmware::default();
        firmware.segments = addresses.iter().map(|&at| (at, vec![1, 2])).collect();
        firmware.start = Some(start);
        Ok(firmware)
    });
    catalog
}

fn started() -> Machine {
    Machine::new(&describe(BOARD), &with_forth(&[0x200, 0x4000], 0x200)).unwrap()
}

fn fault(text: &str, catalog: &Catalog) -> String {
    let outcome = Machine::new(&describe(text), catalog);
    outcome.err().expect("a fault").to_string()
}

fn layout_of(text: &str) -> BoardLayout {
    let (sender, receiver) = mpsc::channel();
    let mut catalog = without_builder();
    catalog.set_forth_builder(move |layout| {
        sender.send(layout.clone()).unwrap();
        Ok(Firmware::default())
    });
    Machine::new(&describe(text), &catalog).unwrap();
    receiver.try_recv().unwrap()
}

#[track_caller]
fn assert_starts_the_forth(mut machine: Machine) {
    machine.reset();
    assert_eq!(machine.program_counter(), 0x200);
    let bytes = [0x200, 0x4001, 0x800].map(|at| machine.peek(at));
    assert_eq!(bytes, [1, 2, 4].map(Some));
}

#[test]
fn the_builder_is_told_the_free_memory_and_the_devices() {
    let layout = layout_of(BOARD);
    let board = (&*layout.core, &*layout.title, layout.clock_hz);
    assert_eq!(board, ("pdp11", "A board", 1000));
    assert_eq!(layout.ram, [0..0x800, 0x804..0x2000]);
    assert_eq!((layout.rom.len(), &layout.rom[0]), (1, &(0x4000..0x4100)));
    let devices = layout
        .devices
        .iter()
        .map(|it| (&*it.name, it.at, it.vector));
    let expected = [
        ("Vt52", None, None),
        ("Dl11", Some(Address::Memory(0o775610)), Some(0o310)),
        ("Dl11", Some(Address::Memory(0o777560)), Some(0o60)),
    ];
    assert_eq!(devices.collect::<Vec<_>>(), expected);
    assert_eq!((layout.terminal, layout.link), (Some(2), Some(1)));
}

#[test]
fn a_device_s_own_memory_is_not_offered() {
    let layout = layout_of(
        r#"(version: 1, name: "x", core: "8088", clock_hz: 1000, memory: [],
        devices: [Cga(at: Port(0x3D0), memory: 0xB8000)], load: [Forth()])"#,
    );
    assert!(layout.ram.is_empty());
    assert_eq!(layout.devices[0].at, Some(Address::Port(0x3D0)));
    assert_eq!((layout.terminal, layout.link), (None, None));
}

#[test]
fn what_is_built_is_loaded_and_started() {
    assert!(describe(BOARD).builds_forth());
    assert!(
        !Description::builtins()
            .iter()
            .any(Description::builds_forth)
    );
    assert_starts_the_forth(started());
}

#[test]
fn the_description_s_own_start_wins() {
    let text = BOARD.replace("load:", "start: 0x800, load:");
    let machine = Machine::new(&describe(&text), &with_forth(&[0x200], 0x200)).unwrap();
    assert_eq!(machine.program_counter(), 0x800);
}

#[test]
fn faults_are_reported_at_the_entry() {
    let mut refusing = without_builder();
    refusing.set_forth_builder(|_| Err("too little RAM".into()));
    for (catalog, cause) in [
        (refusing, "too little RAM"),
        (without_builder(), "`Forth()` needs a Forth builder"),
        (
            with_forth(&[0x3000], 0),
            "there is no memory at 0o30000 to load `Forth()` into",
        ),
        (
            with_forth(&[0x1FFF], 0),
            "`Forth()` is larger than the 1 bytes",
        ),
        (
            with_forth(&[0x7FF], 0),
            "`Forth` at 0o3777-0o4000 overlaps `Firmware` on line 11",
        ),
        (
            with_forth(&[0], 0x3000),
            "there is no memory at 0o30000 to start in",
        ),
    ] {
        let error = fault(BOARD, &catalog);
        assert!(
            error.starts_with(&format!("x.ron:10:9: {cause}")),
            "{error}"
        );
    }
    let twice = BOARD.replace("Forth(),", "Forth(), Forth(),");
    let expected = "x.ron:10:18: `Forth` on line 10 already loads the Forth";
    assert_eq!(fault(&twice, &with_forth(&[0], 0)), expected);
}

#[test]
fn a_restored_machine_needs_no_builder() {
    let blank = || Machine::unloaded(&describe(BOARD), &Catalog::new()).unwrap();
    let mut saved = started().save().unwrap();
    assert_starts_the_forth(blank().restore(&saved).unwrap());

    let Value::Record(fields) = &mut saved else {
        panic!("a machine is saved as a record");
    };
    let start = fields.iter_mut().find(|it| it.0 == "forth_start").unwrap();
    start.1 = Value::Number(0x3000);
    let error = blank().restore(&saved).err().expect("a fault");
    assert_eq!(error, "forth_start: this state is impossible");
}

#[test]
fn a_revisited_machine_does_not_build_again() {
    let (sender, calls) = mpsc::channel();
    let mut catalog = without_builder();
    catalog.set_forth_builder(move |_| {
        sender.send(()).unwrap();
        let mut firmware = Firmware::default();
        firmware.segments = vec![(0x200, vec![1]), (0x4001, vec![2])];
        firmware.start = Some(0x200);
        Ok(firmware)
    });
    let mut machine = Machine::new(&describe(BOARD), &catalog).unwrap();
    machine.keep_history().unwrap();
    assert_starts_the_forth(machine.revisit(0).unwrap());
    assert_eq!(calls.try_iter().count(), 1);
}
