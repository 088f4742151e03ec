//! Completes a compiled program: call targets, nullability, FIRST and FOLLOW.

use fixedbitset::FixedBitSet;

use super::atn::{Atn, END, Op, StateId};
use crate::read::analysis::Graph;
use crate::read::grammar::EOF;

/// Visits the states that can come next within a rule. Reused, so that it allocates once.
#[derive(Default)]
pub(crate) struct EpsilonClosure {
    seen_in: Vec<u32>,
    round: u32,
    work: Vec<StateId>,
}

impl EpsilonClosure {
    /// Visits each match and call that `start` reaches without consuming a token.
    pub fn visit(&mut self, atn: &Atn, start: StateId, mut visit: impl FnMut(StateId, Op)) {
        self.seen_in.resize(atn.ops.len(), 0);
        self.round = self.round.checked_add(1).unwrap_or_else(|| {
            self.seen_in.fill(0);
            1
        });
        self.work.push(atn.view(start));
        while let Some(state) = self.work.pop() {
            if std::mem::replace(&mut self.seen_in[state as usize], self.round) == self.round {
                continue;
            }
            match atn.op(state) {
                op @ (Op::Match { .. } | Op::MatchSet { .. } | Op::MatchEof { .. }) => {
                    visit(state, op)
                }
                op @ Op::Call { entry, resume, .. } => {
                    visit(state, op);
                    self.work.extend(atn.info(entry).is_nullable.then_some(resume));
                }
                Op::Decide(id) | Op::Operators(id) => {
                    self.work
                        .extend(atn.decision(id).branches.iter().rev().map(|branch| branch.view));
                }
                Op::Predicate { next, .. } | Op::Action { next } => self.work.push(atn.view(next)),
                Op::Close { .. } | Op::Finish { .. } | Op::Return | Op::Accept => {}
            }
        }
    }

    /// Adds the tokens that can come next within the rule.
    pub fn add_first(&mut self, atn: &Atn, start: StateId, tokens: &mut FixedBitSet) {
        self.visit(atn, start, |_, op| atn.add_first_of(op, tokens));
    }
}

impl Atn {
    pub(super) fn link(&mut self) {
        let mut calls = Graph(vec![Vec::new(); self.routines.len()]);
        for (state, op) in (0..).zip(&mut self.ops).skip(2) {
            let routine = self.states[state as usize].routine as usize;
            self.routines[routine].states.push(state);
            if let Op::Call { rule, entry, .. } = op {
                let callee = &mut self.routines[*rule as usize];
                *entry = callee.entry;
                callee.call_sites.push(state);
                calls.0[routine].push(*rule as usize);
            }
        }
        self.mark_endings(END as usize);
        calls.fixpoint(|routine| {
            let endings = |atn: &Atn| {
                let entry = atn.info(atn.routines[routine].entry);
                (entry.is_nullable, entry.ends_at_eof)
            };
            let before = endings(self);
            let states = std::mem::take(&mut self.routines[routine].states);
            while states
                .iter()
                .fold(false, |changed, &state| self.mark_endings(state as usize) | changed)
            {
            }
            self.routines[routine].states = states;
            endings(self) != before
        });
        self.calls = calls;
        let mut closure = EpsilonClosure::default();
        self.find_first(&mut closure);
        self.find_follow(&mut closure);
    }

    /// Updates whether a state can end its rule, and says if that changed.
    fn mark_endings(&mut self, state: usize) -> bool {
        let of = |state: StateId| (self.info(state).is_nullable, self.info(state).ends_at_eof);
        let endings = match self.ops[state] {
            Op::Match { .. } | Op::MatchSet { .. } | Op::Accept => return false,
            Op::Finish { .. } | Op::Return => (true, true),
            Op::MatchEof { next } => (false, of(next).1),
            Op::Call { entry, next, .. } => (of(entry).0 && of(next).0, of(entry).1 && of(next).1),
            Op::Close { next, .. } | Op::Predicate { next, .. } | Op::Action { next } => of(next),
            Op::Decide(id) | Op::Operators(id) => {
                let branches = self.decision(id).branches.iter().map(|branch| of(branch.view));
                branches.fold((false, false), |any, one| (any.0 || one.0, any.1 || one.1))
            }
        };
        let changed = endings != of(state as StateId);
        (self.states[state].is_nullable, self.states[state].ends_at_eof) = endings;
        changed
    }

    pub(super) fn add_first_of(&self, op: Op, tokens: &mut FixedBitSet) {
        match op {
            Op::Match { token, .. } => tokens.insert(token as usize),
            Op::MatchEof { .. } => tokens.insert(EOF as usize),
            Op::MatchSet { set, .. } => tokens.union_with(&self.sets[set as usize]),
            Op::Call { rule, .. } => tokens.union_with(&self.routines[rule as usize].first),
            _ => {}
        }
    }

    fn find_first(&mut self, closure: &mut EpsilonClosure) {
        let mut sets = vec![FixedBitSet::with_capacity(self.token_count); self.routines.len()];
        let mut includes = Graph(vec![Vec::new(); self.routines.len()]);
        for (id, routine) in self.routines.iter().enumerate() {
            closure.visit(self, routine.entry, |_, op| match op {
                Op::Call { rule, .. } => includes.0[id].push(rule as usize),
                _ => self.add_first_of(op, &mut sets[id]),
            });
        }
        include_all(&mut sets, &includes);
        self.routines.iter_mut().zip(sets).for_each(|(routine, set)| routine.first = set);
    }

    fn find_follow(&mut self, closure: &mut EpsilonClosure) {
        // Any rule can be the start rule.
        let mut only_eof = FixedBitSet::with_capacity(self.token_count);
        only_eof.insert(EOF as usize);
        let mut sets = vec![only_eof; self.routines.len()];
        let mut includes = Graph(vec![Vec::new(); self.routines.len()]);
        for (op, info) in self.ops.iter().zip(&self.states) {
            if let Op::Call { rule, resume, .. } = *op {
                closure.add_first(self, resume, &mut sets[rule as usize]);
                if self.info(resume).is_nullable {
                    includes.0[rule as usize].push(info.routine as usize);
                }
            }
        }
        include_all(&mut sets, &includes);
        self.routines.iter_mut().zip(sets).for_each(|(routine, set)| routine.follow = set);
    }
}

/// Grows each set until it holds all the sets that it points to.
fn include_all(sets: &mut [FixedBitSet], includes: &Graph) {
    includes.fixpoint(|id| {
        let mut set = std::mem::take(&mut sets[id]);
        let mut has_grown = false;
        for &other in &includes.0[id] {
            if !sets[other].is_subset(&set) {
                set.union_with(&sets[other]);
                has_grown = true;
            }
        }
        sets[id] = set;
        has_grown
    });
}
