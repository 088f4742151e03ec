//! The analyses that several checks share.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Graph, Matches, Property};
use crate::grammar::{Model, Rule, Side};
use crate::syntax::ast::Atom;

pub(super) struct Context<'a> {
    pub model: &'a Model,
    pub lexer: Half<'a>,
    pub parser: Half<'a>,
    rules_by_name: OnceCell<FxHashMap<&'a str, &'a Rule>>,
    named_tokens: OnceCell<FxHashSet<&'a str>>,
}

/// The lexer's rules or the parser's.
pub(super) struct Half<'a> {
    pub side: Side,
    pub rules: &'a [Rule],
    pub calls: Graph,
    pub empty: Matches<'a>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model) -> Self {
        let half = |side| {
            let rules = model.rules(side);
            let calls = Graph::of_calls(rules);
            Half { side, rules, empty: Matches::new(Property::Empty, rules, &calls), calls }
        };
        Context {
            model,
            lexer: half(Side::Lexer),
            parser: half(Side::Parser),
            rules_by_name: OnceCell::new(),
            named_tokens: OnceCell::new(),
        }
    }

    pub fn rule_named(&self, name: &str) -> Option<&'a Rule> {
        let rules = || self.parser.rules.iter().map(|rule| (rule.name.as_str(), rule)).collect();
        self.rules_by_name.get_or_init(rules).get(name).copied()
    }

    /// Whether a parser rule or a `tokens {…}` section mentions a token by this name.
    pub fn is_named_token(&self, name: &str) -> bool {
        let collect = || {
            let unit = &self.model.units[0];
            let mut names: FxHashSet<&str> =
                unit.listed_tokens().map(|name| name.text.as_str()).collect();
            for member in unit.parser_rules() {
                member.rule.walk(&mut |element| {
                    if let Atom::Token(name) = &element.atom {
                        names.insert(&name.text);
                    }
                });
            }
            names
        };
        crate::syntax::is_token_name(name) && self.named_tokens.get_or_init(collect).contains(name)
    }

    pub fn halves(&self) -> [&Half<'a>; 2] {
        [&self.parser, &self.lexer]
    }
}
