//! The monitor: commands in text that break, step, go back and look.

mod command;
mod look;
mod run;

use crate::debug::{Goal, StepSize};
use crate::session::Session;
use command::Command;
pub use run::MonitorHost;
use run::{go, probed};

/// A session under the monitor.
pub struct Monitor<'a>(&'a mut Session);

/// What has come of a line.
pub enum Reply {
    /// The line was blank, or a comment.
    Ignored,
    /// What the command has to say.
    Lines(Vec<String>),
    /// Why it could not be carried out.
    Refused(String),
    /// The user leaves.
    Quit,
}

impl<'a> Monitor<'a> {
    /// The session stands still until a command moves it.
    pub fn new(session: &'a mut Session) -> Self {
        let debugger = session.debugger.get_or_insert_default();
        debugger.probe.enable_monitoring();
        debugger.observe(session.run.machine(), session.run.guest_state());
        Self(session)
    }

    /// Carries out one line.
    pub fn execute(&mut self, line: &str, host: &mut dyn MonitorHost) -> Reply {
        match Command::parse(line) {
            Ok(None) => Reply::Ignored,
            Ok(Some(Command::Quit)) => Reply::Quit,
            Ok(Some(command)) => {
                obey(self.0, command, host).map_or_else(Reply::Refused, Reply::Lines)
            }
            Err(cause) => Reply::Refused(cause),
        }
    }
}

fn obey(
    session: &mut Session,
    command: Command,
    host: &mut dyn MonitorHost,
) -> Result<Vec<String>, String> {
    let (machine, probe) = probed(session);
    Ok(match command {
        Command::Break(None) => probe.breakpoints.list(),
        Command::Break(Some(trigger)) => {
            let number = probe.breakpoints.add(trigger.clone());
            probe.breakpoints.resolve(machine, probe.forth.as_ref());
            vec![format!("Breakpoint {number} {trigger}")]
        }
        Command::Delete(number) => match probe.breakpoints.delete(number) {
            true => Vec::new(),
            false => return Err("there is no such breakpoint".into()),
        },
        Command::Continue => go(session, host, 1, |_| Goal::Run),
        Command::Step(size, count) => go(session, host, count, |_| Goal::Step(size)),
        Command::Next(count) => go(session, host, count, run::over),
        Command::Back(size, count) => {
            if !session.step_back(size, count) {
                return Err("the run cannot be followed back so far".into());
            }
            let (machine, probe) = probed(session);
            vec![run::position(machine, probe, size == StepSize::Instruction)]
        }
        Command::Keys(script) => {
            session.extend_script(script);
            Vec::new()
        }
        Command::System => {
            probe.shows_system ^= true;
            let verb = ["pass over", "enter"][usize::from(probe.shows_system)];
            vec![format!("Steps {verb} the system's own definitions")]
        }
        Command::Look(view) => look::look(machine, probe, view)?,
        Command::Help => command::help(),
        Command::Quit => Vec::new(),
    })
}
