//! What a guest has printed, which may be any bytes, made fit to show.

use std::str::Utf8Chunk;

/// A line of guest text in which control characters show, and cannot reach a terminal.
pub fn visible(line: &str) -> String {
    let shown = |character: char| match character {
        '\0'..='\x1F' => format!("^{}", char::from(character as u8 + b'@')),
        _ if character.is_control() => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    line.chars().map(shown).collect()
}

/// Like [`visible`], for a text that keeps its line ends.
pub fn visible_lines(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(visible)).join("\n")
}

/// Text in which no two bytes look alike, so that a diff shows every difference.
pub fn readable(bytes: &[u8]) -> String {
    let show = |it: Utf8Chunk| format!("{}{}", it.valid(), it.invalid().escape_ascii());
    bytes.utf8_chunks().map(show).collect()
}

/// Guest text with blanks for its control characters, which would disturb a terminal.
pub(crate) fn printable(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace(char::is_control, " ")
}

/// Guest output for a terminal, which must not be sent escape sequences unasked.
pub fn without_controls(bytes: &[u8]) -> Vec<u8> {
    let mut shown = Vec::with_capacity(bytes.len());
    for &byte in bytes {
        // The eight-bit controls are these bytes alone, or after C2 in UTF-8.
        let continues_letter = matches!(shown.last(), Some(0x80..=0xC1 | 0xC3..));
        match byte {
            7..=10 | b'\r' => shown.push(byte),
            ..0x20 | 0x7F => shown.extend([b'^', byte ^ 0x40]),
            0x80..0xA0 if !continues_letter => shown.push(b'?'),
            _ => shown.push(byte),
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_letters_but_no_escape_sequences() {
        let shown = without_controls(b"\x1B[2J \x9B1m \xC2\x9B \xE2\x82\xAC\t\n");
        assert_eq!(shown, b"^[[2J ?1m \xC2? \xE2\x82\xAC\t\n");
    }
}
