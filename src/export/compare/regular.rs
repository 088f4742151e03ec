//! Whether two rule bodies match the same sequences of tokens and rules.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use super::pair::Pair;
use super::shape::Shape;
use crate::read::grammar::{SymbolSet, define_id};
use crate::read::syntax::ast::Times;
use crate::run::lexer::explore::partition;

const MAX_STATES: usize = 2000;
/// Rules, labels and `EOF` are numbered from here, above all tokens.
const FIRST_NAMED_SYMBOL: u32 = 1 << 18;

define_id! {
    struct StateId;
}

const ACCEPT: StateId = StateId::from_raw_unchecked(0);

enum State {
    Match {
        symbols: SymbolSet,
        next: StateId,
    },
    /// Goes on to each of these without reading.
    Split(Vec<StateId>),
}

/// Thompson's construction, for both bodies at once.
struct Nfa {
    states: IndexVec<StateId, State>,
    named_symbols: IndexSet<String>,
}

impl Nfa {
    fn new() -> Nfa {
        Nfa { states: index_vec![State::Split(Vec::new())], named_symbols: IndexSet::new() }
    }

    fn named_symbol(&mut self, name: &str) -> SymbolSet {
        let (index, _) = self.named_symbols.insert_full(name.to_owned());
        SymbolSet::one(FIRST_NAMED_SYMBOL + index as u32)
    }

    /// None for code and for non-greedy loops, whose meaning lies in more than their language.
    fn compile(&mut self, shape: &Shape, next: StateId) -> Option<StateId> {
        let state = match shape {
            Shape::Symbols(set) => State::Match { symbols: set.clone(), next },
            Shape::Eof => State::Match { symbols: self.named_symbol("EOF"), next },
            Shape::Call(name) | Shape::Label(name) => {
                State::Match { symbols: self.named_symbol(name), next }
            }
            Shape::Sequence(parts) => {
                return parts.iter().rev().try_fold(next, |next, part| self.compile(part, next));
            }
            Shape::Choice(alts) => {
                State::Split(alts.iter().map(|alt| self.compile(alt, next)).collect::<Option<_>>()?)
            }
            Shape::Repeat(body, suffix) if suffix.greedy => {
                // The body leads back to the split, which is filled in once the body exists.
                let split = self.states.push(State::Split(Vec::new()));
                let after_body = if suffix.times == Times::Optional { next } else { split };
                let entry = self.compile(body, after_body)?;
                self.states[split] = State::Split(vec![next, entry]);
                return Some(if suffix.times == Times::AtLeastOnce { entry } else { split });
            }
            Shape::Repeat(..) | Shape::Opaque(_) => return None,
        };
        Some(self.states.push(state))
    }

    fn epsilon_closure(&self, mut work: Vec<StateId>) -> BTreeSet<StateId> {
        let mut closed = BTreeSet::new();
        while let Some(state) = work.pop() {
            if closed.insert(state)
                && let State::Split(targets) = &self.states[state]
            {
                work.extend(targets);
            }
        }
        closed
    }

    fn symbols(&self, state: StateId) -> Option<&SymbolSet> {
        match &self.states[state] {
            State::Match { symbols, .. } => Some(symbols),
            State::Split(_) => None,
        }
    }

    fn step(&self, from: &BTreeSet<StateId>, symbol: u32) -> BTreeSet<StateId> {
        let targets = from.iter().filter_map(|&state| match &self.states[state] {
            State::Match { symbols, next } if symbols.contains(symbol) => Some(*next),
            _ => None,
        });
        self.epsilon_closure(targets.collect())
    }
}

/// Walks the product of the two subset constructions. False also if that is too costly.
pub(super) fn is_equivalent(shapes: Pair<&Shape>) -> bool {
    let mut nfa = Nfa::new();
    let Pair { old: Some(old), new: Some(new) } = shapes.map(|shape| nfa.compile(shape, ACCEPT))
    else {
        return false;
    };
    let start = Pair { old, new }.map(|entry| nfa.epsilon_closure(vec![entry]));
    let mut seen = IndexSet::from([start]);
    for at in 0..MAX_STATES {
        let Some(states) = seen.get_index(at).cloned() else { return true };
        if states.old.contains(&ACCEPT) != states.new.contains(&ACCEPT) {
            return false;
        }
        let sets = || states.old.iter().chain(&states.new).filter_map(|&state| nfa.symbols(state));
        for symbol in partition(sets().collect(), sets()).iter().filter_map(SymbolSet::first) {
            seen.insert(states.as_ref().map(|own| nfa.step(own, symbol)));
        }
    }
    false
}
