//! Damaged states, disks and descriptions: each is refused, or runs without a panic or a hang.

use escapade_machines::plugin::Value;
use escapade_machines::{Description, Event, Machine, Medium};
use escapade_testing::{damage, damage_list, extreme, for_seeds, noise, pick};
use fastrand::Rng;

use crate::descriptions::{APPLE, PC, PDP11};
use crate::random::{act, show};
use crate::rig::{NAMES, Rig, catalog};
use crate::snapshots::{blank, play, poking, started};

/// Each kind of medium: the machine, the drive, the extension and the usual size.
const MEDIA: [(&str, &str, &str, usize); 8] = [
    ("pc", "a", "img", 368_640),
    ("pc", "a", "img", 163_840),
    ("pc", "a", "img", 512),
    ("apple2", "d1", "dsk", 143_360),
    ("apple2", "d1", "po", 143_360),
    ("apple2", "d1", "nib", 232_960),
    ("pdp11", "rk0", "dsk", 20_000),
    ("pdp11", "ptr", "tap", 100),
];

fn loaded(name: &str, drive: &str, extension: &str, bytes: Vec<u8>) -> Result<Rig, String> {
    let mut rig = Rig::builtin(name);
    let medium = Medium::new(extension, bytes);
    rig.machine.attach(drive, medium).map(|_| rig)
}

fn meddle(rig: &mut Rig, name: &str, count: usize, random: &mut Rng) {
    for _ in 0..count {
        let action = (
            random.u8(..24),
            random.usize(..),
            random.u32(..),
            random.u8(..),
        );
        act(rig, name, action);
    }
}

/// Leaves the disk in the middle of a transfer, which random accesses seldom do.
fn start_transfer(rig: &mut Rig, name: &str, random: &mut Rng) {
    match name {
        "pc" => {
            rig.output(0x3F2, &[0, 0x1C]);
            rig.output(0x0B, &[*pick(&[0x46, 0x4A], random)]);
            rig.output(0x05, &[0xFF, 0x0F]);
            rig.output(0x0A, &[2]);
            rig.output(
                0x3F5,
                &[3, 0xDF, random.u8(..4) / 3, 0x0F, 1, random.u8(..2)],
            );
            let command = *pick(&[0x46, 0xC5, 0x49, 0x4D, 0x42, 0x51], random);
            rig.output(
                0x3F5,
                &[command, random.u8(..5) & 4, 0, 0, 1, 2, 9, 42, 0xFF],
            );
        }
        "apple2" => {
            rig.read(0xC0E9);
            for _ in 0..random.u8(..20) {
                rig.read(0xC0E0 + random.u32(..8));
            }
            rig.read(0xC0E2);
            rig.write(0xC0EE + random.u32(..2), 0xFF);
            for _ in 0..random.u16(..400) {
                rig.write(0xC0ED, *pick(&[0xD5, 0xAA, 0xAD, 0x96, 0xFF], random));
                rig.read(0xC0EC);
                rig.wait(30);
            }
        }
        _ => {
            rig.write_word(0o777404, 1);
            rig.write_word(0o777412, random.u16(..200));
            rig.write_word(0o777406, 0o170000);
            rig.write_word(0o777404, random.u16(..8) << 1 | 0o101);
            rig.write_word(0o777550, 0o101);
        }
    }
    let most = *pick(&[100, 30_000, 300_000], random);
    rig.wait_microseconds(random.u64(..most));
}

fn exercise(rig: &mut Rig, name: &str, random: &mut Rng) {
    let most = *pick(&[2, 250_000], random);
    rig.wait_microseconds(random.u64(..most));
    meddle(rig, name, 300, random);
    start_transfer(rig, name, random);
    meddle(rig, name, 100, random);
    show(&mut rig.machine);
    for event in &rig.events {
        if let Event::Written(extent) = event {
            let medium = rig.machine.medium(extent.drive).unwrap();
            assert!(extent.range().end <= medium.bytes.len() && medium.bytes.len() < 3 << 20);
        }
    }
}

#[test]
fn the_state_of_devices() {
    let mut restored = 0;
    for_seeds(400, |random| {
        let &(name, drive, extension, size) = pick(&MEDIA, random);
        let fresh = || loaded(name, drive, extension, vec![0xFF; size]).unwrap();
        let mut rig = fresh();
        let [donor, mut saved] = [(); 2].map(|()| {
            meddle(&mut rig, name, 150, random);
            if random.bool() {
                start_transfer(&mut rig, name, random);
            }
            rig.machine.save().unwrap()
        });
        assert!(fresh().machine.restore(&saved).is_ok());
        damage(&mut saved, &donor, random);
        if let Ok(machine) = fresh().machine.restore(&saved) {
            restored += 1;
            let events = Vec::new();
            exercise(&mut Rig { machine, events }, name, random);
        }
    });
    assert!(restored > 0);
}

/// The first field of the first field.
fn core(saved: &mut Value) -> &mut Value {
    (0..2).fold(saved, |value, _| match value {
        Value::Record(fields) => &mut fields[0].1,
        _ => panic!("expected named fields"),
    })
}

#[test]
fn the_state_of_cores() {
    let mut restored = 0;
    for_seeds(300, |random| {
        let name = *pick(&NAMES, random);
        let pokes: Vec<_> = (0..50).map(|_| (random.u16(..), random.u8(..))).collect();
        let acts: Vec<_> = (0..12)
            .map(|_| (random.u64(..900), random.u8(..)))
            .collect();
        let code = pick(&[poking(name, &pokes), noise(999, random)], random).clone();
        let mut machine = started(name, code);
        let [mut donor, mut saved] = [&acts[..2], &acts[2..4]].map(|acts| {
            play(&mut machine, acts);
            machine.save().unwrap()
        });
        match random.u8(..4) {
            0 => damage(&mut saved, &donor, random),
            _ => damage(core(&mut saved), core(&mut donor), random),
        }
        if let Ok(mut machine) = blank(name).restore(&saved) {
            restored += 1;
            machine.keep_history().unwrap();
            play(&mut machine, &acts[4..]);
            show(&mut machine);
            assert!(machine.revisit(machine.cycles()).is_some());
        }
    });
    assert!(restored > 0);
}

#[test]
fn media() {
    let mut attached = 0;
    for_seeds(100, |random| {
        let &(name, drive, extension, size) = pick(&MEDIA, random);
        let mut bytes = match random.u8(..3) {
            0 => vec![*pick(&[0, 0x80, 0xD5, 0xFF], random); size],
            _ => noise(size, random),
        };
        if random.u8(..3) == 0 {
            damage_list(&mut bytes, &[0], random);
        }
        if let Ok(mut rig) = loaded(name, drive, extension, bytes) {
            attached += 1;
            start_transfer(&mut rig, name, random);
            exercise(&mut rig, name, random);
        }
    });
    assert!(attached > 0);
}

/// A description with one of its numbers replaced.
fn with_extreme_number(text: &str, random: &mut Rng) -> String {
    let starts = (1..text.len())
        .filter(|&at| matches!(text.as_bytes()[at - 1..], [b' ' | b'(', b'0'..=b'9', ..]));
    let (before, rest) = text.split_at(*pick(&starts.collect::<Vec<_>>(), random));
    let after = rest.trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '_');
    let number = extreme(random.i128(0..0x4_0000), random);
    println!("{}{number}", before.lines().last().unwrap());
    format!("{before}{number}{after}")
}

#[test]
fn the_numbers_in_descriptions() {
    let mut built = 0;
    for_seeds(400, |random| {
        let (name, text) = *pick(&[("pc", PC), ("apple2", APPLE), ("pdp11", PDP11)], random);
        let mut text = with_extreme_number(text, random);
        if random.u8(..4) == 0 {
            text = with_extreme_number(&text, random);
        }
        let Ok(description) = Description::parse(&text, "test.ron") else {
            return;
        };
        let Ok(mut machine) = Machine::new(&description, &catalog()) else {
            return;
        };
        built += 1;
        machine.keep_history().unwrap();
        machine.run(2000);
        show(&mut machine);
        meddle(&mut Rig::new(&description, catalog()), name, 500, random);
    });
    assert!(built > 0);
}
