//! What the PC's BIOS makes of scan codes.

use super::pc_bios::forth;
use crate::common::Scratch;

/// With the 8255's port A turned into an output, INT 9 reads back any code that is put there.
const SCANS: &str = "CODE SCAN AX POP, AL 60 # OUT, 9 INT, NXT C;  89 63 PORT! 4C 61 PORT!
: UP 80 + SCAN ;  : TAP DUP SCAN UP ;  : WITH DUP SCAN SWAP TAP UP ;
: .KEYS BEGIN 41A LOW@ 41C LOW@ <> WHILE 0 0 0 0 KEYBOARD .AX REPEAT ;
2A CONSTANT SHIFT  1D CONSTANT CTRL  38 CONSTANT ALT  45 CONSTANT NUM  3A CONSTANT CAPS
VARIABLE N  0 N !";

#[track_caller]
fn gives(program: &str, expected: &str) {
    forth(&Scratch::new(), SCANS, &["-e", program]).ends(0, expected);
}

#[test]
fn each_kind_of_key_has_its_codes_alone_and_with_shift_ctrl_and_alt() {
    let keys = [
        ("01", "11B 11B 11B"),
        ("03", "332 340 300 7900"),
        ("07", "736 75E 71E 7D00"),
        ("0C", "C2D C5F C1F 8200"),
        ("0D", "D3D D2B 8300"),
        ("0E", "E08 E08 E7F"),
        ("0F", "F09 F00"),
        ("1A", "1A5B 1A7B 1A1B"),
        ("1C", "1C0D 1C0D 1C0A"),
        ("1E", "1E61 1E41 1E01 1E00"),
        ("29", "2960 297E"),
        ("37", "372A 7200"),
        ("39", "3920 3920 3920 3920"),
        ("3B", "3B00 5400 5E00 6800"),
        ("44", "4400 5D00 6700 7100"),
        ("47", "4700 4737 7700 7"),
        ("48", "4800 4838 8"),
        ("4A", "4A2D 4A2D"),
        ("4C", "4C35 5"),
        ("52", "5200 5230"),
        ("53", "5300 532E"),
    ];
    let row = ": ROW DUP TAP DUP SHIFT WITH DUP CTRL WITH ALT WITH .KEYS CR ;\n";
    let program = keys.map(|it| format!("{} ROW\n", it.0)).concat();
    let expected = keys.map(|it| format!("{} \n", it.1)).concat();
    gives(&format!("{row}{program}"), &expected);
}

#[test]
fn locks_toggle_once_a_press_and_not_with_ctrl() {
    gives(
        "CAPS SCAN CAPS SCAN 417 LOW@ U. CAPS UP 1E TAP 1E SHIFT WITH  CAPS CTRL WITH 417 LOW@ U.
        NUM TAP 52 TAP 417 .BYTE 52 SHIFT WITH 417 .BYTE .KEYS",
        "4040 40 60 E0 1E41 1E61 5230 5200 ",
    );
}

#[test]
fn the_insert_key_toggles_its_flag() {
    let program = ": T KEY . 200 0 0 0 KEYBOARD .AX .\" go\" ; T T";
    let keys = ["--keys", "<Insert><Wait go><Insert>"];
    forth(&Scratch::new(), program, &keys).ends(0, "152 80 go152 0 go");
}

#[test]
fn the_later_service_tells_which_keys_are_held() {
    gives(
        ": .HELD 1200 0 0 0 KEYBOARD .AX ;  .HELD CAPS SCAN ALT SCAN .HELD ALT UP CTRL SCAN .HELD",
        "0 4248 4144 ",
    );
}

#[test]
fn alt_and_the_keypad_spell_a_character() {
    // 130; 300, which wraps; and 6, a letter that starts the number afresh, and 9.
    gives(
        "ALT SCAN 4F TAP 51 TAP 52 TAP ALT UP  ALT SCAN 51 TAP 52 TAP 52 TAP ALT UP
        ALT SCAN 4D TAP 1E TAP 49 TAP ALT UP  ALT TAP .KEYS",
        "82 2C 1E00 9 ",
    );
}

#[test]
fn ctrl_num_lock_pauses_until_a_key_which_is_thrown_away() {
    // The timer types Num Lock at its third tick, and a letter at its sixth.
    gives(
        "CODE TYPIST CS: N INC,
          CS: 3 # N CMP, 0= IF, NUM # AL MOV, AL 60 # OUT, 9 INT, THEN,
          CS: 6 # N CMP, 0= IF, 1E # AL MOV, AL 60 # OUT, 9 INT, THEN, IRET, C;
        : T ['] TYPIST 1C HOOK NUM CTRL WITH N ? 417 LOW@ . 30 TAP .KEYS ; T",
        "6 0 3062 ",
    );
}

#[test]
fn ctrl_break_starts_the_buffer_afresh_and_its_handler_may_spoil_registers() {
    gives(
        "CODE CARELESS SI SI XOR, BP BP XOR, IRET, C;  ' CARELESS 1B HOOK
        1E TAP 30 TAP 46 CTRL WITH 41A LOW@ . 41C LOW@ . 417 .BYTE .KEYS",
        "1E 20 0 0 ",
    );
}

#[test]
fn a_typed_ctrl_break_arrives_though_it_leaves_the_buffer_where_it_was() {
    let keys = ["--keys", "a<Ctrl-Break>b"];
    let program = "CODE IGNORES IRET, C;  ' IGNORES 1B HOOK  : T KEY . 12C MS ; T T T";
    forth(&Scratch::new(), program, &keys).ends(0, "61 100 62 ");
}

#[test]
fn a_full_buffer_beeps() {
    gives(
        "CODE LISTEN 61 # AL IN, 3 # AX AND, CS: AX N OR, IRET, C;  ' LISTEN 1C HOOK
        : TAPS 0 DO 2 TAP LOOP N ? ;  0F TAPS 8 TAPS .KEYS",
        &format!("0 3 {}", "231 ".repeat(15)),
    );
}

#[test]
fn shift_prtsc_prints_the_screen_and_ends_no_other_interrupt() {
    // It is typed during the timer's interrupt, which must stay in service.
    gives(
        "VARIABLE SERVING  CODE COUNTS CS: N INC, IRET, C;  ' COUNTS 5 HOOK  SHIFT SCAN
        CODE TYPIST CS: 0 # N CMP, 0= IF, 37 # AL MOV, AL 60 # OUT, 9 INT,
          0B # AL MOV, AL 20 # OUT, 20 # AL IN, CS: AL SERVING MOV, THEN, IRET, C;
        : T ['] TYPIST 1C HOOK 64 MS N ? SERVING C@ . .KEYS ; T",
        "1 1 ",
    );
}
