//! The state that the rewrites of one export share.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::language::Language;
use super::patch::Patch;
use crate::read::grammar::{Model, Rule};
use crate::read::syntax::ast::{Document, NamedAction};
use crate::source::{FileId, Finding, Span, code};

pub(super) struct Draft<'a> {
    pub model: &'a Model,
    pub language: Language,
    pub patch: Patch<'a>,
    pub findings: Vec<Finding>,
    /// New names of rules and tokens, by their old ones.
    pub renamed: FxHashMap<String, String>,
    /// The grammar name that each file gets.
    pub file_names: BTreeMap<FileId, String>,
    /// The bodies of built-in tokens that have no plain translation, by their old names.
    pub exact_bodies: FxHashMap<String, String>,
    /// A new first rule that adds `EOF` to the old one.
    pub wrapper: Option<String>,
    /// Every name in use, old or new.
    taken: FxHashSet<String>,
}

impl<'a> Draft<'a> {
    pub fn new(model: &'a Model, language: Language) -> Self {
        let rules =
            model.parser_rules.iter().chain(&model.lexer_rules).map(|rule| rule.name.as_str());
        let modes = model.modes.iter().map(|mode| mode.name.as_str());
        let channels = model.lexer_unit().channels().map(|name| name.text.as_str());
        let names = rules.chain(modes).chain(channels).chain(model.vocabulary.names());
        Draft {
            model,
            language,
            patch: Patch::new(&model.sources),
            findings: Vec::new(),
            renamed: FxHashMap::default(),
            file_names: BTreeMap::new(),
            exact_bodies: FxHashMap::default(),
            wrapper: None,
            taken: names.map(str::to_owned).collect(),
        }
    }

    /// A name like `wanted` that nothing else has, nor will have.
    pub fn fresh_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.taken.contains(&name) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        self.taken.insert(name.clone());
        name
    }

    /// The name that a rule or token has in the export.
    pub fn name<'n>(&'n self, old: &'n str) -> &'n str {
        self.renamed.get(old).map_or(old, String::as_str)
    }

    pub fn documents(&self) -> impl Iterator<Item = &'a Document> + use<'a> {
        self.model.units.iter().flat_map(|unit| &unit.documents)
    }

    /// Whether a later lexer rule defines the same token, so that the export drops this one.
    pub fn is_superseded(&self, rule: &Rule) -> bool {
        rule.token
            .is_some_and(|token| self.model.vocabulary[token].name.as_deref() != Some(&rule.name))
    }

    /// The spot after the last section at the top of a document.
    pub fn after_sections(&self, document: &Document) -> Span {
        let header = document.header.iter().map(|header| header.span);
        let lists = [&document.imports, &document.tokens, &document.channels]
            .into_iter()
            .flatten()
            .map(|section| section.span);
        let options = document.options.iter().map(|section| section.span);
        let actions = document.actions.iter().map(|action| action.code.span);
        match header.chain(lists).chain(options).chain(actions).max() {
            Some(last) => self.patch.with_comment(last).after(),
            None => self.before_rules(document),
        }
    }

    /// The start of the first rule or mode, or the end of an empty document.
    pub fn before_rules(&self, document: &Document) -> Span {
        let rules = document.rules.iter().map(|rule| rule.span);
        let modes = document.modes.iter().map(|mode| mode.span);
        rules.chain(modes).min().map_or(document.span.after(), Span::before)
    }

    /// Adds a section, such as `options {…}`, to the top of a document.
    pub fn add_section(&mut self, document: &Document, text: &str, reason: &str) {
        let spot = self.after_sections(document);
        let text = if spot == self.before_rules(document) {
            format!("{text}\n\n")
        } else {
            format!("\n\n{text}")
        };
        self.patch.replace(spot, text, reason);
    }

    /// Adds code before the closing brace of a named action.
    pub fn append_code(&mut self, action: &NamedAction, code: &str, reason: &str) {
        let brace = action.code.text.len() - 1;
        self.patch.replace(action.code.span.part(brace..brace), format!("\n{code}"), reason);
    }

    pub fn refuse(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.findings.push(Finding::new(&code::CANNOT_EXPORT, span, message).help(help));
    }
}
