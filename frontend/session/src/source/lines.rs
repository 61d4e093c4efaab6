//! Source text: the one place where bytes become the lines that the guest is given.

use std::io;

use escapade_machines::plugin::state;

use crate::blocks::{BLOCK_COLUMNS, BLOCK_SIZE};
use crate::text::encoding::{LINE_ENDS, characters, decode, untypeset};

/// The link counts lines in 16 bits, and the guest must be able to ask for one past the last.
const MAX_LINES: usize = 0xFFFE;

#[derive(Debug, PartialEq)]
pub(crate) struct Lines(Vec<Box<[u8]>>);

state! {
    Lines as Vec<u8>,
    |it| it.lines().flat_map(|line| line.iter().chain(b"\n")).copied().collect(),
    |bytes| {
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        lines.map(|line| Some(line.strip_suffix(b"\n")?.into())).collect::<Option<_>>().map(Self)
    }
}

impl Lines {
    /// Forth screens: lines of 64 characters, with no line ends. A file that has them is text.
    pub(crate) fn of_screens(bytes: &[u8]) -> io::Result<Self> {
        let has_line_ends = bytes.iter().any(|byte| b"\r\n\x8D".contains(byte));
        let is_ruled = |line: &[u8]| !line[..line.len() - 1].iter().any(|it| b"\r\n".contains(it));
        if has_line_ends
            && !(bytes.len().is_multiple_of(BLOCK_SIZE)
                && bytes.chunks(BLOCK_COLUMNS).all(is_ruled))
        {
            return Self::of_text(bytes);
        }
        let text: Vec<char> = characters(bytes)?.chars().collect();
        let blank = |&it: &char| if it.is_control() { ' ' } else { it };
        let mut lines = Vec::new();
        for screen in text.chunks(BLOCK_SIZE) {
            let mut has_ended = false;
            for line in screen.chunks(BLOCK_COLUMNS) {
                let line: String = line.iter().map(blank).filter(|_| !has_ended).collect();
                let end = end_of_screen(&line);
                has_ended |= end.is_some();
                lines.push(line[..end.unwrap_or(line.len())].trim_end().to_owned());
            }
        }
        Self::new(lines.iter().map(String::as_str))
    }

    pub(crate) fn of_text(bytes: &[u8]) -> io::Result<Self> {
        let text = decode(bytes)?.replace("\r\n", "\n");
        let mut lines = text.split_terminator(LINE_ENDS).peekable();
        // The shell's line stays as an empty one, so that the others keep their numbers.
        let shell_line = lines.next_if(|line| line.starts_with("#!")).map(|_| "");
        Self::new(shell_line.into_iter().chain(lines))
    }

    fn new<'a>(lines: impl Iterator<Item = &'a str>) -> io::Result<Self> {
        let plain = |line| untypeset(line).into_bytes().into();
        let lines: Vec<_> = lines.take(MAX_LINES + 1).map(plain).collect();
        if lines.len() > MAX_LINES {
            return Err(io::Error::other(format!("it has over {MAX_LINES} lines")));
        }
        Ok(Self(lines))
    }

    /// A line, counted from 1, without its end.
    pub(crate) fn line(&self, number: u16) -> Option<&[u8]> {
        Some(self.0.get(usize::from(number.checked_sub(1)?))?)
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.0.iter().map(|line| &**line)
    }

    /// Roughly the bytes of memory that the lines take.
    pub(crate) fn footprint(&self) -> usize {
        self.lines().map(|line| line.len() + 32).sum()
    }
}

/// Where `-->` or fig-Forth's `;S` stands last on a line, outside a comment: the screen ends there.
fn end_of_screen(line: &str) -> Option<usize> {
    let mut words = line.split_whitespace();
    let ends_screen = |word: &&str| *word == "-->" || word.eq_ignore_ascii_case(";S");
    let last = words.next_back().filter(ends_screen)?;
    (!words.any(|word| word == "\\")).then(|| line.trim_end().len() - last.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_gives_the_same_lines() {
        for source in ["a\n\nb", "a\r\n\r\nb\r\n", "a\r\rb\r", "\u{FEFF}a\n\rb\n"] {
            let text = Lines::of_text(source.as_bytes()).unwrap();
            let lines: Vec<_> = (0..5).map(|number| text.line(number)).collect();
            let expected = [None, Some(&b"a"[..]), Some(b""), Some(b"b"), None];
            assert_eq!(lines, expected, "{source:?}");
        }
    }

    #[test]
    fn screens_are_cut_into_lines_and_end_where_they_say() {
        let first = format!("{:64}{:64}{:896}", r"1 \ a -->", "2 -->", "not this");
        let text = Lines::of_screens(format!("{first}{:\0<1024}", "3").as_bytes()).unwrap();
        let lines = [1, 2, 3, 17].map(|number| text.line(number).unwrap());
        assert_eq!(lines, [&br"1 \ a -->"[..], b"2", b"", b"3"]);
        let text = Lines::of_screens(&b"#!/bin/forth\n1\n"[..]).unwrap();
        assert_eq!(text.lines().collect::<Vec<_>>(), [&b""[..], b"1"]);
    }
}
