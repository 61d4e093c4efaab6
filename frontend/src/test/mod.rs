//! `escapade test`.

mod bless;
mod junit;
mod parallel;
mod search;
mod tally;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use escapade_scenario::{Document, Entry, Outcome};
use escapade_session::Status;

use crate::failure::{Failure, bail};
use crate::file::real;
use crate::host_files::HostFiles;
use crate::options::TestOptions;
use crate::signals;
use tally::Tally;

const MOST_JOBS: usize = 256;
/// How long a signal may go unnoticed.
const SIGNAL_POLL: Duration = Duration::from_millis(100);

/// What the thread that runs the suite has to report.
enum Progress {
    Fault(Failure),
    /// The files are sound, and this many scenarios are to run.
    Start(usize),
    Outcome(Box<Outcome>, Duration),
    End,
}

fn entries(path: &Path) -> Result<Vec<Entry>, Failure> {
    let document = Document::read(Arc::new(HostFiles), path)?;
    Ok(escapade_scenario::entries(document)?)
}

impl TestOptions {
    fn matches(&self, entry: &Entry) -> bool {
        let has = |text: &String| entry.title().to_lowercase().contains(&text.to_lowercase());
        self.filter.as_ref().is_none_or(has)
    }

    fn share<T>(&self, all: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        let (index, count) = self.shard;
        all.skip(index - 1).step_by(count)
    }
}

/// The suite runs on a thread of its own, so that a signal need not wait for a scenario to end.
pub(crate) fn test(options: TestOptions) -> Result<Status, Failure> {
    let mut tally = Tally::new(options.junit.as_deref())?;
    signals::defer(false);
    let (sender, progress) = mpsc::sync_channel(1);
    thread::spawn(move || {
        let last = run(&options, &sender).err().map(Progress::Fault);
        (last.into_iter().chain([Progress::End])).try_for_each(|it| sender.send(it).ok())
    });
    if let Err(failure) = follow(&progress, &mut tally) {
        tally.add_fault(&failure);
    }
    tally.finish()
}

fn follow(progress: &Receiver<Progress>, tally: &mut Tally) -> Result<(), Failure> {
    while signals::caught().is_none() {
        match progress.recv_timeout(SIGNAL_POLL) {
            Ok(Progress::Fault(fault)) => tally.add_fault(&fault),
            Ok(Progress::Start(total)) => tally.start(total)?,
            Ok(Progress::Outcome(outcome, time)) => tally.add(*outcome, time)?,
            Ok(Progress::End) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => bail!("a scenario crashed the program"),
        }
    }
    bail!("a signal ended the run before every scenario was done")
}

/// Each file is read twice, to check it and to run it, so that few are in memory at a time.
fn run(options: &TestOptions, progress: &SyncSender<Progress>) -> Result<(), Failure> {
    let Some((files, matching)) = check_all(options, progress)? else {
        return Ok(());
    };
    let entries = files.iter().flat_map(|path| match self::entries(path) {
        Ok(entries) => entries.into_iter().map(Ok).collect(),
        Err(failure) => vec![Err(failure)],
    });
    let entries = entries.filter(|it| it.as_ref().map_or(true, |it| options.matches(it)));
    let total = options.share(0..matching).count();
    progress.send(Progress::Start(total))?;
    let jobs = options.jobs.or(thread::available_parallelism().ok());
    let jobs = jobs.map_or(1, usize::from).min(total).clamp(1, MOST_JOBS);
    parallel::in_order(
        options.share(entries),
        jobs,
        |entry| {
            let start = Instant::now();
            let outcome = Box::new(Outcome::of(entry?, options.bless)?);
            Ok(Progress::Outcome(outcome, start.elapsed()))
        },
        |outcome: Result<_, Failure>| Ok(progress.send(outcome?)?),
    )
}

/// The scenario files, and how many scenarios match. None if faults have been reported.
fn check_all(
    options: &TestOptions,
    progress: &SyncSender<Progress>,
) -> Result<Option<(Vec<PathBuf>, usize)>, Failure> {
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    let (mut matching, mut faults) = (0, HashSet::new());
    // What a list's scenarios share would be reported for each of them.
    let mut report = |fault: Failure| {
        if faults.insert(fault.to_string()) {
            let _ = progress.send(Progress::Fault(fault));
        }
    };
    for path in &options.paths {
        let mut has_no_scenarios = true;
        for file in search::files(path)? {
            let entries = self::entries(&file);
            has_no_scenarios &= entries.as_ref().is_ok_and(Vec::is_empty);
            if !seen.insert(real(&file)) {
                continue;
            }
            let entries = entries.map_err(&mut report).unwrap_or_default();
            for entry in entries.iter().filter(|it| options.matches(it)) {
                matching += 1;
                entry.check().unwrap_or_else(|error| report(error.into()));
            }
            files.push(file);
        }
        if has_no_scenarios {
            let message = format!("there are no scenarios in {}", path.display());
            report(Failure::new(message));
        }
    }
    match &options.filter {
        _ if !faults.is_empty() => Ok(None),
        Some(text) if matching == 0 => {
            bail!("--filter: no scenario has {text:?} in its path or name")
        }
        _ => Ok(Some((files, matching))),
    }
}
