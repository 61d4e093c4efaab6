use escapade_machines::{Key, Modifiers};

use crate::rig::Rig;

pub(crate) fn pc() -> Rig {
    let mut rig = Rig::builtin("pc");
    rig.start_pic();
    rig.output(0x63, &[0x99]);
    rig.output(0x61, &[0x4C]);
    rig
}

/// Serves IRQ1 as a BIOS does, if it comes within 100 ms.
pub(crate) fn code(rig: &mut Rig) -> Option<u8> {
    let vector = (0..50).find_map(|_| {
        rig.wait_microseconds(2000);
        rig.interrupt()
    });
    assert_eq!(vector?, 9);
    let code = rig.input(0x60);
    rig.output(0x61, &[0xCC, 0x4C]);
    rig.output(0x20, &[0x20]);
    Some(code)
}

pub(crate) fn codes(rig: &mut Rig) -> Vec<u8> {
    std::iter::from_fn(|| code(rig)).collect()
}

fn reset_keyboard(rig: &mut Rig) {
    rig.output(0x61, &[0x0C]);
    rig.wait_microseconds(20_000);
    assert_eq!(rig.request(), None);
    rig.output(0x61, &[0xCC, 0x4C]);
    assert_eq!(codes(rig), [0xAA]);
    rig.wait_microseconds(2_000_000);
}

#[test]
fn keys_become_scan_codes() {
    let cases: [(Key, &[u8]); 20] = [
        (Key::RightShift, &[0x36, 0xB6]),
        (Key::Alt, &[0x38, 0xB8]),
        (Key::PrintScreen, &[0x2A, 0x37, 0xB7, 0xAA]),
        (Key::Pad(b'5'), &[0x4C, 0xCC]),
        (
            Key::Ascii(b'X').with(Modifiers::ALT),
            &[0x38, 0x2D, 0xAD, 0xB8],
        ),
        (
            Key::Delete.with(Modifiers::CTRL).with(Modifiers::ALT),
            &[0x1D, 0x38, 0x53, 0xD3, 0xB8, 0x9D],
        ),
        (Key::Ascii(b'a'), &[0x1E, 0x9E]),
        (Key::Ascii(b'A'), &[0x2A, 0x1E, 0x9E, 0xAA]),
        (Key::Ascii(b'@'), &[0x2A, 0x03, 0x83, 0xAA]),
        (Key::Ascii(b'/'), &[0x35, 0xB5]),
        (Key::Ascii(b'~'), &[0x2A, 0x29, 0xA9, 0xAA]),
        (Key::Ascii(3), &[0x1D, 0x2E, 0xAE, 0x9D]),
        (Key::Ascii(8), &[0x0E, 0x8E]),
        (Key::Ascii(13), &[0x1C, 0x9C]),
        (Key::Ascii(27), &[0x01, 0x81]),
        (Key::Ascii(200), &[]),
        (Key::Up, &[0x48, 0xC8]),
        (Key::Delete, &[0x53, 0xD3]),
        (Key::Function(10), &[0x44, 0xC4]),
        (Key::Function(11), &[]),
    ];
    let mut rig = pc();
    for (key, expected) in cases {
        rig.machine.type_key(key);
        assert_eq!(
            (&codes(&mut rig)[..], rig.machine.keys_pending()),
            (expected, 0),
            "{key:?}"
        );
    }
}

#[test]
fn all_of_ascii_can_be_told_apart() {
    let mut rig = pc();
    let strokes: std::collections::HashSet<_> = (0..128)
        .map(|code| {
            rig.machine.type_key(Key::Ascii(code));
            codes(&mut rig)
        })
        .filter(|codes| !codes.is_empty())
        .collect();
    assert_eq!(strokes.len(), 128);
}

#[test]
fn a_key_waits_until_the_last_has_left_the_bios_buffer() {
    let mut rig = pc();
    rig.type_text("ab");
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.write(0x41C, 2);
    assert_eq!(
        (codes(&mut rig), rig.machine.keys_pending()),
        (vec![0x9E], 2)
    );
    rig.write(0x41A, 2);
    assert_eq!(rig.machine.keys_pending(), 1);
    assert_eq!(
        (codes(&mut rig), rig.machine.keys_pending()),
        (vec![0x30, 0xB0], 0)
    );
}

#[test]
fn a_held_key_repeats_and_breaks_when_it_is_released() {
    let mut rig = pc();
    rig.machine.press_key(Key::Ascii(b'A'));
    assert_eq!(
        (codes(&mut rig), rig.machine.keys_pending()),
        (vec![0x2A, 0x1E], 0)
    );
    rig.machine.press_key(Key::Ascii(b'A'));
    assert_eq!(codes(&mut rig), [0x1E]);
    rig.machine.press_key(Key::Left);
    assert_eq!(codes(&mut rig), [0x9E, 0xAA, 0x4B]);
    rig.machine.release_keys();
    assert_eq!(codes(&mut rig), [0xCB]);
    rig.machine.press_key(Key::Left);
    rig.machine.release_keys();
    assert_eq!(codes(&mut rig), [0x4B, 0xCB]);
}

#[test]
fn a_code_that_is_cleared_unread_comes_again() {
    let mut rig = pc();
    rig.type_text("a");
    rig.wait_microseconds(5000);
    assert!(rig.request().is_some());
    rig.output(0x61, &[0xCC, 0x4C]);
    assert_eq!((rig.request(), rig.input(0x60)), (None, 0));
    assert_eq!(codes(&mut rig), [0x1E, 0x9E]);
}

#[test]
fn holding_the_clock_low_resets_the_keyboard_and_loses_no_key() {
    let mut rig = pc();
    rig.type_text("A");
    assert_eq!(code(&mut rig), Some(0x2A));
    reset_keyboard(&mut rig);
    assert_eq!(codes(&mut rig), [0x2A, 0x1E, 0x9E, 0xAA]);
}

#[test]
fn the_switches_say_two_drives_colour_and_640_kb() {
    let mut rig = pc();
    rig.output(0x61, &[0xCC]);
    assert_eq!([rig.input(0x60), rig.input(0x61)], [0x6D, 0xCC]);
    let low = rig.input(0x62) & 15;
    rig.output(0x61, &[0xC8]);
    assert_eq!(u32::from((rig.input(0x62) & 15) << 4 | low) * 32 + 64, 640);
}

/// IBM's power-on test reports error 131 if it does not.
#[test]
fn the_cassette_s_input_follows_the_timer_while_its_motor_is_stopped() {
    let mut rig = pc();
    for (port_b, control, expected) in [(0x4C, 0xB0, 0), (0x4C, 0xB6, 0x30), (0x44, 0xB6, 0x20)] {
        rig.output(0x61, &[port_b]);
        rig.output(0x43, &[control]);
        assert_eq!(rig.input(0x62) & 0xF0, expected);
    }
}

#[test]
fn ports_that_are_outputs_read_back() {
    let mut rig = pc();
    rig.output(0x63, &[0x80, 0x0F, 0x03, 0x01, 0x02]);
    rig.output(0x60, &[0x5A]);
    assert_eq!(
        [0x60, 0x61, 0x62].map(|port| rig.input(port)),
        [0x5A, 0, 0x81]
    );
}

/// Types "ab", and leaves the first in the buffer.
fn with_unread_key() -> Rig {
    let mut rig = pc();
    rig.type_text("ab");
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.write(0x41C, 2);
    rig
}

#[test]
fn an_unread_key_does_not_starve_a_new_handler_or_a_program_that_polls() {
    let mut rig = with_unread_key();
    assert_eq!(codes(&mut rig), [0x9E]);
    rig.write(0x24, 1);
    assert_eq!(codes(&mut rig), [0x30, 0xB0]);

    let mut rig = with_unread_key();
    rig.input(0x60);
    assert_eq!(codes(&mut rig), [0x9E, 0x30, 0xB0]);
}

#[test]
fn a_limited_wait_ends_after_a_second_unless_the_buffer_is_full() {
    for (limited, tail, next) in [(false, 2, None), (true, 2, Some(0x30)), (true, 30, None)] {
        let mut rig = with_unread_key();
        rig.write(0x41C, tail);
        rig.machine.set_foreign_guest(limited);
        assert_eq!(codes(&mut rig), [0x9E]);
        rig.wait_microseconds(1_000_000);
        assert_eq!(code(&mut rig), next);
    }
}

#[test]
fn a_program_with_its_own_handler_sees_a_key_down_for_a_tick() {
    let mut rig = pc();
    rig.type_text("a");
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.wait_microseconds(55_000);
    assert_eq!((rig.request(), rig.machine.keys_pending()), (None, 0));
    assert_eq!(code(&mut rig), Some(0x9E));
}

#[test]
fn a_key_that_the_power_on_test_throws_out_is_typed_again() {
    let mut rig = pc();
    reset_keyboard(&mut rig);
    rig.type_text("a");
    assert_eq!(code(&mut rig), Some(0x1E));
    rig.write(0x41C, 2);
    assert_eq!(codes(&mut rig), [0x9E]);
    rig.write(0x41C, 0);
    assert_eq!(rig.machine.keys_pending(), 1);
    assert_eq!(codes(&mut rig), [0x1E, 0x9E]);
}

#[test]
fn a_script_gives_a_foreign_guest_time_to_finish_its_prompt() {
    let mut rig = pc();
    rig.machine.set_foreign_guest(true);
    rig.wait_microseconds(5000);
    rig.type_text("a");
    rig.wait_microseconds(90_000);
    assert_eq!(rig.request(), None);
    assert_eq!(codes(&mut rig), [0x1E, 0x9E]);
}
