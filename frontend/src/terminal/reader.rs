//! Reads the user's keys: bytes from a terminal, or events from a Windows console.

#[cfg(unix)]
pub(super) use bytes::Reader;
#[cfg(not(unix))]
pub(super) use events::Reader;

#[cfg(unix)]
mod bytes {
    use std::io::{self, Read};
    use std::sync::mpsc::Receiver;
    use std::time::Duration;

    use crate::signals;
    use crate::terminal::decoder::Decoder;
    use crate::terminal::typist::Input;

    /// How long the rest of a sequence may take to come.
    const SEQUENCE_TIME: Duration = Duration::from_millis(50);

    pub(crate) struct Reader(Receiver<io::Result<Vec<u8>>>, Decoder);

    impl Reader {
        pub(crate) fn start() -> Self {
            Self(signals::read_in_background(read), Decoder::default())
        }

        /// Waits for keys, for `timeout` at most unless one has begun to come.
        pub(crate) fn read(&mut self, mut timeout: Duration) -> io::Result<Vec<Input>> {
            let Self(reads, decoder) = self;
            if decoder.is_unfinished() {
                timeout = SEQUENCE_TIME;
            }
            let bytes = reads.recv_timeout(timeout).unwrap_or(Ok(Vec::new()))?;
            Ok(decoder.decode(&bytes))
        }
    }

    fn read() -> io::Result<Vec<u8>> {
        let mut bytes = [0; 4096];
        match io::stdin().read(&mut bytes) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => read(),
            length => Ok(bytes[..length?].into()),
        }
    }
}

#[cfg(not(unix))]
mod events {
    use std::io;
    use std::sync::mpsc::Receiver;
    use std::time::Duration;

    use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
    use escapade_session::internal as keys;
    use escapade_session::{Key, Modifiers};

    use crate::signals;
    use crate::terminal::typist::Input;

    pub(crate) struct Reader(Receiver<io::Result<Event>>);

    impl Reader {
        pub(crate) fn start() -> Self {
            Self(signals::read_in_background(event::read))
        }

        pub(crate) fn read(&mut self, timeout: Duration) -> io::Result<Vec<Input>> {
            let mut inputs = Vec::new();
            for event in (self.0.recv_timeout(timeout).into_iter()).chain(self.0.try_iter()) {
                let pressed = event?.as_key_event().filter(|it| !it.is_release());
                inputs.extend(pressed.and_then(translate));
            }
            Ok(inputs)
        }
    }

    fn translate(event: KeyEvent) -> Option<Input> {
        // With Alt as well, it is AltGr.
        let control = event.modifiers - KeyModifiers::SHIFT == KeyModifiers::CONTROL;
        let key = match event.code {
            KeyCode::Char(it) if control && it.is_ascii() => Key::Ascii(it as u8),
            KeyCode::Char(it) => return Some(Input::Text(it.to_string().into())),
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
        };
        Some(Input::Key(
            key,
            if control {
                Modifiers::CTRL
            } else {
                Modifiers::NONE
            },
        ))
    }
}
