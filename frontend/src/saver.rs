//! Writing a snapshot.

use std::path::{Path, PathBuf};

use escapade_session::Session;

use crate::failure::Failure;
use crate::file::{Kind, Output, save_numbered};

pub(crate) struct Saver {
    /// The file of `--save`.
    target: Option<Output>,
}

impl Saver {
    pub(crate) fn new(target: Option<&Path>) -> Result<Self, Failure> {
        let target = target.map(|it| Output::claim(it, Kind::Snapshot));
        target.transpose().map(|target| Self { target })
    }

    /// Saves to the file of `--save`, or else to a new one in the working directory. Returns its path.
    pub(crate) fn save(&mut self, session: &Session) -> Result<PathBuf, Failure> {
        let text = session.snapshot();
        let Some(output) = &mut self.target else {
            let unsaved = |it| Failure::cannot("save a snapshot in", "the working directory", it);
            return (text.and_then(|text| save_numbered(Path::new(""), &text))).map_err(unsaved);
        };
        let text = text.map_err(|error| output.failure(error))?;
        output.write(text.as_bytes())?;
        Ok(output.path().into())
    }
}
