//! The files of an export: their text, their diff, and writing them safely.

use std::fmt::Write as _;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use similar::TextDiff;

use super::draft::Draft;
use super::remarks::Remark;
use super::repairs::Repairs;
use crate::read::grammar::{Lookup, Model, Rule};
use crate::source::{Diagnostic, Error, FileId, Finding, SourceFile, Span, Staged, words};

/// A grammar in the form that ANTLR takes.
pub struct Export {
    files: Vec<ExportedFile>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The files, read back.
    pub(crate) model: Arc<Model>,
    renamed: FxHashMap<String, String>,
    /// A new first rule that adds `EOF` to the old one.
    pub(crate) wrapper: Option<String>,
    pub(crate) verification: String,
}

impl std::fmt::Debug for Export {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Export")
            .field("files", &self.files)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}

fn read_back(files: &[ExportedFile]) -> Result<Arc<Model>, Error> {
    let path = |file: &ExportedFile| Path::new("<export>").join(&file.name);
    let lookup = Lookup {
        texts: files.iter().map(|file| (path(file), file.text.clone())).collect(),
        ..Lookup::default()
    };
    Model::load(&path(&files[0]), &lookup).map(Arc::new)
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
    /// Sorted by line.
    reasons: Vec<LineReason>,
}

#[derive(Debug)]
struct LineReason {
    /// In the original, counted from 1.
    line: usize,
    text: String,
}

impl LineReason {
    fn new(file: &SourceFile, span: Span, text: String) -> LineReason {
        LineReason { line: file.line_index(span.start as usize) + 1, text }
    }
}

impl ExportedFile {
    fn new(draft: &Draft, id: FileId, file: &SourceFile) -> ExportedFile {
        let name = match draft.file_names.get(&id) {
            Some(name) => format!("{name}.g4"),
            None => file.path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        };
        let own_reasons = draft.patch.reasons.iter().filter(|reason| reason.span.file == id);
        let mut reasons: Vec<_> = own_reasons
            .map(|reason| LineReason::new(file, reason.span, reason.text.clone()))
            .collect();
        reasons.sort_by_key(|reason| reason.line);
        ExportedFile {
            name,
            source: file.path.clone(),
            original: file.text.clone(),
            text: draft.patch.file_text(id),
            bytes: if draft.patch.changes(id) { None } else { file.bytes.clone() },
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
        let mut by_reason = IndexMap::<&str, Vec<usize>>::new();
        for reason in &self.reasons {
            by_reason.entry(&reason.text).or_default().push(reason.line);
        }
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
        // A diff's own lines end in LF, so it cannot show a file that has only CR as it is.
        let [old, new] = [&self.original, &self.text]
            .map(|text| if text.contains('\n') { text.clone() } else { text.replace('\r', "\n") });
        let diff = TextDiff::from_lines(&old, &new);
        let _ =
            write!(out, "{}", diff.unified_diff().context_radius(2).header(&source, &self.name));
    }
}

impl Export {
    pub(super) fn new(draft: Draft) -> Result<Export, Error> {
        let sources = &draft.model.sources;
        let mut files: Vec<ExportedFile> = Vec::new();
        for (id, file) in sources.iter() {
            // Both the parser and the lexer may import a file.
            if files.iter().all(|done| done.source != file.path) {
                files.push(ExportedFile::new(&draft, id, file));
            }
        }
        // A file that is copied keeps an encoding which ANTLR may misread.
        let copied = sources.iter().filter(|(id, _)| !draft.patch.changes(*id));
        let warnings: Vec<_> = copied.filter_map(|(id, file)| file.encoding_warning(id)).collect();
        let model = read_back(&files)?;
        let diagnostics = sources.attach(draft.findings.into_iter().chain(warnings));
        Ok(Export {
            files,
            diagnostics,
            model,
            renamed: draft.renamed,
            wrapper: draft.wrapper,
            verification: String::new(),
        })
    }

    /// Applies a patch of the export's own text. Its remarks point to the rules of the original.
    pub(super) fn amend(&mut self, original: &Model, repairs: Repairs) -> Result<(), Error> {
        let Repairs { patch, remarks } = repairs;
        if remarks.is_empty() {
            return Ok(());
        }
        for (id, source) in self.model.sources.iter().filter(|(id, _)| patch.changes(*id)) {
            for file in self.files.iter_mut().filter(|file| source.path.ends_with(&file.name)) {
                file.text = patch.file_text(id);
                file.bytes = None;
            }
        }
        for Remark { rule, code, text } in remarks {
            let span =
                self.original_rule(original, &rule).map_or(original.head_span(), |old| old.span);
            if let Some(code) = code {
                self.diagnostics.extend(original.sources.attach([Finding::new(code, span, text)]));
                continue;
            }
            let source = &original.sources[span.file];
            if let Some(file) = self.files.iter_mut().find(|file| file.source == source.path) {
                file.reasons.push(LineReason::new(source, span, text));
            }
        }
        for file in &mut self.files {
            file.reasons.sort_by_key(|reason| reason.line);
        }
        self.model = read_back(&self.files)?;
        Ok(())
    }

    /// The rule of the original that has this name here.
    pub(super) fn original_rule<'a>(&self, original: &'a Model, name: &str) -> Option<&'a Rule> {
        let mut rules = original.parser_rules.iter().chain(&original.lexer_rules);
        rules.find(|old| self.new_name(&old.name) == name)
    }

    /// The name that a rule or token of the original has here.
    pub(crate) fn new_name<'a>(&'a self, old: &'a str) -> &'a str {
        self.renamed.get(old).map_or(old, String::as_str)
    }

    /// What was proved about the export and what was only tested, in one line.
    pub fn verification(&self) -> &str {
        &self.verification
    }

    /// The grammar that was named, then the files that it pulls in.
    pub fn files(&self) -> &[ExportedFile] {
        &self.files
    }

    /// Warnings and notes about the export.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// A unified diff against the originals, with the reasons in `#` lines above each file. Empty
    /// if no text changed.
    pub fn diff(&self) -> String {
        let mut out = String::new();
        for file in self.files.iter().filter(|file| file.text != file.original) {
            file.write_diff(&mut out);
        }
        out
    }

    /// The files of the export that `folder` lacks or holds in another version.
    pub(crate) fn outdated(&self, folder: &Path) -> Vec<&ExportedFile> {
        let is_current = |file: &ExportedFile| {
            std::fs::read(folder.join(&file.name)).is_ok_and(|bytes| bytes == file.bytes())
        };
        self.files.iter().filter(|file| !is_current(file)).collect()
    }

    fn is_original(&self, path: &Path) -> bool {
        self.files.iter().any(|file| same_file::is_same_file(path, &file.source).unwrap_or(false))
    }

    /// Writes the files into `folder`, each atomically, and gives the paths that changed.
    ///
    /// Nothing is written if that would replace an original or, unless `overwrite` is set, any file
    /// that differs.
    pub fn write_to(
        &self,
        folder: impl AsRef<Path>,
        overwrite: bool,
    ) -> Result<Vec<PathBuf>, Error> {
        let folder = folder.as_ref();
        let failure = |path: &Path, source| Error::Write { path: path.to_owned(), source };
        let outdated = self.outdated(folder);
        for file in &outdated {
            let path = folder.join(&file.name);
            if path.symlink_metadata().is_err() {
                continue;
            }
            let refusal = |why: &str| failure(&path, io::Error::other(why));
            if self.is_original(&path) {
                return Err(refusal("it is the original; export to another folder"));
            }
            if !overwrite {
                return Err(refusal("it exists and differs; pass `--force` to replace it"));
            }
        }
        std::fs::create_dir_all(folder).map_err(|error| failure(folder, error))?;
        let staged = outdated
            .iter()
            .map(|file| Staged::new(&folder.join(&file.name), file.bytes()))
            .collect::<Result<Vec<_>, _>>()?;
        staged.into_iter().map(Staged::commit).collect()
    }
}
