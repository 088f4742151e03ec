//! One fork: a stack for each candidate, advanced side by side until one is left.
//!
//! The stacks start at the decision and know nothing of its callers. Only when one
//! reaches its bottom are the real callers asked for, so an outcome depends on just
//! the tokens, frames and predicates that were consulted, and can be remembered by them.

use smallvec::SmallVec;

use super::atn::{Atn, DecisionId, StateId};
use super::guarded::{Exit, Guarded};
use super::stack_graph::{StackGraph, StackSetId};
use crate::read::grammar::{EOF, TokenType};

/// Something about the parser's situation other than the tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// The view to which the n-th caller resumes, from 0. The answer is [`NO_CALLER`] past the
    /// last.
    Caller(u32),
    /// Whether a predicate holds: 1 or 0.
    Predicate(u32),
}

pub(crate) const NO_CALLER: u32 = u32::MAX;

/// A candidate: its index among the decision's branches, and its stacks.
pub(crate) type AltConfig = (u32, StackSetId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ConfigSet {
    /// In order of preference.
    pub configs: SmallVec<[AltConfig; 3]>,
    /// The routine whose end is the bottom of the stacks.
    outer: u32,
    /// How many callers have been taken into the stacks.
    pub callers_taken: u32,
    /// Before the first token, when predicates count.
    is_fresh: bool,
    /// Whether a candidate was dropped while still alive, so that the input may be ambiguous.
    pub has_merged: bool,
}

/// A candidate that was dropped since an earlier one accepts all that it does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Merge {
    pub dropped: u32,
    pub into: u32,
}

impl ConfigSet {
    /// The branches that `token` allows by FIRST and FOLLOW: one cell of the paper's table.
    pub fn start(
        atn: &Atn,
        stacks: &mut StackGraph,
        decision: DecisionId,
        token: TokenType,
    ) -> ConfigSet {
        let decision = atn.decision(decision);
        let outer = decision.routine;
        let may_follow = atn.routines[outer as usize].follow.contains(token as usize);
        let mut configs = SmallVec::new();
        for (index, branch) in (0..).zip(&decision.branches) {
            if (may_follow && atn.info(branch.view).is_nullable)
                || stacks.after_state(atn, branch.view, token) != StackSetId::NONE
            {
                configs.push((index, stacks.push(atn, branch.view, StackSetId::EMPTY)));
            }
        }
        ConfigSet { configs, outer, callers_taken: 0, is_fresh: true, has_merged: false }
    }

    pub fn is_over(&self) -> bool {
        self.configs.len() <= 1
    }

    /// The number of live stacks.
    pub fn width(&self, stacks: &StackGraph) -> usize {
        self.configs.iter().map(|&(_, set)| stacks.width(set)).sum()
    }

    /// Advances every stack over `token`.
    pub fn step(
        &self,
        atn: &Atn,
        stacks: &mut StackGraph,
        token: TokenType,
        ask: &mut dyn FnMut(Question) -> u32,
    ) -> (ConfigSet, Vec<Merge>) {
        let mut guarded = Guarded::new(atn, token, self.is_fresh && atn.has_tests);
        let may_follow = atn.routines[self.outer as usize].follow.contains(token as usize);
        let (mut next, mut exits) =
            (ConfigSet { configs: SmallVec::new(), is_fresh: false, ..*self }, Vec::new());
        let mut eof_takers = Vec::new();
        for &(branch, set) in &self.configs {
            let (moved, exit) = guarded.after(stacks, set, ask);
            let exit = if may_follow { exit } else { Exit::No };
            // At the end of input the callers are the same for all, so they cannot decide.
            let is_alive = exit != Exit::No
                || if token == EOF { stacks.ends_at_eof(moved) } else { moved != StackSetId::NONE };
            if is_alive {
                next.configs.push((branch, if token == EOF { StackSetId::EMPTY } else { moved }));
                exits.push(exit);
            }
            if token == EOF && stacks.ends_at_eof(moved) {
                eof_takers.push(branch);
            }
        }
        // ANTLR takes `EOF` for a token like any other, so a reading that matches it is longer.
        if (1..next.configs.len()).contains(&eof_takers.len())
            && !atn.implies_eof
            && self.callers_that_take(atn, stacks, EOF, ask).is_empty()
        {
            next.configs.retain(|runner| eof_takers.contains(&runner.0));
        }
        if token != EOF && !next.is_over() && exits.iter().any(|&exit| exit != Exit::No) {
            let callers = self.callers_that_take(atn, stacks, token, ask);
            let below = stacks.chain(atn, callers.iter().rev().copied());
            for (runner, &exit) in next.configs.iter_mut().zip(&exits) {
                let (inside, outside) = (
                    stacks.append(atn, runner.1, below),
                    guarded.after_exit(stacks, exit, below, ask),
                );
                runner.1 = stacks.union(atn, inside, outside);
            }
            next.configs.retain(|runner| runner.1 != StackSetId::NONE);
            next.callers_taken += callers.len() as u32;
            next.outer = callers.last().map_or(self.outer, |&last| atn.info(last).routine);
        }
        let merges = next.drop_covered(atn, stacks);
        (next, merges)
    }

    /// The callers up to the outermost one in which a finished stack can take `token`.
    fn callers_that_take(
        &self,
        atn: &Atn,
        stacks: &mut StackGraph,
        token: TokenType,
        ask: &mut dyn FnMut(Question) -> u32,
    ) -> Vec<StateId> {
        let (mut callers, mut needed) = (Vec::new(), 0);
        loop {
            let caller = ask(Question::Caller(self.callers_taken + callers.len() as u32));
            if caller == NO_CALLER {
                break;
            }
            callers.push(caller);
            if stacks.after_state(atn, caller, token) != StackSetId::NONE {
                needed = callers.len();
            }
            let info = atn.info(caller);
            if !info.is_nullable
                || !atn.routines[info.routine as usize].follow.contains(token as usize)
            {
                break;
            }
        }
        callers.truncate(needed);
        callers
    }

    /// The first reading wins, so a candidate that an earlier one covers can never be chosen.
    fn drop_covered(&mut self, atn: &Atn, stacks: &mut StackGraph) -> Vec<Merge> {
        let (mut kept, mut merges) = (SmallVec::<[AltConfig; 3]>::new(), Vec::new());
        for &(branch, set) in &self.configs {
            match kept.iter().find(|earlier| stacks.covers(atn, earlier.1, set)) {
                Some(&(into, _)) => merges.push(Merge { dropped: branch, into }),
                None => kept.push((branch, set)),
            }
        }
        self.configs = kept;
        self.has_merged |= !merges.is_empty();
        merges
    }
}
