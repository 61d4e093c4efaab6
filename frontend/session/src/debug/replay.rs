//! Looking into the past: a copy of the machine is run again from a checkpoint.

use escapade_machines::{Cycles, Event, Machine};

/// How far back an earlier step is looked for, in emulated seconds. Looking is slow.
pub(crate) const FURTHEST_SECONDS: u64 = 120;

/// Runs a copy of the machine from its last checkpoint before `end` up to `end`, and shows it to
/// `look` before each instruction. Returns it with the time that it started from.
pub(crate) fn replay(
    live: &Machine,
    end: Cycles,
    mut look: impl FnMut(&Machine),
) -> Option<(Machine, Cycles)> {
    let mut past = live.revisit(end.saturating_sub(1))?;
    let start = past.cycles();
    loop {
        look(&past);
        if past.cycles() >= end || matches!(past.step(end), Event::Halted(_)) {
            return Some((past, start));
        }
    }
}

/// Goes through the past a span at a time, newest first, until `search` has an answer.
pub(crate) fn search_back<T>(
    live: &Machine,
    from: Cycles,
    seconds: u64,
    mut search: impl FnMut(Cycles) -> Option<(Option<T>, Cycles)>,
) -> Option<T> {
    let earliest = from.saturating_sub(seconds * live.clock_hz());
    let mut end = from;
    while end > earliest {
        match search(end)? {
            (Some(found), _) => return Some(found),
            (None, start) => end = start,
        }
    }
    None
}
