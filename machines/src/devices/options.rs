//! Options that several devices have.

use serde::Deserialize;

use crate::layout::Address;

/// The options of a device that needs only a place.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct At {
    pub(super) at: Address,
}

/// Checks a frequency among a device's options.
pub(super) fn frequency(name: &str, hz: u32, highest: u32) -> Result<u32, String> {
    match (1..=highest).contains(&hz) {
        true => Ok(hz),
        false => Err(format!("`{name}` must be from 1 to {highest}")),
    }
}
