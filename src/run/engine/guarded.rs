//! The first step of a fork, in which predicates prune.
//!
//! This is ANTLR's timing: a predicate helps to choose only if it is reached before
//! any token and any action. Further on it counts as true until the parser meets it.
//! One that reads a `$` attribute helps only if it stands in the decision's own rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atn::{Atn, END, Op, StateId};
use super::config_set::Question;
use super::stack_graph::{StackGraph, StackSetId};
use crate::read::grammar::TokenType;

/// Calls deeper than this on the left edge are followed without their predicates.
const MAX_DEPTH: usize = 200;

/// Whether a stack can finish before the token. A later variant allows more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    No,
    /// Yes, and the predicates after it still count.
    Guarded,
    /// Yes, and they do not.
    Free,
}

type Ask<'a> = &'a mut dyn FnMut(Question) -> u32;

pub(super) struct Guarded<'a> {
    atn: &'a Atn,
    token: TokenType,
    is_active: bool,
    /// By state, and by whether the stack was in the rule of the decision.
    known: FxHashMap<(StateId, bool), (StackSetId, Exit)>,
    has_left_rule: bool,
    depth: usize,
}

impl<'a> Guarded<'a> {
    pub fn new(atn: &'a Atn, token: TokenType, is_active: bool) -> Self {
        Guarded {
            atn,
            token,
            is_active,
            known: FxHashMap::default(),
            has_left_rule: false,
            depth: 0,
        }
    }

    /// The stacks that remain after the token. While predicates count, `set` is a single stack.
    pub fn after(
        &mut self,
        stacks: &mut StackGraph,
        mut set: StackSetId,
        ask: Ask,
    ) -> (StackSetId, Exit) {
        let (atn, mut moved) = (self.atn, StackSetId::NONE);
        let mut exit = if self.is_active { Exit::Guarded } else { Exit::Free };
        while let (Exit::Guarded, &[(state, below)]) = (exit, stacks.tops(set)) {
            let inside;
            (inside, exit) = self.after_state(stacks, state, ask);
            let inside = stacks.append(atn, inside, below);
            (moved, set) = (stacks.union(atn, moved, inside), below);
        }
        if exit != Exit::Free {
            return (moved, exit);
        }
        let rest = stacks.after(atn, set, self.token);
        (
            stacks.union(atn, moved, rest),
            if stacks.is_nullable(set) { Exit::Free } else { Exit::No },
        )
    }

    /// What becomes of a stack that finishes in this way and goes on in `callers`.
    pub fn after_exit(
        &mut self,
        stacks: &mut StackGraph,
        exit: Exit,
        callers: StackSetId,
        ask: Ask,
    ) -> StackSetId {
        match exit {
            Exit::No => StackSetId::NONE,
            Exit::Guarded => {
                self.has_left_rule = true;
                self.after(stacks, callers, ask).0
            }
            Exit::Free => stacks.after(self.atn, callers, self.token),
        }
    }

    fn freely(&self, stacks: &mut StackGraph, state: StateId) -> (StackSetId, Exit) {
        let exit = if self.atn.info(state).is_nullable { Exit::Free } else { Exit::No };
        (stacks.after_state(self.atn, state, self.token), exit)
    }

    fn after_state(
        &mut self,
        stacks: &mut StackGraph,
        start: StateId,
        ask: Ask,
    ) -> (StackSetId, Exit) {
        let is_in_own_rule = self.depth == 0 && !self.has_left_rule;
        if let Some(&known) = self.known.get(&(start, is_in_own_rule)) {
            return known;
        }
        let atn = self.atn;
        let (mut moved, mut exit) = (StackSetId::NONE, Exit::No);
        let (mut work, mut seen) = (vec![start], FxHashSet::default());
        while let Some(state) = work.pop() {
            let unguarded = self.freely(stacks, state);
            if unguarded == (StackSetId::NONE, Exit::No) || !seen.insert(state) {
                continue;
            }
            let mut found = (StackSetId::NONE, Exit::No);
            match atn.op(state) {
                _ if state == END => found.1 = Exit::Guarded,
                Op::Decide(id) | Op::Operators(id) => {
                    work.extend(atn.decision(id).branches.iter().map(|branch| branch.view))
                }
                Op::Predicate { id, next } => {
                    let is_consulted = atn.tests[id as usize].is_some()
                        && (is_in_own_rule || !atn.is_context_dependent[id as usize]);
                    let holds = !is_consulted || ask(Question::Predicate(id)) == 1;
                    work.extend(holds.then(|| atn.view(next)));
                }
                Op::Call { entry, resume, .. } if self.depth < MAX_DEPTH => {
                    self.depth += 1;
                    let (inside, returns) = self.after_state(stacks, atn.view(entry), ask);
                    self.depth -= 1;
                    match returns {
                        Exit::No => {}
                        Exit::Guarded => work.push(resume),
                        Exit::Free => found = self.freely(stacks, resume),
                    }
                    let below = stacks.push(atn, resume, StackSetId::EMPTY);
                    let inside = stacks.append(atn, inside, below);
                    found.0 = stacks.union(atn, found.0, inside);
                }
                _ => found = unguarded,
            }
            (moved, exit) = (stacks.union(atn, moved, found.0), exit.max(found.1));
        }
        self.known.insert((start, is_in_own_rule), (moved, exit));
        (moved, exit)
    }
}
