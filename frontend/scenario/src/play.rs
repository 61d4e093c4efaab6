//! Takes a scenario's steps on one machine.

use std::mem;

use escapade_session::internal::Action;
use escapade_session::{Activity, Ending, Error, Key, KeyScript, Session, Status, Transcript};

use crate::bless::Blessing;
use crate::document::Span;
use crate::format::{Step, parse_keys};
use crate::judge::{Judge, Mismatch, screens_agree};
use crate::load::{self, Case, MadeOn};
use crate::text::trimmed_screen;

/// A screen that changes with no event is looked at this often, in emulated seconds.
const LOOK_SECONDS: f64 = 1.0 / 60.0;

/// What came of a scenario on one machine.
pub(crate) struct Played {
    /// The mismatches that did not stop the run: Escapade's own, and any that are being blessed.
    pub(crate) tolerated: Vec<Mismatch>,
    /// Why the scenario failed, if it did.
    pub(crate) mismatches: Vec<Mismatch>,
    pub(crate) screen: String,
}

pub(crate) fn play(case: &Case, bless: bool) -> Result<Played, Error> {
    let steps: Vec<_> = case.steps.iter().collect();
    let is_from_another_build = case.made_on == MadeOn::AnotherBuild;
    let mut player = Player::new(case, bless && !is_from_another_build, 1.0)?;
    let mut result = player.take_steps(&steps, true);
    if is_from_another_build && result.is_err() {
        let retimed = player.retimed(&steps)?;
        // A time limit cannot be blessed, so there it is the output that changes.
        let is_at_limit = player.is_out_of_time();
        if let Some(retimed) = retimed.filter(|_| !(bless && is_at_limit)) {
            (player, result) = (retimed, Ok(()));
        } else if bless {
            player = Player::new(case, true, 1.0)?;
            result = player.take_steps(&steps, true);
        }
    }
    Ok(Played {
        tolerated: player.tolerated,
        mismatches: result.err().unwrap_or_default(),
        screen: trimmed_screen(&player.session.machine().screen_text()),
    })
}

type Steps<'a> = [&'a (Span, Step)];

struct Player<'a> {
    case: &'a Case,
    session: Session,
    /// What the guest has said since the last group of expectations.
    transcript: Transcript,
    /// The last step was a wait, so expectations are judged at once.
    has_waited: bool,
    bless: bool,
    tolerated: Vec<Mismatch>,
}

impl<'a> Player<'a> {
    /// The scenario's time limit is multiplied by `time_factor`.
    fn new(case: &'a Case, bless: bool, time_factor: f64) -> Result<Self, Error> {
        let mut config = case.config.clone();
        config.max_seconds = config.max_seconds.map(|it| it * time_factor);
        Ok(Self {
            case,
            session: Session::new(&case.description, config)?,
            transcript: Transcript::default(),
            has_waited: false,
            bless,
            tolerated: Vec::new(),
        })
    }

    fn is_out_of_time(&self) -> bool {
        matches!(self.session.ending(), Some(Ending::OutOfTime { .. }))
    }

    /// A recording that stopped at a cycle or at its limit stops elsewhere in the program on a build
    /// of another speed. So it is played again, to the moment that shows what it expects.
    fn retimed(&self, steps: &Steps) -> Result<Option<Self>, Error> {
        let last_action = steps.iter().rposition(|it| !it.1.is_expectation());
        let (mut before, group) = steps.split_at(last_action.map_or(0, |it| it + 1));
        let is_limit =
            |step: &Step| matches!(*step, Step::Status(it) if it == Status::Unfinished as u8);
        let limit = group.iter().find(|it| is_limit(&it.1));
        let limit = limit.filter(|_| self.is_out_of_time());
        let at = before.last().filter(|it| matches!(it.1, Step::At(_)));
        before = &before[..before.len() - usize::from(at.is_some())];
        let group: Vec<_> = (group.iter().copied())
            .filter(|it| limit.is_none() || !is_limit(&it.1))
            .collect();
        // A person who left an idle machine has seen all that it had to say.
        let was_left_idle = self.session.activity() == Activity::Waiting
            && before.iter().any(|it| matches!(it.1, Step::At(_)));
        let has_status = group.iter().any(|it| matches!(it.1, Step::Status(_)));
        let Some((span, _)) = at.or(limit).filter(|_| !was_left_idle && !has_status) else {
            return Ok(None);
        };
        let mut player = Self::new(self.case, false, 4.0)?;
        if player.take_steps(before, false).is_err() || !player.run_until_shown(&group) {
            return Ok(None);
        }
        let cycles = player.session.machine().cycles();
        let cause = format!("the recording's last moment comes at cycle {cycles}");
        player.tolerated.push(Mismatch {
            blessing: at.map(|_| Blessing::Count("At", cycles)),
            is_notice: true,
            ..Mismatch::new(span, cause)
        });
        player.has_waited = true;
        Ok(player.expect(span, &group, true).is_ok().then_some(player))
    }

    /// Runs until the output and the screen are as a group expects, and tells whether they came.
    fn run_until_shown(&mut self, group: &Steps) -> bool {
        let (mut output, mut screen) = (None, None);
        for (_, step) in group {
            match step {
                Step::Output(text) => output = Some(text.0.len()),
                Step::Screen(text) => screen = Some(trimmed_screen(&text.readable())),
                _ => {}
            }
        }
        let (session, transcript) = (&mut self.session, &mut self.transcript);
        while let Some(screen) = &screen
            && output.is_none_or(|length| transcript.output.len() <= length)
        {
            if output.is_none_or(|length| transcript.output.len() == length)
                && screens_agree(screen, &trimmed_screen(&session.machine().screen_text()))
            {
                return true;
            }
            let next_look = session.after(LOOK_SECONDS);
            if session.run_until_event(next_look, transcript).is_some() {
                break;
            }
        }
        false
    }

    /// With `to_the_end`, the last of the steps is the scenario's last.
    fn take_steps(&mut self, steps: &Steps, to_the_end: bool) -> Result<(), Vec<Mismatch>> {
        let groups = steps.chunk_by(|a, b| a.1.is_expectation() && b.1.is_expectation());
        let mut groups = groups.peekable();
        while let Some(group) = groups.next() {
            let (span, step) = group[0];
            let is_last = to_the_end && groups.peek().is_none();
            if step.is_expectation() {
                self.expect(span, group, is_last)?;
            } else if let Err(cause) = self.act(step) {
                let mut mismatches = self.judge(span, &[]);
                if mismatches.is_empty() {
                    mismatches.push(Mismatch::new(span, cause));
                }
                return Err(mismatches);
            } else if is_last {
                self.expect(span, &[], true)?;
            }
        }
        Ok(())
    }

    fn act(&mut self, step: &Step) -> Result<(), String> {
        let (session, transcript) = (&mut self.session, &mut self.transcript);
        self.has_waited = step.is_wait();
        let only_passes_time = matches!(step, Step::At(_) | Step::WaitSeconds(_));
        let revives = |it: &Ending| it.yields_to_reset() && step.restarts();
        if session.ending().is_some_and(|it| !revives(it)) && !only_passes_time {
            return Err("the run ended before this step".into());
        }
        match step {
            Step::Type(keys) => session.extend_script(parse_keys(keys)?),
            Step::Tap(keys) => strike(session, keys, Action::Tap)?,
            Step::Press(keys) => strike(session, keys, Action::Press)?,
            Step::Release => session.perform(Action::Release),
            Step::KeyDown(keys) => strike(session, keys, Action::KeyDown)?,
            Step::KeyUp(keys) => strike(session, keys, Action::KeyUp)?,
            Step::PowerCycle => session.perform(Action::PowerCycle),
            Step::Load(input) => {
                session.add_input(load::source(&self.case.document, input, "<text>")?)
            }
            Step::At(cycles) => drop(session.run(*cycles, transcript)),
            Step::WaitSeconds(seconds) => drop(session.run(session.after(*seconds), transcript)),
            Step::WaitForKey => {
                if session.run_until_key_wait(transcript).is_some() {
                    return Err("the run ended, and the guest did not wait for a key".into());
                }
                return self.check_awaited();
            }
            Step::WaitFor(text) => {
                session.extend_script(KeyScript::wait_for(text));
                session.run_until_script_ends(transcript);
                return self.check_awaited();
            }
            _ => {}
        }
        Ok(())
    }

    fn check_awaited(&self) -> Result<(), String> {
        let reason = match self.session.ending() {
            None => "the guest waits for a key",
            Some(_) => "the run is over",
        };
        match self.session.awaited().as_ref().map(|it| it.text()) {
            Some(text) => Err(format!("{reason}, and {text:?} has not appeared")),
            None => Ok(()),
        }
    }

    /// Brings the guest to the moment at which a group is judged, and judges it.
    fn expect(&mut self, span: &Span, group: &Steps, is_last: bool) -> Result<(), Vec<Mismatch>> {
        let has_status = group.iter().any(|it| matches!(it.1, Step::Status(_)));
        match (is_last, self.has_waited && !has_status) {
            (true, true) => self.session.close(&mut self.transcript),
            (true, false) => drop(self.session.run_to_end(&mut self.transcript)),
            (false, true) => {}
            (false, false) => drop(self.session.run_until_key_wait(&mut self.transcript)),
        }
        let mut mismatches = self.judge(span, group);
        if !self.has_waited
            && !has_status
            && let Err(cause) = self.check_awaited()
        {
            mismatches.insert(0, Mismatch::new(span, cause));
        }
        let is_tolerable = |it: &Mismatch| it.is_notice || self.bless && it.blessing.is_some();
        if !mismatches.iter().all(is_tolerable) {
            mismatches.retain(|it| !it.is_notice);
            return Err(mismatches);
        }
        self.tolerated.extend(mismatches);
        Ok(())
    }

    fn judge(&mut self, span: &Span, group: &Steps) -> Vec<Mismatch> {
        let judge = Judge {
            session: &self.session,
            transcript: mem::take(&mut self.transcript),
            case: self.case,
        };
        judge.group(span, group)
    }
}

fn strike(session: &mut Session, keys: &str, action: fn(Key) -> Action) -> Result<(), String> {
    let actions = Action::all_of(&parse_keys(keys)?, action).unwrap_or_default();
    actions.into_iter().for_each(|it| session.perform(it));
    Ok(())
}
