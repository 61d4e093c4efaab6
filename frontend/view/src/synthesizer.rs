//! Turns a speaker's edges into samples.
//!
//! Each edge is a step without the frequencies that the samples cannot hold, or they would fold
//! back as a howl. Like a real cone, the sum then sinks back to rest.

use std::f64::consts::PI;
use std::sync::LazyLock;

use escapade_machines::{Cycles, Edge};

/// Samples in a second.
pub const RATE: usize = 48_000;
const VOLUME: f32 = 0.25;
/// The samples that one step is spread over, and the places between two for which it is worked out.
const WIDTH: usize = 32;
const PHASES: usize = 64;
/// The highest frequency, as a part of the rate.
const CUTOFF: f64 = 0.36;
/// What is left of the level after each sample: it passes what is above 40 Hz.
const SAG: f32 = 0.995;
/// The samples after a step until it cannot be heard.
const TAIL: usize = RATE / 16;
/// A machine that has run for longer than this since it was last heard was not at true speed.
const LONGEST_SPAN: f64 = RATE as f64 / 2.0;

/// A step's slope, which is a sinc under a Blackman window.
static SLOPES: LazyLock<[[f32; WIDTH]; PHASES + 1]> = LazyLock::new(|| {
    std::array::from_fn(|phase| {
        let slope: [f64; WIDTH] = std::array::from_fn(|tap| {
            let time = (tap + 1) as f64 - phase as f64 / PHASES as f64 - WIDTH as f64 / 2.0;
            let (angle, turn) = (2.0 * PI * CUTOFF * time, 2.0 * PI * time / WIDTH as f64);
            sinc(angle) * (0.42 + 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos())
        });
        let height: f64 = slope.iter().sum();
        slope.map(|it| (it / height) as f32)
    })
});

fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.sin() / x }
}

#[derive(Default)]
pub struct Synthesizer {
    /// By how much each coming sample differs from the one before. Empty in silence.
    changes: Vec<f32>,
    /// The time of the first of the `changes`, in samples since the machine was built.
    start: f64,
    level: f32,
}

impl Synthesizer {
    pub fn is_sounding(&self) -> bool {
        !self.changes.is_empty()
    }

    /// The samples up to `now`, without the silence before and after a sound.
    pub fn render(&mut self, edges: &[Edge], now: Cycles, clock_hz: u64) -> Vec<f32> {
        let time = |cycles: Cycles| cycles as f64 * RATE as f64 / clock_hz as f64;
        if !self.is_sounding() {
            self.start = time(edges.iter().map(|edge| edge.at).fold(now, Cycles::min));
        }
        let span = time(now) - self.start;
        if !(-1.0..LONGEST_SPAN).contains(&span) {
            return self.die_away();
        }
        for edge in edges {
            let place = (time(edge.at) - self.start).clamp(0.0, 2.0 * LONGEST_SPAN);
            self.add_step(place, if edge.rising { VOLUME } else { -VOLUME });
        }
        self.take(span as usize)
    }

    /// The last samples of a sound that is broken off.
    pub fn die_away(&mut self) -> Vec<f32> {
        if self.is_sounding() {
            self.changes.truncate(WIDTH);
            self.changes.resize(TAIL, 0.0);
        }
        self.take(TAIL)
    }

    fn add_step(&mut self, place: f64, height: f32) {
        let (first, phase) = (place as usize, place.fract() * PHASES as f64);
        let (early, late) = (&SLOPES[phase as usize], &SLOPES[phase as usize + 1]);
        let lateness = phase.fract() as f32;
        (self.changes).resize(self.changes.len().max(first + TAIL), 0.0);
        for (tap, change) in self.changes[first..][..WIDTH].iter_mut().enumerate() {
            *change += height * (early[tap] + lateness * (late[tap] - early[tap]));
        }
    }

    fn take(&mut self, count: usize) -> Vec<f32> {
        let count = count.min(self.changes.len());
        self.start += count as f64;
        let follow = |change| {
            self.level = self.level * SAG + change;
            self.level
        };
        self.changes.drain(..count).map(follow).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLOCK_HZ: u64 = 1_200_000;

    /// A second of a square wave, rendered in uneven frames.
    fn square_wave(half_period: u64) -> Vec<f32> {
        let (mut synthesizer, mut samples) = (Synthesizer::default(), Vec::new());
        for frame in 0..CLOCK_HZ / 20_011 + 1 {
            let cycles = frame * 20_011..(frame + 1) * 20_011;
            let edge = |at: u64| Edge {
                at,
                rising: (at / half_period).is_multiple_of(2),
            };
            let times = cycles.clone().filter(|at| at.is_multiple_of(half_period));
            let edges: Vec<_> = times.map(edge).collect();
            samples.extend(synthesizer.render(&edges, cycles.end, CLOCK_HZ));
        }
        samples
    }

    /// The amplitude of one frequency, in the second half of the second.
    fn amplitude(samples: &[f32], hz: f64) -> f64 {
        let sum = |wave: fn(f64) -> f64| -> f64 {
            let term =
                |n: usize| f64::from(samples[n]) * wave(2.0 * PI * hz * n as f64 / RATE as f64);
            (RATE / 2..RATE).map(term).sum()
        };
        sum(f64::sin).hypot(sum(f64::cos)) * 4.0 / RATE as f64
    }

    #[test]
    fn a_tone_has_its_pitch_and_its_overtones_do_not_fold_back() {
        let samples = square_wave(120);
        let full = f64::from(VOLUME) * 2.0 / PI;
        assert!((amplitude(&samples, 5000.0) / full - 1.0).abs() < 0.03);
        // Where the 5th, 7th and 9th harmonics would land.
        for hz in [23_000.0, 13_000.0, 3000.0] {
            assert!(amplitude(&samples, hz) < full / 5000.0, "{hz}");
        }
    }

    #[test]
    fn a_tone_above_hearing_is_silent() {
        for half_period in [1, 7, 13, 23] {
            let samples = square_wave(half_period);
            let peak = samples[RATE / 2..].iter().fold(0.0, |a, b| b.abs().max(a));
            assert!(peak < VOLUME / 1000.0, "{half_period}: {peak}");
        }
    }

    #[test]
    fn a_lone_click_starts_at_once_and_ends_at_rest() {
        let mut synthesizer = Synthesizer::default();
        assert!(synthesizer.render(&[], 5_000_000, CLOCK_HZ).is_empty());
        let (at, rising) = (5_100_000, true);
        let samples = synthesizer.render(&[Edge { at, rising }], 5_300_000, CLOCK_HZ);
        assert!(samples[WIDTH] > VOLUME * 0.9 && samples[TAIL - 1].abs() < 1e-6);
        assert!(samples.len() == TAIL && !synthesizer.is_sounding());
    }
}
