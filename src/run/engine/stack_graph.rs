//! The graph-structured stack: sets of parser stacks, shared and interned.
//!
//! A set maps each state that can be on top to the set of stacks below it. Equal
//! sets have equal ids, so stacks in the same state are merged and forking copies
//! nothing. A set never changes, which lets every operation be memoized.
//!
//! Stacks are as deep as the input, so recursion is bounded: an operation that
//! goes too deep is handed back to [`StackGraph::solve`], which runs it first and retries.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::atn::{Atn, END, Op};
use super::closure::EpsilonClosure;
use super::ids::StateId;
use crate::read::grammar::{TokenSet, TokenType, define_id};

const MAX_DEPTH: u32 = 128;

define_id! {
    /// A set of stacks. Valid only for the [`StackGraph`] that issued it.
    pub(crate) struct StackSetId;
}

impl StackSetId {
    /// No stack at all.
    pub const NONE: StackSetId = StackSetId::from_raw_unchecked(0);
    /// One stack with nothing left on it.
    pub const EMPTY: StackSetId = StackSetId::from_raw_unchecked(1);
}

/// The stacks of a set that have the same state on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Top {
    pub state: StateId,
    pub below: StackSetId,
}

type Tops = SmallVec<[Top; 8]>;
type Sets = SmallVec<[StackSetId; 8]>;

/// What makes a set the one it is.
#[derive(Clone, Copy, PartialEq, Hash)]
struct Contents<'a> {
    /// Sorted by state.
    tops: &'a [Top],
    has_empty: bool,
}

/// A set in the table of all sets. Its hash is kept, so that growing the table reads no tops.
#[derive(Clone, Copy)]
struct Interned {
    hash: u32,
    id: StackSetId,
}

#[derive(Clone, Copy, Default)]
struct Set {
    /// Its part of [`StackGraph::tops`], which is sorted by state.
    start: u32,
    end: u32,
    has_empty: bool,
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

impl Task {
    /// Orders the sets, so that both orders share one result.
    fn union(a: StackSetId, b: StackSetId) -> Task {
        Task::Union(a.min(b), a.max(b))
    }
}

/// The result, or a task that must be solved first.
type Attempt = Result<StackSetId, Task>;

pub(crate) struct StackGraph {
    sets: IndexVec<StackSetId, Set>,
    tops: Vec<Top>,
    index: HashTable<Interned>,
    results: FxHashMap<Task, StackSetId>,
    closure: EpsilonClosure,
    depth: u32,
}

impl Default for StackGraph {
    fn default() -> StackGraph {
        let empty = Set { has_empty: true, is_nullable: true, ends_at_eof: true, ..Set::default() };
        StackGraph {
            sets: index_vec![Set::default(), empty],
            tops: Vec::new(),
            index: HashTable::new(),
            results: FxHashMap::default(),
            closure: EpsilonClosure::default(),
            depth: 0,
        }
    }
}

impl StackGraph {
    /// An estimate, with the hash tables' overhead.
    pub fn bytes(&self) -> usize {
        self.sets.len() * (size_of::<Set>() + 16)
            + size_of_val(&self.tops[..])
            + self.results.len() * 32
    }

    pub fn tops(&self, set: StackSetId) -> &[Top] {
        let set = &self.sets[set];
        &self.tops[set.start as usize..set.end as usize]
    }

    /// The number of stacks, counting those with the same top as one.
    pub fn width(&self, set: StackSetId) -> usize {
        self.tops(set).len() + usize::from(self.sets[set].has_empty)
    }

    /// Whether one of the stacks has nothing left on it.
    pub fn has_empty(&self, set: StackSetId) -> bool {
        self.sets[set].has_empty
    }

    /// Whether some stack can finish without a token.
    pub fn is_nullable(&self, set: StackSetId) -> bool {
        self.sets[set].is_nullable
    }

    /// Whether some stack can finish at the end of the input.
    pub fn ends_at_eof(&self, set: StackSetId) -> bool {
        self.sets[set].ends_at_eof
    }

    /// Puts a view on top of every stack.
    pub fn push(&mut self, atn: &Atn, state: StateId, below: StackSetId) -> StackSetId {
        if state == END || below == StackSetId::NONE {
            below
        } else {
            self.intern(atn, Contents { tops: &[Top { state, below }], has_empty: false })
        }
    }

    /// One stack, from its bottom up.
    pub fn chain(&mut self, atn: &Atn, states: impl Iterator<Item = StateId>) -> StackSetId {
        states.fold(StackSetId::EMPTY, |below, state| self.push(atn, state, below))
    }

    pub fn union(&mut self, atn: &Atn, a: StackSetId, b: StackSetId) -> StackSetId {
        self.solve(atn, Task::union(a, b))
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
        self.tops(exposed).iter().map(|top| top.state).collect()
    }

    /// The tokens that some stack can take next.
    pub fn first(&mut self, atn: &Atn, set: StackSetId) -> TokenSet {
        let mut tokens = TokenSet::new(atn.token_count);
        for state in self.fronts(atn, set) {
            self.closure.add_first(atn, state, &mut tokens);
        }
        tokens
    }

    fn solve(&mut self, atn: &Atn, goal: Task) -> StackSetId {
        let mut task = goal;
        let mut waiting = Vec::new();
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

    /// Settles the trivial cases without touching the table of results.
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
            Task::Covers(a, b) if self.sets[b].states & !self.sets[a].states != 0 => Ok(NONE),
            _ => self.memoized(atn, task),
        }
    }

    fn memoized(&mut self, atn: &Atn, task: Task) -> Attempt {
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

    fn intern(&mut self, atn: &Atn, contents: Contents) -> StackSetId {
        let Contents { tops, has_empty } = contents;
        if tops.is_empty() {
            return if has_empty { StackSetId::EMPTY } else { StackSetId::NONE };
        }
        let hash = FxBuildHasher.hash_one(contents) as u32;
        let is_same = |other: &Interned| {
            other.hash == hash
                && self.tops(other.id) == tops
                && self.has_empty(other.id) == has_empty
        };
        if let Some(known) = self.index.find(widen(hash), is_same) {
            return known.id;
        }
        let mut set = Set {
            start: self.tops.len() as u32,
            end: (self.tops.len() + tops.len()) as u32,
            has_empty,
            is_nullable: has_empty,
            ends_at_eof: has_empty,
            states: 0,
        };
        for top in tops {
            let info = atn.info(top.state);
            let below = &self.sets[top.below];
            set.is_nullable |= info.is_nullable && below.is_nullable;
            set.ends_at_eof |= info.ends_at_eof && below.ends_at_eof;
            set.states |= below.states | 1 << (top.state.raw() % u64::BITS);
        }
        let id = self.sets.push(set);
        self.tops.extend_from_slice(tops);
        self.index.insert_unique(widen(hash), Interned { hash, id }, |entry| widen(entry.hash));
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
        for top in all {
            match tops.last_mut() {
                Some(last) if last.state == top.state => {
                    last.below = self.attempt(atn, Task::union(last.below, top.below))?;
                }
                _ => tops.push(top),
            }
        }
        let has_empty = sets.iter().any(|&set| self.has_empty(set));
        Ok(self.intern(atn, Contents { tops: &tops, has_empty }))
    }

    fn compute_append(&mut self, atn: &Atn, upper: StackSetId, lower: StackSetId) -> Attempt {
        let mut tops = Tops::from_slice(self.tops(upper));
        for top in &mut tops {
            top.below = self.attempt(atn, Task::Append(top.below, lower))?;
        }
        let unfinished = self.intern(atn, Contents { tops: &tops, has_empty: false });
        if self.sets[upper].has_empty {
            self.merge(atn, &[unfinished, lower])
        } else {
            Ok(unfinished)
        }
    }

    fn compute_after(&mut self, atn: &Atn, set: StackSetId, token: TokenType) -> Attempt {
        let mut parts = Sets::new();
        for Top { state, below } in Tops::from_slice(self.tops(set)) {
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
        self.closure.visit(atn, state, |_, op| {
            if atn.starts_with(op, token) {
                takers.push(op);
            }
        });
        let mut parts = Sets::new();
        for op in takers {
            match op {
                Op::Call { entry, resume, .. } => {
                    let callee = self.attempt(atn, Task::AfterState(atn.view(entry), token))?;
                    let below = self.push(atn, resume, StackSetId::EMPTY);
                    parts.push(self.attempt(atn, Task::Append(callee, below))?);
                }
                Op::Match { next, .. } | Op::MatchSet { next, .. } | Op::MatchEof { next } => {
                    parts.push(self.push(atn, atn.view(next), StackSetId::EMPTY));
                }
                _ => {}
            }
        }
        self.merge(atn, &parts)
    }

    /// Adds what is left of each stack when nullable states are taken off its top.
    fn compute_skip_nullable(&mut self, atn: &Atn, set: StackSetId) -> Attempt {
        let mut parts = Sets::from_slice(&[set]);
        for Top { state, below } in Tops::from_slice(self.tops(set)) {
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
        for top in Tops::from_slice(self.tops(b)) {
            if !self.covers_top(atn, a, top)? {
                let exposed = self.attempt(atn, Task::SkipNullable(a))?;
                if exposed == a || !self.covers_top(atn, exposed, top)? {
                    return Ok(StackSetId::NONE);
                }
            }
        }
        Ok(StackSetId::EMPTY)
    }

    fn covers_top(&mut self, atn: &Atn, set: StackSetId, top: Top) -> Result<bool, Task> {
        let tops = self.tops(set);
        match tops.binary_search_by_key(&top.state, |own| own.state) {
            Ok(at) => {
                Ok(self.attempt(atn, Task::Covers(tops[at].below, top.below))? == StackSetId::EMPTY)
            }
            Err(_) => Ok(false),
        }
    }
}

/// Spreads a short hash over the 64 bits that the table uses.
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A quick test that rules out most states without touching the table of results.
fn may_take(atn: &Atn, state: StateId, token: TokenType) -> bool {
    match atn.op(state) {
        Op::Call { entry, .. } if atn.info(entry).is_nullable => true,
        op @ (Op::Match { .. } | Op::MatchSet { .. } | Op::MatchEof { .. } | Op::Call { .. }) => {
            atn.starts_with(op, token)
        }
        _ => true,
    }
}
