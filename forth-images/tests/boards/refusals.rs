//! What a board that cannot hold the Forth is told.

use std::ops::Range;

use escapade_forth_images::board::{Board, BoardError, SerialPort, build};

const CORES: [&str; 3] = ["8088", "6502", "pdp11"];

fn board(core: &str, ram: Range<u32>) -> Board {
    let mut board = Board::new(core, "board", 1_000_000);
    board.ram.push(ram);
    board.rom = vec![0xFFFA..0x1_0000, 0xF_FFF0..0x10_0000];
    board.terminal = Some(SerialPort::new("Uart8250", 0xDFF0, false, None));
    board
}

fn refusal(core: &str, change: impl FnOnce(&mut Board)) -> String {
    let mut board = board(core, 0..0xC000);
    change(&mut board);
    build(&board).unwrap_err().to_string()
}

#[test]
fn each_lack_is_named() {
    let link = |chip, address, is_port| Some(SerialPort::new(chip, address, is_port, None));
    let cases = [
        (
            refusal("z80", |_| {}),
            "there is no Forth for the core `z80`, only for 8088, 6502, pdp11",
        ),
        (
            refusal("6502", |it| it.terminal = None),
            "the Forth needs a terminal, and no serial port has `to: Terminal`",
        ),
        (
            refusal("6502", |it| it.link = link("Sio", 0, false)),
            "the Forth has no driver for `Sio`, only for Acia6551, Dl11, Uart8250",
        ),
        (
            refusal("6502", |it| it.link = link("Uart8250", 0x40, true)),
            "the `Uart8250` at 0x0040 is outside what the Forth can address",
        ),
        (
            refusal("pdp11", |it| it.link = link("Dl11", 0o200000, false)),
            "the `Dl11` at 0o200000 is outside what the Forth can address",
        ),
        (
            refusal("6502", |it| it.ram[0].start = 0x100),
            "the Forth needs free RAM at 0x0000-0x01FF, for page zero and the stack page",
        ),
        (
            refusal("pdp11", |it| it.ram[0].start = 2),
            "the Forth needs free RAM at 0o000000-0o000777, for the trap and interrupt vectors",
        ),
        (
            refusal("8088", |it| it.rom.clear()),
            "the Forth needs free ROM or RAM at 0xFFFF0-0xFFFF4, for the reset vector",
        ),
    ];
    for (said, expected) in cases {
        assert_eq!(said, expected);
    }
    let said = refusal("6502", |it| it.ram[0].end = 0x4000);
    assert!(
        said.starts_with("too little RAM: the Forth needs "),
        "{said}"
    );
    assert!(said.ends_with("is 15872 bytes, at 0x0200-0x3FFF"), "{said}");
    assert!(refusal("8088", |it| it.ram.clear()).ends_with("the board has none free there"));
}

#[test]
fn the_ram_that_is_asked_for_is_enough_and_not_much_more() {
    for core in CORES {
        let Err(BoardError::TooLittleRam { needed, within, .. }) = build(&board(core, 0..0x1000))
        else {
            panic!("4 KB held the Forth on the {core}");
        };
        println!("{core} {needed}");
        assert!(build(&board(core, 0..within.start + needed)).is_ok());
        assert!(build(&board(core, 0..within.start + needed - 512)).is_err());
    }
}

#[test]
fn any_memory_and_clock_give_a_system_within_them_or_a_plain_refusal() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut built = 0;
    for core in CORES.repeat(100) {
        let mut board = board(core, 0..random.u32(0x400..0x9000));
        board.clock_hz = random.u64(..) >> random.u32(..64);
        let top = *random.choice(&[0x1_0000, 0x10_0000, u32::MAX]).unwrap();
        let start = random.u32(..top);
        board.ram.push(
            start..if random.bool() {
                top
            } else {
                random.u32(..top)
            },
        );
        if random.bool() {
            board.rom = vec![board.ram[1].end.max(board.ram[0].end)..u32::MAX, 0..0];
        }
        match build(&board) {
            Ok(system) => {
                let mut addresses = (system.ram.address..).take(system.ram.bytes.len());
                assert!(
                    addresses.all(|at| board.ram.iter().any(|ram| ram.contains(&at))),
                    "{board:X?}"
                );
                built += 1;
            }
            Err(error) => assert!(
                !matches!(error, BoardError::Compilation(_)),
                "{error}: {board:X?}"
            ),
        }
    }
    assert!((30..270).contains(&built), "{built}");
}
