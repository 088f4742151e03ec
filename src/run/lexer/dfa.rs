//! Finds the longest match at a place, building DFA states as the input needs them.
//!
//! A state is the offset of its row in one flat table. When the cache outgrows
//! its cap it is emptied and refilled, so memory is bounded and results are not affected.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::classes::{MATCH_COLUMN, WIDE_COLUMNS, WideClasses};
use super::conditions::{Place, holds};
use super::{Closure, Lexer, Thread};
use crate::read::grammar::RuleId;

const MAX_CACHE_BYTES: usize = 32 << 20;
/// Paths through recursive rules that may be open at once, beyond a few for each step of the
/// automaton.
pub(crate) const MAX_THREADS: usize = 2000;
pub(super) const SHORT_OVERSHOOT: usize = 64;
/// Building a state takes about as long for each of its threads as reading this many characters.
pub(super) const COST_OF_THREAD: usize = 256;

/// A table entry: a state, or one of these.
type Entry = u32;
const UNKNOWN: Entry = 0;
/// Entries from here up need more than a look-up.
const DEAD: Entry = 1 << 31;
/// Plus an index into [`DfaCache::questions`].
const QUESTION: Entry = DEAD + 1;

/// A transition whose target depends on a condition in the text.
struct Question {
    kernel: Vec<Thread>,
    at_end: bool,
    answered: Vec<(u32, bool)>,
    condition: u32,
    next: [Entry; 2],
}

#[derive(Default)]
pub(crate) struct DfaCache {
    table: Vec<Entry>,
    /// In the order of the rows, the first of which is unused.
    states: IndexSet<Box<[Thread]>, FxBuildHasher>,
    starts: Vec<Entry>,
    wide_edges: FxHashMap<(Entry, u32), Entry>,
    wide_classes: WideClasses,
    questions: Vec<Question>,
    pub(super) closure: Closure,
    bytes: usize,
    /// The cost of reading past the ends of tokens in this input, in characters.
    pub(super) waste: usize,
}

/// The rule that won and the end of its text, or where every rule had failed.
pub(super) type Longest = Result<(RuleId, usize), usize>;

/// The progress through one token.
struct Scan {
    at: usize,
    /// One more than the rule of the longest match so far, or 0; and where that match ends.
    matched: Entry,
    end: usize,
    threads_built: usize,
}

impl Scan {
    #[inline]
    fn note(&mut self, matched: Entry) {
        if matched != 0 {
            (self.matched, self.end) = (matched, self.at);
        }
    }

    /// Follows plain edges. Gives [`DEAD`], or the state from which the table cannot go on.
    #[inline]
    fn follow_known(
        &mut self,
        table: &[Entry],
        columns: &[u8; 256],
        bytes: &[u8],
        mut state: Entry,
    ) -> Entry {
        let edge = |state: Entry, at: usize| match bytes.get(at) {
            Some(&byte) => table[state as usize + usize::from(columns[usize::from(byte)])],
            None => UNKNOWN,
        };
        loop {
            let mut next = edge(state, self.at);
            // While a state leads to itself no look-up waits for the one before.
            if next == state {
                let row = &table[state as usize..];
                let stays =
                    |byte: &&u8| row.get(usize::from(columns[usize::from(**byte)])) == Some(&state);
                self.at += 1 + bytes[self.at + 1..].iter().take_while(stays).count();
                next = edge(state, self.at);
            }
            self.note(table[state as usize + MATCH_COLUMN]);
            match next {
                1..DEAD => (state, self.at) = (next, self.at + 1),
                DEAD => return DEAD,
                _ => return state,
            }
        }
    }
}

impl DfaCache {
    #[inline(always)]
    pub(super) fn longest(&mut self, lexer: &Lexer, mode: usize, place: Place) -> Longest {
        let mut state = match self.starts.get(mode) {
            Some(&state @ 1..DEAD) => state,
            _ => self.start(lexer, mode, place),
        };
        let mut scan = Scan { at: place.at, matched: 0, end: place.at, threads_built: 0 };
        while state != DEAD {
            state = scan.follow_known(
                &self.table,
                &lexer.columns.of_byte,
                place.text.as_bytes(),
                state,
            );
            if state != DEAD {
                state = self.leave_table(lexer, state, place, &mut scan);
            }
        }
        if scan.at - scan.end > SHORT_OVERSHOOT && scan.matched != 0 {
            self.waste += scan.at - scan.end + scan.threads_built * COST_OF_THREAD;
        }
        if scan.matched == 0 || self.closure.overflowed.is_some() {
            Err(scan.at)
        } else {
            Ok((scan.matched as RuleId - 1, scan.end))
        }
    }

    /// Takes the steps for which the byte columns have no plain answer.
    #[inline(never)]
    fn leave_table(
        &mut self,
        lexer: &Lexer,
        mut state: Entry,
        place: Place,
        scan: &mut Scan,
    ) -> Entry {
        let mut rest = place.text[scan.at..].chars();
        while let Some(character) = rest.next() {
            let after = place.text.len() - rest.as_str().len();
            let known =
                self.wide_classes.known(character).and_then(|class| self.cell(lexer, state, class));
            state = match known.map(|cell| self.table[cell]) {
                Some(next @ 1..DEAD) => next,
                _ => self.step(lexer, state, character, Place { at: after, ..place }, scan),
            };
            if state == DEAD {
                return DEAD;
            }
            scan.at = after;
            if rest.as_str().as_bytes().first().is_none_or(u8::is_ascii) {
                return state;
            }
            scan.note(self.table[state as usize + MATCH_COLUMN]);
        }
        scan.note(self.match_at_end(lexer, state, Place { at: scan.at, ..place }).unwrap_or(0));
        DEAD
    }

    /// Where the table keeps the edge for a class of non-ASCII characters; only the first few have
    /// a column.
    #[inline]
    fn cell(&self, lexer: &Lexer, state: Entry, class: u32) -> Option<usize> {
        (class as usize <= WIDE_COLUMNS)
            .then(|| state as usize + lexer.columns.width - class as usize)
    }

    #[cold]
    fn start(&mut self, lexer: &Lexer, mode: usize, place: Place) -> Entry {
        self.starts.resize(lexer.modes.len(), UNKNOWN);
        if self.starts[mode] == UNKNOWN {
            self.starts[mode] =
                self.build(lexer, lexer.nfa.start(&lexer.modes[mode]), false, Vec::new());
        }
        self.answer(lexer, self.starts[mode], place)
    }

    fn step(
        &mut self,
        lexer: &Lexer,
        state: Entry,
        character: char,
        place: Place,
        scan: &mut Scan,
    ) -> Entry {
        let class =
            if character.is_ascii() { 0 } else { self.wide_classes.of(&lexer.nfa, character) };
        let cell = match class {
            0 => Some(state as usize + usize::from(lexer.columns.of_byte[character as usize])),
            _ => self.cell(lexer, state, class),
        };
        let mut entry = match cell {
            Some(cell) => self.table[cell],
            None => self.wide_edges.get(&(state, class)).copied().unwrap_or(UNKNOWN),
        };
        if entry == UNKNOWN {
            let kernel = lexer.nfa.advance(self.threads(lexer, state), Some(character.into()));
            scan.threads_built += kernel.len();
            if kernel.len() > MAX_THREADS + 4 * lexer.nfa.steps.len() {
                self.closure.overflowed = Some(kernel[kernel.len() / 2].rule());
                return DEAD;
            }
            let is_full = self.bytes > MAX_CACHE_BYTES;
            if is_full {
                *self = DfaCache {
                    closure: std::mem::take(&mut self.closure),
                    waste: self.waste,
                    ..DfaCache::default()
                };
            }
            entry = self.build(lexer, kernel, false, Vec::new());
            match cell {
                _ if is_full => {}
                Some(cell) => self.table[cell] = entry,
                None => _ = self.wide_edges.insert((state, class), entry),
            }
        }
        self.answer(lexer, entry, place)
    }

    #[cold]
    fn match_at_end(&mut self, lexer: &Lexer, state: Entry, place: Place) -> Option<Entry> {
        let entry = self.build(
            lexer,
            lexer.nfa.advance(self.threads(lexer, state), None),
            true,
            Vec::new(),
        );
        let state = self.answer(lexer, entry, place);
        self.table.get(state as usize + MATCH_COLUMN).copied().filter(|&rule| rule != 0)
    }

    fn threads(&self, lexer: &Lexer, state: Entry) -> &[Thread] {
        &self.states[state as usize / lexer.columns.width - 1]
    }

    fn build(
        &mut self,
        lexer: &Lexer,
        kernel: Vec<Thread>,
        at_end: bool,
        answered: Vec<(u32, bool)>,
    ) -> Entry {
        let known =
            |condition| answered.iter().find(|answer| answer.0 == condition).map(|answer| answer.1);
        let threads = match self.closure.close(&lexer.nfa, &kernel, at_end, known) {
            Ok(threads) if threads.is_empty() => return DEAD,
            Ok(threads) => threads,
            Err(condition) => {
                self.bytes += size_of::<Question>() + size_of_val(&kernel[..]);
                self.questions.push(Question {
                    kernel,
                    at_end,
                    answered,
                    condition,
                    next: [UNKNOWN; 2],
                });
                return QUESTION + self.questions.len() as Entry - 1;
            }
        };
        let winner = threads
            .iter()
            .find(|thread| thread.has_matched())
            .map_or(0, |thread| thread.rule() + 1);
        let (size, width) = (size_of_val(&threads[..]), lexer.columns.width);
        let (index, is_new) = self.states.insert_full(threads.into());
        let row = (index + 1) * width;
        if is_new {
            self.table.resize(row + width, UNKNOWN);
            self.table[row + MATCH_COLUMN] = winner as Entry;
            self.bytes += size + width * size_of::<Entry>();
        }
        row as Entry
    }

    /// Follows questions down to a state, or to [`DEAD`].
    fn answer(&mut self, lexer: &Lexer, mut entry: Entry, place: Place) -> Entry {
        while entry >= QUESTION {
            let index = (entry - QUESTION) as usize;
            let question = &self.questions[index];
            let holds = holds(&lexer.nfa, question.condition, place);
            entry = question.next[usize::from(holds)];
            if entry == UNKNOWN {
                let answered = [&question.answered[..], &[(question.condition, holds)]].concat();
                entry = self.build(lexer, question.kernel.clone(), question.at_end, answered);
                self.questions[index].next[usize::from(holds)] = entry;
            }
        }
        entry
    }
}
