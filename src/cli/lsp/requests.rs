//! The requests that the language server answers.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};

use super::Server;
use super::positions::{offset, range};
use crate::Diagnostic;
use crate::editor::{Kind, Occurrence, hover, occurrences, refuse_name};
use crate::grammar::Model;
use crate::source::{Sources, Span};

pub(super) fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "completionProvider": {},
        "definitionProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
    })
}

/// The protocol's numbers for a kind, as a symbol and as a completion, and our word for it.
fn numbers(kind: Kind) -> (u8, u8, &'static str) {
    match kind {
        Kind::Rule => (12, 3, "rule"),
        Kind::Token => (14, 21, "token"),
        Kind::Fragment => (13, 6, "fragment"),
        Kind::Mode => (3, 9, "mode"),
        Kind::Channel => (22, 20, "channel"),
    }
}

/// The grammars that hold a file, each with all its names.
struct View<'a> {
    path: &'a Path,
    grammars: Vec<(Arc<Model>, Vec<Occurrence>)>,
}

impl View<'_> {
    fn all(&self) -> impl Iterator<Item = (&Arc<Model>, &Occurrence)> {
        self.grammars.iter().flat_map(|(model, all)| all.iter().map(move |own| (model, own)))
    }

    fn in_file(&self) -> impl Iterator<Item = (&Arc<Model>, &Occurrence)> {
        self.all().filter(|(model, own)| model.sources[own.span.file].path == self.path)
    }

    fn at(&self, position: &Value) -> Option<(&Arc<Model>, &Occurrence)> {
        let (model, first) = self.in_file().next()?;
        let offset = offset(&model.sources[first.span.file], position);
        let touching =
            self.in_file().filter(|(_, own)| (own.span.start..=own.span.end).contains(&offset));
        touching.min_by_key(|(_, own)| own.span.end == offset)
    }

    /// The other places of the name at a position, and that one.
    fn namesakes(&self, position: &Value) -> impl Iterator<Item = (&Arc<Model>, &Occurrence)> {
        let name = self.at(position).map(|(_, own)| own.name.clone());
        self.all().filter(move |(_, other)| Some(&other.name) == name.as_ref())
    }
}

impl Server {
    /// None for a method that is not known.
    pub(super) fn answer(&mut self, method: &str, params: &Value) -> Option<Result<Value, String>> {
        let (path, position) =
            (self.uris.path(&params["textDocument"]).unwrap_or_default(), &params["position"]);
        let mut grammars_of = |path: &Path| {
            let models = self.workspace.grammars_of(path).into_iter();
            models.map(|model| (model.clone(), occurrences(&model))).collect()
        };
        let mut view = View { path: &path, grammars: grammars_of(&path) };
        // A name from a lexer or an import is also used by the other grammars that pull that in.
        if matches!(method, "textDocument/rename" | "textDocument/references") {
            let definition = view.namesakes(position).find(|(_, own)| own.defines.is_some());
            let home = definition.map(|(model, own)| model.sources[own.span.file].path.clone());
            if let Some(home) = home.filter(|home| *home != path) {
                view.grammars.extend(grammars_of(&home));
            }
        }
        let locations = |is_wanted: &dyn Fn(&Occurrence) -> bool| {
            distinct(
                view.namesakes(position)
                    .filter(|(_, own)| is_wanted(own))
                    .map(|(model, own)| self.uris.location(&model.sources, own.span)),
            )
        };
        Some(Ok(match method.strip_prefix("textDocument/")? {
            "definition" => locations(&|own| own.defines.is_some()),
            "references" => locations(&|own| {
                own.defines.is_none() || params["context"]["includeDeclaration"] == true
            }),
            "rename" => {
                return Some(self.rename(
                    &view,
                    position,
                    params["newName"].as_str().unwrap_or_default(),
                ));
            }
            "documentSymbol" => distinct(view.in_file().filter_map(|(model, own)| {
                let (kind, whole) = own.defines?;
                Some(json!({
                    "name": own.name,
                    "kind": numbers(kind).0,
                    "location": self.uris.location(&model.sources, whole),
                }))
            })),
            "completion" => completions(&view, position),
            "hover" => view
                .at(position)
                .and_then(|(model, own)| {
                    Some(json!({
                        "contents": { "kind": "markdown", "value": hover(model, &own.name)? },
                        "range": range(&model.sources, own.span),
                    }))
                })
                .into(),
            "codeAction" => self
                .findings
                .get(&path)
                .into_iter()
                .flatten()
                .filter_map(|found| self.quick_fix(found, &params["range"]))
                .collect(),
            _ => return None,
        }))
    }

    fn rename(&self, view: &View, position: &Value, new: &str) -> Result<Value, String> {
        let (_, old) = view.at(position).ok_or("there is no name here")?;
        for (model, all) in &view.grammars {
            let own = all.iter().find(|own| own.name == old.name);
            own.and_then(|own| refuse_name(model, all, own, new)).map_or(Ok(()), Err)?;
            // A rule with a syntax error may hide a use.
            if !model.is_whole {
                return Err(
                    "the grammar has syntax errors or missing files; mend them first".to_owned()
                );
            }
        }
        Ok(self.edit(
            view.namesakes(position)
                .filter(|(_, own)| !own.is_literal)
                .map(|(model, own)| (&model.sources, own.span, new)),
        ))
    }

    fn quick_fix(&self, found: &Diagnostic, asked: &Value) -> Option<Value> {
        let (fix, span) = (found.finding.fix.as_ref()?, found.finding.span);
        let [start, end] = ["start", "end"].map(|side| offset(found.source(), &asked[side]));
        let edits = fix.edits.iter().map(|(span, text)| (&found.sources, *span, text.as_str()));
        (start <= span.end && span.start <= end).then(|| {
            json!({
                "title": fix.title,
                "kind": "quickfix",
                "diagnostics": [self.diagnostic(found)],
                "edit": self.edit(edits),
            })
        })
    }

    fn edit<'a>(&self, edits: impl Iterator<Item = (&'a Sources, Span, &'a str)>) -> Value {
        let mut changes: BTreeMap<String, Vec<Value>> = BTreeMap::new();
        for (sources, span, text) in edits {
            changes
                .entry(self.uris.of(&sources[span.file].path))
                .or_default()
                .push(json!({ "range": range(sources, span), "newText": text }));
        }
        let changes = changes.into_iter().map(|(uri, edits)| (uri, distinct(edits.into_iter())));
        json!({ "changes": changes.collect::<Value>() })
    }
}

/// A lexer rule is offered no parser rules, and a parser rule only rules and tokens.
fn completions(view: &View, position: &Value) -> Value {
    let is_before = |(model, own): &(&Arc<Model>, &Occurrence)| {
        own.defines.is_some() && own.span.start <= offset(&model.sources[own.span.file], position)
    };
    let around = view
        .in_file()
        .filter(is_before)
        .last()
        .and_then(|(_, own)| own.defines)
        .map(|defines| defines.0);
    let fits = |kind| match around {
        Some(Kind::Rule) => matches!(kind, Kind::Rule | Kind::Token),
        Some(_) => kind != Kind::Rule,
        None => true,
    };
    let names: IndexMap<&str, Kind> = view
        .all()
        .filter_map(|(_, own)| Some((own.name.as_str(), own.defines?.0)))
        .chain([("EOF", Kind::Token)])
        .collect();
    names
        .into_iter()
        .filter(|entry| fits(entry.1))
        .map(|(name, kind)| {
            let (_, number, detail) = numbers(kind);
            json!({ "label": name, "kind": number, "detail": detail })
        })
        .collect()
}

/// Several grammars may hold the same file.
fn distinct(values: impl Iterator<Item = Value>) -> Value {
    values.collect::<IndexSet<_>>().into_iter().collect()
}
