//! The protocol's names for files and places: URIs, and columns in UTF-16 units.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use gen_lsp_types::{Location, Position, Range, Uri};

use crate::cli::uri::{decode, file_path, uri};
use crate::source::{SourceFile, Sources, Span};

/// How the client names and counts. The server knows each folder by one path, however it is spelt.
#[derive(Default)]
pub(super) struct ClientFiles {
    /// The client's own spelling of each file that it has named.
    uris: BTreeMap<PathBuf, Uri>,
    /// The same for folders, which it may reach through a link.
    folders: BTreeMap<PathBuf, PathBuf>,
    /// The byte-order marks at the start of each open text. The client counts them as columns, but
    /// sources do not hold them.
    marks: BTreeMap<PathBuf, u32>,
}

impl ClientFiles {
    /// A buffer without a file is known by its URI.
    pub fn path(&mut self, uri: &Uri) -> PathBuf {
        let path = match file_path(uri.as_ref()) {
            Some(path) => match (path.parent(), path.file_name()) {
                (Some(folder), Some(name)) => self.folder(folder).join(name),
                _ => path,
            },
            None => PathBuf::from(decode(uri.as_ref())),
        };
        // An open file keeps the name under which it was opened.
        if !self.marks.contains_key(&path) {
            self.uris.insert(path.clone(), uri.clone());
        }
        path
    }

    /// The server's path for a folder: without `..` and, where it exists, without links.
    pub fn folder(&mut self, spelt: &Path) -> PathBuf {
        let plain = without_dots(spelt);
        let resolved = match spelt.canonicalize() {
            // On Windows that gives a form which no client uses.
            Ok(resolved) if !cfg!(windows) => resolved,
            _ => return plain,
        };
        if plain.canonicalize().is_ok_and(|other| other == resolved) {
            self.folders.insert(resolved.clone(), plain);
        }
        resolved
    }

    /// Notes the text of an open file or, with None, that it was closed.
    pub fn note_text(&mut self, path: &Path, text: Option<&str>) {
        match text {
            Some(text) => {
                let marks = text.chars().take_while(|&c| c == '\u{FEFF}').count();
                self.marks.insert(path.to_owned(), marks as u32)
            }
            None => self.marks.remove(path),
        };
    }

    pub fn uri(&self, path: &Path) -> Uri {
        if let Some(known) = self.uris.get(path) {
            return known.clone();
        }
        match (path.parent().and_then(|folder| self.folders.get(folder)), path.file_name()) {
            (Some(folder), Some(name)) => uri(&folder.join(name)).into(),
            _ => uri(path).into(),
        }
    }

    pub fn location(&self, sources: &Sources, span: Span) -> Location {
        Location { uri: self.uri(&sources[span.file].path), range: self.range(sources, span) }
    }

    pub fn range(&self, sources: &Sources, span: Span) -> Range {
        let file = &sources[span.file];
        let position = |offset: u32| {
            let line = file.line_index(offset as usize);
            let before = &file.text[file.line_starts()[line] as usize..offset as usize];
            let line = line as u32;
            let character = self.marks_on(file, line) + before.encode_utf16().count() as u32;
            Position { line, character }
        };
        Range { start: position(span.start), end: position(span.end) }
    }

    pub fn offset(&self, file: &SourceFile, position: Position) -> u32 {
        let character = position.character.saturating_sub(self.marks_on(file, position.line));
        offset(file, Position { character, ..position })
    }

    fn marks_on(&self, file: &SourceFile, line: u32) -> u32 {
        if line == 0 { self.marks.get(&file.path).copied().unwrap_or(0) } else { 0 }
    }
}

/// A position past the end of its line, or of the file, stands for that end.
pub(super) fn offset(file: &SourceFile, position: Position) -> u32 {
    let Some(&start) = file.line_starts().get(position.line as usize) else {
        return file.text.len() as u32;
    };
    let mut offset = start;
    let mut units = 0;
    for character in file.text[start as usize..].chars() {
        units += character.len_utf16();
        if matches!(character, '\n' | '\r') || units > position.character as usize {
            break;
        }
        offset += character.len_utf8() as u32;
    }
    offset
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    plain
}
