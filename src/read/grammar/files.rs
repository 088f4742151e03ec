//! Finds and reads the files of a grammar: its imports and its lexer.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::unit::Unit;
use crate::read::syntax::ast::{Document, Header, Kind, Text};
use crate::read::syntax::{self, Format};
use crate::source::{
    Encoding, Error, FileId, Finding, Remark, SourceFile, Sources, Span, code, words,
};

const MAX_IMPORT_DEPTH: usize = 64;
const MAX_GRAMMAR_BYTES: u64 = 32 << 20;

/// Where and how to look for a grammar's files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lookup {
    pub lexer: Option<PathBuf>,
    pub libs: Vec<PathBuf>,
    /// For files that are not UTF-8.
    pub encoding: Encoding,
    /// Texts that stand in for files, whether or not those exist.
    pub texts: BTreeMap<PathBuf, String>,
}

#[derive(Default)]
pub(super) struct Files {
    pub sources: Sources,
    /// The named grammar, then each grammar that the one before takes its tokens from.
    pub units: Vec<Unit>,
    /// The `.tokens` file that ends that chain, if one does.
    pub tokens_file: Option<FileId>,
    pub findings: Vec<Finding>,
}

pub(super) fn read(path: &Path, lookup: &Lookup) -> Result<Files, Error> {
    let mut reader = Reader { lookup, files: Files::default() };
    let mut next = Some(path.to_owned());
    while let Some(path) = next {
        let unit = reader.unit(&path)?;
        next = match &lookup.lexer {
            Some(lexer) if reader.files.units.is_empty() => {
                if unit.makes_lexer() {
                    return Err(Error::Usage(format!(
                        "{} has tokens of its own, so it takes no other lexer",
                        path.display()
                    )));
                }
                Some(lexer.clone())
            }
            _ => reader.vocabulary_of(&unit, &path)?,
        };
        reader.files.units.push(unit);
    }
    Ok(reader.files)
}

struct Reader<'a> {
    lookup: &'a Lookup,
    files: Files,
}

impl Reader<'_> {
    fn exists(&self, path: &Path) -> bool {
        self.lookup.texts.contains_key(path) || path.is_file()
    }

    fn source(&self, path: &Path) -> Result<SourceFile, Error> {
        match self.lookup.texts.get(path) {
            Some(text) => Ok(SourceFile::new(path, text.trim_start_matches('\u{FEFF}'))),
            None => match SourceFile::read_within(path, Encoding::Detect, MAX_GRAMMAR_BYTES)? {
                SourceFile { remark: Some(Remark::Invalid { .. } | Remark::Utf16(_)), .. }
                    if self.lookup.encoding != Encoding::Detect =>
                {
                    SourceFile::read(path, self.lookup.encoding)
                }
                valid => Ok(valid),
            },
        }
    }

    fn document(&mut self, path: &Path) -> Result<Document, Error> {
        let source = self.source(path)?;
        let file = self.files.sources.add(source);
        let source = &self.files.sources[file];
        let found = &mut self.files.findings;
        if let Some(finding) = not_a_grammar(&source.text, file) {
            found.push(finding);
            return Ok(Document { span: Span::new(file, 0..0), ..Document::default() });
        }
        found.extend(source.encoding_warning(file));
        Ok(syntax::parse(&source.text, file, Format::of(path), found))
    }

    fn unit(&mut self, path: &Path) -> Result<Unit, Error> {
        let mut documents = vec![self.document(path)?];
        self.import_into(&mut documents, &self.folders(path), 1)?;
        Ok(Unit::merge(documents))
    }

    /// Adds the imports of the last document. A grammar is read once, which also ends cycles.
    fn import_into(
        &mut self,
        documents: &mut Vec<Document>,
        folders: &[PathBuf],
        depth: usize,
    ) -> Result<(), Error> {
        let importer = &documents[documents.len() - 1];
        let extensions =
            if importer.format == Format::Dialect { ["gm", "g4"] } else { ["g4", "g"] };
        let names: Vec<Text> =
            importer.imports.iter().flat_map(|section| section.items.clone()).collect();
        for name in names {
            let places = places(folders, &name.text, &extensions);
            let is_read = |path: &PathBuf| {
                documents.iter().any(|read| self.files.sources[read.span.file].path == *path)
            };
            match places.iter().find(|path| self.exists(path)) {
                Some(path) if is_read(path) => {}
                Some(_) if depth > MAX_IMPORT_DEPTH => {
                    let message =
                        format!("imports nest deeper than the limit of {MAX_IMPORT_DEPTH}");
                    self.files.findings.push(Finding::new(&code::LIMIT, name.span, message));
                }
                Some(path) => {
                    documents.push(self.document(path)?);
                    self.import_into(documents, folders, depth + 1)?;
                }
                None => {
                    let message = format!("cannot find the imported grammar `{}`", name.text);
                    self.not_found(
                        Finding::new(&code::MISSING_IMPORT, name.span, message),
                        &places,
                        "`--lib DIR`",
                    );
                }
            }
        }
        Ok(())
    }

    /// The grammar that `unit` takes its tokens from. A `.tokens` file is noted instead.
    fn vocabulary_of(&mut self, unit: &Unit, path: &Path) -> Result<Option<PathBuf>, Error> {
        let option = unit.root().option("tokenVocab");
        let folders = self.folders(path);
        let name = option.map(|name| name.text.trim_matches('\''));
        let is_dialect_parser =
            unit.root().format == Format::Dialect && unit.kind() == Kind::Parser;
        let mut candidates = Vec::new();
        if is_dialect_parser {
            candidates.extend(name.and_then(|name| self.dialect_file_declaring(name, &folders)));
            let own_name = path.file_name().unwrap_or_default().to_string_lossy();
            if let Some((before, after)) = own_name.rsplit_once("Parser") {
                candidates.push(path.with_file_name(format!("{before}Lexer{after}")));
            }
        }
        if let Some(name) = name {
            candidates.extend(places(&folders, name, &["g4"]));
            // A combined grammar `X` gives the vocabulary `XLexer`.
            let combined = places(&folders, name.strip_suffix("Lexer").unwrap_or(name), &["g4"]);
            let is_combined = |path: &PathBuf| {
                self.header_of(path).is_some_and(|header| header.kind == Kind::Combined)
            };
            candidates
                .extend(combined.into_iter().filter(is_combined).filter(|other| other != path));
            candidates.extend(places(&folders, name, &["tokens"]));
        }
        let is_new = |path: &PathBuf| self.files.sources.iter().all(|(_, file)| file.path != *path);
        match candidates.iter().find(|path| self.exists(path) && is_new(path)) {
            Some(path) if path.extension().is_some_and(|extension| extension == "tokens") => {
                self.files.tokens_file = Some(self.files.sources.add(self.source(path)?));
            }
            Some(path) => return Ok(Some(path.clone())),
            // A `.gm` parser may get by on built-in tokens.
            None => {
                if let (Some(option), Some(name)) = (option, name) {
                    let message = format!("cannot find the lexer `{name}`");
                    let finding = Finding::new(&code::MISSING_LEXER, option.span, message);
                    self.not_found(finding, &candidates, "`--lexer FILE` or `--lib DIR`");
                }
            }
        }
        Ok(None)
    }

    fn dialect_file_declaring(&self, name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
        folders.iter().find_map(|folder| {
            let listing = std::fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
            let mut paths: Vec<PathBuf> =
                listing.map(|entry| folder.join(entry.file_name())).collect();
            paths.extend(
                self.lookup.texts.keys().filter(|path| path.parent() == Some(folder)).cloned(),
            );
            paths.retain(|path| Format::of(path) == Format::Dialect);
            paths.sort();
            let declares = |header: Header| header.kind != Kind::Parser && header.name.text == name;
            paths.into_iter().find(|path| self.header_of(path).is_some_and(declares))
        })
    }

    fn header_of(&self, path: &Path) -> Option<Header> {
        let source = self.source(path).ok()?;
        syntax::parse(&source.text, FileId::default(), Format::of(path), &mut Vec::new()).header
    }

    fn folders(&self, beside: &Path) -> Vec<PathBuf> {
        beside
            .parent()
            .map(Path::to_owned)
            .into_iter()
            .chain(self.lookup.libs.iter().cloned())
            .collect()
    }

    fn not_found(&mut self, finding: Finding, places: &[PathBuf], flags: &str) {
        let places = words::list(places.iter().map(|path| path.display()), "and", 12);
        let help = format!("put it beside this grammar, or say where it is with {flags}");
        self.files.findings.push(finding.note(format!("looked for {places}")).help(help));
    }
}

fn not_a_grammar(text: &str, file: FileId) -> Option<Finding> {
    let error = |at, message| Finding::new(&code::SYNTAX_ERROR, Span::new(file, at..at), message);
    match text.find('\0') {
        Some(at) if !text.contains("grammar") => {
            Some(error(at, "this is a binary file, not a grammar"))
        }
        _ if text.trim().is_empty() => Some(error(0, "this file is empty; expected a grammar")),
        _ => None,
    }
}

fn places(folders: &[PathBuf], name: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let in_each =
        |extension| folders.iter().map(move |folder| folder.join(format!("{name}.{extension}")));
    extensions.iter().flat_map(in_each).collect()
}
