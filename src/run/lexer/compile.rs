//! Builds the [`Nfa`] from a model's lexer rules. Each expression is compiled in front of its
//! continuation.

use index_vec::{IndexSlice, IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::fold_case::FoldCase;
use super::nfa::{CharSetId, Condition, Nfa, RETURN, Step, StepId, WrittenStep};
use crate::read::analysis::Graph;
use crate::read::grammar::predicate::{Assumptions, PredicateExpr};
use crate::read::grammar::{Expr, ExprKind, LexerRuleId, Model, Rule, SymbolSet, regex};
use crate::read::syntax::ast::Times;

impl Nfa {
    pub fn new(model: &Model, assumptions: &Assumptions) -> Nfa {
        Nfa::folding(model, assumptions, None)
    }

    pub(super) fn folding(
        model: &Model,
        assumptions: &Assumptions,
        fold_case: Option<FoldCase>,
    ) -> Nfa {
        let mut builder = Builder {
            model,
            assumptions,
            syntax: Syntax::Antlr,
            single_sets: single_sets(&model.lexer_rules),
            set_ids: FxHashMap::default(),
            rule: LexerRuleId::new(0),
            nfa: Nfa { steps: index_vec![Step::Return], fold_case, ..Nfa::default() },
        };
        for rule in &model.lexer_rules {
            builder.rule = builder.nfa.written_steps.push(Vec::new());
            let alts: Vec<&Expr> = rule.alts.iter().map(|alt| &alt.body).collect();
            let entry = builder.choice(&alts, RETURN);
            builder.nfa.entries.push(entry);
        }
        builder.nfa
    }
}

type SingleSets = IndexVec<LexerRuleId, Option<SymbolSet>>;

/// For each rule that matches just one character, its set. Such a rule needs no call.
fn single_sets(rules: &IndexSlice<LexerRuleId, [Rule]>) -> SingleSets {
    let mut sets = index_vec![None; rules.len()];
    for id in Graph::of_calls(rules).post_order() {
        sets[id] = union(&sets, rules[id].alts.iter().map(|alt| &alt.body));
    }
    sets
}

/// The characters of the alternatives, if each matches just one.
fn union<'e>(single_sets: &SingleSets, alts: impl Iterator<Item = &'e Expr>) -> Option<SymbolSet> {
    alts.map(|alt| match alt.bare().kind {
        ExprKind::Call(rule) => single_sets[rule.in_lexer()].as_ref(),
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
    single_sets: SingleSets,
    set_ids: FxHashMap<SymbolSet, CharSetId>,
    /// The rule that is being compiled.
    rule: LexerRuleId,
    nfa: Nfa,
}

impl Builder<'_> {
    fn add(&mut self, step: Step) -> StepId {
        self.nfa.steps.push(step)
    }

    fn guard(&mut self, condition: Condition, next: StepId) -> StepId {
        let condition = self.nfa.conditions.push(condition);
        self.add(Step::Guard { condition, next })
    }

    fn chars(&mut self, set: &SymbolSet, next: StepId) -> StepId {
        let set = match self.set_ids.get(set) {
            Some(&known) => known,
            None => {
                let id = match self.nfa.fold_case {
                    None => self.nfa.sets.push(set.clone()),
                    Some(fold) => {
                        // Sets that differ may be equal once folded.
                        let folded = fold.preimage(set);
                        let known = self.nfa.sets.position(|other| *other == folded);
                        known.unwrap_or_else(|| self.nfa.sets.push(folded))
                    }
                };
                self.set_ids.insert(set.clone(), id);
                id
            }
        };
        self.add(Step::Chars { set, next })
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
            ExprKind::Call(rule) => self.single_sets[rule.in_lexer()].is_some(),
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
        let mut copy = |steps: &mut IndexVec<StepId, Step>, step: StepId| {
            *copies.entry(step).or_insert_with(|| match &steps[step] {
                empty @ (Step::Split { .. } | Step::Guard { .. }) => steps.push(empty.clone()),
                _ => step,
            })
        };
        let steps = &mut self.nfa.steps;
        let mut done = steps.next_idx();
        let entry = copy(steps, entry);
        while let Some(mut step) = steps.get(done).cloned() {
            match &mut step {
                Step::Split { targets, .. } => {
                    for target in targets {
                        *target = copy(steps, *target);
                    }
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
                self.nfa.written_steps[self.rule].push(WrittenStep { step, span: expr.span });
                step
            }
            ExprKind::Eof => self.add(Step::Eof { next }),
            ExprKind::Call(rule) => match self.single_sets[rule.in_lexer()].clone() {
                Some(set) => self.chars(&set, next),
                None => self.add(Step::Call { rule: rule.in_lexer(), next }),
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
                self.nfa.steps[split] = Step::Split { targets, lazy };
                if suffix.times == Times::AtLeastOnce { entry } else { split }
            }
            ExprKind::Predicate(id) => {
                match self.assumptions.meaning_of(&self.model.predicates[*id]) {
                    None | Some(PredicateExpr::Constant(true)) => next,
                    Some(PredicateExpr::Constant(false)) => {
                        self.add(Step::Split { targets: Box::new([]), lazy: false })
                    }
                    Some(test) => self.guard(Condition::Predicate(test), next),
                }
            }
            ExprKind::Action(action) => {
                self.add(Step::Action { action: *action, rule: self.rule, next })
            }
            // In a `.g4` file a look-around is written as a predicate.
            ExprKind::Look(_)
                if self.assumptions.ignore && !self.model.conventions.has_regex_syntax =>
            {
                next
            }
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
