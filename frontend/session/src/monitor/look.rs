//! The commands that only look.

use escapade_machines::Machine;

use super::command::View;
use crate::debug::Probe;
use crate::debug::breakpoints::Target;
use crate::debug::describe::{self, number};
use crate::debug::forth::{Forth, Pointers};

const NO_FORTH: &str = "Escapade's Forth is not running, or not yet";
const BYTES_A_LINE: u32 = 16;

pub(crate) fn look(machine: &Machine, probe: &Probe, view: View) -> Result<Vec<String>, String> {
    let (forth, running) = (probe.forth.as_ref(), probe.forth(machine).ok_or(NO_FORTH));
    Ok(match view {
        View::Backtrace => running.map(|(forth, at)| backtrace(machine, forth, at))?,
        View::Stack => {
            let (forth, at) = probe.program(machine).ok_or(NO_FORTH)?;
            vec![describe::stack(machine, forth, at.sp, usize::MAX)]
        }
        View::Jump => match probe.last_jump(machine) {
            Some(jump) => vec![jump.describe(machine)],
            None => vec!["There has been no jump".into()],
        },
        View::Registers => vec![
            describe::registers(machine).join(" "),
            format!(
                "cycle {}, instruction {}",
                machine.cycles(),
                machine.instructions()
            ),
        ],
        View::See(target) => {
            let (forth, at) = running?;
            let xt = match &target {
                Some(target) => target.token(Some(forth)).ok_or_else(|| unknown(target))?,
                None => forth.definition(machine, at.ip).unwrap_or(at.xt),
            };
            see(machine, forth, xt, at)
        }
        View::Disassembly(target, count) => {
            let address = target.map(|target| code_address(machine, forth, &target));
            let address = address.unwrap_or(Ok(machine.program_counter()))?;
            describe::instructions(machine, address, count)
        }
        View::Dump(target, length) => {
            let address = target.data(forth).ok_or_else(|| unknown(&target))?;
            dump(machine, address, length as u32)
        }
        View::Screen => machine
            .screen_text()
            .trim_end()
            .lines()
            .map(Into::into)
            .collect(),
        View::Profile(rows) => {
            let profile = probe.profile.iter();
            profile
                .flat_map(|it| it.report(machine, forth, rows))
                .collect()
        }
    })
}

fn unknown(target: &Target) -> String {
    let (Target::Word(name) | Target::Address(_, name)) = target;
    format!("`{name}` is neither an address nor, so far, a word")
}

fn code_address(machine: &Machine, forth: Option<&Forth>, target: &Target) -> Result<u32, String> {
    match forth.zip(target.token(forth)) {
        Some((forth, xt)) => Ok(forth.code(machine, xt)),
        None => target.data(forth).ok_or_else(|| unknown(target)),
    }
}

fn backtrace(machine: &Machine, forth: &Forth, at: Pointers) -> Vec<String> {
    let width = number(machine, at.rp).len();
    let place = forth.place(machine, at.cell());
    let top = format!(
        "{:width$}  {place}  {}",
        "",
        describe::word(machine, forth, at)
    );
    let entries = forth.backtrace(machine, at).into_iter().map(|entry| {
        let frame = describe::frame(machine, forth, &entry.frame);
        format!("{}  {frame}", number(machine, entry.address))
    });
    [top].into_iter().chain(entries).collect()
}

fn see(machine: &Machine, forth: &Forth, xt: u16, at: Pointers) -> Vec<String> {
    let name = forth.name(machine, xt);
    if !forth.is_colon(machine, xt) {
        let code = forth.code(machine, xt);
        let lines = describe::instructions(machine, code, 12);
        return [vec![format!("{name} runs:")], lines].concat();
    }
    let cells = describe::thread(machine, forth, xt, at.ip).into_iter();
    let cells =
        cells.map(|(line, is_here)| format!("{} {line}", if is_here { "=>" } else { "  " }));
    [format!(": {name}")].into_iter().chain(cells).collect()
}

/// A device's register is not read, since that could change it.
fn dump(machine: &Machine, start: u32, length: u32) -> Vec<String> {
    let end = start.saturating_add(length);
    let width = machine.format_number(0, 8).len();
    let line = |address: u32| {
        let bytes =
            (address..end.min(address.saturating_add(BYTES_A_LINE))).map(|at| machine.peek(at));
        let digits = bytes.clone().map(|byte| match byte {
            Some(byte) => machine.format_number(byte.into(), 8) + " ",
            None => "-".repeat(width) + " ",
        });
        let text = bytes.map(|byte| match byte.unwrap_or_default() & 0x7F {
            byte @ b' '..=b'~' => char::from(byte),
            _ => '.',
        });
        let (digits, text): (String, String) = (digits.collect(), text.collect());
        let room = BYTES_A_LINE as usize * (width + 1);
        format!("{}  {digits:room$} {text}", number(machine, address))
    };
    (start..end)
        .step_by(BYTES_A_LINE as usize)
        .map(line)
        .collect()
}
