//! Writes what has been blessed: the pictures at once, and each scenario file when it is done.

use std::sync::Arc;
use std::{io, mem};

use escapade_scenario::{Document, Edit, Outcome};

use crate::failure::Failure;
use crate::file::{Kind, Output};
use crate::host_files::HostFiles;

#[derive(Default)]
pub(super) struct Editor {
    document: Option<Arc<Document>>,
    edits: Vec<Edit>,
}

impl Editor {
    pub(super) fn apply(&mut self, outcome: Outcome) -> Result<(), Failure> {
        let (document, mut changes) = (outcome.entry.document, outcome.changes);
        let current = self.document.as_ref();
        if !current.is_some_and(|it| Arc::ptr_eq(it, &document)) {
            self.flush()?;
            self.document = Some(document);
        }
        self.edits.append(&mut changes.edits);
        for (path, png) in changes.pictures() {
            let mut output = Output::claim(path, Kind::Golden)?;
            let png = png.map_err(|error| output.failure(error))?;
            output.write(&png[..])?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        let Some(document) = self.document.take().filter(|_| !self.edits.is_empty()) else {
            return Ok(());
        };
        let mut output = Output::claim(&document.path, Kind::Scenario)?;
        let now = Document::read(Arc::new(HostFiles), &document.path);
        if !now.is_ok_and(|now| now.text == document.text) {
            return Err(output.failure(io::Error::other("it has changed since it was read")));
        }
        output.write(document.edited(mem::take(&mut self.edits)).as_bytes())
    }
}
