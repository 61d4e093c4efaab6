//! What the cells of the return stack are, and where the handler frames belong among them.

use escapade_machines::Machine;

use super::memory::Memory;
use super::system::{DEEPEST_STACK, Forth, Pointers};

/// The size and number of the frames on the handler stack; see `forth/kernel/handlers.fth`.
const FRAME: u16 = 20;
const MOST_FRAMES: u16 = 48;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Frame {
    /// A word that is waiting for the one that it called, and the token of that caller.
    Return {
        ip: u16,
        caller: u16,
    },
    Loop {
        index: i16,
        limit: i16,
    },
    /// Where a jump to it would land. Only ALERT's take room on the return stack.
    Handler {
        scheme: &'static str,
        ip: u16,
    },
    Data(u16),
}

impl Frame {
    pub(crate) fn caller(&self) -> Option<u16> {
        match *self {
            Self::Return { caller, .. } => Some(caller),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub(crate) address: u16,
    pub(crate) frame: Frame,
}

impl Forth {
    /// The return stack from its top.
    pub(crate) fn backtrace(&self, machine: &Machine, at: Pointers) -> Vec<Entry> {
        let memory = self.memory(machine);
        let base = self.layout.return_base;
        if base.wrapping_sub(at.rp) > DEEPEST_STACK {
            return Vec::new();
        }
        let handlers = [self.handlers(memory), self.printed_handlers(memory)].concat();
        let mut entries = Vec::new();
        let (mut address, mut alert) = (at.rp, memory.cell(self.layout.alerts));
        let mut loops = self.open_loops(machine, at.ip);
        while address < base {
            entries.extend(handlers.iter().filter(|it| it.address == address).cloned());
            let cell = memory.cell(address);
            let (frame, cells) = if address == alert {
                alert = cell;
                (handler("ALERT", memory.field(address, 4)), 3)
            } else if let Some(caller) = self.caller(machine, cell) {
                loops = self.open_loops(machine, cell);
                (Frame::Return { ip: cell, caller }, 1)
            } else if loops > 0 {
                loops -= 1;
                let (index, limit) = (cell as i16, memory.field(address, 2) as i16);
                (Frame::Loop { index, limit }, 2)
            } else {
                (Frame::Data(cell), 1)
            };
            entries.push(Entry { address, frame });
            address = address.saturating_add(2 * cells);
        }
        entries
    }

    /// The definition that a cell returns into, if it looks like a return address.
    fn caller(&self, machine: &Machine, cell: u16) -> Option<u16> {
        let memory = self.memory(machine);
        let callee = memory.field(cell, -2);
        let passes_on = |name| {
            self.dictionary
                .oldest(name)
                .is_some_and(|it| it.xt == callee)
        };
        self.word_at(callee)?;
        let calls = self.nests(machine, callee) || passes_on("EXECUTE") || passes_on("EMIT");
        self.definition(machine, cell).filter(|_| calls)
    }

    fn handlers(&self, memory: Memory) -> Vec<Entry> {
        let newest = memory.cell(self.layout.hp);
        let frames = (0..MOST_FRAMES).map(|index| newest.wrapping_add(index * FRAME));
        let entry = |frame: u16| {
            let scheme = match memory.cell(frame) {
                1 | 17 => "CATCH",
                2 => "TRY",
                4 | 32 => "SETJMP",
                _ => return None,
            };
            Some(Entry {
                address: memory.field(frame, 2),
                frame: handler(scheme, memory.field(frame, 6)),
            })
        };
        let in_use = frames.take_while(|&frame| memory.cell(frame) != 0xFFFF);
        in_use.filter_map(entry).collect()
    }

    /// The papers' own listings keep their frames in variables, which are found by their names.
    fn printed_handlers(&self, memory: Memory) -> Vec<Entry> {
        let body = |name| Some(self.dictionary.named(name).next_back()?.xt.wrapping_add(2));
        let mut entries = Vec::new();
        if let Some((rps, ips)) = body("RPSAVE").zip(body("IPSAVE")) {
            let level = body("SLEVEL").map_or(0, |it| memory.cell(it) as i16);
            for offset in (0..=level.min(22)).rev().step_by(2) {
                // The listing takes RP@ inside SETJMP, one return address deeper.
                let top = (self.nucleus.rp_address)(memory.field(rps, offset));
                entries.push(Entry {
                    address: top.wrapping_add(2),
                    frame: handler("SETJMP", memory.field(ips, offset)),
                });
            }
        }
        if let Some(stack) = body("EXCEPTIONS") {
            let end = stack.wrapping_add(4).wrapping_add(memory.field(stack, 2));
            let frames = (memory.cell(stack)..end).step_by(6);
            entries.extend(frames.take(MOST_FRAMES.into()).map(|frame| Entry {
                address: memory.field(frame, 2),
                frame: handler("ALERT", memory.cell(frame)),
            }));
        }
        entries
    }
}

fn handler(scheme: &'static str, ip: u16) -> Frame {
    Frame::Handler { scheme, ip }
}
