//! What makes two names one file.

use std::fs::{File, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Where Linux gives up too.
const MOST_LINKS: usize = 40;

/// Two files are one if they share either kind of identity.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Identity {
    /// It holds for a file that is yet to be made, and for one that an editor has replaced.
    Path(PathBuf),
    /// The device, the number, and the time of birth, since a number is soon used again.
    #[cfg_attr(not(unix), allow(dead_code))]
    Inode(u64, u64, Option<SystemTime>),
}

impl Identity {
    pub(super) fn all_of(path: &Path) -> impl Iterator<Item = Self> + use<> {
        let inode = path.metadata().ok().and_then(|it| Self::inode(&it));
        inode.into_iter().chain([Self::Path(real(path))])
    }

    #[cfg(unix)]
    pub(super) fn inode(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let birth = metadata.created().ok();
        Some(Self::Inode(metadata.dev(), metadata.ino(), birth))
    }

    #[cfg(not(unix))]
    pub(super) fn inode(_: &Metadata) -> Option<Self> {
        None
    }
}

/// Whether a path still leads to an open file.
pub(super) fn leads_to(path: &Path, file: &File) -> bool {
    let both = path.metadata().ok().zip(file.metadata().ok());
    both.is_some_and(|(named, open)| Identity::inode(&named) == Identity::inode(&open))
}

/// A path made absolute and free of links, even if the file does not exist.
pub(crate) fn real(path: &Path) -> PathBuf {
    (path.canonicalize()).unwrap_or_else(|_| links(path).last().unwrap_or(path.into()))
}

/// Whether a path stands for one of the program's descriptors, as `/dev/stdout` does.
pub(super) fn is_descriptor(path: &Path) -> bool {
    let descriptors = real(Path::new("/dev/fd"));
    links(path).any(|it| it.parent() == Some(&descriptors))
}

/// The path and each link's target in turn, with their folders made real.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let in_real_folder = |path: &Path| {
        // With a separator at its end, a name is a folder's.
        let text = path.as_os_str().as_encoded_bytes();
        let name = path.file_name();
        let name = name.filter(|it| text.ends_with(it.as_encoded_bytes()))?;
        Some(path.with_file_name(".").canonicalize().ok()?.join(name))
    };
    let follow = move |it: &PathBuf| {
        let target = it.with_file_name(it.read_link().ok()?);
        in_real_folder(&target).or(Some(target))
    };
    std::iter::successors(in_real_folder(path), follow).take(MOST_LINKS)
}

/// Whether a path names a device or a pipe, which holds nothing to lose.
pub(super) fn is_stream(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// Whether a path names a regular file that is not empty.
pub(super) fn has_contents(path: &Path) -> bool {
    path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0)
}
