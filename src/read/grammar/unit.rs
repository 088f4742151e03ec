//! One grammar with its imports merged in.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::chars::Case;
use crate::read::syntax::ast::{self, Atom, Document, Kind, Rule, Text};
use crate::read::syntax::{Format, is_token_name};
use crate::source::Span;

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Debug)]
pub(crate) struct Unit {
    /// The grammar itself, then its imports, depth first.
    pub documents: Vec<Document>,
    /// In ANTLR's order, without those that an earlier document overrides.
    pub rules: Vec<Member>,
    /// The root's `mode` lines, then those of the imports that bring a new mode and a rule for it.
    pub modes: Vec<Text>,
    /// Imported rules whose name the root gives to a rule below a `mode` line.
    pub clashes: Vec<Clash>,
}

/// ANTLR lets only the rules above the root's first `mode` line override.
#[derive(Debug)]
pub(crate) struct Clash {
    pub own: Text,
    pub imported: Text,
}

/// A rule as part of a unit.
#[derive(Debug)]
pub(crate) struct Member {
    pub rule: Arc<Rule>,
    pub format: Format,
    /// The name of its mode.
    pub mode: String,
    /// The line in [`Unit::modes`] below which it comes to stand.
    pub mode_line: Option<usize>,
}

impl Unit {
    /// The unit of a `tokenVocab` chain whose rules make the tokens.
    pub fn lexer_among(units: &[Arc<Unit>]) -> &Unit {
        units.iter().find(|unit| unit.makes_lexer()).unwrap_or(&units[0])
    }

    pub(super) fn merge(documents: Vec<Document>) -> Unit {
        let root = &documents[0];
        let modes = root.modes.iter().map(|mode| mode.name.clone()).collect();
        let mut unit =
            Unit { documents: Vec::new(), rules: Vec::new(), modes, clashes: Vec::new() };
        // A name that the root itself repeats is dealt with later; in an import the first stands.
        for rule in &root.rules {
            unit.add(rule, root.format, rule.mode);
        }
        let mut taken = FxHashSet::default();
        let mut in_root_modes = FxHashMap::default();
        for rule in &root.rules {
            if rule.mode.is_some() {
                in_root_modes.insert(&rule.name.text, &rule.name);
            } else {
                taken.insert(&rule.name.text);
            }
        }
        for import in &documents[1..] {
            let (in_modes, above): (Vec<_>, Vec<_>) =
                import.rules.iter().partition(|rule| rule.mode.is_some());
            for rule in in_modes.into_iter().chain(above) {
                if !taken.insert(&rule.name.text) {
                    continue;
                }
                if let Some(&own) = in_root_modes.get(&rule.name.text) {
                    unit.clashes.push(Clash { own: own.clone(), imported: rule.name.clone() });
                    continue;
                }
                let line = rule.mode.map(|mode| unit.mode_line(&import.modes[mode].name));
                unit.add(rule, import.format, line);
            }
        }
        unit.rules.sort_by_key(|member| member.mode_line);
        Unit { documents, ..unit }
    }

    fn add(&mut self, rule: &Arc<Rule>, format: Format, mode_line: Option<usize>) {
        let mode = mode_line.map_or(DEFAULT_MODE, |line| &self.modes[line].text).to_owned();
        self.rules.push(Member { rule: rule.clone(), format, mode, mode_line });
    }

    /// The first line for a mode of this name, added now if there is none.
    fn mode_line(&mut self, name: &Text) -> usize {
        self.modes.iter().position(|line| line.text == name.text).unwrap_or_else(|| {
            self.modes.push(name.clone());
            self.modes.len() - 1
        })
    }

    /// Whether ANTLR generates a lexer from it. A combined grammar's literals are enough for that.
    pub fn makes_lexer(&self) -> bool {
        let mut has_rules = self.lexer_rules().next().is_some();
        if !has_rules && self.kind() == Kind::Combined && self.root().format == Format::Antlr {
            self.each_token_use(|text, _| has_rules |= !is_token_name(&text.text));
        }
        has_rules && self.kind() != Kind::Parser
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

    /// Visits the token names and literals in the parser rules.
    pub(super) fn each_token_use<'a>(&'a self, mut visit: impl FnMut(&'a Text, Format)) {
        for member in self.parser_rules() {
            member.rule.walk(&mut |element| match &element.atom {
                Atom::Token(text) | Atom::Literal(text) => visit(text, member.format),
                // ANTLR lets a range pass after `~`, and takes its ends for literals.
                Atom::Not(members) if member.format == Format::Antlr => {
                    for excluded in members {
                        if let Atom::Range(ends) = &excluded.atom {
                            visit(&ends.first, member.format);
                            visit(&ends.last, member.format);
                        }
                    }
                }
                _ => {}
            });
        }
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

    /// By number, with the two that every lexer has.
    pub fn channel_names(&self) -> Vec<&str> {
        let mut names = vec!["DEFAULT_TOKEN_CHANNEL", "HIDDEN"];
        for name in self.channels() {
            if !names.contains(&name.text.as_str()) {
                names.push(&name.text);
            }
        }
        names
    }

    pub fn mode_names(&self) -> impl Iterator<Item = &Text> {
        self.modes.iter()
    }

    pub fn case_of(&self, rule: Option<&Rule>) -> Case {
        if self.ignores_case(rule) { Case::Insensitive } else { Case::Exact }
    }

    /// Whether letters match in either case: the rule's option, else the grammar's.
    pub fn ignores_case(&self, rule: Option<&Rule>) -> bool {
        let own = rule.and_then(|rule| ast::value_of(rule.settings(), "caseInsensitive"));
        own.or(self.root().option("caseInsensitive"))
            .is_some_and(|value| value.text.trim_matches('\'') == "true")
    }
}
