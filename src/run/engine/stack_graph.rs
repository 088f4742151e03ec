//! Sets of parser stacks, shared and interned.
//!
//! A set maps each state that can be on top to the set of stacks below it. Equal
//! sets have equal ids, so stacks in the same state are merged and forking copies
//! nothing. A set never changes, which lets every operation be remembered.
//!
//! Stacks are as deep as the input, so recursion is bounded: an operation that
//! goes too deep is handed back to [`StackGraph::solve`], which runs it first and retries.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::atn::{Atn, END, Op, StateId};
use super::link::EpsilonClosure;
use crate::read::grammar::{EOF, TokenType};

const MAX_DEPTH: u32 = 128;

/// Valid only for the [`StackGraph`] that issued it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct StackSetId(u32);

impl StackSetId {
    /// No stack at all.
    pub const NONE: StackSetId = StackSetId(0);
    /// One stack with nothing left on it.
    pub const EMPTY: StackSetId = StackSetId(1);
}

type Top = (StateId, StackSetId);
type Tops = SmallVec<[Top; 8]>;
type Sets = SmallVec<[StackSetId; 8]>;

#[derive(Clone, Copy, Default)]
struct Set {
    /// Its part of [`StackGraph::tops`], which is sorted by state.
    start: u32,
    end: u32,
    has_done: bool,
    is_nullable: bool,
    ends_at_eof: bool,
    /// A Bloom filter of all the states in it.
    states: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Union(StackSetId, StackSetId),
    Append(StackSetId, StackSetId),
    After(StackSetId, TokenType),
    AfterState(StateId, TokenType),
    SkipNullable(StackSetId),
    /// Gives [`StackSetId::EMPTY`] for yes.
    Covers(StackSetId, StackSetId),
}

/// The result, or a task that must be solved first.
type Attempt = Result<StackSetId, Task>;

pub(crate) struct StackGraph {
    sets: Vec<Set>,
    tops: Vec<Top>,
    index: HashTable<(u32, StackSetId)>,
    results: FxHashMap<Task, StackSetId>,
    closure: EpsilonClosure,
    depth: u32,
}

impl Default for StackGraph {
    fn default() -> StackGraph {
        let done = Set { has_done: true, is_nullable: true, ends_at_eof: true, ..Set::default() };
        StackGraph {
            sets: vec![Set::default(), done],
            tops: Vec::new(),
            index: HashTable::new(),
            results: FxHashMap::default(),
            closure: EpsilonClosure::default(),
            depth: 0,
        }
    }
}

impl StackGraph {
    pub fn bytes(&self) -> usize {
        self.sets.len() * (size_of::<Set>() + 16)
            + size_of_val(&self.tops[..])
            + self.results.len() * 32
    }

    pub fn tops(&self, set: StackSetId) -> &[Top] {
        let set = &self.sets[set.0 as usize];
        &self.tops[set.start as usize..set.end as usize]
    }

    /// The number of stacks, counting those with the same top as one.
    pub fn width(&self, set: StackSetId) -> usize {
        self.tops(set).len() + usize::from(self.sets[set.0 as usize].has_done)
    }

    /// Whether one of the stacks has nothing left on it.
    pub fn has_empty(&self, set: StackSetId) -> bool {
        self.sets[set.0 as usize].has_done
    }

    /// Whether some stack can finish without a token.
    pub fn is_nullable(&self, set: StackSetId) -> bool {
        self.sets[set.0 as usize].is_nullable
    }

    /// Whether some stack can finish at the end of the input.
    pub fn ends_at_eof(&self, set: StackSetId) -> bool {
        self.sets[set.0 as usize].ends_at_eof
    }

    /// Puts a view on top of every stack.
    pub fn push(&mut self, atn: &Atn, state: StateId, below: StackSetId) -> StackSetId {
        if state == END || below == StackSetId::NONE {
            below
        } else {
            self.intern(atn, &[(state, below)], false)
        }
    }

    /// One stack, from its bottom up.
    pub fn chain(&mut self, atn: &Atn, states: impl Iterator<Item = StateId>) -> StackSetId {
        states.fold(StackSetId::EMPTY, |below, state| self.push(atn, state, below))
    }

    pub fn union(&mut self, atn: &Atn, a: StackSetId, b: StackSetId) -> StackSetId {
        self.solve(atn, Task::Union(a.min(b), a.max(b)))
    }

    /// Every stack of `upper` on top of every stack of `lower`.
    pub fn append(&mut self, atn: &Atn, upper: StackSetId, lower: StackSetId) -> StackSetId {
        self.solve(atn, Task::Append(upper, lower))
    }

    /// The stacks that remain after `token`.
    pub fn after(&mut self, atn: &Atn, set: StackSetId, token: TokenType) -> StackSetId {
        self.solve(atn, Task::After(set, token))
    }

    pub fn after_all(&mut self, atn: &Atn, set: StackSetId, tokens: &[TokenType]) -> StackSetId {
        tokens.iter().fold(set, |set, &token| self.after(atn, set, token))
    }

    /// Whether a rule can match `tokens` from the view `state` to its end.
    pub fn accepts(&mut self, atn: &Atn, state: StateId, tokens: &[TokenType]) -> bool {
        let alone = self.push(atn, state, StackSetId::EMPTY);
        let after = self.after_all(atn, alone, tokens);
        self.is_nullable(after)
    }

    /// What remains of the stack that holds just `state`.
    pub fn after_state(&mut self, atn: &Atn, state: StateId, token: TokenType) -> StackSetId {
        self.solve(atn, Task::AfterState(state, token))
    }

    /// Whether each stack of `b` is one of `a` with some nullable states left out.
    /// If so, `a` accepts whatever `b` does.
    pub fn covers(&mut self, atn: &Atn, a: StackSetId, b: StackSetId) -> bool {
        self.solve(atn, Task::Covers(a, b)) == StackSetId::EMPTY
    }

    /// The states in which some stack can take its next token.
    pub fn fronts(&mut self, atn: &Atn, set: StackSetId) -> Vec<StateId> {
        let exposed = self.solve(atn, Task::SkipNullable(set));
        self.tops(exposed).iter().map(|top| top.0).collect()
    }

    /// The tokens that some stack can take next.
    pub fn first(&mut self, atn: &Atn, set: StackSetId) -> FixedBitSet {
        let mut tokens = FixedBitSet::with_capacity(atn.token_count);
        for state in self.fronts(atn, set) {
            self.closure.add_first(atn, state, &mut tokens);
        }
        tokens
    }

    fn solve(&mut self, atn: &Atn, goal: Task) -> StackSetId {
        let (mut task, mut waiting) = (goal, Vec::new());
        loop {
            self.depth = 0;
            task = match self.attempt(atn, task) {
                Ok(result) => match waiting.pop() {
                    Some(outer) => outer,
                    None => return result,
                },
                Err(inner) => {
                    waiting.push(task);
                    inner
                }
            };
        }
    }

    #[inline]
    fn attempt(&mut self, atn: &Atn, task: Task) -> Attempt {
        const NONE: StackSetId = StackSetId::NONE;
        const EMPTY: StackSetId = StackSetId::EMPTY;
        match task {
            Task::Union(a, b) if a == b || a == NONE => Ok(b),
            Task::Append(NONE, _)
            | Task::Append(_, NONE)
            | Task::After(NONE | EMPTY, _)
            | Task::AfterState(END, _) => Ok(NONE),
            Task::Append(EMPTY, only) | Task::Append(only, EMPTY) => Ok(only),
            Task::AfterState(state, token) if !may_take(atn, state, token) => Ok(NONE),
            Task::Covers(a, b) if a == b => Ok(EMPTY),
            Task::Covers(a, b)
                if self.sets[b.0 as usize].states & !self.sets[a.0 as usize].states != 0 =>
            {
                Ok(NONE)
            }
            _ => self.remembered(atn, task),
        }
    }

    fn remembered(&mut self, atn: &Atn, task: Task) -> Attempt {
        if let Some(&result) = self.results.get(&task) {
            return Ok(result);
        }
        if self.depth == MAX_DEPTH {
            return Err(task);
        }
        self.depth += 1;
        let result = match task {
            Task::Union(a, b) => self.merge(atn, &[a, b]),
            Task::Append(upper, lower) => self.compute_append(atn, upper, lower),
            Task::After(set, token) => self.compute_after(atn, set, token),
            Task::AfterState(state, token) => self.compute_after_state(atn, state, token),
            Task::SkipNullable(set) => self.compute_skip_nullable(atn, set),
            Task::Covers(a, b) => self.compute_covers(atn, a, b),
        }?;
        self.depth -= 1;
        self.results.insert(task, result);
        Ok(result)
    }

    fn intern(&mut self, atn: &Atn, tops: &[Top], has_done: bool) -> StackSetId {
        if tops.is_empty() {
            return if has_done { StackSetId::EMPTY } else { StackSetId::NONE };
        }
        let hash = FxBuildHasher.hash_one((tops, has_done)) as u32;
        let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let is_same = |&(other, id): &(u32, StackSetId)| {
            other == hash && self.tops(id) == tops && self.sets[id.0 as usize].has_done == has_done
        };
        if let Some(&(_, id)) = self.index.find(spread(hash), is_same) {
            return id;
        }
        let (start, end) = (self.tops.len() as u32, (self.tops.len() + tops.len()) as u32);
        let mut set =
            Set { start, end, has_done, is_nullable: has_done, ends_at_eof: has_done, states: 0 };
        for &(state, below) in tops {
            let (info, below) = (atn.info(state), &self.sets[below.0 as usize]);
            set.is_nullable |= info.is_nullable && below.is_nullable;
            set.ends_at_eof |= info.ends_at_eof && below.ends_at_eof;
            set.states |= below.states | 1 << (state % 64);
        }
        let id = StackSetId(self.sets.len() as u32);
        self.sets.push(set);
        self.tops.extend_from_slice(tops);
        self.index.insert_unique(spread(hash), (hash, id), |entry| spread(entry.0));
        id
    }

    /// The union of any number of sets.
    fn merge(&mut self, atn: &Atn, sets: &[StackSetId]) -> Attempt {
        let mut live = sets.iter().filter(|&&set| set != StackSetId::NONE);
        let first = live.next().copied().unwrap_or(StackSetId::NONE);
        if live.all(|&set| set == first) {
            return Ok(first);
        }
        let mut all: Tops = sets.iter().flat_map(|&set| self.tops(set)).copied().collect();
        all.sort_unstable();
        all.dedup();
        let mut tops = Tops::new();
        for (state, below) in all {
            match tops.last_mut().filter(|last| last.0 == state) {
                Some(last) => {
                    last.1 = self.attempt(atn, Task::Union(last.1.min(below), last.1.max(below)))?
                }
                None => tops.push((state, below)),
            }
        }
        let has_done = sets.iter().any(|set| self.sets[set.0 as usize].has_done);
        Ok(self.intern(atn, &tops, has_done))
    }

    fn compute_append(&mut self, atn: &Atn, upper: StackSetId, lower: StackSetId) -> Attempt {
        let mut tops = Tops::from_slice(self.tops(upper));
        for top in &mut tops {
            top.1 = self.attempt(atn, Task::Append(top.1, lower))?;
        }
        let unfinished = self.intern(atn, &tops, false);
        if self.sets[upper.0 as usize].has_done {
            self.merge(atn, &[unfinished, lower])
        } else {
            Ok(unfinished)
        }
    }

    fn compute_after(&mut self, atn: &Atn, set: StackSetId, token: TokenType) -> Attempt {
        let mut parts = Sets::new();
        for (state, below) in Tops::from_slice(self.tops(set)) {
            let moved = self.attempt(atn, Task::AfterState(state, token))?;
            parts.push(self.attempt(atn, Task::Append(moved, below))?);
            if atn.info(state).is_nullable {
                parts.push(self.attempt(atn, Task::After(below, token))?);
            }
        }
        self.merge(atn, &parts)
    }

    fn compute_after_state(&mut self, atn: &Atn, state: StateId, token: TokenType) -> Attempt {
        let mut takers = SmallVec::<[Op; 4]>::new();
        self.closure.visit(atn, state, |_, op| takers.extend(takes(atn, op, token).then_some(op)));
        let mut parts = Sets::new();
        for op in takers {
            let (inner, resume) = match op {
                Op::Call { entry, resume, .. } => {
                    (self.attempt(atn, Task::AfterState(atn.view(entry), token))?, resume)
                }
                Op::Match { next, .. } | Op::MatchSet { next, .. } | Op::MatchEof { next } => {
                    (StackSetId::EMPTY, atn.view(next))
                }
                _ => continue,
            };
            let below = self.push(atn, resume, StackSetId::EMPTY);
            parts.push(self.attempt(atn, Task::Append(inner, below))?);
        }
        self.merge(atn, &parts)
    }

    /// Adds what is left of each stack when nullable states are taken off its top.
    fn compute_skip_nullable(&mut self, atn: &Atn, set: StackSetId) -> Attempt {
        let mut parts = Sets::from_slice(&[set]);
        for (state, below) in Tops::from_slice(self.tops(set)) {
            if atn.info(state).is_nullable {
                parts.push(self.attempt(atn, Task::SkipNullable(below))?);
            }
        }
        self.merge(atn, &parts)
    }

    fn compute_covers(&mut self, atn: &Atn, a: StackSetId, b: StackSetId) -> Attempt {
        if self.is_nullable(b) && !self.is_nullable(a) {
            return Ok(StackSetId::NONE);
        }
        for (state, below) in Tops::from_slice(self.tops(b)) {
            if !self.covers_top(atn, a, state, below)? {
                let exposed = self.attempt(atn, Task::SkipNullable(a))?;
                if exposed == a || !self.covers_top(atn, exposed, state, below)? {
                    return Ok(StackSetId::NONE);
                }
            }
        }
        Ok(StackSetId::EMPTY)
    }

    fn covers_top(
        &mut self,
        atn: &Atn,
        set: StackSetId,
        state: StateId,
        below: StackSetId,
    ) -> Result<bool, Task> {
        let tops = self.tops(set);
        match tops.binary_search_by_key(&state, |top| top.0) {
            Ok(at) => Ok(self.attempt(atn, Task::Covers(tops[at].1, below))? == StackSetId::EMPTY),
            Err(_) => Ok(false),
        }
    }
}

/// Whether a match or a call can start with `token`.
pub(super) fn takes(atn: &Atn, op: Op, token: TokenType) -> bool {
    match op {
        Op::Match { token: wanted, .. } => wanted == token,
        Op::MatchSet { set, .. } => atn.sets[set as usize].contains(token as usize),
        Op::MatchEof { .. } => token == EOF,
        Op::Call { rule, .. } => atn.routines[rule as usize].first.contains(token as usize),
        _ => false,
    }
}

/// A quick test that rules out most states without touching the table of results.
fn may_take(atn: &Atn, state: StateId, token: TokenType) -> bool {
    match atn.op(state) {
        Op::Call { entry, .. } if atn.info(entry).is_nullable => true,
        op @ (Op::Match { .. } | Op::MatchSet { .. } | Op::MatchEof { .. } | Op::Call { .. }) => {
            takes(atn, op, token)
        }
        _ => true,
    }
}
