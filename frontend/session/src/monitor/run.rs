//! The commands that move the machine.

use escapade_machines::Machine;

use crate::debug::{Debugger, Goal, Probe, StepSize, describe};
use crate::event::Observer;
use crate::session::Session;

/// The emulated seconds between the host's chances to interrupt.
const SLICE_SECONDS: f64 = 0.05;

/// Takes the events of a monitored run.
pub trait MonitorHost: Observer {
    /// Whether to stop the command, which the monitor asks between slices.
    fn is_interrupted(&mut self) -> bool;
}

/// The goal of `next`.
pub(crate) fn over(session: &mut Session) -> Goal {
    let (machine, probe) = session.probed();
    if let Some((forth, at)) = probe.forth(machine) {
        let calls = forth.nests(at.xt) || forth.name(at.xt) == "EXECUTE";
        return match calls {
            true => Goal::Over(at.rp),
            false => Goal::Step(StepSize::Word),
        };
    }
    let pc = machine.program_counter();
    let (text, length) = describe::instruction(machine, pc);
    match text.split_whitespace().nth(1) {
        Some(mnemonic) if machine.conventions().calls.contains(&mnemonic) => {
            Goal::Address(pc + length)
        }
        _ => Goal::Step(StepSize::Instruction),
    }
}

/// Reaches `count` goals, unless something else stops the run first.
pub(crate) fn go(
    session: &mut Session,
    host: &mut dyn MonitorHost,
    count: usize,
    goal: impl Fn(&mut Session) -> Goal,
) -> Vec<String> {
    let (mut reason, mut last_goal) = (String::new(), Goal::Run);
    let start = session.machine().cycles();
    for _ in 0..count {
        last_goal = goal(session);
        session.resume(last_goal);
        reason = run_to_a_stop(session, host);
        if !reason.is_empty() {
            break;
        }
    }
    let (machine, probe) = session.probed();
    let is_news = |cycle| cycle > start && (last_goal != Goal::Run || cycle == machine.cycles());
    let jump = probe.last_jump(machine).filter(|it| is_news(it.cycle));
    let mut lines: Vec<_> = [reason].into_iter().filter(|it| !it.is_empty()).collect();
    lines.extend(jump.map(|jump| jump.describe(machine)));
    let by_instruction = last_goal == Goal::Step(StepSize::Instruction);
    lines.push(position(machine, probe, by_instruction));
    lines
}

/// Says why the run has stopped, which is nothing if it has reached its goal.
fn run_to_a_stop(session: &mut Session, host: &mut dyn MonitorHost) -> String {
    let is_idle = |it: &Session, _| {
        let has_settled = |debugger: &Debugger| debugger.probe.has_settled(it.run.machine());
        it.waits_for_key() && it.debugger.iter().all(has_settled)
    };
    loop {
        session.run_until(session.after(SLICE_SECONDS), host, is_idle);
        match (stop_reason(session), host.is_interrupted()) {
            (Some(reason), interrupted) if !(reason.is_empty() && interrupted) => return reason,
            (_, true) => return "Interrupted".into(),
            (_, false) => {}
        }
    }
}

fn stop_reason(session: &mut Session) -> Option<String> {
    if let Some(reason) = session.probed().1.paused() {
        return Some(reason.into());
    }
    let reason = match session.ending() {
        _ if session.is_in_the_past() => return None,
        Some(ending) => ending.message().unwrap_or("the run has ended".into()),
        None if !session.waits_for_key() => return None,
        None if session.run.progress.is_in_word() => "the program waits for a key".into(),
        None => "the Forth waits at its prompt".into(),
    };
    Some(format!("Stopped: {reason}"))
}

/// The word that is about to run or, inside one, the instruction.
pub(crate) fn position(machine: &Machine, probe: &Probe, by_instruction: bool) -> String {
    let pc = machine.program_counter();
    let (instruction, _) = describe::instruction(machine, pc);
    let Some((forth, at)) = probe.forth(machine) else {
        return instruction;
    };
    match probe.program(machine) {
        Some((_, call)) if call != at && !by_instruction => {
            let inside = forth.name(forth.definition(at.ip).unwrap_or(at.xt));
            let position = describe::position(forth, call);
            format!("{position}  (inside the system's {inside})")
        }
        _ if forth.code(at.xt) == pc && !by_instruction => describe::position(forth, at),
        _ => {
            let (name, place) = (forth.name(at.xt), forth.place(at.cell()));
            format!("{instruction:36} in {name} at {place}")
        }
    }
}
