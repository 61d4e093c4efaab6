//! `escapade debug`: gives the monitor its commands, from the terminal or from a script.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use escapade_session::internal::{Monitor, MonitorHost, Reply, visible_lines};
use escapade_session::{Ending, Session};

use crate::failure::{Failure, bail};
use crate::file;
use crate::host::Host;
use crate::host::print_error;
use crate::signals;

const LONGEST_COMMAND: u64 = 1 << 16;
/// How long a signal may go unnoticed at the prompt.
const SIGNAL_POLL: Duration = Duration::from_millis(100);

/// A line of standard input, or none at its end.
type Line = Result<Option<String>, Failure>;

impl MonitorHost for Host {
    fn is_interrupted(&mut self) -> bool {
        self.flush().is_err() || signals::caught().is_some()
    }
}

/// Obeys standard input, from a pause at the session's first instruction.
pub(crate) fn run(session: &mut Session, host: &mut Host) -> Result<Ending, Failure> {
    let (mut monitor, is_interactive) = (Monitor::new(session), io::stdin().is_terminal());
    if is_interactive {
        let hint = "The machine is paused. `help` lists the commands.";
        say(host, &[hint.into()])?;
    }
    let (lines, mut faults, mut last) = (signals::read_in_background(read_line), 0, String::new());
    for number in 1.. {
        if is_interactive {
            file::print(b"(escapade) ")?;
        }
        let Some(line) = next_line(&lines, is_interactive)? else {
            break;
        };
        // As in other debuggers, Return repeats.
        if !line.is_empty() || !is_interactive {
            last = line;
        }
        match monitor.execute(&last, host) {
            Reply::Ignored => {}
            Reply::Quit => break,
            Reply::Lines(lines) => say(host, &lines)?,
            Reply::Refused(cause) if is_interactive => say(host, &[cause])?,
            Reply::Refused(cause) => {
                say(host, &[])?;
                print_error(&format_args!("<stdin>:{number}: {cause}"));
                faults += 1;
            }
        }
    }
    match faults {
        0 => Ok(session.ending().cloned().unwrap_or(Ending::Done)),
        _ => Err(Failure::new(format!("{faults} of the commands failed"))),
    }
}

/// Waits for a command. There is none after a signal, or at the end of the input.
fn next_line(lines: &Receiver<Line>, is_interactive: bool) -> Line {
    loop {
        let line = lines.recv_timeout(SIGNAL_POLL);
        if is_interactive {
            signals::forget_interrupt();
        }
        match line {
            _ if signals::caught().is_some() => return Ok(None),
            Err(RecvTimeoutError::Timeout) => {}
            line => return line.unwrap_or(Ok(None)),
        }
    }
}

fn say(host: &mut Host, lines: &[String]) -> Result<(), Failure> {
    host.flush()?;
    let text: String = lines.iter().flat_map(|it| [it.trim_end(), "\n"]).collect();
    host.print_lines(&visible_lines(&text))
}

fn read_line() -> Line {
    let mut line = Vec::new();
    let mut stdin = io::stdin().lock().take(LONGEST_COMMAND);
    let read = stdin.read_until(b'\n', &mut line);
    let length = read.map_err(|error| Failure::cannot("read", "standard input", error))?;
    if length as u64 == LONGEST_COMMAND {
        bail!("a command is longer than 64 KB");
    }
    let line = String::from_utf8_lossy(&line);
    Ok((length > 0).then(|| line.trim_start_matches('\u{FEFF}').trim().to_owned()))
}
