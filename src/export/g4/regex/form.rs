//! Chooses the form in which each token with a regex is written.

use index_vec::{IndexVec, index_vec};

use super::neighbours::Neighbours;
use super::{expression, priority, stops, words};
use crate::read::analysis::{Graph, Matches, Property, empty_loops};
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Expr, ExprKind, LexerRuleId, Model, Rules};
use crate::run::lexer::Nfa;
use crate::run::lexer::explore::TooLarge;

pub(super) const MAX_STATES: usize = 20_000;

type ByRule<T> = IndexVec<LexerRuleId, T>;

/// A text on which the plain translation would stop elsewhere than the regex, if there is one.
pub(super) type Witness = Result<Option<String>, TooLarge>;

pub(super) enum Form {
    /// Each regex is translated where it stands.
    Plain,
    /// The whole body comes from the automaton.
    Exact(Expr),
    MatchesNothing,
    Unproved,
}

pub(super) struct Chooser<'a> {
    rules: &'a Rules<LexerRuleId>,
    nfa: Nfa,
    calls: Graph<LexerRuleId>,
    /// These count the rules that a rule uses too.
    has_regex: ByRule<bool>,
    has_look: ByRule<bool>,
}

impl<'a> Chooser<'a> {
    pub fn new(model: &'a Model) -> Self {
        let rules = &model.lexer_rules;
        let calls = Graph::of_calls(rules);
        Chooser {
            rules,
            nfa: Nfa::new(model, &Assumptions::all_true()),
            has_regex: calls.reaching(rules, |expr| matches!(expr.kind, ExprKind::Regex(_))),
            has_look: calls.reaching(rules, is_look),
            calls,
        }
    }

    /// All expressions of a rule and of those that it uses.
    fn parts(&self, id: LexerRuleId) -> Vec<&Expr> {
        let mut parts = Vec::new();
        let mut seen = index_vec![false; self.rules.len()];
        for used in self.calls.flood(vec![id], &mut seen) {
            self.rules[used].walk(&mut |expr| parts.push(expr));
        }
        parts
    }

    pub fn witnesses(&self) -> ByRule<Witness> {
        let witness = |id: LexerRuleId| {
            if self.rules[id].is_fragment() || !self.has_regex[id] {
                Ok(None)
            } else if self.has_look[id] {
                priority::witness(&self.nfa, id, &Neighbours::new(&self.parts(id)))
            } else {
                self.nfa.priority_witness(id, MAX_STATES)
            }
        };
        self.rules.indices().map(witness).collect()
    }

    pub fn forms(&self, witnesses: &ByRule<Witness>) -> ByRule<Form> {
        let Chooser { rules, calls, .. } = self;
        let callers = calls.reversed();
        // Repairing a loop over an empty match keeps its texts, but not where a lazy loop stops.
        let empty = Matches::new(Property::Empty, rules, calls);
        let is_repaired = callers
            .reachable(rules.indices().filter(|&id| !empty_loops(&rules[id], &empty).is_empty()));
        let is_lazy = calls.reaching(
            rules,
            |expr| matches!(&expr.kind, ExprKind::Repeat(_, suffix) if !suffix.greedy),
        );
        let is_inexact = |&id: &LexerRuleId| {
            let is_lazy_loop_repaired = self.has_regex[id] && is_lazy[id] && is_repaired[id];
            let is_built_in_look = self.has_look[id] && rules[id].definitions().is_empty();
            !rules[id].is_fragment()
                && (witnesses[id] != Ok(None) || is_lazy_loop_repaired || is_built_in_look)
        };
        // Inside another token a regex can give back text, so its exact form does not serve there.
        let needs_exact = callers.reachable(rules.indices().filter(is_inexact));
        let form = |id: LexerRuleId| {
            if rules[id].is_fragment() {
                Form::Plain
            } else if needs_exact[id] {
                self.exact(id)
            } else if self.has_look[id] && callers.successors(id).is_empty() {
                self.without_predicates(id)
            } else {
                Form::Plain
            }
        };
        rules.indices().map(form).collect()
    }

    fn exact(&self, id: LexerRuleId) -> Form {
        let parts = self.parts(id);
        match stops::automaton(&self.nfa, id, &parts) {
            None => Form::Unproved,
            Some(automaton) if automaton.matches_nothing() => Form::MatchesNothing,
            Some(automaton) => match expression::of(&automaton, self.rules[id].span) {
                Some(exact) => Form::Exact(words::restore(exact, &parts)),
                None => Form::Unproved,
            },
        }
    }

    /// The exact form if it needs no predicate and is about as short, else the plain one.
    fn without_predicates(&self, id: LexerRuleId) -> Form {
        match self.exact(id) {
            Form::Exact(exact) => {
                let mut parts = Vec::new();
                exact.walk(&mut |part| parts.push(part));
                let is_better =
                    parts.len() <= 2 * self.parts(id).len() && !parts.into_iter().any(is_look);
                if is_better { Form::Exact(exact) } else { Form::Plain }
            }
            Form::MatchesNothing => Form::MatchesNothing,
            Form::Plain | Form::Unproved => Form::Plain,
        }
    }
}

fn is_look(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Look(_))
}
