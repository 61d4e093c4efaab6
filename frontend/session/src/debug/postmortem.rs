//! What can be said of an uncaught error or a crash, at no cost to the runs that have none.

use escapade_machines::Machine;
use escapade_machines::plugin::state;

use super::dispatch::DispatchTracker;
use super::forth::Forth;
use super::{describe, replay, suggest};

/// The guest as it announces an error, when its stacks and search order still show it.
#[derive(Default)]
pub(crate) struct ErrorContext {
    /// The program's words that were running, innermost first.
    pub(crate) backtrace: Option<String>,
    /// The names that could be found then.
    names: Vec<String>,
}

state! { ErrorContext { backtrace, names } }

impl ErrorContext {
    pub(crate) fn of(machine: &Machine) -> Self {
        let Some(forth) = Forth::find(machine) else {
            return Self::default();
        };
        let entries = forth.backtrace(machine, forth.pointers(machine));
        let callers = entries.iter().filter_map(|it| it.frame.caller());
        let list_of = |xt| Some(forth.dictionary.with_token(xt)?.list);
        // A library that has taken over the interpreter has its own names, and its workings are
        // no more the program's than the system's are.
        let dialect = forth.dictionary.value(forth.memory(machine), "DIALECT");
        let dialect = dialect.filter(|&xt| forth.is_users(xt));
        let workings = dialect.and_then(list_of);
        let is_working = |xt| workings.is_some() && list_of(xt) == workings;
        let users = callers.filter(|&xt| forth.is_users(xt) && !is_working(xt));
        let callers: Vec<_> = users.map(|xt| forth.name(machine, xt)).collect();
        Self {
            backtrace: (!callers.is_empty()).then(|| describe::chain(&callers)),
            names: match dialect {
                Some(_) => Vec::new(),
                None => visible_names(machine, &forth).unwrap_or_default(),
            },
        }
    }

    /// What may have been meant by an undefined word, given the word before it.
    pub(crate) fn suggestion(&self, word: &str, previous: &str) -> Option<String> {
        suggest::suggestion(word, previous, &self.names)
    }
}

/// Newest first.
fn visible_names(machine: &Machine, forth: &Forth) -> Option<Vec<String>> {
    let memory = forth.memory(machine);
    let value = |name| forth.dictionary.value(memory, name);
    let (context, overlay) = (value("CONTEXT")?, value("OVERLAY")?);
    let order = (0..value("#ORDER")?.min(8)).map(|index| context.wrapping_add(2 * index));
    let lists: Vec<_> = order.map(|at| memory.cell(at)).chain([overlay]).collect();
    let words = forth.dictionary.words().rev();
    let words = words.filter(|word| word.list != 0 && lists.contains(&word.list));
    Some(words.map(|word| word.name.clone()).collect())
}

/// The definition that a halted Forth was last in. The end of the run is played again to see.
pub(crate) fn last_word(machine: &Machine) -> Option<String> {
    // The crash may have ruined the dictionary, so it is read as it was at each checkpoint.
    replay::search_back(machine, machine.cycles(), replay::FURTHEST_SECONDS, |end| {
        let (mut forth, mut tracker, mut last) = (None, DispatchTracker::default(), None);
        let mut looks = 0_u64;
        let (_, start) = replay::replay(machine, end, |past| {
            // A Forth that is still starting may not show all of itself.
            if last.is_none() && looks.is_multiple_of(10_000) {
                forth = Forth::find(past).or(forth.take());
            }
            looks += 1;
            let (Some(forth), Some(pc)) = (&mut forth, tracker.instruction(past)) else {
                return;
            };
            let Some(at) = tracker.word(past, forth, pc) else {
                return;
            };
            forth.refresh(past);
            // Wild code can pass for a word, but seldom for a known one inside another.
            if let Some(word) = forth.dictionary.with_token(at.xt)
                && let Some(definition) = forth.word_at(at.ip)
                && forth.nests(past, definition.xt)
            {
                let is_own_code = forth.is_users(at.xt) && !forth.nests(past, at.xt);
                let name = if is_own_code {
                    &word.name
                } else {
                    &definition.name
                };
                last.get_or_insert_with(String::new).clone_from(name);
            }
        })?;
        Some((last, start))
    })
}
