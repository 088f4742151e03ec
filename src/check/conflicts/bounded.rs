//! Proves that k tokens settle a conflict, whatever the callers are.
//!
//! A stack that finishes its rule goes on at every call of that rule, so the answer
//! errs only on the safe side.

use std::collections::BTreeMap;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Conflict;
use crate::read::grammar::{EOF, TokenType};
use crate::run::engine::TokenClasses;
use crate::run::engine::{Atn, END, Op, StackGraph, StackSetId, StateId};

const MAX_LOOKAHEAD: usize = 12;
const MAX_STEPS: usize = 1500;

/// A branch's stacks, by the routine whose end is their bottom.
type Side = BTreeMap<u32, StackSetId>;

/// The states at which a finished routine can go on, and the routines that can finish with it.
struct Beyond {
    resumes: Vec<StateId>,
    finished: Vec<u32>,
    first: FixedBitSet,
}

#[derive(Default)]
pub(super) struct Bounded {
    classes: TokenClasses,
    beyond: FxHashMap<u32, Rc<Beyond>>,
    after_end: FxHashMap<(u32, TokenType), Side>,
}

impl Bounded {
    pub fn lookahead(
        &mut self,
        atn: &Atn,
        stacks: &mut StackGraph,
        conflict: &Conflict,
        start: usize,
    ) -> Option<usize> {
        let side = |branch: &&crate::run::engine::Branch| {
            Side::from([(
                conflict.decision.routine,
                stacks.push(atn, branch.view, StackSetId::EMPTY),
            )])
        };
        let (mut level, mut steps): (Vec<Vec<Side>>, _) =
            (vec![conflict.branches.iter().map(side).collect()], 0);
        for k in 1..=MAX_LOOKAHEAD {
            let mut next_level = FxHashSet::default();
            for sides in &level {
                if sides.iter().filter(|side| self.can_end(atn, stacks, side, start)).count() > 1 {
                    return None;
                }
                for token in
                    self.shared_tokens(atn, stacks, sides).into_iter().filter(|&token| token != EOF)
                {
                    let mut next: Vec<Side> =
                        sides.iter().map(|side| self.after(atn, stacks, side, token)).collect();
                    next.retain(|side| !side.is_empty());
                    steps += 1;
                    let is_hopeless =
                        next.iter().enumerate().any(|(at, side)| next[..at].contains(side));
                    if is_hopeless || steps > MAX_STEPS {
                        return None;
                    }
                    next_level.extend((next.len() > 1).then_some(next));
                }
            }
            if next_level.is_empty() {
                return Some(k);
            }
            level = next_level.into_iter().collect();
        }
        None
    }

    fn beyond(&mut self, atn: &Atn, stacks: &mut StackGraph, routine: u32) -> Rc<Beyond> {
        let find = || {
            let mut beyond = Beyond {
                resumes: Vec::new(),
                finished: vec![routine],
                first: FixedBitSet::with_capacity(atn.token_count),
            };
            let (mut seen, mut at) = (FxHashSet::from_iter([routine]), 0);
            while let Some(&inner) = beyond.finished.get(at) {
                for &call in &atn.routines[inner as usize].call_sites {
                    let (Op::Call { resume, .. }, caller) = (atn.op(call), atn.info(call).routine)
                    else {
                        continue;
                    };
                    beyond.resumes.extend((resume != END).then_some(resume));
                    beyond.finished.extend(
                        (atn.info(resume).is_nullable && seen.insert(caller)).then_some(caller),
                    );
                }
                at += 1;
            }
            beyond.resumes.sort_unstable();
            beyond.resumes.dedup();
            for &resume in &beyond.resumes {
                let alone = stacks.push(atn, resume, StackSetId::EMPTY);
                beyond.first.union_with(&stacks.first(atn, alone));
            }
            Rc::new(beyond)
        };
        self.beyond.entry(routine).or_insert_with(find).clone()
    }

    /// Whether the input can end here.
    fn can_end(&mut self, atn: &Atn, stacks: &mut StackGraph, side: &Side, start: usize) -> bool {
        side.iter().any(|(&routine, &set)| {
            stacks.ends_at_eof(set) && {
                let beyond = self.beyond(atn, stacks, routine);
                beyond.finished.contains(&(start as u32)) || beyond.first.contains(EOF as usize)
            }
        })
    }

    /// Tokens that stand for all that two or more sides can take.
    fn shared_tokens(
        &mut self,
        atn: &Atn,
        stacks: &mut StackGraph,
        sides: &[Side],
    ) -> Vec<TokenType> {
        let [mut once, mut twice] = [(); 2].map(|()| FixedBitSet::with_capacity(atn.token_count));
        let mut fronts = Vec::new();
        for side in sides {
            let mut own = FixedBitSet::with_capacity(atn.token_count);
            for (&routine, &set) in side {
                own.union_with(&stacks.first(atn, set));
                fronts.extend(stacks.fronts(atn, set));
                if stacks.is_nullable(set) {
                    let beyond = self.beyond(atn, stacks, routine);
                    own.union_with(&beyond.first);
                    fronts.extend(&beyond.resumes);
                }
            }
            twice.union_with(&(&once & &own));
            once.union_with(&own);
        }
        fronts.sort_unstable();
        fronts.dedup();
        self.classes.representatives(atn, fronts, twice)
    }

    fn after(&mut self, atn: &Atn, stacks: &mut StackGraph, side: &Side, token: TokenType) -> Side {
        let mut next = Side::new();
        for (&routine, &set) in side {
            let moved = stacks.after(atn, set, token);
            add(atn, stacks, &mut next, routine, moved);
            if stacks.is_nullable(set) {
                if !self.after_end.contains_key(&(routine, token)) {
                    let mut outside = Side::new();
                    for &resume in &self.beyond(atn, stacks, routine).resumes {
                        let moved = stacks.after_state(atn, resume, token);
                        add(atn, stacks, &mut outside, atn.info(resume).routine, moved);
                    }
                    self.after_end.insert((routine, token), outside);
                }
                self.after_end[&(routine, token)]
                    .iter()
                    .for_each(|(&outer, &moved)| add(atn, stacks, &mut next, outer, moved));
            }
        }
        next
    }
}

fn add(atn: &Atn, stacks: &mut StackGraph, side: &mut Side, routine: u32, set: StackSetId) {
    if set != StackSetId::NONE {
        let all = side.entry(routine).or_insert(StackSetId::NONE);
        *all = stacks.union(atn, *all, set);
    }
}
