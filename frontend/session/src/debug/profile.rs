//! Where the cycles go: by word in our Forth, and by address in any other guest.

use std::collections::HashMap;

use escapade_machines::{Cycles, Machine};

use super::describe;
use super::forth::{Forth, Pointers};

#[derive(Clone, Copy, Default)]
struct Counters {
    runs: u64,
    own: Cycles,
    /// The cycles with all that the word calls. A word that calls itself counts once.
    total: Cycles,
    open: u32,
}

struct Call {
    xt: u16,
    rp: u16,
    started: Cycles,
}

#[derive(Default)]
pub(crate) struct Profile {
    accounts: HashMap<u32, Counters>,
    /// The cycles that have been counted.
    clock: Cycles,
    /// The word or address that is being charged, and since when.
    current: Option<(u32, Cycles)>,
    calls: Vec<Call>,
}

impl Profile {
    /// From now on the cycles go to `account`, or to none.
    pub(crate) fn charge(&mut self, now: Cycles, account: Option<u32>) {
        if let Some((account, since)) = self.current.take() {
            self.accounts.entry(account).or_default().own += now - since;
            self.clock += now - since;
        }
        if let Some(account) = account {
            self.accounts.entry(account).or_default().runs += 1;
            self.current = Some((account, now));
        }
    }

    pub(crate) fn word(&mut self, forth: Forth, at: Pointers, counts: bool) {
        self.charge(forth.machine.cycles(), counts.then_some(at.xt.into()));
        // A word that takes its return address off for a moment has not returned.
        let has_returned = |call: &mut Call| {
            let is_inside = || forth.definition(at.ip) == Some(call.xt);
            !counts || at.rp > call.rp || at.rp == call.rp && !is_inside()
        };
        while let Some(call) = self.calls.pop_if(has_returned) {
            let account = self.accounts.entry(call.xt.into()).or_default();
            account.open -= 1;
            if account.open == 0 {
                account.total += self.clock - call.started;
            }
        }
        if counts && forth.nests(at.xt) {
            self.accounts.entry(at.xt.into()).or_default().open += 1;
            let (xt, rp, started) = (at.xt, at.rp, self.clock);
            self.calls.push(Call { xt, rp, started });
        }
    }

    pub(crate) fn report(
        &self,
        machine: &Machine,
        forth: Option<Forth>,
        rows: usize,
    ) -> Vec<String> {
        let total = |key: u32, account: &Counters| {
            let open = self.calls.iter().find(|call| u32::from(call.xt) == key);
            let unfinished = open.map_or(0, |call| self.clock - call.started);
            account.own.max(account.total + unfinished)
        };
        let mut accounts = Vec::from_iter(&self.accounts);
        accounts.sort_by_cached_key(|&(&key, it)| (std::cmp::Reverse(total(key, it)), key));
        let row = |(&key, account): (&u32, &Counters)| {
            let total = total(key, account);
            let name = match forth {
                Some(forth) => forth.name(key as u16),
                None => describe::instruction(machine, key).0,
            };
            let share = 100.0 * total as f64 / self.clock.max(1) as f64;
            let Counters { runs, own, .. } = account;
            format!("{total:>12} {share:>5.1}% {own:>12} {runs:>9}  {name}")
        };
        let heading = format!("{:>12} {:>6} {:>12} {:>9}", "cycles", "", "its own", "runs");
        let rows = accounts.into_iter().take(rows).map(row);
        [heading].into_iter().chain(rows).collect()
    }
}
