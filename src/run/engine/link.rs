//! Completes a compiled ATN: call targets, nullability, FIRST and FOLLOW.

use index_vec::{IndexVec, index_vec};

use super::atn::{ACCEPT, Atn, END, Op};
use super::closure::EpsilonClosure;
use super::ids::{RoutineId, StateId};
use crate::read::analysis::Graph;
use crate::read::grammar::{TokenSet, TokenType};

/// The ways in which a rule can end from some state without consuming a token.
#[derive(Clone, Copy, Default, PartialEq)]
struct Endings {
    is_nullable: bool,
    ends_at_eof: bool,
}

impl Endings {
    fn and(self, other: Endings) -> Endings {
        Endings {
            is_nullable: self.is_nullable && other.is_nullable,
            ends_at_eof: self.ends_at_eof && other.ends_at_eof,
        }
    }

    fn or(self, other: Endings) -> Endings {
        Endings {
            is_nullable: self.is_nullable || other.is_nullable,
            ends_at_eof: self.ends_at_eof || other.ends_at_eof,
        }
    }
}

impl Atn {
    pub(super) fn link(&mut self) {
        let calls = self.resolve_calls();
        self.find_endings(&calls);
        self.calls = calls;
        let mut closure = EpsilonClosure::default();
        self.find_first(&mut closure);
        self.find_follow(&mut closure);
    }

    /// Fills in each call's entry and each routine's states and call sites. Gives the call graph.
    fn resolve_calls(&mut self) -> Graph<RoutineId> {
        let mut calls = Graph::unconnected(self.routines.len());
        for (state, op) in self.ops.iter_mut_enumerated() {
            if state == END || state == ACCEPT {
                continue;
            }
            let caller = self.states[state].routine;
            self.routines[caller].states.push(state);
            if let Op::Call { routine, entry, .. } = op {
                let callee = &mut self.routines[*routine];
                *entry = callee.entry;
                callee.call_sites.push(state);
                calls.add_edge(caller, *routine);
            }
        }
        calls
    }

    fn find_endings(&mut self, calls: &Graph<RoutineId>) {
        self.update_endings(END);
        calls.fixpoint(|routine| {
            let entry = self.routines[routine].entry;
            let before = self.endings(entry);
            let states = std::mem::take(&mut self.routines[routine].states);
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for &state in &states {
                    has_changed |= self.update_endings(state);
                }
            }
            self.routines[routine].states = states;
            self.endings(entry) != before
        });
    }

    fn endings(&self, state: StateId) -> Endings {
        let info = self.info(state);
        Endings { is_nullable: info.is_nullable, ends_at_eof: info.ends_at_eof }
    }

    /// Derives a state's endings from those of its successors, and says whether they changed.
    fn update_endings(&mut self, state: StateId) -> bool {
        let endings = match self.op(state) {
            Op::Match { .. } | Op::MatchSet { .. } | Op::Accept => return false,
            Op::Finish { .. } | Op::Return => Endings { is_nullable: true, ends_at_eof: true },
            Op::MatchEof { next } => Endings { is_nullable: false, ..self.endings(next) },
            Op::Call { entry, next, .. } => self.endings(entry).and(self.endings(next)),
            Op::Close { next, .. } | Op::Predicate { next, .. } | Op::Action { next, .. } => {
                self.endings(next)
            }
            Op::Decide(id) | Op::Operators(id) => {
                let branches = self.decision(id).branches.iter();
                branches.fold(Endings::default(), |any, branch| any.or(self.endings(branch.view)))
            }
        };
        let has_changed = endings != self.endings(state);
        let info = &mut self.states[state];
        info.is_nullable = endings.is_nullable;
        info.ends_at_eof = endings.ends_at_eof;
        has_changed
    }

    fn find_first(&mut self, closure: &mut EpsilonClosure) {
        let mut sets = index_vec![TokenSet::new(self.token_count); self.routines.len()];
        let mut includes = Graph::unconnected(self.routines.len());
        for (id, routine) in self.routines.iter_enumerated() {
            closure.visit(self, routine.entry, |_, op| match op {
                Op::Call { routine: callee, .. } => includes.add_edge(id, callee),
                _ => self.add_first_of(op, &mut sets[id]),
            });
        }
        propagate(&mut sets, &includes);
        for (routine, first) in self.routines.iter_mut().zip(sets) {
            routine.first = first;
        }
    }

    fn find_follow(&mut self, closure: &mut EpsilonClosure) {
        // Any rule can be the start rule.
        let mut only_eof = TokenSet::new(self.token_count);
        only_eof.insert(TokenType::EOF);
        let mut sets = index_vec![only_eof; self.routines.len()];
        let mut includes = Graph::unconnected(self.routines.len());
        for (state, op) in self.ops.iter_enumerated() {
            if let Op::Call { routine: callee, resume, .. } = *op {
                closure.add_first(self, resume, &mut sets[callee]);
                if self.info(resume).is_nullable {
                    includes.add_edge(callee, self.routine_of(state));
                }
            }
        }
        propagate(&mut sets, &includes);
        for (routine, follow) in self.routines.iter_mut().zip(sets) {
            routine.follow = follow;
        }
    }
}

/// Grows each set until it holds all the sets that it points to.
fn propagate(sets: &mut IndexVec<RoutineId, TokenSet>, includes: &Graph<RoutineId>) {
    includes.fixpoint(|id| {
        let mut set = std::mem::take(&mut sets[id]);
        let mut has_grown = false;
        for &other in includes.successors(id) {
            if !sets[other].is_subset(&set) {
                set.union_with(&sets[other]);
                has_grown = true;
            }
        }
        sets[id] = set;
        has_grown
    });
}
