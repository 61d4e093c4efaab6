//! Keys, from the host through a BIOS to a program that calls INT 16h.

use escapade_forth_images::IMAGES;
use escapade_machines::{Description, Event, Key, Machine, Medium, Modifiers};

use crate::rig::catalog;

/// Sets a byte that a BIOS clears, and stores each keystroke from 8000 hex on:
/// `XOR AX,AX; MOV ES,AX; MOV BYTE [ES:4F0],1; MOV DI,8000; CLD; STI`,
/// and then in a loop `MOV AH,0; INT 16; STOSW`.
const RECORDER: &[u8] =
    b"\x31\xC0\x8E\xC0\x26\xC6\x06\xF0\x04\x01\xBF\x00\x80\xFC\xFB\xB4\x00\xCD\x16\xAB\xEB\xF9";

fn run_for(machine: &mut Machine, seconds: u64) {
    let end = machine.cycles() + seconds * machine.clock_hz();
    assert_eq!(machine.run(end), Event::Reached);
}

fn has_booted(machine: &mut Machine) -> bool {
    (0..90).any(|_| {
        run_for(machine, 1);
        machine.peek(0x4F0) == Some(1)
    })
}

fn booted(bios: Option<Vec<u8>>) -> Machine {
    let mut catalog = catalog();
    for image in IMAGES.iter().filter(|it| it.name == "pc-bios") {
        catalog.add_firmware(image.name, image.bytes);
    }
    let mut machine = Machine::new(&Description::builtin("pc").unwrap(), &catalog).unwrap();
    let mut disk = RECORDER.to_vec();
    disk.resize(360 << 10, 0);
    disk[510..512].copy_from_slice(&[0x55, 0xAA]);
    machine.attach("a", Medium::new("img", disk)).unwrap();
    if let Some(bytes) = bios {
        machine.fit_rom("bios", bytes).unwrap();
    }
    machine.set_foreign_guest(true);
    machine.reset();
    assert!(has_booted(&mut machine), "{}", machine.screen_text());
    machine
}

fn recorded(machine: &mut Machine, count: usize) -> Vec<u16> {
    run_for(machine, 3);
    assert_eq!(machine.keys_pending(), 0);
    let byte = |at| machine.peek(at).unwrap();
    let word = |at| u16::from_le_bytes([byte(at), byte(at + 1)]);
    (0x8000..).step_by(2).take(count).map(word).collect()
}

fn types_every_kind_of_key(bios: Option<Vec<u8>>, for_break: &[u16]) {
    let letter = Key::Ascii;
    let keys: [(Key, &[u16]); 24] = [
        (letter(b'x').with(Modifiers::ALT), &[0x2D00]),
        (Key::Function(1).with(Modifiers::SHIFT), &[0x5400]),
        (Key::Left.with(Modifiers::CTRL), &[0x7300]),
        (letter(9).with(Modifiers::SHIFT), &[0x0F00]),
        (Key::PrintScreen.with(Modifiers::CTRL), &[0x7200]),
        (letter(0), &[0x0300]),
        (letter(0x1E), &[0x071E]),
        (letter(0x1F), &[0x0C1F]),
        (Key::Pad(b'8'), &[0x4800]),
        (Key::Pad(b'+'), &[0x4E2B]),
        (Key::Pad(b'-'), &[0x4A2D]),
        (Key::Pad(b'*'), &[0x372A]),
        (Key::CapsLock, &[]),
        (Key::NumLock, &[]),
        (letter(b'a'), &[0x1E61]),
        (letter(b'A'), &[0x1E41]),
        (letter(b'1'), &[0x0231]),
        (letter(b'!'), &[0x0221]),
        (Key::Up, &[0x4800]),
        (Key::Delete, &[0x5300]),
        (Key::Left.with(Modifiers::CTRL), &[0x7300]),
        (Key::Pad(b'8'), &[0x4838]),
        (Key::Pad(b'5'), &[0x4C35]),
        (Key::ScrollLock, &[]),
    ];
    let mut machine = booted(bios);
    // A break goes first, and a person's small letter is subject to Caps Lock.
    keys.iter().for_each(|&(key, _)| machine.type_key(key));
    machine.send_break();
    machine.key_down(letter(b'b'));
    machine.key_up(letter(b'b'));
    let expected = [for_break, &keys.map(|it| it.1).concat()[..], &[0x3042]].concat();
    assert_eq!(recorded(&mut machine, expected.len()), expected);
    assert_eq!(machine.peek(0x417), Some(0x70));
    assert_eq!(machine.peek(0x471), Some(0x80), "the break was seen");

    for key in [
        Some(Key::Delete.with(Modifiers::CTRL | Modifiers::ALT)),
        None,
    ] {
        match key {
            Some(key) => machine.type_key(key),
            None => machine.press_reset(),
        }
        run_for(&mut machine, 3);
        assert!(has_booted(&mut machine));
        assert_eq!(machine.peek(0x417), Some(0));
        let (character, code) = key.map_or((b'w', 0x1177), |_| (b'q', 0x1071));
        machine.type_key(letter(character));
        run_for(&mut machine, 5);
        assert_eq!(recorded(&mut machine, 1), [code]);
    }
}

#[test]
fn every_kind_of_key_arrives_through_our_bios() {
    types_every_kind_of_key(None, &[0]);
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn every_kind_of_key_arrives_through_glabios() {
    let outside = std::env::var("ESCAPADE_OUTSIDE").unwrap();
    let path = "martypc/install/media/roms/GLaBIOS/GLABIOS_0.4.0_8P.ROM";
    let bios = std::fs::read(format!("{outside}/{path}")).unwrap();
    // It puts no keystroke in its buffer for Ctrl-Break.
    types_every_kind_of_key(Some(bios), &[]);
}
