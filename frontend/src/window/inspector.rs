//! The inspector's keys, and when its panel is brought up to date.

use std::time::{Duration, Instant};

use escapade_session::internal::{Goal, Line, StepSize, Style};

use super::pane::Pane;

/// The time for a word in slow motion, and between new views of a machine that runs.
const TICK: Duration = Duration::from_millis(125);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Control {
    PauseOrGo,
    Step(StepSize),
    Back(StepSize),
    SlowMotion,
}

#[derive(Default)]
pub(super) struct Inspector {
    is_slow: bool,
    last_tick: Option<Instant>,
    pub(super) lines: Vec<Line>,
}

impl Inspector {
    /// Returns what the user should be told.
    pub(super) fn control(&mut self, control: Control, panes: &mut [Pane]) -> Option<String> {
        let was_stopped = !self.is_slow && panes.iter().any(|it| it.session.is_paused());
        self.is_slow = control == Control::SlowMotion && !self.is_slow;
        self.last_tick = None;
        let mut notice = None;
        for session in panes.iter_mut().map(|pane| &mut pane.session) {
            match control {
                Control::PauseOrGo if was_stopped => session.resume(Goal::Run),
                Control::PauseOrGo => session.pause(),
                Control::SlowMotion if !self.is_slow => session.resume(Goal::Run),
                Control::SlowMotion => session.resume(Goal::Step(StepSize::Word)),
                Control::Step(size) => session.resume(Goal::Step(size)),
                Control::Back(size) if session.step_back(size, 1) => {}
                Control::Back(_) => notice = Some("The run cannot be followed further back".into()),
            }
        }
        notice
    }

    /// Looks at a pane again if it is time to. True if there is something new to draw.
    pub(super) fn update(&mut self, panes: &mut [Pane], shown: usize) -> bool {
        let is_time = self.last_tick.is_none_or(|it| it.elapsed() >= TICK);
        if !is_time && (self.is_slow || !panes[shown].session.is_paused()) {
            return false;
        }
        self.last_tick = Some(Instant::now());
        panes.iter_mut().for_each(|it| _ = it.session.inspect());
        let lines = self.describe(&mut panes[shown]);
        if self.is_slow {
            let paused = panes.iter_mut().filter(|it| it.session.is_paused());
            paused.for_each(|it| it.session.resume(Goal::Step(StepSize::Word)));
        }
        std::mem::replace(&mut self.lines, lines) != self.lines
    }

    fn describe(&self, pane: &mut Pane) -> Vec<Line> {
        let state = match (self.is_slow, pane.session.is_paused()) {
            (true, _) => "slow motion",
            (false, true) => "paused",
            (false, false) => "running",
        };
        let is_past = pane.session.is_in_the_past();
        let when = if is_past { ", in the past" } else { "" };
        let title = format!("{}: {state}{when}", pane.name.unwrap_or("Inspector"));
        [vec![(Style::Current, title)], pane.session.inspect()].concat()
    }
}
