//! Runs a fork again without the memory of forks, to see each step.

use fixedbitset::FixedBitSet;

use crate::engine::{DecisionId, Machine, Question, Race, SetId, Stacks};
use crate::grammar::EOF;

pub(super) struct Step {
    /// The index of the token that it reads.
    pub token: usize,
    pub before: Race,
    pub after: Race,
    /// Pairs of a dropped branch and the one that covers it.
    pub merges: Vec<(u32, u32)>,
    pub false_predicates: Vec<u32>,
}

/// Visits the steps of the fork at which `machine` stands, up to the token `last`.
pub(super) fn replay(
    machine: &Machine,
    stacks: &mut Stacks,
    decision: DecisionId,
    last: usize,
    mut visit: impl FnMut(&mut Stacks, &Step),
) {
    let (program, situation) = (machine.program, machine.situation());
    let mut before = Race::start(program, stacks, decision, machine.tokens[machine.position].kind);
    for token in machine.position..=last {
        let mut false_predicates = Vec::new();
        let (after, merges) =
            before.step(program, stacks, machine.tokens[token].kind, &mut |question| {
                let answer = situation.answer(question);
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
    machine: &Machine,
    stacks: &mut Stacks,
    set: SetId,
    taken: u32,
) -> FixedBitSet {
    let program = machine.program;
    let (mut tokens, mut is_open) = (stacks.first(program, set), stacks.is_nullable(set));
    for &caller in machine.callers.iter().rev().skip(taken as usize) {
        if !is_open {
            break;
        }
        let alone = stacks.push(program, caller, SetId::DONE);
        tokens.union_with(&stacks.first(program, alone));
        is_open = stacks.is_nullable(alone);
    }
    if is_open {
        tokens.insert(EOF as usize);
    }
    tokens
}
