//! What the Forth does on a board that can hold it.

use escapade_forth_images::board::{self, BoardError};
use escapade_machines::Key;

use crate::rig::{Rig, description};

const ROM_6502: &str = "Rom(at: 0xFF00, size: 0x100)";
const ROM_8088: &str = "Rom(at: 0xFFFF0, size: 16)";
const DL11: &str = "Dl11(at: Memory(0o777560), vector: 0o60, priority: 4, to: Terminal)";

fn ram(at: u32, size: u32) -> String {
    format!("Ram(at: {at}, size: {size}), ")
}

fn ports(terminal: (&str, &str), link: (&str, &str)) -> String {
    let port = |(chip, at), to| match chip {
        "Dl11" => format!("Dl11(at: {at}, vector: 0o310, priority: 5, to: {to})"),
        _ => format!("{chip}(at: {at}, to: {to})"),
    };
    format!("{}, {}", port(terminal, "Terminal"), port(link, "Link"))
}

fn mos6502(clock_hz: u64, memory: &str, io: u32) -> String {
    let at = [io, io + 8].map(|address| format!("Memory({address})"));
    let ports = ports(("Acia6551", &at[0]), ("Uart8250", &at[1]));
    description("6502", clock_hz, memory, &ports)
}

fn i8088(clock_hz: u64, memory: &str) -> String {
    let ports = ports(("Uart8250", "Port(0x40)"), ("Acia6551", "Port(0xFFF0)"));
    description("8088", clock_hz, memory, &ports)
}

fn pdp11(clock_hz: u64, memory: &str) -> String {
    let ports = ports(("Dl11", "Memory(0o760000)"), ("Dl11", "Memory(0o775610)"));
    description("pdp11", clock_hz, memory, &ports)
}

/// An ordinary board for each core, at a multiple of its usual speed.
fn plain_boards(speed: f64) -> [String; 3] {
    let hz = |usual: f64| (usual * speed) as u64;
    [
        i8088(hz(5e6), &(ram(0, 0x20000) + ROM_8088)),
        mos6502(hz(1e6), &(ram(0, 0xC000) + ROM_6502), 0xC000),
        pdp11(hz(1e8), &ram(0, 0o160000)),
    ]
}

fn small_boards() -> [String; 3] {
    [
        i8088(5_000_000, &(ram(0, 0x8400) + ROM_8088)),
        mos6502(1_000_000, &(ram(0, 0x8000) + ROM_6502), 0x8000),
        pdp11(100_000_000, &ram(0, 0x8000)),
    ]
}

fn boards_that_boot_from_rom() -> [String; 2] {
    [
        i8088(
            5_000_000,
            &(ram(0x12345, 0xC000) + "Rom(at: 0xF8000, size: 0x8000)"),
        ),
        mos6502(
            1_000_000,
            &(ram(0, 0x8000) + "Rom(at: 0x8100, size: 0x7F00)"),
            0x8000,
        ),
    ]
}

fn odd_boards() -> Vec<String> {
    let low = ram(0, 0x200);
    vec![
        i8088(5_000_000, &(ram(0x80008, 0xB001) + ROM_8088)),
        i8088(5_000_000, &ram(0, 0x10_0000)),
        i8088(5_000_000, &ram(0xF0000, 0x1_0000)),
        i8088(
            5_000_000,
            &(ram(0, 0x4000) + &ram(0x4000, 0xC000) + ROM_8088),
        ),
        mos6502(1_000_000, &(low.clone() + &ram(0x210, 0xFDF0)), 0x200),
        mos6502(1_000_000, &(low + &ram(0x6001, 0x9EFF) + ROM_6502), 0x4000),
        mos6502(1_000_000, &(ram(0, 0x8000) + &ram(0x8100, 0x7F00)), 0x8000),
        mos6502(1_000_000, &(ram(0, 0x2000) + &ram(0x8000, 0x8000)), 0x2000),
        mos6502(1_000_000, &(ram(0, 0xA000) + &ram(0xFF00, 0x100)), 0xA000),
        pdp11(100_000_000, &ram(0, 0o760000)),
        pdp11(100_000_000, &(ram(0, 0o20000) + &ram(0o40000, 0o110000))),
    ]
}

/// Compiles, runs both stacks off both ends, and uses the buffers.
fn exercise(description: &str) -> Rig {
    println!("{description}");
    let mut rig = Rig::boot(description);
    rig.expect(": SQUARE DUP * ; 12 SQUARE .", "144  ok");
    rig.expect(
        ": K CREATE , DOES> @ ; 77 K X  ' X CATCH . 1+ .",
        "0 78  ok",
    );
    rig.expect(": UP BEGIN 1 AGAIN ; ' UP CATCH .", "-3  ok");
    rig.expect(": DOWN BEGIN DROP AGAIN ; ' DOWN CATCH .", "-4  ok");
    rig.expect(": DEEP RECURSE ; ' DEEP CATCH .", "-5  ok");
    rig.expect(
        "HERE UNUSED 2DUP 85 FILL ALLOT DROP  1 ' ALLOT CATCH .",
        "-8  ok",
    );
    rig.expect("S\" 111 3 * .\" EVALUATE", "333  ok");
    if rig.machine.has_link() {
        assert!(rig.heard.windows(3).any(|bytes| bytes == b"333"));
    }
    rig
}

#[test]
fn the_whole_forth_runs_in_ram_of_any_shape() {
    for board in odd_boards().into_iter().chain(plain_boards(1.0)) {
        assert!(exercise(&board).system.omitted.is_empty());
    }
}

#[test]
fn a_board_with_32_kb_goes_without_the_tools() {
    for board in small_boards() {
        assert_eq!(
            exercise(&board).system.omitted,
            ["the assembler", "EDIT", "SEE"]
        );
    }
}

#[test]
fn a_large_rom_needs_no_loader() {
    for board in boards_that_boot_from_rom() {
        assert!(exercise(&board).system.boots_from_rom);
    }
}

#[test]
fn any_chip_serves_as_terminal_or_link() {
    let chips = ["Acia6551", "Uart8250", "Dl11"];
    let cores = [
        (
            "8088",
            5_000_000,
            ram(0, 0x10000) + ROM_8088,
            ["Memory(0x2FFFC)", "Port(0x3F8)"],
            2,
        ),
        (
            "8088",
            5_000_000,
            ram(0, 0x10000) + ROM_8088,
            ["Port(0)", "Memory(0xA0000)"],
            2,
        ),
        (
            "6502",
            1_000_000,
            ram(0, 0xC000) + ROM_6502,
            ["Memory(0xC000)", "Memory(0xFE00)"],
            2,
        ),
        (
            "pdp11",
            100_000_000,
            ram(0, 0o140000),
            ["Memory(0o150000)", "Memory(0o760010)"],
            3,
        ),
    ];
    for (core, hz, memory, [first, second], fitting) in cores {
        for terminal in &chips[..fitting] {
            for link in &chips[..fitting] {
                exercise(&description(
                    core,
                    hz,
                    &memory,
                    &ports((terminal, first), (link, second)),
                ));
            }
            let both = ports((terminal, first), (terminal, second));
            let alone = &both[..both.find("Terminal)").unwrap() + "Terminal)".len()];
            exercise(&description(core, hz, &memory, alone));
        }
    }
}

#[test]
fn ms_keeps_time_at_any_clock_rate() {
    for speed in [0.05, 0.3, 0.6, 1.0, 2.0, 14.0] {
        for board in plain_boards(speed) {
            let mut rig = Rig::boot(&board);
            rig.expect(": T 7 EMIT 1000 MS 7 EMIT 6 7 * . ; T", "42  ok");
            let seconds = (rig.bells[1] - rig.bells[0]) as f64 / rig.machine.clock_hz() as f64;
            println!("{speed} {seconds}");
            assert!((0.95..1.12).contains(&seconds), "{seconds} s on {board}");
        }
    }
}

#[test]
fn ms_keeps_time_where_one_count_is_too_short() {
    let mut rig = Rig::boot(&mos6502(400_000_000, &(ram(0, 0xC000) + ROM_6502), 0xC000));
    rig.expect(": T 7 EMIT 100 MS 7 EMIT 6 7 * . ; T", "42  ok");
    assert!((39_000_000..41_000_000).contains(&(rig.bells[1] - rig.bells[0])));
}

#[test]
fn an_idle_forth_tells_the_host_ten_times_a_second() {
    for board in [0.1, 1.0, 10.0].into_iter().flat_map(plain_boards) {
        let mut rig = Rig::boot(&board);
        rig.run(rig.machine.clock_hz());
        rig.heard.clear();
        rig.run(rig.machine.clock_hz());
        let count = rig.heard.windows(2).filter(|it| it == b"\x10I").count();
        assert!((10..200).contains(&count), "{count} times on {board}");
    }
}

#[test]
fn ekey_knows_the_arrows() {
    for board in plain_boards(1.0) {
        let mut rig = Rig::boot(&board);
        rig.expect("6 7 * . EKEY K-UP = .", "42");
        rig.machine.type_key(Key::Up);
        rig.run_until("42 -1  ok");
    }
}

#[test]
fn the_assembler_is_resident() {
    let words = [
        "CODE SEVEN 7 # AX MOV, AX PUSH, NXT C;",
        "CODE SEVEN 7 # LDA, PUSH0A JMP, C;",
        "CODE SEVEN S -) 7 # MOV NEXT",
    ];
    for (board, word) in plain_boards(1.0).iter().zip(words) {
        Rig::boot(board).expect(&format!("{word} SEVEN 6 * ."), "42  ok");
    }
}

#[test]
fn a_wild_jump_halts() {
    let jumps = [
        "CODE J 0 INT, C; J",
        "HERE HERE 2+ , 0 , EXECUTE",
        "CODE J 0 @# JMP C; J",
    ];
    for (board, jump) in plain_boards(1.0).iter().zip(jumps) {
        for line in [jump, "CREATE Z 0 , : J [ Z , ] ; J"] {
            let mut rig = Rig::boot(board);
            rig.enter(line);
            rig.run(2 * rig.machine.clock_hz());
            assert!(rig.has_halted, "{line} on {board}");
        }
    }
}

#[test]
fn a_pdp11_may_wait_for_its_clock() {
    let devices =
        format!("{DL11}, Kw11L(at: Memory(0o777546), vector: 0o104, priority: 6, hz: 50)");
    let mut rig = Rig::boot(&description(
        "pdp11",
        100_000_000,
        &ram(0, 0o160000),
        &devices,
    ));
    rig.expect("CODE TICK WAIT NEXT  64 $FF66 ! TICK 6 7 * .", "42  ok");
}

#[test]
fn any_title_is_safe_in_the_banner() {
    let long = "x".repeat(300);
    let titles = [
        ("a \" ; ) \\ [THEN]", "a \" ; ) \\ [THEN]"),
        ("Zoë's\n\u{10}board", "Zo?'s ?board"),
        (" ", "pdp11"),
        (&long, &long[..56]),
    ];
    for (title, shown) in titles {
        let title = title.to_owned();
        let rig = Rig::boot_with(&plain_boards(1.0)[2], move |board| {
            let mut board = board.clone();
            board.title.clone_from(&title);
            board::build(&board).unwrap()
        });
        let screen = rig.machine.screen_text();
        assert_eq!(
            screen.lines().next().unwrap(),
            format!("Escapade Forth for the {shown}")
        );
    }
}

#[test]
fn a_system_that_is_read_back_starts_again_with_its_words() {
    let boards = plain_boards(1.0).into_iter().chain(odd_boards());
    for board in boards.chain(boards_that_boot_from_rom()) {
        let mut rig = Rig::boot(&board);
        rig.expect(": ANSWER 6 7 * . ;", " ok");
        let peek = |address| rig.machine.peek(address).unwrap();
        let saved = rig.system.with_memory(peek).unwrap();
        assert_eq!(saved.boots_from_rom, rig.system.boots_from_rom);
        Rig::boot_with(&board, move |_| saved.clone()).expect("ANSWER", "42  ok");
    }
}

#[test]
fn a_system_that_outgrows_its_rom_has_to_be_loaded() {
    let board = &boards_that_boot_from_rom()[0];
    let mut rig = Rig::boot(board);
    rig.expect("8000 ALLOT : ANSWER 6 7 * . ;", " ok");
    let saved = rig
        .system
        .with_memory(|at| rig.machine.peek(at).unwrap())
        .unwrap();
    assert!(!saved.boots_from_rom);
    Rig::boot_with(board, move |_| saved.clone()).expect("ANSWER", "42  ok");
}

#[test]
fn a_damaged_dictionary_is_not_read_back() {
    let system = Rig::boot(&plain_boards(1.0)[1]).system;
    assert_eq!(
        system.with_memory(|_| 0).unwrap_err(),
        BoardError::DamagedDictionary(0)
    );
}
