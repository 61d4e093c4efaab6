//! The real file system, as it is lent to sessions.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use escapade_session::{FileKind, FileSystem};

/// The disks that the guest may write, each open and locked until the program ends.
static DISKS: Mutex<Vec<(PathBuf, File)>> = Mutex::new(Vec::new());

pub(crate) struct HostFiles;

fn disks() -> MutexGuard<'static, Vec<(PathBuf, File)>> {
    DISKS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl HostFiles {
    /// One sector in one write, so that a kill leaves it old or new.
    pub(crate) fn write_sector(path: &Path, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let mut disks = disks();
        let disk = disks.iter_mut().find(|it| it.0 == path);
        let (_, file) = disk.ok_or(io::ErrorKind::NotFound)?;
        file.seek(SeekFrom::Start(offset))?;
        file.write_all(bytes)
    }
}

impl FileSystem for HostFiles {
    fn open(&self, path: &Path, offset: u64) -> io::Result<Box<dyn Read>> {
        let mut file = File::open(path)?;
        // A pipe cannot seek.
        if offset > 0 {
            file.seek(SeekFrom::Start(offset))?;
        }
        Ok(Box::new(file))
    }

    fn resolve(&self, path: &Path) -> io::Result<(PathBuf, FileKind)> {
        Ok(match path.metadata()? {
            it if it.is_file() => (path.canonicalize()?, FileKind::File),
            it if it.is_dir() => (path.canonicalize()?, FileKind::Folder),
            _ => (path.canonicalize().unwrap_or(path.into()), FileKind::Stream),
        })
    }

    fn write_block(&self, path: &Path, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let mut file = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)?;
        let gap = offset.saturating_sub(file.seek(SeekFrom::End(0))?);
        io::copy(&mut io::repeat(b' ').take(gap), &mut file)?;
        file.seek(SeekFrom::Start(offset))?;
        file.write_all(bytes)
    }

    fn claim_disk(&self, path: &Path) -> io::Result<bool> {
        // The permissions count even for a user who could override them.
        let metadata = path.metadata()?;
        let may_write = metadata.is_file() && !metadata.permissions().readonly();
        let Some(Ok(file)) = may_write.then(|| File::options().write(true).open(path)) else {
            return Ok(false);
        };
        // Each drive works on a copy, so two that wrote to one file would ruin it.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            let cause = "it is attached for writing already; use a copy, or --read-only";
            return Err(io::Error::other(cause));
        }
        disks().push((path.into(), file));
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_in_a_block_file_are_blank() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "short").unwrap();
        for (offset, byte) in [(3072, b'3'), (2048, b'2')] {
            let written = HostFiles.write_block(file.path(), offset, &[byte; 1024]);
            written.unwrap();
        }
        let expected = format!("{:2048}{:2<1024}{:3<1024}", "short", "", "");
        assert_eq!(std::fs::read_to_string(&file).unwrap(), expected);
    }
}
