//! The files that a run leaves behind.

use std::path::PathBuf;
use std::time::Duration;

use escapade_machines::{Frame, Machine};
use escapade_view::picture::Picture;

use crate::failure::Failure;
use crate::file::{Kind, Output};
use crate::host::Host;
use crate::options::ResultPaths;

pub(crate) struct Artifacts {
    pub(crate) transcript: Option<Output>,
    pub(crate) record: Option<Output>,
    screen: Option<Output>,
    screenshot: Option<Output>,
    stats: Option<Output>,
}

impl Artifacts {
    /// Makes sure that all the files can be written, and changes none.
    pub(crate) fn claim(paths: &ResultPaths) -> Result<Self, Failure> {
        let claim = |path: &Option<PathBuf>, kind| {
            let output = path.as_deref().map(|it| Output::claim(it, kind));
            output.transpose()
        };
        let mut all = Self {
            transcript: claim(&paths.transcript, Kind::Transcript)?,
            screen: claim(&paths.screen, Kind::Result)?,
            screenshot: claim(&paths.screenshot, Kind::Result)?,
            stats: claim(&paths.stats, Kind::Result)?,
            record: claim(&paths.record, Kind::Recording)?,
        };
        let outputs = [
            &mut all.transcript,
            &mut all.record,
            &mut all.screen,
            &mut all.screenshot,
            &mut all.stats,
        ];
        outputs.into_iter().flatten().try_for_each(Output::open)?;
        Ok(all)
    }

    /// Writes all that can be written, and tells how each went.
    pub(crate) fn finish(
        self,
        machine: &Machine,
        host_time: Duration,
        host: &mut Host,
    ) -> impl Iterator<Item = Result<(), Failure>> + use<> {
        let mut write = |output: Output, text: String| host.write_result(output, &text);
        let results = [
            self.screen.map(|it| write(it, machine.screen_text())),
            self.stats.map(|it| write(it, stats(machine, host_time))),
            (self.screenshot).map(|mut it| it.write(&screenshot(machine)?[..])),
        ];
        results.into_iter().flatten()
    }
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
