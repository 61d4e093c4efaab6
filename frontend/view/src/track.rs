//! One machine's samples, which come a frame at a time and leave at the device's own rate.

use std::collections::VecDeque;

use crate::synthesizer::RATE;

/// How much is gathered before a sound starts, so that a late frame leaves no gap.
const RESERVE: usize = RATE / 20;
/// If the host stalls and then catches up by more than this, the oldest samples are dropped.
const LONGEST_LAG: usize = RATE / 5;
/// What is left of a jump after each sample.
const EASING: f32 = 0.99;

#[derive(Default)]
pub struct Track {
    samples: VecDeque<f32>,
    is_playing: bool,
    last: f32,
    /// Makes up for a gap or a cut, and dies away, so that neither clicks.
    offset: f32,
}

impl Track {
    pub fn extend(&mut self, samples: Vec<f32>) {
        self.samples.extend(samples);
        if self.samples.len() > LONGEST_LAG {
            self.samples.drain(..self.samples.len() - RESERVE);
            self.is_playing = false;
        }
    }

    pub fn next_sample(&mut self) -> f32 {
        let plays = self.samples.len() >= if self.is_playing { 1 } else { RESERVE };
        let sample = plays.then(|| self.samples.pop_front());
        let sample = sample.flatten().unwrap_or_default();
        if std::mem::replace(&mut self.is_playing, plays) != plays {
            self.offset = self.last - sample;
        }
        // Numbers that only ever shrink end up slow to compute with.
        let is_audible = self.offset.abs() > 1e-6;
        self.offset *= if is_audible { EASING } else { 0.0 };
        self.last = sample + self.offset;
        self.last
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_waits_for_a_reserve_and_neither_a_gap_nor_a_cut_clicks() {
        let mut track = Track::default();
        let mut heard = Vec::new();
        for (level, length) in [(0.5, RESERVE - 1), (0.5, RESERVE), (-0.5, 2 * LONGEST_LAG)] {
            track.extend(vec![level; length]);
            heard.extend((0..RESERVE).map(|_| track.next_sample()));
        }
        heard.extend((0..RESERVE).map(|_| track.next_sample()));
        let ends: Vec<_> = heard.chunks(RESERVE).map(|it| it[RESERVE - 1]).collect();
        assert_eq!(ends, [0.0, 0.5, -0.5, 0.0]);
        assert!(heard.windows(2).all(|it| (it[0] - it[1]).abs() < 0.02));
    }
}
