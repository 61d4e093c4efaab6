//! Finds the files below a path.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use escapade_session::internal::has_extension;

use crate::failure::Failure;
use crate::file::{real, unreadable};

/// The file itself, or the `.ron` files below the folder, in the order of their names.
pub(super) fn files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let metadata = path.metadata().map_err(|it| unreadable(path, it))?;
    if metadata.is_file() {
        return Ok(vec![path.into()]);
    }
    if !metadata.is_dir() {
        let cause = io::Error::other("it is not a regular file");
        return Err(unreadable(path, cause));
    }
    search(path, &mut HashSet::new())
}

fn search(folder: &Path, visited: &mut HashSet<PathBuf>) -> Result<Vec<PathBuf>, Failure> {
    // A link may lead back to a folder above.
    if !visited.insert(real(folder)) {
        return Ok(Vec::new());
    }
    let names = fs::read_dir(folder).and_then(|it| it.map(|it| Ok(it?.file_name())).collect());
    let mut names: Vec<_> = names.map_err(|it| unreadable(folder, it))?;
    names.retain(|it| !it.as_encoded_bytes().starts_with(b"."));
    names.sort();
    let mut found = Vec::new();
    for path in names.into_iter().map(|name| folder.join(name)) {
        if path.is_dir() {
            found.extend(search(&path, visited)?);
        } else if has_extension(&path, "ron") && (path.is_file() || !path.exists()) {
            // A broken link is reported when it is read.
            found.push(path);
        }
    }
    Ok(found)
}
