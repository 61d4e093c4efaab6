//! A probe on a machine, and the earlier copy of that machine which stepping back shows.

use std::ops::Range;

use escapade_machines::{Cycles, Event, Machine};

use super::probe::{GuestState, Probe, StepSize};
use super::replay::{FURTHEST_SECONDS, replay, search_back};

/// How far back a debugger that is attached late looks for the last jump, in emulated seconds.
const RECALLED_SECONDS: u64 = 10;

#[derive(Default)]
pub(crate) struct Debugger {
    pub(crate) probe: Probe,
    /// A copy of the machine at an earlier time, which is shown and run in its place.
    pub(crate) past: Option<Machine>,
    /// The steps that lead up to where the last step back has ended.
    step_log: Option<StepLog>,
}

/// When each step was taken between a checkpoint and a later time.
struct StepLog {
    /// What counted as a step: the size, and whether the system's words did.
    rule: (StepSize, bool),
    span: Range<Cycles>,
    steps: Vec<Cycles>,
}

/// The machine as it was at `end`, with the probe in step with it.
fn retrace(
    live: &Machine,
    end: Cycles,
    probe: &mut Probe,
    size: StepSize,
) -> Option<(Machine, StepLog)> {
    let mut steps = Vec::new();
    probe.forget_position();
    let (past, start) = replay(live, end, |past| {
        if (probe.follow(past)).is_some_and(|it| it.is_step || size == StepSize::Instruction) {
            steps.push(past.cycles());
        }
    })?;
    // A span's first moment is also the last of the one before, which sees it in context.
    steps.retain(|&cycle| cycle > start || start == 0);
    let (rule, span) = ((size, probe.shows_system), start..end);
    Some((past, StepLog { rule, span, steps }))
}

impl Debugger {
    /// The machine that is shown, and its probe.
    pub(crate) fn shown<'a>(&'a mut self, live: &'a Machine) -> (&'a Machine, &'a mut Probe) {
        (self.past.as_ref().unwrap_or(live), &mut self.probe)
    }

    /// A debugger for a run that has begun, which knows of any jump of a moment ago.
    pub(crate) fn attach(live: &Machine, guest: GuestState) -> Self {
        let mut debugger = Self::default();
        debugger.observe(live, guest);
        let probe = &mut debugger.probe;
        search_back(live, live.cycles(), RECALLED_SECONDS, |end| {
            probe.forget_position();
            let (_, start) = replay(live, end, |past| _ = probe.follow(past))?;
            Some((probe.last_jump(live).map(drop), start))
        });
        probe.forget_position();
        probe.layout.iter_mut().for_each(|it| _ = it.refresh(live));
        debugger
    }

    /// Shows the probe the next instruction. True if the run is to pause before it.
    pub(crate) fn observe(&mut self, live: &Machine, mut guest: GuestState) -> bool {
        guest.prompt_depth.take_if(|_| self.past.is_some());
        let (machine, probe) = self.shown(live);
        probe.observe(machine, guest);
        probe.paused().is_some()
    }

    /// Runs the earlier copy, whose output is dropped. True once there is none, and `live` is shown.
    pub(crate) fn catch_up(&mut self, until: Cycles, live: &Machine, guest: GuestState) -> bool {
        let end = until.min(live.cycles());
        while self.past.is_some()
            && !self.observe(live, guest)
            && let Some(past) = &mut self.past
        {
            if past.cycles() >= end || matches!(past.step(end), Event::Halted(_)) {
                self.past.take_if(|past| past.cycles() >= live.cycles());
                break;
            }
        }
        self.past.is_none()
    }

    /// Pauses `count` steps before the time that is shown, and tells whether there were so many.
    pub(crate) fn step_back(&mut self, live: &Machine, size: StepSize, mut count: usize) -> bool {
        let from = self.past.as_ref().unwrap_or(live).cycles();
        let (probe, step_log) = (&mut self.probe, &mut self.step_log);
        let rule = (size, probe.shows_system);
        let target = search_back(live, from, FURTHEST_SECONDS, |end| {
            let known = step_log.take_if(|it| (it.rule, it.span.end) == (rule, end));
            let log = known.or_else(|| Some(retrace(live, end, probe, size)?.1))?;
            let earlier = log.steps.partition_point(|&cycle| cycle < from);
            let found = earlier.checked_sub(count).map(|index| log.steps[index]);
            count = count.saturating_sub(earlier);
            Some((found, log.span.start))
        });
        probe.pause();
        // If there is no such step, the probe still has to find its way back.
        let Some((machine, log)) = retrace(live, target.unwrap_or(from), probe, size) else {
            return false;
        };
        *step_log = Some(log);
        probe.breakpoints.resolve(&machine, probe.layout.as_ref());
        self.past = target.map(|_| machine).or(self.past.take());
        target.is_some()
    }
}
