//! Which rules and tokens of the old grammar are which of the new.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::host;
use super::written::Written;
use crate::export::g4::Export;
use crate::read::grammar::{EOF, Entry, Expr, ExprKind, Model, RuleId, TokenType};

pub(super) struct Names<'a> {
    pub models: [&'a Model; 2],
    pub written: [Written; 2],
    /// By old parser rule.
    pub rules: Vec<Option<RuleId>>,
    /// By old token. No two have the same.
    pub tokens: Vec<Option<TokenType>>,
    /// On each side, a start rule that only adds the `EOF` which the other side implies, and the
    /// rule within it.
    pub wrappers: [Option<(RuleId, RuleId)>; 2],
    /// Whether `EOF` at the end of the start rule goes without saying.
    pub implies_eof: bool,
    /// Whether the new grammar is the old one's export, which is expected to lack the nodes of
    /// inlined rules and to have labels of its own.
    pub is_export: bool,
}

impl<'a> Names<'a> {
    pub fn new(shared: [&'a Arc<Model>; 2], starts: [RuleId; 2], export: Option<&Export>) -> Self {
        let models = shared.map(|model| &**model);
        let mut written = models.map(Written::of);
        if export.is_none() {
            host::drop_exported_parts(shared, &mut written);
        }
        let [old, new] = models;
        let rename = |name: &'a str| export.map_or(name, |export| export.new_name(name)).to_owned();
        let new_rules: FxHashMap<&str, RuleId> =
            new.parser_rules.iter().map(|rule| rule.name.as_str()).zip(0..).collect();
        // A prime has no spelling in ANTLR, where an underscore stands for it.
        let respelt = |name: &str| {
            [
                name.replace('\'', "_"),
                format!(
                    "{}{}",
                    name.trim_end_matches('_'),
                    "'".repeat(name.len() - name.trim_end_matches('_').len())
                ),
            ]
        };
        let find = |name: String| {
            new_rules
                .get(&*name)
                .or_else(|| respelt(&name).iter().find_map(|other| new_rules.get(&**other)))
                .copied()
        };
        let rules = old.parser_rules.iter().map(|rule| find(rename(&rule.name))).collect();
        let wrapper = |side: usize| {
            let rule = models[side]
                .parser_rules
                .get(starts[side])
                .filter(|_| models[1 - side].is_dialect)?;
            let is_own = models[1 - side].parser_rule(&rule.name).is_err();
            match (&rule.alts[..], rule.alts[0].body.children()) {
                (
                    [_],
                    [Expr { kind: ExprKind::Call(inner), .. }, Expr { kind: ExprKind::Eof, .. }],
                ) if is_own => Some((starts[side], *inner)),
                _ => None,
            }
        };
        let mut names = Names {
            models,
            written,
            rules,
            tokens: vec![None; old.vocabulary.len()],
            wrappers: [0, 1].map(wrapper),
            implies_eof: old.is_dialect || new.is_dialect,
            is_export: export.is_some(),
        };
        let by_name = |entry: &'a Entry| {
            new.vocabulary
                .get(&rename(entry.name.as_deref().filter(|name| !name.starts_with("T__"))?))
        };
        let by_literal = |entry: &'a Entry| new.vocabulary.get(entry.literal.as_deref()?);
        for find in [&by_name as &dyn Fn(_) -> _, &by_literal] {
            old.vocabulary
                .iter()
                .for_each(|(token, entry)| _ = find(entry).map(|other| names.pair(token, other)));
        }
        names.pair(EOF, EOF);
        names
    }

    /// Whether one grammar is in the dialect and the other is not.
    pub fn mixes_formats(&self) -> bool {
        self.models[0].is_dialect != self.models[1].is_dialect
    }

    /// Whether host code could notice what the parser cannot: hidden tokens, modes that no command
    /// enters, and the names and numbers of tokens.
    pub fn exposes_tokens(&self) -> bool {
        !self.is_export && self.written.iter().all(|written| written.runs_code)
    }

    /// Whether nodes may keep the number of their alternative, as a `contextSuperClass` can.
    pub fn exposes_alternatives(&self) -> bool {
        let mut parts = self.written.iter().flat_map(|written| &written.grammar_parts);
        !self.is_export && parts.any(|part| part.key.name == "contextSuperClass")
    }

    /// Whether there are labels to compare.
    pub fn compares_labels(&self) -> bool {
        !self.is_export && self.written.iter().any(|written| written.has_labels)
    }

    /// Makes two tokens one, unless either has another partner. Says whether they are one now.
    pub fn pair(&mut self, old: TokenType, new: TokenType) -> bool {
        if self.tokens[old as usize].is_none() && !self.tokens.contains(&Some(new)) {
            self.tokens[old as usize] = Some(new);
        }
        self.tokens[old as usize] == Some(new)
    }

    /// A number for a parser rule that is the same on both sides.
    pub fn rule(&self, side: usize, id: RuleId) -> usize {
        if side == 1 {
            id
        } else {
            self.rules[id].unwrap_or(self.models[1].parser_rules.len() + id)
        }
    }

    /// The same for a token.
    pub fn token(&self, side: usize, token: TokenType) -> TokenType {
        if side == 1 {
            token
        } else {
            self.tokens[token as usize]
                .unwrap_or(self.models[1].vocabulary.len() as TokenType + token)
        }
    }
}
