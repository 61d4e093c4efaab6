//! Any text, as the keys of an ASCII keyboard.

use std::collections::BTreeSet;
use std::str::Utf8Chunk;

use encoding_rs::WINDOWS_1252;
use escapade_machines::Key;

use super::encoding::{LINE_ENDS, untypeset};
use crate::keys::ENTER;

/// What is typed in place of a character that has no key, so that its word does not close up.
const STAND_IN: u8 = b'?';

/// A text as keys.
pub struct Typing {
    /// One for each character.
    pub keys: Vec<Key>,
    untypeable: BTreeSet<char>,
}

impl Typing {
    /// Undoes any typesetting first.
    pub fn of(text: &str) -> Self {
        let text = text.replace("\r\n", "\n");
        let (mut keys, mut untypeable) = (Vec::new(), BTreeSet::new());
        for (index, line) in text.split(LINE_ENDS).enumerate() {
            keys.extend((index > 0).then_some(ENTER));
            for character in untypeset(line).chars() {
                let has_key = matches!(character, ' '..='~');
                untypeable.extend((!has_key).then_some(character));
                keys.push(Key::Ascii(if has_key { character as u8 } else { STAND_IN }));
            }
        }
        Self { keys, untypeable }
    }

    /// For UTF-8, in which any byte that does not belong is Windows-1252.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let decode = |chunk: Utf8Chunk| {
            let (stray, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
            [chunk.valid(), &stray].concat()
        };
        Self::of(&bytes.utf8_chunks().map(decode).collect::<String>())
    }

    /// Names the characters that have no key, if there are any.
    pub fn warning(&self) -> Option<String> {
        const SHOWN: usize = 4;
        let name = |&it: &char| format!("{it:?} (U+{:04X})", u32::from(it));
        let names: Vec<_> = self.untypeable.iter().take(SHOWN).map(name).collect();
        let more = self
            .untypeable
            .iter()
            .nth(SHOWN)
            .map_or("", |_| " and more");
        (!names.is_empty()).then(|| format!("No key for {}{more}", names.join(", ")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typeset_source_becomes_ascii() {
        let typing = Typing::of("\u{FEFF}.” hi”\u{A0}−2\t( n — )\r\n’ X —1\n");
        let keys = b".\" hi\" -2 ( n -- )\r' X -1\r".map(Key::Ascii);
        assert_eq!(typing.keys, keys);
        assert_eq!(typing.warning(), None);
    }

    #[test]
    fn what_has_no_key_is_named() {
        let typing = Typing::of("éa\x1Bé");
        assert_eq!(typing.keys, b"?a??".map(Key::Ascii));
        let warning = r"No key for '\u{1b}' (U+001B), 'é' (U+00E9)";
        assert_eq!(typing.warning().unwrap(), warning);
    }
}
