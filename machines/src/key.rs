//! The names of keys.

use std::ops::BitOr;

use escapade_cores::state;

/// A keystroke, whichever keyboard it is typed on. A keyboard that lacks the key ignores it.
///
/// ```
/// use escapade_machines::{Key, Modifiers};
///
/// let reboot = Key::Delete.with(Modifiers::CTRL | Modifiers::ALT);
/// assert_eq!(reboot.unmodified(), Key::Delete);
/// assert!(reboot.modifiers().contains(Modifiers::ALT));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A 7-bit character. Enter is 13, Backspace 8, Tab 9, Esc 27 and the VT52's LINE FEED 10.
    Ascii(u8),
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// Home.
    Home,
    /// End.
    End,
    /// Page up.
    PageUp,
    /// Page down.
    PageDown,
    /// Insert.
    Insert,
    /// Delete, which is 127 where there is only ASCII.
    Delete,
    /// The PC's Ctrl-Break, in its turn. [`Machine::send_break`](crate::Machine::send_break) does
    /// not wait.
    Break,
    /// A function key, counted from 1. The first three are the VT52's blank keys.
    Function(u8),
    /// A digit, the point or Enter on the numeric keypad, by the character that it usually types.
    Keypad(u8),
    /// The keypad's own key that bears a digit, `.`, `+`, `-`, `*` or Enter. What it does on a PC is
    /// up to the guest's Num Lock. Elsewhere it is the same as [`Key::Keypad`].
    Pad(u8),
    /// The left Shift key.
    Shift,
    /// The right Shift key.
    RightShift,
    /// Ctrl.
    Ctrl,
    /// Alt.
    Alt,
    /// Caps Lock.
    CapsLock,
    /// Num Lock.
    NumLock,
    /// Scroll Lock.
    ScrollLock,
    /// PrtSc, which on a PC is Shift with the keypad's `*`.
    PrintScreen,
    /// Another key with Shift, Ctrl or Alt held. [`Key::with`] makes one.
    Modified(ModifiedKey),
}

state! {
    enum Key {
        Ascii(code), Up, Down, Left, Right, Home, End, PageUp, PageDown, Insert, Delete,
        Function(number), Keypad(code), Break, Pad(code), Shift, RightShift, Ctrl, Alt, CapsLock,
        NumLock, ScrollLock, PrintScreen, Modified(key),
    }
}

/// A set of the keys Shift, Ctrl and Alt. Join them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Modifiers(u8);

state! { Modifiers as u8, |it| it.0, |bits| (bits < 8).then_some(Self(bits)) }

impl Modifiers {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// Shift.
    pub const SHIFT: Self = Self(1);
    /// Ctrl.
    pub const CTRL: Self = Self(2);
    /// Alt.
    pub const ALT: Self = Self(4);

    /// Whether all of `others` are in the set.
    pub const fn contains(self, others: Self) -> bool {
        self.0 & others.0 == others.0
    }
}

impl BitOr for Modifiers {
    type Output = Self;

    fn bitor(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }
}

/// What [`Key::Modified`] holds. [`Key::modifiers`] and [`Key::unmodified`] take it apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModifiedKey {
    modifiers: Modifiers,
    /// A `Key` cannot hold a `Key`, so this is an index into `VARIANTS`.
    variant: u8,
    code: u8,
}

state! {
    ModifiedKey { modifiers, variant, code }
    if |it| usize::from(it.variant) < VARIANTS.len() && it.modifiers != Modifiers::NONE
}

/// Every variant but `Modified`. Snapshots hold indices, so a new one goes last.
const VARIANTS: [fn(u8) -> Key; 23] = [
    Key::Ascii,
    Key::Function,
    Key::Keypad,
    Key::Pad,
    |_| Key::Up,
    |_| Key::Down,
    |_| Key::Left,
    |_| Key::Right,
    |_| Key::Home,
    |_| Key::End,
    |_| Key::PageUp,
    |_| Key::PageDown,
    |_| Key::Insert,
    |_| Key::Delete,
    |_| Key::Break,
    |_| Key::Shift,
    |_| Key::RightShift,
    |_| Key::Ctrl,
    |_| Key::Alt,
    |_| Key::CapsLock,
    |_| Key::NumLock,
    |_| Key::ScrollLock,
    |_| Key::PrintScreen,
];

impl Key {
    /// The key with these modifiers held too. A character then stands for the key that bears it, so
    /// Alt with `x` and Alt with `X` are the same keystroke.
    #[must_use]
    pub fn with(self, modifiers: Modifiers) -> Self {
        let (key, modifiers) = (self.unmodified(), self.modifiers() | modifiers);
        if modifiers == Modifiers::NONE {
            return key;
        }
        let (key, code) = match key {
            Self::Ascii(code) => (
                Self::Ascii(code.to_ascii_lowercase()),
                code.to_ascii_lowercase(),
            ),
            Self::Function(code) | Self::Keypad(code) | Self::Pad(code) => (key, code),
            _ => (key, 0),
        };
        let variant = VARIANTS.iter().position(|make| make(code) == key);
        Self::Modified(ModifiedKey {
            modifiers,
            variant: variant.expect("every variant is listed") as u8,
            code,
        })
    }

    /// What [`Key::with`] has added.
    pub fn modifiers(self) -> Modifiers {
        match self {
            Self::Modified(key) => key.modifiers,
            _ => Modifiers::NONE,
        }
    }

    /// The key without what [`Key::with`] has added. A letter comes back in lower case.
    #[must_use]
    pub fn unmodified(self) -> Self {
        match self {
            Self::Modified(key) => VARIANTS[usize::from(key.variant)](key.code),
            _ => self,
        }
    }

    /// Which modifier this key is.
    pub(crate) fn as_modifier(self) -> Option<Modifiers> {
        match self {
            Self::Shift | Self::RightShift => Some(Modifiers::SHIFT),
            Self::Ctrl => Some(Modifiers::CTRL),
            Self::Alt => Some(Modifiers::ALT),
            _ => None,
        }
    }

    /// The keystroke on a keyboard whose Shift and Ctrl only choose among characters, and that has
    /// no Alt. One that it cannot make keeps its modifiers.
    pub(crate) fn simplified(self) -> Self {
        let has = |modifier| self.modifiers().contains(modifier);
        match self.unmodified() {
            _ if has(Modifiers::ALT) => self,
            Self::Ascii(code @ b' '..=b'~') if has(Modifiers::CTRL) => {
                let is_control = |it: &u8| matches!(it, b' ' | b'@'..=b'_');
                let code = [code, shifted(code)].into_iter().find(is_control);
                code.map_or(self, |code| Self::Ascii(code & 0x1F))
            }
            Self::Ascii(code) if has(Modifiers::SHIFT) => Self::Ascii(shifted(code)),
            Self::Pad(code) => Self::Keypad(code),
            key => key,
        }
    }

    /// Whether it is a character, or a key that helps to type one.
    pub(crate) fn is_on_ascii_keyboard(self) -> bool {
        let key = self.simplified();
        key.ascii().is_some() || matches!(key, Self::Shift | Self::RightShift | Self::Ctrl)
    }

    /// The code of a simplified key on a keyboard that has only ASCII.
    pub(crate) fn ascii(self) -> Option<u8> {
        match self {
            Self::Ascii(code @ ..=127) | Self::Keypad(code @ ..=127) => Some(code),
            Self::Delete => Some(127),
            _ => None,
        }
    }
}

/// The characters other than letters that share a key on an American keyboard.
const LOWER: &[u8; 21] = b"`1234567890-=[]\\;',./";
const UPPER: &[u8; 21] = b"~!@#$%^&*()_+{}|:\"<>?";

fn shifted(code: u8) -> u8 {
    let column = LOWER.iter().position(|&it| it == code);
    column.map_or(code.to_ascii_uppercase(), |it| UPPER[it])
}

/// What the key that bears a character types without Shift.
pub(crate) fn unshifted(code: u8) -> u8 {
    let column = UPPER.iter().position(|&it| it == code);
    column.map_or(code.to_ascii_lowercase(), |it| LOWER[it])
}
