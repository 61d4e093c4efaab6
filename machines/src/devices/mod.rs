//! The built-in devices. Each module opens with its device's manual.

mod acia6551;
mod apple_game_port;
mod apple_keyboard;
mod apple_video;
mod cga;
mod disk2;
mod dl11;
mod dma8237;
mod kw11l;
mod language_card;
mod pc11;
mod pic8259;
mod pit8253;
mod ppi8255;
mod rk11;
mod serial;
mod speaker;
mod switch_register;
mod uart8250;
mod unibus;
mod upd765;
mod vt52;

use crate::catalog::Catalog;

pub(crate) fn add_all(catalog: &mut Catalog) {
    catalog.add_device("Acia6551", acia6551::Acia6551::new);
    catalog.add_device("AppleGamePort", apple_game_port::AppleGamePort::new);
    catalog.add_device("AppleKeyboard", apple_keyboard::AppleKeyboard::new);
    catalog.add_device("AppleVideo", apple_video::AppleVideo::new);
    catalog.add_device("Cga", cga::Cga::new);
    catalog.add_device("DiskII", disk2::DiskII::new);
    catalog.add_device("Dl11", dl11::Dl11::new);
    catalog.add_device("Dma8237", dma8237::Dma8237::new);
    catalog.add_device("Kw11L", kw11l::Kw11L::new);
    catalog.add_device("LanguageCard", language_card::LanguageCard::new);
    catalog.add_device("Pc11", pc11::Pc11::new);
    catalog.add_device("Pic8259", pic8259::Pic8259::new);
    catalog.add_device("Pit8253", pit8253::Pit8253::new);
    catalog.add_device("Ppi8255", ppi8255::Ppi8255::new);
    catalog.add_device("Rk11", rk11::Rk11::new);
    catalog.add_device("Speaker", speaker::Speaker::new);
    catalog.add_device("SwitchRegister", switch_register::SwitchRegister::new);
    catalog.add_device("Uart8250", uart8250::Uart8250::new);
    catalog.add_device("Upd765", upd765::Upd765::new);
    catalog.add_device("Vt52", vt52::Vt52::new);
}

/// The options of a device that needs only a place.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct At {
    at: crate::layout::Address,
}

/// `bits` if the condition holds.
fn flag(condition: bool, bits: u8) -> u8 {
    if condition { bits } else { 0 }
}

/// Checks a frequency among a device's options.
fn frequency(name: &str, hz: u32, highest: u32) -> Result<u32, String> {
    match (1..=highest).contains(&hz) {
        true => Ok(hz),
        false => Err(format!("`{name}` must be from 1 to {highest}")),
    }
}
