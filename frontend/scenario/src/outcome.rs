//! Runs a scenario on each of its machines, and words the result.

use std::fmt::Write;

use escapade_session::internal::{visible, visible_lines};

use crate::bless::Changes;
use crate::document::{Document, Span};
use crate::entry::Entry;
use crate::error::ScenarioError;
use crate::judge::Mismatch;
use crate::play::{Played, play};

const NOTICE: &str = "notice: it was made with another build of Escapade, and --bless renews it";
/// How much of a step is quoted.
const QUOTED_CHARACTERS: usize = 72;

pub struct Outcome {
    pub entry: Entry,
    pub failure: Option<Explanation>,
    /// A line for each difference that is only Escapade's own.
    pub notices: Vec<String>,
    pub changes: Changes,
}

pub struct Explanation {
    /// One line.
    pub summary: String,
    pub details: String,
}

impl Outcome {
    pub fn of(entry: Entry, bless: bool) -> Result<Self, ScenarioError> {
        let (document, cases) = (&entry.document, entry.load()?);
        let (mut blessings, mut notices, mut faults) = (Vec::new(), Vec::new(), Vec::new());
        for case in &cases {
            let mut played = play(case, bless)?;
            let tolerated = std::mem::take(&mut played.tolerated);
            let ours = tolerated.iter().filter(|it| it.is_notice);
            notices.extend(ours.map(|it| format!("on {}, {}", case.machine, it.cause)));
            let blessing = |it: Mismatch| Some((it.span, it.blessing?));
            blessings.push(tolerated.into_iter().filter_map(blessing).collect());
            faults.extend((!played.mismatches.is_empty()).then_some((&*case.machine, played)));
        }
        let failure = explain(document, &faults);
        let changes = match bless && failure.is_none() {
            true => Changes::new(&entry, &cases, blessings),
            false => Changes::default(),
        };
        Ok(Self {
            entry,
            failure,
            notices,
            changes,
        })
    }

    /// The scenario's part of the report.
    pub fn lines(&self) -> String {
        let title = visible(&self.entry.title());
        let notice = |text| format!("          {text}\n");
        let notices: String = self.notices.iter().map(notice).collect();
        visible_lines(&match &self.failure {
            Some(failure) => format!("FAILED  {title}\n\n{}\n", failure.details),
            None if !self.changes.is_empty() => format!("blessed {title}\n"),
            None if notices.is_empty() => format!("ok      {title}\n"),
            None => format!("ok      {title}\n        {NOTICE}\n{notices}"),
        })
    }
}

/// Machines that fail alike share one account, with the screen of the first.
fn explain(document: &Document, faults: &[(&str, Played)]) -> Option<Explanation> {
    let (machine, fault) = faults.first()?;
    let cause = fault.mismatches.first()?.cause.lines().next()?;
    let summary = format!("on {machine}: {}", cause.trim_end_matches(':'));
    let mut accounts: Vec<(String, Vec<&str>, &str)> = Vec::new();
    for (machine, fault) in faults {
        let account = account(document, fault);
        match accounts.iter_mut().find(|(it, ..)| *it == account) {
            Some((_, machines, _)) => machines.push(machine),
            None => accounts.push((account, vec![machine], &fault.screen)),
        }
    }
    let mut details = String::new();
    for (account, machines, screen) in accounts {
        let _ = write!(details, "  on {}:\n{account}", machines.join(", "));
        let _ = writeln!(details, "    the final screen of {}:", machines[0]);
        for row in screen.split('\n') {
            details += format!("      | {}", visible(row)).trim_end();
            details.push('\n');
        }
    }
    Some(Explanation { summary, details })
}

fn account(document: &Document, fault: &Played) -> String {
    let mut text = String::new();
    for mismatches in fault.mismatches.chunk_by(|a, b| a.span == b.span) {
        let span = &mismatches[0].span;
        let (place, step) = (document.place(span), quote(document, span));
        let _ = writeln!(text, "    {place}: {step}");
        for line in mismatches.iter().flat_map(|it| it.cause.lines()) {
            let _ = writeln!(text, "      {}", visible(line));
        }
    }
    text
}

fn quote(document: &Document, span: &Span) -> String {
    let step = &document.text[span.clone()];
    let line = step.lines().next().unwrap_or_default();
    let start: String = line.chars().take(QUOTED_CHARACTERS).collect();
    visible(&start) + if start == step { "" } else { "..." }
}
