//! Key scripts, and their notation.

use std::fmt::{self, Display};
use std::str::FromStr;

use escapade_machines::Key;
use escapade_machines::plugin::state;

use crate::error::NotationError;

/// Backspace.
pub const BACKSPACE: Key = Key::Ascii(8);
/// Tab.
pub const TAB: Key = Key::Ascii(9);
/// Enter.
pub const ENTER: Key = Key::Ascii(13);
/// The keypad's Enter.
pub const KEYPAD_ENTER: Key = Key::Keypad(13);
/// Esc.
pub const ESCAPE: Key = Key::Ascii(27);

const NAMES: &[(&str, Key)] = &[
    ("Esc", ESCAPE),
    ("Escape", ESCAPE),
    ("Space", Key::Ascii(b' ')),
    ("Enter", ENTER),
    ("Return", ENTER),
    ("Tab", TAB),
    ("Backspace", BACKSPACE),
    ("Delete", Key::Delete),
    ("Up", Key::Up),
    ("Down", Key::Down),
    ("Left", Key::Left),
    ("Right", Key::Right),
    ("Home", Key::Home),
    ("End", Key::End),
    ("PageUp", Key::PageUp),
    ("PageDown", Key::PageDown),
    ("Insert", Key::Insert),
    ("Ctrl-Break", Key::Break),
    ("Keypad-Enter", KEYPAD_ENTER),
    ("lt", Key::Ascii(b'<')),
    ("gt", Key::Ascii(b'>')),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    Type(Key),
    /// Holds the later steps until this text appears on the console.
    Wait(String),
}

state! { enum Step { Type(key), Wait(text) } }

/// Keys to type and texts to wait for, parsed from a notation such as `<Wait Ready>y<Esc>`.
#[derive(Clone, Debug, Default)]
pub struct KeyScript(pub(crate) Vec<Step>);

state! { KeyScript as Vec<Step>, |it| it.0.clone(), |steps| Some(Self(steps)) }

impl KeyScript {
    /// A script that only waits for a text.
    pub fn wait_for(text: &str) -> Self {
        Self(vec![Step::Wait(text.into())])
    }

    /// The script's keys, unless it also waits.
    pub fn keys(&self) -> Option<Vec<Key>> {
        let key = |step: &Step| match step {
            Step::Type(key) => Some(*key),
            Step::Wait(_) => None,
        };
        self.0.iter().map(key).collect()
    }
}

impl Display for KeyScript {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|step| match step {
            Step::Type(key) => formatter.write_str(&key_name(*key)),
            Step::Wait(text) => write!(formatter, "<Wait {text}>"),
        })
    }
}

/// How a key is written. One that no machine has is nothing.
pub fn key_name(key: Key) -> String {
    match (key, NAMES.iter().find(|&&(_, it)| it == key)) {
        (Key::Ascii(code @ b' '..=b'~'), _) if code != b'<' => char::from(code).into(),
        (_, Some((name, _))) => format!("<{name}>"),
        (Key::Ascii(code @ ..32), _) => format!("<Ctrl-{}>", char::from(code + b'@')),
        (Key::Ascii(code @ 127), _) => char::from(code).into(),
        (Key::Function(number @ 1..=10), _) => format!("<F{number}>"),
        (Key::Keypad(code), _) => format!("<Keypad-{}>", char::from(code)),
        _ => String::new(),
    }
}

impl FromStr for KeyScript {
    type Err = NotationError;

    fn from_str(text: &str) -> Result<Self, NotationError> {
        let text = text.replace("\r\n", "\n");
        let mut rest = text.as_str();
        let mut steps = Vec::new();
        while let Some(first) = rest.chars().next() {
            rest = &rest[first.len_utf8()..];
            steps.push(if first == '<' {
                let name;
                (name, rest) = split_name(rest)?;
                named(name)?
            } else {
                Step::Type(key_for(first)?)
            });
        }
        Ok(Self(steps))
    }
}

/// Splits what follows a `<` at its `>`. A name is never empty, so `<>>` is the key `>`.
fn split_name(text: &str) -> Result<(&str, &str), NotationError> {
    let (end, _) = (text.char_indices().skip(1))
        .find(|&(_, character)| character == '>')
        .ok_or_else(|| NotationError::UnclosedName(text.into()))?;
    Ok((&text[..end], &text[end + 1..]))
}

fn named(name: &str) -> Result<Step, NotationError> {
    let after = |prefix: &str| {
        let (start, rest) = name.split_at_checked(prefix.len())?;
        start.eq_ignore_ascii_case(prefix).then_some(rest)
    };
    if let Some(text) = after("Wait ").filter(|text| !text.is_empty()) {
        return Ok(Step::Wait(text.into()));
    }
    if let Ok(character) = name.parse() {
        return key_for(character).map(Step::Type);
    }
    let listed = NAMES.iter().find(|(known, _)| after(known) == Some(""));
    let function = || after("F")?.parse().ok().filter(|n| (1..=10).contains(n));
    let keypad = || match *after("Keypad-")?.as_bytes() {
        [code @ (b'0'..=b'9' | b'.')] => Some(code),
        _ => None,
    };
    (listed.map(|&(_, key)| key))
        .or_else(|| control_key(after("Ctrl-")?.parse().ok()?))
        .or_else(|| keypad().map(Key::Keypad))
        .or_else(|| function().map(Key::Function))
        .map(Step::Type)
        .ok_or_else(|| {
            let names: String = NAMES.iter().map(|(name, _)| format!("<{name}> ")).collect();
            let known = names
                + "<F1> to <F10>, <Ctrl-A> to <Ctrl-Z>, <Keypad-0> to <Keypad-9>, \
                                 <Keypad-.> and <Wait TEXT>";
            NotationError::UnknownKey {
                name: name.into(),
                known,
            }
        })
}

/// The key that types a character.
pub fn key_for(character: char) -> Result<Key, NotationError> {
    match character {
        '\n' => Ok(ENTER),
        '\0'..='\x7F' => Ok(Key::Ascii(character as u8)),
        _ => Err(NotationError::NotAscii(character)),
    }
}

/// The key that Ctrl makes of a character.
pub fn control_key(character: char) -> Option<Key> {
    let character = character.to_ascii_uppercase();
    matches!(character, '@'..='_').then_some(Key::Ascii(character as u8 & 0x1F))
}

#[cfg(test)]
mod tests {
    use escapade_testing::{for_seeds, pick};

    use super::*;

    fn parse(text: &str) -> Result<Vec<Step>, NotationError> {
        text.parse().map(|KeyScript(steps)| steps)
    }

    #[test]
    fn names_and_text_mix() {
        let typed = b"a\x1B ?<<>>\x03\x1B\r\rF".map(|code| Step::Type(Key::Ascii(code)));
        let script = "a<eSC><space><?><lt><<><>>><ctrl-c><Ctrl-[>\r\n\n<F>";
        assert_eq!(parse(script).unwrap(), typed);
    }

    #[test]
    fn a_wait_keeps_its_text_as_it_is() {
        let expected = [Step::Wait("Hit <Esc".into()), Step::Type(Key::Function(10))];
        assert_eq!(parse("<WAIT Hit <Esc><f10>").unwrap(), expected);
    }

    #[test]
    fn every_key_reads_back_as_it_is_written() {
        let keys = (0..128).map(Key::Ascii).chain((1..=10).map(Key::Function));
        let keys = keys
            .chain(b"09.".map(Key::Keypad))
            .chain(NAMES.iter().map(|&(_, key)| key))
            .map(Step::Type);
        let script = KeyScript(keys.chain([Step::Wait("a <b".into())]).collect());
        assert_eq!(parse(&script.to_string()).unwrap(), script.0);
    }

    #[test]
    fn faults_are_named() {
        for (script, complaint) in [
            ("1 2 < .", "`< .` has no closing `>`"),
            ("<", "`<` has no closing"),
            ("<Escc>", "no key <Escc>"),
            ("<Wait >", "no key <Wait >"),
            ("<Ctrl-é>", "no key <Ctrl-é>"),
            ("<F11>", "no key <F11>"),
            ("<é>", "`é` is not on"),
        ] {
            let error = parse(script).unwrap_err().to_string();
            assert!(error.contains(complaint), "{script}");
        }
    }

    #[test]
    fn a_key_script_is_refused_or_reads_back_as_it_is_written() {
        let pieces = "<|<|>|>|<Wait |<Ctrl-|<Keypad-|<F|<Esc>|Enter|1|0|+|a|.|é|\0|\x7F| |\n";
        let pieces: Vec<_> = pieces.split('|').collect();
        let mut accepted = 0;
        for_seeds(3000, |random| {
            let text: String = (0..random.u8(1..8))
                .map(|_| *pick(&pieces, random))
                .collect();
            if let Ok(script) = text.parse::<KeyScript>() {
                accepted += 1;
                let again: KeyScript = script.to_string().parse().unwrap();
                assert_eq!(again.0, script.0, "{text:?}");
            }
        });
        assert!(accepted > 0);
    }
}
