//! The commands that only look.

use escapade_machines::Machine;

use crate::debug::breakpoints::Target;
use crate::debug::describe::{self, number};
use crate::debug::forth::{Forth, Pointers};

const BYTES_A_LINE: usize = 16;

fn unknown(target: &Target) -> String {
    format!(
        "`{}` is neither an address nor, so far, a word",
        target.text()
    )
}

pub(crate) fn data_address(forth: Option<Forth>, target: &Target) -> Result<u32, String> {
    target.data(forth).ok_or_else(|| unknown(target))
}

pub(crate) fn code_address(forth: Option<Forth>, target: &Target) -> Result<u32, String> {
    match forth.zip(target.token(forth)) {
        Some((forth, xt)) => Ok(forth.code(xt)),
        None => data_address(forth, target),
    }
}

pub(crate) fn backtrace((forth, at): (Forth, Pointers)) -> Vec<String> {
    let width = number(forth.machine, at.rp).len();
    let top = format!("{:width$}  {}", "", describe::running(forth, at));
    let entries = forth.backtrace(at).into_iter().map(|entry| {
        let frame = describe::frame(forth, &entry.frame);
        format!("{}  {frame}", number(forth.machine, entry.address))
    });
    [top].into_iter().chain(entries).collect()
}

/// The thread or code of the word of a name, or else of the definition that is running.
pub(crate) fn see(
    (forth, at): (Forth, Pointers),
    name: Option<&str>,
) -> Result<Vec<String>, String> {
    let xt = match name.map(|it| Target::Word(it.into())) {
        Some(word) => word.token(Some(forth)).ok_or_else(|| unknown(&word))?,
        None => forth.definition(at.ip).unwrap_or(at.xt),
    };
    let name = forth.name(xt);
    if !forth.is_colon(xt) {
        let lines = describe::instructions(forth.machine, forth.code(xt), 12);
        return Ok([vec![format!("{name} runs:")], lines].concat());
    }
    let cells = describe::thread(forth, xt, at.ip).into_iter();
    let cells =
        cells.map(|(line, is_here)| format!("{} {line}", if is_here { "=>" } else { "  " }));
    Ok([format!(": {name}")].into_iter().chain(cells).collect())
}

/// A device's register is not read, since that could change it.
pub(crate) fn dump(machine: &Machine, start: u32, length: u32) -> Vec<String> {
    let end = start.saturating_add(length);
    let width = machine.format_number(0, 8).len();
    let line = |address: u32| {
        let bytes = (address..end).take(BYTES_A_LINE).map(|at| machine.peek(at));
        let digits = bytes.clone().map(|byte| match byte {
            Some(byte) => machine.format_number(byte.into(), 8) + " ",
            None => "-".repeat(width) + " ",
        });
        let text = bytes.map(|byte| match byte.unwrap_or_default() & 0x7F {
            byte @ b' '..=b'~' => char::from(byte),
            _ => '.',
        });
        let (digits, text): (String, String) = (digits.collect(), text.collect());
        let room = BYTES_A_LINE * (width + 1);
        format!("{}  {digits:room$} {text}", number(machine, address))
    };
    (start..end).step_by(BYTES_A_LINE).map(line).collect()
}
