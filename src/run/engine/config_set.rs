//! The configurations of one fork: each candidate's stacks, advanced side by side until one
//! candidate is left.
//!
//! The stacks start at the decision and know nothing of its callers. Only when one reaches its
//! bottom are the real callers asked for. So an outcome depends on just the tokens, callers and
//! predicates that were consulted, and can be cached by them.

use smallvec::SmallVec;

use super::atn::Atn;
use super::ids::{BranchId, DecisionId, RoutineId, StateId};
use super::predicate_filter::{Advance, Exit, PredicateFilter, Predicates};
use super::question::{Answer, Ask, Question};
use super::stack_graph::{StackGraph, StackSetId};
use crate::read::grammar::TokenType;

/// A branch that is still a candidate, with its stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AltConfig {
    pub branch: BranchId,
    pub stacks: StackSetId,
}

type AltConfigs = SmallVec<[AltConfig; 3]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ConfigSet {
    /// In order of preference.
    pub configs: AltConfigs,
    /// The routine whose end is the bottom of the stacks.
    outermost: RoutineId,
    /// How many callers have been put under the stacks.
    pub callers_taken: u32,
    /// No token has been read yet, so predicates are visible.
    is_at_start: bool,
    /// Whether a candidate was dropped while still alive, so that the input may be ambiguous.
    pub has_merged: bool,
}

/// A candidate that was dropped since an earlier one accepts all that it does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Merge {
    pub dropped: BranchId,
    pub into: BranchId,
}

/// The result of advancing a [`ConfigSet`] over one token.
pub(crate) struct Transition {
    pub next: ConfigSet,
    pub merges: Vec<Merge>,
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
        let may_follow = atn.routines[decision.routine].follow.contains(token);
        let mut configs = AltConfigs::new();
        for (id, branch) in decision.branches.iter_enumerated() {
            if (may_follow && atn.info(branch.view).is_nullable)
                || stacks.after_state(atn, branch.view, token) != StackSetId::NONE
            {
                let stack = stacks.push(atn, branch.view, StackSetId::EMPTY);
                configs.push(AltConfig { branch: id, stacks: stack });
            }
        }
        ConfigSet {
            configs,
            outermost: decision.routine,
            callers_taken: 0,
            is_at_start: true,
            has_merged: false,
        }
    }

    /// Whether at most one candidate is left.
    pub fn is_over(&self) -> bool {
        self.configs.len() <= 1
    }

    /// The number of live stacks.
    pub fn width(&self, stacks: &StackGraph) -> usize {
        self.configs.iter().map(|config| stacks.width(config.stacks)).sum()
    }

    /// Advances every stack over `token`, and prunes those that cannot take it.
    pub fn step(
        &self,
        atn: &Atn,
        stacks: &mut StackGraph,
        token: TokenType,
        ask: Ask,
    ) -> Transition {
        let predicates = if self.is_at_start && atn.has_predicates {
            Predicates::Visible
        } else {
            Predicates::Hidden
        };
        let mut filter = PredicateFilter::new(atn, token, predicates);
        let mut next = if token == TokenType::EOF {
            self.after_eof(atn, stacks, &mut filter, ask)
        } else {
            self.after_token(atn, stacks, token, &mut filter, ask)
        };
        let merges = next.drop_covered(atn, stacks);
        Transition { next, merges }
    }

    fn empty_successor(&self) -> ConfigSet {
        ConfigSet { configs: AltConfigs::new(), is_at_start: false, ..*self }
    }

    fn after_token(
        &self,
        atn: &Atn,
        stacks: &mut StackGraph,
        token: TokenType,
        filter: &mut PredicateFilter,
        ask: Ask,
    ) -> ConfigSet {
        let may_follow = atn.routines[self.outermost].follow.contains(token);
        let mut next = self.empty_successor();
        let mut exits = Vec::new();
        for config in &self.configs {
            let Advance { moved, exit } = filter.advance(stacks, config.stacks, ask);
            let exit = if may_follow { exit } else { Exit::No };
            if moved != StackSetId::NONE || exit != Exit::No {
                next.configs.push(AltConfig { branch: config.branch, stacks: moved });
                exits.push(exit);
            }
        }
        if next.is_over() || exits.iter().all(|&exit| exit == Exit::No) {
            return next;
        }

        // A stack may take the token after its rule has ended, so the real callers must decide.
        let callers = self.callers_that_take(atn, stacks, token, ask);
        let below = stacks.chain(atn, callers.iter().rev().copied());
        for (config, exit) in next.configs.iter_mut().zip(exits) {
            let inside = stacks.append(atn, config.stacks, below);
            let outside = filter.advance_callers(stacks, exit, below, ask);
            config.stacks = stacks.union(atn, inside, outside);
        }
        next.configs.retain(|config| config.stacks != StackSetId::NONE);
        next.callers_taken += callers.len() as u32;
        if let Some(&outermost) = callers.last() {
            next.outermost = atn.routine_of(outermost);
        }
        next
    }

    /// Keeps the candidates that can finish. Their callers are the same, so the first will win.
    fn after_eof(
        &self,
        atn: &Atn,
        stacks: &mut StackGraph,
        filter: &mut PredicateFilter,
        ask: Ask,
    ) -> ConfigSet {
        let mut next = self.empty_successor();
        let mut matching_eof = Vec::new();
        for config in &self.configs {
            let Advance { moved, exit } = filter.advance(stacks, config.stacks, ask);
            let matches_eof = stacks.ends_at_eof(moved);
            if matches_eof {
                matching_eof.push(config.branch);
            }
            if matches_eof || exit != Exit::No {
                next.configs.push(AltConfig { branch: config.branch, stacks: StackSetId::EMPTY });
            }
        }
        // ANTLR takes `EOF` for a token like any other, so a reading that matches it is longer.
        let only_some_match = !matching_eof.is_empty() && matching_eof.len() < next.configs.len();
        if only_some_match
            && !atn.implies_eof
            && self.callers_that_take(atn, stacks, TokenType::EOF, ask).is_empty()
        {
            next.configs.retain(|config| matching_eof.contains(&config.branch));
        }
        next
    }

    /// The callers up to the outermost one in which a finished stack can take `token`.
    fn callers_that_take(
        &self,
        atn: &Atn,
        stacks: &mut StackGraph,
        token: TokenType,
        ask: Ask,
    ) -> Vec<StateId> {
        let mut callers = Vec::new();
        let mut needed = 0;
        for depth in self.callers_taken.. {
            let Answer::Caller(caller) = ask(Question::Caller(depth)) else { break };
            callers.push(caller);
            if stacks.after_state(atn, caller, token) != StackSetId::NONE {
                needed = callers.len();
            }
            let info = atn.info(caller);
            if !info.is_nullable || !atn.routines[info.routine].follow.contains(token) {
                break;
            }
        }
        callers.truncate(needed);
        callers
    }

    /// The first reading wins, so a candidate that an earlier one covers can never be chosen.
    fn drop_covered(&mut self, atn: &Atn, stacks: &mut StackGraph) -> Vec<Merge> {
        let mut kept = AltConfigs::new();
        let mut merges = Vec::new();
        for &config in &self.configs {
            match kept.iter().find(|earlier| stacks.covers(atn, earlier.stacks, config.stacks)) {
                Some(earlier) => {
                    merges.push(Merge { dropped: config.branch, into: earlier.branch })
                }
                None => kept.push(config),
            }
        }
        self.configs = kept;
        self.has_merged |= !merges.is_empty();
        merges
    }
}
