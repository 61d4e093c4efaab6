//! `escapade run` and `escapade debug`.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use escapade_scenario::{Document, Recorder};
use escapade_session::{Ending, Session, SessionConfig, Snapshot, Status, describe};

use crate::artifacts::Artifacts;
use crate::failure::Failure;
use crate::file::{has_contents, unwritable};
use crate::host::Host;
use crate::host_files::HostFiles;
use crate::options::{Input, Mode, RunOptions, read_inputs};
use crate::output::Output;
use crate::saver::Saver;
use crate::signals::Signals;
use crate::{batch, monitor, terminal};

/// What stands between the session and the user.
enum Front {
    Batch,
    Terminal,
    Monitor,
    /// With whether a halted machine stays to be looked at.
    #[cfg(feature = "window")]
    Window(Box<crate::window::Display>, bool),
}

pub(crate) fn run(options: &RunOptions) -> Result<Status, Failure> {
    let named = describe(&HostFiles, &options.machine)?;
    let snapshot = options
        .restore
        .as_ref()
        .map(|it| Snapshot::open(&HostFiles, it, &named));
    let snapshot = snapshot.transpose()?;
    let is_scripted = !options.inputs.is_empty()
        || options.session.has_keys
        || options.session.config.until.is_some()
        || snapshot.as_ref().is_some_and(Snapshot::is_unfinished);
    let has_person = match options.mode {
        Mode::Window => true,
        Mode::Headless => io::stdin().is_terminal() && !is_scripted,
        Mode::Monitor => io::stdin().is_terminal(),
    };
    if options.mode == Mode::Monitor && options.inputs.contains(&Input::Stdin) {
        return Err(Failure::new("standard input is for the monitor's commands"));
    }
    let inputs = read_inputs(&options.inputs)?;
    let mut config = options.session.config(has_person)?;
    // The monitor's script, too, can give keys and go on after an error.
    (config.inputs, config.attended) = (inputs, has_person || options.mode == Mode::Monitor);
    let mut session = match &snapshot {
        Some(snapshot) => Session::restore(snapshot, config.clone())?,
        None => Session::new(&named, config.clone())?,
    };
    // A headless run that has nothing else to do takes its source from a pipe.
    if options.mode == Mode::Headless && !is_scripted && !has_person && session.expects_forth() {
        config.inputs = read_inputs(&[Input::Stdin])?;
        config
            .inputs
            .retain(|it| snapshot.is_none() || it.lines().next().is_some());
        config
            .inputs
            .iter()
            .for_each(|it| session.add_input(it.clone()));
    }
    let is_open_ended =
        config.max_seconds.is_none() && !options.session.has_keys && config.until.is_none();
    let recorder = options
        .results
        .record
        .as_ref()
        .map(|path| recorder(options, config, path));
    let recorder = recorder.transpose()?;
    let mut files = files_read(options, snapshot.as_ref());
    let saver = Saver::new(options.save.clone(), &files)?;
    files.extend(options.save.iter().chain(&options.restore).map(|it| &**it));
    let front = match options.mode {
        Mode::Monitor => Front::Monitor,
        Mode::Window => open_window(session.description().title(), is_open_ended)?,
        Mode::Headless if has_person => Front::Terminal,
        Mode::Headless => Front::Batch,
    };
    let artifacts = Artifacts::create(&options.results, &files)?;
    session.trace(&options.trace);
    drive(session, front, has_person, artifacts, recorder, &saver)
}

fn recorder(options: &RunOptions, config: SessionConfig, path: &Path) -> Result<Recorder, Failure> {
    let is_scenario =
        || Document::read(Arc::new(HostFiles), path).is_ok_and(|it| it.is_one_scenario());
    let refusal = if !(config.media.drives.is_empty() && config.media.roms.is_empty()) {
        "a scenario has no disks or ROMs, so --record cannot go with --attach or --rom"
    } else if options.restore.is_some() {
        "a scenario starts with the boot, so --record cannot go with --restore"
    } else if options.mode == Mode::Monitor {
        "a scenario has no monitor, so --record goes with `run` and not with `debug`"
    } else if has_contents(path) && !is_scenario() {
        // Which files the guest will include, or the user drop, is not known yet.
        return Err(unwritable(
            path,
            io::Error::other("it exists, and is not a scenario"),
        ));
    } else {
        let folder = path.with_file_name(".").canonicalize();
        let folder = folder.map_err(|error| unwritable(path, error))?;
        return Ok(Recorder::new(&options.machine, config, folder)?);
    };
    Err(Failure::new(refusal))
}

fn drive(
    mut session: Session,
    front: Front,
    has_person: bool,
    mut artifacts: Artifacts,
    recorder: Option<Recorder>,
    saver: &Saver,
) -> Result<Status, Failure> {
    let recorder = recorder.zip(artifacts.record.take());
    if recorder.is_some() {
        session.start_recording();
    }
    if saver.saves_at_the_end() {
        session.expect_to_be_saved();
    }
    // A terminal must not be left raw, and Ctrl-C only pauses a person's monitor.
    let has_terminal = has_person && matches!(front, Front::Terminal | Front::Monitor);
    let signals = match has_terminal || recorder.is_some() || saver.saves_at_the_end() {
        true => Signals::catch(has_person),
        false => Signals::default(),
    };
    let prints = matches!(front, Front::Batch | Front::Monitor);
    let mut host = Host::new(Output::new(prints, artifacts.transcript.take()), signals);
    let leaves_message = matches!(front, Front::Batch | Front::Monitor | Front::Terminal);
    let start = Instant::now();
    let ending = match front {
        Front::Batch => batch::run(&mut session, &mut host),
        Front::Monitor => monitor::run(&mut session, &mut host),
        Front::Terminal => terminal::run(&mut session, &mut host),
        #[cfg(feature = "window")]
        Front::Window(display, stays) => {
            crate::window::run(*display, &mut session, &mut host, saver, stays)
        }
    };
    session.stop_inspecting();
    if leaves_message && let Some(message) = ending.as_ref().ok().and_then(Ending::message) {
        host.output.print_error(message);
    }
    let written = artifacts.finish(session.machine(), start.elapsed(), &mut host.output);
    let saved = saver.saves_at_the_end().then(|| saver.save(&session));
    let recorded = recorder.map_or(Ok(()), |(recorder, mut sink)| {
        host.output
            .append(&mut sink, &recorder.scenario(&mut session))
    });
    saved.transpose()?;
    host.signals.obey();
    let status = ending?.status();
    written.and(recorded).map(|()| status)
}

#[cfg(feature = "window")]
fn open_window(title: &str, stays_when_halted: bool) -> Result<Front, Failure> {
    Ok(Front::Window(
        Box::new(crate::window::open(title)?),
        stays_when_halted,
    ))
}

#[cfg(not(feature = "window"))]
fn open_window(_title: &str, _stays_when_halted: bool) -> Result<Front, Failure> {
    Err(Failure::new(
        "this build has no window; use --headless, or build with the `window` feature",
    ))
}

fn files_read<'a>(options: &'a RunOptions, snapshot: Option<&'a Snapshot>) -> Vec<&'a Path> {
    let inputs = options.inputs.iter().filter_map(|input| match input {
        Input::File(path) => Some(&**path),
        _ => None,
    });
    let SessionConfig { code, media, .. } = &options.session.config;
    let description = Some(Path::new(&options.machine)).filter(|it| it.extension().is_some());
    (inputs
        .chain(options.session.blocks.as_deref())
        .chain(description))
    .chain(code.loads.iter().map(|it| &*it.path))
    .chain(media.drives.iter().chain(&media.roms).map(|it| &*it.1))
    .chain(snapshot.into_iter().flat_map(Snapshot::files))
    .collect()
}
