//! One machine's place in a window: its session, its pace and its screen.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use escapade_session::internal::{Action, Typing};
use escapade_session::{Ending, Event, Observer, Session, Source};
use escapade_view::screen::Screen;

use crate::failure::Failure;
use crate::host::Host;
use crate::host_files::HostFiles;
use crate::pace::Pacer;

pub(super) struct Pane<'a> {
    pub(super) session: &'a mut Session,
    pub(super) pacer: Pacer,
    /// The machine's name, in a window that may have several.
    pub(super) name: Option<&'a str>,
    pub(super) ending: Option<Ending>,
    pub(super) screen: Screen,
}

impl<'a> Pane<'a> {
    pub(super) fn new(session: &'a mut Session, pacer: Pacer, name: Option<&'a str>) -> Self {
        Self {
            session,
            pacer,
            name,
            ending: None,
            screen: Screen::default(),
        }
    }

    /// Lets the machine catch up. Returns what its screen cannot show of an error.
    pub(super) fn advance(&mut self, host: &mut Host) -> Result<Option<String>, Failure> {
        let prefix = self.name.map(|it| format!("{it}: ")).unwrap_or_default();
        let mut notice = None;
        if self.ending.is_none() {
            let mut observer = |event: &Event| match event {
                Event::Warning(text) => host.print_diagnostics(format_args!("{prefix}{text}\n")),
                Event::Error(report) => {
                    host.print_diagnostics(format_args!("{prefix}{report}"));
                    notice = report.adds_to_console().then(|| report.summary());
                }
                _ => host.on_event(event),
            };
            self.pacer.advance(self.session, &mut observer);
            self.ending = host.end_slice(self.session)?;
        }
        Ok(notice)
    }

    /// Looks at the machine's screen, and returns the rows of it that have changed.
    pub(super) fn refresh(&mut self) -> Range<usize> {
        let has_bezel = self.name.is_some();
        self.screen.refresh(self.session.machine(), has_bezel)
    }

    /// Starts the machine afresh even if it has stopped, and tells whether it could.
    pub(super) fn reset(&mut self) -> bool {
        let is_reset = self.session.reset();
        self.ending.take_if(|_| is_reset);
        is_reset
    }

    /// How long the machine can be left alone, unless that is for ever.
    pub(super) fn idle_time(&self) -> Option<Duration> {
        (self.ending.is_none()).then(|| self.pacer.idle_time(self.session))
    }

    /// Presses the keys of a text. Returns what the user should be told.
    pub(super) fn type_text(&mut self, text: &str) -> Option<String> {
        let typing = Typing::of(text);
        let warning = typing.warning();
        if warning.is_none() {
            for key in typing.keys {
                self.session.perform(Action::Press(key));
            }
        }
        warning
    }

    pub(super) fn paste(&mut self, text: &str) -> Option<String> {
        let typing = Typing::of(text);
        let warning = typing.warning();
        self.session.paste(typing.keys);
        warning.map(|it| format!("{it}: typed as ?"))
    }

    /// Has a file interpreted or, if the guest is not our Forth, types it.
    pub(super) fn load(&mut self, path: &Path) -> Option<String> {
        let source = match Source::from_file(&HostFiles, path) {
            Ok(source) => source,
            Err(failure) => return Some(failure.to_string()),
        };
        let name = path.file_name().unwrap_or_default().display();
        if !self.session.guest_is_foreign() {
            self.session.add_input(source);
            return Some(format!("{name} is the next input"));
        }
        let lines = source.lines().map(String::from_utf8_lossy);
        let text: String = lines.map(|line| line + "\n").collect();
        self.paste(&text).or(Some(format!("Typing {name}")))
    }
}
