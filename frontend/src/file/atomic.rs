//! Puts a file in place whole: it is written as a draft beside its place, and then renamed.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Seek};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// Held for as long as a draft exists.
fn drafting() -> MutexGuard<'static, ()> {
    static DRAFTING: Mutex<()> = Mutex::new(());
    DRAFTING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Waits for any draft to be done with, and lets no other begin.
pub(super) fn stop() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| mem::forget(drafting()));
}

/// An empty file beside `path`, with the permissions of any new file.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    let builder = builder.prefix(".escapade-");
    builder.make_in(path.with_file_name("."), |it| File::create_new(it))
}

/// Finds out, with no change to it, whether a real path can be written.
pub(super) fn check(path: &Path) -> io::Result<()> {
    match path.metadata() {
        Ok(old) if old.is_dir() => Err(io::Error::other("it is a folder")),
        // The permissions count even for a user who could override them.
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => File::options().write(true).open(path).map(drop),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        Err(error) if path.to_string_lossy().ends_with(std::path::is_separator) => Err(error),
        Err(_) => {
            let _drafting = drafting();
            draft(path).map(drop)
        }
    }
}

/// Makes or replaces the file at a real path.
pub(super) fn replace(path: &Path, contents: &mut dyn io::Read) -> io::Result<()> {
    let _drafting = drafting();
    let old = path.metadata().ok();
    // A file in a closed folder, or one that is mounted by itself, can only be written in place.
    let is_fixed = |error: &io::Error| {
        use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
        let kinds = [PermissionDenied, ReadOnlyFilesystem, ResourceBusy];
        old.is_some() && kinds.contains(&error.kind())
    };
    let overwrite = |contents: &mut dyn io::Read| io::copy(contents, &mut File::create(path)?);
    let mut draft = match draft(path) {
        Err(error) if is_fixed(&error) => return overwrite(contents).map(drop),
        draft => draft?,
    };
    fill(draft.as_file_mut(), old.as_ref(), contents)?;
    match draft.persist(path) {
        Err(mut refusal) if is_fixed(&refusal.error) => {
            refusal.file.rewind()?;
            overwrite(&mut refusal.file).map(drop)
        }
        renamed => renamed.map(drop).map_err(|it| it.error),
    }
}

/// Makes a file under the first of some `names`, all in one folder, that is free.
pub(super) fn create(
    names: impl Iterator<Item = PathBuf>,
    like: Option<&Metadata>,
    contents: &mut dyn io::Read,
) -> io::Result<PathBuf> {
    let (_drafting, mut names) = (drafting(), names.peekable());
    let mut draft = draft(names.peek().ok_or(ErrorKind::AlreadyExists)?)?;
    fill(draft.as_file_mut(), like, contents)?;
    for name in names {
        match draft.persist_noclobber(&name) {
            Ok(_) => return Ok(name),
            Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => {
                draft = refusal.file;
            }
            Err(refusal) => return Err(refusal.error),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}

/// A draft that stands in for an `old` file gets its owner and permissions.
fn fill(draft: &mut File, old: Option<&Metadata>, contents: &mut dyn io::Read) -> io::Result<()> {
    if let Some(old) = old {
        // Only some users may give a file away, and only some file systems have permissions.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(&*draft, None, Some(old.gid()));
            let _ = fchown(&*draft, Some(old.uid()), None);
        }
        let _ = draft.set_permissions(old.permissions());
    }
    io::copy(contents, draft)?;
    // Or a power cut could leave neither the old contents nor the new.
    old.map_or(Ok(()), |_| draft.sync_all())
}
