//! Operating systems and loaders for the PDP-11.

mod diagnostics;

use std::fs::{self, File};
use std::io;

use ruzstd::decoding::StreamingDecoder;

use super::outside;
use crate::common::Scratch;

const LOG_IN: &str = "<Wait @>unix<Enter><Wait login: >root<Enter><Wait # >";

/// A folder with a copy of a pack, called `pack`.
fn with_pack(path: &str) -> Scratch {
    let mut source = File::open(outside(path)).unwrap();
    let scratch = Scratch::new();
    let mut copy = File::create(scratch.path("pack")).unwrap();
    match path.ends_with(".zst") {
        true => io::copy(&mut StreamingDecoder::new(source).unwrap(), &mut copy),
        false => io::copy(&mut source, &mut copy),
    }
    .unwrap();
    scratch
}

#[track_caller]
fn boot(scratch: &Scratch, keys: &str, until: &str) -> String {
    let mut arguments = vec!["--keys", keys, "--until", until];
    arguments.extend("--attach rk0=pack --switches 1 --max-seconds 200".split(' '));
    let outcome = scratch.headless("pdp11", &arguments);
    assert_eq!(outcome.status, Some(0), "{outcome:#?}");
    outcome.stdout
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn unix_v6_compiles_a_program_that_the_next_run_finds() {
    let scratch = with_pack("PyPDP11/rk0.img");
    let keys = LOG_IN.to_owned()
        + "ls /<Enter><Wait # >cat >six.c<Enter>main(){printf(\"=%d=\",6*7);}<Enter><Ctrl-D>\
           <Wait # >cc six.c<Enter><Wait # >sync;sleep 3<Enter>";
    assert!(boot(&scratch, &keys, "# ").contains("\nbin\ndev\netc\n"));
    boot(&scratch, &format!("{LOG_IN}a.out<Enter>"), "=42=");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn rt_11_copies_a_file_that_the_next_run_finds() {
    let scratch = with_pack("pdp11-js/media/rk1.dsk.zst");
    let prompt = "<Wait 56=0><Wait .>";
    boot(
        &scratch,
        &format!("{prompt}COPY DEMOED.TXT NEW.TXT<Enter>"),
        "\n.",
    );
    let keys = format!("{prompt}DIFFERENCES DEMOED.TXT NEW.TXT<Enter>");
    boot(&scratch, &keys, "No differences");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn xxdp_loads_and_passes_a_diagnostic() {
    let scratch = with_pack("pdp11-js/media/rk3.dsk.zst");
    let keys = "<Wait YY):><Enter><Wait HELP.><Wait .>R CKBAB0<Enter>";
    boot(&scratch, keys, "\x07");
}

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn dec_s_absolute_loader_reads_the_exported_tape() {
    let path = outside("pcjs/software/dec/pdp11/tapes/absloader/DEC-11-L2PC-PO.json");
    let text = fs::read_to_string(path).unwrap();
    let words = text.split("0x").skip(1);
    let words = words.map(|it| u16::from_str_radix(&it[..4], 16).unwrap());
    let tape: Vec<u8> = words.flat_map(u16::to_le_bytes).collect();
    let scratch = Scratch::new();
    // The tape has four frames of leader and address, and the loader finds the reader at 157776.
    scratch.write("loader", &tape[4..]);
    scratch.write("reader", 0o177550_u16.to_le_bytes());
    let mut export = scratch.escapade(&["image", "pdp11", "-o", "forth.lda"]);
    assert!(export.status().unwrap().success());
    let arguments = "--load loader@0o157476 --load reader@0o157776 --start 0o157500 \
                     --attach ptr=forth.lda --until free --max-seconds 200";
    let arguments: Vec<_> = arguments.split(' ').chain(["--screen", "-"]).collect();
    let outcome = scratch.headless("pdp11", &arguments);
    assert_eq!(outcome.status, Some(0), "{outcome:#?}");
    assert!(outcome.stdout.contains("Escapade Forth for the PDP-11/40"));
}
