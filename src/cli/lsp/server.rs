//! The language server's state: the files that the client has open, and their findings.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{
    self as lsp, DiagnosticSeverity, LspNotificationMethod, Notification as _,
    TextDocumentContentChangeEvent as ContentChange, Uri,
};
use lsp_server::Notification;
use serde_json::Value;

use super::files::{self, ClientFiles};
use crate::read::syntax::Format;
use crate::source::SourceFile;
use crate::tools::editor::Workspace;
use crate::{Diagnostic, Grammar, Severity};

#[derive(Default)]
pub(super) struct Server {
    pub workspace: Workspace,
    pub files: ClientFiles,
    /// As last published.
    pub findings: BTreeMap<PathBuf, Vec<Diagnostic>>,
    /// Whether a file has changed since then.
    is_stale: bool,
}

impl Server {
    pub fn apply(
        &mut self,
        Notification { method, mut params }: Notification,
    ) -> serde_json::Result<()> {
        // These are required, but of no use here, so a client may leave them out.
        if let Some(document) = params.get_mut("textDocument").and_then(Value::as_object_mut) {
            document.insert("languageId".to_owned(), "antlr4".into());
            document.insert("version".to_owned(), 0.into());
        }
        match LspNotificationMethod::from(method.as_str()) {
            LspNotificationMethod::TextDocumentDidOpen => {
                let params: lsp::DidOpenTextDocumentParams = serde_json::from_value(params)?;
                self.set_text(&params.text_document.uri, Some(params.text_document.text));
            }
            LspNotificationMethod::TextDocumentDidChange => {
                let params: lsp::DidChangeTextDocumentParams = serde_json::from_value(params)?;
                for change in params.content_changes {
                    self.change(&params.text_document.text_document_identifier.uri, change);
                }
            }
            LspNotificationMethod::TextDocumentDidClose => {
                let params: lsp::DidCloseTextDocumentParams = serde_json::from_value(params)?;
                self.set_text(&params.text_document.uri, None);
            }
            LspNotificationMethod::TextDocumentDidSave
            | LspNotificationMethod::WorkspaceDidChangeWatchedFiles => self.reread(),
            _ => {}
        }
        Ok(())
    }

    fn change(&mut self, uri: &Uri, change: ContentChange) {
        match change {
            ContentChange::TextDocumentContentChangeWholeDocument(whole) => {
                self.set_text(uri, Some(whole.text));
            }
            // The server asks for whole texts, but a part must never be taken for one.
            ContentChange::TextDocumentContentChangePartial(part) => {
                let path = self.files.path(uri);
                let Some(text) = self.workspace.lookup.texts.get(&path) else { return };
                let mut file = SourceFile::new(path, text);
                let start = files::offset(&file, part.range.start) as usize;
                let end = files::offset(&file, part.range.end) as usize;
                file.text.replace_range(start..end.max(start), &part.text);
                self.set_text(uri, Some(file.text));
            }
        }
    }

    /// None closes the file.
    fn set_text(&mut self, uri: &Uri, text: Option<String>) {
        let path = self.files.path(uri);
        if Format::is_grammar(&path) {
            self.files.note_text(&path, text.as_deref());
            self.workspace.set(path, text);
            self.is_stale = true;
        }
    }

    pub fn reread(&mut self) {
        self.workspace.forget();
        self.is_stale = true;
    }

    /// If a file has changed: the findings of each file that an open grammar uses, and none for
    /// the files that no longer have any.
    pub fn publications(&mut self) -> Vec<Notification> {
        if !self.is_stale {
            return Vec::new();
        }
        self.is_stale = false;
        self.check_open_grammars();
        self.findings.iter().map(|(path, found)| self.publication(path, found)).collect()
    }

    fn check_open_grammars(&mut self) {
        let open: Vec<PathBuf> = self.workspace.lookup.texts.keys().cloned().collect();
        let mut models: Vec<_> =
            open.iter().flat_map(|path| self.workspace.grammars_of(path)).collect();
        models.sort_by_key(Arc::as_ptr);
        models.dedup_by(|a, b| Arc::ptr_eq(a, b));
        // A file that had findings stays listed, so that the client is told to clear them.
        self.findings.retain(|_, found| !found.is_empty());
        for found in self.findings.values_mut() {
            found.clear();
        }
        self.findings.extend(open.into_iter().map(|path| (path, Vec::new())));
        let mut seen = BTreeSet::new();
        for found in models.into_iter().flat_map(|model| Grammar { model }.check()) {
            if seen.insert(found.to_string()) {
                self.findings.entry(found.file().to_owned()).or_default().push(found);
            }
        }
    }

    fn publication(&self, path: &Path, found: &[Diagnostic]) -> Notification {
        let params = lsp::PublishDiagnosticsParams {
            uri: self.files.uri(path),
            version: None,
            diagnostics: found.iter().map(|found| self.diagnostic(found)).collect(),
        };
        Notification::new(lsp::PublishDiagnosticsNotification::METHOD.into(), params)
    }

    pub fn diagnostic(&self, Diagnostic { finding, sources }: &Diagnostic) -> lsp::Diagnostic {
        let related =
            finding.related.iter().map(|(span, text)| lsp::DiagnosticRelatedInformation {
                location: self.files.location(sources, *span),
                message: text.clone(),
            });
        let number =
            finding.antlr.map(|number| format!("ANTLR: {} {number}", finding.code.severity));
        let severity = match finding.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            Severity::Note => DiagnosticSeverity::Hint,
        };
        let lines = std::iter::once(&finding.message).chain(&finding.notes).chain(&number);
        lsp::Diagnostic {
            range: self.files.range(sources, finding.span),
            severity: Some(severity),
            code: Some(lsp::Code::String(finding.code.name.to_owned())),
            source: Some("msll".to_owned()),
            message: lsp::Message::String(lines.cloned().collect::<Vec<_>>().join("\n")),
            related_information: Some(related.collect()),
            ..lsp::Diagnostic::default()
        }
    }
}
