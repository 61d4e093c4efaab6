//! Takes the outcomes in order: counts them, reports them, and writes what has been blessed.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use escapade_scenario::Outcome;
use escapade_session::Status;

use super::bless::Editor;
use super::junit::Junit;
use crate::failure::Failure;
use crate::file;

#[derive(Default)]
pub(super) struct Tally {
    total: usize,
    passed: usize,
    failed: usize,
    junit: Option<Junit>,
    editor: Editor,
    shows_progress: bool,
}

impl Tally {
    pub(super) fn new(junit: Option<&Path>, total: usize) -> Result<Self, Failure> {
        let tally = Self {
            total,
            junit: junit.map(Junit::create).transpose()?,
            shows_progress: io::stderr().is_terminal(),
            ..Self::default()
        };
        tally.show_progress();
        Ok(tally)
    }

    pub(super) fn add(&mut self, outcome: Outcome, time: Duration) -> Result<(), Failure> {
        match outcome.failure {
            None => self.passed += 1,
            Some(_) => self.failed += 1,
        }
        if let Some(junit) = &mut self.junit {
            junit.add(&outcome, time)?;
        }
        let lines = outcome.lines();
        self.editor.apply(outcome)?;
        self.erase_progress();
        file::print(lines)?;
        self.show_progress();
        Ok(())
    }

    fn show_progress(&self) {
        let (done, total, failed) = (self.passed + self.failed, self.total, self.failed);
        if self.shows_progress {
            let _ = write!(io::stderr(), "{done} of {total} done, {failed} failed");
        }
    }

    fn erase_progress(&self) {
        if self.shows_progress {
            let _ = write!(io::stderr(), "\r\x1B[K");
        }
    }

    /// What has been blessed is written even if the run was cut short by a `fault`.
    pub(super) fn finish(mut self, fault: Option<Failure>) -> Result<Status, Failure> {
        self.erase_progress();
        fault.map_or(self.editor.flush(), Err)?;
        let Self { passed, failed, .. } = self;
        if let Some(junit) = self.junit {
            junit.finish(passed + failed, failed)?;
        }
        file::print(format!("{passed} passed, {failed} failed\n"))?;
        Ok(match failed {
            0 => Status::Done,
            _ => Status::Failed,
        })
    }
}
