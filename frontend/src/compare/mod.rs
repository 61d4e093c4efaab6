//! `escapade compare`, as a report.

mod contrast;
mod outcome;
mod report;

use std::thread;

use escapade_session::Status;

use crate::failure::Failure;
use crate::file::Sink;
use crate::lineup::{Participant, lineup};
use crate::options::{CompareOptions, ReportFormat};
use outcome::{Differences, Outcome};

pub(crate) fn compare(options: &CompareOptions, format: ReportFormat) -> Result<Status, Failure> {
    let participants = lineup(options)?;
    if options.inputs.is_empty() && !options.session.has_keys {
        return Err(Failure::new(
            "there is nothing to compare; give a file, -e TEXT, --demo NAME or --keys",
        ));
    }
    let run = |it: &Participant| Ok(Outcome::of(&it.name, it.session()?));
    let outcomes: Result<Vec<_>, Failure> = thread::scope(|scope| {
        let runs = Vec::from_iter(participants.iter().map(|it| scope.spawn(move || run(it))));
        runs.into_iter()
            .map(|it| it.join().expect("a run does not panic"))
            .collect()
    });
    let outcomes = outcomes?;
    let differences = Differences::among(&outcomes);
    let report = match format {
        ReportFormat::Plain => report::plain(&outcomes, &differences),
        ReportFormat::Markdown => report::markdown(&outcomes, &differences),
        ReportFormat::Json => report::json(&outcomes, &differences),
    };
    Sink::standard_output().write(report.as_bytes())?;
    Ok(match differences.names()[..] {
        [] => Status::Done,
        _ => Status::Failed,
    })
}
