//! The analyses that several checks share.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::analysis::{Graph, Matches, Property};
use crate::read::grammar::{Expr, Model, Rule, RuleId, Side};
use crate::read::syntax::ast::Atom;
use crate::run::engine::{Atn, Paths, StackGraph};
use crate::run::example::{Speller, Texts};
use crate::run::lexer::Lexer;

pub(super) struct Context<'a> {
    pub model: &'a Arc<Model>,
    pub lexer: Half<'a>,
    pub parser: Half<'a>,
    /// The start rule, then any others that the user calls.
    pub entries: Vec<RuleId>,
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

impl Half<'_> {
    /// By rule, whether it or a rule that it uses has a part of the given kind.
    pub fn reaches(&self, is_wanted: impl Fn(&Expr) -> bool) -> Vec<bool> {
        self.calls.reaching(self.rules, is_wanted)
    }
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Arc<Model>, entries: Vec<RuleId>) -> Self {
        let half = |side| {
            let rules = model.rules(side);
            let calls = Graph::of_calls(rules);
            Half { side, rules, empty: Matches::new(Property::Empty, rules, &calls), calls }
        };
        let (lexer, parser) = (half(Side::Lexer), half(Side::Parser));
        Context {
            model,
            lexer,
            parser,
            entries,
            rules_by_name: OnceCell::new(),
            named_tokens: OnceCell::new(),
        }
    }

    pub fn halves(&self) -> [&Half<'a>; 2] {
        [&self.parser, &self.lexer]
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
        crate::read::syntax::is_token_name(name)
            && self.named_tokens.get_or_init(collect).contains(name)
    }
}

/// For checks that run the lexer. Predicates count as true.
pub(super) struct LexerTools<'a> {
    pub lexer: &'a Lexer,
    pub texts: &'a Texts,
    pub speller: RefCell<Speller<'a>>,
}

/// For checks that run the parser. The program keeps every alternative, predicate and action apart.
pub(super) struct ParserTools<'a, 's> {
    pub atn: &'a Atn,
    pub paths: Paths<'a>,
    pub stacks: RefCell<StackGraph>,
    pub speller: &'a RefCell<Speller<'s>>,
}
