//! What the client and the server tell each other at the start.
//!
//! The client's parameters are read field by field, so that a capability of a form that is not
//! known cannot keep the server from starting.

use std::path::PathBuf;

use gen_lsp_types::{self as lsp, FileSystemWatcher, GlobPattern, Request as _};
use lsp_server::Request;
use serde_json::{Value, json};

use super::files::ClientFiles;
use crate::cli::sarif::uri;
use crate::tools::editor::EXTENSIONS;

pub(super) fn introduction() -> lsp::InitializeResult {
    let sync = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(lsp::TextDocumentSyncKind::Full),
        save: Some(true.into()),
        ..Default::default()
    };
    let code_actions = lsp::CodeActionOptions {
        code_action_kinds: Some(vec![lsp::CodeActionKind::QuickFix]),
        ..Default::default()
    };
    lsp::InitializeResult {
        capabilities: lsp::ServerCapabilities {
            text_document_sync: Some(sync.into()),
            code_action_provider: Some(code_actions.into()),
            completion_provider: Some(lsp::CompletionOptions::default()),
            definition_provider: Some(true.into()),
            document_symbol_provider: Some(true.into()),
            hover_provider: Some(true.into()),
            references_provider: Some(true.into()),
            rename_provider: Some(true.into()),
            ..Default::default()
        },
        server_info: Some(lsp::ServerInfo {
            name: "msll".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        }),
    }
}

/// The `lib` folders. A relative one lies in the workspace's root, if there is a workspace.
pub(super) fn libs(params: &Value, files: &mut ClientFiles) -> Vec<PathBuf> {
    let root_uri = params["rootUri"].as_str().or(params["workspaceFolders"][0]["uri"].as_str());
    let root = root_uri
        .and_then(super::files::file_path)
        .or_else(|| params["rootPath"].as_str().map(PathBuf::from))
        .unwrap_or_default();
    let folders = params["initializationOptions"]["lib"].as_array().into_iter().flatten();
    folders
        .filter_map(|folder| std::path::absolute(root.join(folder.as_str()?)).ok())
        .map(|folder| files.folder(&folder))
        .collect()
}

/// Asks to be told of changes to grammar files, if the client can do that.
pub(super) fn watch_request(params: &Value, libs: &[PathBuf]) -> Option<Request> {
    let offer = params["capabilities"]["workspace"]["didChangeWatchedFiles"].clone();
    let offer: lsp::DidChangeWatchedFilesClientCapabilities = serde_json::from_value(offer).ok()?;
    if offer.dynamic_registration != Some(true) {
        return None;
    }
    let names = format!("*.{{{}}}", EXTENSIONS.join(","));
    let mut patterns = vec![GlobPattern::Pattern(format!("**/{names}"))];
    // A plain pattern covers the workspace only.
    if offer.relative_pattern_support == Some(true) {
        patterns.extend(libs.iter().map(|folder| {
            GlobPattern::RelativePattern(lsp::RelativePattern {
                base_uri: lsp::BaseUri::Uri(uri(folder).into()),
                pattern: names.clone(),
            })
        }));
    }
    let watchers =
        patterns.into_iter().map(|glob_pattern| FileSystemWatcher { glob_pattern, kind: None });
    let options = lsp::DidChangeWatchedFilesRegistrationOptions { watchers: watchers.collect() };
    let id = "watch-grammars".to_owned();
    let registration = lsp::Registration {
        id: id.clone(),
        method: lsp::LspNotificationMethod::WorkspaceDidChangeWatchedFiles.into(),
        register_options: Some(json!(options)),
    };
    let params = lsp::RegistrationParams { registrations: vec![registration] };
    Some(Request::new(id.into(), lsp::RegistrationRequest::METHOD.into(), params))
}
