//! Chooses which of a folder's grammars a test is about.

use std::path::{Path, PathBuf};

use super::settings::TestSettings;
use crate::read::syntax::ast::{Document, Kind};
use crate::read::syntax::{self, Format};
use crate::source::{Encoding, FileId, SourceFile};

struct Candidate<'a> {
    path: &'a Path,
    document: Document,
}

impl<'a> Candidate<'a> {
    /// A file that cannot be read counts as empty here; running it gives the error.
    fn read(path: &'a Path) -> Candidate<'a> {
        let text =
            SourceFile::read(path, Encoding::Detect).map(|file| file.text).unwrap_or_default();
        let document = syntax::parse(&text, FileId::default(), Format::of(path), &mut Vec::new());
        Candidate { path, document }
    }

    /// The names of its imports and its lexer.
    fn dependencies(&self) -> impl Iterator<Item = &str> {
        let imports = self.document.imports.iter().flat_map(|section| &section.items);
        imports.chain(self.document.option("tokenVocab")).map(|name| name.text.as_str())
    }

    fn is_called(&self, name: &str) -> bool {
        stem(self.path) == name
            || self.document.header.as_ref().is_some_and(|header| header.name.text == name)
    }

    /// Whether it is `XLexer` beside an `XParser`.
    fn is_paired_lexer(&self, files: &[PathBuf]) -> bool {
        let name = stem(self.path);
        self.document.kind() == Kind::Lexer
            && name.contains("Lexer")
            && with_stem(files, &name.replace("Lexer", "Parser")).is_some()
    }

    fn has_rule(&self, name: &str) -> bool {
        self.document.rules.iter().any(|rule| rule.name.text == name)
    }
}

/// The grammar that the test names or, failing that, those that no other one pulls in.
pub(super) fn top_grammars<'a>(files: &'a [PathBuf], test: &TestSettings) -> Vec<&'a Path> {
    if let Some(name) = &test.grammar_name
        && let Some(file) = with_stem(files, &format!("{name}Parser")).or(with_stem(files, name))
    {
        return vec![file];
    }
    if let [only] = files {
        return vec![only];
    }
    let candidates: Vec<Candidate> = files.iter().map(|path| Candidate::read(path)).collect();
    let used: Vec<&str> = candidates.iter().flat_map(Candidate::dependencies).collect();
    let mut tops = Vec::new();
    for candidate in &candidates {
        let is_listed = test.grammar_files.is_empty()
            || test.grammar_files.iter().any(|name| candidate.path.ends_with(name));
        let is_used = used.iter().any(|name| candidate.is_called(name));
        if is_listed && !is_used && !candidate.is_paired_lexer(files) {
            tops.push(candidate);
        }
    }
    if let Some(start) = &test.start
        && tops.iter().any(|top| top.has_rule(start))
    {
        tops.retain(|top| top.has_rule(start));
    }
    if tops.is_empty() { vec![&files[0]] } else { tops.iter().map(|top| top.path).collect() }
}

pub(super) fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

fn with_stem<'a>(files: &'a [PathBuf], name: &str) -> Option<&'a Path> {
    files.iter().map(PathBuf::as_path).find(|file| stem(file) == name)
}
