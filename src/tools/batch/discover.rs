//! Finds the suites under a folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::settings::{self, TestSettings};
use super::suite::Suite;
use super::tops::{stem, top_grammars};
use crate::read::syntax::Format;
use crate::source::Error;
use crate::tools::inputs;

/// Folders whose files are inputs, even if they look like grammars.
const INPUT_FOLDERS: [&str; 2] = [settings::EXAMPLES, "samples"];

pub(crate) fn discover(root: &Path) -> Result<Vec<Suite>, Error> {
    let grammars = grammars_by_folder(root)?;
    let mut suites = Vec::new();
    let mut with_settings: Vec<&Path> = Vec::new();
    for (path, files) in &grammars {
        if settings::exist_in(path) {
            with_settings.push(path);
        } else if with_settings.iter().any(|outer| path.starts_with(outer)) {
            // It holds the outer grammar's variant for one target, or its inputs.
            continue;
        }
        let relative = path.strip_prefix(root).unwrap_or(path).to_string_lossy().replace('\\', "/");
        let name = if relative.is_empty() { "." } else { &relative };
        suites.extend(Folder { path, name, grammars: files }.suites());
    }
    Ok(suites)
}

fn grammars_by_folder(root: &Path) -> Result<BTreeMap<PathBuf, Vec<PathBuf>>, Error> {
    let entries = WalkDir::new(root)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !inputs::is_hidden(entry) && !is_input_folder(entry));
    let mut grammars: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for entry in entries {
        let entry = entry.map_err(|error| inputs::unreadable(root, error))?;
        if entry.depth() == 0 && !entry.path().is_dir() {
            return Err(Error::Usage(format!(
                "{} is not a folder; `msll check` takes a single grammar",
                root.display()
            )));
        }
        if Format::is_grammar(entry.path()) && entry.path().is_file() {
            let folder = entry.path().parent().unwrap_or(root).to_owned();
            grammars.entry(folder).or_default().push(entry.into_path());
        }
    }
    Ok(grammars)
}

fn is_input_folder(entry: &DirEntry) -> bool {
    entry.depth() > 0
        && entry.file_type().is_dir()
        && INPUT_FOLDERS.iter().any(|name| entry.file_name() == *name)
}

struct Folder<'a> {
    path: &'a Path,
    /// Relative to the root of the batch.
    name: &'a str,
    /// At least one.
    grammars: &'a [PathBuf],
}

impl Folder<'_> {
    fn suites(&self) -> Vec<Suite> {
        let tests = match settings::read(self.path) {
            Ok(tests) if tests.is_empty() => vec![TestSettings::default()],
            Ok(tests) => tests,
            Err(error) => {
                let suite = self.suite_without_inputs(&self.grammars[0], &TestSettings::default());
                return vec![Suite { problem: Some(error.to_string()), ..suite }];
            }
        };
        let mut suites: Vec<Suite> = Vec::new();
        for test in &tests {
            let grammars = top_grammars(self.grammars, test);
            for grammar in &grammars {
                let mut suite = self.suite_without_inputs(grammar, test);
                let subfolder = (grammars.len() > 1).then(|| stem(grammar));
                match self.inputs(test, subfolder) {
                    Ok(files) if files.is_empty() => suite.unmatched = test.inputs.clone(),
                    Ok(files) => suite.inputs = files,
                    Err(error) => suite.problem = Some(error.to_string()),
                }
                match suites.iter_mut().find(|earlier| earlier.runs_like(&suite)) {
                    Some(earlier) => earlier.merge(suite),
                    None => suites.push(suite),
                }
            }
        }
        suites
    }

    fn suite_without_inputs(&self, grammar: &Path, test: &TestSettings) -> Suite {
        Suite {
            folder: self.name.to_owned(),
            grammar: grammar.to_owned(),
            libs: test.imports.iter().map(|lib| self.path.join(lib)).collect(),
            start: test.start.clone(),
            prefers_eof: test.prefers_eof,
            encoding: test.encoding.clone(),
            inputs: Vec::new(),
            unmatched: Vec::new(),
            problem: None,
        }
    }

    /// Where a folder has several grammars, each takes the `subfolder` of the examples that bears
    /// its name, if there is one.
    fn inputs(&self, test: &TestSettings, subfolder: Option<&str>) -> Result<Vec<PathBuf>, Error> {
        let mut files = Vec::new();
        if test.inputs.is_empty() {
            for name in INPUT_FOLDERS {
                let examples = self.path.join(name);
                if examples.is_dir() {
                    let own = subfolder.and_then(|name| named_after(&examples, name));
                    files.extend(inputs::under(&own.unwrap_or(examples))?);
                }
            }
        }
        for pattern in &test.inputs {
            files.extend(self.matching(pattern)?);
        }
        files.sort();
        files.dedup();
        Ok(files)
    }

    /// The files that a path or a glob names. Only the part before its first wildcard is walked.
    fn matching(&self, pattern: &str) -> Result<Vec<PathBuf>, Error> {
        let parts: Vec<&str> = pattern.split('/').collect();
        let first_wildcard = parts.iter().position(|part| part.contains(['*', '?', '[', '{']));
        let (fixed, wild) = parts.split_at(first_wildcard.unwrap_or(parts.len()));
        let glob = if wild.is_empty() { "**".to_owned() } else { wild.join("/") };
        let matcher = globset::GlobBuilder::new(&glob)
            .literal_separator(true)
            .build()
            .map_err(|error| {
                Error::Usage(format!("the inputs of {}: {error}", self.path.display()))
            })?
            .compile_matcher();
        let base = self.path.join(fixed.join("/"));
        if !base.exists() {
            return Ok(Vec::new());
        }
        let mut files = inputs::under(&base)?;
        files.retain(|file| {
            *file == base || matcher.is_match(file.strip_prefix(&base).unwrap_or(file))
        });
        Ok(files)
    }
}

/// The folder in `examples` with the grammar's name, with or without `Parser` at its end.
fn named_after(examples: &Path, grammar: &str) -> Option<PathBuf> {
    let names = [grammar, grammar.trim_end_matches("Parser")];
    names.into_iter().map(|name| examples.join(name)).find(|folder| folder.is_dir())
}
