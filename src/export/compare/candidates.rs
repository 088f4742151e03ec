//! Generates the inputs on which two grammars are most likely to differ.

use super::lexers::Disputed;
use super::pair::{Pair, Version};
use crate::run::Goal;
use crate::run::example::Sentences;
use crate::source::Span;

/// Where the proof failed.
#[derive(Clone, Copy)]
pub(super) struct Leads<'a> {
    pub disputed: &'a [Disputed],
    /// The alternatives that differ.
    pub changed: &'a Pair<Vec<Span>>,
}

/// Inputs from one of the grammars: mostly through what changed, and sometimes through anything.
pub(super) struct Candidates<'a> {
    version: Version,
    sentences: Sentences<'a>,
    disputed: &'a [Disputed],
    /// The goals within the alternatives that differ.
    focus: Vec<Goal>,
    /// How many batches have been given.
    turn: usize,
}

impl<'a> Candidates<'a> {
    pub fn new(version: Version, sentences: Sentences<'a>, leads: Leads<'a>) -> Self {
        let is_changed =
            |goal: &Goal| leads.changed[version].iter().any(|span| span.contains(goal.span));
        let focus = sentences.goals.iter().copied().filter(is_changed).collect();
        Candidates { version, sentences, disputed: leads.disputed, focus, turn: 0 }
    }

    pub fn next_batch(&mut self) -> Vec<String> {
        // Later sentences may stray further from the shortest.
        let wildness = self.sentences.random.u32(..=(1 + self.turn as u32 / 16).min(8));
        let batch = match self.disputed_text() {
            Some(disputed) => self.around(disputed, wildness),
            None => self.through_goal(wildness),
        };
        self.turn += 1;
        batch
    }

    /// Disputed texts get one turn in four, or three if no alternative differs.
    fn disputed_text(&self) -> Option<&'a Disputed> {
        let has_turn = match self.turn % 4 {
            0 => false,
            1 => true,
            _ => self.focus.is_empty(),
        };
        if !has_turn || self.disputed.is_empty() {
            return None;
        }
        Some(&self.disputed[self.turn / 4 % self.disputed.len()])
    }

    /// The disputed text in the place of a sentence's token, before that token, and alone.
    fn around(&mut self, disputed: &Disputed, wildness: u32) -> Vec<String> {
        let sentences = &mut self.sentences;
        let wanted = if self.turn % 4 == 3 { None } else { disputed.tokens[self.version] };
        let sentence = wanted.and_then(|token| sentences.with_token(token, wildness));
        let Some(sentence) = sentence.or_else(|| sentences.any(wildness)) else {
            return vec![disputed.text.clone()];
        };
        let tokens = sentence.tokens.visible.iter();
        let spots: Vec<_> =
            tokens.filter(|token| wanted.is_none_or(|wanted| token.kind == wanted)).collect();
        let spot = sentences.random.choice(spots).map_or(0..0, |token| token.range());
        let before = &sentence.text[..spot.start];
        let token = &sentence.text[spot.clone()];
        let after = &sentence.text[spot.end..];
        let text = &disputed.text;
        vec![
            format!("{before}{text}{after}"),
            format!("{before}{text}{token}{after}"),
            format!("{before}{text}\n{token}{after}"),
            text.clone(),
        ]
    }

    /// A sentence and, on some turns, a near miss of it.
    fn through_goal(&mut self, wildness: u32) -> Vec<String> {
        let sentences = &mut self.sentences;
        let goal = if self.focus.is_empty() {
            sentences.goals.get(self.turn).copied()
        } else if self.turn % 8 == 7 {
            None
        } else {
            Some(self.focus[sentences.random.usize(..self.focus.len())])
        };
        let sentence = match goal {
            Some(goal) => sentences.through(goal.transition, wildness),
            None => sentences.any(wildness),
        };
        let Some(sentence) = sentence else { return Vec::new() };
        let mut batch = vec![sentence.text.clone()];
        if self.focus.is_empty() || self.turn.is_multiple_of(4) {
            batch.extend(sentences.near_miss(&sentence));
        }
        batch
    }
}
