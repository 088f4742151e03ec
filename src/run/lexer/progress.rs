//! How far rules get in a text that they do not match. For explanations, not for speed.

use super::nfa::Nfa;
use super::threads::{Closure, Thread};
use crate::read::grammar::LexerRuleId;
use crate::source::Span;

/// Characters that a search follows.
const MAX_LENGTH: usize = 2000;
/// Paths that it follows at once. Rules that nest can open very many.
const MAX_PATHS: usize = 2000;

/// A part of a token's rule that waits for a character.
pub(crate) struct Waiting {
    pub rule: LexerRuleId,
    pub place: Span,
}

impl Nfa {
    /// Where each of `rules` that can start with all of `text` stands after it.
    pub fn waiting_after(&self, rules: &[LexerRuleId], text: &str) -> Vec<Waiting> {
        if text.len() > MAX_LENGTH {
            return Vec::new();
        }
        let mut closure = Closure::default();
        let mut threads = closure.close_freely(self, &self.start(rules));
        for character in text.chars() {
            let kernel = self.advance(&threads, Some(character.into()));
            threads = closure.close_freely(self, &kernel);
            if threads.len() > MAX_PATHS || closure.overflowed.is_some() {
                return Vec::new();
            }
        }
        let waiting =
            |&thread: &Thread| Some(Waiting { rule: thread.rule(), place: self.place_of(thread)? });
        threads.iter().take(100).filter_map(waiting).collect()
    }

    /// Those of `rules` that can start as `text` does.
    pub fn starting_like(&self, rules: &[LexerRuleId], text: &str) -> Vec<LexerRuleId> {
        let Some(first) = text.chars().next() else { return Vec::new() };
        let threads = Closure::default().close_freely(self, &self.start(rules));
        let mut found: Vec<LexerRuleId> =
            self.taking(&threads, first).into_iter().map(Thread::rule).collect();
        found.dedup();
        found
    }

    /// The length of a match of `rule` that is possible only by passing over blanks between its
    /// parts. None if it matches without that, or not even so.
    pub fn match_across_blanks(&self, rule: LexerRuleId, text: &str) -> Option<usize> {
        let mut closure = Closure::default();
        let mut threads = closure.close_freely(self, &self.start(&[rule]));
        // The threads that took the last character.
        let mut previous: Vec<Thread> = Vec::new();
        let mut longest = None;
        let mut has_skipped = false;
        for (at, character) in text.char_indices().take(MAX_LENGTH) {
            if threads.len() > MAX_PATHS || closure.overflowed.is_some() {
                return None;
            }
            let takers = self.taking(&threads, character);
            if takers.is_empty() {
                // Where a rule provides for spaces itself, it is not their absence that it needs.
                let is_gap =
                    character.is_ascii_whitespace() && self.taking(&threads, ' ').is_empty();
                if !is_gap || at == 0 || longest.is_some() {
                    break;
                }
                let left: Vec<_> = previous.drain(..).map(|thread| self.place_of(thread)).collect();
                // A gap lies between two parts, not within a literal or a loop over one set.
                threads.retain(|&thread| left.is_empty() || !left.contains(&self.place_of(thread)));
                has_skipped = true;
                continue;
            }
            let kernel = self.advance(&takers, Some(character.into()));
            threads = closure.close_freely(self, &kernel);
            previous = takers;
            if threads.iter().any(|thread| thread.has_matched()) {
                if !has_skipped {
                    return None;
                }
                longest = Some(at + character.len_utf8());
            }
        }
        longest
    }

    fn taking(&self, threads: &[Thread], character: char) -> Vec<Thread> {
        let takes =
            |thread: &Thread| self.chars(*thread).is_some_and(|set| set.contains(character.into()));
        threads.iter().copied().filter(takes).collect()
    }

    fn place_of(&self, thread: Thread) -> Option<Span> {
        let own = &self.written_steps[thread.rule()];
        let mut all = own.iter().chain(self.written_steps.iter().flatten());
        all.find(|written| written.step == thread.step).map(|written| written.span)
    }
}
