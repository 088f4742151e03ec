//! `msll lsp`: the language server's loop, and the findings that it publishes.

mod files;
mod requests;
mod setup;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{
    self as lsp, DiagnosticSeverity, LspNotificationMethod, Notification as _,
    TextDocumentContentChangeEvent as ContentChange, Uri,
};
use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use serde_json::{Value, json};

use super::Status;
use crate::read::syntax::Format;
use crate::source::SourceFile;
use crate::tools::editor::Workspace;
use crate::{Diagnostic, Error, Grammar, Severity};
use files::ClientFiles;

/// Serve an editor over standard input and output
#[derive(clap::Args)]
#[command(after_help = "Example, as an editor's server command:\n  msll lsp")]
pub(super) struct Args {
    /// Some clients pass this; it is the only transport
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Default)]
struct Server {
    workspace: Workspace,
    files: ClientFiles,
    /// As last published.
    findings: BTreeMap<PathBuf, Vec<Diagnostic>>,
    is_stale: bool,
}

pub(super) fn run() -> Result<Status, Error> {
    let failed = |error: lsp_server::ProtocolError| {
        Error::Usage(format!("the language client broke off: {error}"))
    };
    let (connection, threads) = Connection::stdio();
    let mut server = Server::default();
    let (id, params) = connection.initialize_start().map_err(failed)?;
    server.workspace.lookup.libs = setup::libs(&params, &mut server.files);
    connection.initialize_finish(id, json!(setup::introduction())).map_err(failed)?;
    if let Some(request) = setup::watch_request(&params, &server.workspace.lookup.libs) {
        send(&connection, request);
    }
    let status = server.serve(&connection);
    drop(connection);
    threads.join().map(|()| status).map_err(|source| Error::Read { path: "<stdin>".into(), source })
}

/// If the client is gone, the loop ends with its input.
fn send(connection: &Connection, message: impl Into<Message>) {
    _ = connection.sender.send(message.into());
}

/// The protocol has a server refuse requests and drop notifications between `shutdown` and `exit`.
fn await_exit(connection: &Connection) {
    for message in &connection.receiver {
        if let Message::Request(request) = message {
            let reason = "the server has been shut down".to_owned();
            send(
                connection,
                Response::new_err(request.id, ErrorCode::InvalidRequest as i32, reason),
            );
        }
    }
}

impl Server {
    /// The connection's input ends after `exit`, which is a failure unless `shutdown` came first.
    fn serve(&mut self, connection: &Connection) -> Status {
        for message in &connection.receiver {
            match message {
                Message::Request(request) if requests::is_shutdown(&request) => {
                    send(connection, Response::new_ok(request.id, ()));
                    await_exit(connection);
                    return Status::Passed;
                }
                Message::Request(request) => {
                    // Not every client watches files, and a notice may still be on its way.
                    if self.workspace.is_outdated() {
                        self.reread();
                    }
                    self.publish(connection);
                    send(connection, self.respond(request));
                }
                Message::Notification(notification) => {
                    let method = notification.method.clone();
                    if let Err(error) = self.note(notification) {
                        send(connection, log(format!("msll cannot read this {method}: {error}")));
                    }
                }
                Message::Response(_) => {}
            }
            // Of several quick edits only the last is checked.
            if connection.receiver.is_empty() {
                self.publish(connection);
            }
        }
        Status::Failed
    }

    fn note(
        &mut self,
        Notification { method, mut params }: Notification,
    ) -> serde_json::Result<()> {
        // These are required, but of no use here, so a client may leave them out.
        if let Some(document) = params.get_mut("textDocument").and_then(Value::as_object_mut) {
            document.insert("languageId".to_owned(), json!("antlr4"));
            document.insert("version".to_owned(), json!(0));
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

    fn reread(&mut self) {
        self.workspace.forget();
        self.is_stale = true;
    }

    /// Sends the findings of each file that an open grammar uses, and none for the files that no
    /// longer have any.
    fn publish(&mut self, connection: &Connection) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        let open: Vec<PathBuf> = self.workspace.lookup.texts.keys().cloned().collect();
        let mut models: Vec<_> =
            open.iter().flat_map(|path| self.workspace.grammars_of(path)).collect();
        models.sort_by_key(Arc::as_ptr);
        models.dedup_by(|a, b| Arc::ptr_eq(a, b));
        self.findings.retain(|_, found| !std::mem::take(found).is_empty());
        self.findings.extend(open.into_iter().map(|path| (path, Vec::new())));
        let mut seen = BTreeSet::new();
        for found in models.into_iter().flat_map(|model| Grammar { model }.check()) {
            if seen.insert(found.to_string()) {
                self.findings.entry(found.file().to_owned()).or_default().push(found);
            }
        }
        for (path, found) in &self.findings {
            send(connection, self.publication(path, found));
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

    fn diagnostic(&self, Diagnostic { finding, sources }: &Diagnostic) -> lsp::Diagnostic {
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

/// A notification has no answer, so its error goes to the client's log.
fn log(message: String) -> Notification {
    let params = lsp::LogMessageParams::new(lsp::MessageType::Error, message);
    Notification::new(lsp::LogMessageNotification::METHOD.into(), params)
}
