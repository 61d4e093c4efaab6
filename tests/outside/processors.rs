//! Programs that check the processors from the inside.

use std::fs::File;
use std::io;

use super::outside;
use crate::common::{Outcome, Scratch};
use ruzstd::decoding::StreamingDecoder;

/// A diagnostic rings the bell at the end of a pass, and halts at a fault.
fn passes_diagnostic(file: &str) {
    let tape = outside(&format!("pdp11/maindec/{file}"));
    let mut arguments = vec!["--load", tape.to_str().unwrap()];
    arguments.extend("--switches 0 --start 0o200 --until \x07".split(' '));
    let Outcome {
        status,
        stdout,
        stderr,
    } = Scratch::new().headless("pdp11", &arguments);
    assert_eq!(status, Some(0), "{stdout}{stderr}");
    assert!(stdout.ends_with('\x07'), "{stdout:?}");
    // Those that report a fault in print, and go on, print nothing else but their title.
    assert!(
        stdout.trim_matches(['\n', '\x07']).lines().count() <= 1,
        "{stdout}"
    );
}

macro_rules! diagnostics {
    ($extension:literal: $($name:ident)*) => {$(
        #[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
        fn $name() {
            passes_diagnostic(&(stringify!($name).to_uppercase() + $extension));
        }
    )*};
}

// The basic instructions.
diagnostics!(".BIN": zkaaa0 zkaba0 zkaca0 zkada0 zkaea0 zkafa0 zkaga0 zkaha0 zkaia0 zkaja0 zkaka0);
diagnostics!(".BIN": zkala0 zkama0);
// The 11/40's own instructions and the extended ones, its traps and its stack limit.
diagnostics!(".BIC": ckbab0 ckbbb0 ckbcc0 ckbdc0 ckbib0 ckbja0 ckbka0 ckbla0 bkdmd0 ckbfd0);
// Memory management.
diagnostics!(".BIC": bktad1 bktbb0 bktcb0 bktdc0 bktfd0);

#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn paper_tape_basic_divides() {
    let packed = outside("pdp11-js/media/DEC-11-AJPB-PB.ptap.zst");
    let scratch = Scratch::new();
    let mut tape = StreamingDecoder::new(File::open(packed).unwrap()).unwrap();
    io::copy(&mut tape, &mut File::create(scratch.path("basic")).unwrap()).unwrap();
    let keys = "<Wait *O><Enter><Wait READY>PRINT 355/113<Enter>";
    let mut arguments = vec!["--keys", keys];
    arguments.extend("--load basic --start 0o16104 --until 3.141593 --max-seconds 10".split(' '));
    let outcome = scratch.headless("pdp11", &arguments);
    assert_eq!(outcome.status, Some(0), "{outcome:#?}");
    assert!(
        outcome.stdout.ends_with("355/113\n 3.141593"),
        "{outcome:#?}"
    );
}

/// It ends in a loop: at $3469 if all is well, and otherwise where it found the fault.
#[test]
#[ignore = "needs ESCAPADE_OUTSIDE"]
fn klaus_dormann_s_functional_test_passes_on_a_described_board() {
    let image = outside("6502_65C02_functional_tests/bin_files/6502_functional_test.bin");
    let scratch = Scratch::new();
    scratch.write("board.ron", include_str!("board.ron"));
    let load = format!("{}@0", image.display());
    let arguments = ["--load", &load, "--start", "$400", "--max-seconds", "100"];
    scratch
        .headless("board.ron", &arguments)
        .ends(3, "")
        .says("PC=3469");
}
