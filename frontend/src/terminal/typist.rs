//! Types the user's keys, and decides what Ctrl-C and Ctrl-D mean.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use escapade_session::internal::{HostKeyboard, Typing};
use escapade_session::{Activity, Cycles, Key, Modifiers, Session};

const CTRL_C: Key = Key::Ascii(3);
const CTRL_D: Key = Key::Ascii(4);
const CTRL_BRACKET: Key = Key::Ascii(0x1D);
/// A Ctrl-C that follows a break this closely was meant for the same word.
const NERVOUS_TIME: Duration = Duration::from_secs(2);
/// The emulated seconds after which a guest that takes no key counts as running a program.
const PATIENCE: f64 = 1.0;

pub(super) enum Input {
    Key(Key, Modifiers),
    /// Characters, in whatever encoding.
    Text(Vec<u8>),
}

pub(super) struct Typist {
    /// Whether Ctrl-C and Ctrl-D can leave. A guest from a disk or a file needs them for itself.
    has_own_keys: bool,
    /// Keys that wait behind a Ctrl-C or Ctrl-D, each with whether the guest was busy when it came.
    keys: VecDeque<(Key, bool)>,
    /// How many keys were unread at the last look, and when the guest will have had time for them.
    backlog: (usize, Cycles),
    last_break: Option<Instant>,
    /// Lines for the user.
    pub(super) notices: Vec<String>,
}

impl Typist {
    pub(super) fn new(session: &Session) -> Self {
        Self {
            has_own_keys: session.expects_forth(),
            keys: VecDeque::new(),
            backlog: (0, 0),
            last_break: None,
            notices: Vec::new(),
        }
    }

    pub(super) fn hint(&self) -> &'static str {
        match self.has_own_keys {
            true => "Ctrl-C stops a word. At the prompt, Ctrl-C or Ctrl-D leaves.\n",
            false => "Ctrl-] leaves.\n",
        }
    }

    pub(super) fn drop_keys(&mut self) {
        self.keys.clear();
    }

    /// Takes what has come, and types what it can. False if the user leaves.
    pub(super) fn take(&mut self, inputs: Vec<Input>, session: &mut Session) -> bool {
        let unread = session.machine().keys_pending();
        if unread != self.backlog.0 {
            self.backlog = (unread, session.after(PATIENCE));
        }
        let is_busy = session.is_in_word() || unread > 0;
        for input in inputs {
            let keys = match input {
                Input::Key(key, held) => vec![HostKeyboard::meaning(key, held, session.machine())],
                Input::Text(bytes) => {
                    let typing = Typing::of_bytes(&bytes);
                    self.notices
                        .extend(typing.warning().map(|it| format!("{it}: typed as ?")));
                    typing.keys
                }
            };
            if keys == [CTRL_BRACKET] {
                return false;
            }
            self.keys.extend(keys.into_iter().map(|key| (key, is_busy)));
        }
        while let Some(&(key, was_busy)) = self.keys.front() {
            let is_special = matches!(key, CTRL_C | CTRL_D);
            if is_special && !self.has_settled(session) {
                break;
            }
            self.keys.pop_front();
            let is_idle = session.is_at_prompt() || session.guest_is_foreign();
            match key {
                CTRL_C if !is_idle => {
                    session.send_break();
                    self.last_break = Some(Instant::now());
                }
                CTRL_C if self.has_own_keys && (was_busy || self.is_nervous()) => {
                    self.notices
                        .push("Nothing is running. Ctrl-D leaves.".into());
                    self.last_break = Some(Instant::now());
                }
                _ if is_special && is_idle && self.has_own_keys => return false,
                _ => {
                    session.type_key(key);
                    self.backlog = (session.machine().keys_pending(), session.after(PATIENCE));
                    self.last_break = None;
                }
            }
        }
        true
    }

    fn is_nervous(&self) -> bool {
        self.last_break
            .is_some_and(|it| it.elapsed() < NERVOUS_TIME)
    }

    /// Whether the guest has acted on the keys so far, so that it is known what a key would meet.
    fn has_settled(&self, session: &Session) -> bool {
        match session.activity() {
            _ if session.guest_is_foreign() => true,
            Activity::Waiting => true,
            Activity::Loading => false,
            Activity::Running => session.machine().cycles() >= self.backlog.1,
        }
    }
}
