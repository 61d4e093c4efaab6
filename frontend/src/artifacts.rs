//! The files that a run leaves behind.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use escapade_machines::{Frame, Machine};
use escapade_view::picture::Picture;

use crate::failure::Failure;
use crate::file::{self, IN_USE, Sink, unwritable};
use crate::host::Host;
use crate::options::ResultPaths;

pub(crate) struct Artifacts {
    pub(crate) transcript: Option<Sink>,
    pub(crate) record: Option<Sink>,
    screen: Option<Sink>,
    screenshot: Option<Sink>,
    stats: Option<Sink>,
}

impl Artifacts {
    /// Creates the files, unless one cannot be written or is among those that the run `reads`.
    pub(crate) fn create(paths: &ResultPaths, reads: &[&Path]) -> Result<Self, Failure> {
        let all = [
            &paths.transcript,
            &paths.screen,
            &paths.screenshot,
            &paths.stats,
            &paths.record,
        ];
        let files = all.into_iter().flatten().filter(|&it| it != Path::new("-"));
        let mut created = Vec::new();
        if let Err(failure) = check(files, reads, &mut created) {
            created.into_iter().for_each(|it| drop(fs::remove_file(it)));
            return Err(failure);
        }
        let create = |path: &Option<PathBuf>| path.as_deref().map(Sink::create).transpose();
        Ok(Self {
            transcript: create(&paths.transcript)?,
            record: create(&paths.record)?,
            screen: create(&paths.screen)?,
            screenshot: create(&paths.screenshot)?,
            stats: create(&paths.stats)?,
        })
    }

    /// Writes all that can be written.
    pub(crate) fn finish(
        self,
        machine: &Machine,
        host_time: Duration,
        host: &mut Host,
    ) -> Result<(), Failure> {
        let mut append = |mut sink: Sink, text: String| host.append(&mut sink, &text);
        let results = [
            self.screen.map(|it| append(it, machine.screen_text())),
            self.stats.map(|it| append(it, stats(machine, host_time))),
            self.screenshot
                .map(|mut it| it.write(&screenshot(machine)?)),
        ];
        results.into_iter().flatten().collect()
    }
}

/// Tries every file before any is emptied, and notes those that the trial `created`.
fn check<'a>(
    files: impl Iterator<Item = &'a PathBuf>,
    reads: &[&Path],
    created: &mut Vec<&'a Path>,
) -> Result<(), Failure> {
    let mut taken: Vec<_> = reads.iter().map(|it| file::real(it)).collect();
    // A device or a pipe holds nothing to lose, and a trial would end a pipe's reader.
    for path in files.filter(|it| !file::is_stream(it)) {
        let existed = path.symlink_metadata().is_ok();
        let trial = File::options().append(true).create(true).open(path);
        trial.map_err(|error| unwritable(path, error))?;
        created.extend((!existed).then_some(&**path));
        let real = file::real(path);
        if taken.contains(&real) {
            return Err(unwritable(path, io::Error::other(IN_USE)));
        }
        taken.push(real);
    }
    Ok(())
}

fn stats(machine: &Machine, host_time: Duration) -> String {
    let registers = machine.registers().into_iter();
    let registers: serde_json::Value = registers.map(|it| (it.name, it.value)).collect();
    let stats = serde_json::json!({
        "registers": registers,
        "instructions": machine.instructions(),
        "cycles": machine.cycles(),
        "emulated_seconds": machine.cycles() as f64 / machine.clock_hz() as f64,
        "host_seconds": host_time.as_secs_f64(),
    });
    format!("{stats:#}\n")
}

fn screenshot(machine: &Machine) -> Result<Vec<u8>, Failure> {
    let mut frame = Frame::default();
    machine.draw(&mut frame);
    let png = Picture::screenshot(&frame).to_png();
    png.map_err(|error| Failure::new(format!("cannot encode the screenshot: {error}")))
}
