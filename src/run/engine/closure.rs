//! The states that can come next within a rule.

use index_vec::IndexVec;

use super::atn::{Atn, Op};
use super::ids::StateId;
use crate::read::grammar::TokenSet;

/// Scratch space for walking epsilon closures. Reuse it, so that it allocates once.
#[derive(Default)]
pub(crate) struct EpsilonClosure {
    /// The last round in which each state was visited, which saves clearing a set for each walk.
    seen_in: IndexVec<StateId, u32>,
    round: u32,
    work: Vec<StateId>,
}

impl EpsilonClosure {
    /// Visits each match and call that `start` reaches without consuming a token.
    pub fn visit(&mut self, atn: &Atn, start: StateId, mut visit: impl FnMut(StateId, Op)) {
        self.start_round(atn);
        self.work.push(atn.view(start));
        while let Some(state) = self.work.pop() {
            if self.seen_in[state] == self.round {
                continue;
            }
            self.seen_in[state] = self.round;
            let op = atn.op(state);
            match op {
                Op::Match { .. } | Op::MatchSet { .. } | Op::MatchEof { .. } => visit(state, op),
                Op::Call { entry, resume, .. } => {
                    visit(state, op);
                    if atn.info(entry).is_nullable {
                        self.work.push(resume);
                    }
                }
                Op::Decide(id) | Op::Operators(id) => {
                    let branches = &atn.decision(id).branches;
                    self.work.extend(branches.iter().rev().map(|branch| branch.view));
                }
                Op::Predicate { next, .. } | Op::Action { next, .. } => {
                    self.work.push(atn.view(next));
                }
                Op::Close { .. } | Op::Finish { .. } | Op::Return | Op::Accept => {}
            }
        }
    }

    /// Adds the tokens that can come next within the rule.
    pub fn add_first(&mut self, atn: &Atn, start: StateId, tokens: &mut TokenSet) {
        self.visit(atn, start, |_, op| atn.add_first_of(op, tokens));
    }

    fn start_round(&mut self, atn: &Atn) {
        if self.round == u32::MAX {
            self.seen_in.clear();
            self.round = 0;
        }
        self.seen_in.resize(atn.ops.len(), 0);
        self.round += 1;
    }
}
