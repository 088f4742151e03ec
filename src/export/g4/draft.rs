//! An export in the making: what the rewrites share.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Language;
use super::patch::Patch;
use crate::read::grammar::{Model, Rule, RuleId};
use crate::read::syntax::ast::Document;
use crate::source::{FileId, Finding, Span, code};

pub(super) struct Draft<'a> {
    pub model: &'a Model,
    pub language: Language,
    pub patch: Patch<'a>,
    pub found: Vec<Finding>,
    /// New names of rules and tokens, by their old ones.
    pub renamed: FxHashMap<String, String>,
    /// The grammar name that each file gets.
    pub file_names: BTreeMap<FileId, String>,
    /// The bodies of built-in tokens that have no plain translation.
    pub exact_bodies: FxHashMap<RuleId, String>,
    /// A new first rule that adds `EOF` to the old one.
    pub wrapper: Option<String>,
    taken: FxHashSet<String>,
}

impl<'a> Draft<'a> {
    pub fn new(model: &'a Model, language: Language) -> Self {
        let rules =
            model.parser_rules.iter().chain(&model.lexer_rules).map(|rule| rule.name.as_str());
        let modes = model.modes.iter().map(|mode| mode.name.as_str());
        let channels = model.lexer_unit().channels().map(|name| name.text.as_str());
        Draft {
            model,
            language,
            patch: Patch::new(&model.sources),
            found: Vec::new(),
            renamed: FxHashMap::default(),
            file_names: BTreeMap::new(),
            exact_bodies: FxHashMap::default(),
            wrapper: None,
            taken: rules
                .chain(modes)
                .chain(channels)
                .chain(model.vocabulary.names())
                .map(str::to_owned)
                .collect(),
        }
    }

    /// A name like `wanted` that nothing else has, nor will have.
    pub fn fresh_name(&mut self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}{number}"));
        std::iter::once(wanted.to_owned())
            .chain(numbered)
            .find(|name| self.taken.insert(name.clone()))
            .unwrap_or_default()
    }

    /// The name that a rule or token has in the export.
    pub fn name<'n>(&'n self, old: &'n str) -> &'n str {
        self.renamed.get(old).map_or(old, String::as_str)
    }

    pub fn documents(&self) -> impl Iterator<Item = &'a Document> + use<'a> {
        self.model.units.iter().flat_map(|unit| &unit.documents)
    }

    /// Whether a lexer rule is only a twin of a later one, which the export keeps.
    pub fn is_twin(&self, rule: &Rule) -> bool {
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
        let last = header
            .chain(lists)
            .chain(options)
            .chain(document.actions.iter().map(|action| action.code.span))
            .max();
        last.map_or_else(
            || self.before_rules(document),
            |last| self.patch.with_comment(last).after(),
        )
    }

    /// The start of the first rule or mode, or the end of an empty document.
    pub fn before_rules(&self, document: &Document) -> Span {
        let rules = document
            .rules
            .iter()
            .map(|rule| rule.span)
            .chain(document.modes.iter().map(|mode| mode.span));
        rules.min().map_or(document.span.after(), Span::before)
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

    pub fn refuse(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.found.push(Finding::new(&code::CANNOT_EXPORT, span, message).help(help));
    }
}
