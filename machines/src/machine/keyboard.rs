//! A machine's keys, its break key and its reset button.

use super::Machine;
use crate::board::{Notice, Peer};
use crate::device::BreakSignal;
use crate::held_keys::REPEAT_DELAY_MILLISECONDS;
use crate::history::HostInput;
use crate::key::Key;
use crate::key_queue::Stroke;

impl Machine {
    /// Whether the keyboard can type the key. It ignores any other.
    pub fn has_key(&self, key: Key) -> bool {
        let bus = &self.hardware.bus;
        (bus.board.keyboard).is_some_and(|index| bus.devices[index].has_key(key))
    }

    /// What a person's Backspace key should type: DEL for a foreign guest of a DEC processor.
    pub fn rub_out_key(&self) -> Key {
        match self.hardware.bus.board.foreign_guest {
            true => Key::Ascii(self.conventions().rub_out),
            false => Key::Ascii(0x08),
        }
    }

    /// Queues a whole keystroke. It is delivered once the guest has taken the one before, and as it
    /// is named, whatever locks are on and whatever modifiers are held.
    pub fn type_key(&mut self, key: Key) {
        self.change_keys(Some(key), false);
    }

    /// Like [`Machine::type_key`], but the key stays down until [`Machine::release_keys`] or the
    /// next key. Pressing it again meanwhile repeats it.
    pub fn press_key(&mut self, key: Key) {
        self.change_keys(Some(key), true);
    }

    /// A person presses a key, which stays down until [`Machine::key_up`] whatever else is pressed.
    ///
    /// It takes its turn among the queued keys. The Shift, Ctrl and Alt keys that are down act on it
    /// as on an American keyboard, and Caps Lock does on a small letter.
    ///
    /// The last key to go down repeats after half an emulated second, at the machine's own rate, but
    /// only while the guest keeps up. To press a key that is down does nothing, so the host's own
    /// repeats are harmless.
    pub fn key_down(&mut self, key: Key) {
        self.record(|| HostInput::KeyDown(key));
        if !self.has_key(key) {
            return;
        }
        let board = &mut self.hardware.bus.board;
        let repeats_at = board.after_milliseconds(REPEAT_DELAY_MILLISECONDS);
        if let Some(key) = board.held_keys.press(key, repeats_at) {
            board.key_held = false;
            self.queue(Stroke::Down(key));
            self.wake_keyboard();
        }
    }

    /// Lets go of a key, which must be named as it was to [`Machine::key_down`].
    pub fn key_up(&mut self, key: Key) {
        self.record(|| HostInput::KeyUp(key));
        self.lift(key);
        self.wake_keyboard();
    }

    /// Lets go of every key that is down.
    pub fn release_keys(&mut self) {
        self.change_keys(None, false);
    }

    /// How many keystrokes the guest has yet to take.
    pub fn keys_pending(&self) -> usize {
        let board = &self.hardware.bus.board;
        let taken = board
            .keyboard
            .is_some_and(|index| self.hardware.bus.devices[index].key_is_taken(board));
        board.keys.keystrokes().saturating_sub(taken.into())
    }

    /// Forgets every key that is queued or down. A guest sees none go up, so a reset should follow.
    pub fn drop_keys(&mut self) {
        self.record(|| HostInput::DropKeys);
        let board = &mut self.hardware.bus.board;
        (board.keys, board.held_keys, board.key_held) = Default::default();
        board.cable(Peer::Terminal).incoming.clear();
        self.wake_keyboard();
    }

    /// Presses the break key. It passes the keys that are queued, and they follow it.
    ///
    /// | The first that applies | The guest gets |
    /// |---|---|
    /// | A PC's keyboard | Ctrl-Break |
    /// | The Forth | The NMI, which on a PDP-11 is the power-fail trap |
    /// | An Apple's keyboard | RESET, as from [`Machine::press_reset`] |
    /// | A terminal | A break on the line |
    pub fn send_break(&mut self) {
        self.record(|| HostInput::SendBreak);
        let bus = &mut self.hardware.bus;
        bus.board.held_keys.stop_repeating();
        let devices = [bus.board.keyboard, bus.board.cable(Peer::Terminal).port];
        let signal = |index: usize| Some((index, bus.devices[index].break_signal()?));
        match devices.into_iter().flatten().find_map(signal) {
            Some((index, BreakSignal::Interrupt)) => bus.board.notify(Some(index), Notice::Break),
            _ if !bus.board.foreign_guest => bus.board.nmi = true,
            Some((index, BreakSignal::Status)) => bus.board.notify(Some(index), Notice::Break),
            Some((_, BreakSignal::Reset)) => self.startup.restart(&mut self.hardware),
            None => {}
        }
        self.hardware.bus.deliver_notices();
    }

    /// Presses the reset button, or the Apple's RESET key.
    ///
    /// The processor and the devices on the reset line are reset, a halt is over, and the machine
    /// starts where it does at power-on: in its ROM, if an installed program needed that to run
    /// first. Memory is kept, and nothing is loaded again. Link bytes that were waiting are dropped,
    /// but keys are kept.
    pub fn press_reset(&mut self) {
        self.record(|| HostInput::PressReset);
        self.startup.restart(&mut self.hardware);
    }

    pub(super) fn change_keys(&mut self, key: Option<Key>, held: bool) {
        self.record(|| HostInput::ChangeKeys(key, held));
        self.hardware.bus.board.key_held = held;
        match key {
            Some(key) => self.queue(Stroke::Tap(key)),
            None => {
                let keys = self.hardware.bus.board.held_keys.keys().to_vec();
                keys.into_iter().rev().for_each(|key| self.lift(key));
            }
        }
        self.wake_keyboard();
    }

    fn lift(&mut self, key: Key) {
        if self.hardware.bus.board.held_keys.release(key) {
            self.queue(Stroke::Up(key));
        }
    }

    fn queue(&mut self, stroke: Stroke) {
        let bus = &mut self.hardware.bus;
        let reports_releases = |index: usize| bus.devices[index].reports_releases();
        if !stroke.is_silent() || bus.board.keyboard.is_some_and(reports_releases) {
            bus.board.keys.push(stroke);
        }
    }

    fn wake_keyboard(&mut self) {
        let board = &mut self.hardware.bus.board;
        board.notify(board.keyboard, Notice::Wake);
        self.hardware.bus.deliver_notices();
    }
}
