//! Finds the longest match at a place, building DFA states as the input needs them.
//!
//! A state is the offset of its row in one flat table. When the cache outgrows
//! its cap it is emptied and refilled, so memory is bounded and results are not affected.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::classes::{Columns, MATCH_COLUMN, WideClass, WideClasses};
use super::conditions::{Place, decide};
use super::nfa::{ConditionId, Nfa};
use super::overscan::{COST_OF_THREAD, FREE_OVERSCAN};
use super::threads::{Closure, InputState, Thread};
use crate::read::grammar::{LexerRuleId, ModeId, define_id};

const MAX_CACHE_BYTES: usize = 32 << 20;

/// The part of the DFA that is fixed, and shared between threads.
pub(super) struct Dfa<'a> {
    pub nfa: &'a Nfa,
    pub columns: &'a Columns,
    pub modes: &'a IndexVec<ModeId, Vec<LexerRuleId>>,
}

define_id! {
    /// An index into [`DfaCache::guarded_edges`].
    struct GuardedEdgeId;
}

/// A cell of the table, packed so that the inner loop needs one comparison: a state, one of the
/// constants, or a guarded edge. In [`MATCH_COLUMN`] it is a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Entry(u32);

impl Entry {
    /// An edge that is not built yet, or in [`MATCH_COLUMN`] no rule.
    const UNKNOWN: Entry = Entry(0);
    const DEAD: Entry = Entry(1 << 31);

    fn state(row: usize) -> Entry {
        Entry(row as u32)
    }

    fn guarded(edge: GuardedEdgeId) -> Entry {
        Entry(Entry::DEAD.0 + 1 + edge.raw())
    }

    fn accepting(rule: Option<LexerRuleId>) -> Entry {
        rule.map_or(Entry::UNKNOWN, |rule| Entry(rule.raw() + 1))
    }

    #[inline]
    fn is_state(self) -> bool {
        (1..Entry::DEAD.0).contains(&self.0)
    }

    /// For a state, where its row starts.
    #[inline]
    fn row(self) -> usize {
        self.0 as usize
    }

    fn as_guarded(self) -> Option<GuardedEdgeId> {
        self.0.checked_sub(Entry::DEAD.0 + 1).map(GuardedEdgeId::from_raw)
    }

    #[inline]
    fn as_rule(self) -> Option<LexerRuleId> {
        self.0.checked_sub(1).map(LexerRuleId::from_raw)
    }
}

#[derive(Clone, Copy)]
struct Answer {
    condition: ConditionId,
    holds: bool,
}

/// The threads that have taken a character, before closure, and the conditions decided so far.
#[derive(Clone)]
struct Kernel {
    threads: Vec<Thread>,
    input: InputState,
    answers: Vec<Answer>,
}

impl Kernel {
    fn new(threads: Vec<Thread>, input: InputState) -> Kernel {
        Kernel { threads, input, answers: Vec::new() }
    }
}

/// A transition whose target depends on a condition in the text.
struct GuardedEdge {
    kernel: Kernel,
    condition: ConditionId,
    /// If the condition is false, and if it is true.
    targets: [Entry; 2],
}

#[derive(Default)]
pub(crate) struct DfaCache {
    table: Vec<Entry>,
    /// In the order of the rows, the first of which is unused.
    states: IndexSet<Box<[Thread]>, FxBuildHasher>,
    starts: IndexVec<ModeId, Entry>,
    /// For the classes that have no column.
    wide_edges: FxHashMap<(Entry, WideClass), Entry>,
    wide_classes: WideClasses,
    guarded_edges: IndexVec<GuardedEdgeId, GuardedEdge>,
    pub(super) closure: Closure,
    bytes: usize,
}

pub(super) enum Scan {
    Match {
        rule: LexerRuleId,
        end: usize,
    },
    /// `at` is where the last rule failed.
    NoMatch {
        at: usize,
    },
}

/// The progress through one token.
struct Scanner {
    at: usize,
    /// The rule of the longest match so far, and where that match ends.
    accepted: Entry,
    end: usize,
    threads_built: usize,
}

impl Scanner {
    #[inline]
    fn note_match(&mut self, accepting: Entry) {
        if accepting != Entry::UNKNOWN {
            self.accepted = accepting;
            self.end = self.at;
        }
    }

    /// Follows plain edges. Gives [`Entry::DEAD`], or the state from which the table cannot go on.
    #[inline]
    fn follow_known(
        &mut self,
        table: &[Entry],
        columns: &[u8; 256],
        bytes: &[u8],
        mut state: Entry,
    ) -> Entry {
        let column = |byte: u8| usize::from(columns[usize::from(byte)]);
        let edge = |state: Entry, at: usize| match bytes.get(at) {
            Some(&byte) => table[state.row() + column(byte)],
            None => Entry::UNKNOWN,
        };
        loop {
            let mut next = edge(state, self.at);
            // While a state leads to itself, no look-up has to wait for the one before.
            if next == state {
                let row = &table[state.row()..];
                let stays = |byte: &&u8| row.get(column(**byte)) == Some(&state);
                self.at += 1 + bytes[self.at + 1..].iter().take_while(stays).count();
                next = edge(state, self.at);
            }
            self.note_match(table[state.row() + MATCH_COLUMN]);
            if !next.is_state() {
                return if next == Entry::DEAD { next } else { state };
            }
            state = next;
            self.at += 1;
        }
    }
}

impl DfaCache {
    #[inline(always)]
    pub(super) fn scan(&mut self, dfa: &Dfa, mode: ModeId, place: Place) -> Scan {
        let mut state = match self.starts.get(mode) {
            Some(&state) if state.is_state() => state,
            _ => self.start(dfa, mode, place),
        };
        let mut scanner =
            Scanner { at: place.at, accepted: Entry::UNKNOWN, end: place.at, threads_built: 0 };
        let bytes = place.text.as_bytes();
        while state != Entry::DEAD {
            state = scanner.follow_known(&self.table, &dfa.columns.of_byte, bytes, state);
            if state != Entry::DEAD {
                state = self.leave_table(dfa, state, place, &mut scanner);
            }
        }
        match scanner.accepted.as_rule() {
            Some(rule) if self.closure.overflowed.is_none() => {
                let overscan = scanner.at - scanner.end;
                if overscan > FREE_OVERSCAN {
                    place.session.budget.spend(overscan + scanner.threads_built * COST_OF_THREAD);
                }
                Scan::Match { rule, end: scanner.end }
            }
            _ => Scan::NoMatch { at: scanner.at },
        }
    }

    /// Takes the steps for which the byte columns have no plain answer.
    #[inline(never)]
    fn leave_table(
        &mut self,
        dfa: &Dfa,
        mut state: Entry,
        place: Place,
        scanner: &mut Scanner,
    ) -> Entry {
        let mut rest = place.text[scanner.at..].chars();
        while let Some(character) = rest.next() {
            let after = place.text.len() - rest.as_str().len();
            let class = self.wide_classes.known(character);
            let column = class.and_then(|class| dfa.columns.of_wide_class(class));
            state = match column.map(|column| self.table[state.row() + column]) {
                Some(next) if next.is_state() => next,
                _ => self.step(dfa, state, character, Place { at: after, ..place }, scanner),
            };
            if state == Entry::DEAD {
                return state;
            }
            scanner.at = after;
            if rest.as_str().as_bytes().first().is_none_or(u8::is_ascii) {
                return state;
            }
            scanner.note_match(self.table[state.row() + MATCH_COLUMN]);
        }
        scanner.note_match(self.match_at_end(dfa, state, Place { at: scanner.at, ..place }));
        Entry::DEAD
    }

    #[cold]
    fn start(&mut self, dfa: &Dfa, mode: ModeId, place: Place) -> Entry {
        self.starts.resize(dfa.modes.len(), Entry::UNKNOWN);
        if self.starts[mode] == Entry::UNKNOWN {
            let kernel = Kernel::new(dfa.nfa.start(&dfa.modes[mode]), InputState::Ongoing);
            self.starts[mode] = self.build(dfa, kernel);
        }
        self.resolve(dfa, self.starts[mode], place)
    }

    fn step(
        &mut self,
        dfa: &Dfa,
        state: Entry,
        character: char,
        place: Place,
        scanner: &mut Scanner,
    ) -> Entry {
        let mut entry = *self.edge(dfa, state, character);
        if entry == Entry::UNKNOWN {
            let threads = dfa.nfa.advance(self.threads(dfa, state), Some(character.into()));
            scanner.threads_built += threads.len();
            if dfa.nfa.is_too_many(&threads) {
                self.closure.overflowed = Some(threads[threads.len() / 2].rule());
                return Entry::DEAD;
            }
            let is_full = self.bytes > MAX_CACHE_BYTES;
            if is_full {
                // The threads refer to the closure's call stacks.
                let closure = std::mem::take(&mut self.closure);
                *self = DfaCache { closure, ..DfaCache::default() };
            }
            entry = self.build(dfa, Kernel::new(threads, InputState::Ongoing));
            if !is_full {
                *self.edge(dfa, state, character) = entry;
            }
        }
        self.resolve(dfa, entry, place)
    }

    fn edge(&mut self, dfa: &Dfa, state: Entry, character: char) -> &mut Entry {
        if character.is_ascii() {
            let column = usize::from(dfa.columns.of_byte[character as usize]);
            return &mut self.table[state.row() + column];
        }
        let class = self.wide_classes.of(dfa.nfa, character);
        match dfa.columns.of_wide_class(class) {
            Some(column) => &mut self.table[state.row() + column],
            None => self.wide_edges.entry((state, class)).or_insert(Entry::UNKNOWN),
        }
    }

    /// The rule that matches by taking `EOF`, if any.
    #[cold]
    fn match_at_end(&mut self, dfa: &Dfa, state: Entry, place: Place) -> Entry {
        let threads = dfa.nfa.advance(self.threads(dfa, state), None);
        let entry = self.build(dfa, Kernel::new(threads, InputState::Ended));
        match self.resolve(dfa, entry, place) {
            Entry::DEAD => Entry::UNKNOWN,
            last => self.table[last.row() + MATCH_COLUMN],
        }
    }

    fn threads(&self, dfa: &Dfa, state: Entry) -> &[Thread] {
        &self.states[state.row() / dfa.columns.width - 1]
    }

    /// The state after the closure of `kernel`, or a guarded edge if a condition is in the way.
    fn build(&mut self, dfa: &Dfa, kernel: Kernel) -> Entry {
        let known = |condition| {
            let answer = kernel.answers.iter().find(|answer| answer.condition == condition)?;
            Some(answer.holds)
        };
        let threads = match self.closure.close_in(kernel.input, dfa.nfa, &kernel.threads, known) {
            Ok(threads) if threads.is_empty() => return Entry::DEAD,
            Ok(threads) => threads,
            Err(condition) => {
                self.bytes += size_of::<GuardedEdge>() + size_of_val(&kernel.threads[..]);
                let edge = GuardedEdge { kernel, condition, targets: [Entry::UNKNOWN; 2] };
                return Entry::guarded(self.guarded_edges.push(edge));
            }
        };
        let winner = threads.iter().find(|thread| thread.has_matched()).map(|thread| thread.rule());
        let size = size_of_val(&threads[..]);
        let width = dfa.columns.width;
        let (index, is_new) = self.states.insert_full(threads.into());
        let row = (index + 1) * width;
        if is_new {
            self.table.resize(row + width, Entry::UNKNOWN);
            self.table[row + MATCH_COLUMN] = Entry::accepting(winner);
            self.bytes += size + width * size_of::<Entry>();
        }
        Entry::state(row)
    }

    /// Follows guarded edges down to a state, or to [`Entry::DEAD`].
    fn resolve(&mut self, dfa: &Dfa, mut entry: Entry, place: Place) -> Entry {
        while let Some(id) = entry.as_guarded() {
            let edge = &self.guarded_edges[id];
            let holds = decide(dfa.nfa, edge.condition, place);
            entry = edge.targets[usize::from(holds)];
            if entry == Entry::UNKNOWN {
                let mut kernel = edge.kernel.clone();
                kernel.answers.push(Answer { condition: edge.condition, holds });
                entry = self.build(dfa, kernel);
                self.guarded_edges[id].targets[usize::from(holds)] = entry;
            }
        }
        entry
    }
}
