//! The state on disk of the files that bear on a run.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::tools::editor::grammar_files_in;
use crate::tools::inputs;

#[derive(PartialEq)]
struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
}

pub(super) struct Snapshot {
    /// The folders in which a change may matter.
    pub folders: BTreeSet<PathBuf>,
    stamps: BTreeMap<PathBuf, Stamp>,
}

impl Snapshot {
    /// Covers the grammar's files, the grammars beside them and in `libs`, one of which may become
    /// an import, and the samples with their expectations.
    pub fn take(
        grammar_files: BTreeSet<PathBuf>,
        libs: &[PathBuf],
        sample_roots: &[PathBuf],
    ) -> Snapshot {
        let mut folders: BTreeSet<PathBuf> =
            grammar_files.iter().map(|file| folder_of(file)).collect();
        folders.extend(libs.iter().cloned());
        let mut files = grammar_files.clone();
        for path in folders.iter().flat_map(|folder| grammar_files_in(folder)) {
            // A file must not be listed both as `G.g4` and as `./G.g4`.
            let plain = path.strip_prefix(".").unwrap_or(&path);
            if !grammar_files.contains(&Path::new(".").join(plain)) {
                files.insert(plain.to_owned());
            }
        }
        for root in sample_roots {
            let samples = inputs::under(root).unwrap_or_else(|_| vec![root.clone()]);
            files.extend(samples.into_iter().flat_map(inputs::with_expectations));
            if root.is_dir() {
                folders.insert(root.clone());
            }
        }
        let mut stamps = BTreeMap::new();
        for file in files {
            folders.insert(folder_of(&file));
            if let Ok(metadata) = file.metadata() {
                stamps.insert(
                    file,
                    Stamp { size: metadata.len(), modified: metadata.modified().ok() },
                );
            }
        }
        Snapshot { folders, stamps }
    }

    /// The names of the files that were saved, made or removed.
    pub fn changes_since(&self, earlier: &Snapshot) -> BTreeSet<String> {
        let paths = self.stamps.keys().chain(earlier.stamps.keys());
        let changed = paths.filter(|path| self.stamps.get(*path) != earlier.stamps.get(*path));
        changed.map(|path| path.display().to_string()).collect()
    }
}

fn folder_of(path: &Path) -> PathBuf {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder.to_owned(),
        _ => PathBuf::from("."),
    }
}
