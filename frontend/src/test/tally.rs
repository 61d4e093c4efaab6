//! Takes the outcomes in order: counts them, reports them, and writes what has been blessed.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use escapade_scenario::Outcome;
use escapade_session::Status;

use super::bless::Editor;
use super::junit::Junit;
use crate::failure::Failure;
use crate::{file, host};

#[derive(Default)]
pub(super) struct Tally {
    total: usize,
    passed: usize,
    failed: usize,
    has_faults: bool,
    junit: Option<Junit>,
    editor: Editor,
    shows_progress: bool,
}

impl Tally {
    pub(super) fn new(junit: Option<&Path>) -> Result<Self, Failure> {
        Ok(Self {
            junit: junit.map(Junit::create).transpose()?,
            ..Self::default()
        })
    }

    /// Every scenario has been read, and so have the files that it names.
    pub(super) fn start(&mut self, total: usize) -> Result<(), Failure> {
        if let Some(Err(refusal)) = self.junit.as_ref().map(|it| it.output.check()) {
            self.junit = None;
            return Err(refusal);
        }
        (self.total, self.shows_progress) = (total, io::stderr().is_terminal());
        self.show_progress();
        Ok(())
    }

    /// Reports something that keeps the suite from running, or from running to its end.
    pub(super) fn add_fault(&mut self, fault: &Failure) {
        self.erase_progress();
        self.has_faults = true;
        host::print_error(fault);
        if let Some(Err(failure)) = self.junit.as_mut().map(|it| it.add_error(fault)) {
            host::print_error(&failure);
        }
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

    /// The report, and what has been blessed, are written even after a fault.
    pub(super) fn finish(mut self) -> Result<Status, Failure> {
        self.erase_progress();
        if let Err(failure) = self.editor.flush() {
            self.add_fault(&failure);
        }
        let Self { passed, failed, .. } = self;
        if let Some(junit) = self.junit {
            junit.finish(passed + failed, failed)?;
        }
        if self.has_faults {
            return Ok(Status::Usage);
        }
        file::print(format!("{passed} passed, {failed} failed\n"))?;
        Ok(match failed {
            0 => Status::Done,
            _ => Status::Failed,
        })
    }
}
