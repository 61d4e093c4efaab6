use super::*;
use crate::event::Channel;

impl Observer for String {
    fn on_event(&mut self, event: &Event) {
        match *event {
            Event::Character(byte, Channel::Program) => self.push(byte.into()),
            Event::Error(_) => self.push_str("[error]"),
            _ => {}
        }
    }
}

pub(super) fn source(text: &str) -> Source {
    Source::new("test.fth", text).unwrap()
}

/// A session on each machine.
fn sessions(inputs: &[&str], mut config: SessionConfig) -> Vec<Session> {
    config.inputs.extend(inputs.iter().map(|text| source(text)));
    let session = |description| Session::new(description, config.clone()).unwrap();
    Description::builtins().iter().map(session).collect()
}

pub(super) fn attended() -> SessionConfig {
    SessionConfig {
        attended: true,
        ..SessionConfig::default()
    }
}

/// Runs until the guest shows an activity, and returns what it printed on the way.
#[track_caller]
fn run_until(session: &mut Session, activity: Activity) -> String {
    let mut output = String::new();
    for _ in 0..3000 {
        assert_eq!(session.run(session.after(0.01), &mut output), None);
        if session.activity() == activity {
            return output;
        }
    }
    panic!("never {activity:?}, after printing {output:?}");
}

#[test]
fn slicing_changes_nothing() {
    let config = || SessionConfig {
        keys: "a<Wait 97>B2 3<Enter>".parse().unwrap(),
        max_seconds: Some(60.0),
        ..SessionConfig::default()
    };
    let finish = |slice: Cycles| {
        let finish_one = |mut session: Session| {
            let mut output = String::new();
            let next = |session: &Session| session.machine().cycles().saturating_add(slice);
            while session.run(next(&session), &mut output).is_none() {}
            assert_eq!(session.stack().unwrap(), [-1, 2, 3]);
            assert_eq!(output, "97 66 ");
            assert_eq!(session.ending(), Some(&Ending::Done));
            (session.machine().cycles(), session.machine().instructions())
        };
        let sessions = sessions(&["KEY . KEY . -1"], config()).into_iter();
        sessions.map(finish_one).collect::<Vec<_>>()
    };
    for slice in [1, 997, 100_003] {
        assert_eq!(finish(slice), finish(Cycles::MAX), "in slices of {slice}");
    }
}

#[test]
fn with_a_person_there_an_error_leads_to_the_prompt() {
    for mut session in sessions(&["1 . FROB", "2 ."], attended()) {
        session.paste(b"3 .\r".map(Key::Ascii));
        assert_eq!(run_until(&mut session, Activity::Waiting), "1 [error]3 ");
    }
}

#[test]
fn compiling_is_loading_and_a_long_word_is_running() {
    let definitions = ": A 1 2 3 + + DROP ;\n".repeat(100);
    for mut session in sessions(&[&definitions, ": T 1 . BEGIN AGAIN ; T"], attended()) {
        assert_eq!(run_until(&mut session, Activity::Running), "1 ");
    }
}

#[test]
fn a_late_input_waits_only_for_a_program_or_a_half_typed_line() {
    for mut session in sessions(&["1 ."], attended()) {
        let mut step = |input: Option<&str>, keys: &str| {
            if let Some(input) = input {
                session.add_input(source(input));
            }
            session.paste(keys.bytes().map(Key::Ascii));
            let mut output = String::new();
            assert_eq!(session.run(session.after(5.0), &mut output), None);
            output
        };
        assert_eq!(step(Some("2 ."), ""), "1 2 ");
        assert_eq!(step(Some("3 . KEY ."), ""), "3 ");
        assert_eq!(step(Some("4 ."), ""), "");
        assert_eq!(step(None, "A5"), "65 4 ");
        assert_eq!(step(Some("6 ."), ""), "");
        assert_eq!(step(None, " .\r"), "5 6 ");
    }
}
