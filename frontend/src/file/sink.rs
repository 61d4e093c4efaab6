//! An open file or stream, whose reader cannot keep a signal from ending the run.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

pub(crate) enum Sink {
    StandardOutput,
    StandardError,
    File(PathBuf, File),
}

pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    Sink::StandardOutput.write(text.as_ref())
}

impl Sink {
    pub(super) fn append_to(path: &Path) -> io::Result<Self> {
        let file = File::options().append(true).create(true).open(path)?;
        Ok(Self::File(path.into(), file))
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.write_all(bytes).map_err(|error| match self {
            Self::StandardOutput => Failure::cannot("write", "standard output", error),
            Self::StandardError => Failure::cannot("write", "standard error", error),
            Self::File(path, _) => Failure::cannot("write", path.display(), error),
        })
    }

    pub(super) fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::StandardOutput => write_all(&mut io::stdout().lock(), bytes),
            Self::StandardError => write_all(&mut io::stderr().lock(), bytes),
            Self::File(_, file) => write_all(file, bytes),
        }
    }
}

/// Never blocks in a write, which would go on after a signal.
#[cfg(unix)]
fn write_all(stream: &mut (impl Write + std::os::fd::AsFd), bytes: &[u8]) -> io::Result<()> {
    use std::os::fd::{AsRawFd, RawFd};
    use std::sync::Mutex;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    /// What a pipe that has room takes at once.
    const PIPE_BUF: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };
    /// The streams that have been given up, and are not waited for again.
    static STALLED: Mutex<Vec<RawFd>> = Mutex::new(Vec::new());

    let descriptor = stream.as_fd().as_raw_fd();
    for piece in bytes.chunks(PIPE_BUF) {
        loop {
            let is_ending = crate::signals::caught().is_some();
            let is_stalled = is_ending && STALLED.lock().is_ok_and(|it| it.contains(&descriptor));
            let (tv_sec, tv_nsec) = (0, if is_stalled { 0 } else { 500_000_000 });
            let patience = Timespec { tv_sec, tv_nsec };
            match poll(&mut [PollFd::new(stream, PollFlags::OUT)], Some(&patience)) {
                Ok(0) if is_ending => {
                    let _ = STALLED.lock().map(|mut it| it.push(descriptor));
                    return Err(io::Error::other("nothing is reading it"));
                }
                Ok(0) | Err(rustix::io::Errno::INTR) => {}
                _ => break,
            }
        }
        stream.write_all(piece)?;
        stream.flush()?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn write_all(stream: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes).and_then(|()| stream.flush())
}
