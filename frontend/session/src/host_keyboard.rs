//! A person's keyboard, and what it does to a machine's.
//!
//! A front end says which of its keys go down and up, and what each means in the host's layout. It
//! need not filter out the host's repeats. One that hears of no releases, as a terminal does, taps.

use escapade_machines::{Key, Machine, Modifiers};

use crate::keys::{BACKSPACE, chord, modifier};
use crate::recording::Action;

/// The characters other than capitals that need Shift on the machines' American keyboards.
const SHIFTED: &[u8] = b"~!@#$%^&*()_+{}|:\"<>?";

/// Any number that tells one of the host's keys from the others.
pub type Place = i32;

/// One of the host's keys going down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Press {
    /// Which key it is.
    pub place: Place,
    /// What it bears.
    pub key: Key,
    /// The modifiers that are to act on the key. Others that are down have been used up by the host.
    pub modifiers: Modifiers,
    /// For a lock key: whether the host's lock is now on.
    pub is_locked: bool,
}

impl Press {
    /// For a key that is not a lock.
    pub fn new(place: Place, key: Key, modifiers: Modifiers) -> Self {
        Self {
            place,
            key,
            modifiers,
            is_locked: false,
        }
    }
}

struct Held {
    place: Place,
    key: Key,
    /// The modifier keys that the machine may see with it.
    allows: Modifiers,
}

/// The keys that a person holds. Each change gives the actions to perform on the session.
#[derive(Default)]
pub struct HostKeyboard {
    /// In the order in which they went down.
    held: Vec<Held>,
    /// The keys that are down on the machine.
    down: Vec<Key>,
    /// The machine's locks that are on.
    locks: Vec<Key>,
}

impl HostKeyboard {
    /// A key as a tap should have it.
    pub fn meaning(key: Key, modifiers: Modifiers, machine: &Machine) -> Key {
        match (key, modifiers) {
            (BACKSPACE, Modifiers::NONE) => machine.rub_out_key(),
            _ => chord(key, modifiers),
        }
    }

    /// A key goes down that makes no character by itself.
    pub fn press(&mut self, press: Press, machine: &Machine) -> Vec<Action> {
        let key = match modifier(press.key) {
            Some(_) => press.key,
            None => Self::meaning(press.key, press.modifiers, machine),
        };
        if self.is_held(press.place) || !machine.has_key(key) || !self.follow_lock(press, machine) {
            return Vec::new();
        }
        self.hold(press.place, key, press.modifiers)
    }

    /// A key goes down, and the host's layout has made a character of it.
    pub fn press_character(&mut self, place: Place, code: u8) -> Vec<Action> {
        if self.is_held(place) {
            return Vec::new();
        }
        let takes_shift = code.is_ascii_alphabetic() || code == b' ' || SHIFTED.contains(&code);
        let allows = if takes_shift {
            Modifiers::SHIFT
        } else {
            Modifiers::NONE
        };
        self.hold(place, Key::Ascii(code), allows)
    }

    /// A key goes up.
    pub fn release(&mut self, place: Place) -> Vec<Action> {
        self.held.retain(|it| it.place != place);
        self.update()
    }

    /// For when the host will not hear of the keys going up.
    pub fn release_all(&mut self) -> Vec<Action> {
        self.held.clear();
        self.update()
    }

    /// Whether a key is down that the machine would repeat.
    pub fn may_repeat(&self) -> bool {
        self.down.iter().any(|&it| modifier(it).is_none())
    }

    fn is_held(&self, place: Place) -> bool {
        self.held.iter().any(|it| it.place == place)
    }

    /// False for a press that would put one of the machine's locks out of step with the host's.
    fn follow_lock(&mut self, press: Press, machine: &Machine) -> bool {
        match press.key {
            // A terminal's lock only makes capitals, which the host's has done.
            Key::CapsLock if machine.has_terminal() => false,
            Key::CapsLock | Key::NumLock if !press.modifiers.contains(Modifiers::CTRL) => {
                let was_on = self.locks.contains(&press.key);
                self.locks.retain(|&it| it != press.key);
                self.locks.extend(press.is_locked.then_some(press.key));
                was_on != press.is_locked
            }
            _ => true,
        }
    }

    fn hold(&mut self, place: Place, key: Key, allows: Modifiers) -> Vec<Action> {
        // Two of the host's keys may stand for one of the machine's, and each press must type.
        let is_typed_again = modifier(key).is_none() && self.down.contains(&key);
        self.held.retain(|it| !is_typed_again || it.key != key);
        let mut actions = self.update();
        self.held.push(Held { place, key, allows });
        actions.extend(self.update());
        actions
    }

    /// Brings the machine's keys into line with those that are held.
    fn update(&mut self) -> Vec<Action> {
        let last = self.held.iter().rfind(|it| modifier(it.key).is_none());
        let since = self
            .held
            .iter()
            .rev()
            .take_while(|it| modifier(it.key).is_some());
        let since: Vec<_> = since.map(|it| it.key).collect();
        let is_allowed = |key: &Key| match (modifier(*key), last) {
            (Some(modifier), Some(last)) => last.allows.contains(modifier) || since.contains(key),
            _ => true,
        };
        let wanted: Vec<_> = self
            .held
            .iter()
            .map(|it| it.key)
            .filter(is_allowed)
            .collect();
        let lifted = self.down.extract_if(.., |it| !wanted.contains(it));
        let mut actions: Vec<_> = lifted.map(Action::KeyUp).collect();
        for key in wanted {
            if !self.down.contains(&key) {
                self.down.push(key);
                actions.push(Action::KeyDown(key));
            }
        }
        actions
    }
}

#[cfg(test)]
mod tests {
    use escapade_machines::Description;

    use super::*;
    use crate::keys::key_name;
    use crate::{Session, SessionConfig};

    fn pc() -> Session {
        Session::new(
            &Description::builtin("pc").unwrap(),
            SessionConfig::default(),
        )
        .unwrap()
    }

    fn log(actions: &[Vec<Action>]) -> String {
        let name = |action: &Action| match action {
            Action::KeyDown(key) => format!("+{}", key_name(*key)),
            Action::KeyUp(key) => format!("-{}", key_name(*key)),
            other => panic!("{other:?}"),
        };
        Vec::from_iter(actions.iter().flatten().map(name)).join(" ")
    }

    #[test]
    fn shift_is_lifted_for_a_character_that_has_used_it_up() {
        let (pc, mut keyboard) = (pc(), HostKeyboard::default());
        let actions = [
            keyboard.press(Press::new(1, Key::Shift, Modifiers::SHIFT), pc.machine()),
            keyboard.press_character(2, b'/'),
            keyboard.press_character(2, b'/'),
            keyboard.release(2),
            keyboard.press_character(3, b'A'),
            keyboard.release_all(),
        ];
        assert_eq!(
            log(&actions),
            "+<Shift> -<Shift> +/ -/ +<Shift> +A -<Shift> -A"
        );
    }

    #[test]
    fn a_lock_stays_in_step_with_the_host_s() {
        let (pc, mut keyboard) = (pc(), HostKeyboard::default());
        let actions = [false, true, false].map(|is_locked| {
            let press = Press {
                is_locked,
                ..Press::new(1, Key::CapsLock, Modifiers::NONE)
            };
            log(&[keyboard.press(press, pc.machine()), keyboard.release(1)])
        });
        assert_eq!(
            actions,
            ["", "+<CapsLock> -<CapsLock>", "+<CapsLock> -<CapsLock>"]
        );
    }
}
