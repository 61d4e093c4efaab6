//! What the program does with a session's events, and between its slices.

use escapade_session::{Channel, Ending, Event, Observer, Session};

use crate::failure::Failure;
use crate::file::unwritable;
use crate::host_files::HostFiles;
use crate::output::Output;
use crate::signals::Signals;

pub(crate) struct Host {
    pub(crate) output: Output,
    pub(crate) signals: Signals,
    /// After a sector has been lost, no later one is written.
    disk_failure: Option<Failure>,
    trace_is_unread: bool,
}

impl Host {
    pub(crate) fn new(output: Output, signals: Signals) -> Self {
        Self {
            output,
            signals,
            disk_failure: None,
            trace_is_unread: false,
        }
    }

    /// Writes the output. Returns the session's ending, or the one that a signal asks for.
    pub(crate) fn end_slice(&mut self, session: &mut Session) -> Result<Option<Ending>, Failure> {
        self.flush()?;
        if self.trace_is_unread {
            session.trace(&[]);
        }
        let signalled = self.signals.caught().map(|_| Ending::Done);
        Ok(session
            .ending()
            .filter(|_| !session.is_in_the_past())
            .cloned()
            .or(signalled))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Failure> {
        self.output.flush()?;
        self.disk_failure
            .as_ref()
            .map_or(Ok(()), |it| Err(Failure::new(it)))
    }
}

impl Observer for Host {
    fn on_event(&mut self, event: &Event) {
        match event {
            // What the guest says after a lost sector would only mislead.
            _ if self.disk_failure.is_some() => {}
            Event::Character(byte, Channel::Program) => self.output.push(*byte),
            Event::Warning(text) => self.output.print_diagnostics(format_args!("{text}\n")),
            Event::Error(report) => self.output.print_diagnostics(report),
            Event::Trace(lines) => {
                self.trace_is_unread |= self.output.try_print_diagnostics(lines).is_err()
            }
            Event::DiskWritten(path, offset, bytes) => {
                let written = HostFiles::write_sector(path, *offset, bytes);
                self.disk_failure = written.err().map(|error| unwritable(path, error));
            }
            _ => {}
        }
    }
}
