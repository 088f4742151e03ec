//! `msll lsp`: the language server's loop, and the findings that it publishes.

mod positions;
mod requests;

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use serde_json::{Value, json};

use super::Status;
use crate::editor::Workspace;
use crate::syntax::Format;
use crate::{Diagnostic, Error, Grammar, Severity};
use positions::Uris;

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
    uris: Uris,
    /// As last published.
    findings: BTreeMap<PathBuf, Vec<Diagnostic>>,
    is_stale: bool,
}

pub(super) fn run() -> Result<Status, Error> {
    let failed = |error: lsp_server::ProtocolError| {
        Error::Usage(format!("the language client broke off: {error}"))
    };
    let ((connection, threads), mut server) = (Connection::stdio(), Server::default());
    let (id, settings) = connection.initialize_start().map_err(failed)?;
    let libs = settings["initializationOptions"]["lib"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str);
    server.workspace.lookup.libs =
        libs.filter_map(|folder| std::path::absolute(folder).ok()).collect();
    let about = json!({ "name": "msll", "version": env!("CARGO_PKG_VERSION") });
    let answer = json!({ "capabilities": requests::capabilities(), "serverInfo": about });
    connection.initialize_finish(id, answer).map_err(failed)?;
    let mut status = Status::Failed;
    for message in &connection.receiver {
        // If the client is gone, the loop ends with its input.
        let send = |message: Message| _ = connection.sender.send(message);
        match message {
            Message::Request(request)
                if connection.handle_shutdown(&request).map_err(failed)? =>
            {
                status = Status::Passed;
                break;
            }
            Message::Request(request) => {
                server.publish().into_iter().for_each(send);
                send(Message::Response(match server.answer(&request.method, &request.params) {
                    Some(Ok(result)) => Response::new_ok(request.id, result),
                    Some(Err(reason)) => {
                        Response::new_err(request.id, ErrorCode::RequestFailed as i32, reason)
                    }
                    None => Response::new_err(
                        request.id,
                        ErrorCode::MethodNotFound as i32,
                        format!("msll does not answer {}", request.method),
                    ),
                }));
            }
            Message::Notification(notification) => {
                server.note(&notification.method, &notification.params)
            }
            Message::Response(_) => {}
        }
        // Of several quick edits only the last is checked.
        if connection.receiver.is_empty() {
            server.publish().into_iter().for_each(send);
        }
    }
    drop(connection);
    threads.join().map(|()| status).map_err(|source| Error::Read { path: "<stdin>".into(), source })
}

impl Server {
    fn note(&mut self, method: &str, params: &Value) {
        let text = |value: &Value| value["text"].as_str().map(str::to_owned);
        match (
            method,
            self.uris.path(&params["textDocument"]).filter(|path| Format::is_grammar(path)),
        ) {
            ("textDocument/didOpen", Some(path)) => {
                self.workspace.set(path, text(&params["textDocument"]))
            }
            ("textDocument/didChange", Some(path)) => {
                let Some(last) =
                    params["contentChanges"].as_array().and_then(|changes| text(changes.last()?))
                else {
                    return;
                };
                self.workspace.set(path, Some(last));
            }
            ("textDocument/didClose", Some(path)) => self.workspace.set(path, None),
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", _) => {
                self.workspace.forget()
            }
            _ => return,
        }
        self.is_stale = true;
    }

    /// The findings of each file that an open grammar uses, and none for the files that no longer
    /// have any.
    fn publish(&mut self) -> Vec<Message> {
        if !std::mem::take(&mut self.is_stale) {
            return Vec::new();
        }
        let open: Vec<PathBuf> = self.workspace.lookup.texts.keys().cloned().collect();
        let mut models: Vec<_> =
            open.iter().flat_map(|path| self.workspace.grammars_of(path)).collect();
        models.sort_by_key(std::sync::Arc::as_ptr);
        models.dedup_by(|a, b| std::sync::Arc::ptr_eq(a, b));
        self.findings.retain(|_, found| !std::mem::take(found).is_empty());
        self.findings.extend(open.into_iter().map(|path| (path, Vec::new())));
        let mut seen = std::collections::BTreeSet::new();
        for found in models
            .into_iter()
            .flat_map(|model| Grammar { model }.check())
            .filter(|found| seen.insert(found.to_string()))
        {
            self.findings.entry(found.file().to_owned()).or_default().push(found);
        }
        let message = |(path, found): (&PathBuf, &Vec<Diagnostic>)| {
            let diagnostics: Value = found.iter().map(|found| self.diagnostic(found)).collect();
            Notification::new(
                "textDocument/publishDiagnostics".to_owned(),
                json!({ "uri": self.uris.of(path), "diagnostics": diagnostics }),
            )
            .into()
        };
        self.findings.iter().map(message).collect()
    }

    fn diagnostic(&self, Diagnostic { finding, sources }: &Diagnostic) -> Value {
        let related = finding.related.iter().map(|(span, text)| {
            let location = self.uris.location(sources, *span);
            json!({ "location": location, "message": text })
        });
        let number =
            finding.antlr.map(|number| format!("ANTLR: {} {number}", finding.code.severity));
        let severity = match finding.severity {
            Severity::Error => 1,
            Severity::Warning => 2,
            Severity::Note => 4,
        };
        let lines = std::iter::once(&finding.message).chain(&finding.notes).chain(&number);
        json!({
            "range": positions::range(sources, finding.span),
            "severity": severity,
            "code": finding.code.name,
            "source": "msll",
            "message": lines.cloned().collect::<Vec<_>>().join("\n"),
            "relatedInformation": related.collect::<Value>(),
        })
    }
}
