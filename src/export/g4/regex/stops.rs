//! The minimal automaton of the places where a token can stop, with Java's order of preference.
//!
//! A look-around of one character is decided from the last character and the next. Where a
//! longer match is certain anyway, it does not matter whether the token may stop.

use indexmap::IndexSet;

use super::neighbours::{Behind, Neighbours};
use crate::read::analysis::Graph;
use crate::read::grammar::{Expr, ExprKind, RuleId, SymbolSet};
use crate::run::lexer::explore::{sample, winner};
use crate::run::lexer::{Closure, Condition, Nfa};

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

/// State 0 is the start.
pub(super) struct Automaton {
    pub classes: Vec<SymbolSet>,
    /// By state and class.
    pub next: Vec<Vec<Option<usize>>>,
    pub stops: Vec<Stop>,
}

/// None if the rule has too many states, or a part that the automaton would lose.
pub(super) fn automaton(nfa: &Nfa, rule: RuleId, parts: &[&Expr]) -> Option<Automaton> {
    let is_lost = |part: &&Expr| matches!(part.kind, ExprKind::Eof) || part.is_inert();
    let neighbours = Neighbours::new(parts);
    if parts.iter().any(is_lost) || !neighbours.long_looks.is_empty() {
        return None;
    }
    let classes = neighbours.classes.clone();
    // The end of the input comes last.
    let symbols: Vec<Option<u32>> =
        classes.iter().map(|class| Some(sample(class).into())).chain([None]).collect();
    let mut states = IndexSet::from([(nfa.start(&[rule]), Behind::default())]);
    let mut closure = Closure::default();
    let (mut next, mut accepts) = (Vec::new(), Vec::new());
    while let Some((kernel, behind)) = states.get_index(next.len()).cloned() {
        let step = |&ahead: &Option<u32>| {
            let holds = |condition: u32| match &nfa.conditions[condition as usize] {
                Condition::Look { look, .. } => behind.decide(look, ahead),
                Condition::Predicate(_) => Some(true),
            };
            let threads = closure.close(nfa, &kernel, false, holds).unwrap_or_default();
            let moved = nfa.advance(&threads, ahead);
            let target = match ahead {
                Some(symbol) if !moved.is_empty() => {
                    Some(states.insert_full((moved, neighbours.after(behind, symbol))).0)
                }
                _ => None,
            };
            (target, winner(&threads).is_some())
        };
        let (targets, stops): (Vec<_>, Vec<_>) = symbols.iter().map(step).unzip();
        next.push(targets);
        accepts.push(stops);
        if states.len() > MAX_STATES || closure.overflowed.is_some() {
            return None;
        }
    }
    let stops = stops(&classes, &next, &accepts);
    Some(minimal(Automaton { classes, next, stops }))
}

fn targets(next: &[Vec<Option<usize>>]) -> Graph {
    Graph(next.iter().map(|row| row.iter().flatten().copied().collect()).collect())
}

fn stops(classes: &[SymbolSet], next: &[Vec<Option<usize>>], accepts: &[Vec<bool>]) -> Vec<Stop> {
    // Whether a match is certain from a state on, whatever follows.
    let mut is_certain = vec![true; next.len()];
    let may_stop = |is_certain: &[bool], state: usize, class: usize| {
        accepts[state][class] || next[state][class].is_some_and(|target| is_certain[target])
    };
    targets(next).fixpoint(|state| {
        let holds = is_certain[state]
            && (0..=classes.len()).all(|class| may_stop(&is_certain, state, class));
        std::mem::replace(&mut is_certain[state], holds) != holds
    });
    let stop = |state: usize| {
        let forbidden: SymbolSet = (0..classes.len())
            .filter(|&class| !may_stop(&is_certain, state, class))
            .map(|class| &classes[class])
            .collect();
        match accepts[state][classes.len()] {
            _ if !accepts[state].contains(&true) => Stop::Never,
            true if forbidden.is_empty() => Stop::Always,
            true => Stop::NotBefore(forbidden),
            false => Stop::Before(forbidden.other_chars()),
        }
    };
    (0..next.len()).map(stop).collect()
}

/// Moore's refinement, after the states that lead to no stop are cut off.
fn minimal(Automaton { classes, next, stops }: Automaton) -> Automaton {
    let is_useful = targets(&next)
        .reversed()
        .reachable((0..stops.len()).filter(|&state| stops[state] != Stop::Never));
    let (mut blocks, mut count) = (vec![0; stops.len()], 0);
    loop {
        let mut rows = IndexSet::new();
        let row = |state: usize| {
            next[state][..classes.len()]
                .iter()
                .map(|target| {
                    target.filter(|&target| is_useful[target]).map(|target| blocks[target])
                })
                .collect::<Vec<_>>()
        };
        let refined: Vec<usize> = (0..stops.len())
            .map(|state| rows.insert_full((blocks[state], row(state), &stops[state])).0)
            .collect();
        if rows.len() == count {
            let (next, stops) = rows.into_iter().map(|(_, row, stop)| (row, stop.clone())).unzip();
            return Automaton { classes, next, stops };
        }
        (blocks, count) = (refined, rows.len());
    }
}
