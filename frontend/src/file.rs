//! Writing the user's files, so that none is left half written.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::host_files::HostFiles;

/// Why a result may not go to a file.
pub(crate) const IN_USE: &str = "this run already uses that file";

pub(crate) fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::cannot("read", path.display(), error)
}

pub(crate) fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::cannot("write", path.display(), error)
}

/// A path made absolute and with no links, even if the file does not exist.
pub(crate) fn real(path: &Path) -> PathBuf {
    escapade_session::internal::real_path(&HostFiles, path)
}

/// Whether a path names a regular file that is not empty.
pub(crate) fn has_contents(path: &Path) -> bool {
    path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0)
}

/// Whether a path names a device or a pipe.
pub(crate) fn is_stream(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// A temporary file beside `path`, with the permissions of any new file.
pub(crate) fn draft(path: &Path, text: &str) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    let builder = builder.prefix(".escapade-");
    let mut file = builder.make_in(path.with_file_name("."), |it| File::create_new(it))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    Ok(file)
}

/// Replaces a file atomically, and keeps any link to it. A stream is only written to.
pub(crate) fn replace(path: &Path, text: &str) -> io::Result<()> {
    if is_stream(path) {
        return std::fs::write(path, text);
    }
    let path = real(path);
    let file = draft(&path, text)?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    Sink::standard_output().write(text.as_ref())
}

/// A file that is open for writing, or standard output.
pub(crate) struct Sink(Option<(PathBuf, File)>);

impl Sink {
    pub(crate) fn standard_output() -> Self {
        Self(None)
    }

    pub(crate) fn create(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self::standard_output());
        }
        let file = File::create(path).map_err(|error| unwritable(path, error))?;
        Ok(Self(Some((path.into(), file))))
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let Some((path, file)) = &mut self.0 else {
            let mut stdout = io::stdout();
            let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
            return written.map_err(|error| Failure::cannot("write", "standard output", error));
        };
        file.write_all(bytes)
            .map_err(|error| unwritable(path, error))
    }
}
