use std::sync::Arc;

use escapade_session::{MemoryFiles, Transcript};

use super::*;
use crate::{Document, Outcome, entries};

/// No tool can drop a file on the window, so this does to a session what the window does.
#[test]
fn a_file_that_is_dropped_edited_and_dropped_again_replays() {
    for description in Description::builtins() {
        let (mut files, mut config) = (MemoryFiles::default(), SessionConfig::default());
        let sources = ["1 .\n\n", "2 ."].map(|text| {
            files.insert("work/a.fth", text);
            Source::from_file(&files, Path::new("work/a.fth")).unwrap()
        });
        (config.files, config.folder, config.attended) =
            (Arc::new(files.clone()), "work".into(), true);
        let recorder = Recorder::new(description.name(), config.clone(), "/work".into()).unwrap();
        let mut session = Session::new(&description, config).unwrap();
        session.start_recording();
        for source in sources {
            session.add_input(source);
            session.run(session.after(2.0), &mut Transcript::default());
        }

        let text = recorder.scenario(&mut session);
        for step in [
            r#"Load(Text("1 .\n\n"))"#,
            r#"Load(File("a.fth"))"#,
            r#"Output("1 2 ")"#,
        ] {
            assert!(text.contains(step), "no {step} in {text}");
        }
        files.insert("work/a.ron", text);
        let document = Document::read(Arc::new(files), Path::new("work/a.ron")).unwrap();
        let outcome = Outcome::of(entries(document).unwrap().remove(0), false).unwrap();
        assert_eq!(outcome.lines(), "ok      work/a.ron\n");
    }
}
