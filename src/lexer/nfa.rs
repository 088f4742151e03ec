//! Lexer rules as one automaton whose choices are ordered.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::grammar::predicate::{Assumptions, Test};
use crate::grammar::{Expr, ExprKind, Look, Model, SymbolSet};
use crate::source::Span;
use crate::syntax::ast::Times;

pub(super) type StepId = u32;
/// The end of every rule.
pub(super) const RETURN: StepId = 0;

#[derive(Clone, Debug)]
pub(super) enum Step {
    Return,
    Chars {
        set: u32,
        next: StepId,
    },
    Eof {
        next: StepId,
    },
    /// Preferred targets come first. `lazy` marks the decision of a non-greedy loop.
    Split {
        targets: Box<[StepId]>,
        lazy: bool,
    },
    Call {
        rule: u32,
        next: StepId,
    },
    /// Passes only if the condition holds here.
    Guard {
        condition: u32,
        next: StepId,
    },
    EnterRegex {
        next: StepId,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Predicate(Test),
    Look { look: Box<Look>, entry: StepId },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub(super) steps: Vec<Step>,
    /// By rule.
    pub(super) entries: Vec<StepId>,
    pub(super) sets: IndexSet<SymbolSet, FxBuildHasher>,
    pub conditions: Vec<Condition>,
    /// By rule, its steps that take a character, each with its place in the grammar.
    pub(super) places: Vec<Vec<(StepId, Span)>>,
}

impl Nfa {
    pub fn new(model: &Model, assumptions: &Assumptions) -> Nfa {
        let mut builder = Builder {
            model,
            assumptions,
            nfa: Nfa { steps: vec![Step::Return], ..Nfa::default() },
        };
        for rule in &model.lexer_rules {
            builder.nfa.places.push(Vec::new());
            let entry = builder.choice(rule.alts.iter().map(|alt| &alt.body), RETURN);
            builder.nfa.entries.push(entry);
        }
        builder.nfa
    }

    /// The same automaton with each rule read as one regex.
    pub fn with_regex_priority_throughout(&self) -> Nfa {
        let mut nfa = self.clone();
        for entry in &mut nfa.entries {
            nfa.steps.push(Step::EnterRegex { next: *entry });
            *entry = nfa.steps.len() as StepId - 1;
        }
        nfa
    }

    /// The same automaton with regex bodies read as ANTLR would read their text; None if it has
    /// none.
    pub fn without_regex_priority(&self) -> Option<Nfa> {
        let (mut plain, mut has_regex) = (self.clone(), false);
        for step in &mut plain.steps {
            if let Step::EnterRegex { next } = *step {
                (*step, has_regex) = (Step::Split { targets: Box::new([next]), lazy: false }, true);
            }
        }
        has_regex.then_some(plain)
    }
}

struct Builder<'a> {
    model: &'a Model,
    assumptions: &'a Assumptions,
    nfa: Nfa,
}

impl Builder<'_> {
    fn add(&mut self, step: Step) -> StepId {
        self.nfa.steps.push(step);
        self.nfa.steps.len() as StepId - 1
    }

    fn guard(&mut self, condition: Condition, next: StepId) -> StepId {
        self.nfa.conditions.push(condition);
        self.add(Step::Guard { condition: self.nfa.conditions.len() as u32 - 1, next })
    }

    fn chars(&mut self, set: &SymbolSet, next: StepId) -> StepId {
        let set = self
            .nfa
            .sets
            .get_index_of(set)
            .unwrap_or_else(|| self.nfa.sets.insert_full(set.clone()).0);
        self.add(Step::Chars { set: set as u32, next })
    }

    /// A rule that is just a set, such as the letter fragments of keyword lists, needs no call.
    fn single_set(&self, expr: &Expr) -> Option<SymbolSet> {
        let ExprKind::Call(rule) = expr.kind else { return None };
        match &self.model.lexer_rules[rule].alts[..] {
            [only] => only.body.as_symbols().cloned(),
            _ => None,
        }
    }

    fn choice<'e>(
        &mut self,
        alts: impl ExactSizeIterator<Item = &'e Expr> + Clone,
        next: StepId,
    ) -> StepId {
        if alts.len() > 1
            && let Some(sets) = alts.clone().map(Expr::as_symbols).collect::<Option<Vec<_>>>()
        {
            return self.chars(&sets.into_iter().collect(), next);
        }
        let targets: Box<[StepId]> = alts.map(|alt| self.compile(alt, next)).collect();
        if let [only] = *targets { only } else { self.add(Step::Split { targets, lazy: false }) }
    }

    /// The step from which `expr` is matched before going on to `next`.
    fn compile(&mut self, expr: &Expr, next: StepId) -> StepId {
        match &expr.kind {
            ExprKind::Symbols(set) => {
                let step = self.chars(set, next);
                self.nfa
                    .places
                    .last_mut()
                    .into_iter()
                    .for_each(|places| places.push((step, expr.span)));
                step
            }
            ExprKind::Eof => self.add(Step::Eof { next }),
            ExprKind::Call(rule) => match self.single_set(expr) {
                Some(set) => self.chars(&set, next),
                None => self.add(Step::Call { rule: *rule as u32, next }),
            },
            ExprKind::Choice(alts) => self.choice(alts.iter(), next),
            ExprKind::Repeat(body, suffix) => {
                let split = self.add(Step::Return);
                let entry =
                    self.compile(body, if suffix.times == Times::Optional { next } else { split });
                let targets = Box::new(if suffix.greedy { [entry, next] } else { [next, entry] });
                self.nfa.steps[split as usize] = Step::Split { targets, lazy: !suffix.greedy };
                if suffix.times == Times::AtLeastOnce { entry } else { split }
            }
            ExprKind::Predicate(id) => match self.assumptions.test(&self.model.predicates[*id]) {
                None | Some(Test::Constant(true)) => next,
                Some(Test::Constant(false)) => {
                    self.add(Step::Split { targets: Box::new([]), lazy: false })
                }
                Some(test) => self.guard(Condition::Predicate(test), next),
            },
            ExprKind::Look(look) => {
                let entry = self.compile(&look.body, RETURN);
                self.guard(Condition::Look { look: look.clone(), entry }, next)
            }
            ExprKind::Regex(body) => {
                let next = self.compile(body, next);
                self.add(Step::EnterRegex { next })
            }
            _ => expr.children().iter().rev().fold(next, |next, part| self.compile(part, next)),
        }
    }
}
