//! The open files, and the grammars that each is part of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::read::grammar::{Lookup, Model};
use crate::read::syntax::Format;
use crate::source::{Encoding, SourceFile};

/// Of the files that a grammar may be read from.
pub(crate) const EXTENSIONS: [&str; 4] = ["g4", "gm", "g", "tokens"];

#[derive(Default)]
pub(crate) struct Workspace {
    /// Its texts are the open files, saved or not.
    pub lookup: Lookup,
    models: BTreeMap<PathBuf, Option<Arc<Model>>>,
    /// The files that could be found before the first of the models was loaded.
    listing: BTreeSet<PathBuf>,
}

impl Workspace {
    /// Sets the text of an open file or, with None, goes back to what is on disk.
    pub fn set(&mut self, path: PathBuf, text: Option<String>) {
        match text {
            Some(text) => self.lookup.texts.insert(path, text),
            None => self.lookup.texts.remove(&path),
        };
        self.forget();
    }

    /// Reads all files afresh from now on.
    pub fn forget(&mut self) {
        self.models.clear();
        self.listing = self.list();
    }

    /// Whether a file that was read has changed on disk, or one has come or gone. Contents are
    /// compared, since a change can keep a file's size and time.
    pub fn is_outdated(&self) -> bool {
        let has_changed = |file: &SourceFile| {
            !self.lookup.texts.contains_key(&file.path)
                && !SourceFile::read(&file.path, Encoding::Detect)
                    .is_ok_and(|now| now.text == file.text)
        };
        let mut files = self.models.values().flatten().flat_map(|model| model.sources.iter());
        self.listing != self.list() || files.any(|(_, file)| has_changed(file))
    }

    /// The grammar files beside the open ones and in the `lib` folders.
    fn list(&self) -> BTreeSet<PathBuf> {
        let beside_open = self.lookup.texts.keys().filter_map(|path| path.parent());
        let folders: BTreeSet<&Path> =
            beside_open.chain(self.lookup.libs.iter().map(PathBuf::as_path)).collect();
        folders.into_iter().flat_map(grammar_files_in).collect()
    }

    /// The open file that a file read from disk really is, as through a link. The text on disk may
    /// not be the editor's.
    pub fn open_alias(&self, path: &Path) -> Option<&Path> {
        if self.lookup.texts.contains_key(path) {
            return None;
        }
        let mut open = self.lookup.texts.keys().map(PathBuf::as_path);
        open.find(|open| same_file::is_same_file(open, path).unwrap_or(false))
    }

    fn model(&mut self, path: &Path) -> Option<Arc<Model>> {
        self.models
            .entry(path.to_owned())
            .or_insert_with(|| Model::load(path, &self.lookup).ok().map(Arc::new))
            .clone()
    }

    /// The outermost grammars that pull a file in, or else the file itself. They are looked
    /// for beside it and among the open files, so a lexer is judged with its parser.
    pub fn grammars_of(&mut self, path: &Path) -> Vec<Arc<Model>> {
        let listed = path.parent().into_iter().flat_map(files_in);
        let mut others: BTreeSet<PathBuf> =
            listed.chain(self.lookup.texts.keys().cloned()).collect();
        others
            .retain(|other| other != path && Format::is_grammar(other) && self.may_pull_in(other));
        let roots = others.iter().map(PathBuf::as_path).chain([path]);
        let mut models: Vec<Arc<Model>> = roots.filter_map(|root| self.model(root)).collect();
        models.retain(|model| holds(model, path));
        models.sort_by_key(|model| std::cmp::Reverse(model.sources.iter().count()));
        let mut outermost: Vec<Arc<Model>> = Vec::new();
        for model in models {
            let root = &model.sources[model.head_span().file].path;
            if !outermost.iter().any(|outer| holds(outer, root)) {
                outermost.push(model);
            }
        }
        outermost
    }

    /// A quick test that spares loading the grammars that use no other file.
    fn may_pull_in(&self, path: &Path) -> bool {
        // A `.gm` parser finds its lexer by the file's name.
        if Format::of(path) == Format::Dialect {
            return true;
        }
        let names_a_file = |text: &str| text.contains("import") || text.contains("tokenVocab");
        match self.lookup.texts.get(path) {
            Some(text) => names_a_file(text),
            None => {
                SourceFile::read(path, Encoding::Detect).is_ok_and(|file| names_a_file(&file.text))
            }
        }
    }
}

fn holds(model: &Model, path: &Path) -> bool {
    model.sources.iter().any(|(_, file)| file.path == path)
}

/// The files in a folder that a grammar may be read from.
pub(crate) fn grammar_files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    files_in(folder).filter(|path| {
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own == *known))
    })
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}
