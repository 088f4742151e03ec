//! The automaton over all texts at once, for checks and proofs. Conditions count as true.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::alphabet::distinct;
pub(crate) use super::alphabet::{partition, sample};
use super::nfa::Nfa;
use super::threads::{Closure, Thread};
use crate::read::grammar::{LexerRuleId, SymbolSet};
use crate::source::Span;

/// Threads that a search may step for each state that it is allowed, since states can be huge.
const WORK_PER_STATE: usize = 100;
const MAX_THREADS_KEPT: usize = 1 << 18;
/// From this many ranges on, as in Unicode's categories, it is quicker to try the alphabet.
const MANY_RANGES: usize = 64;

/// The threads of some rules after some text.
pub(crate) type State = Vec<Thread>;

/// A search ran past its limit of states, so nothing is known.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TooLarge;

pub(crate) struct Explorer<'a> {
    pub nfa: &'a Nfa,
    closure: Closure,
    /// One rule's threads after closure, by those before. A rule for names goes through the same
    /// few states beside every keyword.
    closed: FxHashMap<Vec<Thread>, State>,
    threads_kept: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        Explorer { nfa, closure: Closure::default(), closed: FxHashMap::default(), threads_kept: 0 }
    }

    pub fn start(&mut self, rules: &[LexerRuleId]) -> State {
        self.closure.close_freely(self.nfa, &self.nfa.start(rules))
    }

    pub fn step(&mut self, state: &[Thread], symbol: u32) -> State {
        let kernel = self.nfa.advance(state, Some(symbol));
        let mut next = State::new();
        for own in kernel.chunk_by(|a, b| a.rule() == b.rule()) {
            if let Some(known) = self.closed.get(own) {
                next.extend(known);
            } else if self.closure.overflowed.is_none() {
                let closed = self.closure.close_freely(self.nfa, own);
                next.extend(&closed);
                if closed.len() > own.len() && self.threads_kept < MAX_THREADS_KEPT {
                    self.threads_kept += closed.len();
                    self.closed.insert(own.to_vec(), closed);
                }
            }
        }
        next
    }

    /// The first place in a rule at which no text ever brings a thread.
    pub fn never_tried(
        &mut self,
        rule: LexerRuleId,
        max_states: usize,
    ) -> Result<Option<Span>, TooLarge> {
        let mut nobody = Explorer::new(self.nfa);
        let mut tried = FxHashSet::default();
        let start = [self.start(&[rule]), State::new()];
        find_text([self, &mut nobody], start, Alive::First, max_states, |state, _| {
            tried.extend(state.iter().map(|thread| thread.step));
            false
        })?;
        let written = self.nfa.written_steps[rule].iter();
        Ok(written.filter(|own| !tried.contains(&own.step)).map(|own| own.span).min())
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
    /// A text on which a rule's regex bodies stop elsewhere than they would if they took the
    /// longest match.
    pub fn priority_witness(
        &self,
        rule: LexerRuleId,
        max_states: usize,
    ) -> Result<Option<String>, TooLarge> {
        let Some(longest) = self.without_regex_priority() else { return Ok(None) };
        let mut java = Explorer::new(self);
        let mut antlr = Explorer::new(&longest);
        let start = [java.start(&[rule]), antlr.start(&[rule])];
        find_text([&mut java, &mut antlr], start, Alive::Either, max_states, |java, antlr| {
            winner(java) != winner(antlr)
        })
    }
}

/// The rule that wins the text that led to a state.
pub(crate) fn winner(state: &[Thread]) -> Option<LexerRuleId> {
    state.iter().find(|thread| thread.has_matched()).map(|thread| thread.rule())
}

/// Which of two automata must be alive on a text for a search to go on with it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Alive {
    First,
    Either,
    Both,
}

/// One character for each way in which a pair of states can go on, the plainest first.
fn next_characters(explorers: [&Explorer; 2], states: &[State; 2], alive: Alive) -> Vec<char> {
    let [first, second] = [0, 1].map(|side| distinct(explorers[side].sets(&states[side])));
    let all = || first.iter().chain(&second).copied();
    let nfa = explorers[0].nfa;
    if std::ptr::eq(nfa, explorers[1].nfa)
        && first.iter().any(|set| set.ranges().len() >= MANY_RANGES)
    {
        let alphabet = nfa.alphabet.get_or_init(|| {
            partition(SymbolSet::any_char(), nfa.sets.iter()).iter().map(sample).collect()
        });
        let mut signatures = FxHashSet::default();
        let is_new = |character: &char| {
            let holders: Vec<bool> = all().map(|set| set.contains((*character).into())).collect();
            let (own, other) = holders.split_at(first.len());
            let own = own.contains(&true);
            let other = other.contains(&true);
            let goes_on = match alive {
                Alive::First => own,
                Alive::Either => own || other,
                Alive::Both => own && other,
            };
            goes_on && signatures.insert(holders)
        };
        return alphabet.iter().copied().filter(is_new).collect();
    }
    let own: SymbolSet = first.iter().copied().collect();
    let within = match alive {
        Alive::First => own,
        Alive::Either => own.union(&second.iter().copied().collect()),
        Alive::Both => own.intersect(&second.iter().copied().collect()),
    };
    partition(within, all()).iter().map(sample).collect()
}

/// What a walk over texts does after one of them.
pub(crate) enum Flow {
    Extend,
    Prune,
    Stop,
}

/// How a walk first came to a pair of states.
#[derive(Clone, Copy)]
struct Arrival {
    /// The index of the pair before.
    from: usize,
    character: char,
}

/// Runs two automata on the same texts, shortest first, visiting each pair of states once with a
/// way to get its text.
pub(crate) fn walk_texts(
    [first, second]: [&mut Explorer; 2],
    start: [State; 2],
    alive: Alive,
    max_states: usize,
    mut visit: impl FnMut(&[State; 2], &dyn Fn() -> String) -> Flow,
) -> Result<(), TooLarge> {
    let mut seen: IndexMap<[State; 2], Option<Arrival>, FxBuildHasher> = IndexMap::default();
    seen.insert(start, None);
    let mut work = 0;
    for at in 0..=max_states {
        if first.closure.overflowed.or(second.closure.overflowed).is_some() {
            break;
        }
        let Some((pair, _)) = seen.get_index(at) else { return Ok(()) };
        let text = || {
            let path = std::iter::successors(seen[at], |arrival| seen[arrival.from]);
            let backwards: Vec<char> = path.map(|arrival| arrival.character).collect();
            backwards.iter().rev().collect()
        };
        match visit(pair, &text) {
            Flow::Stop => return Ok(()),
            Flow::Prune => continue,
            Flow::Extend => {}
        }
        let pair = pair.clone();
        let [a, b] = &pair;
        for character in next_characters([first, second], &pair, alive) {
            let next = [first.step(a, character.into()), second.step(b, character.into())];
            work += a.len() + b.len() + next[0].len() + next[1].len();
            seen.entry(next).or_insert(Some(Arrival { from: at, character }));
        }
        if work > max_states * WORK_PER_STATE {
            break;
        }
    }
    Err(TooLarge)
}

/// A shortest text whose states `is_goal` accepts.
pub(crate) fn find_text(
    explorers: [&mut Explorer; 2],
    start: [State; 2],
    alive: Alive,
    max_states: usize,
    mut is_goal: impl FnMut(&State, &State) -> bool,
) -> Result<Option<String>, TooLarge> {
    let mut found = None;
    walk_texts(explorers, start, alive, max_states, |[a, b], text| {
        found = is_goal(a, b).then(text);
        if found.is_some() { Flow::Stop } else { Flow::Extend }
    })?;
    Ok(found)
}
