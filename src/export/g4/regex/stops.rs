//! The minimal automaton of the places where a token can stop, with Java's order of preference.
//!
//! A look-around of one character is decided from the last character and the next. Where a
//! longer match is certain anyway, it does not matter whether the token may stop.

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use super::neighbours::{Behind, Neighbours};
use crate::read::analysis::Graph;
use crate::read::grammar::{Expr, ExprKind, LexerRuleId, SymbolSet, define_id};
use crate::run::lexer::explore::{sample, winner};
use crate::run::lexer::{Closure, Condition, ConditionId, Nfa};

const MAX_STATES: usize = 3000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stop {
    Never,
    Always,
    /// Only before one of these characters.
    Before(SymbolSet),
    /// At the end of the input, and before any other character.
    NotBefore(SymbolSet),
}

define_id! {
    /// A state of an [`Automaton`].
    pub(super) struct StateId;
}

type ByState<T> = IndexVec<StateId, T>;

/// For each state, its target on each class of characters.
type Transitions = ByState<Vec<Option<StateId>>>;

pub(super) struct Automaton {
    pub classes: Vec<SymbolSet>,
    pub next: Transitions,
    pub stops: ByState<Stop>,
}

impl Automaton {
    pub const START: StateId = StateId::from_raw_unchecked(0);

    pub fn matches_nothing(&self) -> bool {
        self.stops.raw == [Stop::Never]
    }
}

/// Whether the token may end in a state, by what follows it.
struct Accepts {
    /// By class.
    before: Vec<bool>,
    at_end: bool,
}

/// None if the rule has too many states, or a part that the automaton would lose.
pub(super) fn automaton(nfa: &Nfa, rule: LexerRuleId, parts: &[&Expr]) -> Option<Automaton> {
    let is_lost = |part: &&Expr| matches!(part.kind, ExprKind::Eof) || part.is_inert();
    let neighbours = Neighbours::new(parts);
    if parts.iter().any(is_lost) || !neighbours.long_looks.is_empty() {
        return None;
    }
    let classes = neighbours.classes.clone();
    let symbols: Vec<u32> = classes.iter().map(|class| sample(class).into()).collect();
    let mut states = IndexSet::from([(nfa.start(&[rule]), Behind::default())]);
    let mut closure = Closure::default();
    let mut next = Transitions::new();
    let mut accepts = ByState::new();
    while let Some((kernel, behind)) = states.get_index(next.len()).cloned() {
        let mut threads_before = |ahead: Option<u32>| {
            let holds = |condition: ConditionId| match &nfa.conditions[condition] {
                Condition::Look { look, .. } => behind.decide(look, ahead),
                Condition::Predicate(_) => Some(true),
            };
            closure.close(nfa, &kernel, holds).unwrap_or_default()
        };
        let mut targets = Vec::new();
        let mut before = Vec::new();
        for &symbol in &symbols {
            let threads = threads_before(Some(symbol));
            before.push(winner(&threads).is_some());
            let moved = nfa.advance(&threads, Some(symbol));
            if moved.is_empty() {
                targets.push(None);
            } else {
                let (index, _) = states.insert_full((moved, neighbours.after(behind, symbol)));
                targets.push(Some(StateId::new(index)));
            }
        }
        next.push(targets);
        accepts.push(Accepts { before, at_end: winner(&threads_before(None)).is_some() });
        if states.len() > MAX_STATES || closure.overflowed.is_some() {
            return None;
        }
    }
    let stops = stops(&classes, &next, &accepts);
    Some(minimal(Automaton { classes, next, stops }))
}

fn graph(next: &Transitions) -> Graph<StateId> {
    Graph::new(next.iter().map(|row| row.iter().flatten().copied().collect()).collect())
}

fn stops(classes: &[SymbolSet], next: &Transitions, accepts: &ByState<Accepts>) -> ByState<Stop> {
    // Whether a match is certain from a state on, whatever follows.
    let mut is_certain: ByState<bool> = index_vec![true; next.len()];
    let may_stop = |is_certain: &ByState<bool>, state: StateId, class: usize| {
        accepts[state].before[class] || next[state][class].is_some_and(|target| is_certain[target])
    };
    graph(next).fixpoint(|state| {
        let holds = accepts[state].at_end
            && (0..classes.len()).all(|class| may_stop(&is_certain, state, class));
        let is_refuted = is_certain[state] && !holds;
        if is_refuted {
            is_certain[state] = false;
        }
        is_refuted
    });
    let stop = |state: StateId| {
        let Accepts { before, at_end } = &accepts[state];
        let forbidden: SymbolSet = (0..classes.len())
            .filter(|&class| !may_stop(&is_certain, state, class))
            .map(|class| &classes[class])
            .collect();
        if *at_end {
            if forbidden.is_empty() { Stop::Always } else { Stop::NotBefore(forbidden) }
        } else if before.contains(&true) {
            Stop::Before(forbidden.other_chars())
        } else {
            Stop::Never
        }
    };
    next.indices().map(stop).collect()
}

/// What the states of one block have in common.
#[derive(PartialEq, Eq, Hash)]
struct Signature<'a> {
    previous_block: StateId,
    target_blocks: Vec<Option<StateId>>,
    stop: &'a Stop,
}

/// Moore's refinement, after the states that lead to no stop are cut off.
fn minimal(Automaton { classes, next, stops }: Automaton) -> Automaton {
    let stopping = stops.indices().filter(|&state| stops[state] != Stop::Never);
    let is_useful = graph(&next).reversed().reachable(stopping);
    // Each block becomes a state of the result.
    let mut blocks: ByState<StateId> = index_vec![Automaton::START; stops.len()];
    let mut block_count = 0;
    loop {
        let block_of = |target: StateId| is_useful[target].then(|| blocks[target]);
        let mut signatures = IndexSet::new();
        let mut refined = ByState::new();
        for (state, targets) in next.iter_enumerated() {
            let (index, _) = signatures.insert_full(Signature {
                previous_block: blocks[state],
                target_blocks: targets.iter().map(|target| target.and_then(block_of)).collect(),
                stop: &stops[state],
            });
            refined.push(StateId::new(index));
        }
        if signatures.len() == block_count {
            let stops = signatures.iter().map(|block| block.stop.clone()).collect();
            let next = signatures.into_iter().map(|block| block.target_blocks).collect();
            return Automaton { classes, next, stops };
        }
        blocks = refined;
        block_count = signatures.len();
    }
}
