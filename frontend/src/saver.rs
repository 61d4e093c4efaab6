//! Writing a snapshot.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use escapade_session::Session;

use crate::failure::Failure;
use crate::file::{IN_USE, draft, is_stream, real, replace};

pub(crate) struct Saver {
    /// The file of `--save`.
    target: Option<PathBuf>,
}

impl Saver {
    /// Makes sure, before the run, that `--save` can be written and is none of the files it `reads`.
    pub(crate) fn new(target: Option<PathBuf>, reads: &[&Path]) -> Result<Self, Failure> {
        if let Some(path) = &target {
            let reads = reads.iter().copied().chain([Path::new("/dev/stdin")]);
            check(path, reads).map_err(|error| unsaved(path, error))?;
        }
        Ok(Self { target })
    }

    /// Saves to the file of `--save`, or else to a new one in the working directory. Returns its path.
    pub(crate) fn save(&self, session: &Session) -> Result<PathBuf, Failure> {
        let text = session.snapshot();
        let Some(path) = &self.target else {
            let written = text.and_then(|text| write_numbered(Path::new(""), &text));
            return written.map_err(|error| unsaved(Path::new("the working directory"), error));
        };
        // Which files the guest would include was not known before the run.
        check(path, session.sources_read())
            .and_then(|()| replace(path, &text?))
            .map_err(|error| unsaved(path, error))?;
        Ok(path.clone())
    }
}

fn unsaved(path: &Path, error: io::Error) -> Failure {
    Failure::cannot("save a snapshot in", path.display(), error)
}

fn check<'a>(path: &Path, mut reads: impl Iterator<Item = &'a Path>) -> io::Result<()> {
    let target = real(path);
    let cause = match path.metadata() {
        _ if is_stream(path) => return Ok(()),
        _ if path == Path::new("-") => "give a file, as standard output is the program's",
        _ if reads.any(|it| real(it) == target) => IN_USE,
        Ok(metadata) if metadata.is_dir() => "it is a folder",
        Ok(metadata) if metadata.permissions().readonly() => "it is read-only",
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ => return draft(&target, "").map(drop),
    };
    Err(io::Error::other(cause))
}

fn write_numbered(folder: &Path, text: &str) -> io::Result<PathBuf> {
    let name = |number: u64| folder.join(format!("escapade-{number}.snap"));
    let (mut file, mut number) = (draft(&name(1), text)?, 1);
    file.as_file().sync_all()?;
    loop {
        match file.persist_noclobber(name(number)) {
            Ok(_) => return Ok(name(number)),
            Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => file = refusal.file,
            Err(refusal) => return Err(refusal.error),
        }
        number += 1;
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn numbered_files_never_replace_one_another() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("escapade-2.snap"), "mine").unwrap();
        let names = ["a", "b"].map(|text| write_numbered(folder.path(), text).unwrap());
        let expected = ["escapade-1.snap", "escapade-3.snap"];
        assert_eq!(names, expected.map(|it| folder.path().join(it)));
        assert_eq!(fs::read_to_string(&names[1]).unwrap(), "b");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
