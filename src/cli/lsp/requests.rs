//! The requests that the language server answers.

use std::collections::HashMap;
use std::path::Path;

use gen_lsp_types::{
    self as lsp, CompletionItem, CompletionItemKind, Location, LspRequestMethod, Range, SymbolKind,
    TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};
use indexmap::{IndexMap, IndexSet};
use lsp_server::{ErrorCode, Request, Response};
use serde_json::{Map, Value};

use super::server::Server;
use super::setup::to_value;
use super::view::{IndexedGrammar, Name, View};
use crate::Diagnostic;
use crate::source::{Sources, Span};
use crate::tools::editor::{Kind, check_new_name, hover, occurrences};

/// Why a request has no answer.
struct Refusal {
    code: ErrorCode,
    reason: String,
}

impl Refusal {
    fn new(reason: impl Into<String>) -> Refusal {
        Refusal { code: ErrorCode::RequestFailed, reason: reason.into() }
    }
}

type Answer<T> = Result<Option<T>, Refusal>;

pub(super) fn is_shutdown(request: &Request) -> bool {
    LspRequestMethod::from(request.method.as_str()) == LspRequestMethod::Shutdown
}

struct Replacement<'a> {
    sources: &'a Sources,
    span: Span,
    text: &'a str,
}

impl Server {
    pub(super) fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let answer = match LspRequestMethod::from(method.as_str()) {
            LspRequestMethod::TextDocumentCodeAction => {
                let params = with_context(params, to_value(lsp::CodeActionContext::default()));
                self.handle::<lsp::CodeActionRequest>(params, Server::code_actions)
            }
            LspRequestMethod::TextDocumentCompletion => {
                self.handle::<lsp::CompletionRequest>(params, Server::completions)
            }
            LspRequestMethod::TextDocumentDefinition => {
                self.handle::<lsp::DefinitionRequest>(params, Server::definition)
            }
            LspRequestMethod::TextDocumentDocumentSymbol => {
                self.handle::<lsp::DocumentSymbolRequest>(params, Server::symbols)
            }
            LspRequestMethod::TextDocumentHover => {
                self.handle::<lsp::HoverRequest>(params, Server::hover)
            }
            LspRequestMethod::TextDocumentReferences => {
                let params = with_context(params, to_value(lsp::ReferenceContext::default()));
                self.handle::<lsp::ReferencesRequest>(params, Server::references)
            }
            LspRequestMethod::TextDocumentRename => {
                self.handle::<lsp::RenameRequest>(params, Server::rename)
            }
            _ => Err(Refusal {
                code: ErrorCode::MethodNotFound,
                reason: format!("msll does not answer {method}"),
            }),
        };
        match answer {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal { code, reason }) => Response::new_err(id, code as i32, reason),
        }
    }

    fn handle<R: lsp::Request>(
        &mut self,
        params: Value,
        handler: fn(&mut Server, R::Params) -> Result<R::Result, Refusal>,
    ) -> Result<Value, Refusal> {
        let params = serde_json::from_value(params).map_err(|error| Refusal {
            code: ErrorCode::InvalidParams,
            reason: format!("msll cannot read this {}: {error}", R::METHOD),
        })?;
        let mut result = to_value(handler(self, params)?);
        // The files of an edit come from a hash map.
        result.sort_all_objects();
        Ok(result)
    }

    fn grammars_of(&mut self, path: &Path) -> Vec<IndexedGrammar> {
        let models = self.workspace.grammars_of(path).into_iter();
        models.map(|model| IndexedGrammar { occurrences: occurrences(&model), model }).collect()
    }

    fn view(&mut self, uri: &Uri) -> View {
        let path = self.files.path(uri);
        View { grammars: self.grammars_of(&path), path, offset: 0 }
    }

    fn view_at(&mut self, place: &TextDocumentPositionParams) -> View {
        let view = self.view(&place.text_document.uri);
        let file = view.in_file().next().map(|name| &name.model.sources[name.occurrence.span.file]);
        let offset = file.map_or(0, |file| self.files.offset(file, place.position));
        View { offset, ..view }
    }

    /// A name from a lexer or an import is also used by the other grammars that pull that in.
    fn view_with_all_users(&mut self, place: &TextDocumentPositionParams) -> View {
        let mut view = self.view_at(place);
        let definition = view.namesakes().find(|name| name.occurrence.defines.is_some());
        if let Some(home) = definition.map(|name| name.path().to_owned())
            && home != view.path
        {
            view.grammars.extend(self.grammars_of(&home));
        }
        view
    }

    /// Each once, though several grammars may hold the same file.
    fn locations<'a>(&self, names: impl Iterator<Item = Name<'a>>) -> Vec<Location> {
        let location = |name: Name| self.files.location(&name.model.sources, name.occurrence.span);
        names.map(location).collect::<IndexSet<_>>().into_iter().collect()
    }

    fn definition(&mut self, params: lsp::DefinitionParams) -> Answer<lsp::DefinitionResponse> {
        let view = self.view_at(&params.text_document_position_params);
        let definitions = view.namesakes().filter(|name| name.occurrence.defines.is_some());
        Ok(Some(lsp::Definition::LocationList(self.locations(definitions)).into()))
    }

    fn references(&mut self, params: lsp::ReferenceParams) -> Answer<Vec<Location>> {
        let view = self.view_with_all_users(&params.text_document_position_params);
        let is_wanted =
            |name: &Name| name.occurrence.defines.is_none() || params.context.include_declaration;
        Ok(Some(self.locations(view.namesakes().filter(is_wanted))))
    }

    fn symbols(
        &mut self,
        params: lsp::DocumentSymbolParams,
    ) -> Answer<lsp::DocumentSymbolResponse> {
        let view = self.view(&params.text_document.uri);
        let mut symbols = IndexSet::new();
        for Name { model, occurrence } in view.in_file() {
            let Some(definition) = occurrence.defines else { continue };
            let base = lsp::BaseSymbolInformation {
                name: occurrence.name.clone(),
                kind: presentation(definition.kind).symbol,
                tags: None,
                container_name: None,
            };
            let location = self.files.location(&model.sources, definition.span);
            symbols.insert(lsp::SymbolInformation::new(None, location, base));
        }
        Ok(Some(lsp::DocumentSymbolResponse::SymbolInformationList(symbols.into_iter().collect())))
    }

    fn hover(&mut self, params: lsp::HoverParams) -> Answer<lsp::Hover> {
        let view = self.view_at(&params.text_document_position_params);
        let Some(Name { model, occurrence }) = view.selected() else { return Ok(None) };
        Ok(hover(model, &occurrence.name).map(|value| lsp::Hover {
            contents: lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value }.into(),
            range: Some(self.files.range(&model.sources, occurrence.span)),
        }))
    }

    /// A lexer rule is offered no parser rules, and a parser rule only rules and tokens.
    fn completions(&mut self, params: lsp::CompletionParams) -> Answer<lsp::CompletionResponse> {
        let view = self.view_at(&params.text_document_position_params);
        let defined_kind = |name: Name| name.occurrence.defines.map(|definition| definition.kind);
        let before = view.in_file().filter(|name| name.occurrence.span.start <= view.offset);
        let around = before.filter_map(defined_kind).last();
        let fits = |kind| match around {
            Some(Kind::Rule) => matches!(kind, Kind::Rule | Kind::Token),
            Some(_) => kind != Kind::Rule,
            None => true,
        };
        let names: IndexMap<&str, Kind> = view
            .all()
            .filter_map(|name| Some((name.occurrence.name.as_str(), defined_kind(name)?)))
            .chain([("EOF", Kind::Token)])
            .collect();
        let items = names.into_iter().filter(|&(_, kind)| fits(kind)).map(|(name, kind)| {
            let shown = presentation(kind);
            CompletionItem {
                label: name.to_owned(),
                kind: Some(shown.completion),
                detail: Some(shown.word.to_owned()),
                ..CompletionItem::default()
            }
        });
        Ok(Some(lsp::CompletionResponse::CompletionItemList(items.collect())))
    }

    fn rename(&mut self, params: lsp::RenameParams) -> Answer<WorkspaceEdit> {
        let view = self.view_with_all_users(&params.text_document_position_params);
        let old = view.selected().ok_or(Refusal::new("there is no name here"))?.occurrence;
        for IndexedGrammar { model, occurrences } in &view.grammars {
            if let Some(own) = occurrences.iter().find(|own| own.name == old.name) {
                check_new_name(model, occurrences, own, &params.new_name).map_err(Refusal::new)?;
            }
            // A rule with a syntax error may hide a use.
            if !model.is_whole {
                let reason = "the grammar has syntax errors or missing files; mend them first";
                return Err(Refusal::new(reason));
            }
        }
        let names = view.namesakes().filter(|name| !name.occurrence.is_literal);
        let replacements = names.map(|Name { model, occurrence }| Replacement {
            sources: &model.sources,
            span: occurrence.span,
            text: &params.new_name,
        });
        self.edit(replacements).map(Some)
    }

    fn code_actions(
        &mut self,
        params: lsp::CodeActionParams,
    ) -> Answer<Vec<lsp::CodeActionResponse>> {
        let path = self.files.path(&params.text_document.uri);
        let findings = self.findings.get(&path).into_iter().flatten();
        let fixes = findings.filter_map(|found| self.quick_fix(found, params.range));
        Ok(Some(fixes.map(lsp::CodeActionResponse::CodeAction).collect()))
    }

    fn quick_fix(&self, found: &Diagnostic, asked: Range) -> Option<lsp::CodeAction> {
        let fix = found.finding.fix.as_ref()?;
        let start = self.files.offset(found.source(), asked.start);
        let end = self.files.offset(found.source(), asked.end);
        if found.finding.span.end < start || end < found.finding.span.start {
            return None;
        }
        let sources = &found.sources;
        let replacements =
            fix.edits.iter().map(|(span, text)| Replacement { sources, span: *span, text });
        Some(lsp::CodeAction {
            title: fix.title.clone(),
            kind: Some(lsp::CodeActionKind::QuickFix),
            diagnostics: Some(vec![self.diagnostic(found)]),
            edit: Some(self.edit(replacements).ok()?),
            ..lsp::CodeAction::default()
        })
    }

    fn edit<'a>(
        &self,
        replacements: impl Iterator<Item = Replacement<'a>>,
    ) -> Result<WorkspaceEdit, Refusal> {
        let mut by_file: IndexMap<&Path, IndexSet<TextEdit>> = IndexMap::new();
        for Replacement { sources, span, text } in replacements {
            let edit =
                TextEdit { range: self.files.range(sources, span), new_text: text.to_owned() };
            by_file.entry(&sources[span.file].path).or_default().insert(edit);
        }
        let mut changes = HashMap::new();
        for (path, edits) in by_file {
            if let Some(open) = self.workspace.open_alias(path) {
                return Err(Refusal::new(format!(
                    "{} is open under the name {}; close that first",
                    path.display(),
                    open.display()
                )));
            }
            changes.insert(self.files.uri(path), edits.into_iter().collect());
        }
        Ok(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() })
    }
}

/// The protocol requires a context, but a request is clear without one.
fn with_context(mut params: Value, default: Value) -> Value {
    if let Some(fields) = params.as_object_mut()
        && let Value::Object(context) = fields.entry("context").or_insert(Map::new().into())
        && let Value::Object(default) = default
    {
        for (name, value) in default {
            context.entry(name).or_insert(value);
        }
    }
    params
}

struct Presentation {
    symbol: SymbolKind,
    completion: CompletionItemKind,
    word: &'static str,
}

fn presentation(kind: Kind) -> Presentation {
    let (symbol, completion, word) = match kind {
        Kind::Rule => (SymbolKind::Function, CompletionItemKind::Function, "rule"),
        Kind::Token => (SymbolKind::Constant, CompletionItemKind::Constant, "token"),
        Kind::Fragment => (SymbolKind::Variable, CompletionItemKind::Variable, "fragment"),
        Kind::Mode => (SymbolKind::Namespace, CompletionItemKind::Module, "mode"),
        Kind::Channel => (SymbolKind::EnumMember, CompletionItemKind::EnumMember, "channel"),
    };
    Presentation { symbol, completion, word }
}
