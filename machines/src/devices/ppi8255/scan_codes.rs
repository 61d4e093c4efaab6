//! Which keys of the American 83-key keyboard make a keystroke.

use crate::key::{Key, Modifiers, unshifted};

/// The bit of a scan code that says that its key has come up.
pub(super) const RELEASE: u8 = 0x80;

const CTRL: u8 = 0x1D;
const SHIFT: u8 = 0x2A;
const RIGHT_SHIFT: u8 = 0x36;
const ALT: u8 = 0x38;
const BACKSPACE: u8 = 0x0E;
const ENTER: u8 = 0x1C;
const STAR: u8 = 0x37;
const SCROLL_LOCK: u8 = 0x46;
const KEYPAD: (u8, &[u8]) = (0x47, b"789-456+1230.");

/// Bits of the BIOS's shift flags.
const NUM_LOCKED: u8 = 0x20;
const CAPS_LOCKED: u8 = 0x40;

/// The first scan code of a row of keys, and their characters.
const ROWS: [(u8, &[u8]); 5] = [
    (0x01, b"\x1B1234567890-=\x08\t"),
    (0x10, b"qwertyuiop[]\r"),
    (0x1E, b"asdfghjkl;'`"),
    (0x2B, b"\\zxcvbnm,./"),
    (0x39, b" "),
];

const MODIFIER_KEYS: [(Modifiers, &[u8]); 3] = [
    (Modifiers::CTRL, &[CTRL]),
    (Modifiers::ALT, &[ALT]),
    (Modifiers::SHIFT, &[SHIFT, RIGHT_SHIFT]),
];

/// A key, and the modifiers that must be down with it.
#[derive(Clone, Copy)]
pub(super) struct Chord {
    modifiers: Modifiers,
    pub(super) code: u8,
}

impl Chord {
    pub(super) const BREAK: Self = Self::new(Modifiers::CTRL, SCROLL_LOCK);

    const fn new(modifiers: Modifiers, code: u8) -> Self {
        Self { modifiers, code }
    }

    pub(super) fn for_key(key: Key) -> Option<Self> {
        let bare = Self::for_unmodified(key.unmodified())?;
        // With modifiers, a character stands for the key that bears it.
        let modifiers = match (key.modifiers(), bare.modifiers) {
            (Modifiers::NONE, implied) => implied,
            (given, Modifiers::SHIFT) => given,
            (given, implied) => given | implied,
        };
        Some(Self::new(modifiers, bare.code))
    }

    /// Uses Shift to undo the locks in a BIOS's `shift_flags`, so that `key` arrives as it is named.
    pub(super) fn despite_locks(self, key: Key, shift_flags: u8) -> Self {
        let is_letter = matches!(key, Key::Ascii(it) if it.is_ascii_alphabetic());
        let is_cursor_key = self.code >= KEYPAD.0 && !matches!(key.unmodified(), Key::Pad(_));
        let is_locked = is_letter && shift_flags & CAPS_LOCKED != 0
            || is_cursor_key && shift_flags & NUM_LOCKED != 0;
        match self.modifiers {
            Modifiers::NONE if is_locked => Self::new(Modifiers::SHIFT, self.code),
            Modifiers::SHIFT if is_locked && is_letter => Self::new(Modifiers::NONE, self.code),
            _ => self,
        }
    }

    /// The codes that press the modifiers that the chord needs, and lift those that it must not have.
    pub(super) fn shifts(self, held: &[u8]) -> Vec<u8> {
        let mut shifts = Vec::new();
        for (modifier, codes) in MODIFIER_KEYS {
            let mut down = codes.iter().filter(|code| held.contains(code));
            if codes.contains(&self.code) {
                continue;
            } else if !self.modifiers.contains(modifier) {
                shifts.extend(down.map(|code| code | RELEASE));
            } else if down.next().is_none() {
                shifts.push(codes[0]);
            }
        }
        shifts
    }

    fn for_unmodified(key: Key) -> Option<Self> {
        let code = match key {
            Key::Ascii(character) | Key::Keypad(character) => {
                return Self::for_character(character);
            }
            Key::Break => return Some(Self::BREAK),
            Key::PrintScreen => return Some(Self::new(Modifiers::SHIFT, STAR)),
            Key::Pad(b'*') => STAR,
            Key::Pad(b'\r') => ENTER,
            Key::Pad(character) => find(KEYPAD, character)?,
            Key::Function(number @ 1..=10) => 0x3A + number,
            Key::Function(_) | Key::Modified(_) => return None,
            Key::Shift => SHIFT,
            Key::RightShift => RIGHT_SHIFT,
            Key::Ctrl => CTRL,
            Key::Alt => ALT,
            Key::CapsLock => 0x3A,
            Key::NumLock => 0x45,
            Key::ScrollLock => SCROLL_LOCK,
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
        };
        Some(Self::new(Modifiers::NONE, code))
    }

    fn for_character(character: u8) -> Option<Self> {
        let bearing = |character| ROWS.iter().find_map(|&row| find(row, unshifted(character)));
        Some(match (bearing(character), character) {
            (Some(code), _) if unshifted(character) == character => {
                Self::new(Modifiers::NONE, code)
            }
            (Some(code), _) => Self::new(Modifiers::SHIFT, code),
            (None, ..0x20) => Self::new(Modifiers::CTRL, bearing(character + 0x40)?),
            (None, 0x7F) => Self::new(Modifiers::CTRL, BACKSPACE),
            _ => return None,
        })
    }
}

fn find((first, row): (u8, &[u8]), character: u8) -> Option<u8> {
    let column = row.iter().position(|&it| it == character)?;
    Some(first + column as u8)
}
