//! The paper's trace: each fork, and what became of each of its stacks.

use super::context::{ParseContext, describe_branch, token_list};
use super::replay::{expected, replay};
use super::{Parse, Parser};
use crate::read::grammar::EOF;
use crate::run::engine::{DecisionId, Fork, Interpreter, Observer, Outcome, PredictionCache};
use crate::source::{Span, words};

/// A token of the input.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    /// Among the tokens that the parser sees.
    pub index: usize,
    pub line: usize,
    pub column: usize,
    pub token: String,
}

#[derive(Debug)]
pub(crate) struct TracedFork {
    pub at: Spot,
    pub rule: String,
    /// The decision, as `file:line:column`.
    pub place: String,
    pub decision: Span,
    pub stacks: Vec<TracedStack>,
}

#[derive(Debug)]
pub(crate) struct TracedStack {
    pub candidate: String,
    pub span: Span,
    /// The last token that it was shown.
    pub at: Spot,
    pub ending: Ending,
}

#[derive(Debug)]
pub(crate) enum Ending {
    Survived,
    Pruned {
        expected: Vec<String>,
    },
    /// It could take the token, but a predicate with this code was false.
    Guarded {
        predicate: String,
    },
    /// The stack with this index accepts all that it does, and comes first.
    Merged {
        into: usize,
    },
    /// Still alive when a limit ended the run.
    Stopped,
}

impl TracedStack {
    /// What became of it, in words.
    pub fn fate(&self) -> String {
        let at = format!("at {}:{} {}", self.at.line, self.at.column, self.at.token);
        match &self.ending {
            Ending::Survived => "survives".to_owned(),
            Ending::Stopped => format!("is stopped by the limit {at}"),
            Ending::Pruned { expected } if expected.is_empty() => format!("pruned {at}"),
            Ending::Pruned { expected } => {
                format!("pruned {at}, expected {}", words::list(expected, "or", 8))
            }
            Ending::Guarded { predicate } => {
                format!("pruned {at}, since {} is false", words::quote(predicate))
            }
            Ending::Merged { into } => {
                format!("merged {at} into stack {}, which comes first", into + 1)
            }
        }
    }
}

impl Parser {
    /// Runs a parse again and reports its forks in order, for as long as `report` says yes. The
    /// steps are worked out afresh, so the trace does not depend on what is cached.
    pub(crate) fn trace(&mut self, parse: &Parse, report: impl FnMut(TracedFork) -> bool) {
        let context = ParseContext::new(&self.compiled, self.start, &parse.input, &parse.tokens);
        context.interpreter().run(
            &mut self.prediction_cache,
            &mut Vec::new(),
            &mut Tracer { context: &context, report, spots: context.positions() },
        );
    }
}

struct Tracer<'a, F> {
    context: &'a ParseContext<'a>,
    report: F,
    /// Line and column by token.
    spots: Vec<(usize, usize)>,
}

impl ParseContext<'_> {
    /// In one pass, since an input may be a single long line.
    fn positions(&self) -> Vec<(usize, usize)> {
        let (mut line, mut offset, mut column) = (0, 0, 1);
        let position = |token: &crate::run::lexer::Token| {
            let (start, own_line) =
                (token.start as usize, self.input.line_index(token.start as usize));
            if own_line != line {
                (line, offset, column) = (own_line, self.input.line_starts()[own_line] as usize, 1);
            }
            column += self.input.text[offset..start].chars().count();
            offset = start;
            (line + 1, column)
        };
        self.tokens.visible.iter().map(position).collect()
    }
}

impl<F: FnMut(TracedFork) -> bool> Observer for Tracer<'_, F> {
    fn forked(
        &mut self,
        interpreter: &Interpreter,
        cache: &mut PredictionCache,
        id: DecisionId,
        fork: Fork,
    ) -> bool {
        let (context, decision) = (self.context, self.context.atn.decision(id));
        let spot = |index: usize| Spot {
            index,
            line: self.spots[index].0,
            column: self.spots[index].1,
            token: context.describe(index),
        };
        let is_cut_short = !matches!(fork.outcome, Outcome::Won { .. } | Outcome::AllDied);
        let (mut branches, mut traced) = (Vec::new(), Vec::new());
        replay(interpreter, &mut cache.stacks, id, fork.last_token, |stacks, step| {
            if branches.is_empty() {
                branches.extend(step.before.configs.iter().map(|runner| runner.0));
                traced.extend(branches.iter().map(|&branch| TracedStack {
                    candidate: describe_branch(context.model, &decision.branches[branch as usize]),
                    span: decision.branches[branch as usize].span,
                    at: spot(fork.last_token),
                    ending: if is_cut_short { Ending::Stopped } else { Ending::Survived },
                }));
            }
            let index_of = |branch: u32| branches.partition_point(|&other| other < branch);
            let is_gone = |branch: u32| step.after.configs.iter().all(|runner| runner.0 != branch);
            let is_real = !(is_cut_short && step.token == fork.last_token);
            for &(branch, set) in
                step.before.configs.iter().filter(|runner| is_real && is_gone(runner.0))
            {
                let (mut wanted, kind) = (
                    expected(interpreter, stacks, set, step.before.callers_taken),
                    context.token(step.token).kind,
                );
                let merge = step.merges.iter().find(|merge| merge.0 == branch);
                let stack = &mut traced[index_of(branch)];
                stack.at = spot(step.token);
                stack.ending = match (merge, step.false_predicates.first()) {
                    (Some(merge), _) => Ending::Merged { into: index_of(merge.1) },
                    (None, Some(&id)) if wanted.contains(kind as usize) => Ending::Guarded {
                        predicate: context.model.predicates[id as usize].code.clone(),
                    },
                    (None, _) => {
                        wanted.set(EOF as usize, wanted.contains(EOF as usize) && kind != EOF);
                        Ending::Pruned { expected: token_list(context.model, &wanted) }
                    }
                };
            }
        });
        let (rule, place) =
            (context.rule_name(decision.rule).to_owned(), context.sources.place(decision.span));
        !(self.report)(TracedFork {
            at: spot(interpreter.position),
            rule,
            place,
            decision: decision.span,
            stacks: traced,
        })
    }
}
