//! The names that a request can see from a place in a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::read::grammar::Model;
use crate::source::Span;
use crate::tools::editor::Occurrence;

/// A name in one of the grammars that hold a file.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub model: &'a Arc<Model>,
    pub occurrence: &'a Occurrence,
}

impl Name<'_> {
    pub fn path(&self) -> &Path {
        &self.model.sources[self.occurrence.span.file].path
    }
}

pub(super) struct IndexedGrammar {
    pub model: Arc<Model>,
    pub occurrences: Vec<Occurrence>,
}

/// The grammars that hold a file, and the offset in it that a request is about.
pub(super) struct View {
    pub path: PathBuf,
    pub offset: u32,
    pub grammars: Vec<IndexedGrammar>,
}

impl View {
    pub fn all(&self) -> impl Iterator<Item = Name<'_>> {
        self.grammars.iter().flat_map(|IndexedGrammar { model, occurrences }| {
            occurrences.iter().map(move |occurrence| Name { model, occurrence })
        })
    }

    pub fn in_file(&self) -> impl Iterator<Item = Name<'_>> {
        self.all().filter(|name| name.path() == self.path)
    }

    /// The name at the offset, or else the one that ends there.
    pub fn selected(&self) -> Option<Name<'_>> {
        let touches = |span: Span| (span.start..=span.end).contains(&self.offset);
        let touching = self.in_file().filter(|name| touches(name.occurrence.span));
        touching.min_by_key(|name| name.occurrence.span.end == self.offset)
    }

    /// All places of the selected name.
    pub fn namesakes(&self) -> impl Iterator<Item = Name<'_>> {
        let selected = self.selected().map(|name| &name.occurrence.name);
        self.all().filter(move |other| Some(&other.occurrence.name) == selected)
    }
}
