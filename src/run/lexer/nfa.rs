//! Lexer rules as one automaton whose choices are ordered.

use std::sync::OnceLock;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::read::analysis::Graph;
use crate::read::grammar::predicate::{Assumptions, PredicateExpr};
use crate::read::grammar::{Expr, ExprKind, Look, Model, Rule, SymbolSet, regex};
use crate::read::syntax::ast::Times;
use crate::source::Span;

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
    Predicate(PredicateExpr),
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
    /// One character for each group that the sets cannot tell apart, the plainest first.
    pub(super) alphabet: OnceLock<Vec<char>>,
}

impl Nfa {
    pub fn new(model: &Model, assumptions: &Assumptions) -> Nfa {
        let mut builder = Builder {
            model,
            assumptions,
            syntax: Syntax::Antlr,
            single_sets: single_sets(&model.lexer_rules),
            nfa: Nfa { steps: vec![Step::Return], ..Nfa::default() },
        };
        for rule in &model.lexer_rules {
            builder.nfa.places.push(Vec::new());
            let entry =
                builder.choice(&rule.alts.iter().map(|alt| &alt.body).collect::<Vec<_>>(), RETURN);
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

/// For each rule that matches just one character, its set. Such a rule needs no call.
fn single_sets(rules: &[Rule]) -> Vec<Option<SymbolSet>> {
    let mut sets = vec![None; rules.len()];
    for id in Graph::of_calls(rules).post_order() {
        sets[id] = union(&sets, rules[id].alts.iter().map(|alt| &alt.body));
    }
    sets
}

/// The characters of the alternatives, if each matches just one.
fn union<'e>(
    single_sets: &[Option<SymbolSet>],
    alts: impl Iterator<Item = &'e Expr>,
) -> Option<SymbolSet> {
    alts.map(|alt| match alt.bare().kind {
        ExprKind::Call(rule) => single_sets[rule].as_ref(),
        _ => alt.as_symbols(),
    })
    .collect::<Option<Vec<_>>>()
    .filter(|sets| !sets.is_empty())
    .map(SymbolSet::from_iter)
}

/// Whose rules hold for the loops that are being compiled.
#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Antlr,
    /// A round that matches nothing ends its loop.
    Regex,
    /// Any match will do, so no loop is lazy.
    LookAround,
}

struct Builder<'a> {
    syntax: Syntax,
    model: &'a Model,
    assumptions: &'a Assumptions,
    single_sets: Vec<Option<SymbolSet>>,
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

    fn choice(&mut self, alts: &[&Expr], next: StepId) -> StepId {
        if alts.len() > 1
            && let Some(set) = union(&self.single_sets, alts.iter().copied())
        {
            return self.chars(&set, next);
        }
        // Neighbours that call one-character rules are one step, or a long list would cost a
        // thread each.
        let is_set = |alt: &Expr| match alt.bare().kind {
            ExprKind::Call(id) => self.single_sets[id].is_some(),
            _ => false,
        };
        let runs: Vec<&[&Expr]> = alts.chunk_by(|a, b| is_set(a) && is_set(b)).collect();
        let compile = |run: &[&Expr]| match run {
            [alt] => self.compile(alt, next),
            _ => self.choice(run, next),
        };
        let targets: Box<[StepId]> = runs.into_iter().map(compile).collect();
        if let [only] = *targets { only } else { self.add(Step::Split { targets, lazy: false }) }
    }

    fn compile_as(&mut self, syntax: Syntax, expr: &Expr, next: StepId) -> StepId {
        let outer = std::mem::replace(&mut self.syntax, syntax);
        let entry = self.compile(expr, next);
        self.syntax = outer;
        entry
    }

    /// Copies the steps of a loop's body up to its first character, so that a round that takes
    /// none goes on to `exit` and not back to `split`. Gives the copy of `entry`.
    fn leave_if_empty(&mut self, entry: StepId, split: StepId, exit: StepId) -> StepId {
        let mut copies = FxHashMap::from_iter([(split, exit)]);
        let mut copy = |steps: &mut Vec<Step>, step: StepId| {
            *copies.entry(step).or_insert_with(|| match &steps[step as usize] {
                empty @ (Step::Split { .. } | Step::Guard { .. }) => {
                    steps.push(empty.clone());
                    steps.len() as StepId - 1
                }
                _ => step,
            })
        };
        let steps = &mut self.nfa.steps;
        let mut done = steps.len();
        let entry = copy(steps, entry);
        while let Some(mut step) = steps.get(done).cloned() {
            match &mut step {
                Step::Split { targets, .. } => {
                    targets.iter_mut().for_each(|target| *target = copy(steps, *target));
                }
                Step::Guard { next, .. } => *next = copy(steps, *next),
                _ => {}
            }
            steps[done] = step;
            done += 1;
        }
        entry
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
            ExprKind::Call(rule) => match self.single_sets[*rule].clone() {
                Some(set) => self.chars(&set, next),
                None => self.add(Step::Call { rule: *rule as u32, next }),
            },
            ExprKind::Choice(alts) => self.choice(&alts.iter().collect::<Vec<_>>(), next),
            ExprKind::Repeat(body, suffix) => {
                let split = self.add(Step::Return);
                let mut entry =
                    self.compile(body, if suffix.times == Times::Optional { next } else { split });
                let may_end_empty = self.syntax == Syntax::Regex
                    && suffix.times != Times::Optional
                    && regex::is_nullable(body);
                if may_end_empty {
                    entry = self.leave_if_empty(entry, split, next);
                }
                let lazy = !suffix.greedy && self.syntax != Syntax::LookAround;
                let targets = Box::new(if lazy { [next, entry] } else { [entry, next] });
                self.nfa.steps[split as usize] = Step::Split { targets, lazy };
                if suffix.times == Times::AtLeastOnce { entry } else { split }
            }
            ExprKind::Predicate(id) => match self.assumptions.test(&self.model.predicates[*id]) {
                None | Some(PredicateExpr::Constant(true)) => next,
                Some(PredicateExpr::Constant(false)) => {
                    self.add(Step::Split { targets: Box::new([]), lazy: false })
                }
                Some(test) => self.guard(Condition::Predicate(test), next),
            },
            // In a `.g4` file a look-around is written as a predicate.
            ExprKind::Look(_) if self.assumptions.ignore && !self.model.is_dialect => next,
            ExprKind::Look(look) if look.is_word_boundary => {
                self.guard(Condition::Look { look: look.clone(), entry: RETURN }, next)
            }
            ExprKind::Look(look) => {
                let entry = self.compile_as(Syntax::LookAround, &look.body, RETURN);
                self.guard(Condition::Look { look: look.clone(), entry }, next)
            }
            ExprKind::Regex(body) => {
                let next = self.compile_as(Syntax::Regex, body, next);
                self.add(Step::EnterRegex { next })
            }
            _ => expr.children().iter().rev().fold(next, |next, part| self.compile(part, next)),
        }
    }
}
