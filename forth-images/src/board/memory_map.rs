//! Where in a board's RAM the Forth goes.
//!
//! The image, its free space, the buffers and the stacks lie in that order in the largest piece.
//! The buffers go to another piece if there is one that the Forth can address.

use std::ops::Range;

use super::processors::Processor;

/// What `kernel/variables.fth` divides up.
pub(super) const BUFFERS_SIZE: u32 = 0x15F0;
const SEGMENT_SIZE: u32 = 0x1_0000;

pub(super) struct MemoryMap {
    /// The physical addresses of the largest piece, or of as much as the Forth can use.
    pub(super) piece: Range<u32>,
    /// The physical address of the Forth's address 0.
    pub(super) base: u32,
    /// The rest are the Forth's addresses. They mean nothing if the piece is too small.
    pub(super) origin: u16,
    pub(super) dictionary_end: u16,
    pub(super) buffers: u16,
    pub(super) stacks: u16,
    /// The bytes of the piece that are not for the dictionary.
    pub(super) overhead: u32,
}

/// The ranges in order, joined where they touch.
pub(super) fn merged(ranges: &[Range<u32>]) -> Vec<Range<u32>> {
    let mut ranges: Vec<_> = ranges.iter().filter(|it| !it.is_empty()).cloned().collect();
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        if touches {
            last.end = last.end.max(next.end);
        }
        touches
    });
    ranges
}

/// The range that holds all of `part`.
pub(super) fn holder<'a>(ranges: &'a [Range<u32>], part: &Range<u32>) -> Option<&'a Range<u32>> {
    (ranges.iter()).find(|range| range.start <= part.start && part.end <= range.end)
}

impl MemoryMap {
    /// `ram` is merged.
    pub(super) fn new(processor: &Processor, ram: &[Range<u32>]) -> Self {
        let (window, alignment) = (processor.window(), processor.alignment);
        let usable = |range: &Range<u32>| {
            let start = range.start.clamp(window.start, window.end);
            let start = start.next_multiple_of(alignment);
            let end = range.end.min(window.end).min(start + SEGMENT_SIZE);
            start..start.max(end - end % alignment)
        };
        let mut pieces: Vec<_> = ram.iter().map(usable).collect();
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
        let piece = pieces.first().cloned().unwrap_or_default();
        let has_room = |other: &&Range<u32>| other.len() >= BUFFERS_SIZE as usize;
        let spare = pieces.get(1).filter(has_room);
        let spare = spare.filter(|_| !processor.is_segmented);

        let base = if processor.is_segmented {
            piece.start
        } else {
            0
        };
        let stacks = (piece.end - base).saturating_sub(processor.stacks);
        let buffers_here = if spare.is_some() { 0 } else { BUFFERS_SIZE };
        let dictionary_end = stacks.saturating_sub(buffers_here);
        Self {
            base,
            origin: (piece.start - base + processor.prefix) as u16,
            dictionary_end: dictionary_end as u16,
            buffers: spare.map_or(dictionary_end, |spare| spare.start) as u16,
            stacks: stacks as u16,
            overhead: processor.prefix + buffers_here + processor.stacks,
            piece,
        }
    }
}
