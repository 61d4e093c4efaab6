//! Plays what the machines' speakers do, while they run at true speed.

use std::time::Duration;

use escapade_view::synthesizer::{RATE, Synthesizer};
use escapade_view::track::Track;
use sdl2::Sdl;
use sdl2::audio::{AudioCallback, AudioDevice, AudioSpecDesired};

use super::pane::Pane;
use crate::host::Host;
use crate::pace::FRAME;

/// Samples that the device takes at a time.
const PERIOD: u16 = 512;

/// A track for each pane.
struct Mixer(Vec<Track>);

impl AudioCallback for Mixer {
    type Channel = f32;

    fn callback(&mut self, samples: &mut [f32]) {
        for sample in samples {
            let sum: f32 = self.0.iter_mut().map(Track::next_sample).sum();
            *sample = sum.clamp(-1.0, 1.0);
        }
    }
}

pub(super) struct Sound {
    sdl: Sdl,
    /// The device is opened, or found missing, at the first sound.
    device: Option<Option<AudioDevice<Mixer>>>,
    synthesizers: Vec<Synthesizer>,
}

impl Sound {
    pub(super) fn new(sdl: Sdl) -> Self {
        Self {
            sdl,
            device: None,
            synthesizers: Vec::new(),
        }
    }

    /// How long the window may sleep before the sound runs dry, if there is any.
    pub(super) fn idle_time(&self) -> Option<Duration> {
        let is_sounding = self.synthesizers.iter().any(Synthesizer::is_sounding);
        is_sounding.then_some(FRAME)
    }

    /// Plays what the machines have done since the last call.
    pub(super) fn play(&mut self, panes: &mut [Pane], host: &mut Host) {
        (self.synthesizers).resize_with(panes.len(), Synthesizer::default);
        for (index, pane) in panes.iter_mut().enumerate() {
            let is_heard = !matches!(self.device, Some(None))
                && pane.ending.is_none()
                && !pane.pacer.is_unthrottled(pane.session);
            let edges = pane.session.listen(is_heard);
            let (machine, synthesizer) = (pane.session.machine(), &mut self.synthesizers[index]);
            let samples = match is_heard {
                true => synthesizer.render(&edges, machine.cycles(), machine.clock_hz()),
                false => synthesizer.die_away(),
            };
            if !samples.is_empty() {
                self.queue(index, samples, host);
            }
        }
    }

    fn queue(&mut self, index: usize, samples: Vec<f32>, host: &mut Host) {
        let device = self.device.get_or_insert_with(|| {
            let warn = |cause: &String| {
                host.print_error(format_args!(
                    "there is no sound device, so the machine is silent ({cause})"
                ));
            };
            quietly(|| open(&self.sdl)).inspect_err(warn).ok()
        });
        if let Some(device) = device {
            let tracks = &mut device.lock().0;
            tracks.resize_with(self.synthesizers.len(), Track::default);
            tracks[index].extend(samples);
        }
    }
}

fn open(sdl: &Sdl) -> Result<AudioDevice<Mixer>, String> {
    let desired = AudioSpecDesired {
        freq: Some(RATE as i32),
        channels: Some(1),
        samples: Some(PERIOD),
    };
    let device = (sdl.audio()?).open_playback(None, &desired, |_| Mixer(Vec::new()))?;
    device.resume();
    Ok(device)
}

/// ALSA and its like write pages on standard error when they find no device.
#[cfg(unix)]
fn quietly<T>(action: impl FnOnce() -> T) -> T {
    use rustix::stdio::dup2_stderr;

    #[allow(clippy::disallowed_methods, reason = "it is no file of the user's")]
    let null = std::fs::File::options().write(true).open("/dev/null");
    let (Ok(null), Ok(stderr)) = (null, rustix::io::dup(std::io::stderr())) else {
        return action();
    };
    let _ = dup2_stderr(null);
    let result = action();
    let _ = dup2_stderr(stderr);
    result
}

#[cfg(not(unix))]
fn quietly<T>(action: impl FnOnce() -> T) -> T {
    action()
}
