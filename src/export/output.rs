//! The files of an export: their text, their diff, and writing them safely.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::{Path, PathBuf};

use similar::TextDiff;

use super::Draft;
use crate::source::{Diagnostic, Error, FileId, SourceFile, words};

/// A grammar in the form that ANTLR takes.
#[derive(Debug)]
pub struct Export {
    files: Vec<ExportedFile>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// One file of an [`Export`].
#[derive(Debug)]
pub struct ExportedFile {
    name: String,
    source: PathBuf,
    original: String,
    text: String,
    /// The file's own bytes where nothing changed, so that its encoding survives.
    bytes: Option<Vec<u8>>,
    /// By line of the original.
    reasons: Vec<(usize, String)>,
}

impl ExportedFile {
    fn new(draft: &Draft, id: FileId, file: &SourceFile) -> ExportedFile {
        let own_name = || file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let own_reasons = draft.patch.reasons.iter().filter(|(span, _)| span.file == id);
        let mut reasons: Vec<_> = own_reasons
            .map(|(span, reason)| (file.line_index(span.start as usize) + 1, reason.clone()))
            .collect();
        reasons.sort_by_key(|reason| reason.0);
        ExportedFile {
            name: draft.file_names.get(&id).map_or_else(own_name, |name| format!("{name}.g4")),
            source: file.path.clone(),
            original: file.text.clone(),
            text: draft.patch.file_text(id),
            bytes: file.bytes.clone().filter(|_| !draft.patch.changes(id)),
            reasons,
        }
    }

    /// The file name that ANTLR requires.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that it was made from.
    pub fn source(&self) -> &Path {
        &self.source
    }

    /// The grammar's text.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or(self.text.as_bytes())
    }

    /// The reasons stand above the file's header, where `patch` ignores them.
    fn write_diff(&self, out: &mut String) {
        let source = words::printable(&self.source.display().to_string());
        let mut by_reason = indexmap::IndexMap::<&str, Vec<usize>>::new();
        self.reasons
            .iter()
            .for_each(|(line, reason)| by_reason.entry(reason).or_default().push(*line));
        for (reason, mut lines) in by_reason {
            lines.dedup();
            let noun = if lines.len() == 1 { "line" } else { "lines" };
            let _ = writeln!(
                out,
                "# {noun} {}: {}",
                words::list(&lines, "and", 6),
                words::printable(reason)
            );
        }
        let diff = TextDiff::from_lines(&self.original, &self.text);
        let _ =
            write!(out, "{}", diff.unified_diff().context_radius(2).header(&source, &self.name));
    }
}

impl Export {
    pub(super) fn new(draft: Draft) -> Export {
        let sources = &draft.model.sources;
        let mut files: Vec<ExportedFile> = Vec::new();
        for (id, file) in sources.iter() {
            // Both the parser and the lexer may import a file.
            if files.iter().all(|done| done.source != file.path) {
                files.push(ExportedFile::new(&draft, id, file));
            }
        }
        Export { files, diagnostics: sources.attach(draft.found) }
    }

    /// The grammar that was named, then the files that it pulls in.
    pub fn files(&self) -> &[ExportedFile] {
        &self.files
    }

    /// Warnings and notes about the export.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// A unified diff against the originals, with the reasons in `#` lines above each file. Empty if no text changed.
    pub fn diff(&self) -> String {
        let mut out = String::new();
        self.files
            .iter()
            .filter(|file| file.text != file.original)
            .for_each(|file| file.write_diff(&mut out));
        out
    }

    /// The paths in `folder` that do not hold their file of the export.
    pub(crate) fn outdated(&self, folder: &Path) -> Vec<(PathBuf, &ExportedFile)> {
        let targets = self.files.iter().map(|file| (folder.join(&file.name), file));
        targets
            .filter(|(path, file)| !std::fs::read(path).is_ok_and(|bytes| bytes == file.bytes()))
            .collect()
    }

    /// Writes the files into `folder`, each atomically, and gives the paths that changed.
    ///
    /// Nothing is written if that would replace an original or, unless `overwrite` is set, any file that differs.
    pub fn write_to(
        &self,
        folder: impl AsRef<Path>,
        overwrite: bool,
    ) -> Result<Vec<PathBuf>, Error> {
        let (folder, mut staged) = (folder.as_ref(), Vec::new());
        let failure = |path: &Path, source| Error::Write { path: path.to_owned(), source };
        let outdated = self.outdated(folder);
        for (path, _) in outdated.iter().filter(|(path, _)| path.symlink_metadata().is_ok()) {
            if self
                .files
                .iter()
                .any(|file| same_file::is_same_file(path, &file.source).unwrap_or(false))
            {
                return Err(failure(
                    path,
                    std::io::Error::other("it is the original; export to another folder"),
                ));
            }
            if !overwrite {
                return Err(failure(
                    path,
                    std::io::Error::other("it exists and differs; pass `--force` to replace it"),
                ));
            }
        }
        std::fs::create_dir_all(folder).map_err(|error| failure(folder, error))?;
        for (path, file) in outdated {
            let create = |temporary: &Path| std::fs::File::create_new(temporary);
            let mut temporary = tempfile::Builder::new()
                .make_in(folder, create)
                .map_err(|error| failure(&path, error))?;
            temporary
                .write_all(file.bytes())
                .and_then(|()| temporary.as_file().sync_all())
                .map_err(|error| failure(&path, error))?;
            staged.push((path, temporary));
        }
        let persist = |(path, temporary): (PathBuf, tempfile::NamedTempFile)| match temporary
            .persist(&path)
        {
            Ok(_) => Ok(path),
            Err(error) => Err(failure(&path, error.error)),
        };
        staged.into_iter().map(persist).collect()
    }
}
