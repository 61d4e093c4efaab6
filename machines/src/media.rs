//! Disks and tapes. They live in memory, and the host is told of each write.

use std::ops::Range;

use escapade_cores::state;

/// A disk or a tape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Medium {
    /// The ending of its file's name, in lower case and with no dot. It may tell the format.
    pub extension: String,
    /// The contents, as in the file.
    pub bytes: Vec<u8>,
    /// Whether the guest is kept from writing.
    pub write_protected: bool,
}

impl Medium {
    /// One that the guest may write. The extension can be in either case.
    pub fn new(extension: &str, bytes: Vec<u8>) -> Self {
        Self {
            extension: extension.to_lowercase(),
            bytes,
            write_protected: false,
        }
    }
}

/// One of a machine's drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Drive(pub(crate) usize);

state! { Drive as usize, |it| it.0, |index| Some(Self(index)) }

/// A part of a medium that the guest has written: a whole sector, or as near as the format has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extent {
    /// Where the medium is.
    pub drive: Drive,
    /// The first byte.
    pub offset: usize,
    /// How many bytes.
    pub length: usize,
}

state! { Extent { drive, offset, length } }

impl Extent {
    /// The part of [`Medium::bytes`].
    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.length
    }
}

/// What a write has replaced.
pub(crate) struct Overwritten {
    pub(crate) extent: Extent,
    pub(crate) bytes: Box<[u8]>,
    /// Before the write, which may have made it grow.
    pub(crate) medium_length: usize,
}

pub(crate) struct Bay {
    pub(crate) name: String,
    pub(crate) device: usize,
    pub(crate) can_write: bool,
    pub(crate) medium: Option<Medium>,
}
