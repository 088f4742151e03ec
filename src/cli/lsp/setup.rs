//! What the client and the server tell each other at the start.

use std::path::PathBuf;

use gen_lsp_types::{self as lsp, FileSystemWatcher, GlobPattern, Request as _};
use lsp_server::Request;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::files::ClientFiles;
use crate::cli::uri::{file_path, uri};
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

pub(super) fn to_value(message: impl Serialize) -> Value {
    serde_json::to_value(message).expect("the protocol's types are JSON")
}

/// A field that counts as absent if it has an unknown form, so that it cannot keep the server from
/// starting.
#[derive(Default, Deserialize)]
#[serde(untagged)]
enum Lenient<T> {
    Valid(T),
    Unknown(IgnoredAny),
    #[default]
    Absent,
}

impl<T> Lenient<T> {
    fn get(&self) -> Option<&T> {
        match self {
            Lenient::Valid(value) => Some(value),
            Lenient::Unknown(_) | Lenient::Absent => None,
        }
    }
}

/// The parameters of `initialize` that the server uses.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Client {
    root_uri: Lenient<String>,
    workspace_folders: Lenient<Vec<WorkspaceFolder>>,
    root_path: Lenient<PathBuf>,
    initialization_options: Lenient<InitializationOptions>,
    capabilities: Lenient<Capabilities>,
}

#[derive(Deserialize)]
struct WorkspaceFolder {
    uri: String,
}

#[derive(Deserialize)]
struct InitializationOptions {
    lib: Vec<Lenient<PathBuf>>,
}

#[derive(Deserialize)]
struct Capabilities {
    workspace: WorkspaceCapabilities,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct WorkspaceCapabilities {
    did_change_watched_files: lsp::DidChangeWatchedFilesClientCapabilities,
}

impl Client {
    pub fn new(params: Value) -> Client {
        serde_json::from_value(params).unwrap_or_default()
    }

    fn root(&self) -> Option<PathBuf> {
        let first_folder = self.workspace_folders.get().and_then(|folders| folders.first());
        let uri = self.root_uri.get().or(first_folder.map(|folder| &folder.uri));
        uri.and_then(|uri| file_path(uri)).or_else(|| self.root_path.get().cloned())
    }

    /// The `lib` folders. A relative one lies in the workspace's root, if there is a workspace.
    pub fn libs(&self, files: &mut ClientFiles) -> Vec<PathBuf> {
        let Some(options) = self.initialization_options.get() else { return Vec::new() };
        let root = self.root().unwrap_or_default();
        let folders = options.lib.iter().filter_map(Lenient::get);
        folders
            .filter_map(|folder| std::path::absolute(root.join(folder)).ok())
            .map(|folder| files.folder(&folder))
            .collect()
    }

    /// Asks to be told of changes to grammar files, if the client can do that.
    pub fn watch_request(&self, libs: &[PathBuf]) -> Option<Request> {
        let offer = &self.capabilities.get()?.workspace.did_change_watched_files;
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
        let options =
            lsp::DidChangeWatchedFilesRegistrationOptions { watchers: watchers.collect() };
        let id = "watch-grammars".to_owned();
        let registration = lsp::Registration {
            id: id.clone(),
            method: lsp::LspNotificationMethod::WorkspaceDidChangeWatchedFiles.into(),
            register_options: Some(to_value(options)),
        };
        let params = lsp::RegistrationParams { registrations: vec![registration] };
        Some(Request::new(id.into(), lsp::RegistrationRequest::METHOD.into(), params))
    }
}
