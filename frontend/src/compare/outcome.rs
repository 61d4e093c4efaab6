//! What came of the program on one machine.

use escapade_session::{Channel, Cost, Event, Session, Status};

pub(super) struct Outcome {
    pub(super) name: String,
    pub(super) status: Status,
    pub(super) output: Vec<u8>,
    /// What a headless run would have put on standard error.
    pub(super) messages: String,
    /// Deepest first; unknown if the run ended inside a word.
    pub(super) stack: Option<Vec<i16>>,
    pub(super) program: Cost,
    pub(super) whole_run: Cost,
    clock_hz: u64,
}

impl Outcome {
    /// Runs a session that nobody attends to its end.
    pub(super) fn of(name: &str, mut session: Session) -> Self {
        let (mut output, mut messages) = (Vec::new(), String::new());
        let ending = session.run_to_end(&mut |event: &Event| match event {
            Event::Character(byte, Channel::Program) => output.push(*byte),
            Event::Warning(text) => messages += &format!("{text}\n"),
            Event::Error(report) => messages += &report.to_string(),
            _ => {}
        });
        messages.extend(ending.message().map(|it| it + "\n"));
        Self {
            name: name.to_owned(),
            status: ending.status(),
            output,
            messages,
            stack: session.stack().map(<[i16]>::to_vec),
            program: session.program_cost(),
            whole_run: Cost::so_far(session.machine()),
            clock_hz: session.machine().clock_hz(),
        }
    }

    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    pub(super) fn seconds(&self, cost: Cost) -> f64 {
        cost.cycles as f64 / self.clock_hz as f64
    }
}

/// The names of the things in which the outcomes differ.
pub(super) fn differences(outcomes: &[Outcome]) -> Vec<&'static str> {
    let differ = |unlike: fn(&Outcome, &Outcome) -> bool| {
        outcomes.windows(2).any(|pair| unlike(&pair[0], &pair[1]))
    };
    let all = [
        ("output", differ(|a, b| a.output != b.output)),
        ("status", differ(|a, b| a.status != b.status)),
        ("stack", differ(|a, b| a.stack != b.stack)),
    ];
    all.iter().filter(|it| it.1).map(|it| it.0).collect()
}
