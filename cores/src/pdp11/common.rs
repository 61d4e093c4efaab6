//! The commonest instructions, whose handlers stand in the instruction loop to save a call.

use super::Pdp11;
use super::decode::{Dispatch, ENTRIES};
use super::traps::Trap;
use crate::interface::Bus;

/// An instruction without its registers and offset, which leaves what chooses its handler.
const fn form(word: u16) -> u16 {
    match word {
        0o000400..=0o003777 | 0o100000..=0o103777 => word & 0o177400,
        0o077000..=0o077777 => word & 0o177000,
        0o004000..=0o004777 | 0o010000..=0o067777 | 0o110000..=0o167777 => word & 0o177070,
        _ => word & 0o177770,
    }
}

/// Where an instruction's form is in `forms`, or else their number.
const fn place(forms: &[u16], word: u16) -> u8 {
    let (wanted, mut place) = (form(word), 0);
    while place < forms.len() && forms[place] != wanted {
        place += 1;
    }
    place as u8
}

macro_rules! common {
    ($($form:literal)*) => {
        const FORMS: &[u16] = &[$($form),*];

        impl Pdp11 {
            #[inline(always)]
            pub(super) fn perform<B: Bus>(&mut self, bus: &mut B, word: u16) -> Result<(), Trap> {
                match PLACES[usize::from(word >> 3)] {
                    $(found if found == const { place(FORMS, $form) } => {
                        (const { Dispatch::<B>::decode($form) })(self, bus, word)
                    })*
                    _ => Dispatch::handler(word)(self, bus, word),
                }
            }
        }
    };
}

static PLACES: [u8; ENTRIES] = {
    let (mut places, mut index) = ([0; ENTRIES], 0);
    while index < ENTRIES {
        places[index] = place(FORMS, (index << 3) as u16);
        index += 1;
    }
    places
};

common! {
    // The branches but BVC and BVS, and SOB, JMP, JSR and RTS
    0o000400 0o001000 0o001400 0o002000 0o002400 0o003000 0o003400
    0o100000 0o100400 0o101000 0o101400 0o103000 0o103400
    0o077000 0o000110 0o000130 0o000160 0o004030 0o004060 0o000200
    // MOV and MOVB
    0o010000 0o010010 0o010020 0o010040 0o010060 0o011000 0o011040
    0o012000 0o012010 0o012020 0o012040 0o016000 0o016040
    0o110020 0o111000 0o112000 0o112020
    // CMP, ADD, SUB and BIC
    0o020000 0o020020 0o022000 0o060000 0o062000 0o062010 0o160000 0o162000 0o042000
    // CLR, INC, DEC, TST and ASL
    0o005000 0o005200 0o005210 0o005300 0o005700 0o005720 0o006300
    0o105060 0o105710 0o105760
}
