//! The front end: `.g4` and `.gm` text into one spanned tree.
//!
//! Nothing here looks beyond one file or resolves a name. Broken text still gives
//! a tree, together with a finding for each syntax error.

pub(crate) mod antlr3;
pub(crate) mod ast;
mod document;
mod messages;
mod regex_classes;
mod rule;
mod scan;
mod stream;

pub(crate) use regex_classes::{posix_class, shorthand_class};
pub(crate) use scan::{KEYWORDS, SECTION_WORDS, is_name_part, is_name_start};

use crate::source::{FileId, Finding};

/// Deepest nesting of groups in a rule or a regex. Later passes recurse on it.
pub(crate) const MAX_NESTING: usize = 100;

/// Which of the two formats a file is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Antlr,
    Dialect,
}

impl Format {
    pub fn is_grammar(path: &std::path::Path) -> bool {
        path.extension().is_some_and(|extension| extension == "g4" || extension == "gm")
    }

    pub fn of(path: &std::path::Path) -> Format {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("gm") => Format::Dialect,
            _ => Format::Antlr,
        }
    }
}

pub(crate) fn parse(
    text: &str,
    file: FileId,
    format: Format,
    found: &mut Vec<Finding>,
) -> ast::Document {
    let scanned = scan::scan(text, file, format);
    let earlier = found.len();
    let mut document = document::document(stream::Stream::new(&scanned.tokens, format), found);
    antlr3::mark_constructs(&scanned.tokens, &mut found[earlier..]);
    document.comments = scanned.comments;
    document
}

/// Lexer rules are those whose name starts with a capital.
pub(crate) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
