//! The Forth's blocks.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::error::IoError;
use crate::files::{FileKind, FileSystem};

/// The bytes in a block.
pub const BLOCK_SIZE: usize = 1024;
/// The length of a line in a block.
pub const BLOCK_COLUMNS: usize = 64;

/// Where blocks are kept. The default has none, so that `BLOCK` throws.
#[derive(Clone, Debug, Default)]
pub struct Blocks {
    /// The file is read for each transfer, so that edits from outside are seen.
    pub(crate) path: Option<PathBuf>,
    /// Where writes go, if they are not to reach the file.
    scratch: Option<BTreeMap<u16, Vec<u8>>>,
    /// The user has asked that the file be left as it is.
    pub(crate) is_protected: bool,
    /// The host will not have the file written.
    is_unwritable: bool,
}

impl Blocks {
    /// The file need not exist before the first write, but its folder must.
    pub fn in_file(files: &dyn FileSystem, path: &Path) -> Result<Self, IoError> {
        let usable = match files.resolve(path) {
            Ok((_, FileKind::File)) => files.read_medium(path, 0, 0).map(drop),
            Ok(_) => Err(io::Error::other("it is not a regular file")),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                files.resolve(&path.with_file_name(".")).map(drop)
            }
            Err(error) => Err(error),
        };
        usable.map_err(|cause| IoError::new("keep blocks in", path.display(), cause))?;
        let path = Some(path.into());
        Ok(Self {
            path,
            ..Self::default()
        })
    }

    /// Blocks that are given by their numbers. Blanks fill out each, and all the others.
    pub fn in_memory(blocks: BTreeMap<u16, Vec<u8>>) -> Self {
        let scratch = Some(blocks);
        Self {
            scratch,
            ..Self::default()
        }
    }

    /// Makes what the guest writes last only for the run.
    pub fn scratch(self) -> Self {
        let scratch = self.scratch.or(self.path.is_some().then(BTreeMap::new));
        Self { scratch, ..self }
    }

    /// The file, if there is one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// All that the guest can reach of the file, which is nothing if it does not exist yet.
    pub fn file_contents(&self, files: &dyn FileSystem) -> Result<Vec<u8>, IoError> {
        self.read_file(files, 0, BLOCK_SIZE << u16::BITS)
    }

    /// Asks the host for the right to write the file, unless nothing is to reach it.
    pub(crate) fn claim(&mut self, files: &dyn FileSystem, read_only: bool) -> Result<(), IoError> {
        let Some(path) = self.path.as_ref().filter(|_| self.scratch.is_none()) else {
            return Ok(());
        };
        self.is_protected |= read_only;
        if !self.is_protected {
            let refused = |cause| IoError::new("keep blocks in", path.display(), cause);
            self.is_unwritable = !files.claim_blocks(path).map_err(refused)?;
        }
        Ok(())
    }

    pub(crate) fn exist(&self) -> bool {
        self.path.is_some() || self.scratch.is_some()
    }

    pub(crate) fn read(&self, files: &dyn FileSystem, block: u16) -> Result<Vec<u8>, IoError> {
        let kept = self.scratch.as_ref().and_then(|it| it.get(&block)).cloned();
        let mut bytes =
            kept.map_or_else(|| self.read_file(files, offset(block), BLOCK_SIZE), Ok)?;
        bytes.resize(BLOCK_SIZE, b' ');
        Ok(bytes)
    }

    pub(crate) fn write(
        &mut self,
        files: &dyn FileSystem,
        block: u16,
        bytes: Vec<u8>,
    ) -> Result<(), IoError> {
        if let Some(scratch) = &mut self.scratch {
            scratch.insert(block, bytes);
        } else if let Some(path) = &self.path {
            let written = if self.is_protected {
                Err(io::Error::other("it is write-protected by --read-only"))
            } else if self.is_unwritable {
                Err(io::Error::other("it is read-only"))
            } else {
                files.write_block(path, offset(block), &bytes)
            };
            written.map_err(|cause| IoError::new("write", path.display(), cause))?;
        }
        Ok(())
    }

    fn read_file(
        &self,
        files: &dyn FileSystem,
        at: u64,
        length: usize,
    ) -> Result<Vec<u8>, IoError> {
        let Some(path) = &self.path else {
            return Ok(Vec::new());
        };
        match files.read_medium(path, at, length) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
            read => read.map_err(|cause| IoError::new("read", path.display(), cause)),
        }
    }
}

fn offset(block: u16) -> u64 {
    u64::from(block) * BLOCK_SIZE as u64
}
