//! The break key and the reset button.

use escapade_cores::Bus;
use escapade_machines::{Event, Key};

use crate::held_keys::characters;
use crate::pc_keyboard::{code, codes, pc};
use crate::rig::Rig;
use crate::snapshots::started;
use crate::unibus::{RBUF, RCSR};

const CTRL_BREAK: [u8; 4] = [0x1D, 0x46, 0xC6, 0x9D];

fn has_nmi(rig: &mut Rig) -> bool {
    rig.on_bus(|bus, _| bus.take_nmi())
}

#[test]
fn ctrl_break_passes_the_queue_and_a_key_that_it_throws_out_comes_again() {
    let mut rig = pc();
    rig.type_text("ab");
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.write(0x41C, 2);
    assert_eq!(codes(&mut rig), [0x9E]);
    rig.machine.send_break();
    assert_eq!(codes(&mut rig), CTRL_BREAK);
    assert_eq!(rig.machine.keys_pending(), 2);
    rig.write(0x41A, 2);
    assert_eq!(codes(&mut rig), [0x1E, 0x9E, 0x30, 0xB0]);
    assert!(!has_nmi(&mut rig));
}

#[test]
fn a_key_that_is_taken_just_before_ctrl_break_arrives_does_not_come_again() {
    let mut rig = pc();
    rig.type_text("a");
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.write(0x41C, 2);
    rig.machine.send_break();
    rig.write(0x41A, 2);
    assert_eq!(codes(&mut rig), [&[0x9E], &CTRL_BREAK[..]].concat());
}

#[test]
fn ctrl_break_uses_a_ctrl_that_is_held_and_lifts_an_alt() {
    let mut rig = pc();
    rig.machine.key_down(Key::Ctrl);
    rig.machine.key_down(Key::Alt);
    assert_eq!(codes(&mut rig), [0x1D, 0x38]);
    rig.machine.send_break();
    assert_eq!(codes(&mut rig), [0xB8, 0x46, 0xC6, 0x38]);
}

#[test]
fn a_break_on_a_dl11_interrupts_and_displaces_an_unread_key() {
    let mut rig = Rig::builtin("pdp11");
    rig.machine.set_foreign_guest(true);
    rig.write(RCSR, 0o100);
    rig.type_text("ab");
    rig.wait_microseconds(2000);
    assert_eq!([rig.interrupt(), rig.interrupt()], [Some(0o60), None]);
    rig.machine.send_break();
    assert_eq!(rig.interrupt(), Some(0o60));
    assert_eq!(rig.read_word(RBUF), 0o120000);
    rig.wait_microseconds(2000);
    assert_eq!(rig.read_word(RBUF), b'a'.into());
    assert_eq!(characters(&mut rig, 10), b"b");
}

#[test]
fn another_port_has_a_break_unless_the_guest_is_the_forth() {
    // The port, a register that starts it, its status register, and the bits that a break sets.
    let ports = [("Uart8250", 1, 5, 0x19), ("Acia6551", 2, 1, 0x0A)];
    let guests = [
        ("6502", false),
        ("6502", true),
        ("pdp11", false),
        ("pdp11", true),
    ];
    for ((port, control, status, bits), (core, foreign)) in ports
        .into_iter()
        .flat_map(|it| guests.map(|guest| (it, guest)))
    {
        let devices = format!("{port}(at: Memory(0x8000), to: Terminal), Vt52()");
        let mut rig = Rig::board(core, &devices);
        rig.machine.set_foreign_guest(foreign);
        rig.write(0x8000 + control, 0x0B);
        rig.type_text("a");
        rig.machine.send_break();
        let is_nmi = !foreign;
        assert_eq!(has_nmi(&mut rig), is_nmi, "{port} {core}");
        let expected = if is_nmi { 0 } else { bits };
        assert_eq!(rig.read(0x8000 + status) & bits, expected, "{port} {core}");
        assert_eq!(rig.read(0x8000), 0);
        rig.wait_microseconds(5000);
        assert_eq!(rig.read(0x8000), b'a');
    }
}

#[test]
fn the_apple_s_break_is_an_nmi_for_the_forth_and_reset_for_others() {
    for foreign in [false, true] {
        let mut rig = Rig::builtin("apple2");
        rig.machine.set_foreign_guest(foreign);
        rig.write(0xC0AA, 0x0B);
        rig.machine.send_break();
        assert_eq!(has_nmi(&mut rig), !foreign);
        assert_eq!(rig.read(0xC0AA) == 0, foreign, "the serial card is reset");
    }
}

#[test]
fn reset_keeps_keys_and_the_language_card_and_drops_link_bytes() {
    let mut rig = Rig::builtin("apple2");
    rig.read(0xC083);
    rig.read(0xC083);
    rig.write(0xD000, 0x5A);
    rig.machine.send_link(b"x");
    rig.type_text("ab");
    rig.machine.press_reset();
    rig.write(0xC0AA, 0x0B);
    assert_eq!([rig.read(0xD000), rig.read(0xC0A9) & 0x08], [0x5A, 0]);
    assert_eq!(characters(&mut rig, 10), b"ab");
}

#[test]
fn reset_ends_a_halt_and_starts_the_program_without_loading_it_again() {
    // INC of the word after the HALT that follows it.
    let mut machine = started("pdp11", vec![0x9F, 0x0A, 0x06, 0x10, 0, 0, 7, 0]);
    for count in [8, 9] {
        assert!(matches!(machine.run(u64::MAX), Event::Halted(_)));
        assert_eq!(machine.peek(0x1006), Some(count));
        machine.press_reset();
    }
}
