//! A file that the run is to write, and the rules for what it may replace.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use escapade_session::internal::has_extension;

use super::identity::{has_contents, is_descriptor, is_stream, real};
use super::ledger::{self, Use};
use super::sink::Sink;
use super::{atomic, contents};
use crate::failure::Failure;

const OVER_SOURCE: &str = "it looks like Forth source; was the output's own name left out?";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Transcript,
    /// A screen, a screenshot or statistics.
    Result,
    Snapshot,
    Recording,
    Junit,
    /// What `escapade image` makes.
    Image,
    /// A scenario that is blessed.
    Scenario,
    /// A scenario's golden screenshot.
    Golden,
}

pub(crate) struct Output {
    path: PathBuf,
    kind: Kind,
    /// A device, a pipe or a descriptor is written to, and never replaced.
    is_stream: bool,
    /// Such a stream, once it is open.
    sink: Option<Sink>,
}

impl Output {
    /// Makes sure that a file may be written, and keeps it from other outputs. It changes nothing.
    pub(crate) fn claim(path: &Path, kind: Kind) -> Result<Self, Failure> {
        let sink = standard_stream(path, kind);
        let output = Self {
            path: path.into(),
            kind,
            is_stream: sink.is_some() || is_stream(path) || is_descriptor(path),
            sink,
        };
        output.first_check().map_err(|it| output.failure(it))?;
        Ok(output)
    }

    fn first_check(&self) -> io::Result<()> {
        let path = &*self.path;
        if self.kind == Kind::Snapshot && path == Path::new("-") {
            let cause = "give a file, as standard output is the program's";
            return Err(io::Error::other(cause));
        }
        if self.sink.is_some() || is_stream(path) {
            return Ok(());
        }
        if self.kind == Kind::Golden {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
        }
        self.check_against(&[])?;
        atomic::check(&real(path))?;
        // Several scenarios may share a picture, and several links a scenario.
        if !matches!(self.kind, Kind::Golden | Kind::Scenario) {
            ledger::note(path, Use::Output);
        }
        Ok(())
    }

    /// Checks again, since the run may have come to read the file since it was claimed.
    pub(crate) fn check(&self) -> Result<(), Failure> {
        let checked = (!self.is_stream).then(|| self.check_against(&[Use::Output]));
        checked.unwrap_or(Ok(())).map_err(|it| self.failure(it))
    }

    fn check_against(&self, allowed: &[Use]) -> io::Result<()> {
        let (path, refuse) = (&*self.path, |cause| Err(io::Error::other(cause)));
        if self.kind == Kind::Junit && has_contents(path) && !contents::is_xml(path) {
            return refuse("it exists, and is not an XML file");
        }
        // These are read in order to be renewed.
        let renewed = match self.kind {
            Kind::Snapshot => Some(Use::Restored),
            Kind::Scenario => Some(Use::Input),
            Kind::Golden => has_extension(&real(path), "png").then_some(Use::Input),
            _ => None,
        };
        ledger::check(path, &[allowed, renewed.as_slice()].concat())?;
        match self.kind {
            Kind::Result | Kind::Snapshot | Kind::Golden if contents::is_forth_source(path) => {
                refuse(OVER_SOURCE)
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        matches!(self.sink, Some(Sink::StandardOutput))
    }

    /// Whether there is an old file with something in it.
    pub(crate) fn replaces_contents(&self) -> bool {
        !self.is_stream && has_contents(&self.path)
    }

    /// Opens a stream now, so that its reader sees no end before the run's.
    pub(crate) fn open(&mut self) -> Result<(), Failure> {
        if self.is_stream && self.sink.is_none() {
            self.sink = Some(Sink::append_to(&self.path).map_err(|it| self.failure(it))?);
        }
        Ok(())
    }

    /// For an output that is written piece by piece, and has nothing to replace.
    pub(super) fn into_sink(mut self) -> Result<Sink, Failure> {
        let sink = self.sink.take().map(Ok);
        (sink.unwrap_or_else(|| Sink::append_to(&self.path))).map_err(|it| self.failure(it))
    }

    /// Writes the whole file. If that fails, the old one is as it was.
    pub(crate) fn write(&mut self, mut contents: impl Read) -> Result<(), Failure> {
        self.check()?;
        self.open()?;
        let Some(sink) = &mut self.sink else {
            let replaced = atomic::replace(&real(&self.path), &mut contents);
            return replaced.map_err(|it| self.failure(it));
        };
        let mut buffer = [0; 8192];
        loop {
            match contents.read(&mut buffer) {
                Ok(0) => return Ok(()),
                Ok(length) => sink.write(&buffer[..length])?,
                Err(error) => return Err(self.failure(error)),
            }
        }
    }

    pub(crate) fn failure(&self, cause: io::Error) -> Failure {
        let verb = match self.kind {
            Kind::Snapshot => "save a snapshot in",
            Kind::Scenario => "bless",
            _ => "write",
        };
        Failure::cannot(verb, self.path.display(), cause)
    }
}

/// A second opening of a redirected stream would write over what the first has written.
fn standard_stream(path: &Path, kind: Kind) -> Option<Sink> {
    let is_output = || ledger::is_used_as(path, Use::StandardOutput);
    let is_error = || ledger::is_used_as(path, Use::StandardError);
    match kind {
        Kind::Transcript | Kind::Result | Kind::Recording | Kind::Junit
            if path == Path::new("-") =>
        {
            Some(Sink::StandardOutput)
        }
        Kind::Transcript if !is_stream(path) && !has_contents(path) && is_output() => {
            Some(Sink::StandardOutput)
        }
        _ if is_descriptor(path) && is_output() => Some(Sink::StandardOutput),
        _ if is_descriptor(path) && is_error() => Some(Sink::StandardError),
        _ => None,
    }
}

/// Writes a snapshot to the first free `escapade-N.snap` in a folder, and returns its path.
pub(crate) fn save_numbered(folder: &Path, text: &str) -> io::Result<PathBuf> {
    let names = (1..).map(|number: u64| folder.join(format!("escapade-{number}.snap")));
    let names = names.filter(|it| ledger::check(it, &[]).is_ok());
    atomic::create(names, None, &mut text.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbered_files_never_replace_one_another() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("escapade-2.snap"), "mine").unwrap();
        let names = ["a", "b"].map(|text| save_numbered(folder.path(), text).unwrap());
        let expected = ["escapade-1.snap", "escapade-3.snap"];
        assert_eq!(names, expected.map(|it| folder.path().join(it)));
        assert_eq!(fs::read_to_string(&names[1]).unwrap(), "b");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
