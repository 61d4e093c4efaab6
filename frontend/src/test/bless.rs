//! Writes what has been blessed: the pictures at once, and each scenario file when it is done.

use std::sync::Arc;
use std::{fs, io, mem};

use escapade_scenario::{Document, Edit, Outcome};

use crate::failure::Failure;
use crate::file;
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
            let written = (path.parent().map_or(Ok(()), fs::create_dir_all))
                .and_then(|()| fs::write(path, png?));
            written.map_err(|error| file::unwritable(path, error))?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        let Some(document) = self.document.take().filter(|_| !self.edits.is_empty()) else {
            return Ok(());
        };
        let written = replace(&document, &document.edited(mem::take(&mut self.edits)));
        written.map_err(|it| Failure::cannot("bless", document.path.display(), it))
    }
}

fn replace(old: &Document, new: &str) -> io::Result<()> {
    if old.path.metadata()?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    if !Document::read(Arc::new(HostFiles), &old.path).is_ok_and(|now| now.text == old.text) {
        return Err(io::Error::other("it has changed since it was read"));
    }
    file::replace(&old.path, new)
}
