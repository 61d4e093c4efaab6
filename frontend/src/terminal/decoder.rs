//! The bytes that a terminal sends, as keys.
//!
//! Esc starts a sequence only if a whole one follows. Otherwise it is the Esc key, however soon the
//! next key comes. So Alt with a letter, which sends the same bytes, is two keys.

use escapade_session::internal::{BACKSPACE, ENTER, ESCAPE, TAB};
use escapade_session::{Key, Modifiers};

use super::typist::Input;

const ESC: u8 = 0x1B;
const DEL: u8 = 0x7F;
/// No key has longer parameters.
const LONGEST_PARAMETERS: usize = 16;

#[derive(Default)]
pub(super) struct Decoder {
    /// The start of a sequence or of a character.
    unfinished: Vec<u8>,
}

/// More bytes could change the meaning.
struct Unfinished;

impl Decoder {
    pub(super) fn is_unfinished(&self) -> bool {
        !self.unfinished.is_empty()
    }

    /// No bytes means that none has come in time, so what is unfinished is taken as it is.
    pub(super) fn decode(&mut self, bytes: &[u8]) -> Vec<Input> {
        self.unfinished.extend(bytes);
        let (mut rest, mut inputs) = (&self.unfinished[..], Vec::new());
        while !rest.is_empty()
            && let Ok((input, length)) = first_input(rest, !bytes.is_empty())
        {
            inputs.extend(input);
            rest = &rest[length..];
        }
        self.unfinished = rest.into();
        inputs
    }
}

fn first_input(bytes: &[u8], may_go_on: bool) -> Result<(Option<Input>, usize), Unfinished> {
    let key = match bytes[0] {
        ESC => match sequence(&bytes[1..]) {
            Ok(Some((input, length))) => return Ok((input, 1 + length)),
            Err(Unfinished) if may_go_on => return Err(Unfinished),
            _ => ESCAPE,
        },
        b'\n' => ENTER,
        DEL => return Ok((Some(Input::Key(BACKSPACE, Modifiers::NONE)), 1)),
        // Ctrl-H is not the Backspace key, which may have to send something else.
        8 => return Ok((Some(Input::Key(Key::Ascii(b'h'), Modifiers::CTRL)), 1)),
        code @ ..b' ' => Key::Ascii(code),
        _ => return text(bytes, may_go_on).map(|it| (Some(Input::Text(it.into())), it.len())),
    };
    Ok((Some(Input::Key(key, Modifiers::NONE)), 1))
}

fn text(bytes: &[u8], may_go_on: bool) -> Result<&[u8], Unfinished> {
    let end = bytes.iter().position(u8::is_ascii_control);
    let text = &bytes[..end.unwrap_or(bytes.len())];
    let tail = text.utf8_chunks().last().map_or(&[][..], |it| it.invalid());
    let is_cut = str::from_utf8(tail).is_err_and(|it| it.error_len().is_none());
    match is_cut && end.is_none() && may_go_on {
        true if tail.len() == text.len() => Err(Unfinished),
        true => Ok(&text[..text.len() - tail.len()]),
        false => Ok(text),
    }
}

/// The sequence that follows an Esc, if one does, and its length. It may be of no key that we know.
fn sequence(bytes: &[u8]) -> Result<Option<(Option<Input>, usize)>, Unfinished> {
    let rest = match *bytes {
        [] | [b'[', b'['] => return Err(Unfinished),
        // The Linux console's F1 to F5.
        [b'[', b'[', last @ b'A'..=b'E', ..] => {
            let key = Key::Function(last - b'@');
            return Ok(Some((Some(Input::Key(key, Modifiers::NONE)), 3)));
        }
        [b'[' | b'O', ..] => &bytes[1..],
        _ => return Ok(None),
    };
    let is_parameter = |it: &&u8| it.is_ascii_digit() || **it == b';';
    let length = rest
        .iter()
        .take(LONGEST_PARAMETERS)
        .take_while(is_parameter)
        .count();
    let last = *rest.get(length).ok_or(Unfinished)?;
    let parameters = String::from_utf8_lossy(&rest[..length]);
    let mut numbers = parameters
        .split(';')
        .map(|it| it.parse::<u8>().unwrap_or(1));
    let (number, held) = (numbers.next().unwrap_or(1), numbers.next().unwrap_or(1));
    let input = match (bytes[0], last) {
        (b'[', b'Z') => Some(Input::Key(TAB, Modifiers::SHIFT)),
        (b'[', b'P'..=b'S') if length == 0 => None,
        _ => key(number, last).map(|key| Input::Key(key, modifiers(held))),
    };
    let is_sequence = input.is_some() || length > 0 && matches!(last, b'~' | b'u');
    Ok(is_sequence.then_some((input, length + 2)))
}

fn key(number: u8, last: u8) -> Option<Key> {
    Some(match (last, number) {
        (b'A', 1) => Key::Up,
        (b'B', 1) => Key::Down,
        (b'C', 1) => Key::Right,
        (b'D', 1) => Key::Left,
        (b'E', 1) => Key::Pad(b'5'),
        (b'H', 1) | (b'~', 1 | 7) => Key::Home,
        (b'F', 1) | (b'~', 4 | 8) => Key::End,
        (b'P'..=b'S', 1) => Key::Function(last - b'O'),
        (b'~', 2) => Key::Insert,
        (b'~', 3) => Key::Delete,
        (b'~', 5) => Key::PageUp,
        (b'~', 6) => Key::PageDown,
        (b'~', 11..=15) => Key::Function(number - 10),
        (b'~', 17..=21) => Key::Function(number - 11),
        _ => return None,
    })
}

/// xterm's parameter is one more than a set of bits.
fn modifiers(parameter: u8) -> Modifiers {
    let bits = [
        (1, Modifiers::SHIFT),
        (2, Modifiers::ALT),
        (4, Modifiers::CTRL),
    ];
    let held = bits
        .iter()
        .filter(|it| parameter.saturating_sub(1) & it.0 != 0);
    held.fold(Modifiers::NONE, |set, it| set | it.1)
}

#[cfg(test)]
mod tests {
    use escapade_session::internal::{chord, key_name};

    use super::*;

    fn decode(reads: &[&[u8]]) -> String {
        let mut decoder = Decoder::default();
        let inputs = reads
            .iter()
            .copied()
            .chain([&b""[..]])
            .flat_map(|it| decoder.decode(it));
        let name = |input| match input {
            Input::Key(key, modifiers) => key_name(chord(key, modifiers)),
            Input::Text(text) => String::from_utf8_lossy(&text).into(),
        };
        inputs.map(name).collect()
    }

    #[test]
    fn the_keys_are_the_same_wherever_a_read_ends() {
        let bytes =
            "\x1B\x1B?\x1B\x1B[A\x1BOx\x1B[1;5D−\x1B[23~\x1BOP\x1B[[B\x1B[ \x1B[".as_bytes();
        let keys = "<Esc><Esc>?<Esc><Up><Esc>Ox<Ctrl-Left>−<F1><F2><Esc>[ <Esc>[";
        for cut in 1..bytes.len() {
            assert_eq!(decode(&[&bytes[..cut], &bytes[cut..]]), keys, "{cut}");
        }
    }

    #[test]
    fn a_pause_after_esc_makes_it_a_key() {
        assert_eq!(decode(&[b"\x1B", b"", b"[A"]), "<Esc>[A");
    }
}
