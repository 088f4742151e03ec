//! Finds the suites under a folder: each a grammar, a start rule and its inputs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::settings::{self, PredicateExpr};
use crate::read::syntax::ast::Kind;
use crate::read::syntax::{self, Format};
use crate::source::{Encoding, Error, FileId, SourceFile};
use crate::tools::inputs;

pub(super) const EXAMPLES: &str = "examples";
/// Folders whose files are inputs, even if they look like grammars.
const INPUT_FOLDERS: [&str; 2] = [EXAMPLES, "samples"];

#[derive(Debug)]
pub(crate) struct Suite {
    /// Relative to the root of the batch.
    pub folder: String,
    pub grammar: PathBuf,
    pub libs: Vec<PathBuf>,
    pub start: Option<String>,
    /// Whether a rule that only adds `EOF` to `start` is meant, as `desc.xml` implies for a rule
    /// from `pom.xml`.
    pub prefers_eof: bool,
    pub encoding: Option<String>,
    pub inputs: Vec<PathBuf>,
    /// The patterns of each test that has no input at all.
    pub unmatched: Vec<String>,
    /// Why the folder's settings could not be followed.
    pub problem: Option<String>,
}

pub(crate) fn discover(root: &Path) -> Result<Vec<Suite>, Error> {
    let is_input_folder = |entry: &DirEntry| {
        entry.depth() > 0
            && entry.file_type().is_dir()
            && INPUT_FOLDERS.iter().any(|name| entry.file_name() == *name)
    };
    let mut grammars: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for entry in WalkDir::new(root)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !inputs::is_hidden(entry) && !is_input_folder(entry))
    {
        let entry = entry.map_err(|error| inputs::unreadable(root, error))?;
        if entry.depth() == 0 && !entry.path().is_dir() {
            return Err(Error::Usage(format!(
                "{} is not a folder; `msll check` takes a single grammar",
                root.display()
            )));
        }
        if Format::is_grammar(entry.path()) && entry.path().is_file() {
            grammars
                .entry(entry.path().parent().unwrap_or(root).to_owned())
                .or_default()
                .push(entry.into_path());
        }
    }
    let (mut suites, mut described) = (Vec::<Suite>::new(), Vec::<&Path>::new());
    for (folder, files) in &grammars {
        let has_settings = ["desc.xml", "pom.xml"].iter().any(|name| folder.join(name).is_file());
        // Below a described grammar, a folder without settings holds its variant for one target, or
        // its inputs.
        if !has_settings && described.iter().any(|outer| folder.starts_with(outer)) {
            continue;
        }
        described.extend(has_settings.then_some(folder.as_path()));
        let name = folder.strip_prefix(root).unwrap_or(folder).to_string_lossy().replace('\\', "/");
        suites.extend(suites_in(folder, if name.is_empty() { "." } else { &name }, files));
    }
    Ok(suites)
}

fn suites_in(folder: &Path, name: &str, files: &[PathBuf]) -> Vec<Suite> {
    let suite = |grammar: &Path, test: &PredicateExpr, found: Result<Vec<PathBuf>, Error>| Suite {
        folder: name.to_owned(),
        grammar: grammar.to_owned(),
        libs: test.imports.iter().map(|lib| folder.join(lib)).collect(),
        start: test.start.clone(),
        prefers_eof: test.prefers_eof,
        encoding: test.encoding.clone(),
        problem: found.as_ref().err().map(Error::to_string),
        unmatched: test
            .inputs
            .iter()
            .filter(|_| found.as_ref().is_ok_and(Vec::is_empty))
            .cloned()
            .collect(),
        inputs: found.unwrap_or_default(),
    };
    let tests = match settings::read(folder) {
        Ok(tests) if tests.is_empty() => vec![PredicateExpr::default()],
        Ok(tests) => tests,
        Err(error) => return vec![suite(&files[0], &PredicateExpr::default(), Err(error))],
    };
    let mut suites: Vec<Suite> = Vec::new();
    for test in &tests {
        let grammars = top_grammars(files, test);
        for grammar in &grammars {
            let new = suite(
                grammar,
                test,
                find_inputs(folder, test, (grammars.len() > 1).then_some(grammar)),
            );
            match suites.iter_mut().find(|old| {
                (&old.grammar, &old.start, &old.encoding)
                    == (&new.grammar, &new.start, &new.encoding)
            }) {
                Some(old) => {
                    old.unmatched.extend(new.unmatched);
                    old.inputs.extend(new.inputs);
                    old.inputs.sort();
                    old.inputs.dedup();
                    old.problem = old.problem.take().or(new.problem);
                }
                None => suites.push(new),
            }
        }
    }
    suites
}

fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

/// The grammar that the test names or, failing that, those that no other one pulls in.
fn top_grammars<'a>(files: &'a [PathBuf], test: &PredicateExpr) -> Vec<&'a Path> {
    let named = |name: &String| {
        [format!("{name}Parser"), name.clone()]
            .into_iter()
            .find_map(|name| files.iter().find(|file| stem(file) == name))
    };
    if let Some(file) =
        test.grammar_name.as_ref().and_then(named).or(files.first().filter(|_| files.len() == 1))
    {
        return vec![file];
    }
    let parse = |path: &'a PathBuf| {
        let text =
            SourceFile::read(path, Encoding::Detect).map(|file| file.text).unwrap_or_default();
        (path.as_path(), syntax::parse(&text, FileId::default(), Format::of(path), &mut Vec::new()))
    };
    let documents: Vec<_> = files.iter().map(parse).collect();
    let imports = documents
        .iter()
        .flat_map(|(_, document)| &document.imports)
        .flat_map(|section| &section.items);
    let used: Vec<&str> = imports
        .chain(documents.iter().filter_map(|(_, document)| document.option("tokenVocab")))
        .map(|name| name.text.as_str())
        .collect();
    let is_listed = |path: &Path| {
        test.grammar_files.is_empty() || test.grammar_files.iter().any(|name| path.ends_with(name))
    };
    let is_paired = |path: &Path| {
        stem(path).contains("Lexer")
            && files.iter().any(|other| stem(other) == stem(path).replace("Lexer", "Parser"))
    };
    let mut tops: Vec<_> = documents
        .iter()
        .filter(|(path, document)| {
            let is_used = used.contains(&stem(path))
                || document
                    .header
                    .as_ref()
                    .is_some_and(|header| used.contains(&header.name.text.as_str()));
            is_listed(path) && !is_used && !(document.kind() == Kind::Lexer && is_paired(path))
        })
        .collect();
    let has_start = |document: &syntax::ast::Document| {
        document.rules.iter().any(|rule| Some(&rule.name.text) == test.start.as_ref())
    };
    if tops.iter().any(|(_, document)| has_start(document)) {
        tops.retain(|(_, document)| has_start(document));
    }
    if tops.is_empty() { vec![&files[0]] } else { tops.iter().map(|(path, _)| *path).collect() }
}

/// Where a folder has several grammars, each takes the subfolder of the examples that bears its
/// name, if there is one.
fn find_inputs(
    folder: &Path,
    test: &PredicateExpr,
    one_of_several: Option<&Path>,
) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    if test.inputs.is_empty() {
        for examples in
            INPUT_FOLDERS.iter().map(|name| folder.join(name)).filter(|examples| examples.is_dir())
        {
            let own = one_of_several
                .map(stem)
                .into_iter()
                .flat_map(|name| [name, name.trim_end_matches("Parser")]);
            files.extend(inputs::under(
                &own.map(|name| examples.join(name)).find(|own| own.is_dir()).unwrap_or(examples),
            )?);
        }
    }
    for pattern in &test.inputs {
        let is_glob = |part: &&str| part.contains(['*', '?', '[', '{']);
        let parts: Vec<&str> = pattern.split('/').collect();
        let (fixed, glob) = parts.split_at(parts.iter().position(is_glob).unwrap_or(parts.len()));
        let base = folder.join(fixed.join("/"));
        let glob = globset::GlobBuilder::new(&if glob.is_empty() {
            "**".to_owned()
        } else {
            glob.join("/")
        })
        .literal_separator(true)
        .build();
        let glob = glob
            .map_err(|error| Error::Usage(format!("the inputs of {}: {error}", folder.display())))?
            .compile_matcher();
        if base.exists() {
            files.extend(inputs::under(&base)?.into_iter().filter(|file| {
                *file == base || glob.is_match(file.strip_prefix(&base).unwrap_or(file))
            }));
        }
    }
    files.sort();
    files.dedup();
    Ok(files)
}
