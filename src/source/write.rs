//! Writes files so that a failure or an interruption leaves the old one whole.

use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::Error;

/// The new content of a file, complete on disk beside it.
pub(crate) struct Staged {
    path: PathBuf,
    temporary: NamedTempFile,
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Staged, Error> {
        match write_beside(path, bytes) {
            Ok(temporary) => Ok(Staged { path: path.to_owned(), temporary }),
            Err(source) => Err(Error::Write { path: path.to_owned(), source }),
        }
    }

    pub fn commit(self) -> Result<PathBuf, Error> {
        match self.temporary.persist(&self.path) {
            Ok(_) => Ok(self.path),
            Err(failure) => Err(Error::Write { path: self.path, source: failure.error }),
        }
    }
}

fn write_beside(path: &Path, bytes: &[u8]) -> std::io::Result<NamedTempFile> {
    let folder = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    // Unlike tempfile's own way, this gives the file the user's usual permissions.
    let mut temporary =
        tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
    if let Ok(old) = path.metadata() {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.write_all(bytes)?;
    temporary.as_file().sync_all()?;
    Ok(temporary)
}

/// A link is followed, and a device or a pipe is written to as it is.
pub(crate) fn write_file(path: &Path, text: &str) -> Result<(), Error> {
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return std::fs::write(path, text)
            .map_err(|source| Error::Write { path: path.to_owned(), source });
    }
    let target = if path.is_symlink() { path.canonicalize().ok() } else { None };
    Staged::new(target.as_deref().unwrap_or(path), text.as_bytes())?.commit()?;
    Ok(())
}
