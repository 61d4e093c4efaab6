//! The JUnit report. Its totals come first, so the cases wait in a temporary file.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use escapade_scenario::Outcome;
use escapade_session::internal::visible;

use crate::failure::Failure;
use crate::file::{Sink, unwritable};

pub(super) struct Junit {
    start: Instant,
    sink: Sink,
    cases: BufWriter<File>,
}

impl Junit {
    pub(super) fn create(path: &Path) -> Result<Self, Failure> {
        let first_byte = || BufReader::new(File::open(path).ok()?).bytes().next()?.ok();
        if path.is_file() && first_byte().is_some_and(|it| it != b'<') {
            let cause = io::Error::other("it exists, and is not an XML file");
            return Err(unwritable(path, cause));
        }
        Ok(Self {
            start: Instant::now(),
            cases: BufWriter::new(tempfile::tempfile().map_err(no_room)?),
            sink: Sink::create(path)?,
        })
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
        let totals =
            format!(r#"tests="{tests}" failures="{failures}" errors="0" time="{seconds:.3}""#);
        let head = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
             <testsuite name=\"escapade\" {totals}>\n"
        );
        self.sink.write(head.as_bytes())?;
        self.cases.rewind().map_err(no_room)?;
        let mut buffer = [0; 8192];
        while let length @ 1.. = self.cases.get_mut().read(&mut buffer).map_err(no_room)? {
            self.sink.write(&buffer[..length])?;
        }
        self.sink.write(b"  </testsuite>\n</testsuites>\n")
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
