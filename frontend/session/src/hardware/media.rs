//! The user's own disks, tapes and ROMs.

use std::io;
use std::path::{Path, PathBuf};

use escapade_machines::{Description, Drive, Machine, Medium};

use crate::error::{Error, IoError};
use crate::files::{FileSystem, check_size, read_file};

/// No drive takes more than this.
const LONGEST_FILE: usize = 16 << 20;
/// An offset and a text that every Apple disk from any Escapade has. Such a disk needs no ROMs.
const APPLE_DISK_SIGNATURE: (usize, &[u8]) = (4, b"ESCAPADE FORTH");

/// Files for a machine's drives and ROM sockets, whose names are in lower case.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Media {
    /// Each drive and its file. A disk in the boot drive takes the Forth's place.
    pub drives: Vec<(String, PathBuf)>,
    /// Each socket and its file. Any ROM takes the Forth's place.
    pub roms: Vec<(String, PathBuf)>,
    /// Whether every medium, and the block file, is write-protected.
    pub read_only: bool,
}

/// A medium that is in a drive.
pub(crate) struct Attached {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) drive: Drive,
}

impl Media {
    pub(super) fn replaces_forth(&self, description: &Description) -> bool {
        let boots = |(name, _): &(String, _)| description.boot_drive() == Some(name);
        self.drives.iter().any(boots) || !self.roms.is_empty()
    }

    /// Fits the ROMs, fills the drives and starts the machine afresh.
    pub(super) fn install(
        &self,
        machine: &mut Machine,
        description: &Description,
        files: &dyn FileSystem,
    ) -> Result<Vec<Attached>, Error> {
        for (name, path) in self.roms.clone() {
            let fitted = machine.fit_rom(&name, read_file(files, &path, LONGEST_FILE)?);
            fitted.map_err(|cause| Error::Rom { name, path, cause })?;
        }
        let mut all = Vec::new();
        for (name, path) in &self.drives {
            let attached = attach(machine, files, name, path, self.read_only)?;
            let ((at, signature), medium) = (APPLE_DISK_SIGNATURE, machine.medium(attached.drive));
            let text = medium.and_then(|it| it.bytes.get(at..at + signature.len()));
            if description.boot_drive() == Some(name) && text != Some(signature) {
                self.check_boot_roms(path, description)?;
            }
            all.push(attached);
        }
        if !(self.drives.is_empty() && self.roms.is_empty()) {
            machine.reset();
        }
        Ok(all)
    }

    fn check_boot_roms(&self, disk: &Path, description: &Description) -> Result<(), Error> {
        let mut roms = description.boot_needs().to_vec();
        roms.retain(|name| !self.roms.iter().any(|it| it.0.eq_ignore_ascii_case(name)));
        let (disk, title) = (disk.into(), description.title().into());
        match roms.is_empty() {
            true => Ok(()),
            false => Err(Error::BootRomsMissing { disk, title, roms }),
        }
    }
}

pub(crate) fn attach(
    machine: &mut Machine,
    files: &dyn FileSystem,
    name: &str,
    path: &Path,
    read_only: bool,
) -> Result<Attached, IoError> {
    let mut insert = || {
        let is_writable = !read_only && machine.can_write(name) && files.claim_disk(path)?;
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let bytes = match is_writable {
            true => files.read_medium(path, 0, LONGEST_FILE + 1)?,
            false => files.read(path, 0, LONGEST_FILE + 1)?,
        };
        check_size(&bytes, LONGEST_FILE)?;
        let mut medium = Medium::new(&extension, bytes);
        medium.write_protected = !is_writable;
        machine.attach(name, medium).map_err(io::Error::other)
    };
    let object = format!("{} to `{name}`", path.display());
    let drive = insert().map_err(|cause| IoError::new("attach", object, cause))?;
    let (name, path) = (name.into(), path.into());
    Ok(Attached { name, path, drive })
}
