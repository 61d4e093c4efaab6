use std::path::Path;

use escapade_machines::Frame;
use escapade_machines::plugin::Value;
use escapade_testing::{damage, for_seeds, pick};

use super::tests::{attended, source};
use super::*;
use crate::event::Transcript;
use crate::snapshot::format;

const PROGRAM: &str =
    "REQUIRE one-level  : SQUARES 12 0 DO I DUP * . LOOP CR ;  : SQUARES SQUARES ;
CREATE PAD1 900 ALLOT  PAD1 900 65 FILL  PAD1 PAD1 1+ 800 CMOVE  SQUARES KEY . KEY .";
const KEYS: &str = "a<Wait 97>BFROB<Enter><Wait FROB>5 6<Enter>";

fn start(description: &Description, max_seconds: Option<f64>) -> Session {
    let config = SessionConfig {
        inputs: [PROGRAM, "7 ."].map(source).into(),
        keys: KEYS.parse().unwrap(),
        max_seconds,
        ..SessionConfig::default()
    };
    let mut session = Session::new(description, config).unwrap();
    session.expect_to_be_saved();
    session
}

fn resume(text: String, description: &Description, seconds: f64) -> Option<Session> {
    let snapshot = Snapshot::parse(text.into(), Path::new("test"), description).ok()?;
    let config = SessionConfig {
        max_seconds: Some(seconds),
        ..SessionConfig::default()
    };
    Session::restore(&snapshot, config).ok()
}

fn finish(mut session: Session, mut transcript: Transcript) -> (String, Cycles) {
    let ending = session.run(session.after(600.0), &mut transcript);
    assert_eq!(ending, Some(Ending::ForthError));
    assert_eq!(session.stack().unwrap(), [5, 6]);
    let (machine, cost) = (session.machine(), session.program_cost());
    let errors: Vec<_> = transcript.errors.iter().map(ToString::to_string).collect();
    let said = (transcript.output, transcript.warnings, errors);
    let left = (machine.screen_text(), machine.registers());
    let outcome = format!("{:?}", (said, left, machine.instructions(), cost));
    (outcome, machine.cycles())
}

#[test]
fn a_run_that_is_cut_at_any_cycle_and_restored_ends_as_an_unbroken_one() {
    let mut random = fastrand::Rng::with_seed(1985);
    for description in Description::builtins() {
        let unbroken = finish(start(&description, None), Transcript::default());
        for case in 0..24 {
            // The greeting, and the keys and the error at the end, are short but eventful.
            let end = unbroken.1 - 1000;
            let cut = random.u64([1..end / 50, 1..end, end - end / 8..end][case % 3].clone());
            let seconds = cut as f64 / description.clock_hz() as f64;
            let (mut session, mut transcript) =
                (start(&description, Some(seconds)), Transcript::default());
            let ending = session.run(Cycles::MAX, &mut transcript);
            assert!(matches!(ending, Some(Ending::OutOfTime { .. })));
            let text = session.snapshot().unwrap();
            let session = resume(text, &description, 600.0).unwrap();
            let name = description.name();
            assert_eq!(finish(session, transcript), unbroken, "{name} at {cut}");
        }
    }
}

#[test]
fn while_the_past_is_shown_the_present_is_saved() {
    let description = Description::builtin("pdp11").unwrap();
    let mut session = start(&description, None);
    session.run(session.after(0.5), &mut Transcript::default());
    let present = session.snapshot().unwrap();
    assert!(session.step_back(StepSize::Instruction, 9));
    assert!(session.snapshot().unwrap() == present);
}

#[test]
fn a_forth_that_boots_again_after_a_reset_is_still_awaited() {
    let description = Description::builtin("pdp11").unwrap();
    let mut session = Session::new(&description, attended()).unwrap();
    session.run(session.after(3.0), &mut Transcript::default());
    assert!(session.reset());
    let text = session.snapshot().unwrap();
    let mut session = resume(text, &description, 600.0).unwrap();
    session.run(session.machine().cycles() + 1, &mut Transcript::default());
    assert!(!session.guest_is_foreign());
}

#[test]
fn the_symbols_are_those_of_the_saved_forth() {
    let description = Description::builtin("pdp11").unwrap();
    let mut provenance = Provenance::of(&description);
    provenance.images[0].symbols.0 += "0009 A WORD\n";
    let text = snapshot::encode(&start(&description, None).run, &provenance).unwrap();
    let restored = resume(text, &description, 1.0).unwrap().provenance.unwrap();
    let image = &restored.images[0];
    assert_eq!(image.name, "pdp11-forth");
    assert_eq!(image.symbols, provenance.images[0].symbols);
    assert!(image.symbols.0.contains(" DUP\n"));
}

/// The contents of snapshots from all through a run, which are closest at its eventful ends.
fn snapshots(description: &Description) -> Vec<Value> {
    let (_, end) = finish(start(description, None), Transcript::default());
    let mut session = start(description, None);
    let cuts = [0, 1, 10, 300, 600, 900, 950, 970, 980, 990, 995, 999].map(|it| end * it / 1000);
    let save = |cut| {
        session.run(cut, &mut Transcript::default());
        format::decode(session.snapshot().unwrap().into()).unwrap()
    };
    cuts.map(save).into()
}

fn go_on(text: String, description: &Description) -> Option<()> {
    let mut session = resume(text, description, 0.3)?;
    session.activity();
    session.type_key(Key::Ascii(b'1'));
    let ending = session.run(Cycles::MAX, &mut Transcript::default());
    assert!(ending.is_some());
    assert!(session.busy_seconds() >= 0.0);
    session.machine().draw(&mut Frame::default());
    session.snapshot().unwrap();
    Some(())
}

#[test]
fn a_snapshot_with_wrong_values_and_a_right_checksum_is_refused_or_runs_to_an_end() {
    let descriptions = Description::builtins();
    let machines: Vec<_> = descriptions.iter().map(|it| (it, snapshots(it))).collect();
    let mut restored = 0;
    for_seeds(40, |random| {
        let (description, snapshots) = pick(&machines, random);
        let Value::Record(mut fields) = pick(snapshots, random).clone() else {
            panic!("expected named fields");
        };
        let donor = pick(snapshots, random);
        let parts = ["provenance", "machine", "session", "session", "session"];
        let part = *pick(&parts, random);
        let (_, value) = fields.iter_mut().find(|it| it.0 == part).unwrap();
        damage(value, donor.within(part, Ok).unwrap(), random);
        let fields: Vec<_> = fields.iter().map(|it| (&*it.0, it.1.clone())).collect();
        restored += usize::from(go_on(format::encode(&fields), description).is_some());
    });
    assert!(restored > 0);
}
