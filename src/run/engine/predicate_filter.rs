//! Advances stacks over a token, and lets predicates prune them in the first step of a fork.
//!
//! This is ANTLR's timing: prediction sees a predicate only if it is reached before any token and
//! any action. Further on it counts as true until the interpreter meets it. One that reads a `$`
//! attribute is seen only if it stands in the decision's own rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atn::{Atn, END, Op};
use super::ids::StateId;
use super::question::{Answer, Ask, Question};
use super::stack_graph::{StackGraph, StackSetId, Top};
use crate::read::grammar::{PredicateId, TokenType};

/// Calls deeper than this on the left edge are followed without their predicates.
const MAX_DEPTH: usize = 200;

/// Whether prediction sees the predicates that it comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Predicates {
    Visible,
    Hidden,
}

/// Whether a stack can finish before the token. A later variant allows more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    No,
    /// Yes, and the predicates after it are still visible.
    Guarded,
    /// Yes, and they are hidden.
    Free,
}

/// What becomes of some stacks at a token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Advance {
    /// What remains of those that take it.
    pub moved: StackSetId,
    pub exit: Exit,
}

impl Advance {
    const DEAD: Advance = Advance { moved: StackSetId::NONE, exit: Exit::No };
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct MemoKey {
    state: StateId,
    is_in_own_rule: bool,
}

/// Serves one step of a fork.
pub(super) struct PredicateFilter<'a> {
    atn: &'a Atn,
    token: TokenType,
    predicates: Predicates,
    memo: FxHashMap<MemoKey, Advance>,
    /// Whether the stacks have returned from the rule of the decision.
    has_left_rule: bool,
    /// How many calls have been entered.
    depth: usize,
}

impl<'a> PredicateFilter<'a> {
    pub fn new(atn: &'a Atn, token: TokenType, predicates: Predicates) -> Self {
        PredicateFilter {
            atn,
            token,
            predicates,
            memo: FxHashMap::default(),
            has_left_rule: false,
            depth: 0,
        }
    }

    /// While predicates are visible, `set` must be a single stack.
    pub fn advance(&mut self, stacks: &mut StackGraph, mut set: StackSetId, ask: Ask) -> Advance {
        let atn = self.atn;
        let mut moved = StackSetId::NONE;
        let mut exit = match self.predicates {
            Predicates::Visible => Exit::Guarded,
            Predicates::Hidden => Exit::Free,
        };
        while exit == Exit::Guarded
            && let &[Top { state, below }] = stacks.tops(set)
        {
            let top = self.advance_state(stacks, state, ask);
            let whole = stacks.append(atn, top.moved, below);
            moved = stacks.union(atn, moved, whole);
            exit = top.exit;
            set = below;
        }
        if exit == Exit::Free {
            let rest = stacks.after(atn, set, self.token);
            moved = stacks.union(atn, moved, rest);
            if !stacks.is_nullable(set) {
                exit = Exit::No;
            }
        }
        Advance { moved, exit }
    }

    /// What remains of a stack that finishes by `exit` and takes the token in `callers`.
    pub fn advance_callers(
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
                self.advance(stacks, callers, ask).moved
            }
            Exit::Free => stacks.after(self.atn, callers, self.token),
        }
    }

    /// Advances the stack that holds just `start`.
    fn advance_state(&mut self, stacks: &mut StackGraph, start: StateId, ask: Ask) -> Advance {
        let key = MemoKey { state: start, is_in_own_rule: self.is_in_own_rule() };
        if let Some(&known) = self.memo.get(&key) {
            return known;
        }
        let atn = self.atn;
        let mut total = Advance::DEAD;
        let mut work = vec![start];
        let mut seen = FxHashSet::default();
        while let Some(state) = work.pop() {
            let unfiltered = self.advance_unfiltered(stacks, state);
            if unfiltered == Advance::DEAD || !seen.insert(state) {
                continue;
            }
            let mut found = Advance::DEAD;
            match atn.op(state) {
                _ if state == END => found.exit = Exit::Guarded,
                Op::Decide(id) | Op::Operators(id) => {
                    work.extend(atn.decision(id).branches.iter().map(|branch| branch.view));
                }
                Op::Predicate { id, next } => {
                    if self.passes(id, ask) {
                        work.push(atn.view(next));
                    }
                }
                Op::Call { entry, resume, .. } if self.depth < MAX_DEPTH => {
                    self.depth += 1;
                    let callee = self.advance_state(stacks, atn.view(entry), ask);
                    self.depth -= 1;
                    match callee.exit {
                        Exit::No => {}
                        Exit::Guarded => work.push(resume),
                        Exit::Free => found = self.advance_unfiltered(stacks, resume),
                    }
                    let below = stacks.push(atn, resume, StackSetId::EMPTY);
                    let in_callee = stacks.append(atn, callee.moved, below);
                    found.moved = stacks.union(atn, found.moved, in_callee);
                }
                _ => found = unfiltered,
            }
            total.moved = stacks.union(atn, total.moved, found.moved);
            total.exit = total.exit.max(found.exit);
        }
        self.memo.insert(key, total);
        total
    }

    /// The same, with every predicate taken as true.
    fn advance_unfiltered(&self, stacks: &mut StackGraph, state: StateId) -> Advance {
        let exit = if self.atn.info(state).is_nullable { Exit::Free } else { Exit::No };
        Advance { moved: stacks.after_state(self.atn, state, self.token), exit }
    }

    fn is_in_own_rule(&self) -> bool {
        self.depth == 0 && !self.has_left_rule
    }

    fn passes(&self, id: PredicateId, ask: Ask) -> bool {
        let predicate = &self.atn.predicates[id];
        let is_consulted =
            predicate.expr.is_some() && (self.is_in_own_rule() || !predicate.is_context_dependent);
        !is_consulted || ask(Question::Predicate(id)) == Answer::Holds(true)
    }
}
