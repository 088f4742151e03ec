//! Runs a fork again without the memory of forks, to see each step.

use fixedbitset::FixedBitSet;

use crate::read::grammar::EOF;
use crate::run::engine::{ConfigSet, DecisionId, Interpreter, Question, StackGraph, StackSetId};

pub(super) struct Step {
    /// The index of the token that it reads.
    pub token: usize,
    pub before: ConfigSet,
    pub after: ConfigSet,
    /// Pairs of a dropped branch and the one that covers it.
    pub merges: Vec<(u32, u32)>,
    pub false_predicates: Vec<u32>,
}

/// Visits the steps of the fork at which `interpreter` stands, up to the token `last`.
pub(super) fn replay(
    interpreter: &Interpreter,
    stacks: &mut StackGraph,
    decision: DecisionId,
    last: usize,
    mut visit: impl FnMut(&mut StackGraph, &Step),
) {
    let (atn, prediction_input) = (interpreter.atn, interpreter.prediction_input());
    let mut before =
        ConfigSet::start(atn, stacks, decision, interpreter.tokens[interpreter.position].kind);
    for token in interpreter.position..=last {
        let mut false_predicates = Vec::new();
        let (after, merges) =
            before.step(atn, stacks, interpreter.tokens[token].kind, &mut |question| {
                let answer = prediction_input.answer(question);
                if let (Question::Predicate(id), 0) = (question, answer) {
                    false_predicates.push(id);
                }
                answer
            });
        let merges = merges.iter().map(|merge| (merge.dropped, merge.into)).collect();
        let step = Step { token, before, after, merges, false_predicates };
        visit(stacks, &step);
        before = step.after;
    }
}

/// The tokens that `set` can take next, on top of the machine's callers less the innermost `taken`.
pub(super) fn expected(
    interpreter: &Interpreter,
    stacks: &mut StackGraph,
    set: StackSetId,
    taken: u32,
) -> FixedBitSet {
    let atn = interpreter.atn;
    let (mut tokens, mut is_open) = (stacks.first(atn, set), stacks.is_nullable(set));
    for &caller in interpreter.callers.iter().rev().skip(taken as usize) {
        if !is_open {
            break;
        }
        let alone = stacks.push(atn, caller, StackSetId::EMPTY);
        tokens.union_with(&stacks.first(atn, alone));
        is_open = stacks.is_nullable(alone);
    }
    if is_open {
        tokens.insert(EOF as usize);
    }
    tokens
}
