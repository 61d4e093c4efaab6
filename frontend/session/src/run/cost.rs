//! What the user's program costs, apart from the boot and its compilation.

use escapade_machines::plugin::state;
use escapade_machines::{Cycles, Machine};

/// An amount of work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// Instructions executed.
    pub instructions: u64,
    /// Processor cycles.
    pub cycles: Cycles,
}

state! { Cost { instructions, cycles } }

impl Cost {
    /// Everything since power-on.
    pub fn so_far(machine: &Machine) -> Self {
        Self {
            instructions: machine.instructions(),
            cycles: machine.cycles(),
        }
    }
}

/// A stopwatch that adds up spans of a run.
#[derive(Default)]
pub(crate) struct Meter {
    finished: Cost,
    /// The start of the span that is open. Clearing it drops that span, uncounted.
    pub(super) started: Option<Cost>,
}

state! { Meter { finished, started } }

impl Meter {
    pub(super) fn start(&mut self, now: Cost) {
        self.stop(now);
        self.started = Some(now);
    }

    pub(super) fn stop(&mut self, now: Cost) {
        self.finished = self.total(now);
        self.started = None;
    }

    pub(super) fn total(&self, now: Cost) -> Cost {
        let start = self.started.unwrap_or(now);
        let sum = |count: fn(&Cost) -> u64| {
            count(&self.finished).saturating_add(count(&now).saturating_sub(count(&start)))
        };
        Cost {
            instructions: sum(|it| it.instructions),
            cycles: sum(|it| it.cycles),
        }
    }
}
