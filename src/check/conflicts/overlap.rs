//! Finds the decisions that one token of lookahead does not settle.

use index_vec::{IndexVec, index_vec};

use crate::read::grammar::{ParserRuleId, TokenSet};
use crate::run::engine::{
    Atn, Branch, BranchId, Choice, Decision, EpsilonClosure, StateId, WrittenDecision,
};

/// Branches of one decision that overlap in their next token, directly or through each other.
pub(super) struct Conflict<'a> {
    pub state: StateId,
    pub decision: &'a Decision,
    pub branches: Vec<&'a Branch>,
    pub tokens: TokenSet,
    /// Whether a branch takes one of the tokens only by matching nothing.
    pub involves_follow: bool,
}

/// The lookahead of some branches of one decision.
pub(super) struct Overlap {
    /// The tokens that any of them takes.
    pub any: TokenSet,
    /// Those that two or more take.
    pub shared: TokenSet,
}

impl Overlap {
    pub fn new(token_count: usize) -> Overlap {
        Overlap { any: TokenSet::new(token_count), shared: TokenSet::new(token_count) }
    }

    pub fn add(&mut self, lookahead: &TokenSet) {
        self.shared.extend(self.any.intersection(lookahead));
        self.any.union_with(lookahead);
    }
}

/// Branches that are connected by shared tokens.
struct Group {
    branches: Vec<BranchId>,
    lookahead: Overlap,
    /// The tokens that a branch takes only by matching nothing.
    through_follow: TokenSet,
}

impl Group {
    fn of_branch(
        atn: &Atn,
        closure: &mut EpsilonClosure,
        decision: &Decision,
        id: BranchId,
    ) -> Group {
        let branch = &decision.branches[id];
        let mut first = TokenSet::new(atn.token_count);
        closure.add_first(atn, branch.view, &mut first);
        let mut any = first.clone();
        if atn.info(branch.view).is_nullable {
            any.union_with(&atn.routines[decision.routine].follow);
        }
        let mut through_follow = any.clone();
        // What comes after a loop is in the FIRST set of its exit, but follows the loop.
        if !matches!(branch.choice, Choice::Leave | Choice::Stop) {
            through_follow.difference_with(&first);
        }
        let lookahead = Overlap { any, shared: TokenSet::default() };
        Group { branches: vec![id], lookahead, through_follow }
    }

    fn absorb(&mut self, other: Group) {
        self.branches.extend(other.branches);
        self.lookahead.add(&other.lookahead.any);
        self.lookahead.shared.union_with(&other.lookahead.shared);
        self.through_follow.union_with(&other.through_follow);
    }
}

/// By rule, whether the next token fails to settle one of its decisions.
pub(crate) fn conflicted_rules(atn: &Atn, start: ParserRuleId) -> IndexVec<ParserRuleId, bool> {
    let mut has_conflict = index_vec![false; atn.routines.len()];
    for conflict in conflicts(atn, start) {
        has_conflict[conflict.decision.rule] = true;
    }
    has_conflict
}

/// The conflicts in the rules that `start` reaches.
pub(super) fn conflicts(atn: &Atn, start: ParserRuleId) -> Vec<Conflict<'_>> {
    let is_reached = atn.calls.reachable([start.into()]);
    let mut closure = EpsilonClosure::default();
    let mut found = Vec::new();
    for WrittenDecision { state, decision } in atn.written_decisions() {
        if !is_reached[decision.routine] {
            continue;
        }
        for mut group in groups(atn, &mut closure, decision) {
            if group.branches.len() < 2 {
                continue;
            }
            group.branches.sort_unstable();
            found.push(Conflict {
                state,
                decision,
                branches: group.branches.iter().map(|&id| &decision.branches[id]).collect(),
                involves_follow: !group.lookahead.shared.is_disjoint(&group.through_follow),
                tokens: group.lookahead.shared,
            });
        }
    }
    found
}

fn groups(atn: &Atn, closure: &mut EpsilonClosure, decision: &Decision) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for id in decision.branches.indices() {
        let mut joined = Group::of_branch(atn, closure, decision, id);
        let overlaps = |group: &mut Group| !group.lookahead.any.is_disjoint(&joined.lookahead.any);
        let overlapping: Vec<Group> = groups.extract_if(.., overlaps).collect();
        for other in overlapping {
            joined.absorb(other);
        }
        groups.push(joined);
    }
    groups
}
