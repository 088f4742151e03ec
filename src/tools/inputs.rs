//! Sample inputs: finding them, and holding a result against what is recorded beside them.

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
    Error::Read {
        path,
        source: error
            .into_io_error()
            .unwrap_or_else(|| std::io::Error::other("its links form a loop")),
    }
}

/// A file itself, or the files under a folder by name, without hidden ones and expectations.
pub(crate) fn under(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for entry in
        WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry))
    {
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
    PathBuf::from([input.as_os_str(), extension.as_ref()].join(".".as_ref()))
}

/// An input, and the places of its expectations.
pub(crate) fn with_expectations(input: PathBuf) -> impl Iterator<Item = PathBuf> {
    EXPECTATIONS.map(|extension| expectation_path(&input, extension)).into_iter().chain([input])
}

fn expectation(input: &Path, extension: &str) -> Result<Option<SourceFile>, Error> {
    let path = expectation_path(input, extension);
    path.is_file().then(|| SourceFile::read(&path, Encoding::Detect)).transpose()
}

fn recorded_errors(input: &Path) -> Result<Option<SourceFile>, Error> {
    Ok(expectation(input, "errors")?.filter(|errors| !errors.text.trim().is_empty()))
}

/// Records the tree of an input that is, and should be, accepted. Says whether a file changed.
pub(crate) fn bless(parse: &Parse) -> Result<bool, Error> {
    let input = &parse.input.path;
    let (Some(tree), None) = (parse.tree().map(|tree| tree.to_string()), recorded_errors(input)?)
    else {
        return Ok(false);
    };
    if expectation(input, "tree")?
        .is_some_and(|recorded| recorded.text.trim_end_matches(['\r', '\n']) == tree)
    {
        return Ok(false);
    }
    write_file(&expectation_path(input, "tree"), &(tree + "\n")).map(|()| true)
}

/// What there is to say about a sample; it passes if none of that is an error. A sample
/// must be rejected if its `.errors` file records errors, and must give the tree in its `.tree`
/// file.
pub(crate) fn judge(parse: &Parse) -> Result<Vec<Diagnostic>, Error> {
    let (input, mut sources) = (&parse.input.path, Sources::default());
    let errors = recorded_errors(input)?;
    let broken = match (parse.verdict(), errors) {
        (Verdict::Reject, Some(_)) => return Ok(Vec::new()),
        (Verdict::Accept, Some(errors)) => {
            let message =
                format!("{} is accepted, but this file records errors for it", input.display());
            Some(Finding::new(
                &code::UNEXPECTED_RESULT,
                Span::new(sources.add(errors), 0..0),
                message,
            ))
        }
        (Verdict::Accept, None) => expectation(input, "tree")?.and_then(|recorded| {
            let (tree, expected) =
                (parse.tree()?.to_string(), recorded.text.trim_end_matches(['\r', '\n']));
            let same: usize = tree
                .chars()
                .zip(expected.chars())
                .take_while(|(a, b)| a == b)
                .map(|(a, _)| a.len_utf8())
                .sum();
            let message = (tree != expected).then(|| {
                format!(
                    "{} gives another tree, which goes on with {} here",
                    input.display(),
                    words::quote(&tree[same..])
                )
            })?;
            Some(Finding::new(
                &code::UNEXPECTED_RESULT,
                Span::new(sources.add(recorded), same..same),
                message,
            ))
        }),
        _ => None,
    };
    Ok(parse.diagnostics().iter().cloned().chain(sources.attach(broken)).collect())
}
