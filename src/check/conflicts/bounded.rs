//! Proves that k tokens settle a conflict, whatever the callers are.
//!
//! A stack that finishes its rule goes on at every call of that rule, so the answer
//! errs only on the safe side.

use std::collections::BTreeMap;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Conflict;
use crate::engine::Classes;
use crate::engine::{END, Op, Program, SetId, Stacks, StateId};
use crate::grammar::{EOF, TokenType};

const MAX_LOOKAHEAD: usize = 12;
const MAX_STEPS: usize = 1500;

/// A branch's stacks, by the routine whose end is their bottom.
type Side = BTreeMap<u32, SetId>;

/// The states at which a finished routine can go on, and the routines that can finish with it.
struct Beyond {
    resumes: Vec<StateId>,
    finished: Vec<u32>,
    first: FixedBitSet,
}

#[derive(Default)]
pub(super) struct Bounded {
    classes: Classes,
    beyond: FxHashMap<u32, Rc<Beyond>>,
    after_end: FxHashMap<(u32, TokenType), Side>,
}

impl Bounded {
    pub fn lookahead(
        &mut self,
        program: &Program,
        stacks: &mut Stacks,
        conflict: &Conflict,
        start: usize,
    ) -> Option<usize> {
        let side = |branch: &&crate::engine::Branch| {
            Side::from([(
                conflict.decision.routine,
                stacks.push(program, branch.view, SetId::DONE),
            )])
        };
        let (mut level, mut steps): (Vec<Vec<Side>>, _) =
            (vec![conflict.branches.iter().map(side).collect()], 0);
        for k in 1..=MAX_LOOKAHEAD {
            let mut next_level = FxHashSet::default();
            for sides in &level {
                if sides.iter().filter(|side| self.can_end(program, stacks, side, start)).count()
                    > 1
                {
                    return None;
                }
                for token in self
                    .shared_tokens(program, stacks, sides)
                    .into_iter()
                    .filter(|&token| token != EOF)
                {
                    let mut next: Vec<Side> =
                        sides.iter().map(|side| self.after(program, stacks, side, token)).collect();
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

    fn beyond(&mut self, program: &Program, stacks: &mut Stacks, routine: u32) -> Rc<Beyond> {
        let find = || {
            let mut beyond = Beyond {
                resumes: Vec::new(),
                finished: vec![routine],
                first: FixedBitSet::with_capacity(program.token_count),
            };
            let (mut seen, mut at) = (FxHashSet::from_iter([routine]), 0);
            while let Some(&inner) = beyond.finished.get(at) {
                for &call in &program.routines[inner as usize].call_sites {
                    let (Op::Call { resume, .. }, caller) =
                        (program.op(call), program.info(call).routine)
                    else {
                        continue;
                    };
                    beyond.resumes.extend((resume != END).then_some(resume));
                    beyond.finished.extend(
                        (program.info(resume).is_nullable && seen.insert(caller)).then_some(caller),
                    );
                }
                at += 1;
            }
            beyond.resumes.sort_unstable();
            beyond.resumes.dedup();
            for &resume in &beyond.resumes {
                let alone = stacks.push(program, resume, SetId::DONE);
                beyond.first.union_with(&stacks.first(program, alone));
            }
            Rc::new(beyond)
        };
        self.beyond.entry(routine).or_insert_with(find).clone()
    }

    /// Whether the input can end here.
    fn can_end(
        &mut self,
        program: &Program,
        stacks: &mut Stacks,
        side: &Side,
        start: usize,
    ) -> bool {
        side.iter().any(|(&routine, &set)| {
            stacks.ends_at_eof(set) && {
                let beyond = self.beyond(program, stacks, routine);
                beyond.finished.contains(&(start as u32)) || beyond.first.contains(EOF as usize)
            }
        })
    }

    /// Tokens that stand for all that two or more sides can take.
    fn shared_tokens(
        &mut self,
        program: &Program,
        stacks: &mut Stacks,
        sides: &[Side],
    ) -> Vec<TokenType> {
        let [mut once, mut twice] =
            [(); 2].map(|()| FixedBitSet::with_capacity(program.token_count));
        let mut fronts = Vec::new();
        for side in sides {
            let mut own = FixedBitSet::with_capacity(program.token_count);
            for (&routine, &set) in side {
                own.union_with(&stacks.first(program, set));
                fronts.extend(stacks.fronts(program, set));
                if stacks.is_nullable(set) {
                    let beyond = self.beyond(program, stacks, routine);
                    own.union_with(&beyond.first);
                    fronts.extend(&beyond.resumes);
                }
            }
            twice.union_with(&(&once & &own));
            once.union_with(&own);
        }
        fronts.sort_unstable();
        fronts.dedup();
        self.classes.representatives(program, fronts, twice)
    }

    fn after(
        &mut self,
        program: &Program,
        stacks: &mut Stacks,
        side: &Side,
        token: TokenType,
    ) -> Side {
        let mut next = Side::new();
        for (&routine, &set) in side {
            let moved = stacks.after(program, set, token);
            add(program, stacks, &mut next, routine, moved);
            if stacks.is_nullable(set) {
                if !self.after_end.contains_key(&(routine, token)) {
                    let mut outside = Side::new();
                    for &resume in &self.beyond(program, stacks, routine).resumes {
                        let moved = stacks.after_state(program, resume, token);
                        add(program, stacks, &mut outside, program.info(resume).routine, moved);
                    }
                    self.after_end.insert((routine, token), outside);
                }
                self.after_end[&(routine, token)]
                    .iter()
                    .for_each(|(&outer, &moved)| add(program, stacks, &mut next, outer, moved));
            }
        }
        next
    }
}

fn add(program: &Program, stacks: &mut Stacks, side: &mut Side, routine: u32, set: SetId) {
    if set != SetId::NONE {
        let all = side.entry(routine).or_insert(SetId::NONE);
        *all = stacks.union(program, *all, set);
    }
}
