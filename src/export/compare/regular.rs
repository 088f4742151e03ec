//! Whether two rule bodies match the same sequences of tokens and rules.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::shape::Shape;
use crate::read::grammar::SymbolSet;
use crate::read::syntax::ast::Times;
use crate::run::lexer::explore::partition;

const MAX_STATES: usize = 2000;
/// Rules, labels and `EOF` are numbered from here, above all tokens.
const FIRST_OTHER: u32 = 1 << 18;

/// State 0 accepts.
#[derive(Default)]
struct Automaton {
    states: Vec<(Option<SymbolSet>, Vec<usize>)>,
    others: IndexSet<String>,
}

impl Automaton {
    fn add(&mut self, symbols: Option<SymbolSet>, next: Vec<usize>) -> usize {
        self.states.push((symbols, next));
        self.states.len() - 1
    }

    /// None for code and for non-greedy loops, whose meaning lies in more than their language.
    fn compile(&mut self, shape: &Shape, next: usize) -> Option<usize> {
        let mut other = |name: &str| {
            Some(SymbolSet::one(FIRST_OTHER + self.others.insert_full(name.to_owned()).0 as u32))
        };
        let (symbols, targets) = match shape {
            Shape::Symbols(set) => (Some(set.clone()), vec![next]),
            Shape::Eof => (other("EOF"), vec![next]),
            Shape::Call(rule) => (other(rule), vec![next]),
            Shape::Label(label) => (other(label), vec![next]),
            Shape::Sequence(parts) => {
                return parts.iter().rev().try_fold(next, |next, part| self.compile(part, next));
            }
            Shape::Choice(alts) => {
                (None, alts.iter().map(|alt| self.compile(alt, next)).collect::<Option<_>>()?)
            }
            Shape::Repeat(body, suffix) if suffix.greedy => {
                let split = self.add(None, vec![next]);
                let entry =
                    self.compile(body, if suffix.times == Times::Optional { next } else { split })?;
                self.states[split].1.push(entry);
                return Some(if suffix.times == Times::AtLeastOnce { entry } else { split });
            }
            _ => return None,
        };
        Some(self.add(symbols, targets))
    }

    fn close(&self, mut work: Vec<usize>) -> BTreeSet<usize> {
        let mut closed = BTreeSet::new();
        while let Some(state) = work.pop() {
            if closed.insert(state) && self.states[state].0.is_none() {
                work.extend(&self.states[state].1);
            }
        }
        closed
    }

    fn step(&self, from: &BTreeSet<usize>, symbol: u32) -> BTreeSet<usize> {
        let takers = from
            .iter()
            .map(|&state| &self.states[state])
            .filter(|state| state.0.as_ref().is_some_and(|set| set.contains(symbol)));
        self.close(takers.map(|state| state.1[0]).collect())
    }
}

/// False also if it is too costly to tell.
pub(super) fn is_equivalent(shapes: [&Shape; 2]) -> bool {
    let mut automaton = Automaton { states: vec![(None, Vec::new())], ..Automaton::default() };
    let [Some(old), Some(new)] = shapes.map(|shape| automaton.compile(shape, 0)) else {
        return false;
    };
    let mut seen = IndexSet::from([[old, new].map(|entry| automaton.close(vec![entry]))]);
    for at in 0..MAX_STATES {
        let Some(pair) = seen.get_index(at).cloned() else { return true };
        if pair[0].contains(&0) != pair[1].contains(&0) {
            return false;
        }
        let sets = || pair.iter().flatten().filter_map(|&state| automaton.states[state].0.as_ref());
        for symbol in partition(sets().collect(), sets()).iter().map(|class| class.ranges()[0].0) {
            seen.insert(pair.each_ref().map(|states| automaton.step(states, symbol)));
        }
    }
    false
}
