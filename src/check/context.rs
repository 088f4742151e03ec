//! The analyses that several checks share.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use index_vec::{Idx, IndexVec};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::java;
use crate::read::analysis::{Graph, Matches, Property};
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Expr, LexerRuleId, Model, ParserRuleId, Rule, Rules, Side};
use crate::read::syntax::ast::Atom;
use crate::read::syntax::is_token_name;
use crate::run::engine::{Atn, Paths, StackGraph};
use crate::run::example::{Speller, Texts};
use crate::run::host::generate::Plan;
use crate::run::lexer::Lexer;
use crate::run::{Compiled, Settings};
use crate::source::Span;

pub(super) struct Context<'a> {
    pub model: &'a Arc<Model>,
    pub lexer: Half<'a, LexerRuleId>,
    pub parser: Half<'a, ParserRuleId>,
    /// The start rule, then any others that the user calls.
    pub entries: Vec<ParserRuleId>,
    /// The user's Java.
    pub java: &'a [java::Source],
    host: OnceCell<Plan<'a>>,
    rules_by_name: OnceCell<FxHashMap<&'a str, &'a Rule>>,
    named_tokens: OnceCell<FxHashSet<&'a str>>,
}

/// The lexer's rules or the parser's.
pub(super) struct Half<'a, I: Idx> {
    pub side: Side,
    pub rules: &'a Rules<I>,
    pub calls: Graph<I>,
    pub empty: Matches<'a, I>,
}

impl<'a, I: Idx> Half<'a, I> {
    fn new(side: Side, rules: &'a Rules<I>) -> Self {
        let calls = Graph::of_calls(rules);
        let empty = Matches::new(Property::Empty, rules, &calls);
        Half { side, rules, calls, empty }
    }

    /// By rule, whether it or a rule that it uses has a part of the given kind.
    pub fn reaches(&self, is_wanted: impl Fn(&Expr) -> bool) -> IndexVec<I, bool> {
        self.calls.reaching(self.rules, is_wanted)
    }

    pub fn matching<'p>(&self, property: Property<'p, I>) -> Matches<'p, I> {
        Matches::new(property, self.rules, &self.calls)
    }

    pub fn is_called(&self, rule: I) -> bool {
        self.calls.nodes().any(|caller| self.calls.successors(caller).contains(&rule))
    }

    /// The parts with which a sequence can end: the last that must match something, and all after
    /// it.
    pub fn last_parts<'e>(&self, parts: &'e [Expr]) -> &'e [Expr] {
        let first = parts.iter().rposition(|part| !self.empty.expr(part)).unwrap_or(0);
        &parts[first..]
    }
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Arc<Model>, entries: Vec<ParserRuleId>) -> Self {
        Context {
            model,
            lexer: Half::new(Side::Lexer, &model.lexer_rules),
            parser: Half::new(Side::Parser, &model.parser_rules),
            entries,
            java: &[],
            host: OnceCell::new(),
            rules_by_name: OnceCell::new(),
            named_tokens: OnceCell::new(),
        }
    }

    pub fn start(&self) -> Option<ParserRuleId> {
        self.entries.first().copied()
    }

    /// Which of the host code runs.
    pub fn host(&self) -> &Plan<'a> {
        self.host.get_or_init(|| Plan::new(self.model, self.java))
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
        is_token_name(name) && self.named_tokens.get_or_init(collect).contains(name)
    }
}

/// For checks that run the lexer. Predicates count as true.
pub(super) struct LexerTools<'a> {
    pub lexer: &'a Lexer,
    pub texts: &'a Texts,
    pub speller: RefCell<Speller<'a>>,
}

impl LexerTools<'_> {
    pub fn matches_whole(&self, rule: LexerRuleId, text: &str) -> bool {
        self.lexer.nfa.matches(&[rule], text).first().is_some_and(|own| own.length == text.len())
    }

    /// The first of `rules` that matches all of `text`.
    pub fn first_matching(&self, rules: &[LexerRuleId], text: &str) -> Option<LexerRuleId> {
        let matches = self.lexer.nfa.matches(rules, text);
        matches.iter().find(|own| own.length == text.len()).map(|own| own.rule)
    }
}

/// For checks that run the parser. The ATN keeps every alternative, predicate and action apart.
pub(super) struct ParserTools<'a, 's> {
    pub atn: &'a Atn,
    pub start: ParserRuleId,
    pub paths: Paths<'a>,
    pub stacks: RefCell<StackGraph>,
    pub speller: &'a RefCell<Speller<'s>>,
}

/// The grammar ready to run, with every predicate taken as true.
pub(super) fn compile_assuming_true(model: &Arc<Model>) -> Option<Arc<Compiled>> {
    let settings = Settings { assumptions: Assumptions::all_true(), ..Settings::default() };
    Compiled::new(model.clone(), settings).ok().map(Arc::new)
}

/// Whether `span` lies in the text of a rule.
pub(super) fn is_within(rule: &Rule, span: Span) -> bool {
    rule.definitions().iter().any(|definition| definition.span.contains(span))
}
