//! Finds the sample inputs in files and folders.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::source::Error;

/// Extensions of the files that record what an input should give.
const EXPECTATIONS: [&str; 2] = ["errors", "tree"];

pub(crate) fn is_hidden(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
}

pub(crate) fn unreadable(root: &Path, error: walkdir::Error) -> Error {
    let path = error.path().unwrap_or(root).to_owned();
    Error::Read {
        path,
        source: error
            .into_io_error()
            .unwrap_or_else(|| std::io::Error::other("its links form a loop")),
    }
}

/// A file itself, or the files under a folder by name, without hidden ones and expectations.
pub(crate) fn under(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for entry in
        WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry))
    {
        let entry = entry.map_err(|error| unreadable(root, error))?;
        let is_expectation = entry
            .path()
            .extension()
            .is_some_and(|extension| EXPECTATIONS.iter().any(|known| extension == *known));
        let is_wanted = if entry.depth() == 0 {
            !entry.path().is_dir()
        } else {
            !is_expectation && entry.path().is_file()
        };
        if is_wanted {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}
