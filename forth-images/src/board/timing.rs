//! The counts of the delay loops, for a clock rate.

use super::processors::Cycles;

/// The 6502 counts whole pages in one byte.
const LONGEST_COUNT: u64 = 0xFF00;
/// How often an idle Forth tells the host that it waits for a key.
const DOZES_PER_SECOND: u64 = 50;

/// `forth/board/serial/timing.fth` has their meaning.
pub(super) struct Timing {
    pub(super) spins: u16,
    pub(super) spin_calls: u16,
    pub(super) ms_per_turn: u16,
    pub(super) polls: u16,
}

fn count(wanted: u64) -> u16 {
    wanted.clamp(1, LONGEST_COUNT) as u16
}

impl Timing {
    pub(super) fn new(clock_hz: u64, cycles: &Cycles) -> Self {
        let shortest_turn = cycles.turn + cycles.spin;
        let ms_per_turn = count((1000 * shortest_turn).div_ceil(clock_hz.max(1)));
        let turn = clock_hz.saturating_mul(ms_per_turn.into()) / 1000;
        let spins = (turn.saturating_sub(cycles.turn) + cycles.spin / 2) / cycles.spin;
        let spin_calls = count(spins.div_ceil(LONGEST_COUNT));
        Self {
            spins: count(spins / u64::from(spin_calls)),
            spin_calls,
            ms_per_turn,
            polls: count(clock_hz / DOZES_PER_SECOND / cycles.poll),
        }
    }
}
