//! Sample inputs: finding them, and comparing a result with what is recorded beside them.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::run::{Parse, Verdict};
use crate::source::{
    Diagnostic, Encoding, Error, Finding, SourceFile, Sources, Span, code, words, write_file,
};

/// Extensions of the files that record what an input should give.
const EXPECTATIONS: [&str; 2] = ["errors", "tree"];

pub(crate) fn is_hidden(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
}

pub(crate) fn unreadable(root: &Path, error: walkdir::Error) -> Error {
    let path = error.path().unwrap_or(root).to_owned();
    let source =
        error.into_io_error().unwrap_or_else(|| std::io::Error::other("its links form a loop"));
    Error::Read { path, source }
}

/// A file itself, or the files under a folder by name, without hidden ones and expectations.
pub(crate) fn under(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let walk = WalkDir::new(root).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| !is_hidden(entry)) {
        let entry = entry.map_err(|error| unreadable(root, error))?;
        let is_expectation = entry
            .path()
            .extension()
            .is_some_and(|extension| EXPECTATIONS.iter().any(|known| extension == *known));
        let is_wanted = if entry.depth() == 0 {
            !entry.path().is_dir()
        } else {
            !is_expectation && entry.path().is_file()
        };
        if is_wanted {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}

/// The file that records an expectation, such as `input.txt.tree`.
fn expectation_path(input: &Path, extension: &str) -> PathBuf {
    let mut path = input.as_os_str().to_owned();
    path.push(".");
    path.push(extension);
    path.into()
}

/// An input, and the places of its expectations.
pub(crate) fn with_expectations(input: PathBuf) -> impl Iterator<Item = PathBuf> {
    EXPECTATIONS.map(|extension| expectation_path(&input, extension)).into_iter().chain([input])
}

fn expectation(input: &Path, extension: &str) -> Result<Option<SourceFile>, Error> {
    let path = expectation_path(input, extension);
    if !path.is_file() {
        return Ok(None);
    }
    SourceFile::read(&path, Encoding::Detect).map(Some)
}

fn recorded_errors(input: &Path) -> Result<Option<SourceFile>, Error> {
    Ok(expectation(input, "errors")?.filter(|errors| !errors.text.trim().is_empty()))
}

fn tree_text(recorded: &SourceFile) -> &str {
    recorded.text.trim_end_matches(['\r', '\n'])
}

/// Whether an accepted input is meant to be accepted, and this tree is not yet recorded for it.
pub(crate) fn needs_blessing(input: &Path, tree: &str) -> Result<bool, Error> {
    if recorded_errors(input)?.is_some() {
        return Ok(false);
    }
    Ok(expectation(input, "tree")?.is_none_or(|recorded| tree_text(&recorded) != tree))
}

/// Records `tree` as the one that the input must give.
pub(crate) fn bless(input: &Path, tree: &str) -> Result<(), Error> {
    write_file(&expectation_path(input, "tree"), &format!("{tree}\n"))
}

/// What there is to say about a sample; it passes if none of that is an error. A sample
/// must be rejected if its `.errors` file records errors, and must give the tree in its `.tree`
/// file.
pub(crate) fn judge(parse: &Parse) -> Result<Vec<Diagnostic>, Error> {
    let input = &parse.input.path;
    let mut diagnostics = parse.diagnostics().to_vec();
    match (parse.verdict(), recorded_errors(input)?) {
        (Verdict::Reject, Some(_)) => diagnostics.clear(),
        (Verdict::Accept, Some(errors)) => {
            let message =
                format!("{} is accepted, but this file records errors for it", input.display());
            diagnostics.push(unexpected_result(errors, 0, message));
        }
        (Verdict::Accept, None) => diagnostics.extend(tree_mismatch(parse)?),
        _ => {}
    }
    Ok(diagnostics)
}

fn tree_mismatch(parse: &Parse) -> Result<Option<Diagnostic>, Error> {
    let input = &parse.input.path;
    let Some(recorded) = expectation(input, "tree")? else { return Ok(None) };
    let Some(tree) = parse.tree() else { return Ok(None) };
    let tree = tree.to_string();
    if tree == tree_text(&recorded) {
        return Ok(None);
    }
    let offset = common_prefix_bytes(&tree, tree_text(&recorded));
    let message = format!(
        "{} gives another tree, which goes on with {} here",
        input.display(),
        words::quote(&tree[offset..])
    );
    Ok(Some(unexpected_result(recorded, offset, message)))
}

fn common_prefix_bytes(first: &str, second: &str) -> usize {
    first.chars().zip(second.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// An error that points into an expectation.
fn unexpected_result(expectation: SourceFile, offset: usize, message: String) -> Diagnostic {
    let mut sources = Sources::default();
    let span = Span::new(sources.add(expectation), offset..offset);
    Diagnostic { finding: Finding::new(&code::UNEXPECTED_RESULT, span, message), sources }
}
