//! The state on disk of the files that bear on a run.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::run::host::sources::Folder;
use crate::tools::editor::grammar_files_in;
use crate::tools::inputs;

#[derive(PartialEq)]
struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    fn of(file: &Path) -> Option<Stamp> {
        let metadata = file.metadata().ok()?;
        Some(Stamp { size: metadata.len(), modified: metadata.modified().ok() })
    }
}

type Stamps = BTreeMap<PathBuf, Stamp>;

pub(super) struct Snapshot {
    /// The folders in which a change may matter.
    pub folders: BTreeSet<PathBuf>,
    stamps: Stamps,
    java_stamps: Stamps,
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
        folders.extend(files.iter().map(|file| folder_of(file)));
        Snapshot { folders, stamps: stamps_of(files), java_stamps: Stamps::new() }
    }

    /// Also covers the Java files in these folders, and no others.
    pub fn cover_java(&mut self, folders: &[Folder]) {
        self.java_stamps = stamps_of(folders.iter().flat_map(Folder::java_files));
        self.folders.extend(self.java_stamps.keys().map(|file| folder_of(file)));
    }

    /// The names of the files that were saved, made or removed.
    pub fn changes_since(&self, earlier: &Snapshot) -> BTreeSet<String> {
        let changed = differences(&self.stamps, &earlier.stamps)
            .chain(differences(&self.java_stamps, &earlier.java_stamps));
        changed.map(|path| path.display().to_string()).collect()
    }
}

fn stamps_of(files: impl IntoIterator<Item = PathBuf>) -> Stamps {
    files.into_iter().filter_map(|file| Stamp::of(&file).map(|stamp| (file, stamp))).collect()
}

fn differences<'a>(now: &'a Stamps, earlier: &'a Stamps) -> impl Iterator<Item = &'a PathBuf> {
    now.keys().chain(earlier.keys()).filter(|path| now.get(*path) != earlier.get(*path))
}

fn folder_of(path: &Path) -> PathBuf {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder.to_owned(),
        _ => PathBuf::from("."),
    }
}
