//! The interactive prompt: the user's terminal as the machine's keyboard and screen.

mod vt52;

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor::MoveTo, queue};
use escapade_session::internal as keys;
use escapade_session::{Ending, Event as SessionEvent, Key, Observer, Session};

use crate::failure::Failure;
use crate::host::Host;
use crate::pace::Pacer;
use crate::signals;

pub(crate) fn run(session: &mut Session, host: &mut Host) -> Result<Ending, Failure> {
    let unusable = |error| Failure::cannot("use", "the terminal", error);
    // Ctrl-] leaves. Under our Forth so do Ctrl-C and Ctrl-D, which other guests need for themselves.
    let (leaving, hint): (&[u8], _) = match session.expects_forth() {
        true => (&[3, 4, 0x1D], "Ctrl-C or Ctrl-D leaves.\n"),
        false => (&[0x1D], "Ctrl-] leaves.\n"),
    };
    host.print_diagnostics(hint);
    let mut mirror = Mirror::new(host).map_err(unusable)?;
    let events = signals::read_in_background(event::read);
    let mut pacer = Pacer::new();
    loop {
        // Nothing tells when another guest is idle, so at full speed it would take a whole core.
        pacer.flat_out = !session.guest_is_foreign();
        pacer.advance(session, &mut mirror);
        mirror.show().map_err(unusable)?;
        if let Some(ending) = mirror.host.end_slice(session)? {
            return Ok(ending);
        }
        if !take_keys(&events, pacer.idle_time(session), leaving, session).map_err(unusable)? {
            return Ok(Ending::Done);
        }
    }
}

/// Waits for keys, and types them. False if the user leaves.
fn take_keys(
    events: &Receiver<io::Result<Event>>,
    timeout: Duration,
    leaving: &[u8],
    session: &mut Session,
) -> io::Result<bool> {
    let first = events.recv_timeout(timeout);
    for event in first.into_iter().chain(events.try_iter()) {
        let pressed = event?.as_key_event().filter(|it| !it.is_release());
        match pressed.and_then(translate) {
            Some(Key::Ascii(code)) if leaving.contains(&code) => return Ok(false),
            Some(key) => session.type_key(key),
            None => {}
        }
    }
    Ok(true)
}

fn translate(event: KeyEvent) -> Option<Key> {
    // With Alt as well, it is AltGr.
    let control = event.modifiers - KeyModifiers::SHIFT == KeyModifiers::CONTROL;
    Some(match event.code {
        // A pasted line end.
        KeyCode::Char('j') if control => keys::ENTER,
        // Ctrl-\ to Ctrl-_ are reported as the digits that send the same codes.
        KeyCode::Char(digit @ '4'..='7') if control => Key::Ascii(digit as u8 - b'4' + 0x1C),
        KeyCode::Char(character) if control => keys::control_key(character)?,
        KeyCode::Char(character) => keys::key_for(character).ok()?,
        KeyCode::Enter => keys::ENTER,
        KeyCode::Backspace => keys::BACKSPACE,
        KeyCode::Tab => keys::TAB,
        KeyCode::Esc => keys::ESCAPE,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Insert => Key::Insert,
        KeyCode::Delete => Key::Delete,
        KeyCode::F(number) => Key::Function(number),
        _ => return None,
    })
}

/// Shows the whole console. The terminal is raw for as long as this lives.
struct Mirror<'a> {
    host: &'a mut Host,
    unshown: Vec<u8>,
    line_is_open: bool,
    vt52: vt52::Translator,
    /// Whether the next character has been shown already, as a code for the terminal.
    is_shown: bool,
}

impl<'a> Mirror<'a> {
    fn new(host: &'a mut Host) -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        Ok(Self {
            host,
            unshown: Vec::new(),
            line_is_open: false,
            vt52: vt52::Translator::default(),
            is_shown: false,
        })
    }

    fn put(&mut self, byte: u8) {
        match byte {
            b'\n' => self.unshown.extend(b"\r\n"),
            7 | 8 | b'\t' | b'\r' | b' '..=b'~' => self.unshown.push(byte),
            0x80.. => self.unshown.push(b'?'),
            _ => return,
        }
        self.line_is_open = byte != b'\n';
    }

    fn put_lines(&mut self, lines: &str) {
        self.end_line();
        self.unshown.extend(lines.replace('\n', "\r\n").bytes());
    }

    fn end_line(&mut self) {
        if self.line_is_open {
            self.put(b'\n');
        }
    }

    fn show(&mut self) -> io::Result<()> {
        let mut stdout = io::stdout();
        stdout.write_all(&std::mem::take(&mut self.unshown))?;
        stdout.flush()
    }
}

impl Observer for Mirror<'_> {
    fn on_event(&mut self, event: &SessionEvent) {
        match event {
            SessionEvent::Character(byte, _) => {
                self.host.on_event(event);
                if !std::mem::take(&mut self.is_shown) {
                    self.put(*byte);
                }
            }
            SessionEvent::TerminalCode(code) => {
                let _ = self.vt52.put(*code, &mut self.unshown);
                (self.is_shown, self.line_is_open) = (true, true);
            }
            SessionEvent::Trace(lines) if io::stderr().is_terminal() => self.put_lines(lines),
            SessionEvent::Error(report) if report.adds_to_console() => {
                self.put_lines(&report.to_string())
            }
            // The console has already shown errors and warnings.
            SessionEvent::Error(_) | SessionEvent::Warning(_) => {}
            SessionEvent::Cleared => _ = queue!(self.unshown, Clear(ClearType::All), MoveTo(0, 0)),
            &SessionEvent::CursorMoved(x, y) => {
                _ = queue!(self.unshown, MoveTo(x.min(999), y.min(999)))
            }
            _ => self.host.on_event(event),
        }
    }
}

impl Drop for Mirror<'_> {
    fn drop(&mut self) {
        self.end_line();
        let _ = self.show();
        let _ = terminal::disable_raw_mode();
    }
}
