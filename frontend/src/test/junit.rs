//! The JUnit report. Its totals come first, so the cases wait in a temporary file.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use escapade_scenario::Outcome;
use escapade_session::internal::visible;

use crate::failure::Failure;
use crate::file::{Kind, Output};

pub(super) struct Junit {
    start: Instant,
    pub(super) output: Output,
    cases: BufWriter<File>,
    errors: usize,
}

impl Junit {
    pub(super) fn create(path: &Path) -> Result<Self, Failure> {
        let mut output = Output::claim(path, Kind::Junit)?;
        output.open()?;
        Ok(Self {
            start: Instant::now(),
            output,
            cases: BufWriter::new(tempfile::tempfile().map_err(no_room)?),
            errors: 0,
        })
    }

    /// A fault that keeps scenarios from running counts as a test, so that no report passes with it.
    pub(super) fn add_error(&mut self, fault: &Failure) -> Result<(), Failure> {
        self.errors += 1;
        let lines: Vec<_> = fault.to_string().lines().map(escaped).collect();
        let (message, details) = (lines.first().map_or("", |it| it), lines.join("\n"));
        let case = format!(
            "    <testcase classname=\"escapade\" name=\"{message}\" time=\"0.000\">\n      \
             <error message=\"{message}\">{details}</error>\n    </testcase>"
        );
        writeln!(self.cases, "{case}").map_err(no_room)
    }

    pub(super) fn add(&mut self, outcome: &Outcome, time: Duration) -> Result<(), Failure> {
        let file = escaped(&outcome.entry.document.path.to_string_lossy());
        let name = outcome.entry.name.as_deref().map_or(file.clone(), escaped);
        let seconds = time.as_secs_f64();
        let mut case = format!(
            r#"    <testcase classname="{file}" name="{name}" file="{file}" time="{seconds:.3}""#
        );
        case += &match &outcome.failure {
            None => "/>".into(),
            Some(failure) => {
                let details: Vec<_> = failure.details.lines().map(escaped).collect();
                let (message, details) = (escaped(&failure.summary), details.join("\n"));
                format!(
                    ">\n      <failure message=\"{message}\">{details}</failure>\n    </testcase>"
                )
            }
        };
        writeln!(self.cases, "{case}").map_err(no_room)
    }

    pub(super) fn finish(mut self, tests: usize, failures: usize) -> Result<(), Failure> {
        let seconds = self.start.elapsed().as_secs_f64();
        let (tests, errors) = (tests + self.errors, self.errors);
        let totals = format!(
            r#"tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#
        );
        let head = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
             <testsuite name=\"escapade\" {totals}>\n"
        );
        self.cases.rewind().map_err(no_room)?;
        let foot = "  </testsuite>\n</testsuites>\n".as_bytes();
        let report = head.as_bytes().chain(self.cases.get_ref()).chain(foot);
        self.output.write(report)
    }
}

fn no_room(error: io::Error) -> Failure {
    Failure::cannot("use", "a temporary file", error)
}

/// One line, without the characters that XML reserves or forbids.
fn escaped(line: &str) -> String {
    visible(line)
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
