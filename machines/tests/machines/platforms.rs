//! The registry of built-in machines, and their processors' conventions.

use escapade_machines::{Catalog, Description, Event, Machine, Platform, Program};

use crate::rig::Rig;

fn unloaded(name: &str) -> Machine {
    Machine::unloaded(&Description::builtin(name).unwrap(), &Catalog::new()).unwrap()
}

#[test]
fn each_boot_rom_starts_its_stub_where_the_forth_would_be() {
    let mut catalog = Catalog::new();
    for image in escapade_forth_images::IMAGES {
        catalog.add_firmware(image.name, image.bytes);
    }
    for (platform, description) in Platform::all().iter().zip(Description::builtins()) {
        let forth_at = description.firmware_address(platform.forth).unwrap();
        let Some(rom) = platform.boot_rom else {
            continue;
        };
        assert!(description.firmware_address(rom.firmware).is_some());
        assert_eq!(rom.program_at, forth_at);

        let mut machine = Machine::new(&description, &catalog).unwrap();
        let mut program = Program::default();
        program.blocks.push((rom.program_at, rom.stub.into()));
        machine.install(program);
        let Event::Halted(halt) = machine.run(2 * machine.clock_hz()) else {
            panic!("{} does not halt", description.name());
        };
        assert!((forth_at..forth_at + 2).contains(&halt.address), "{halt:?}");
    }
}

#[test]
fn each_processor_is_presented_in_its_own_way() {
    for (name, caption, address, call) in [
        ("pc", "8088, 4.77 MHz", "0x1FF", [0xE8, 0, 0, 0]),
        ("apple2", "6502, 1.02 MHz", "0x1FF", [0x20, 0, 0, 0]),
        (
            "pdp11",
            "KD11-A, microcycles from 140 ns",
            "0o777",
            [0xF7, 0x09, 0, 0],
        ),
    ] {
        let machine = unloaded(name);
        let conventions = machine.conventions();
        assert_eq!(
            (conventions.caption)(machine.core_name(), machine.clock_hz()),
            caption
        );
        assert_eq!(machine.format_address(511), address);
        let registers = machine.registers();
        assert!(
            registers
                .iter()
                .any(|it| it.name == conventions.program_counter)
        );
        let (text, _) = machine.disassemble(&call, 0);
        assert_eq!(text.split_whitespace().next(), Some(conventions.calls[0]));
    }
}

#[test]
fn a_pdp11_starts_only_where_it_can_without_memory_management() {
    let start_address = unloaded("pdp11").conventions().start_address;
    assert_eq!(
        [0o1000, 0o173000].map(start_address),
        [Ok(0o1000), Ok(0o773000)]
    );
    assert_eq!(start_address(1), Err("the address is odd"));
    assert!(start_address(0o200000).is_err());
}

#[test]
fn an_8088_s_start_registers_are_its_own() {
    let machine = unloaded("pc");
    let start_registers = machine.conventions().start_registers;
    let cold = [("CS".to_owned(), 0x1000), ("IP".to_owned(), 0x100)];
    assert_eq!(start_registers(0x1000, 0x100, false), cold);
    let after_bios = start_registers(0x1000, 0x100, true);
    assert!(after_bios.contains(&("SS".to_owned(), 0x1000)));
    for (name, _) in after_bios {
        assert!(
            machine.registers().iter().any(|it| it.name == name),
            "{name}"
        );
    }
}

#[test]
fn a_plug_in_core_has_plain_conventions_whatever_its_name() {
    let conventions = Rig::board("8088", "").machine.conventions();
    assert!(!conventions.has_segments && conventions.reset_vector.is_none());
    assert_eq!((conventions.start_address)(3), Ok(3));
    assert_eq!((conventions.caption)("toy", 2_500_000), "toy, 2.50 MHz");
}
