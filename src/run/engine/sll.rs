//! ANTLR's first stage of prediction (SLL), as far as it can contradict the engine.
//!
//! SLL ignores the real callers: where a rule ends, it goes on after every call of that rule. It
//! expects the input to end only where a rule without callers ends. So if the start rule has
//! callers, the right alternative can die at the end of the input, and ANTLR falls back on the
//! first one that has left the decision's rule. Before the end of the input SLL either agrees with
//! the engine, or meets a conflict and hands over to full-context prediction, which agrees too.

use std::collections::BTreeMap;

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::atn::{Atn, Op};
use super::ids::{RoutineId, StateId};
use super::stack_graph::{StackGraph, StackSetId, Top};
use crate::read::grammar::{TokenSet, TokenType, define_id};
use crate::run::lexer::Token;

/// Bounds the recursion on contexts, which are as deep as the input.
const MAX_MERGE_DEPTH: usize = 200;

/// One of ANTLR's decisions: the states at which each alternative starts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Alternatives {
    pub routine: RoutineId,
    pub starts: Vec<Vec<StateId>>,
    /// Whether the two alternatives are to take an operator and to stop.
    pub is_operator_loop: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum SllPrediction {
    /// ANTLR takes what the engine takes.
    Exact,
    /// ANTLR takes the first of these alternatives, and fails if there is none.
    FirstOf(Vec<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Place {
    /// At a state that matches a token.
    Match(StateId),
    /// At the end of a routine that has no callers.
    End(RoutineId),
}

/// One of ANTLR's ATN configurations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Config {
    place: Place,
    alternative: usize,
    /// The states to return to. The empty stack stands for any caller.
    context: StackSetId,
    has_left_rule: bool,
    /// In the start state of a loop over operators: whether it is only reached as an operand's end.
    is_operand: bool,
}

/// A configuration on its way through the states that match no token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pending {
    state: StateId,
    routine: RoutineId,
    alternative: usize,
    context: StackSetId,
    has_left_rule: bool,
    /// Rules entered and not left since the input ended.
    calls: usize,
    /// The routine of the decision, until it is left through a call that is no operand.
    within: Option<RoutineId>,
}

struct Closure {
    configs: Vec<Config>,
    has_passed_predicate: bool,
    has_passed_operators: bool,
}

define_id! {
    /// An index into [`Sll::states`].
    struct SllStateId;
}

/// What generated code knows of a decision before it reads a token.
pub(super) struct Start {
    state: SllStateId,
    /// For each alternative, the tokens that can come first, in any caller.
    pub lookahead: Vec<TokenSet>,
    pub has_predicates: bool,
    /// ANTLR guards each operator with a predicate on the precedence.
    has_operators: bool,
}

impl Start {
    /// Whether the next token always decides, so that generated code has a plain `switch`.
    pub fn is_ll1(&self) -> bool {
        let mut taken = TokenSet::default();
        for tokens in &self.lookahead {
            if tokens.is_empty() || !tokens.is_disjoint(&taken) {
                return false;
            }
            taken.union_with(tokens);
        }
        !self.has_predicates && !self.has_operators
    }
}

/// The lookahead DFA of SLL prediction, built on demand.
#[derive(Default)]
pub(crate) struct Sll {
    stacks: StackGraph,
    states: IndexSet<Vec<Config>, FxBuildHasher>,
    /// Whether SLL reads on from a state.
    is_undecided: IndexVec<SllStateId, bool>,
    starts: FxHashMap<Alternatives, Start>,
    edges: FxHashMap<(SllStateId, TokenType), SllStateId>,
    merges: FxHashMap<(StackSetId, StackSetId), StackSetId>,
    config_count: usize,
}

impl Sll {
    pub(super) fn bytes(&self) -> usize {
        self.stacks.bytes() + self.config_count * size_of::<Config>() + self.edges.len() * 32
    }

    pub(super) fn start(&mut self, atn: &Atn, decision: &Alternatives) -> &Start {
        if !self.starts.contains_key(decision) {
            let start = self.compute_start(atn, decision);
            self.starts.insert(decision.clone(), start);
        }
        &self.starts[decision]
    }

    /// `tokens` runs from the next token to the end of the input.
    pub(super) fn predict(
        &mut self,
        atn: &Atn,
        decision: &Alternatives,
        tokens: &[Token],
    ) -> SllPrediction {
        let mut state = self.start(atn, decision).state;
        for token in tokens.iter().take_while(|token| token.kind != TokenType::EOF) {
            state = self.next_state(atn, state, token.kind);
            if !self.is_undecided[state] {
                return SllPrediction::Exact;
            }
        }
        let last = self.next_state(atn, state, TokenType::EOF);
        let at_end =
            self.configs(last).iter().filter(|config| matches!(config.place, Place::End(_)));
        let survivors = alternatives_of(at_end);
        match survivors.len() {
            0 => {
                let finished = self.configs(state).iter().filter(|config| config.has_left_rule);
                SllPrediction::FirstOf(alternatives_of(finished))
            }
            1 => SllPrediction::FirstOf(survivors),
            _ => SllPrediction::Exact,
        }
    }

    fn configs(&self, state: SllStateId) -> &[Config] {
        &self.states[state.index()]
    }

    fn compute_start(&mut self, atn: &Atn, decision: &Alternatives) -> Start {
        let mut work = Vec::new();
        for (alternative, starts) in decision.starts.iter().enumerate() {
            work.extend(starts.iter().map(|&state| Pending {
                state,
                routine: decision.routine,
                alternative,
                context: StackSetId::EMPTY,
                has_left_rule: false,
                calls: 0,
                within: decision.is_operator_loop.then_some(decision.routine),
            }));
        }
        let mut closure = self.closure(atn, work, None);
        // An operator that this call can take is not left to the call whose operand it is.
        closure.configs.dedup_by(|stopping, taking| {
            stopping.is_operand
                && stopping.place == taking.place
                && stopping.context == taking.context
        });
        let mut lookahead = vec![TokenSet::new(atn.token_count); decision.starts.len()];
        for config in &closure.configs {
            let tokens = &mut lookahead[config.alternative];
            match config.place {
                Place::Match(state) => atn.add_first_of(atn.op(state), tokens),
                Place::End(_) => tokens.insert(TokenType::EOF),
            }
        }
        Start {
            state: self.intern(closure.configs),
            lookahead,
            has_predicates: closure.has_passed_predicate,
            has_operators: closure.has_passed_operators,
        }
    }

    fn next_state(&mut self, atn: &Atn, from: SllStateId, token: TokenType) -> SllStateId {
        if let Some(&known) = self.edges.get(&(from, token)) {
            return known;
        }
        let mut work = Vec::new();
        let mut ended = Vec::new();
        for config in self.configs(from) {
            let Place::Match(state) = config.place else {
                if token == TokenType::EOF {
                    ended.push(*config);
                }
                continue;
            };
            let op = atn.op(state);
            if let Op::Match { next, .. } | Op::MatchSet { next, .. } | Op::MatchEof { next } = op
                && atn.starts_with(op, token)
            {
                work.push(Pending {
                    state: next,
                    routine: atn.routine_of(state),
                    alternative: config.alternative,
                    context: config.context,
                    has_left_rule: config.has_left_rule,
                    calls: 0,
                    within: None,
                });
            }
        }
        let mut configs = self.closure(atn, work, Some(token)).configs;
        configs.append(&mut ended);
        let target = self.intern(configs);
        self.edges.insert((from, token), target);
        target
    }

    fn intern(&mut self, configs: Vec<Config>) -> SllStateId {
        let is_undecided = alternatives_of(configs.iter()).len() > 1 && !is_conflict(&configs);
        let count = configs.len();
        let (index, is_new) = self.states.insert_full(configs);
        if is_new {
            self.is_undecided.push(is_undecided);
            self.config_count += count;
        }
        SllStateId::new(index)
    }

    /// Follows `work` up to the next tokens. Once the input has ended, `EOF` is no obstacle.
    fn closure(
        &mut self,
        atn: &Atn,
        mut work: Vec<Pending>,
        last_token: Option<TokenType>,
    ) -> Closure {
        let is_at_eof = last_token == Some(TokenType::EOF);
        let mut reached: BTreeMap<(Place, usize), Config> = BTreeMap::new();
        let mut seen = FxHashSet::default();
        let mut has_passed_predicate = false;
        let mut has_passed_operators = false;
        while let Some(pending) = work.pop() {
            if !seen.insert(pending) {
                continue;
            }
            let go_to = |state| Pending { state, ..pending };
            let mut place = None;
            match atn.op(pending.state) {
                Op::MatchEof { next } if is_at_eof => work.push(go_to(next)),
                Op::Match { .. } | Op::MatchSet { .. } | Op::MatchEof { .. } => {
                    place = Some(Place::Match(pending.state));
                }
                Op::Close { next, .. } | Op::Action { next, .. } => work.push(go_to(next)),
                Op::Predicate { next, .. } => {
                    has_passed_predicate = true;
                    work.push(go_to(next));
                }
                Op::Operators(_) if self.returns_to_loop(atn, pending) => {
                    place = self.leave_routine(atn, pending, &mut work);
                }
                op @ (Op::Decide(id) | Op::Operators(id)) => {
                    has_passed_operators |= matches!(op, Op::Operators(_));
                    let branches = &atn.decision(id).branches;
                    work.extend(branches.iter().map(|branch| go_to(branch.target)));
                }
                // At the end of the input a rule that calls itself after `EOF` would never stop.
                Op::Call { .. } if pending.calls > atn.routines.len() => {}
                Op::Call { routine, entry, next, .. } => {
                    let context = self.stacks.push(atn, next, pending.context);
                    let calls = pending.calls + usize::from(is_at_eof);
                    work.push(Pending { state: entry, routine, context, calls, ..pending });
                }
                Op::Finish { .. } | Op::Return | Op::Accept => {
                    place = self.leave_routine(atn, pending, &mut work);
                }
            }
            if let Some(place) = place {
                self.add_config(atn, &mut reached, place, pending);
            }
        }
        Closure {
            configs: reached.into_values().collect(),
            has_passed_predicate,
            has_passed_operators,
        }
    }

    /// Whether each caller comes straight back to this same loop over the operators. ANTLR then
    /// leaves the operators to the callers.
    fn returns_to_loop(&self, atn: &Atn, pending: Pending) -> bool {
        let leads_here = |top: &Top| match atn.op(top.state) {
            Op::Close { next, .. } => next == pending.state,
            _ => false,
        };
        !self.stacks.has_empty(pending.context)
            && self.stacks.tops(pending.context).iter().all(leads_here)
    }

    /// Goes on in the callers. Gives the routine's end if nothing calls it.
    fn leave_routine(&self, atn: &Atn, pending: Pending, work: &mut Vec<Pending>) -> Option<Place> {
        for &Top { state, below: context } in self.stacks.tops(pending.context) {
            let routine = atn.routine_of(state);
            let calls = pending.calls.saturating_sub(1);
            work.push(Pending { state, routine, context, calls, ..pending });
        }
        if !self.stacks.has_empty(pending.context) {
            return None;
        }
        let call_sites = &atn.routines[pending.routine].call_sites;
        for &site in call_sites {
            if let Op::Call { next, precedence, .. } = atn.op(site) {
                work.push(Pending {
                    state: next,
                    routine: atn.routine_of(site),
                    context: StackSetId::EMPTY,
                    has_left_rule: true,
                    within: pending.within.filter(|&own| own != pending.routine || precedence > 0),
                    ..pending
                });
            }
        }
        call_sites.is_empty().then_some(Place::End(pending.routine))
    }

    /// Configurations of one alternative at one place are merged.
    fn add_config(
        &mut self,
        atn: &Atn,
        reached: &mut BTreeMap<(Place, usize), Config>,
        place: Place,
        pending: Pending,
    ) {
        let Pending { alternative, context, .. } = pending;
        let has_left_rule = pending.has_left_rule || matches!(place, Place::End(_));
        let is_operand = pending.within.is_some();
        let new = Config { place, alternative, context, has_left_rule, is_operand };
        let config = reached.entry((place, alternative)).or_insert(new);
        config.has_left_rule |= has_left_rule;
        config.is_operand &= is_operand;
        config.context = self.merge(atn, config.context, context, 0);
    }

    /// The union of two contexts, in which "any caller" absorbs the rest at each depth.
    fn merge(&mut self, atn: &Atn, a: StackSetId, b: StackSetId, depth: usize) -> StackSetId {
        if a == StackSetId::EMPTY || b == StackSetId::EMPTY {
            return StackSetId::EMPTY;
        }
        if a == b || depth == MAX_MERGE_DEPTH {
            return self.stacks.union(atn, a, b);
        }
        if let Some(&known) = self.merges.get(&(a, b)) {
            return known;
        }
        let mut tops: BTreeMap<StateId, StackSetId> =
            self.stacks.tops(a).iter().map(|top| (top.state, top.below)).collect();
        for Top { state, below } in self.stacks.tops(b).to_vec() {
            let merged = match tops.get(&state) {
                Some(&other) => self.merge(atn, other, below, depth + 1),
                None => below,
            };
            tops.insert(state, merged);
        }
        let mut merged = StackSetId::NONE;
        for (state, below) in tops {
            let stack = self.stacks.push(atn, state, below);
            merged = self.stacks.union(atn, merged, stack);
        }
        self.merges.insert((a, b), merged);
        merged
    }
}

fn alternatives_of<'a>(configs: impl Iterator<Item = &'a Config>) -> Vec<usize> {
    let mut alternatives: Vec<usize> = configs.map(|config| config.alternative).collect();
    alternatives.sort_unstable();
    alternatives.dedup();
    alternatives
}

/// Whether SLL gives up: two alternatives are alike somewhere, and none has a place to itself.
/// `configs` is sorted by place.
fn is_conflict(configs: &[Config]) -> bool {
    if configs.iter().all(|config| matches!(config.place, Place::End(_))) {
        return true;
    }
    let by_place = || configs.chunk_by(|a, b| a.place == b.place);
    let shares_context = |group: &[Config]| {
        let contexts: FxHashSet<StackSetId> = group.iter().map(|config| config.context).collect();
        contexts.len() < group.len()
    };
    by_place().any(shares_context) && by_place().all(|group| group.len() > 1)
}
