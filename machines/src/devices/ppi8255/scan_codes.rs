//! Which keys of the American 83-key keyboard make a character.

use escapade_cores::state;

use crate::key::Key;

const CTRL: u8 = 0x1D;
const SHIFT: u8 = 0x2A;
const BACKSPACE: u8 = 0x0E;
const SCROLL_LOCK: u8 = 0x46;

/// The first scan code of a row of keys, their characters, and their characters with Shift.
const ROWS: [(u8, &[u8], &[u8]); 5] = [
    (0x01, b"\x1B1234567890-=\x08\t", b"\x1B!@#$%^&*()_+"),
    (0x10, b"qwertyuiop[]\r", b"QWERTYUIOP{}"),
    (0x1E, b"asdfghjkl;'`", b"ASDFGHJKL:\"~"),
    (0x2B, b"\\zxcvbnm,./", b"|ZXCVBNM<>?"),
    (0x39, b" ", b""),
];

/// A key, and the one that is held with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Chord {
    pub(super) modifier: Option<u8>,
    pub(super) code: u8,
}

state! { Chord { modifier, code } }

impl Chord {
    pub(super) fn for_key(key: Key) -> Option<Self> {
        let code = match key {
            Key::Ascii(character) | Key::Keypad(character) => {
                return Self::for_character(character);
            }
            Key::Function(number @ 1..=10) => 0x3A + number,
            Key::Break => return Some(Self::with_ctrl(SCROLL_LOCK)),
            Key::Home => 0x47,
            Key::Up => 0x48,
            Key::PageUp => 0x49,
            Key::Left => 0x4B,
            Key::Right => 0x4D,
            Key::End => 0x4F,
            Key::Down => 0x50,
            Key::PageDown => 0x51,
            Key::Insert => 0x52,
            Key::Delete => 0x53,
            _ => return None,
        };
        Some(Self {
            modifier: None,
            code,
        })
    }

    fn with_ctrl(code: u8) -> Self {
        Self {
            modifier: Some(CTRL),
            code,
        }
    }

    fn for_character(character: u8) -> Option<Self> {
        Self::printed_on_a_key(character).or_else(|| match character {
            ..0x20 => {
                Self::printed_on_a_key(character + 0x40).map(|chord| Self::with_ctrl(chord.code))
            }
            0x7F => Some(Self::with_ctrl(BACKSPACE)),
            _ => None,
        })
    }

    fn printed_on_a_key(character: u8) -> Option<Self> {
        ROWS.iter().find_map(|&(first, plain, shifted)| {
            let find = |row: &[u8], modifier| {
                let column = row.iter().position(|&c| c == character)?;
                Some(Self {
                    modifier,
                    code: first + column as u8,
                })
            };
            find(plain, None).or(find(shifted, Some(SHIFT)))
        })
    }
}
