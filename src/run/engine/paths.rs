//! Shortest and random token sequences through the ATN. Predicates count as true.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use index_vec::{Idx, IndexVec, index_vec};

use super::atn::{Atn, END, Op};
use super::ids::{RoutineId, StateId, TokenSetId};
use super::stack_graph::{StackGraph, StackSetId, Top};
use crate::read::grammar::predicate::PredicateExpr;
use crate::read::grammar::{ParserRuleId, SymbolSet, TokenType};

/// The length where there is no path. Sums saturate at it.
const INFINITE: u32 = u32::MAX;
/// Longer sequences make no example.
const MAX_TOKENS: u32 = 2000;
/// Nothing can follow `EOF`, so a way round it is preferred.
const EOF_COST: u32 = 4;
/// A predicate that runs as Java may be false, so a token in its place is preferred.
const HOST_PREDICATE_COST: u32 = 2;

/// The length of a shortest path, and one state of it from which the rest can be looked up.
#[derive(Clone, Copy, PartialEq)]
struct Shortest {
    length: u32,
    via: StateId,
}

impl Shortest {
    const NONE: Shortest = Shortest { length: INFINITE, via: END };
    const EMPTY: Shortest = Shortest { length: 0, via: END };
}

/// The tokens before and after some part of a sentence.
pub(crate) struct Affixes {
    pub before: Vec<TokenType>,
    pub after: Vec<TokenType>,
}

/// How far a random path may stray from the shortest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Detours {
    /// How often it may take a branch that is not the shortest.
    pub most: u32,
    /// In the first rule every decision picks at random; in those that it calls, one in this many
    /// plus one.
    pub rarity: u32,
}

pub(crate) struct Paths<'a> {
    pub atn: &'a Atn,
    usable: SymbolSet,
    start: RoutineId,
    /// From a state to the end of its routine, via the next state.
    to_end: IndexVec<StateId, Shortest>,
    /// From the entry of its routine to a state, via the previous state.
    from_entry: OnceCell<IndexVec<StateId, Shortest>>,
    /// A sentence around a routine, via the call that enters it.
    enclosing: OnceCell<IndexVec<RoutineId, Shortest>>,
}

impl<'a> Paths<'a> {
    /// Sequences hold only `usable` tokens.
    pub fn new(atn: &'a Atn, usable: SymbolSet, start: ParserRuleId) -> Self {
        let mut paths = Paths {
            atn,
            usable,
            start: start.into(),
            to_end: index_vec![Shortest::NONE; atn.ops.len()],
            from_entry: OnceCell::new(),
            enclosing: OnceCell::new(),
        };
        paths.to_end[END] = Shortest::EMPTY;
        atn.calls.fixpoint(|id| {
            let routine = &atn.routines[id];
            let before = paths.length(routine.entry);
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for &state in &routine.states {
                    has_changed |= paths.relax(state);
                }
            }
            paths.length(routine.entry) < before
        });
        paths
    }

    /// Looks for a shorter path from `state` to the end, and says whether there was one.
    fn relax(&mut self, state: StateId) -> bool {
        let before = self.to_end[state];
        let mut best = before;
        self.each_edge(state, |cost, next| {
            let length = cost.saturating_add(self.length(next));
            if length < best.length {
                best = Shortest { length, via: next };
            }
        });
        self.to_end[state] = best;
        best != before
    }

    /// The fewest tokens from `state` to the end of its rule.
    fn length(&self, state: StateId) -> u32 {
        self.to_end[state].length
    }

    pub fn is_usable(&self, token: TokenType) -> bool {
        self.usable.has_token(token)
    }

    /// A usable token that a match takes.
    pub fn token_of(&self, op: Op) -> Option<TokenType> {
        match op {
            Op::Match { token, .. } if self.is_usable(token) => Some(token),
            Op::MatchSet { set, .. } => {
                self.atn.sets[set].iter().find(|&token| self.is_usable(token))
            }
            Op::MatchEof { .. } => Some(TokenType::EOF),
            _ => None,
        }
    }

    /// Visits the states that can follow `state` in its rule, each with the number of tokens that
    /// it takes to get there.
    fn each_edge(&self, state: StateId, mut visit: impl FnMut(u32, StateId)) {
        let op = self.atn.op(state);
        match op {
            Op::Match { next, .. } | Op::MatchSet { next, .. } => {
                let cost = if self.token_of(op).is_some() { 1 } else { INFINITE };
                visit(cost, next);
            }
            Op::MatchEof { next } => visit(EOF_COST, next),
            Op::Call { entry, next, .. } => visit(self.length(entry), next),
            Op::Predicate { id, next } => {
                let runs = matches!(self.atn.predicates[id].expr, Some(PredicateExpr::Host(_)));
                visit(if runs { HOST_PREDICATE_COST } else { 0 }, next);
            }
            Op::Close { next, .. } | Op::Action { next, .. } => visit(0, next),
            Op::Decide(id) | Op::Operators(id) => {
                for branch in &self.atn.decision(id).branches {
                    visit(0, branch.target);
                }
            }
            Op::Finish { .. } => visit(0, END),
            Op::Return | Op::Accept => {}
        }
    }

    /// Appends a shortest path from `state` to the end of its rule.
    pub fn complete(&self, state: StateId, tokens: &mut Vec<TokenType>) -> Option<()> {
        if self.length(state) > MAX_TOKENS {
            return None;
        }
        let mut work = vec![state];
        while let Some(state) = work.pop() {
            if self.length(state) > 0 {
                work.push(self.to_end[state].via);
                match self.atn.op(state) {
                    Op::Call { entry, .. } => work.push(entry),
                    op => tokens.extend(self.token_of(op)),
                }
            }
        }
        Some(())
    }

    /// Appends a random path from `state` to the end of its rule.
    pub fn wander(
        &self,
        state: StateId,
        detours: Detours,
        random: &mut Rng,
        tokens: &mut Vec<TokenType>,
    ) -> Option<()> {
        if self.length(state) > MAX_TOKENS {
            return None;
        }
        let mut detours_left = detours.most;
        let mut work = vec![state];
        while let Some(state) = work.pop() {
            if detours_left == 0 && self.length(state) == 0 {
                continue;
            }
            let mut next = self.to_end[state].via;
            let op = self.atn.op(state);
            match op {
                Op::Finish { .. } | Op::Return | Op::Accept => continue,
                Op::Decide(id) | Op::Operators(id) => {
                    let rarity = if work.is_empty() { 0 } else { detours.rarity };
                    if detours_left > 0 && random.u32(..=rarity) == 0 {
                        let branches = self.atn.decision(id).branches.as_raw_slice();
                        let other = branches[random.usize(..branches.len())].target;
                        if other != next && self.length(other) <= MAX_TOKENS {
                            next = other;
                            detours_left -= 1;
                        }
                    }
                }
                Op::MatchSet { set, .. } => {
                    tokens.extend(self.random_member(set, random).or_else(|| self.token_of(op)));
                }
                _ => tokens.extend(self.token_of(op)),
            }
            work.push(next);
            if let Op::Call { entry, .. } = op {
                work.push(entry);
            }
        }
        Some(())
    }

    /// None if the one drawn is not usable.
    fn random_member(&self, set: TokenSetId, random: &mut Rng) -> Option<TokenType> {
        let members = &self.atn.sets[set];
        members.iter().nth(random.usize(..members.len())).filter(|&token| self.is_usable(token))
    }

    /// A short sequence with which some stack of `set` finishes.
    pub fn complete_set(&self, stacks: &StackGraph, mut set: StackSetId) -> Option<Vec<TokenType>> {
        let cost = |top: &Top| {
            let below = u32::from(!stacks.is_nullable(top.below));
            self.length(top.state).saturating_add(below)
        };
        let mut tokens = Vec::new();
        while !stacks.is_nullable(set) {
            // Taking the cheapest top each time is not always shortest, but needs no search.
            let top = stacks.tops(set).iter().min_by_key(|top| cost(top))?;
            self.complete(top.state, &mut tokens)?;
            set = top.below;
        }
        Some(tokens)
    }

    /// Appends a shortest path from the entry of its routine to just before `state`.
    pub fn lead_to(&self, state: StateId, tokens: &mut Vec<TokenType>) -> Option<()> {
        let from_entry = self.paths_from_entry();
        if from_entry[state].length > MAX_TOKENS {
            return None;
        }
        let mut backwards = Vec::new();
        let mut previous = from_entry[state].via;
        while previous != END {
            backwards.push(previous);
            previous = from_entry[previous].via;
        }
        for &passed in backwards.iter().rev() {
            match self.atn.op(passed) {
                Op::Call { entry, .. } => self.complete(entry, tokens)?,
                op => tokens.extend(self.token_of(op)),
            }
        }
        Some(())
    }

    /// What surrounds a routine in a shortest sentence that reaches it through `calls`, which are
    /// given innermost first.
    pub fn around(&self, routine: RoutineId, calls: &[StateId]) -> Option<Affixes> {
        let atn = self.atn;
        let mut outer = calls.last().map_or(routine, |&call| atn.routine_of(call));
        let mut calls = calls.to_vec();
        while outer != self.start {
            let Shortest { length, via: call } = self.enclosing_sentences()[outer];
            if length > MAX_TOKENS {
                return None;
            }
            calls.push(call);
            outer = atn.routine_of(call);
        }
        let mut before = Vec::new();
        for &call in calls.iter().rev() {
            self.lead_to(call, &mut before)?;
        }
        let mut after = Vec::new();
        for &call in &calls {
            let Op::Call { next, .. } = atn.op(call) else { return None };
            self.complete(next, &mut after)?;
        }
        Some(Affixes { before, after })
    }

    /// A shortest sentence in which `inner` is what a routine matches from `state` to its end.
    pub fn sentence(&self, state: StateId, inner: &[TokenType]) -> Option<Vec<TokenType>> {
        let Affixes { mut before, after } = self.around(self.atn.routine_of(state), &[])?;
        self.lead_to(state, &mut before)?;
        Some([&before, inner, &after].concat())
    }

    /// Whether some sentence makes this call.
    pub fn is_in_sentence(&self, call: StateId) -> bool {
        self.length_around(call) < INFINITE
    }

    /// The length of a shortest sentence around a call, apart from what the callee matches. A call
    /// that is in no sentence sorts last.
    pub fn length_around(&self, call: StateId) -> u32 {
        let outside = self.enclosing_sentences()[self.atn.routine_of(call)].length;
        self.length_within_routine(call).saturating_add(outside)
    }

    fn length_within_routine(&self, call: StateId) -> u32 {
        let Op::Call { next, .. } = self.atn.op(call) else { return INFINITE };
        self.paths_from_entry()[call].length.saturating_add(self.length(next))
    }

    fn paths_from_entry(&self) -> &IndexVec<StateId, Shortest> {
        self.from_entry.get_or_init(|| {
            let entries = self.atn.routines.iter().map(|routine| routine.entry);
            dijkstra(self.atn.ops.len(), entries, |state, visit| {
                self.each_edge(state, |cost, to| visit(Edge { to, cost, via: state }));
            })
        })
    }

    fn enclosing_sentences(&self) -> &IndexVec<RoutineId, Shortest> {
        self.enclosing.get_or_init(|| {
            dijkstra(self.atn.routines.len(), [self.start], |caller, visit| {
                for &state in &self.atn.routines[caller].states {
                    if let Op::Call { routine, .. } = self.atn.op(state) {
                        let cost = self.length_within_routine(state);
                        visit(Edge { to: routine, cost, via: state });
                    }
                }
            })
        })
    }
}

struct Edge<I> {
    to: I,
    cost: u32,
    /// Kept as [`Shortest::via`] if a shortest path ends with this edge.
    via: StateId,
}

/// The shortest paths from `sources` to every node. `edges` visits the edges that leave a node.
fn dijkstra<I: Idx>(
    node_count: usize,
    sources: impl IntoIterator<Item = I>,
    edges: impl Fn(I, &mut dyn FnMut(Edge<I>)),
) -> IndexVec<I, Shortest> {
    let mut shortest: IndexVec<I, Shortest> = index_vec![Shortest::NONE; node_count];
    let mut queue = BinaryHeap::new();
    for source in sources {
        shortest[source] = Shortest::EMPTY;
        queue.push(Reverse((0_u32, source)));
    }
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance > shortest[node].length {
            continue;
        }
        edges(node, &mut |edge| {
            let length = distance.saturating_add(edge.cost);
            if length < shortest[edge.to].length {
                shortest[edge.to] = Shortest { length, via: edge.via };
                queue.push(Reverse((length, edge.to)));
            }
        });
    }
    shortest
}
