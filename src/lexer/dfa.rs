//! Finds the longest match at a place, building DFA states as the input needs them.
//!
//! A state is the offset of its row in one flat table. When the cache outgrows
//! its cap it is emptied and refilled, so memory is bounded and results are not affected.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::classes::{MATCH_COLUMN, WideClasses};
use super::nfa::{Condition, Nfa, StepId};
use super::{Closure, Lexer, Thread};
use crate::grammar::RuleId;

const MAX_CACHE_BYTES: usize = 32 << 20;

/// A table entry: a state, or one of these.
type Entry = u32;
const UNKNOWN: Entry = 0;
/// Entries from here up need more than a look-up.
const DEAD: Entry = 1 << 31;
/// Plus an index into [`Cache::questions`].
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
pub(crate) struct Cache {
    table: Vec<Entry>,
    /// In the order of the rows, the first of which is unused.
    states: IndexSet<Box<[Thread]>, FxBuildHasher>,
    starts: Vec<Entry>,
    wide_edges: FxHashMap<(Entry, u32), Entry>,
    wide_classes: WideClasses,
    questions: Vec<Question>,
    closure: Closure,
    bytes: usize,
}

/// Where the token began, and where the automaton is.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub text: &'a str,
    pub start: usize,
    pub at: usize,
}

/// The rule that won and the end of its text, or where every rule had failed.
pub(super) type Longest = Result<(RuleId, usize), usize>;

impl Cache {
    /// `place.start` lies before `place.at` if earlier text was kept by `more`.
    #[inline]
    pub(super) fn longest(&mut self, lexer: &Lexer, mode: usize, place: Place) -> Longest {
        let (bytes, columns, mut at) = (place.text.as_bytes(), &lexer.columns.of_byte, place.at);
        let mut state = match self.starts.get(mode) {
            Some(&state @ 1..DEAD) => state,
            _ => self.start(lexer, mode, place),
        };
        let (mut matched, mut end) = (0, at);
        while state != DEAD {
            let table = &self.table[..];
            let next = loop {
                let row = &table[state as usize..];
                let mut next = UNKNOWN;
                while let Some(&byte) = bytes.get(at) {
                    next = row[usize::from(columns[usize::from(byte)])];
                    if next != state {
                        break;
                    }
                    at += 1;
                }
                if row[MATCH_COLUMN] != 0 {
                    (matched, end) = (row[MATCH_COLUMN], at);
                }
                if !(1..DEAD).contains(&next) || next == state {
                    break next;
                }
                (state, at) = (next, at + 1);
            };
            if next == DEAD {
                break;
            }
            let Some(character) = place.text[at..].chars().next() else {
                if let Some(rule) = self.match_at_end(lexer, state, Place { at, ..place }) {
                    (matched, end) = (rule, at);
                }
                break;
            };
            let after = at + character.len_utf8();
            state = self.step(lexer, state, character, Place { at: after, ..place });
            at = if state == DEAD { at } else { after };
        }
        if matched == 0 { Err(at) } else { Ok((matched as RuleId - 1, end)) }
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

    fn step(&mut self, lexer: &Lexer, state: Entry, character: char, place: Place) -> Entry {
        let wide_class =
            (!character.is_ascii()).then(|| self.wide_classes.of(&lexer.nfa, character));
        let cell = || state as usize + usize::from(lexer.columns.of_byte[character as usize]);
        let mut entry = match wide_class {
            Some(class) => self.wide_edges.get(&(state, class)).copied().unwrap_or(UNKNOWN),
            None => self.table[cell()],
        };
        if entry == UNKNOWN {
            let kernel = lexer.nfa.advance(self.threads(lexer, state), Some(character.into()));
            let is_full = self.bytes > MAX_CACHE_BYTES;
            if is_full {
                *self = Cache { closure: std::mem::take(&mut self.closure), ..Cache::default() };
            }
            entry = self.build(lexer, kernel, false, Vec::new());
            match wide_class {
                _ if is_full => {}
                Some(class) => _ = self.wide_edges.insert((state, class), entry),
                None => self.table[cell()] = entry,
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

fn holds(nfa: &Nfa, condition: u32, place: Place) -> bool {
    match nfa.conditions[condition as usize] {
        Condition::Predicate(_) => true,
        Condition::Look { behind: false, negated, entry } => {
            matches_from(nfa, entry, place, None) != negated
        }
        Condition::Look { behind: true, negated, entry } => {
            let starts = place.text[place.start..place.at]
                .char_indices()
                .map(|(offset, _)| place.start + offset);
            let mut starts = starts.chain([place.at]).rev();
            starts.any(|at| matches_from(nfa, entry, Place { at, ..place }, Some(place.at)))
                != negated
        }
    }
}

/// Whether the body of a look-around matches from `place`, ending at `end` if that is given.
fn matches_from(nfa: &Nfa, entry: StepId, mut place: Place, end: Option<usize>) -> bool {
    let (mut closure, mut kernel) = (Closure::default(), vec![Thread::at(entry, 0)]);
    loop {
        let threads = closure
            .close(nfa, &kernel, false, |inner| Some(holds(nfa, inner, place)))
            .unwrap_or_default();
        let has_matched = threads.iter().any(|thread| thread.has_matched());
        if end == Some(place.at) || (has_matched && end.is_none()) {
            return has_matched;
        }
        let Some(character) = place.text[place.at..].chars().next().filter(|_| !threads.is_empty())
        else {
            return false;
        };
        kernel = nfa.advance(&threads, Some(character.into()));
        place.at += character.len_utf8();
    }
}
