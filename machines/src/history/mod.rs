//! A machine's past: checkpoints, and a journal of what the host has done since each.

mod checkpoint;
mod input;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::mem;

use escapade_cores::Cycles;

use crate::board::NEVER;
use crate::hardware::Hardware;
use crate::media::Medium;
use checkpoint::Checkpoint;
pub(crate) use input::HostInput;

const MOST_BYTES: usize = 16 << 20;
const MOST_CHECKPOINTS: usize = 64;
/// With fewer than this it is better to forget the oldest than to widen a gap.
const FEWEST_TO_THIN: usize = 5;
/// A journal this long gets a checkpoint out of turn, so that it can be forgotten in its time.
const LONGEST_JOURNAL: usize = MOST_BYTES / 8;
/// A guest that sleeps, or repeats long instructions, may never earn a checkpoint by its work.
const LONGEST_GAP_SECONDS: u64 = 600;

pub(crate) struct History {
    /// Oldest first, and none unless history is kept.
    checkpoints: Vec<Checkpoint>,
    /// The cycle at which to consider the next checkpoint.
    due: Cycles,
    /// The journalled inputs that a revisited machine has yet to be given, with their cycles.
    replay: VecDeque<(Cycles, HostInput)>,
}

/// A checkpoint, and the way from it to the present.
pub(crate) struct Past<'a> {
    /// That checkpoint and all later ones.
    checkpoints: &'a [Checkpoint],
    replay: &'a VecDeque<(Cycles, HostInput)>,
}

impl Past<'_> {
    /// Takes each drive's medium back from the present to the checkpoint.
    pub(crate) fn undo_writes(&self, media: &mut [Option<Medium>]) {
        (self.checkpoints.iter().rev()).for_each(|it| it.undo_writes(media));
    }

    /// Puts `twin` in the checkpoint's state, and returns a history that replays all inputs since.
    pub(crate) fn restore(&self, twin: &mut Hardware) -> Result<History, String> {
        self.checkpoints[0].restore(twin)?;
        let inputs = self.checkpoints.iter().flat_map(|it| &it.inputs);
        Ok(History {
            replay: inputs.chain(self.replay).cloned().collect(),
            ..History::new()
        })
    }
}

impl History {
    pub(crate) fn new() -> Self {
        Self {
            checkpoints: Vec::new(),
            due: NEVER,
            replay: VecDeque::new(),
        }
    }

    /// The latest cycle to which the core may run.
    pub(crate) fn deadline(&self) -> Cycles {
        self.due.min(self.replay.front().map_or(NEVER, |it| it.0))
    }

    /// Takes the first checkpoint, unless there is one.
    pub(crate) fn start(&mut self, hardware: &mut Hardware) -> Result<(), String> {
        if self.checkpoints.is_empty() {
            self.checkpoint(hardware)?;
            hardware.bus.board.overwritten = Some(Vec::new());
            self.due = next_second(hardware);
        }
        Ok(())
    }

    /// Forgets the past, after a change that a checkpoint does not hold.
    pub(crate) fn restart(&mut self, hardware: &mut Hardware) {
        if !mem::take(&mut self.checkpoints).is_empty() {
            // Saving has succeeded before with the same parts, so it cannot fail now.
            let _ = self.start(hardware);
        }
    }

    /// The past from the last checkpoint at or before `cycle`, if there is one.
    pub(crate) fn since(&self, cycle: Cycles) -> Option<Past<'_>> {
        let first = self.checkpoints.iter().rposition(|it| it.cycles <= cycle)?;
        Some(Past {
            checkpoints: &self.checkpoints[first..],
            replay: &self.replay,
        })
    }

    /// Journals an input. Call it before the input is applied, since it may take a checkpoint.
    pub(crate) fn record(&mut self, hardware: &Hardware, input: impl FnOnce() -> HostInput) {
        self.limit_journal(hardware);
        if let Some(newest) = self.checkpoints.last_mut() {
            newest.record(hardware.core.cycles(), input());
        }
    }

    /// Takes the next input to replay, if its cycle has come.
    pub(crate) fn next_replayed(&mut self, hardware: &Hardware) -> Option<HostInput> {
        if self.replay.front()?.0 > hardware.core.cycles() {
            return None;
        }
        self.replay.pop_front().map(|(_, input)| input)
    }

    /// Collects writes to media, and takes a checkpoint if one is due. Call it after each run.
    pub(crate) fn update(&mut self, hardware: &mut Hardware) {
        let Some(newest) = self.checkpoints.last_mut() else {
            return;
        };
        let Hardware { core, bus, .. } = hardware;
        if let Some(writes) = &mut bus.board.overwritten {
            writes.drain(..).for_each(|it| newest.record_write(it));
        }
        if core.cycles() >= self.due {
            let seconds = (core.cycles() - newest.cycles) / bus.board.clock_hz;
            if newest.is_amortised(core.instructions()) || seconds >= LONGEST_GAP_SECONDS {
                let _ = self.checkpoint(hardware);
            }
            self.due = next_second(hardware);
        }
        self.limit_journal(hardware);
    }

    fn limit_journal(&mut self, hardware: &Hardware) {
        let newest = self.checkpoints.last();
        if newest.is_some_and(|it| it.journal_bytes > LONGEST_JOURNAL) {
            let _ = self.checkpoint(hardware);
        }
    }

    /// Only a machine's first checkpoint can fail, by a part that does not declare its state.
    fn checkpoint(&mut self, hardware: &Hardware) -> Result<(), String> {
        let checkpoint = Checkpoint::of(hardware, self.checkpoints.last())?;
        self.checkpoints.push(checkpoint);
        self.thin_out(hardware.bus.board.clock_hz);
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.checkpoints.iter().map(Checkpoint::bytes).sum()
    }

    /// Drops checkpoints until the rest are within the limits, with room for the newest journal.
    fn thin_out(&mut self, second: Cycles) {
        while self.checkpoints.len() > 1 {
            let is_heavy = self.bytes() > MOST_BYTES - LONGEST_JOURNAL;
            let journals: usize = self.checkpoints.iter().map(|it| it.journal_bytes).sum();
            let count = self.checkpoints.len();
            if is_heavy && (journals > MOST_BYTES / 2 || count < FEWEST_TO_THIN) {
                self.forget(0);
            } else if is_heavy || count > MOST_CHECKPOINTS {
                self.forget(self.least_missed(second));
            } else {
                break;
            }
        }
    }

    /// The checkpoint whose loss leaves the smallest gap for its age.
    fn least_missed(&self, second: Cycles) -> usize {
        let time = |index: usize| self.checkpoints[index].cycles as f64;
        let last = self.checkpoints.len() - 1;
        let loss = |&index: &usize| {
            (time(index + 1) - time(index - 1)) / (time(last) - time(index + 1) + second as f64)
        };
        let least = (1..last).min_by(|one, other| loss(one).total_cmp(&loss(other)));
        least.unwrap_or_default()
    }

    /// Drops a checkpoint, which must not be the newest. The one before inherits its journal.
    fn forget(&mut self, index: usize) {
        let forgotten = self.checkpoints.remove(index);
        let (earlier, later) = self.checkpoints.split_at_mut(index);
        later[0].share_with(earlier.last());
        if let Some(previous) = earlier.last_mut() {
            previous.take_over(forgotten);
        }
    }
}

fn next_second(hardware: &Hardware) -> Cycles {
    let clock_hz = hardware.bus.board.clock_hz;
    (hardware.core.cycles() / clock_hz + 1).saturating_mul(clock_hz)
}
