//! The file of `--transcript`, which grows with the run.

use std::fs;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use super::identity::real;
use super::output::Output;
use super::sink::Sink;
use super::{atomic, contents, ledger};
use crate::failure::Failure;

/// A new file can be read as it grows. An old one stays until the run ends, since the guest may
/// yet include it, and the text waits in a file with no name.
pub(crate) struct Transcript {
    sink: Sink,
    replaces: Option<Output>,
    failure: Option<Failure>,
}

impl Transcript {
    pub(crate) fn start(output: Output) -> Result<Self, Failure> {
        let (sink, replaces) = if output.replaces_contents() {
            let spool = tempfile::tempfile_in(real(output.path()).with_file_name("."));
            let spool = spool.or_else(|_| tempfile::tempfile());
            let spool = spool.map_err(|error| output.failure(error))?;
            (Sink::File(output.path().into(), spool), Some(output))
        } else {
            (output.into_sink()?, None)
        };
        Ok(Self {
            sink,
            replaces,
            failure: None,
        })
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        matches!(self.sink, Sink::StandardOutput)
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        if self.failure.is_none() {
            self.failure = self.sink.write(bytes).err();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Puts the text in place of any old file. Returns what the user should be told of that.
    pub(crate) fn finish(self) -> Result<Option<String>, Failure> {
        self.failure.map_or(Ok(()), Err)?;
        let (Sink::File(path, mut spool), Some(mut output)) = (self.sink, self.replaces) else {
            return Ok(None);
        };
        output.check()?;
        let backup = contents::is_forth_source(&path).then(|| back_up(&path));
        let backup = backup.transpose();
        let backup = backup.map_err(|it| Failure::cannot("keep a copy of", path.display(), it))?;
        spool.rewind().map_err(|error| output.failure(error))?;
        output.write(spool)?;
        Ok(backup.map(|backup| {
            let (path, backup) = (path.display(), backup.display());
            format!("{path} looked like Forth source, so the old file is kept as {backup}")
        }))
    }
}

/// Copies a file to `NAME~` or, if that holds something else, to `NAME.~2~` and so on.
fn back_up(path: &Path) -> io::Result<PathBuf> {
    let name = |number: u64| {
        let mut name = path.as_os_str().to_owned();
        name.push(match number {
            1 => "~".into(),
            _ => format!(".~{number}~"),
        });
        PathBuf::from(name)
    };
    let names = (1..).map(name);
    let names = names.filter(|it| !ledger::is_used_as(it, ledger::Use::Output));
    let (old, metadata) = (fs::read(path)?, path.metadata()?);
    let is_copy = |name: &PathBuf| {
        let is_alike = |it: fs::Metadata| it.is_file() && it.len() == metadata.len();
        name.symlink_metadata().is_ok_and(is_alike) && fs::read(name).is_ok_and(|it| it == old)
    };
    let mut taken = names.clone().take_while(|it| it.symlink_metadata().is_ok());
    match taken.find(is_copy) {
        Some(copy) => Ok(copy),
        None => atomic::create(names, Some(&metadata), &mut &old[..]),
    }
}
