//! Guest text as a scenario file holds it.

use std::fmt;

use escapade_session::internal::readable;
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};

/// A string, a byte string, or a list of lines with a line end between each two.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text(pub(crate) Vec<u8>);

impl Text {
    pub(crate) fn readable(&self) -> String {
        readable(&self.0)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextVisitor)
    }
}

struct TextVisitor;

impl<'de> Visitor<'de> for TextVisitor {
    type Value = Text;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("text in double quotes, or a list of such lines")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Text, E> {
        self.visit_bytes(text.as_bytes())
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Text, E> {
        Ok(Text(bytes.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Text, A::Error> {
        let mut lines = Vec::new();
        while let Some(Text(line)) = list.next_element()? {
            lines.push(line);
        }
        Ok(Text(lines.join(&b'\n')))
    }
}

/// One RON string on one line.
pub(crate) fn quoted(bytes: impl AsRef<[u8]>) -> String {
    let bytes = bytes.as_ref();
    let Ok(text) = str::from_utf8(bytes) else {
        return format!("b\"{}\"", bytes.escape_ascii());
    };
    let is_plain = !text.contains(char::is_control) && !text.contains("\"#");
    if is_plain && text.contains(['"', '\\']) {
        return format!("r#\"{text}\"#");
    }
    let escaped = |character: char| match character {
        '"' | '\\' | '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// A RON list with a string a line, for a place that is indented by `indent`.
pub(crate) fn quoted_lines<'a>(lines: impl Iterator<Item = &'a [u8]>, indent: &str) -> String {
    let lines = lines.map(|line| format!("{indent}    {},\n", quoted(line)));
    format!("[\n{}{indent}]", lines.collect::<String>())
}

/// The RON for a [`Text`].
pub(crate) fn literal(bytes: &[u8], indent: &str) -> String {
    if bytes.trim_ascii().contains(&b'\n') {
        quoted_lines(bytes.split(|&it| it == b'\n'), indent)
    } else {
        quoted(bytes)
    }
}

/// A screen without the blanks at the ends of its rows, or the empty rows at its foot.
pub(crate) fn trimmed_screen(text: &str) -> String {
    let rows: Vec<_> = text.lines().map(|it| it.trim_end_matches(' ')).collect();
    rows.join("\n").trim_end_matches('\n').into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_read_back_as_they_were() {
        let all: Vec<u8> = (0..=255).collect();
        let awkward = ["", "\n", "a\r\nb\n", r##"."# x" \"##, "S\" é'\\", "\u{85}"];
        let awkward = awkward.map(str::as_bytes);
        for bytes in all.chunks(1).chain([&all[..]]).chain(awkward) {
            let written = literal(bytes, "  ");
            let read: Text = ron::from_str(&written).unwrap();
            assert_eq!(read.0, bytes, "{written}");
        }
    }
}
