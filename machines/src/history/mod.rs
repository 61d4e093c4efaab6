//! A machine's past: checkpoints, and a journal of what the host has done since each.

mod checkpoint;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::mem;
use std::sync::Arc;

use escapade_cores::Cycles;

use crate::board::NEVER;
use crate::key::Key;
use crate::machine::Machine;
use checkpoint::Checkpoint;

const MOST_BYTES: usize = 16 << 20;
const MOST_CHECKPOINTS: usize = 64;
/// With fewer than this it is better to forget the oldest than to widen a gap.
const FEWEST_TO_THIN: usize = 5;
/// A journal this long gets a checkpoint out of turn, so that it can be forgotten in its time.
const LONGEST_JOURNAL: usize = MOST_BYTES / 8;
/// A guest that sleeps, or repeats long instructions, may never earn a checkpoint by its work.
const LONGEST_GAP_SECONDS: u64 = 600;

/// Something that the host does to a running machine.
#[derive(Clone)]
pub(crate) enum Deed {
    SendLink(Arc<[u8]>),
    ChangeKeys(Option<Key>, bool),
    SetSwitches(u16),
    SetForeignGuest(bool),
    Reset,
}

pub(crate) struct History {
    /// Oldest first, and none unless history is kept.
    checkpoints: Vec<Checkpoint>,
    /// When to consider the next.
    due: Cycles,
    /// What a revisited machine has yet to do to itself.
    script: VecDeque<(Cycles, Deed)>,
}

impl History {
    pub(crate) fn new() -> Self {
        Self {
            checkpoints: Vec::new(),
            due: NEVER,
            script: VecDeque::new(),
        }
    }

    /// The latest cycle to which the core may run.
    pub(crate) fn deadline(&self) -> Cycles {
        self.due.min(self.script.front().map_or(NEVER, |it| it.0))
    }

    fn bytes(&self) -> usize {
        self.checkpoints.iter().map(Checkpoint::bytes).sum()
    }

    /// Leaves room for the newest journal to grow.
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

    /// Any but the newest.
    fn forget(&mut self, index: usize) {
        let forgotten = self.checkpoints.remove(index);
        let (earlier, later) = self.checkpoints.split_at_mut(index);
        later[0].share_with(earlier.last());
        if let Some(previous) = earlier.last_mut() {
            previous.take_over(forgotten);
        }
    }
}

impl Machine {
    /// Keeps the machine's past from now on, in at most 16 MB, for [`Machine::revisit`]. The guest
    /// cannot tell.
    ///
    /// There is a checkpoint now, and at each whole emulated second by which the guest has done
    /// enough work to hide its cost. Older ones are thinned out. To attach a medium, fit a ROM or
    /// install a program starts the history afresh. It fails as [`Machine::save`] does.
    pub fn keep_history(&mut self) -> Result<(), String> {
        if self.history.checkpoints.is_empty() {
            self.checkpoint()?;
            self.bus.board.overwritten = Some(Vec::new());
            self.history.due = self.next_second();
        }
        Ok(())
    }

    /// A separate machine, as this one was at its last checkpoint at or before `cycle`, if any.
    ///
    /// As it runs, however that is sliced, it does to itself what the host has so far done to this
    /// one, and gives the same events. Its media are copies. It keeps no history unless asked to.
    pub fn revisit(&self, cycle: Cycles) -> Option<Self> {
        let all = &self.history.checkpoints;
        let since = &all[all.iter().rposition(|it| it.cycles <= cycle)?..];
        let mut twin = Self::new(&self.blueprint.description, &self.blueprint.catalog).ok()?;
        (twin.images, twin.program) = (self.images.clone(), self.program.clone());
        twin.forth_start = self.forth_start;
        let mut media: Vec<_> = (self.bus.board.bays.iter().map(|it| it.medium.clone())).collect();
        since.iter().rev().for_each(|it| it.undo_writes(&mut media));
        for (bay, medium) in self.bus.board.bays.iter().zip(media) {
            let attached = medium.map(|medium| twin.attach(&bay.name, medium));
            attached.transpose().ok()?;
        }
        since[0].restore(&mut twin).ok()?;
        let deeds = since.iter().flat_map(|it| &it.deeds);
        twin.history.script = deeds.chain(&self.history.script).cloned().collect();
        Some(twin)
    }

    /// For a change that a checkpoint does not hold.
    pub(crate) fn restart_history(&mut self) {
        if !mem::take(&mut self.history.checkpoints).is_empty() {
            // It has succeeded before, with the same parts.
            let _ = self.keep_history();
        }
    }

    /// Comes before the deed is done.
    pub(crate) fn journal(&mut self, deed: impl FnOnce() -> Deed) {
        self.limit_journal();
        if let Some(newest) = self.history.checkpoints.last_mut() {
            newest.note(self.core.cycles(), deed());
        }
    }

    /// Does what the host did at this cycle.
    pub(crate) fn repeat_deeds(&mut self) {
        while (self.history.script.front()).is_some_and(|it| it.0 <= self.core.cycles()) {
            match self.history.script.pop_front().map(|it| it.1) {
                Some(Deed::SendLink(bytes)) => self.send_link(&bytes),
                Some(Deed::ChangeKeys(key, held)) => self.change_keys(key, held),
                Some(Deed::SetSwitches(switches)) => _ = self.set_switches(switches),
                Some(Deed::SetForeignGuest(foreign)) => self.set_foreign_guest(foreign),
                Some(Deed::Reset) => self.reset(),
                None => {}
            }
        }
    }

    /// Comes whenever the machine has run.
    pub(crate) fn keep_up_history(&mut self) {
        let Some(newest) = self.history.checkpoints.last_mut() else {
            return;
        };
        if let Some(writes) = &mut self.bus.board.overwritten {
            writes.drain(..).for_each(|it| newest.note_write(it));
        }
        if self.core.cycles() >= self.history.due {
            let seconds = (self.core.cycles() - newest.cycles) / self.bus.board.clock_hz;
            if newest.is_paid_for(self.core.instructions()) || seconds >= LONGEST_GAP_SECONDS {
                let _ = self.checkpoint();
            }
            self.history.due = self.next_second();
        }
        self.limit_journal();
    }

    fn limit_journal(&mut self) {
        let newest = self.history.checkpoints.last();
        if newest.is_some_and(|it| it.journal_bytes > LONGEST_JOURNAL) {
            let _ = self.checkpoint();
        }
    }

    fn next_second(&self) -> Cycles {
        (self.cycles() / self.clock_hz() + 1).saturating_mul(self.clock_hz())
    }

    /// Only the first can fail.
    fn checkpoint(&mut self) -> Result<(), String> {
        let checkpoint = Checkpoint::of(self, self.history.checkpoints.last())?;
        self.history.checkpoints.push(checkpoint);
        self.history.thin_out(self.clock_hz());
        Ok(())
    }
}
