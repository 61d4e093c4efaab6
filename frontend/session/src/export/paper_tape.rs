//! A paper tape for the absolute loader, which lies above the end of the largest dictionary.

/// Blank tape at each end, to thread the reader with.
const LEADER: [u8; 120] = [0; 120];
/// Short blocks let a misread show soon.
const BLOCK_BYTES: usize = 256;
const HEADER_BYTES: u16 = 6;
const START: u16 = 0;

pub(super) fn medium(system: &[u8]) -> Vec<u8> {
    let mut tape = LEADER.to_vec();
    for (index, data) in system.chunks(BLOCK_BYTES).enumerate() {
        tape.extend(block((index * BLOCK_BYTES) as u16, data));
    }
    tape.extend(block(START, &[]));
    tape.extend(LEADER);
    tape
}

fn block(address: u16, data: &[u8]) -> Vec<u8> {
    let header = [1, HEADER_BYTES + data.len() as u16, address].map(u16::to_le_bytes);
    let mut block = [header.as_flattened(), data].concat();
    block.push(block.iter().copied().fold(0, u8::wrapping_sub));
    block
}
