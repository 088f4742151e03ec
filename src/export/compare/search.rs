//! Looks for inputs that two grammars treat differently.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::candidates::{Candidates, Leads};
use super::judge::{Difference, InputKind, Judge, Judgement};
use super::names::Names;
use super::pair::{Pair, Version};
use crate::run::example::{Sentences, Texts};
use crate::run::{Compiled, Parser};
use crate::source::{Error, SourceFile};

/// Rounds after the first witness in which a shorter one, or one of another kind, may turn up.
const FURTHER_ROUNDS: usize = 600;
/// Longer witnesses are not shortened.
const MAX_SHRUNK_TOKENS: usize = 400;
/// How many tokens in a row each pass of shortening tries to drop.
const SHRINK_PASSES: [usize; 12] = [32, 16, 8, 6, 5, 4, 3, 2, 1, 3, 2, 1];

pub(crate) struct Witness {
    pub difference: Difference,
    /// The old grammar's start rule, if it has parser rules.
    pub start: Option<String>,
    pub text: String,
    /// The sample that it is, or was cut from.
    pub sample: Option<PathBuf>,
    /// Where the input is accepted. A lexer grammar gives its tokens instead, and a change of
    /// labels the trees with their labels.
    pub trees: Pair<Option<String>>,
}

/// The generated inputs that were run, by the old grammar's verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tested {
    pub valid: usize,
    pub invalid: usize,
}

impl Tested {
    pub fn total(self) -> usize {
        self.valid + self.invalid
    }
}

/// A witness before it is shortened.
struct Found {
    text: String,
    sample: Option<PathBuf>,
}

pub(super) struct Search<'a> {
    compiled: Pair<&'a Compiled>,
    judge: Judge<'a>,
    /// The shortest of each kind.
    found: BTreeMap<Difference, Found>,
}

impl<'a> Search<'a> {
    pub fn new(parsers: Pair<Parser>, compiled: Pair<&'a Compiled>, names: &'a Names) -> Self {
        Search { compiled, judge: Judge::new(parsers, compiled, names), found: BTreeMap::new() }
    }

    pub fn try_file(&mut self, path: &Path) -> Result<(), Error> {
        let file = SourceFile::read(path, self.compiled.old.settings.encoding)?;
        self.try_text(&file.text, Some(path));
        Ok(())
    }

    /// Tries up to `budget` different inputs, taken from each grammar in turn.
    pub fn try_generated(&mut self, leads: Leads, budget: usize, seed: u64) -> Tested {
        let mut tested = Tested::default();
        if budget == 0 {
            return tested;
        }
        let texts = self.compiled.map(|compiled| Texts::of_lexer(&compiled.model));
        let seeds = Pair { old: seed, new: seed + 1 };
        let mut candidates = Pair::from_fn(|version| {
            let parser = &self.judge.parsers[version];
            let sentences =
                Sentences::new(self.compiled[version], &texts[version], parser, seeds[version]);
            Candidates::new(version, sentences, leads)
        });
        let mut seen = FxHashSet::default();
        let mut version = Version::Old;
        let mut rounds_left = 3 * budget;
        while rounds_left > 0 && seen.len() < budget {
            for text in candidates[version].next_batch() {
                if seen.len() == budget || !seen.insert(text.clone()) {
                    continue;
                }
                match self.try_text(&text, None) {
                    Some(Judgement { old_accepts: true, .. }) => tested.valid += 1,
                    Some(Judgement { old_accepts: false, .. }) => tested.invalid += 1,
                    None => {}
                }
            }
            version = version.other();
            rounds_left -= 1;
            if !self.found.is_empty() {
                rounds_left = rounds_left.min(FURTHER_ROUNDS);
            }
        }
        tested
    }

    /// `sample` is None for a generated text.
    fn try_text(&mut self, text: &str, sample: Option<&Path>) -> Option<Judgement> {
        let kind = if sample.is_some() { InputKind::Given } else { InputKind::Generated };
        let judgement = self.judge.judge(text, kind)?;
        if let Some(difference) = judgement.difference
            && self.found.get(&difference).is_none_or(|best| text.len() < best.text.len())
        {
            let found = Found { text: text.to_owned(), sample: sample.map(Path::to_owned) };
            self.found.insert(difference, found);
        }
        Some(judgement)
    }

    pub fn witnesses(mut self) -> Vec<Witness> {
        let start = self.compiled.old.model.parser_rules.get(self.judge.parsers.old.start);
        let mut witnesses = Vec::new();
        for (difference, Found { text, sample }) in std::mem::take(&mut self.found) {
            let text = self.shrink(difference, text);
            let trees = Pair::from_fn(|version| match difference {
                Difference::Label => self.judge.show_labelled_tree(version, &text),
                _ => self.judge.show_tree(version, &text),
            });
            let start = start.map(|rule| rule.name.clone());
            witnesses.push(Witness { difference, start, text, sample, trees });
        }
        witnesses
    }

    /// Drops runs of tokens for as long as the same kind of difference remains.
    fn shrink(&mut self, difference: Difference, mut text: String) -> String {
        let accepting = if difference == Difference::OnlyNew { Version::New } else { Version::Old };
        let mut tokens = self.judge.parsers[accepting].lex(&text).visible;
        let passes: &[usize] = if tokens.len() > MAX_SHRUNK_TOKENS { &[] } else { &SHRINK_PASSES };
        for length in passes {
            let mut at = 0;
            while at + length < tokens.len() {
                let before = &text[..tokens[at].range().start];
                let after = &text[tokens[at + length].range().start..];
                let shorter = format!("{before}{after}");
                if shorter.len() < text.len() && self.shows(difference, &shorter) {
                    tokens = self.judge.parsers[accepting].lex(&shorter).visible;
                    text = shorter;
                } else {
                    at += 1;
                }
            }
        }
        if self.shows(difference, text.trim_end()) { text.trim_end().to_owned() } else { text }
    }

    fn shows(&mut self, difference: Difference, text: &str) -> bool {
        let judgement = self.judge.judge(text, InputKind::Given);
        judgement.is_some_and(|judgement| judgement.difference == Some(difference))
    }
}
