//! The automaton over all texts at once, for checks and proofs. Conditions count as true.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Closure, Nfa, Thread};
use crate::grammar::{RuleId, SymbolSet};
use crate::source::Span;

/// Threads that a search may step for each state that it is allowed, since states can be huge.
const WORK_PER_STATE: usize = 100;

/// The threads of some rules after some text.
pub(crate) type State = Vec<Thread>;

/// A search ran past its limit of states, so nothing is known.
#[derive(Debug, PartialEq)]
pub(crate) struct TooLarge;

pub(crate) struct Explorer<'a> {
    pub nfa: &'a Nfa,
    closure: Closure,
}

impl<'a> Explorer<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        Explorer { nfa, closure: Closure::default() }
    }

    pub fn start(&mut self, rules: &[RuleId]) -> State {
        self.closure.close_freely(self.nfa, &self.nfa.start(rules), false)
    }

    pub fn step(&mut self, state: &[Thread], symbol: u32) -> State {
        self.closure.close_freely(self.nfa, &self.nfa.advance(state, Some(symbol)), false)
    }

    /// The first place in a rule at which no text ever brings a thread.
    pub fn never_tried(
        &mut self,
        rule: RuleId,
        max_states: usize,
    ) -> Result<Option<Span>, TooLarge> {
        let (mut nobody, mut tried) = (Explorer::new(self.nfa), FxHashSet::default());
        let start = [self.start(&[rule]), State::new()];
        find_text([self, &mut nobody], start, Alive::First, max_states, |state, _| {
            tried.extend(state.iter().map(|thread| thread.step));
            false
        })?;
        Ok(self.nfa.places[rule]
            .iter()
            .filter(|place| !tried.contains(&place.0))
            .map(|place| place.1)
            .min())
    }

    /// The sets that the threads wait for.
    pub fn sets<'s>(
        &self,
        state: &'s [Thread],
    ) -> impl Iterator<Item = &'a SymbolSet> + use<'a, 's> {
        let nfa = self.nfa;
        state.iter().filter_map(move |&thread| nfa.chars(thread))
    }
}

impl Nfa {
    /// A text on which a rule's regex bodies stop elsewhere than they would if they took the longest match.
    pub fn priority_witness(
        &self,
        rule: RuleId,
        max_states: usize,
    ) -> Result<Option<String>, TooLarge> {
        let Some(longest) = self.without_regex_priority() else { return Ok(None) };
        let (mut java, mut antlr) = (Explorer::new(self), Explorer::new(&longest));
        let start = [java.start(&[rule]), antlr.start(&[rule])];
        find_text([&mut java, &mut antlr], start, Alive::Either, max_states, |java, antlr| {
            winner(java) != winner(antlr)
        })
    }
}

/// The rule that wins the text that led to a state.
pub(crate) fn winner(state: &[Thread]) -> Option<RuleId> {
    state.iter().find(|thread| thread.has_matched()).map(|thread| thread.rule())
}

/// Splits the characters of `within` into the groups that `sets` cannot tell apart.
pub(crate) fn partition<'a>(
    within: SymbolSet,
    sets: impl Iterator<Item = &'a SymbolSet>,
) -> Vec<SymbolSet> {
    let mut sets: Vec<&SymbolSet> = sets.collect();
    sets.sort_unstable_by_key(|set| std::ptr::from_ref(*set));
    sets.dedup_by(|a, b| std::ptr::eq(*a, *b));
    let mut groups = vec![within.minus(&SymbolSet::range(0xD800_u32, 0xDFFF_u32))];
    for set in sets {
        for at in 0..groups.len() {
            let outside = groups[at].minus(set);
            if !outside.is_empty() && outside != groups[at] {
                groups[at] = groups[at].minus(&outside);
                groups.push(outside);
            }
        }
    }
    groups.retain(|group| !group.is_empty());
    groups.sort_by_cached_key(|group| plainness(sample(group)));
    groups
}

fn plainness(character: char) -> (u8, char) {
    let rank = match character {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' => 4,
        '\n' => 5,
        _ if character.is_alphanumeric() => 6,
        _ => 7,
    };
    (rank, character)
}

/// The member of a set that reads best in an example.
pub(crate) fn sample(set: &SymbolSet) -> char {
    let ascii = "a0A! \n".chars().zip("z9Z~ \n".chars()).find_map(|(low, high)| {
        let overlaps = |range: &&(u32, u32)| range.0 <= high.into() && range.1 >= low.into();
        char::from_u32(set.ranges().iter().find(overlaps)?.0.max(low.into()))
    });
    let firsts = || {
        set.ranges()
            .iter()
            .take(4)
            .flat_map(|range| [range.0, range.0.max(0xC0).min(range.1)])
            .filter_map(char::from_u32)
    };
    ascii.or_else(|| firsts().min_by_key(|&character| plainness(character))).unwrap_or('\u{FFFD}')
}

/// Which of two automata must be alive on a text for a search to go on with it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Alive {
    First,
    Either,
    Both,
}

/// Runs two automata on the same texts and gives a shortest one that `is_goal` accepts.
pub(crate) fn find_text(
    [first, second]: [&mut Explorer; 2],
    start: [State; 2],
    alive: Alive,
    max_states: usize,
    mut is_goal: impl FnMut(&State, &State) -> bool,
) -> Result<Option<String>, TooLarge> {
    // Each pair of states, with the pair and the character that led to it.
    let mut seen: IndexMap<[State; 2], (usize, char), FxBuildHasher> = IndexMap::default();
    seen.insert(start, (0, ' '));
    let (mut queue, mut work) = (VecDeque::from([0]), 0);
    while let Some(at) = queue.pop_front() {
        let [a, b] = seen.get_index(at).map(|(pair, _)| pair.clone()).unwrap_or_default();
        if is_goal(&a, &b) {
            let path =
                std::iter::successors(Some(at), |&at| Some(seen[at].0)).take_while(|&at| at > 0);
            let reversed: Vec<char> = path.map(|at| seen[at].1).collect();
            return Ok(Some(reversed.iter().rev().collect()));
        }
        let own: SymbolSet = first.sets(&a).collect();
        let within = match alive {
            Alive::First => own,
            Alive::Either => own.union(&second.sets(&b).collect()),
            Alive::Both => own.intersect(&second.sets(&b).collect()),
        };
        for group in partition(within, first.sets(&a).chain(second.sets(&b))) {
            let character = sample(&group);
            let next = [first.step(&a, character.into()), second.step(&b, character.into())];
            work += a.len() + b.len() + next[0].len() + next[1].len();
            if work > max_states * WORK_PER_STATE {
                return Err(TooLarge);
            }
            if let indexmap::map::Entry::Vacant(entry) = seen.entry(next) {
                queue.push_back(entry.index());
                entry.insert((at, character));
            }
        }
        if seen.len() > max_states {
            return Err(TooLarge);
        }
    }
    Ok(None)
}
