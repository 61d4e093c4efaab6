//! Keys that a person presses, holds and releases.

use escapade_machines::{Key, Modifiers};

use crate::pc_keyboard::{code, codes, pc};
use crate::rig::{NAMES, Rig};
use crate::snapshots::blank;
use crate::unibus::{RBUF, RCSR};

const A: Key = Key::Ascii(b'a');

/// What a guest of the Apple or the PDP-11 reads in so many milliseconds.
pub(crate) fn characters(rig: &mut Rig, milliseconds: usize) -> Vec<u8> {
    let poll = |_| {
        rig.wait_microseconds(1000);
        if rig.machine.has_terminal() {
            return (rig.read(RCSR) >= 0x80).then(|| rig.read(RBUF));
        }
        let code = rig.read(0xC000).checked_sub(0x80)?;
        rig.read(0xC010);
        Some(code)
    };
    (0..milliseconds).filter_map(poll).collect()
}

fn tap(rig: &mut Rig, key: Key) {
    rig.machine.key_down(key);
    rig.machine.key_up(key);
}

#[test]
fn each_key_goes_up_when_it_is_released() {
    let mut rig = pc();
    rig.machine.key_down(Key::Right);
    rig.machine.key_down(Key::Right);
    tap(&mut rig, Key::Up);
    assert_eq!(codes(&mut rig), [0x4D, 0x48, 0xC8]);
    rig.wait_microseconds(1_000_000);
    rig.machine.key_up(Key::Right);
    assert_eq!(codes(&mut rig), [0xCD]);
    assert_eq!(rig.machine.keys_pending(), 0);
}

#[test]
fn release_keys_lets_go_of_all() {
    let mut rig = pc();
    for key in [Key::RightShift, Key::Ctrl, A] {
        rig.machine.key_down(key);
    }
    rig.machine.release_keys();
    assert_eq!(codes(&mut rig), [0x36, 0x1D, 0x1E, 0x9E, 0x9D, 0xB6]);
}

#[test]
fn a_capital_s_shift_does_not_reach_the_key_that_overlaps_it() {
    let (mut rig, capital) = (pc(), Key::Ascii(b'B'));
    rig.machine.key_down(capital);
    rig.machine.key_down(A);
    rig.machine.key_up(capital);
    rig.machine.key_up(A);
    assert_eq!(codes(&mut rig), [0x2A, 0x30, 0xAA, 0x1E, 0xB0, 0x9E]);
}

#[test]
fn a_paste_lifts_the_modifiers_that_are_held() {
    let mut rig = pc();
    rig.machine.key_down(Key::Ctrl);
    rig.type_text("a");
    rig.machine.key_up(Key::Ctrl);
    assert_eq!(codes(&mut rig), [0x1D, 0x9D, 0x1E, 0x9E, 0x1D, 0x9D]);
}

#[test]
fn a_release_does_not_wait_for_a_busy_guest_but_the_next_key_does() {
    let mut rig = pc();
    rig.machine.key_down(A);
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.write(0x41C, 2);
    rig.machine.set_foreign_guest(true);
    for _ in 0..30 {
        assert_eq!(code(&mut rig), None, "no repeat joins an unread key");
    }
    rig.machine.set_foreign_guest(false);
    rig.machine.key_up(A);
    assert_eq!(codes(&mut rig), [0x9E]);

    let mut rig = pc();
    [A, Key::Up].into_iter().for_each(|key| tap(&mut rig, key));
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.write(0x41C, 2);
    assert_eq!(codes(&mut rig), [0x9E]);
    assert_eq!(rig.machine.keys_pending(), 2);
    rig.write(0x41A, 2);
    assert_eq!(codes(&mut rig), [0x48, 0xC8]);
}

#[test]
fn the_pc_repeats_ten_times_a_second_after_half_a_second() {
    let mut rig = pc();
    rig.machine.key_down(A);
    let mut tenths = Vec::new();
    while tenths.len() < 4 {
        if let Some(code) = code(&mut rig) {
            assert_eq!(code, 0x1E);
            tenths.push(rig.machine.cycles() * 10 / rig.machine.clock_hz());
        }
    }
    assert_eq!(tenths, [0, 5, 6, 7]);
    rig.machine.key_up(A);
    assert_eq!(codes(&mut rig), [0x9E]);
}

#[test]
fn the_apple_and_the_vt52_repeat_at_their_own_rates() {
    for (name, rate) in [("apple2", 10), ("pdp11", 30)] {
        let mut rig = Rig::builtin(name);
        rig.machine.key_down(A);
        assert_eq!(characters(&mut rig, 490), b"a", "{name}");
        assert_eq!(characters(&mut rig, 1000), vec![b'a'; rate], "{name}");
        rig.machine.key_up(A);
        assert_eq!(characters(&mut rig, 1000), b"", "{name}");
    }
}

#[test]
fn repeats_do_not_pile_up_and_keystrokes_are_not_lost() {
    for name in ["apple2", "pdp11"] {
        let mut rig = Rig::builtin(name);
        for key in *b"abb" {
            rig.machine.key_down(Key::Ascii(key));
            rig.wait_microseconds(3_000_000);
            rig.machine.key_up(Key::Ascii(key));
        }
        assert_eq!(characters(&mut rig, 1000), b"abb", "{name}");
    }
}

#[test]
fn shift_and_ctrl_choose_among_characters_on_an_ascii_keyboard() {
    for name in ["apple2", "pdp11"] {
        let mut rig = Rig::builtin(name);
        for (modifier, text) in [
            (Key::Shift, "a1?"),
            (Key::Ctrl, "c2@6^-_1"),
            (Key::Alt, "x"),
        ] {
            rig.machine.key_down(modifier);
            text.bytes().for_each(|it| tap(&mut rig, Key::Ascii(it)));
            rig.machine.key_up(modifier);
        }
        (rig.machine).type_key(Key::Ascii(b'Z').with(Modifiers::CTRL));
        rig.machine.type_key(Key::Pad(b'5'));
        let expected = b"A!?\x03\0\0\x1E\x1E\x1F\x1Fx\x1A5";
        assert_eq!(characters(&mut rig, 100), expected, "{name}");
        assert_eq!(rig.machine.keys_pending(), 0);
    }
}

#[test]
fn the_vt52_s_caps_lock_acts_on_a_person_s_letters_only() {
    let mut rig = Rig::builtin("pdp11");
    for _ in 0..2 {
        tap(&mut rig, Key::CapsLock);
        tap(&mut rig, A);
        rig.type_text("b");
    }
    assert_eq!(characters(&mut rig, 100), b"Abab");
}

#[test]
fn each_machine_knows_its_keys() {
    let keys = [
        (Key::Ascii(0), [true; 3]),
        (Key::Ctrl, [true; 3]),
        (Key::Left.with(Modifiers::CTRL), [true; 3]),
        (Key::CapsLock, [true, false, true]),
        (Key::Function(3), [true, false, true]),
        (Key::NumLock, [true, false, false]),
        (A.with(Modifiers::ALT), [true, false, false]),
        (Key::Function(11).with(Modifiers::SHIFT), [false; 3]),
    ];
    let rigs = NAMES.map(Rig::builtin);
    for (key, expected) in keys {
        let found = rigs.each_ref().map(|it| it.machine.has_key(key));
        assert_eq!(found, expected, "{key:?}");
    }
    assert!(!Rig::board("6502", "").machine.has_key(A));
}

#[test]
fn del_is_the_rub_out_of_a_dec_system_only() {
    for (name, code) in NAMES.into_iter().zip([8, 8, 127]) {
        let mut machine = blank(name);
        assert_eq!(machine.rub_out_key(), Key::Ascii(8));
        machine.set_foreign_guest(true);
        assert_eq!(machine.rub_out_key(), Key::Ascii(code));
    }
}
