//! The protocol's names for files and places: URIs, and columns in UTF-16 units.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::cli::sarif::uri;
use crate::source::{SourceFile, Sources, Span};

/// The client's own spelling of each file that it has named.
#[derive(Default)]
pub(super) struct Uris(BTreeMap<PathBuf, String>);

impl Uris {
    /// The file of a `textDocument`. A buffer without one is known by its URI.
    pub fn path(&mut self, document: &Value) -> Option<PathBuf> {
        let uri = document["uri"].as_str()?;
        let decoded =
            percent_encoding::percent_decode_str(uri.strip_prefix("file://").unwrap_or(uri))
                .decode_utf8_lossy();
        let path =
            PathBuf::from(if cfg!(windows) { decoded.trim_start_matches('/') } else { &decoded });
        self.0.insert(path.clone(), uri.to_owned());
        Some(path)
    }

    pub fn of(&self, path: &Path) -> String {
        self.0.get(path).cloned().unwrap_or_else(|| uri(path))
    }

    pub fn location(&self, sources: &Sources, span: Span) -> Value {
        json!({ "uri": self.of(&sources[span.file].path), "range": range(sources, span) })
    }
}

pub(super) fn range(sources: &Sources, span: Span) -> Value {
    let file = &sources[span.file];
    let position = |offset: u32| {
        let line = file.line_index(offset as usize);
        let before = &file.text[file.line_starts()[line] as usize..offset as usize];
        json!({ "line": line, "character": before.encode_utf16().count() })
    };
    json!({ "start": position(span.start), "end": position(span.end) })
}

/// A position past the end of its line, or of the file, stands for that end.
pub(super) fn offset(file: &SourceFile, position: &Value) -> u32 {
    let [line, mut units] =
        ["line", "character"].map(|field| position[field].as_u64().unwrap_or(0) as usize);
    let start = file.line_starts().get(line).map_or(file.text.len(), |&start| start as usize);
    let fits = |character: &char| {
        !matches!(character, '\n' | '\r')
            && units.checked_sub(character.len_utf16()).map(|left| units = left).is_some()
    };
    (start + file.text[start..].chars().take_while(fits).map(char::len_utf8).sum::<usize>()) as u32
}
