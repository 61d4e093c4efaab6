//! The monitor: commands in text that break, step, go back and look.

mod command;
mod look;
mod run;

use crate::debug::breakpoints::Trigger;
use crate::debug::describe;
use crate::debug::{Goal, StepSize};
use crate::keys::KeyScript;
use crate::session::Session;
use command::{count, target};
pub use run::MonitorHost;
use run::go;

const NO_FORTH: &str = "Escapade's Forth is not running, or not yet";
const MOST_SHOWN: usize = 1 << 16;

/// A session under the monitor.
pub struct Monitor<'a>(&'a mut Session);

/// What has come of a line.
pub enum Reply {
    /// The line was blank, or a comment.
    Ignored,
    /// What the command has to say.
    Lines(Vec<String>),
    /// Why the command could not be carried out.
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
        let (given, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if given.is_empty() || given.starts_with('#') {
            return Reply::Ignored;
        }
        self.obey(given, rest, host).unwrap_or_else(Reply::Refused)
    }

    fn obey(
        &mut self,
        given: &str,
        rest: &str,
        host: &mut dyn MonitorHost,
    ) -> Result<Reply, String> {
        let (name, usage) = command::find(given)?;
        let arguments: Vec<_> = rest.split_whitespace().collect();
        let [first, second] = [0, 1].map(|index| arguments.get(index).copied());
        let steps = count(first, 1, 1_000_000);
        let size = match name {
            "stepi" | "backi" => StepSize::Instruction,
            _ => StepSize::Word,
        };
        let session = &mut *self.0;
        let (machine, probe) = session.probed();
        let forth = probe.layout.as_ref().map(|it| it.on(machine));
        Ok(Reply::Lines(match (name, &arguments[..]) {
            ("break", []) => probe.breakpoints.list(),
            ("break", ["jump" | "jumps"]) => add_breakpoint(session, Trigger::Jump),
            ("break", [place]) => add_breakpoint(session, Trigger::At(target(place))),
            ("watch", [place] | [place, _]) => {
                let length = count(second, 2, 1024)? as u32;
                add_breakpoint(session, Trigger::Change(target(place), length))
            }
            ("delete", [] | [_]) => {
                match probe.breakpoints.delete(first.map(|_| steps).transpose()?) {
                    true => Vec::new(),
                    false => return Err("there is no such breakpoint".into()),
                }
            }
            ("continue", []) => go(session, host, 1, |_| Goal::Run),
            ("step" | "stepi", [] | [_]) => go(session, host, steps?, |_| Goal::Step(size)),
            ("next", [] | [_]) => go(session, host, steps?, run::over),
            ("back" | "backi", [] | [_]) => {
                if !session.step_back(size, steps?) {
                    return Err("the run cannot be followed back so far".into());
                }
                let (machine, probe) = session.probed();
                vec![run::position(machine, probe, size == StepSize::Instruction)]
            }
            ("system", []) => {
                probe.shows_system ^= true;
                let verb = ["pass over", "enter"][usize::from(probe.shows_system)];
                vec![format!("Steps {verb} the system's own definitions")]
            }
            ("keys", [_, ..]) => {
                let script = rest.trim_start().parse::<KeyScript>();
                session.extend_script(script.map_err(|it| it.to_string())?);
                Vec::new()
            }
            ("backtrace", []) => look::backtrace(probe.forth(machine).ok_or(NO_FORTH)?),
            ("stack", []) => {
                let (forth, at) = probe.program(machine).ok_or(NO_FORTH)?;
                vec![describe::stack(forth, at.sp, usize::MAX)]
            }
            ("jump", []) => match probe.last_jump(machine) {
                Some(jump) => vec![jump.describe(machine)],
                None => vec!["There has been no jump".into()],
            },
            ("registers", []) => {
                let (cycle, instruction) = (machine.cycles(), machine.instructions());
                let time = format!("cycle {cycle}, instruction {instruction}");
                vec![describe::registers(machine).join(" "), time]
            }
            ("see", [] | [_]) => look::see(probe.forth(machine).ok_or(NO_FORTH)?, first)?,
            ("disassemble", [] | [_] | [_, _]) => {
                let count = count(second, 8, MOST_SHOWN)?;
                let address = first.map(|it| look::code_address(forth, &target(it)));
                let address = address.unwrap_or(Ok(machine.program_counter()))?;
                describe::instructions(machine, address, count)
            }
            ("dump", [place] | [place, _]) => {
                let length = count(second, 64, MOST_SHOWN)? as u32;
                look::dump(machine, look::data_address(forth, &target(place))?, length)
            }
            ("screen", []) => {
                Vec::from_iter(machine.screen_text().trim_end().lines().map(Into::into))
            }
            ("profile", [] | [_]) => {
                let rows = count(first, 20, MOST_SHOWN)?;
                (probe.profile.as_ref()).map_or(Vec::new(), |it| it.report(machine, forth, rows))
            }
            ("help", _) => command::help(),
            ("quit", []) => return Ok(Reply::Quit),
            _ => return Err(format!("usage: {name} {usage}").trim_end().into()),
        }))
    }
}

fn add_breakpoint(session: &mut Session, trigger: Trigger) -> Vec<String> {
    let (machine, probe) = session.probed();
    let line = probe.breakpoints.add(trigger);
    probe.breakpoints.resolve(machine, probe.layout.as_ref());
    vec![line]
}
