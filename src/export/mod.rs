//! Writes a grammar as ANTLR needs it, changing only what must change.
//!
//! Each rewrite has a file and adds edits to one [`Patch`] of the original text, so
//! comments and layout survive. Later rewrites may move text that earlier ones edited.

mod channels;
mod draft;
mod elements;
mod headers;
mod labels;
mod names;
mod output;
mod patch;
mod predicates;
mod print;
mod regex;
mod repeated;
mod start;
mod tokens;

use draft::Draft;
pub use output::{Export, ExportedFile};
pub use predicates::Language;

use crate::grammar::Model;
use crate::source::{Error, Finding};

type Rewrite = fn(&mut Draft);

/// In order: edits within elements, then within rules, then those that move or add rules.
const DIALECT_REWRITES: &[Rewrite] = &[
    names::rewrite,
    elements::rewrite,
    regex::rewrite,
    predicates::rewrite,
    channels::rewrite,
    start::rewrite,
    labels::rewrite,
    repeated::rewrite,
    tokens::rewrite,
];

/// The exported files, or what stands in their way. The model must have loaded without errors.
pub(crate) fn export(model: &Model, language: Language) -> Result<Export, Error> {
    let mut draft = Draft::new(model, language);
    headers::rewrite(&mut draft);
    if model.is_dialect {
        DIALECT_REWRITES.iter().for_each(|rewrite| rewrite(&mut draft));
    }
    if draft.found.iter().any(Finding::is_error) {
        return Err(Error::Grammar(model.sources.attach(draft.found)));
    }
    Ok(Export::new(draft))
}
