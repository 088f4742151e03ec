//! Seeded random inputs: sentences through a chosen branch, and near misses.
//!
//! These are only candidates. A predicate, an ambiguity or the lexer may take one another way.

use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::speller::{Speller, Spelt};
use super::texts::Texts;
use crate::read::grammar::{Declared, LexerRuleId, TokenType};
use crate::run::engine::{Affixes, Detours, Op, Paths, StateId};
use crate::run::{Compiled, Coverage, Goal, Parser, Transition, goals};

/// Tries at a sentence that really takes a branch.
const ATTEMPTS: u32 = 24;

pub(crate) struct Sentences<'a> {
    pub random: Rng,
    pub goals: Vec<Goal>,
    /// The tokens for which no text was found.
    unspelt: Vec<TokenType>,
    compiled: &'a Compiled,
    paths: Paths<'a>,
    speller: Speller<'a>,
    tokens: Vec<TokenType>,
    quoted: FxHashMap<TokenType, Vec<&'a str>>,
}

impl<'a> Sentences<'a> {
    /// `compiled` is the grammar of `parser`.
    pub fn new(compiled: &'a Compiled, texts: &'a Texts, parser: &Parser, seed: u64) -> Self {
        let start = parser.start;
        let mut speller = Speller::new(&compiled.model, &compiled.lexer, texts);
        speller.use_host_code(parser);
        let mut usable: BTreeSet<TokenType> = compiled.model.usable_tokens().tokens().collect();
        usable.extend(speller.host_made_tokens());
        let (tokens, unspelt): (Vec<_>, Vec<_>) =
            usable.into_iter().partition(|&token| !speller.texts_of(token).is_empty());
        let paths = Paths::new(compiled.detailed(), tokens.iter().copied().collect(), start);
        Sentences {
            random: Rng::with_seed(seed),
            goals: goals(compiled, start),
            unspelt,
            compiled,
            paths,
            quoted: speller.quoted_texts(),
            speller,
            tokens,
        }
    }

    /// The tokens that the parser uses and only host code emits, for which no text was found.
    pub fn unspelt_host_tokens(&self) -> Vec<TokenType> {
        let atn = self.paths.atn;
        let is_left_to_code =
            |token| self.compiled.model.vocabulary[token].declared == Declared::List;
        let is_used = |wanted| {
            atn.ops.iter().any(|op| matches!(*op, Op::Match { token, .. } if token == wanted))
        };
        self.unspelt
            .iter()
            .copied()
            .filter(|&token| is_left_to_code(token) && is_used(token))
            .collect()
    }

    /// A sentence that takes `transition`. With `wildness` 0 it is a shortest one.
    pub fn through(&mut self, transition: Transition, wildness: u32) -> Option<Spelt> {
        let atn = self.paths.atn;
        let random = &mut self.random;
        let routine = atn.routine_of(transition.from);
        let mut calls = Vec::new();
        for _ in 0..random.u32(..=wildness.min(6)) {
            let inner = calls.last().map_or(routine, |&call| atn.routine_of(call));
            if let Some(&call) = random.choice(&atn.routines[inner].call_sites)
                && self.paths.is_in_sentence(call)
            {
                calls.push(call);
            }
        }
        let Affixes { before: mut tokens, mut after } = self.paths.around(routine, &calls)?;
        self.paths.lead_to(transition.from, &mut tokens)?;
        let rarity = 1 << random.u32(..5);
        let detours = Detours { most: random.u32(..=2 * wildness), rarity };
        self.paths.wander(transition.to, detours, random, &mut tokens)?;
        // What follows in the caller can decide how the rule itself is read.
        if let Some(Op::Call { next, .. }) = calls.first().map(|&call| atn.op(call)) {
            let mut shortest = Vec::new();
            self.paths.complete(next, &mut shortest)?;
            after.drain(..shortest.len());
            let detours = Detours { most: random.u32(..=wildness / 2), rarity };
            self.paths.wander(next, detours, random, &mut tokens)?;
        }
        tokens.extend(after);
        let spelt = self.speller.spell_with(&tokens, |speller, token| {
            let varied =
                (random.u32(..=wildness) > 0).then(|| speller.random_text(token, random)).flatten();
            let quoted = self
                .quoted
                .get(&token)
                .filter(|_| random.bool())
                .and_then(|texts| random.choice(texts))
                .map(|&text| text.to_owned());
            quoted
                .into_iter()
                .chain(varied)
                .chain(speller.texts_of(token).iter().cloned())
                .collect()
        });
        // The way round a predicate may hold a token that the lexer makes only in another mode.
        if spelt.is_none() && self.compiled.host.is_some() {
            return self.speller.spell_loosely(&tokens);
        }
        spelt
    }

    /// A sentence through any branch or, if the grammar has no parser rules, some tokens.
    pub fn any(&mut self, wildness: u32) -> Option<Spelt> {
        match self.random.choice(&self.goals) {
            Some(goal) => self.through(goal.transition, wildness),
            None => {
                let tokens: Vec<_> = (0..=wildness)
                    .filter_map(|_| self.random.choice(&self.tokens).copied())
                    .collect();
                self.speller.spell_with(&tokens, |speller, token| {
                    speller.random_text(token, &mut self.random).into_iter().collect()
                })
            }
        }
    }

    /// A sentence in which the parser matches `token`.
    pub fn with_token(&mut self, token: TokenType, wildness: u32) -> Option<Spelt> {
        let atn = self.paths.atn;
        let takes = |state: &StateId| atn.matched(&atn.op(*state), token).is_some();
        let state = self.random.choice(atn.ops.indices().filter(takes).collect::<Vec<_>>())?;
        let next = atn.matched(&atn.op(state), token)?;
        let mut inner = vec![token];
        let detours = Detours { most: wildness, rarity: 4 };
        self.paths.wander(next, detours, &mut self.random, &mut inner)?;
        let tokens = self.paths.sentence(state, &inner)?;
        self.speller.spell_with(&tokens, |speller, token| speller.texts_of(token).to_vec())
    }

    /// A sentence that the parser accepts by way of `goal`. It is added to `coverage`.
    pub fn reaching(
        &mut self,
        goal: &Goal,
        least_wildness: u32,
        parser: &mut Parser,
        coverage: &mut Coverage,
    ) -> Option<String> {
        (0..ATTEMPTS).find_map(|attempt| {
            let text = self.through(goal.transition, least_wildness + attempt.div_ceil(4))?.text;
            coverage.add_if_takes(&parser.parse_generated(&text)?, goal).then_some(text)
        })
    }

    /// The text with one token dropped, doubled, replaced or added, or with one character changed.
    pub fn near_miss(&mut self, sentence: &Spelt) -> Option<String> {
        let text = &sentence.text;
        let random = &mut self.random;
        let spot = random.choice(&sentence.tokens.visible)?.range();
        let rule = LexerRuleId::new(random.choice(0..self.compiled.model.lexer_rules.len())?);
        let own = &text[spot.clone()];
        let other = self.speller.any_text(rule, random).unwrap_or_default();
        let gap = if text[..spot.start].ends_with(' ') || text[spot.end..].starts_with(' ') {
            " "
        } else {
            ""
        };
        let replacement = match random.u32(..10) {
            0..3 => String::new(),
            3 => format!("{own}{gap}{own}"),
            4..6 => other,
            6..8 => format!("{other}{gap}{own}"),
            _ => {
                let mut characters: Vec<char> = own.chars().collect();
                let at = random.usize(..=characters.len());
                characters.splice(
                    at..characters.len().min(at + random.usize(..2)),
                    random.bool().then(|| random.char(' '..='~')),
                );
                characters.into_iter().collect()
            }
        };
        Some([&text[..spot.start], &replacement, &text[spot.end..]].concat())
    }
}
