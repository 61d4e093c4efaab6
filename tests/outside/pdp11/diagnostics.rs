//! DEC's diagnostics for the devices. They come from an XXDP pack for the RL02, and run as tapes.

use std::fs;
use std::iter::successors;

use crate::common::{Scratch, description};
use crate::outside::outside;

const PACK: &str = "QUniBone/10.03_app_demo/5_applications/xxdp.rl02/xxdp22.rl02.gz";

fn gunzip(bytes: &[u8]) -> Vec<u8> {
    assert_eq!(bytes[3], 8, "the header should end with a file name");
    let name = bytes[10..].iter().position(|&byte| byte == 0).unwrap();
    miniz_oxide::inflate::decompress_to_vec(&bytes[10 + name + 1..]).unwrap()
}

fn radix_50(letters: &str) -> usize {
    let digit = |letter| " ABCDEFGHIJKLMNOPQRSTUVWXYZ$.%0123456789".find(letter);
    (letters.chars()).fold(0, |word, letter| word * 40 + digit(letter).unwrap())
}

/// A file and the directory are both blocks that start with the number of the next.
fn extract(pack: &[u8], name: &str) -> Vec<u8> {
    let word = |at: usize| usize::from(u16::from_le_bytes([pack[at], pack[at + 1]]));
    let chain = |first| {
        let blocks = successors(Some(first), |block| Some(word(block * 512)));
        (blocks.take_while(|&block| block != 0)).map(|block| block * 512 + 2..(block + 1) * 512)
    };
    let name = [radix_50(&name[..3]), radix_50(&name[3..])];
    let mut entries = chain(word(512 + 2)).flat_map(|block| block.step_by(18).take(28));
    let entry = entries.find(|&at| [word(at), word(at + 2)] == name);
    let blocks = chain(word(entry.unwrap() + 10));
    blocks.flat_map(|block| &pack[block]).copied().collect()
}

/// A diagnostic prints each fault and goes on, so `ending` spans the whole of a pass: from the last
/// word before it to the first after it.
#[track_caller]
fn passes(name: &str, options: &[&str], until: &str, ending: &str) {
    let path = outside(PACK);
    let scratch = Scratch::new();
    scratch.write("program", extract(&gunzip(&fs::read(path).unwrap()), name));
    scratch.write("pack", "");
    scratch.write("tape", [0x55; 100_000]);
    // A character takes no time on the host link, which the test of every DL11 would report.
    let description = description("pdp11");
    scratch.write("unlinked.ron", description.replace(", to: Link", ""));
    let common = ["--load", "program", "--start", "0o200", "--until", until];
    let outcome = scratch.headless("unlinked.ron", &[&common, options].concat());
    assert_eq!(outcome.status, Some(0), "{outcome:#?}");
    let words: Vec<_> = outcome.stdout.split_whitespace().collect();
    assert!(words.join(" ").ends_with(ending), "{}", outcome.stdout);
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn the_rk11_s_registers() {
    passes("ZRKJE0", &[], "END PASS", "DZRKJ-E END PASS");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn the_rk11_s_functions() {
    let options = ["--attach", "rk0=pack", "--keys", "<Wait TESTED ?>0<Enter>"];
    passes("ZRKKF2", &options, "END PASS", "? 0 DRIVE 0 END PASS");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn the_line_clock() {
    passes("ZKWAG0", &[], "END PASS", "CLOCK TEST @ END PASS");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn the_serial_lines_with_break_and_the_error_flags() {
    let options = ["--switches", "0o2400"];
    passes("ZDLDH0", &options, "END PASS", "UNDER TEST END PASS");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn the_tape_reader() {
    // Switch 8 leaves out what needs an operator.
    let keys = "<Wait NO. >0<Enter><Wait NEW=>400<Enter>";
    let options = [
        "--attach",
        "ptr=tape",
        "--switches",
        "0o400",
        "--keys",
        keys,
    ];
    passes("ZPCAE0", &options, "*", "NEW= 400 \x07 *");
}
