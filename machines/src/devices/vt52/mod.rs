//! DEC VT52 video terminal, on the serial port that has `to: Terminal`.
//!
//! | Code | Effect |
//! |---|---|
//! | BEL | A tone for a tenth of a second, in place of the buzzer, unless one is sounding |
//! | BS, CR, LF | Left; to the left margin; down, scrolling at the bottom |
//! | HT | To the next stop. They are 8 apart, and from column 73 on 1 apart |
//! | ESC `A`, `B`, `C`, `D` | Up, down, right, left, stopping at the edge |
//! | ESC `F`, `G` | Show `^` to `~` as the graphics characters; as themselves |
//! | ESC `H` | Home |
//! | ESC `I` | Up, scrolling at the top |
//! | ESC `J`, `K` | Erase to the end of the screen; of the line |
//! | ESC `Y` row column | Move; both count from the code of a space. A row past 24 leaves the row alone |
//! | ESC `Z` | Answer ESC `/` `K` |
//! | ESC `=`, `>` | The keypad sends ESC `?` and `p` to `y`, `n` or `M`; its digits, point and CR |
//!
//! Bit 7, other control codes and other sequences are ignored. A control code within a sequence acts
//! at once, and ESC starts it afresh. There is no wrapping: characters past column 80 overwrite each
//! other. The arrows send ESC `A` to `D`, and function keys 1 to 3, the blank keys of the keypad,
//! ESC `P` to `R`. A key that is held acts as if REPEAT were too, and comes 30 times a second. CAPS
//! LOCK acts on the letters that a person types, and not on a script's.
//!
//! Not modelled: the copier, the key click, and hold-screen mode. ESC `[`, which enters that, also
//! starts every ANSI sequence, and a script would stop for the SCROLL key.

mod display;

use escapade_cores::{Cycles, state, stateful};
use serde::Deserialize;

use crate::board::{Board, Peer};
use crate::device::{Device, Screen};
use crate::key::Key;
use crate::key_queue::Stroke;
use crate::setup::Setup;
use crate::sound::Edge;
use display::{COLUMNS, Display, GRAPHIC, ROWS};

const BEL: u8 = 7;
const ESC: u8 = 0x1B;
const REPEAT_HZ: u32 = 30;
const BELL_HZ: u32 = 800;
const BELL_EDGES: u64 = 160;
/// A guest that asks for the terminal's name and never listens is answered only so often.
const LONGEST_BACKLOG: usize = 256;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {}

/// What the next printable character is.
#[derive(Clone, Copy, Default)]
enum Expected {
    #[default]
    Text,
    Command,
    Row,
    Column {
        row: usize,
    },
}

state! { enum Expected { Text, Command, Row, Column { row } } }

#[derive(Default)]
pub(super) struct Vt52 {
    display: Display,
    expected: Expected,
    /// Whether the board's key is on the cable.
    sending: bool,
    graphics: bool,
    alternate_keypad: bool,
    caps_lock: bool,
    ringing_until: Cycles,
}

state! {
    Vt52 { display, expected, sending, graphics, alternate_keypad, caps_lock = false, ringing_until }
}

impl Vt52 {
    pub(super) fn new(_options: Options, setup: &mut Setup) -> Result<Self, String> {
        setup.terminal()?;
        setup.keyboard();
        Ok(Self::default())
    }

    fn ring(&mut self, board: &mut Board) {
        let now = board.now();
        let spacing = board.cycles(1, 2 * BELL_HZ);
        let time = |edge: u64| now.saturating_add(edge * spacing);
        if now >= self.ringing_until {
            self.ringing_until = time(BELL_EDGES);
            board.sound.add((0..BELL_EDGES).map(|edge| Edge {
                at: time(edge),
                rising: edge.is_multiple_of(2),
            }));
        }
    }

    fn control(&mut self, code: u8, board: &mut Board) {
        let display = &mut self.display;
        let (row, column) = display.cursor();
        match code {
            BEL => self.ring(board),
            0x08 => display.move_to(row, column.saturating_sub(1)),
            b'\t' if column < COLUMNS - 8 => display.move_to(row, (column | 7) + 1),
            b'\t' => display.move_to(row, column + 1),
            b'\n' => display.line_feed(),
            b'\r' => display.move_to(row, 0),
            ESC => self.expected = Expected::Command,
            _ => {}
        }
    }

    fn command(&mut self, letter: u8, board: &mut Board) {
        let display = &mut self.display;
        let (row, column) = display.cursor();
        match letter {
            b'A' => display.move_to(row.saturating_sub(1), column),
            b'B' => display.move_to(row + 1, column),
            b'C' => display.move_to(row, column + 1),
            b'D' => display.move_to(row, column.saturating_sub(1)),
            b'F' | b'G' => self.graphics = letter == b'F',
            b'=' | b'>' => self.alternate_keypad = letter == b'=',
            b'H' => display.move_to(0, 0),
            b'I' => display.reverse_line_feed(),
            b'J' => display.erase_through(ROWS - 1),
            b'K' => display.erase_through(row),
            b'Y' => self.expected = Expected::Row,
            b'Z' if board.cable(Peer::Terminal).incoming.len() < LONGEST_BACKLOG => {
                board.send(Peer::Terminal, &[ESC, b'/', b'K']);
            }
            _ => {}
        }
    }
}

fn codes(key: Key, alternate_keypad: bool) -> Option<Vec<u8>> {
    let letter = match key {
        Key::Up => b'A',
        Key::Down => b'B',
        Key::Right => b'C',
        Key::Left => b'D',
        Key::Function(number @ 1..=3) => b'O' + number,
        Key::Keypad(code @ (b'0'..=b'9' | b'.' | b'\r')) if alternate_keypad => {
            return Some(vec![ESC, b'?', code + 0x40]);
        }
        _ => return key.ascii().map(|code| vec![code]),
    };
    Some(vec![ESC, letter])
}

impl Device for Vt52 {
    stateful!();

    fn receive(&mut self, byte: u8, board: &mut Board) {
        let code = byte & 0x7F;
        if !(b' '..=b'~').contains(&code) {
            return self.control(code, board);
        }
        let number = usize::from(code - b' ');
        match std::mem::take(&mut self.expected) {
            Expected::Text if self.graphics && code >= b'^' => self.display.print(code | GRAPHIC),
            Expected::Text => self.display.print(code),
            Expected::Command => self.command(code, board),
            Expected::Row => self.expected = Expected::Column { row: number },
            Expected::Column { row: row @ ..ROWS } => self.display.move_to(row, number),
            Expected::Column { .. } => self.display.move_to(self.display.cursor().0, number),
        }
    }

    fn wake(&mut self, board: &mut Board) {
        if !board.cable(Peer::Terminal).incoming.is_empty() {
            return;
        }
        if std::mem::take(&mut self.sending) {
            board.finish_key();
        }
        board.repeat_key(REPEAT_HZ);
        while let Some(key) = board.key() {
            self.caps_lock ^= key == Key::CapsLock;
            let key = match (key, board.stroke()) {
                (Key::Ascii(code), Some(Stroke::Down(_))) if self.caps_lock => {
                    Key::Ascii(code.to_ascii_uppercase())
                }
                _ => key,
            };
            if let Some(codes) = codes(key, self.alternate_keypad) {
                self.sending = true;
                return board.send(Peer::Terminal, &codes);
            }
            board.finish_key();
        }
        if let Some(time) = board.next_repeat() {
            board.wake_at(time);
        }
    }

    fn has_key(&self, key: Key) -> bool {
        let key = key.simplified();
        key.is_on_ascii_keyboard() || key == Key::CapsLock || codes(key, false).is_some()
    }

    fn power_on(&mut self, _board: &mut Board) {
        *self = Self::default();
    }

    fn screen(&self) -> Option<&dyn Screen> {
        Some(&self.display)
    }
}
