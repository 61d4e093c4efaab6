//! Apple's ROMs and disks.

use std::fs;

use super::outside;
use crate::common::{Outcome, Scratch, description};

const MASTER: &str = "AppleWin/bin/DOS 3.3 System Master - 680-0210-A.dsk";
const ROMS: &str = "--rom system=system --rom disk2=disk2";

/// A folder with copies of the two ROMs, and of a disk as `boot.dsk`.
fn with(disk: &str) -> Scratch {
    let scratch = Scratch::new();
    for (name, path) in [
        ("system", "AppleWin/resource/Apple2_Plus.rom"),
        ("disk2", "AppleWin/resource/DISK2.rom"),
        ("boot.dsk", disk),
    ] {
        scratch.write(name, fs::read(outside(path)).unwrap());
    }
    scratch
}

/// Types the keys, expects the text, and returns the screen.
#[track_caller]
fn shows(scratch: &Scratch, line: &str, keys: &str, text: &str) -> String {
    let mut arguments: Vec<_> = line.split(' ').collect();
    arguments.extend(["--keys", keys, "--until", text]);
    arguments.extend(["--screen", "-", "--max-seconds", "100"]);
    let outcome = scratch.headless(arguments[0], &arguments[1..]);
    assert_eq!(outcome.status, Some(0), "{line}: {outcome:#?}");
    outcome.stdout
}

fn booting(disk: &str) -> String {
    format!("apple2 {ROMS} --attach d1={disk}")
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn applesoft_comes_up_with_no_disk_and_loses_no_key() {
    let scratch = with(MASTER);
    let keys = "10 for i = 1 to 2000: next: poke -16368,0: get a$: print a$; pdl(0)<Enter>\
                20 goto 20<Enter>run<Enter>x<Wait X128><Ctrl-C>";
    for line in ["apple2 --rom system=system", &format!("apple2 {ROMS}")] {
        shows(&scratch, line, keys, "BREAK IN 20");
    }
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn dos_lists_its_disk_and_a_saved_program_runs_next_time() {
    let scratch = with(MASTER);
    let (line, contents) = (booting("boot.dsk"), || {
        fs::read(scratch.path("boot.dsk")).unwrap()
    });
    let before = contents();
    shows(&scratch, &line, "catalog<Enter>", "*B 027 MUFFIN");
    let save = "new<Enter>1 print 111*111<Enter>save mine<Enter>print 6*7<Enter>";
    let screen = shows(&scratch, &format!("{line} --read-only"), save, "42");
    assert!(screen.contains("WRITE PROTECTED") && contents() == before);
    shows(&scratch, &line, save, "42");
    shows(&scratch, &line, "run mine<Enter>", "12321");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn init_makes_a_disk_that_boots_whatever_its_volume() {
    let scratch = with(MASTER);
    for (name, length, volume) in [
        ("a.dsk", 143_360, 254),
        ("b.dsk", 143_360, 10),
        ("a.po", 143_360, 1),
        ("a.nib", 232_960, 2),
    ] {
        scratch.write(name, vec![0; length]);
        let line = format!("{} --attach d2={name}", booting("boot.dsk"));
        let keys =
            format!("new<Enter>1 print 111*111<Enter>init hi,d2,v{volume}<Enter>catalog<Enter>");
        shows(&scratch, &line, &keys, "A 002 HI");
        shows(&scratch, &booting(name), "", "12321");
    }
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn prodos_boots_from_a_po_that_is_named_dsk() {
    let scratch = with("AppleWin/bin/ProDOS_2_4_3.po");
    shows(&scratch, &booting("boot.dsk"), "", "BASIC.SYSTEM");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn a2audit_finds_a_ii_plus_with_a_sound_language_card() {
    let scratch = with("a2audit/audit/audit.dsk");
    let text = "LANGUAGE CARD TESTS SUCCEEDED";
    assert!(shows(&scratch, &booting("boot.dsk"), "", text).contains("APPLE II PLUS"));
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn a_program_that_follows_the_floating_bus_has_text_above_its_graphics() {
    let scratch = with("a2audit/floatbus/floatbus.dsk");
    let line = format!("{} --max-seconds 20 --screen -", booting("boot.dsk"));
    let arguments: Vec<_> = line.split(' ').collect();
    let screen = scratch.headless(arguments[0], &arguments[1..]).stdout;
    let rows: Vec<_> = screen.lines().map(str::trim).collect();
    assert_eq!((rows[5], rows[12..23].concat()), ("APPLE II", "".into()));
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn the_exported_forth_boots_through_either_rom_or_both() {
    let scratch = with(MASTER);
    let mut export = scratch.escapade(&["image", "apple2", "-o", "forth.dsk"]);
    Outcome::from(export.output().unwrap()).ends(0, "");
    let description = description("apple2");
    scratch.write("no-serial.ron", description.replace("Acia6551", "//"));
    for (machine, roms, text) in [
        ("apple2", ROMS, "Passed"),
        ("no-serial.ron", ROMS, "PASSED"),
        ("apple2", "--rom system=system", "Passed"),
        ("apple2", "--rom disk2=disk2", "Passed"),
    ] {
        let line = format!("{machine} {roms} --attach d1=forth.dsk");
        let keys = "ESC-TEST<Enter><Esc><Esc>?<Space><Esc>?<Esc>";
        shows(&scratch, &line, keys, text);
    }
}
