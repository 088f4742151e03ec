//! Follows the stacks of a fork token by token, without the prediction cache, to see each step.

use crate::read::grammar::{PredicateId, TokenSet, TokenType};
use crate::run::engine::{
    Answer, ConfigSet, DecisionId, Interpreter, Merge, Question, StackGraph, StackSetId,
};

pub(super) struct Step {
    /// The index of the token that it reads.
    pub token: usize,
    pub before: ConfigSet,
    pub after: ConfigSet,
    pub merges: Vec<Merge>,
    pub false_predicates: Vec<PredicateId>,
}

/// The candidates of the fork at which `interpreter` stands.
pub(super) fn candidates(
    interpreter: &Interpreter,
    stacks: &mut StackGraph,
    decision: DecisionId,
) -> ConfigSet {
    let next_token = interpreter.tokens[interpreter.position].kind;
    ConfigSet::start(interpreter.atn, stacks, decision, next_token)
}

/// Advances candidates of that fork over the token with this index.
pub(super) fn step(
    interpreter: &Interpreter,
    stacks: &mut StackGraph,
    before: ConfigSet,
    token: usize,
) -> Step {
    let input = interpreter.prediction_input();
    let mut false_predicates = Vec::new();
    let mut ask = |question| {
        let answer = input.answer(question);
        if let (Question::Predicate(id), Answer::Holds(false)) = (question, answer) {
            false_predicates.push(id);
        }
        answer
    };
    let moved = before.step(interpreter.atn, stacks, interpreter.tokens[token].kind, &mut ask);
    Step { token, before, after: moved.next, merges: moved.merges, false_predicates }
}

/// All the stacks, callers included, that are alive before the token with this index. The
/// interpreter must not have looked at it yet.
pub(super) fn live_stacks(
    interpreter: &Interpreter,
    stacks: &mut StackGraph,
    token: usize,
) -> StackSetId {
    let atn = interpreter.atn;
    let states = interpreter.callers.iter().copied().chain([atn.view(interpreter.state)]);
    let mut set = stacks.chain(atn, states);
    for index in interpreter.position..token {
        set = stacks.after(atn, set, interpreter.tokens[index].kind);
    }
    set
}

/// The tokens that `set` can take next. It stands on the interpreter's callers, of which it already
/// holds the innermost `callers_taken`.
pub(super) fn expected(
    interpreter: &Interpreter,
    stacks: &mut StackGraph,
    set: StackSetId,
    callers_taken: usize,
) -> TokenSet {
    let atn = interpreter.atn;
    let mut tokens = stacks.first(atn, set);
    let mut can_end = stacks.is_nullable(set);
    for &caller in interpreter.callers.iter().rev().skip(callers_taken) {
        if !can_end {
            break;
        }
        let alone = stacks.push(atn, caller, StackSetId::EMPTY);
        tokens.union_with(&stacks.first(atn, alone));
        can_end = stacks.is_nullable(alone);
    }
    if can_end {
        tokens.insert(TokenType::EOF);
    }
    tokens
}
