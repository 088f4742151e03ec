//! The open files, and the grammars that each is part of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::grammar::{Lookup, Model};
use crate::source::{Encoding, SourceFile};
use crate::syntax::Format;

#[derive(Default)]
pub(crate) struct Workspace {
    /// Its texts are the open files, saved or not.
    pub lookup: Lookup,
    models: BTreeMap<PathBuf, Option<Arc<Model>>>,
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
        let listed = path
            .parent()
            .and_then(|folder| folder.read_dir().ok())
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());

        let others: BTreeSet<PathBuf> = listed
            .chain(self.lookup.texts.keys().cloned())
            .filter(|other| Format::is_grammar(other))
            .collect();
        let text = |other: &PathBuf| {
            self.lookup
                .texts
                .get(other)
                .cloned()
                .or_else(|| Some(SourceFile::read(other, Encoding::Detect).ok()?.text))
        };
        let may_pull_in = |other: &PathBuf| {
            Format::of(other) == Format::Dialect
                || text(other)
                    .is_some_and(|text| text.contains("import") || text.contains("tokenVocab"))
        };
        let candidates: Vec<PathBuf> =
            others.into_iter().filter(|other| other != path && may_pull_in(other)).collect();
        let holds =
            |model: &Model, path: &Path| model.sources.iter().any(|(_, file)| file.path == path);
        let mut models: Vec<Arc<Model>> = candidates
            .iter()
            .map(PathBuf::as_path)
            .chain([path])
            .filter_map(|root| self.model(root))
            .filter(|model| holds(model, path))
            .collect();
        models.sort_by_key(|model| std::cmp::Reverse(model.sources.iter().count()));
        let mut outermost: Vec<Arc<Model>> = Vec::new();
        for model in models {
            if !outermost
                .iter()
                .any(|outer| holds(outer, &model.sources[model.head_span().file].path))
            {
                outermost.push(model);
            }
        }
        outermost
    }
}
