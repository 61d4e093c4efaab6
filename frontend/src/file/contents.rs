//! Tells what an existing file is, before something is put in its place.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use escapade_session::Source;
use escapade_session::internal::{BLOCK_SIZE, has_extension};

use super::identity::{has_contents, real};

const SAMPLE_BYTES: u64 = 1 << 16;
const SOURCE_EXTENSIONS: [&str; 6] = ["fth", "fs", "4th", "f", "forth", "frt"];
/// A `.scr` file may as well be a screen's text, so these count only with the length of blocks.
const BLOCK_EXTENSIONS: [&str; 3] = ["blk", "fb", "scr"];

/// The start of a regular file. This does not count as a use of it.
pub(super) fn sample(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if has_contents(path) {
        let _ = File::open(path).and_then(|it| it.take(SAMPLE_BYTES).read_to_end(&mut bytes));
    }
    bytes
}

pub(super) fn is_xml(path: &Path) -> bool {
    let bytes = sample(path);
    bytes.starts_with(b"<") && !is_forth_source(path)
}

/// Judges by the name and by the contents. The result of an earlier run is never source.
pub(super) fn is_forth_source(path: &Path) -> bool {
    let (bytes, names) = (sample(path), [path.into(), real(path)]);
    let is_named = |extensions: &[&str]| {
        (extensions.iter()).any(|it| names.iter().any(|name| has_extension(name, it)))
    };
    let has_source_name = is_named(&SOURCE_EXTENSIONS);
    if bytes.is_empty() || is_result(&bytes) || is_screen(&bytes, has_source_name) {
        return false;
    }
    has_source_name
        || is_named(&BLOCK_EXTENSIONS) && bytes.len().is_multiple_of(BLOCK_SIZE)
        || reads_as_forth(&bytes)
}

/// A picture, a snapshot, a report or statistics.
fn is_result(bytes: &[u8]) -> bool {
    let openings: [&[u8]; 4] = [b"\x89PNG", b"Snapshot(", b"<?xml", b"<testsuite"];
    openings.iter().any(|it| bytes.starts_with(it))
        || serde_json::from_slice::<serde_json::Value>(bytes).is_ok_and(|it| it.is_object())
}

/// A screen may show definitions. Source may have its shape by chance, so more is asked of it.
fn is_screen(bytes: &[u8], has_source_name: bool) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let rows: Vec<_> = text.split_terminator('\n').collect();
    let fits = |row: &&str| row.chars().count() <= 80 && !row.contains(['\t', '\r']);
    let has_prompt = rows.iter().any(|it| it.ends_with(" ok"));
    matches!(rows.len(), 24 | 25)
        && rows.iter().all(fits)
        && (text.starts_with("Escapade Forth")
            || text.ends_with("\n\n\n")
            || !has_source_name && (has_prompt || text.ends_with("\n\n")))
}

fn reads_as_forth(bytes: &[u8]) -> bool {
    // By this name a file is read as screens if it has no line ends, and otherwise as text.
    let Ok(source) = Source::new("sample.blk", bytes) else {
        return false;
    };
    let mut is_defining = false;
    source.lines().any(|line| {
        let line = String::from_utf8_lossy(line).to_uppercase();
        let words: Vec<_> = line.split_whitespace().collect();
        is_defining |= matches!(words[..], [":" | "CODE", _, ..]);
        match words[..] {
            ["\\", _, _, ..] | ["INCLUDE" | "REQUIRE" | "VARIABLE", _] => true,
            [number, "CONSTANT" | "VALUE", _, ..] if number.parse::<i32>().is_ok() => true,
            _ => is_defining && (words.iter()).any(|it| [";", "C;", "END-CODE"].contains(it)),
        }
    })
}
