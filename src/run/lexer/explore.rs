//! The automaton over all texts at once, for checks and proofs. Conditions count as true.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Closure, Nfa, Thread};
use crate::read::grammar::{RuleId, SymbolSet};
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

    pub fn start(&mut self, rules: &[RuleId]) -> State {
        self.closure.close_freely(self.nfa, &self.nfa.start(rules), false)
    }

    pub fn step(&mut self, state: &[Thread], symbol: u32) -> State {
        let (kernel, mut next) = (self.nfa.advance(state, Some(symbol)), State::new());
        for own in kernel.chunk_by(|a, b| a.rule() == b.rule()) {
            if let Some(known) = self.closed.get(own) {
                next.extend(known);
            } else if self.closure.overflowed.is_none() {
                let closed = self.closure.close_freely(self.nfa, own, false);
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
    /// A text on which a rule's regex bodies stop elsewhere than they would if they took the
    /// longest match.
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

fn distinct<'a>(sets: impl Iterator<Item = &'a SymbolSet>) -> Vec<&'a SymbolSet> {
    let mut sets: Vec<&SymbolSet> = sets.collect();
    sets.sort_unstable_by_key(|set| std::ptr::from_ref(*set));
    sets.dedup_by(|a, b| std::ptr::eq(*a, *b));
    sets
}

/// Splits the characters of `within` into the groups that `sets` cannot tell apart.
pub(crate) fn partition<'a>(
    within: SymbolSet,
    sets: impl Iterator<Item = &'a SymbolSet>,
) -> Vec<SymbolSet> {
    let sets = distinct(sets);
    let within = within.minus(&SymbolSet::range(0xD800_u32, 0xDFFF_u32));
    let (Some(low), Some(high)) = (within.ranges().first(), within.ranges().last()) else {
        return Vec::new();
    };
    // Where each set's membership flips. Bit 0 stands for `within`.
    let mut flips = Vec::new();
    for (bit, set) in std::iter::once(&within).chain(sets.iter().copied()).enumerate() {
        let ranges = &set.ranges()[set.ranges().partition_point(|range| range.1 < low.0)..];
        flips.extend(
            ranges
                .iter()
                .take_while(|range| range.0 <= high.1)
                .flat_map(|range| [(range.0, bit), (range.1 + 1, bit)]),
        );
    }
    flips.sort_by_key(|flip| flip.0);
    let (mut members, mut groups) =
        (vec![0_u64; sets.len() / 64 + 1], FxHashMap::<Vec<u64>, Vec<(u32, u32)>>::default());
    for pair in flips.windows(2) {
        let [(from, bit), (to, _)] = *pair else { continue };
        members[bit / 64] ^= 1 << (bit % 64);
        if from < to && members[0] & 1 == 1 {
            match groups.get_mut(&members) {
                Some(ranges) => ranges.push((from, to - 1)),
                None => _ = groups.insert(members.clone(), vec![(from, to - 1)]),
            }
        }
    }
    let mut groups: Vec<SymbolSet> = groups.into_values().map(SymbolSet::from_iter).collect();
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

/// One character for each way in which a pair of states can go on, the plainest first.
fn next_characters(sides: [(&Explorer, &State); 2], alive: Alive) -> Vec<char> {
    let [first, second] = sides.map(|(explorer, state)| distinct(explorer.sets(state)));
    let (nfa, all) = (sides[0].0.nfa, || first.iter().chain(&second).copied());
    if std::ptr::eq(nfa, sides[1].0.nfa)
        && first.iter().any(|set| set.ranges().len() >= MANY_RANGES)
    {
        let alphabet = nfa.alphabet.get_or_init(|| {
            partition(SymbolSet::any_char(), nfa.sets.iter()).iter().map(sample).collect()
        });
        let mut signatures = FxHashSet::default();
        let is_new = |character: &char| {
            let holders: Vec<bool> = all().map(|set| set.contains((*character).into())).collect();
            let (own, other) = holders.split_at(first.len());
            let (own, other) = (own.contains(&true), other.contains(&true));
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

/// Runs two automata on the same texts, shortest first, visiting each pair of states once with a
/// way to get its text.
pub(crate) fn walk_texts(
    [first, second]: [&mut Explorer; 2],
    start: [State; 2],
    alive: Alive,
    max_states: usize,
    mut visit: impl FnMut(&[State; 2], &dyn Fn() -> String) -> Flow,
) -> Result<(), TooLarge> {
    // Each pair of states, with the pair and the character that led to it.
    let mut seen: IndexMap<[State; 2], (usize, char), FxBuildHasher> = IndexMap::default();
    seen.insert(start, (0, ' '));
    let mut work = 0;
    for at in 0..=max_states {
        if first.closure.overflowed.or(second.closure.overflowed).is_some() {
            break;
        }
        let Some((pair, _)) = seen.get_index(at) else { return Ok(()) };
        let text = || {
            let path =
                std::iter::successors(Some(at), |&at| Some(seen[at].0)).take_while(|&at| at > 0);
            path.map(|at| seen[at].1).collect::<Vec<char>>().iter().rev().collect()
        };
        match visit(pair, &text) {
            Flow::Stop => return Ok(()),
            Flow::Prune => continue,
            Flow::Extend => {}
        }
        let [a, b] = pair.clone();
        for character in next_characters([(first, &a), (second, &b)], alive) {
            let next = [first.step(&a, character.into()), second.step(&b, character.into())];
            work += a.len() + b.len() + next[0].len() + next[1].len();
            seen.entry(next).or_insert((at, character));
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
