//! What the program does with a session's events: its output, its diagnostics and its disk writes.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::mem;

use escapade_session::internal::without_controls;
use escapade_session::{Channel, Ending, Event, Observer, Session};

use crate::failure::Failure;
use crate::file::{Sink, unwritable};
use crate::host_files::HostFiles;
use crate::signals::Signals;

/// The emulated seconds between writes of an unattended run's output.
const SLICE_SECONDS: f64 = 0.25;

/// Tells the user something in the program's own name.
pub(crate) fn print_error(message: &impl Display) {
    // If standard error is closed too, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "escapade: {message}");
}

#[derive(Default)]
pub(crate) struct Host {
    pub(crate) signals: Signals,
    /// Where the guest program's output goes.
    sinks: Vec<Sink>,
    unwritten: Vec<u8>,
    /// The last line on standard output has no end yet.
    line_is_open: bool,
    output_failure: Option<Failure>,
    /// After a sector has been lost, no later one is written.
    disk_failure: Option<Failure>,
    trace_is_unread: bool,
}

impl Host {
    pub(crate) fn new(to_standard_output: bool, transcript: Option<Sink>) -> Self {
        let mut host = Self::default();
        host.sinks.extend(transcript);
        if to_standard_output && !host.sinks.iter().any(Sink::is_standard_output) {
            host.sinks.push(Sink::standard_output());
        }
        host
    }

    /// Runs an unattended session at full speed, to its end.
    pub(crate) fn run_batch(&mut self, session: &mut Session) -> Result<Ending, Failure> {
        loop {
            session.run(session.after(SLICE_SECONDS), self);
            if let Some(ending) = self.end_slice(session)? {
                return Ok(ending);
            }
        }
    }

    /// Writes the output. Returns the session's ending, or the one that a signal asks for.
    pub(crate) fn end_slice(&mut self, session: &mut Session) -> Result<Option<Ending>, Failure> {
        self.flush()?;
        if self.trace_is_unread {
            session.trace(&[]);
        }
        let signalled = self.signals.caught().map(|_| Ending::Done);
        let ending = session.ending().filter(|_| !session.is_in_the_past());
        Ok(ending.cloned().or(signalled))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Failure> {
        self.write_out();
        let failure = self.output_failure.as_ref().or(self.disk_failure.as_ref());
        failure.cloned().map_or(Ok(()), Err)
    }

    /// Writes whole lines that are not the program's, after ending any that it has left open there.
    pub(crate) fn append(&mut self, sink: &mut Sink, lines: &str) -> Result<(), Failure> {
        self.write_out();
        if sink.is_standard_output() && mem::take(&mut self.line_is_open) {
            sink.write(b"\n")?;
        }
        sink.write(lines.as_bytes())
    }

    /// Tells the user something in the program's own name, after the output so far.
    pub(crate) fn print_error(&mut self, message: impl Display) {
        self.print_diagnostics(format_args!("escapade: {message}\n"));
    }

    /// Tells the user why a run has ended, if that needs saying.
    pub(crate) fn print_ending(&mut self, ending: &Ending) {
        if let Some(message) = ending.message() {
            self.print_error(message);
        }
    }

    /// Writes whole lines on standard error, after the output that came before them.
    pub(crate) fn print_diagnostics(&mut self, lines: impl Display) {
        let _ = self.try_print_diagnostics(lines);
    }

    fn try_print_diagnostics(&mut self, lines: impl Display) -> io::Result<()> {
        self.write_out();
        let mut stderr = io::stderr();
        let shared = self.line_is_open && stderr.is_terminal() && io::stdout().is_terminal();
        self.line_is_open &= !shared;
        write!(stderr, "{}{lines}", if shared { "\n" } else { "" })
    }

    fn write_out(&mut self) {
        let Some(&last) = self.unwritten.last() else {
            return;
        };
        for sink in &mut self.sinks {
            if sink.is_standard_output() {
                self.line_is_open = last != b'\n';
            }
            let is_terminal = sink.is_standard_output() && io::stdout().is_terminal();
            let harmless = is_terminal.then(|| without_controls(&self.unwritten));
            if let Err(failure) = sink.write(harmless.as_ref().unwrap_or(&self.unwritten)) {
                self.output_failure.get_or_insert(failure);
            }
        }
        self.unwritten.clear();
    }
}

impl Observer for Host {
    fn on_event(&mut self, event: &Event) {
        match event {
            // What the guest says after a lost sector would only mislead.
            _ if self.disk_failure.is_some() => {}
            Event::Character(byte, Channel::Program) => self.unwritten.push(*byte),
            Event::Warning(text) => self.print_diagnostics(format_args!("{text}\n")),
            Event::Error(report) => self.print_diagnostics(report),
            Event::Trace(lines) => {
                self.trace_is_unread |= self.try_print_diagnostics(lines).is_err()
            }
            Event::DiskWritten(path, offset, bytes) => {
                let written = HostFiles::write_sector(path, *offset, bytes);
                self.disk_failure = written.err().map(|error| unwritable(path, error));
            }
            _ => {}
        }
    }
}
