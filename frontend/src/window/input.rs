//! What the host's events ask for.

use std::path::PathBuf;

use escapade_machines::Key;
use escapade_session::internal::{self as keys, StepSize};
use sdl2::event::{Event, WindowEvent};
use sdl2::keyboard::{Keycode, Mod, Scancode};
use sdl2::mouse::MouseButton;

use super::inspector::Control;

#[derive(Debug, PartialEq)]
pub(super) enum Action {
    Key(Key),
    /// Characters, as the host's keyboard layout made them.
    Text(String),
    Drop(PathBuf),
    PasteText(String),
    Paste,
    CopyScreen,
    ToggleHelp,
    ToggleSpeed,
    Reset,
    ToggleFullScreen,
    ToggleMenu,
    ToggleInspector,
    Control(Control),
    TypeToAll,
    TypeToNext,
    /// The mouse has moved to a point, in the window's units.
    Point((i32, i32)),
    Click((i32, i32)),
    ReleaseKeys,
    Redraw,
    Quit,
}

/// The host's keys, as the help lists them.
pub(super) const HOST_KEYS: &[(&str, &str)] = &[
    ("F1", "Show or hide this help"),
    ("F2", "True speed or flat out"),
    ("Ctrl-F2", "Reset: switch off and on"),
    ("F3", "Copy the screen as text"),
    ("F7", "Inspect stacks, jumps, steps"),
    ("Ctrl-Shift-V", "Paste; so does Shift-Insert"),
    ("F11", "Full screen"),
    ("Shift-F1..F10", "The machine's own F1..F10"),
    ("Drop a file", "Load it"),
];

const CONTROL: Mod = Mod::LCTRLMOD.union(Mod::RCTRLMOD);
const SHIFT: Mod = Mod::LSHIFTMOD.union(Mod::RSHIFTMOD);
const COMMAND: Mod = Mod::LGUIMOD.union(Mod::RGUIMOD);
/// Windows reports AltGr as Ctrl with Alt.
const ALT: Mod = Mod::LALTMOD.union(Mod::RALTMOD).union(Mod::MODEMOD);

/// A key of the keypad that types a digit or a point is told from the main keys that do.
pub(super) fn actions(events: Vec<Event>) -> impl Iterator<Item = Action> {
    let mut on_keypad = false;
    events.into_iter().filter_map(move |event| {
        if let Event::KeyDown { scancode, .. } = event {
            let keypad = Scancode::Kp1 as i32..=Scancode::KpPeriod as i32;
            on_keypad = scancode.is_some_and(|it| keypad.contains(&(it as i32)));
        }
        Some(match action(event)? {
            Action::Text(text) if on_keypad && matches!(text.as_bytes(), [b'0'..=b'9' | b'.']) => {
                Action::Key(Key::Keypad(text.as_bytes()[0]))
            }
            action => action,
        })
    })
}

fn action(event: Event) -> Option<Action> {
    Some(match event {
        Event::Quit { .. } => Action::Quit,
        Event::TextInput { text, .. } => Action::Text(text),
        Event::DropFile { filename, .. } => Action::Drop(filename.into()),
        Event::DropText { filename, .. } => Action::PasteText(filename),
        Event::KeyDown {
            keycode,
            scancode,
            keymod,
            repeat,
            ..
        } => {
            let action = key_action(keycode?, scancode, keymod)?;
            let is_step = matches!(action, Action::Control(Control::Step(_) | Control::Back(_)));
            (!repeat || is_step || matches!(action, Action::Key(_))).then_some(action)?
        }
        Event::MouseMotion { x, y, .. } => Action::Point((x, y)),
        Event::MouseButtonDown {
            mouse_btn: MouseButton::Left,
            x,
            y,
            ..
        } => Action::Click((x, y)),
        Event::KeyUp { .. } => Action::ReleaseKeys,
        Event::Window { win_event, .. } => match win_event {
            WindowEvent::FocusLost => Action::ReleaseKeys,
            WindowEvent::Exposed | WindowEvent::SizeChanged(..) => Action::Redraw,
            _ => return None,
        },
        Event::RenderTargetsReset { .. } | Event::RenderDeviceReset { .. } => Action::Redraw,
        _ => return None,
    })
}

/// Keys that make characters are left to text input.
fn key_action(key: Keycode, place: Option<Scancode>, modifiers: Mod) -> Option<Action> {
    let shift = modifiers.intersects(SHIFT);
    let control = modifiers.intersects(CONTROL) && !modifiers.intersects(ALT);
    let command = cfg!(target_os = "macos") && modifiers.intersects(COMMAND);
    let character = character(key, place);
    let size = match control {
        true => StepSize::Instruction,
        false => StepSize::Word,
    };
    let function = key.into_i32().wrapping_sub(Keycode::F1.into_i32());
    Some(match key {
        _ if shift && (0..10).contains(&function) => Action::Key(Key::Function(function as u8 + 1)),
        _ if character == Some('v') && (control && shift || command) => Action::Paste,
        Keycode::INSERT if shift => Action::Paste,
        Keycode::F1 => Action::ToggleHelp,
        Keycode::F2 if control => Action::Reset,
        Keycode::F2 => Action::ToggleSpeed,
        Keycode::F3 => Action::CopyScreen,
        Keycode::F4 => Action::ToggleMenu,
        Keycode::F5 => Action::TypeToAll,
        Keycode::F6 => Action::TypeToNext,
        Keycode::F7 => Action::ToggleInspector,
        Keycode::F8 => Action::Control(Control::PauseOrGo),
        Keycode::F9 => Action::Control(Control::Step(size)),
        Keycode::F10 => Action::Control(Control::Back(size)),
        Keycode::F12 => Action::Control(Control::SlowMotion),
        Keycode::F11 => Action::ToggleFullScreen,
        // Alt-Tab and its like are the desktop's.
        _ if modifiers.intersects(Mod::LALTMOD) => return None,
        _ => Action::Key(
            named_key(key).or_else(|| keys::control_key(character.filter(|_| control)?))?,
        ),
    })
}

/// The key's ASCII character. On a layout with other letters, that of its place on a US keyboard.
fn character(key: Keycode, place: Option<Scancode>) -> Option<char> {
    let by_place = || {
        let letter = u8::try_from(place? as i32 - Scancode::A as i32).ok();
        letter.filter(|&it| it < 26).map(|it| b'a' + it)
    };
    let code = u8::try_from(key.into_i32()).ok().filter(u8::is_ascii);
    code.or_else(by_place).map(char::from)
}

fn named_key(key: Keycode) -> Option<Key> {
    Some(match key {
        Keycode::ESCAPE => keys::ESCAPE,
        Keycode::RETURN => keys::ENTER,
        Keycode::KP_ENTER => keys::KEYPAD_ENTER,
        Keycode::BACKSPACE => keys::BACKSPACE,
        Keycode::TAB => keys::TAB,
        Keycode::UP => Key::Up,
        Keycode::DOWN => Key::Down,
        Keycode::LEFT => Key::Left,
        Keycode::RIGHT => Key::Right,
        Keycode::HOME => Key::Home,
        Keycode::END => Key::End,
        Keycode::PAGEUP => Key::PageUp,
        Keycode::PAGEDOWN => Key::PageDown,
        Keycode::INSERT => Key::Insert,
        Keycode::PAUSE => Key::Break,
        Keycode::DELETE => Key::Delete,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_makes_a_key_but_alt_gr_does_not() {
        let q = |modifiers| key_action(Keycode::Q, Some(Scancode::Q), modifiers);
        assert_eq!(q(Mod::LCTRLMOD), Some(Action::Key(Key::Ascii(17))));
        assert_eq!(q(Mod::LCTRLMOD | Mod::RALTMOD), None);
        assert_eq!(q(Mod::NOMOD), None);
    }

    #[test]
    fn control_works_on_a_cyrillic_layout() {
        let es = Keycode::from_i32('с' as i32).unwrap();
        let action = key_action(es, Some(Scancode::C), Mod::RCTRLMOD);
        assert_eq!(action, Some(Action::Key(Key::Ascii(3))));
    }

    #[test]
    fn shift_gives_a_function_key_to_the_guest() {
        let f2 = |modifiers| key_action(Keycode::F2, None, modifiers);
        assert_eq!(f2(Mod::NUMMOD), Some(Action::ToggleSpeed));
        assert_eq!(f2(Mod::RSHIFTMOD), Some(Action::Key(Key::Function(2))));
    }
}
