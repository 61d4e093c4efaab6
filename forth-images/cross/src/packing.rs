//! Byte-pair coding, for the texts of an image's messages.

use std::collections::BTreeMap;

/// The byte that stands for the first pair. Those below it are characters.
const FIRST_PAIR: u8 = 0x80;
/// A pair takes two bytes in the table, and saves one at each use.
const FEWEST_USES: usize = 3;

/// Shortens ASCII texts, and gives the pair of bytes that each byte from 128 on stands for.
pub(crate) fn pack(texts: &mut [Vec<u8>]) -> Vec<[u8; 2]> {
    let mut pairs = Vec::new();
    for code in FIRST_PAIR..=u8::MAX {
        let Some(pair) = commonest_pair(texts) else {
            break;
        };
        texts.iter_mut().for_each(|text| replace(text, pair, code));
        pairs.push(pair);
    }
    pairs
}

fn commonest_pair(texts: &[Vec<u8>]) -> Option<[u8; 2]> {
    let mut uses = BTreeMap::new();
    for pair in texts.iter().flat_map(|text| text.windows(2)) {
        *uses.entry([pair[0], pair[1]]).or_insert(0) += 1;
    }
    let (pair, count) = uses.into_iter().max_by_key(|&(_, count)| count)?;
    (count >= FEWEST_USES).then_some(pair)
}

fn replace(text: &mut Vec<u8>, pair: [u8; 2], code: u8) {
    while let Some(at) = text.windows(2).position(|it| it == pair) {
        text.splice(at..at + 2, [code]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_may_hold_an_earlier_pair() {
        let mut texts = [b"abcabc".to_vec(), b"xabc".to_vec()];
        assert_eq!(pack(&mut texts), [*b"bc", [b'a', 0x80]]);
        assert_eq!(texts, [[0x81, 0x81], [b'x', 0x81]]);
    }
}
