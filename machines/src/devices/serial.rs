//! What all serial ports have: a receiver, a double-buffered transmitter, and a cable.
//!
//! A character takes its time on the cable to a terminal, and none on the host link. The far end
//! sends a byte only when the guest has read the one before, so only a loop-back can overrun. A
//! transmitted byte reaches the far end when it is written, with all eight bits.

use escapade_cores::{Cycles, state};

use crate::board::{Board, Notice, Peer};
use crate::setup::Setup;

#[derive(Default)]
pub(super) struct Serial {
    peer: Option<Peer>,
    character_time: Cycles,
    /// Whether the transmitter feeds the receiver in place of the cable.
    pub(super) loop_back: bool,
    received: u8,
    full: bool,
    /// Whether `received` is still at the head of the cable's queue.
    from_cable: bool,
    pub(super) overrun: bool,
    /// When the byte that is on the cable will be complete.
    arrival: Option<Cycles>,
    /// A byte on its way round the loop, and when it will be complete.
    looping: [Option<(u8, Cycles)>; 2],
    holding_until: Cycles,
    shifting_until: Cycles,
}

state! {
    Serial {
        character_time, loop_back, received, full, from_cable, overrun, arrival, looping,
        holding_until, shifting_until,
    }
    except { peer }
}

impl Serial {
    pub(super) fn new(peer: Option<Peer>, setup: &mut Setup) -> Result<Self, String> {
        if let Some(peer) = peer {
            setup.serial_port(peer)?;
        }
        Ok(Self {
            peer,
            ..Self::default()
        })
    }

    pub(super) fn reset(&mut self) {
        *self = Self {
            peer: self.peer,
            character_time: self.character_time,
            ..Self::default()
        };
    }

    /// The link's own port keeps the time only if it is set during a loop-back.
    pub(super) fn set_character_time(&mut self, time: Cycles) {
        let is_instant = self.peer == Some(Peer::Link) && !self.loop_back;
        self.character_time = if is_instant { 0 } else { time };
    }

    pub(super) fn is_connected(&self) -> bool {
        self.peer.is_some()
    }

    /// Catches up, and says whether a byte has just arrived.
    pub(super) fn receive(&mut self, board: &mut Board) -> bool {
        self.receive_from_loop(board) || self.receive_from_cable(board)
    }

    pub(super) fn is_full(&self) -> bool {
        self.full
    }

    pub(super) fn received(&self) -> u8 {
        self.received
    }

    /// Whether a byte is on its way in.
    pub(super) fn is_receiving(&self) -> bool {
        self.arrival.is_some() || self.looping[0].is_some()
    }

    /// Makes the receiver full, of whatever it last held.
    pub(super) fn fill(&mut self) {
        self.full = true;
    }

    /// The far end sends a break, which arrives as a NUL unless the cable is cut off. A byte that it
    /// displaces will come again.
    pub(super) fn receive_break(&mut self) -> bool {
        if !self.loop_back {
            (self.received, self.full, self.from_cable, self.arrival) = (0, true, false, None);
        }
        !self.loop_back
    }

    /// Empties the receiver. A byte from the cable that was never read will come again.
    pub(super) fn discard(&mut self) {
        self.full = false;
        self.from_cable = false;
    }

    /// Reads the receiver, which lets the far end send its next byte.
    pub(super) fn take(&mut self, board: &mut Board) -> u8 {
        if let Some(peer) = self.peer.filter(|_| self.from_cable) {
            let cable = board.cable(peer);
            cable.incoming.pop_front();
            let terminal = cable.terminal;
            board.notify(terminal, Notice::Wake);
        }
        self.discard();
        self.received
    }

    pub(super) fn transmit(&mut self, byte: u8, board: &mut Board) {
        if self.can_transmit(board) {
            let start = board.now().max(self.shifting_until);
            // The shift register takes the byte within about a bit's time.
            self.holding_until = start.saturating_add(self.character_time / 10);
            self.shifting_until = start.saturating_add(self.character_time);
        }
        if self.loop_back {
            self.loop_round(byte, self.shifting_until);
        } else if let Some(peer) = self.peer {
            board.transmit(peer, byte);
        }
    }

    /// A break holds the line itself, so the receiver gets a NUL while the transmitter stays ready.
    pub(super) fn loop_break(&mut self, board: &Board) {
        let start = board.now().max(self.shifting_until);
        self.loop_round(0, start.saturating_add(self.character_time));
    }

    fn loop_round(&mut self, byte: u8, arrival: Cycles) {
        let slot = usize::from(self.looping[0].is_some());
        self.looping[slot] = Some((byte, arrival));
    }

    /// Whether the holding register is empty. If not, the device is woken when it is.
    pub(super) fn can_transmit(&self, board: &mut Board) -> bool {
        has_come(self.holding_until, board)
    }

    /// Whether the shift register is empty too.
    pub(super) fn is_idle(&self, board: &Board) -> bool {
        board.now() >= self.shifting_until
    }

    fn receive_from_loop(&mut self, board: &mut Board) -> bool {
        let mut arrived = false;
        while let Some((byte, time)) = self.looping[0]
            && has_come(time, board)
        {
            self.looping = [self.looping[1], None];
            self.overrun |= self.full && !self.from_cable;
            (self.received, self.full, self.from_cable) = (byte, true, false);
            arrived = true;
        }
        arrived
    }

    fn receive_from_cable(&mut self, board: &mut Board) -> bool {
        let peer = self.peer.filter(|_| !self.full && !self.loop_back);
        let Some(&byte) = peer.and_then(|peer| board.cable(peer).incoming.front()) else {
            self.arrival = None;
            return false;
        };
        let arrival = *self
            .arrival
            .get_or_insert(board.now().saturating_add(self.character_time));
        if has_come(arrival, board) {
            (self.received, self.full, self.from_cable, self.arrival) = (byte, true, true, None);
        }
        self.full
    }
}

/// Whether it is `time` yet. If not, the device is woken then.
pub(super) fn has_come(time: Cycles, board: &mut Board) -> bool {
    let early = board.now() < time;
    if early {
        board.wake_at(time);
    }
    !early
}
