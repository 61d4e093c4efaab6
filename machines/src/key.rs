use escapade_cores::state;

/// A keystroke, whichever keyboard it is typed on. A keyboard that lacks the key ignores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A 7-bit character. Enter is 13, Backspace 8, Tab 9 and Esc 27.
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
    /// The PC's Ctrl-Break.
    Break,
    /// A function key, counted from 1.
    Function(u8),
    /// A digit, the point or Enter on the numeric keypad, by the character that it usually types.
    Keypad(u8),
}

state! {
    enum Key {
        Ascii(code), Up, Down, Left, Right, Home, End, PageUp, PageDown, Insert, Delete,
        Function(number), Keypad(code), Break,
    }
}

impl Key {
    /// The code on a keyboard that has only ASCII.
    pub(crate) fn ascii(self) -> Option<u8> {
        match self {
            Self::Ascii(code @ ..=127) | Self::Keypad(code @ ..=127) => Some(code),
            Self::Delete => Some(127),
            _ => None,
        }
    }
}
