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

/// Which of the things that are compared differ.
pub(super) struct Differences {
    pub(super) output: bool,
    pub(super) status: bool,
    pub(super) stack: bool,
}

impl Differences {
    pub(super) fn among(outcomes: &[Outcome]) -> Self {
        let differ = |unlike: fn(&Outcome, &Outcome) -> bool| {
            outcomes.windows(2).any(|pair| unlike(&pair[0], &pair[1]))
        };
        Self {
            output: differ(|a, b| a.output != b.output),
            status: differ(|a, b| a.status != b.status),
            stack: differ(|a, b| a.stack != b.stack),
        }
    }

    pub(super) fn names(&self) -> Vec<&'static str> {
        let all = [
            (self.output, "output"),
            (self.status, "status"),
            (self.stack, "stack"),
        ];
        all.iter().filter(|it| it.0).map(|it| it.1).collect()
    }
}
