//! When a script's `<Sleep>`, `<Break>` or `<Reset>` is due.

use escapade_machines::Cycles;
use escapade_machines::plugin::state;

const LOOKS_PER_SECOND: u64 = 200;
/// After this many seconds in which it has taken no key, a guest counts as not reading them.
const PATIENCE: u64 = 1;
const PATIENCE_WHILE_LOADING: u64 = 60;

/// How the guest stands with the keys that have been typed.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Backlog {
    pub(super) unread: usize,
    pub(super) is_loading: bool,
}

pub(super) struct ScriptTimer {
    backlog: Backlog,
    /// When the backlog last changed, unless it was empty by then.
    since: Cycles,
    pub(super) next_look: Cycles,
}

state! { Backlog { unread, is_loading } }
state! { ScriptTimer { backlog, since, next_look } }

impl ScriptTimer {
    pub(super) fn new(backlog: Backlog, now: Cycles) -> Self {
        Self {
            backlog,
            since: now,
            next_look: now,
        }
    }

    /// Whether `delay` has passed since the guest took its last key. With `passes_keys`, that is
    /// enough even if some are unread, so long as the guest has stopped reading.
    pub(super) fn has_run_out(
        &mut self,
        delay: Cycles,
        passes_keys: bool,
        backlog: Backlog,
        (now, clock_hz): (Cycles, u64),
    ) -> bool {
        if self.backlog.unread > 0 && self.backlog != backlog {
            (self.backlog, self.since) = (backlog, now);
        }
        let patience = match self.backlog {
            Backlog { unread: 0, .. } => 0,
            _ if !passes_keys => Cycles::MAX,
            Backlog {
                is_loading: true, ..
            } => PATIENCE_WHILE_LOADING * clock_hz,
            _ => PATIENCE * clock_hz,
        };
        let due = self.since.saturating_add(delay.max(patience));
        self.next_look = due.min(now.saturating_add(clock_hz.div_ceil(LOOKS_PER_SECOND)));
        now >= due
    }
}
