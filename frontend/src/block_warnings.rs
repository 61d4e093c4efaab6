//! Signs that a block file is not the one that was meant.

use std::fs;
use std::io::Read;
use std::path::Path;

use escapade_session::internal::{BLOCK_COLUMNS, BLOCK_SIZE, visible};

use crate::file::media;

const SAMPLE_BYTES: u64 = 64 * BLOCK_SIZE as u64;

pub(crate) enum BlockWarning {
    Now(String),
    /// A new file is no mistake if the guest begins by writing to it.
    IfReadFirst(String),
}

pub(crate) fn block_warning(path: &Path) -> Option<BlockWarning> {
    let name = visible(&path.to_string_lossy());
    let is_new = media::is_placeholder(path);
    if !is_new && path.exists() {
        return has_line_ends(path).then(|| {
            BlockWarning::Now(format!(
                "warning: the block file {name} has line ends, but a block is 16 lines of 64 \
                 characters with none; a text file is an input"
            ))
        });
    }
    let warning = format!("warning: there is no block file {name} yet, so every block is blank");
    Some(match similar_neighbour(path) {
        Some(other) => BlockWarning::Now(format!("{warning}; did you mean {}?", visible(&other))),
        None if is_new => BlockWarning::IfReadFirst(warning),
        None => BlockWarning::Now(warning),
    })
}

/// Blocks of data may hold any byte, and line ends in the last column do no harm.
fn has_line_ends(path: &Path) -> bool {
    let mut bytes = Vec::new();
    let _ = media::open(path).and_then(|it| it.take(SAMPLE_BYTES).read_to_end(&mut bytes));
    let is_line_end = |byte: &u8| b"\r\n".contains(byte);
    let is_text = |byte: &u8| *byte >= b' ' || b"\r\n\t\x0C\x1A".contains(byte);
    let is_broken = |row: &[u8]| row.iter().take(BLOCK_COLUMNS - 2).any(is_line_end);
    bytes.iter().all(is_text) && bytes.chunks(BLOCK_COLUMNS).any(is_broken)
}

/// A file of whole blocks in the same folder, whose name is one slip away.
fn similar_neighbour(path: &Path) -> Option<String> {
    let lower = |path: &Path| Some(path.file_name()?.to_str()?.to_lowercase());
    let stem = |name: &str| name.split('.').next().unwrap_or_default().to_owned();
    let letters = |name: &str| name.replace(|it: char| it.is_ascii_digit(), "");
    let wanted = lower(path)?;
    // Short names, and the numbers in a series, differ that little on purpose.
    let is_slip = |other: &str| {
        stem(other) == stem(&wanted)
            || stem(&wanted).len() > 2
                && letters(other) != letters(&wanted)
                && strsim::damerau_levenshtein(other, &wanted) == 1
    };
    let has_blocks = |it: fs::Metadata| {
        it.is_file() && it.len() > 0 && it.len().is_multiple_of(BLOCK_SIZE as u64)
    };
    let neighbours = fs::read_dir(path.with_file_name(".")).ok()?.flatten();
    let similar = (neighbours.map(|it| path.with_file_name(it.file_name())))
        .filter(|it| lower(it).is_some_and(|it| is_slip(&it)))
        .filter(|it| it.metadata().is_ok_and(has_blocks));
    similar.min().map(|it| it.display().to_string())
}
