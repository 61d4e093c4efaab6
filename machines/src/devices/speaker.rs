//! A speaker whose cone is either out or back.
//!
//! | Option | The cone is out only while |
//! |---|---|
//! | `at` | a flip-flop is set, which any access to its 16 addresses turns over, as on the Apple II |
//! | `data` | this line is active, as bit 1 of the PC's port 61 |
//! | `tone` | this line is active, as the output of the PC's timer 2 |
//!
//! It needs at least one of them. Not modelled: the resonances of a real cone.

use escapade_cores::{state, stateful};
use serde::Deserialize;

use crate::board::Board;
use crate::device::Device;
use crate::layout::Address;
use crate::setup::Setup;
use crate::sound::Edge;
use crate::wiring::{Input, Line};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Option<Address>,
    data: Option<Line>,
    tone: Option<Line>,
}

pub(super) struct Speaker {
    data: Option<Input>,
    tone: Option<Input>,
    flip_flop: Option<bool>,
    /// Where the listener last heard the cone go. The guest cannot tell.
    is_out: bool,
}

state! { Speaker { flip_flop } except { data, tone, is_out } }

impl Speaker {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        if options.at.is_none() && options.data.is_none() && options.tone.is_none() {
            return Err("a speaker needs `at`, `data` or `tone`".to_owned());
        }
        if let Some(at) = options.at {
            setup.map(at, 16, 0)?;
        }
        setup.board.sound.speakers.push(setup.board.device);
        let mut watch = |line: Option<Line>| line.map(|line| setup.watch(&line)).transpose();
        Ok(Self {
            data: watch(options.data)?,
            tone: watch(options.tone)?,
            flip_flop: options.at.map(|_| false),
            is_out: false,
        })
    }

    fn turn_over(&mut self, board: &mut Board) {
        self.flip_flop = self.flip_flop.map(|is_set| !is_set);
        self.wake(board);
    }
}

impl Device for Speaker {
    stateful!();

    fn read(&mut self, _register: u32, board: &mut Board) -> u8 {
        self.turn_over(board);
        board.float(0xFF)
    }

    fn write(&mut self, _register: u32, _value: u8, board: &mut Board) {
        self.turn_over(board);
    }

    fn wake(&mut self, board: &mut Board) {
        let allows = |line: Option<Input>| line.is_none_or(|line| board.is_active(line));
        let is_enabled = self.flip_flop != Some(false) && allows(self.data);
        let is_out = is_enabled && allows(self.tone);
        if std::mem::replace(&mut self.is_out, is_out) != is_out {
            let (at, rising) = (board.now(), is_out);
            board.sound.add([Edge { at, rising }]);
        }
        // A timer must wake for each edge that is watched, so none is unless it will be heard.
        if let Some(tone) = self.tone {
            board.set_watching(tone, is_enabled && board.sound.is_heard());
        }
    }

    fn power_on(&mut self, board: &mut Board) {
        self.flip_flop = self.flip_flop.map(|_| false);
        self.wake(board);
    }

    fn sense(&mut self, _input: Input, _active: bool, board: &mut Board) {
        self.wake(board);
    }
}
