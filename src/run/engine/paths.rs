//! Shortest token sequences through a parser program. Predicates count as true.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::{Atn, END, Op, StackGraph, StackSetId, StateId};
use crate::read::grammar::{EOF, RuleId, SymbolSet, TokenType};

const FAR: u32 = u32::MAX;
/// Longer sequences make no example.
const MAX_TOKENS: u32 = 2000;
/// Nothing can follow `EOF`, so a way round it is preferred.
const EOF_COST: u32 = 4;

/// The length of a shortest way to a state, and the state before it.
type Reached = (u32, StateId);

pub(crate) struct Paths<'a> {
    pub atn: &'a Atn,
    usable: SymbolSet,
    start: RuleId,
    /// By state: the length of a shortest way to the end of its rule, and the state after it.
    to_end: Vec<Reached>,
    /// By state, from the entry of its routine.
    entry_ways: OnceCell<Vec<Reached>>,
    /// By routine: the shortest sentence around it, and the call that this goes through.
    entered_by: OnceCell<Vec<Reached>>,
}

impl<'a> Paths<'a> {
    /// Sequences hold only `usable` tokens.
    pub fn new(atn: &'a Atn, usable: SymbolSet, start: RuleId) -> Self {
        let to_end = vec![(FAR, END); atn.ops.len()];
        let mut paths = Paths {
            atn,
            usable,
            start,
            to_end,
            entry_ways: OnceCell::new(),
            entered_by: OnceCell::new(),
        };
        paths.to_end[END as usize].0 = 0;
        atn.calls.fixpoint(|routine| {
            let entry = atn.routines[routine].entry;
            let before = paths.length(entry);
            while atn.routines[routine]
                .states
                .iter()
                .fold(false, |changed, &state| paths.shorten(state) | changed)
            {}
            paths.length(entry) < before
        });
        paths
    }

    fn shorten(&mut self, state: StateId) -> bool {
        let mut best = self.to_end[state as usize];
        self.each_edge(state, |cost, next| {
            let length = cost.saturating_add(self.length(next));
            if length < best.0 {
                best = (length, next);
            }
        });
        std::mem::replace(&mut self.to_end[state as usize], best) != best
    }

    /// The fewest tokens from `state` to the end of its rule; [`u32::MAX`] if there is no way.
    pub fn length(&self, state: StateId) -> u32 {
        self.to_end[state as usize].0
    }

    pub fn is_usable(&self, token: TokenType) -> bool {
        self.usable.contains(token)
    }

    /// A usable token that a match takes.
    pub fn token_of(&self, op: Op) -> Option<TokenType> {
        match op {
            Op::Match { token, .. } => Some(token).filter(|&token| self.usable.contains(token)),
            Op::MatchSet { set, .. } => self.atn.sets[set as usize]
                .ones()
                .map(|token| token as u32)
                .find(|&token| self.usable.contains(token)),
            Op::MatchEof { .. } => Some(EOF),
            _ => None,
        }
    }

    /// Visits the states that can follow `state` in its rule, with the tokens that it takes to get
    /// there.
    fn each_edge(&self, state: StateId, mut visit: impl FnMut(u32, StateId)) {
        match self.atn.op(state) {
            op @ (Op::Match { next, .. } | Op::MatchSet { next, .. }) => {
                visit(self.token_of(op).map_or(FAR, |_| 1), next)
            }
            Op::MatchEof { next } => visit(EOF_COST, next),
            Op::Call { entry, next, .. } => visit(self.length(entry), next),
            Op::Close { next, .. } | Op::Predicate { next, .. } | Op::Action { next } => {
                visit(0, next)
            }
            Op::Decide(id) | Op::Operators(id) => {
                self.atn.decision(id).branches.iter().for_each(|branch| visit(0, branch.target))
            }
            Op::Finish { .. } => visit(0, END),
            Op::Return | Op::Accept => {}
        }
    }

    /// Appends a shortest way from `state` to the end of its rule.
    pub fn complete(&self, state: StateId, tokens: &mut Vec<TokenType>) -> Option<()> {
        let mut work = vec![Some(state).filter(|&state| self.length(state) <= MAX_TOKENS)?];
        while let Some(state) = work.pop() {
            if self.length(state) > 0 {
                work.push(self.to_end[state as usize].1);
                match self.atn.op(state) {
                    Op::Call { entry, .. } => work.push(entry),
                    op => tokens.extend(self.token_of(op)),
                }
            }
        }
        Some(())
    }

    /// Appends a random way from `state` to the end of its rule. It leaves the shortest at most
    /// `detours` times: each branch is as likely in the rule itself, and `rarity` times less so
    /// in those that it calls.
    pub fn wander(
        &self,
        state: StateId,
        mut detours: u32,
        rarity: u32,
        random: &mut Rng,
        tokens: &mut Vec<TokenType>,
    ) -> Option<()> {
        let mut work = vec![Some(state).filter(|&state| self.length(state) <= MAX_TOKENS)?];
        while let Some(state) = work.pop() {
            let mut next = self.to_end[state as usize].1;
            match self.atn.op(state) {
                _ if detours == 0 && self.length(state) == 0 => continue,
                Op::Finish { .. } | Op::Return | Op::Accept => continue,
                Op::Decide(id) | Op::Operators(id)
                    if detours > 0
                        && random.u32(..=if work.is_empty() { 0 } else { rarity }) == 0 =>
                {
                    let branches = &self.atn.decision(id).branches;
                    let other = branches[random.usize(..branches.len())].target;
                    if other != next && self.length(other) <= MAX_TOKENS {
                        (next, detours) = (other, detours - 1);
                    }
                }
                op @ Op::MatchSet { set, .. } => {
                    let members = &self.atn.sets[set as usize];
                    let any = members
                        .ones()
                        .nth(random.usize(..members.count_ones(..)))
                        .map(|token| token as TokenType);
                    tokens.extend(
                        any.filter(|&token| self.is_usable(token)).or_else(|| self.token_of(op)),
                    );
                }
                op => tokens.extend(self.token_of(op)),
            }
            work.push(next);
            if let Op::Call { entry, .. } = self.atn.op(state) {
                work.push(entry);
            }
        }
        Some(())
    }

    /// A shortest sequence with which some stack of `set` finishes.
    pub fn complete_set(&self, stacks: &StackGraph, mut set: StackSetId) -> Option<Vec<TokenType>> {
        let mut tokens = Vec::new();
        while !stacks.is_nullable(set) {
            // Taking the cheapest top each time is not always shortest, but needs no search.
            let &(state, below) = stacks.tops(set).iter().min_by_key(|top| {
                (self.length(top.0).saturating_add(u32::from(!stacks.is_nullable(top.1))), top.0)
            })?;
            self.complete(state, &mut tokens)?;
            set = below;
        }
        Some(tokens)
    }

    /// Appends a shortest way from the entry of its routine to just before `state`.
    pub fn lead_to(&self, state: StateId, tokens: &mut Vec<TokenType>) -> Option<()> {
        let reached = self.entry_ways();
        let start = Some(state).filter(|&state| reached[state as usize].0 <= MAX_TOKENS)?;
        let path: Vec<StateId> = std::iter::successors(Some(start), |&state| {
            Some(reached[state as usize].1).filter(|&before| before != END)
        })
        .collect();
        path[1..].iter().rev().try_for_each(|&state| self.pass(state, tokens))
    }

    /// Appends what the instruction at `state` itself matches.
    fn pass(&self, state: StateId, tokens: &mut Vec<TokenType>) -> Option<()> {
        match self.atn.op(state) {
            Op::Call { entry, .. } => return self.complete(entry, tokens),
            op => tokens.extend(self.token_of(op)),
        }
        Some(())
    }

    /// The tokens before and after a routine in a shortest sentence that reaches it through
    /// `calls`, innermost first.
    pub fn around(&self, routine: usize, calls: &[StateId]) -> Option<[Vec<TokenType>; 2]> {
        let (atn, entered_by) = (self.atn, self.entered_by());
        let caller = |call: StateId| atn.info(call).routine as usize;
        let (mut calls, mut outer) =
            (calls.to_vec(), calls.last().map_or(routine, |&call| caller(call)));
        while outer != self.start {
            let (_, call) = Some(entered_by[outer]).filter(|reached| reached.0 <= MAX_TOKENS)?;
            calls.push(call);
            outer = caller(call);
        }
        let (mut before, mut after) = (Vec::new(), Vec::new());
        calls.iter().rev().try_for_each(|&call| self.lead_to(call, &mut before))?;
        for &call in &calls {
            let Op::Call { next, .. } = atn.op(call) else { return None };
            self.complete(next, &mut after)?;
        }
        Some([before, after])
    }

    /// A shortest sentence in which `inner` is what a routine matches from `state` to its end.
    pub fn sentence(&self, state: StateId, inner: &[TokenType]) -> Option<Vec<TokenType>> {
        let [mut tokens, after] = self.around(self.atn.info(state).routine as usize, &[])?;
        self.lead_to(state, &mut tokens)?;
        Some([&tokens, inner, &after].concat())
    }

    /// The length of a shortest sentence around a call, apart from what the callee matches.
    pub fn length_around(&self, call: StateId) -> u32 {
        self.within_routine(call)
            .saturating_add(self.entered_by()[self.atn.info(call).routine as usize].0)
    }

    fn within_routine(&self, call: StateId) -> u32 {
        match self.atn.op(call) {
            Op::Call { next, .. } => {
                self.entry_ways()[call as usize].0.saturating_add(self.length(next))
            }
            _ => FAR,
        }
    }

    fn entry_ways(&self) -> &[Reached] {
        let entries = self.atn.routines.iter().map(|routine| routine.entry as usize);
        self.entry_ways.get_or_init(|| {
            shortest_ways(self.atn.ops.len(), entries, |state, reach| {
                self.each_edge(state as StateId, |cost, next| {
                    reach(next as usize, cost, state as StateId)
                })
            })
        })
    }

    fn entered_by(&self) -> &[Reached] {
        self.entered_by.get_or_init(|| {
            shortest_ways(self.atn.routines.len(), [self.start].into_iter(), |routine, reach| {
                for &state in &self.atn.routines[routine].states {
                    if let Op::Call { rule, .. } = self.atn.op(state) {
                        reach(rule as usize, self.within_routine(state), state);
                    }
                }
            })
        })
    }
}

/// Dijkstra's algorithm. `edges` reports a node's edges as target, cost and a mark to keep.
fn shortest_ways(
    count: usize,
    sources: impl Iterator<Item = usize>,
    edges: impl Fn(usize, &mut dyn FnMut(usize, u32, StateId)),
) -> Vec<Reached> {
    let (mut reached, mut queue) = (vec![(FAR, END); count], BinaryHeap::new());
    for source in sources {
        reached[source].0 = 0;
        queue.push(Reverse((0_u32, source)));
    }
    while let Some(Reverse((length, node))) = queue.pop() {
        if length == reached[node].0 {
            edges(node, &mut |next, cost, mark| {
                if length.saturating_add(cost) < reached[next].0 {
                    reached[next] = (length + cost, mark);
                    queue.push(Reverse((length + cost, next)));
                }
            });
        }
    }
    reached
}
