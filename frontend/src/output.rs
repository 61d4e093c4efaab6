//! Where what the guest says goes: standard output, standard error and the transcript.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::mem;

use escapade_session::internal::without_controls;

use crate::failure::Failure;
use crate::file::Sink;

/// Tells the user something in the program's own name.
pub(crate) fn print_error(message: &impl Display) {
    // If standard error is closed too, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "escapade: {message}");
}

pub(crate) struct Output {
    /// Each gets the program's output.
    sinks: Vec<Sink>,
    unwritten: Vec<u8>,
    failure: Option<Failure>,
    /// The last line on standard output has no end yet.
    line_is_open: bool,
}

impl Output {
    pub(crate) fn new(to_standard_output: bool, transcript: Option<Sink>) -> Self {
        let mut sinks: Vec<_> = transcript.into_iter().collect();
        if to_standard_output && !sinks.iter().any(Sink::is_standard_output) {
            sinks.push(Sink::standard_output());
        }
        Self {
            sinks,
            unwritten: Vec::new(),
            failure: None,
            line_is_open: false,
        }
    }

    /// Takes a byte that the program has printed.
    pub(crate) fn push(&mut self, byte: u8) {
        self.unwritten.push(byte);
    }

    pub(crate) fn flush(&mut self) -> Result<(), Failure> {
        self.write_out();
        self.failure
            .as_ref()
            .map_or(Ok(()), |it| Err(Failure::new(it)))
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

    /// Writes whole lines on standard error, after the output that came before them.
    pub(crate) fn print_diagnostics(&mut self, lines: impl Display) {
        let _ = self.try_print_diagnostics(lines);
    }

    pub(crate) fn try_print_diagnostics(&mut self, lines: impl Display) -> io::Result<()> {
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
                self.failure.get_or_insert(failure);
            }
        }
        self.unwritten.clear();
    }
}
