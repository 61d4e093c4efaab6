//! Saving, restoring and revisiting, with random code and random acts of the host.

use escapade_machines::plugin::{Device, Setup};
use escapade_machines::{Catalog, Cycles, Description, Event, Key, Machine, Modifiers, Program};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde::Deserialize;

use crate::rig::{NAMES, board};

/// Code that reads and writes the machine's devices at random, and does it again.
pub(crate) fn poking(name: &str, pokes: &[(u16, u8)]) -> Vec<u8> {
    let mut code = Vec::new();
    for &(place, value) in pokes {
        let [offset, device] = place.to_le_bytes();
        let pick = |bases: &[u16], size: u8| {
            (bases[usize::from(device) % bases.len()] + u16::from(offset % size)).to_le_bytes()
        };
        match name {
            // MOV DX,port; MOV AL,value; OUT or IN; then a repeated string instruction
            "pc" => {
                let [low, high] = pick(&[0, 8, 0x20, 0x40, 0x60, 0x3D2, 0x3D8, 0x3F0, 0x3F8], 8);
                code.extend([0xBA, low, high, 0xB0, value, 0xEC | offset >> 6 & 2]);
                let string = [0xA6, 0xA7, 0xAC, 0xAD, 0xAE, 0xAF][usize::from(value % 6)];
                code.extend([0xB9, 9, 0, 0x2E, 0xF2 | value >> 7, string]);
            }
            // LDA #value; STA or LDA device; INC $D000
            "apple2" => {
                let [low, high] = pick(&[0xC000, 0xC010, 0xC050, 0xC080, 0xC0A0, 0xC0E0], 16);
                code.extend([0xA9, value, 0x8D | offset >> 2 & 0x20, low, high]);
                code.extend([0xEE, 0x00, 0xD0]);
            }
            // MOVB #value,@#device
            _ => {
                let [low, high] = pick(&[0o177400, 0o177550, 0o177560, 0o176500], 8);
                code.extend([0xDF, 0x95, value & !0o100, 0, low, high]);
            }
        }
    }
    let back = (-3 - code.len() as i16).to_le_bytes();
    code.extend(match name {
        "pc" => vec![0xE9, back[0], back[1]],
        "apple2" => vec![0x4C, 0x00, 0x10],
        _ => vec![0x5F, 0x00, 0x00, 0x10],
    });
    code
}

pub(crate) fn blank(name: &str) -> Machine {
    Machine::unloaded(&Description::builtin(name).unwrap(), &Catalog::new()).unwrap()
}

pub(crate) fn started(name: &str, code: Vec<u8>) -> Machine {
    let (mut machine, mut program) = (blank(name), Program::default());
    program.blocks.push((0x1000, code));
    program.start = Some(0x1000);
    machine.install(program);
    machine
}

fn run(machine: &mut Machine, until: Cycles, events: &mut Vec<(Cycles, Event)>) {
    while let event @ (Event::Link(_) | Event::Console(_)) = machine.run(until) {
        events.push((machine.cycles(), event));
    }
}

fn held(act: u8) -> Key {
    let keys = [Key::Shift, Key::Ascii(b'a'), Key::Up.with(Modifiers::CTRL)];
    keys[usize::from(act) % keys.len()]
}

/// After each wait, in microseconds, the host does something.
pub(crate) fn play(machine: &mut Machine, acts: &[(u64, u8)]) -> Vec<(Cycles, Event)> {
    let mut events = Vec::new();
    for &(wait, act) in acts {
        let until = machine.cycles() + wait * machine.clock_hz() / 1_000_000;
        run(machine, until, &mut events);
        match act {
            0..8 => machine.reset(),
            8..20 => _ = machine.set_switches(act.into()),
            20..30 => machine.release_keys(),
            30..32 => machine.set_foreign_guest(act == 30),
            32..100 => machine.type_key(Key::Ascii(act)),
            100..128 => machine.press_key(Key::Function(act % 8)),
            128..150 => machine.key_down(held(act)),
            150..165 => machine.key_up(held(act)),
            165..172 => machine.send_break(),
            172..175 => machine.press_reset(),
            _ => machine.send_link(&[act, !act]),
        }
    }
    events
}

fn machines() -> impl Strategy<Value = (&'static str, Vec<u8>)> {
    let name = select(&NAMES[..]);
    let parts = (name, vec(any::<(u16, u8)>(), 100), vec(any::<u8>(), 999));
    parts.prop_map(|(name, pokes, noise)| match noise[0] % 4 {
        0 => (name, noise),
        _ => (name, poking(name, &pokes)),
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(1984),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_restored_machine_goes_on_in_the_same_way(
        (name, code) in machines(),
        acts in vec((0..2000u64, any::<u8>()), 30),
        cut in 0..30usize,
    ) {
        let mut machine = started(name, code);
        play(&mut machine, &acts[..cut]);
        let mut twin = blank(name).restore(&machine.save().unwrap()).unwrap();
        prop_assert_eq!(play(&mut twin, &acts[cut..]), play(&mut machine, &acts[cut..]));
        prop_assert!(twin.save() == machine.save());
        prop_assert_eq!(twin.peek(0xD000), machine.peek(0xD000));
    }

    #[test]
    fn a_revisited_machine_repeats_the_run_however_it_is_sliced(
        (name, code) in machines(),
        acts in vec((0..2000u64, any::<u8>()), 30),
        slice in 1..5000u64,
    ) {
        let (mut machine, mut unwatched) = (started(name, code.clone()), started(name, code));
        machine.keep_history().unwrap();
        let [events, unwatched_events] = [&mut machine, &mut unwatched].map(|machine| {
            let mut events = play(machine, &acts);
            // A serial port may echo the last act at once.
            run(machine, machine.cycles(), &mut events);
            events
        });
        prop_assert_eq!(&events, &unwatched_events);

        let (mut twin, mut repeated) = (machine.revisit(machine.cycles()).unwrap(), Vec::new());
        for until in (0..machine.cycles()).step_by(slice as usize).chain([machine.cycles()]) {
            run(&mut twin, until, &mut repeated);
        }
        prop_assert_eq!(repeated, events);
        prop_assert!(twin.save() == machine.save() && twin.save() == unwatched.save());
    }
}

#[test]
fn a_long_run_is_revisited_from_any_checkpoint() {
    let pokes: Vec<_> = (0..200u16)
        .map(|n| (n.wrapping_mul(40_503), n as u8))
        .collect();
    let acts: Vec<_> = (0..200).map(|n| (40_000, 40 + n)).collect();
    for name in NAMES {
        let mut machine = started(name, poking(name, &pokes));
        machine.keep_history().unwrap();
        play(&mut machine, &acts);
        let end = machine.cycles();
        let last = machine.revisit(end).unwrap().cycles();
        assert!(last > end / 2, "{name}");
        for cycle in [last, last - 1] {
            let mut twin = machine.revisit(cycle).unwrap();
            assert!(twin.cycles() <= cycle);
            run(&mut twin, end, &mut Vec::new());
            assert!(twin.save() == machine.save(), "{name}");
        }
    }
}

#[test]
fn a_plug_in_that_declares_no_state_cannot_be_saved() {
    #[derive(Deserialize)]
    struct Lamp {}
    impl Device for Lamp {}

    let mut catalog = Catalog::new();
    catalog.add_device("Lamp", |lamp: Lamp, _: &mut Setup| Ok(lamp));
    let mut machine = Machine::new(&board("6502", "Lamp()"), &catalog).unwrap();
    let cause = "the device `Lamp` does not declare its state";
    assert_eq!(machine.save().unwrap_err(), cause);
    assert_eq!(machine.keep_history().unwrap_err(), cause);
    assert!(machine.revisit(machine.cycles()).is_none());
}

#[test]
fn another_machine_refuses_the_state() {
    let refusal = blank("pdp11").restore(&blank("apple2").save().unwrap());
    assert_eq!(refusal.err().unwrap(), "parts: core: `r` is missing");
}
