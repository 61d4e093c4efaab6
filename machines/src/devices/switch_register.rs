//! The sixteen switches on a PDP-11's front panel.
//!
//! A read gives the switches. A write is answered and changes nothing, as on the 11/40, which has no
//! display register.

use escapade_cores::{state, stateful};
use serde::Deserialize;

use super::unibus::map_words;
use crate::board::Board;
use crate::device::Device;
use crate::layout::Address;
use crate::setup::Setup;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    at: Address,
    #[serde(default)]
    switches: u16,
}

pub(super) struct SwitchRegister {
    switches: u16,
}

state! { SwitchRegister { switches } }

impl SwitchRegister {
    pub(super) fn new(options: Options, setup: &mut Setup) -> Result<Self, String> {
        map_words(setup, options.at, 1)?;
        Ok(Self {
            switches: options.switches,
        })
    }
}

impl Device for SwitchRegister {
    stateful!();

    fn read(&mut self, register: u32, _board: &mut Board) -> u8 {
        self.switches.to_le_bytes()[register as usize]
    }

    fn set_switches(&mut self, switches: u16) -> bool {
        self.switches = switches;
        true
    }
}
