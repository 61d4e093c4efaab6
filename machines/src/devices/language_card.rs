//! Apple's 16 KB language card: two banks of RAM at `$D000` and one at `$E000`, in place of the ROM.
//!
//! Any access to one of its sixteen addresses sets the card from the address:
//!
//! | Bits | Meaning |
//! |---|---|
//! | 3 | 0 for bank 2 at `$D000`, 1 for bank 1 |
//! | 1-0 | 0 read RAM; 1 read ROM, write RAM; 2 read ROM; 3 read and write RAM |
//!
//! An even address protects the RAM. It takes two reads of odd addresses to allow writing again: the
//! first sets the pre-write flip-flop, which a write or an even address clears. At power-on the card
//! reads ROM and writes bank 2, and reset leaves it alone. Not modelled: the card's own monitor ROM.

use escapade_cores::{state, stateful};

use super::options::At;
use crate::board::Board;
use crate::device::Device;
use crate::setup::Setup;

const BANKED: u32 = 0xD000;
const COMMON: u32 = 0xE000;
const END: u32 = 0x10000;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Switches {
    bank: usize,
    reading: bool,
    writing: bool,
}

state! { Switches { bank, reading, writing } if |it| it.bank < 2 }

/// While the card is being read, its RAM has changed places with what it hides.
pub(super) struct LanguageCard {
    banks: [Vec<u8>; 2],
    common: Vec<u8>,
    switches: Switches,
    pre_write: bool,
}

state! {
    LanguageCard { banks, common, switches, pre_write }
    if |it| it.sizes() == Self::blank().sizes()
}

impl LanguageCard {
    pub(super) fn new(options: At, setup: &mut Setup) -> Result<Self, String> {
        setup.map(options.at, 16, 0)?;
        setup.map_writes(BANKED, END - BANKED)?;
        Ok(Self::blank())
    }

    fn blank() -> Self {
        Self {
            banks: [(); 2].map(|()| vec![0; (COMMON - BANKED) as usize]),
            common: vec![0; (END - COMMON) as usize],
            switches: Switches {
                bank: 0,
                reading: false,
                writing: true,
            },
            pre_write: false,
        }
    }

    fn sizes(&self) -> [usize; 3] {
        [&self.banks[0], &self.banks[1], &self.common].map(Vec::len)
    }

    fn switch(&mut self, register: u32, is_read: bool, board: &mut Board) {
        let odd = register & 1 != 0;
        let old = self.switches;
        let new = Switches {
            bank: (register >> 3 & 1) as usize,
            reading: matches!(register & 3, 0 | 3),
            writing: odd && (old.writing || is_read && self.pre_write),
        };
        (self.switches, self.pre_write) = (new, odd && is_read);
        if old != new && old.reading {
            board.memory.bank_out(BANKED, &mut self.banks[old.bank]);
            board.memory.bank_out(COMMON, &mut self.common);
        }
        if old != new && new.reading {
            board
                .memory
                .bank_in(BANKED, &mut self.banks[new.bank], new.writing);
            board.memory.bank_in(COMMON, &mut self.common, new.writing);
        }
    }
}

impl Device for LanguageCard {
    stateful!();

    fn read(&mut self, register: u32, board: &mut Board) -> u8 {
        self.switch(register, true, board);
        board.float(0xFF)
    }

    fn write(&mut self, register: u32, value: u8, board: &mut Board) {
        match register {
            ..BANKED => self.switch(register, false, board),
            _ if !self.switches.writing => {}
            BANKED..COMMON => self.banks[self.switches.bank][(register - BANKED) as usize] = value,
            _ => self.common[(register - COMMON) as usize] = value,
        }
    }

    fn power_on(&mut self, _board: &mut Board) {
        *self = Self::blank();
    }
}
