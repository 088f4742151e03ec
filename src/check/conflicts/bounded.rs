//! Proves that k tokens settle a conflict, whatever the callers are.
//!
//! A stack that finishes its rule goes on at every call of that rule, so the answer
//! errs only on the safe side.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::overlap::{Conflict, Overlap};
use crate::read::grammar::{ParserRuleId, TokenSet, TokenType};
use crate::run::engine::{Atn, END, Op, RoutineId, StackGraph, StackSetId, StateId, TokenClasses};

const MAX_LOOKAHEAD: usize = 12;
const MAX_STEPS: usize = 1500;

/// A branch's stacks, by the routine whose end is their bottom.
type BranchStacks = BTreeMap<RoutineId, StackSetId>;

/// What can come after the end of a routine, at any call of it.
struct Follow {
    /// The states at which callers go on.
    resumes: Vec<StateId>,
    /// The routines that can end when this one does, itself included.
    ending: Vec<RoutineId>,
    first: TokenSet,
}

/// Its caches hold ids of one [`StackGraph`], and must be dropped with it.
pub(super) struct Bounded<'a> {
    atn: &'a Atn,
    start: RoutineId,
    classes: TokenClasses,
    follows: FxHashMap<RoutineId, Rc<Follow>>,
    after_end: FxHashMap<(RoutineId, TokenType), BranchStacks>,
}

impl<'a> Bounded<'a> {
    pub fn new(atn: &'a Atn, start: ParserRuleId) -> Self {
        Bounded {
            atn,
            start: start.into(),
            classes: TokenClasses::default(),
            follows: FxHashMap::default(),
            after_end: FxHashMap::default(),
        }
    }

    /// The least k for which the conflict is LL(k), if that can be shown within the budget.
    pub fn lookahead(&mut self, stacks: &mut StackGraph, conflict: &Conflict) -> Option<usize> {
        let mut initial = Vec::new();
        for branch in &conflict.branches {
            let set = stacks.push(self.atn, branch.view, StackSetId::EMPTY);
            initial.push(BranchStacks::from([(conflict.decision.routine, set)]));
        }
        // For each prefix of k - 1 tokens that leaves several branches alive, their stacks.
        let mut level = vec![initial];
        let mut steps = 0;
        for k in 1..=MAX_LOOKAHEAD {
            let mut next_level = FxHashSet::default();
            for rivals in &level {
                if rivals.iter().filter(|rival| self.can_end_input(stacks, rival)).count() > 1 {
                    return None;
                }
                for token in self.shared_tokens(stacks, rivals) {
                    let mut next: Vec<BranchStacks> =
                        rivals.iter().map(|rival| self.after(stacks, rival, token)).collect();
                    next.retain(|rival| !rival.is_empty());
                    steps += 1;
                    // No further token can part two branches with equal stacks.
                    if has_duplicates(&next) || steps > MAX_STEPS {
                        return None;
                    }
                    if next.len() > 1 {
                        next_level.insert(next);
                    }
                }
            }
            if next_level.is_empty() {
                return Some(k);
            }
            level = next_level.into_iter().collect();
        }
        None
    }

    fn follow(&mut self, stacks: &mut StackGraph, routine: RoutineId) -> Rc<Follow> {
        let build = || Rc::new(Follow::of(self.atn, stacks, routine));
        self.follows.entry(routine).or_insert_with(build).clone()
    }

    fn can_end_input(&mut self, stacks: &mut StackGraph, rival: &BranchStacks) -> bool {
        rival.iter().any(|(&routine, &set)| {
            if !stacks.ends_at_eof(set) {
                return false;
            }
            let follow = self.follow(stacks, routine);
            follow.ending.contains(&self.start) || follow.first.contains(TokenType::EOF)
        })
    }

    /// One token of each class that two or more rivals can take, other than end of input.
    fn shared_tokens(
        &mut self,
        stacks: &mut StackGraph,
        rivals: &[BranchStacks],
    ) -> Vec<TokenType> {
        let atn = self.atn;
        let mut overlap = Overlap::new(atn.token_count);
        let mut fronts = Vec::new();
        for rival in rivals {
            let mut lookahead = TokenSet::new(atn.token_count);
            for (&routine, &set) in rival {
                lookahead.union_with(&stacks.first(atn, set));
                fronts.extend(stacks.fronts(atn, set));
                if stacks.is_nullable(set) {
                    let follow = self.follow(stacks, routine);
                    lookahead.union_with(&follow.first);
                    fronts.extend(&follow.resumes);
                }
            }
            overlap.add(&lookahead);
        }
        fronts.sort_unstable();
        fronts.dedup();
        let mut tokens = self.classes.representatives(atn, fronts, overlap.shared);
        tokens.retain(|&token| token != TokenType::EOF);
        tokens
    }

    fn after(
        &mut self,
        stacks: &mut StackGraph,
        rival: &BranchStacks,
        token: TokenType,
    ) -> BranchStacks {
        let atn = self.atn;
        let mut next = BranchStacks::new();
        for (&routine, &set) in rival {
            let moved = stacks.after(atn, set, token);
            add(atn, stacks, &mut next, routine, moved);
            if stacks.is_nullable(set) {
                for (&outer, &moved) in self.after_end(stacks, routine, token) {
                    add(atn, stacks, &mut next, outer, moved);
                }
            }
        }
        next
    }

    /// The stacks of the callers that take `token` once `routine` has ended.
    fn after_end(
        &mut self,
        stacks: &mut StackGraph,
        routine: RoutineId,
        token: TokenType,
    ) -> &BranchStacks {
        let atn = self.atn;
        let follow = self.follow(stacks, routine);
        self.after_end.entry((routine, token)).or_insert_with(|| {
            let mut callers = BranchStacks::new();
            for &resume in &follow.resumes {
                let moved = stacks.after_state(atn, resume, token);
                add(atn, stacks, &mut callers, atn.routine_of(resume), moved);
            }
            callers
        })
    }
}

impl Follow {
    fn of(atn: &Atn, stacks: &mut StackGraph, routine: RoutineId) -> Follow {
        let mut resumes = Vec::new();
        let mut ending = vec![routine];
        let mut seen = FxHashSet::from_iter([routine]);
        let mut visited = 0;
        while let Some(&callee) = ending.get(visited) {
            visited += 1;
            for &call in &atn.routines[callee].call_sites {
                let Op::Call { resume, .. } = atn.op(call) else { continue };
                if resume != END {
                    resumes.push(resume);
                }
                let caller = atn.routine_of(call);
                if atn.info(resume).is_nullable && seen.insert(caller) {
                    ending.push(caller);
                }
            }
        }
        resumes.sort_unstable();
        resumes.dedup();
        let mut first = TokenSet::new(atn.token_count);
        for &resume in &resumes {
            let alone = stacks.push(atn, resume, StackSetId::EMPTY);
            first.union_with(&stacks.first(atn, alone));
        }
        Follow { resumes, ending, first }
    }
}

fn has_duplicates(rivals: &[BranchStacks]) -> bool {
    rivals.iter().enumerate().any(|(index, rival)| rivals[..index].contains(rival))
}

fn add(
    atn: &Atn,
    stacks: &mut StackGraph,
    rival: &mut BranchStacks,
    routine: RoutineId,
    set: StackSetId,
) {
    if set != StackSetId::NONE {
        let all = rival.entry(routine).or_insert(StackSetId::NONE);
        *all = stacks.union(atn, *all, set);
    }
}
