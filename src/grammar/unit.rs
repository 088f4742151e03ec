//! One grammar with its imports merged in.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::source::Span;
use crate::syntax::Format;
use crate::syntax::ast::{Document, Kind, Rule, Text};

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Debug)]
pub(crate) struct Unit {
    /// The grammar itself, then its imports, depth first.
    pub documents: Vec<Document>,
    /// In ANTLR's order, without those that an earlier document overrides.
    pub rules: Vec<Member>,
}

#[derive(Debug)]
pub(crate) struct Member {
    pub rule: Arc<Rule>,
    pub format: Format,
    /// The name of its mode.
    pub mode: String,
}

impl Unit {
    pub(super) fn merge(documents: Vec<Document>) -> Unit {
        let (mut rules, mut taken) = (Vec::new(), FxHashSet::default());
        for (index, document) in documents.iter().enumerate() {
            // A name that the grammar itself repeats is dealt with later; in an import the first
            // stands.
            let own =
                document.rules.iter().filter(|rule| taken.insert(&rule.name.text) || index == 0);
            rules.extend(own.map(|rule| {
                Member {
                    rule: rule.clone(),
                    format: document.format,
                    mode: rule
                        .mode
                        .map_or(DEFAULT_MODE, |mode| &document.modes[mode].name.text)
                        .to_owned(),
                }
            }));
        }
        // Imported rules of the default mode come before all rules of other modes.
        rules.sort_by_key(|member| member.rule.mode.is_some());
        Unit { documents, rules }
    }

    pub fn root(&self) -> &Document {
        &self.documents[0]
    }

    pub fn kind(&self) -> Kind {
        self.root().kind()
    }

    /// The grammar's name in its header, or the start of its file.
    pub fn head_span(&self) -> Span {
        self.root().header.as_ref().map_or(self.root().span.before(), |header| header.name.span)
    }

    pub fn lexer_rules(&self) -> impl Iterator<Item = &Member> {
        self.rules.iter().filter(|member| member.rule.is_lexer())
    }

    pub fn parser_rules(&self) -> impl Iterator<Item = &Member> {
        self.rules.iter().filter(|member| !member.rule.is_lexer())
    }

    /// The names in `tokens {…}` sections.
    pub fn listed_tokens(&self) -> impl Iterator<Item = &Text> {
        self.documents
            .iter()
            .flat_map(|document| &document.tokens)
            .flat_map(|section| &section.items)
    }

    pub fn channels(&self) -> impl Iterator<Item = &Text> {
        self.documents
            .iter()
            .flat_map(|document| &document.channels)
            .flat_map(|section| &section.items)
    }

    pub fn mode_names(&self) -> impl Iterator<Item = &Text> {
        self.documents.iter().flat_map(|document| &document.modes).map(|mode| &mode.name)
    }

    /// Whether letters match in either case: the rule's option, else the grammar's.
    pub fn ignores_case(&self, rule: Option<&Rule>) -> bool {
        let own =
            rule.and_then(|rule| crate::syntax::ast::value_of(rule.settings(), "caseInsensitive"));
        own.or(self.root().option("caseInsensitive"))
            .is_some_and(|value| value.text.trim_matches('\'') == "true")
    }
}
