//! The paper's trace: each fork, and what became of each of its stacks.

use std::ops::ControlFlow;

use super::describe::{describe_branch, token_list};
use super::fork_steps::{self, Step};
use crate::read::grammar::TokenType;
use crate::run::context::ParseContext;
use crate::run::engine::{
    AltConfig, BranchId, DecisionId, Fork, Interpreter, Observer, Outcome, PredictionCache,
    StackGraph,
};
use crate::run::replay::Replay;
use crate::source::{Span, words};

/// A token of the input.
#[derive(Clone, Debug)]
pub(crate) struct TokenPlace {
    /// Among the tokens that the parser sees.
    pub index: usize,
    pub line: usize,
    pub column: usize,
    pub token: String,
}

#[derive(Debug)]
pub(crate) struct TracedFork {
    pub at: TokenPlace,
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
    pub at: TokenPlace,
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

/// Reports the forks of a parse in order, until `report` breaks off. The steps are worked out
/// afresh, so the trace does not depend on what is cached.
pub(in crate::run) fn trace(
    replay: &mut Replay,
    report: impl FnMut(TracedFork) -> ControlFlow<()>,
) {
    let context = replay.context;
    let mut tracer = Tracer { context, report, positions: token_positions(context) };
    replay.run(&mut Vec::new(), &mut tracer);
}

/// Both count from 1.
#[derive(Clone, Copy)]
struct LineColumn {
    line: usize,
    column: usize,
}

/// By token. They are found in one pass, since an input may be a single long line.
fn token_positions(context: &ParseContext) -> Vec<LineColumn> {
    let input = context.input;
    let mut positions = Vec::with_capacity(context.tokens.visible.len());
    let mut position = LineColumn { line: 1, column: 1 };
    let mut offset = 0;
    for token in &context.tokens.visible {
        let start = token.range().start;
        let line_index = input.line_index(start);
        if line_index + 1 != position.line {
            position = LineColumn { line: line_index + 1, column: 1 };
            offset = input.line_starts()[line_index] as usize;
        }
        position.column += input.text[offset..start].chars().count();
        offset = start;
        positions.push(position);
    }
    positions
}

struct Tracer<'a, F> {
    context: &'a ParseContext<'a>,
    report: F,
    positions: Vec<LineColumn>,
}

impl<F> Tracer<'_, F> {
    fn place(&self, index: usize) -> TokenPlace {
        let LineColumn { line, column } = self.positions[index];
        TokenPlace { index, line, column, token: self.context.describe(index) }
    }

    fn trace_stacks(
        &self,
        interpreter: &Interpreter,
        stacks: &mut StackGraph,
        id: DecisionId,
        fork: Fork,
    ) -> Vec<TracedStack> {
        let decision = self.context.atn.decision(id);
        let is_cut_short = matches!(fork.outcome, Outcome::Stopped(_));
        let mut alive = fork_steps::candidates(interpreter, stacks, id);
        let branches: Vec<BranchId> = alive.configs.iter().map(|config| config.branch).collect();
        let mut traced: Vec<TracedStack> = branches
            .iter()
            .map(|&branch| TracedStack {
                candidate: describe_branch(self.context.model, &decision.branches[branch]),
                span: decision.branches[branch].span,
                at: self.place(fork.last_token),
                ending: if is_cut_short { Ending::Stopped } else { Ending::Survived },
            })
            .collect();
        // A fork that a limit ended did not take its last step.
        let end = if is_cut_short { fork.last_token } else { fork.last_token + 1 };
        for token in interpreter.position..end {
            let step = fork_steps::step(interpreter, stacks, alive, token);
            for config in &step.before.configs {
                if step.after.configs.iter().any(|next| next.branch == config.branch) {
                    continue;
                }
                let stack = &mut traced[stack_index(&branches, config.branch)];
                stack.at = self.place(token);
                stack.ending = match step.merges.iter().find(|it| it.dropped == config.branch) {
                    Some(merge) => Ending::Merged { into: stack_index(&branches, merge.into) },
                    None => self.why_pruned(interpreter, stacks, &step, config),
                };
            }
            alive = step.after;
        }
        traced
    }

    fn why_pruned(
        &self,
        interpreter: &Interpreter,
        stacks: &mut StackGraph,
        step: &Step,
        config: &AltConfig,
    ) -> Ending {
        let model = self.context.model;
        let found = self.context.token(step.token).kind;
        let callers_taken = step.before.callers_taken as usize;
        let mut expected = fork_steps::expected(interpreter, stacks, config.stacks, callers_taken);
        if let Some(&id) = step.false_predicates.first()
            && expected.contains(found)
        {
            return Ending::Guarded { predicate: model.predicates[id].code.clone() };
        }
        if found == TokenType::EOF {
            expected.remove(TokenType::EOF);
        }
        Ending::Pruned { expected: token_list(model, &expected) }
    }
}

/// `branches` are those of a fork's stacks, in order.
fn stack_index(branches: &[BranchId], branch: BranchId) -> usize {
    branches.partition_point(|&other| other < branch)
}

impl<F: FnMut(TracedFork) -> ControlFlow<()>> Observer for Tracer<'_, F> {
    fn forked(
        &mut self,
        interpreter: &Interpreter,
        cache: &mut PredictionCache,
        id: DecisionId,
        fork: Fork,
    ) -> ControlFlow<()> {
        let decision = self.context.atn.decision(id);
        let traced = TracedFork {
            at: self.place(interpreter.position),
            rule: self.context.rule_name(decision.rule).to_owned(),
            place: self.context.sources.place(decision.span),
            decision: decision.span,
            stacks: self.trace_stacks(interpreter, &mut cache.stacks, id, fork),
        };
        (self.report)(traced)
    }
}
