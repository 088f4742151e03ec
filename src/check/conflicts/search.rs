//! Looks for an input on which a conflict is ambiguous, or goes on for as long as one likes.
//!
//! The rivals advance together, breadth first. When one finishes its rule, a real caller is
//! chosen for all, so every prefix found can occur. An ambiguity counts only once the engine has
//! seen it.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Conflict;
use crate::read::grammar::{EOF, TokenType};
use crate::run::engine::TokenClasses;
use crate::run::engine::{Atn, Branch, Op, Paths, StackGraph, StackSetId, StateId};
use crate::run::example::Speller;
use crate::run::{Ambiguity, Parser, Scope};

const MAX_STEPS: usize = 1500;
/// Callers tried for one token, and inputs put to the engine.
const MAX_CALLERS: usize = 6;
const MAX_TRIALS: usize = 12;
/// How often a stretch of tokens must be able to repeat.
const REPEATS: usize = 40;

pub(super) enum Outcome<'a> {
    Ambiguous { input: String, ambiguity: Box<Ambiguity> },
    Unbounded { branches: Vec<&'a Branch>, prefix: Vec<TokenType>, repeated: Vec<TokenType> },
    Unknown,
    Settled(usize),
}

/// The rivals that are alive after some tokens.
#[derive(Clone)]
struct Point {
    /// Indexes into the conflict's branches, with their stacks.
    rivals: Vec<(usize, StackSetId)>,
    tokens: Vec<TokenType>,
    /// The callers chosen so far, innermost first.
    calls: Vec<StateId>,
}

pub(super) struct Search<'a, 'b, 's> {
    pub atn: &'a Atn,
    pub stacks: &'b mut StackGraph,
    pub paths: &'b Paths<'a>,
    pub speller: &'b mut Speller<'s>,
    pub parser: &'b mut Parser,
    pub conflict: &'b Conflict<'a>,
}

impl<'a> Search<'a, '_, '_> {
    pub fn run(mut self) -> Outcome<'a> {
        let rivals = self
            .conflict
            .branches
            .iter()
            .map(|branch| self.stacks.push(self.atn, branch.view, StackSetId::EMPTY))
            .enumerate()
            .collect();
        let mut queue = VecDeque::from([Point { rivals, tokens: Vec::new(), calls: Vec::new() }]);
        let (mut seen, mut tried, mut classes) =
            (FxHashSet::default(), FxHashSet::default(), TokenClasses::default());
        let (mut outcome, mut steps) = (Outcome::Unknown, 0);
        while let Some(point) = queue.pop_front() {
            for sentence in self.common_sentences(&point) {
                if tried.len() < MAX_TRIALS
                    && tried.insert(sentence.clone())
                    && let Some(confirmed) = self.confirm(&sentence)
                {
                    return confirmed;
                }
            }
            let tokens = if steps < MAX_STEPS {
                self.shared_tokens(&point, &mut classes)
            } else {
                Vec::new()
            };
            for token in tokens {
                for next in self.successors(&point, token) {
                    steps += 1;
                    if matches!(outcome, Outcome::Unknown) {
                        outcome = self.repetition(&next).unwrap_or(outcome);
                    }
                    if steps <= MAX_STEPS && seen.insert((next.rivals.clone(), self.outer(&next))) {
                        queue.push_back(next);
                    }
                }
            }
        }
        outcome
    }

    /// The routine whose end is the bottom of the stacks.
    fn outer(&self, point: &Point) -> usize {
        point
            .calls
            .last()
            .map_or(self.conflict.decision.routine, |&call| self.atn.info(call).routine)
            as usize
    }

    fn shared_tokens(&mut self, point: &Point, classes: &mut TokenClasses) -> Vec<TokenType> {
        let [mut once, mut twice] =
            [(); 2].map(|()| FixedBitSet::with_capacity(self.atn.token_count));
        let mut fronts = Vec::new();
        for &(_, set) in &point.rivals {
            let mut own = self.stacks.first(self.atn, set);
            if self.stacks.is_nullable(set) {
                own.union_with(&self.atn.routines[self.outer(point)].follow);
            }
            fronts.extend(self.stacks.fronts(self.atn, set));
            twice.union_with(&(&once & &own));
            once.union_with(&own);
        }
        let mut tokens = classes.representatives(self.atn, fronts, twice);
        tokens.retain(|&token| token != EOF && self.paths.is_usable(token));
        tokens
    }

    fn successors(&mut self, point: &Point, token: TokenType) -> Vec<Point> {
        let mut contexts = vec![Vec::new()];
        if point.rivals.iter().any(|rival| self.stacks.is_nullable(rival.1)) {
            contexts.extend(self.callers_that_take(self.outer(point), token));
        }
        let (atn, stacks) = (self.atn, &mut *self.stacks);
        let step = |calls: Vec<StateId>| {
            let resumes = calls.iter().rev().filter_map(|&call| {
                if let Op::Call { resume, .. } = atn.op(call) { Some(resume) } else { None }
            });
            let below = stacks.chain(atn, resumes);
            let mut rivals = point.rivals.clone();
            rivals.retain_mut(|(_, set)| {
                let whole = stacks.append(atn, *set, below);
                *set = stacks.after(atn, whole, token);
                *set != StackSetId::NONE
            });
            (rivals.len() > 1).then(|| Point {
                rivals,
                tokens: [&point.tokens[..], &[token]].concat(),
                calls: [&point.calls[..], &calls].concat(),
            })
        };
        contexts.into_iter().filter_map(step).collect()
    }

    /// Chains of calls, innermost first, after which `token` can follow `routine`. Short sentences
    /// come first.
    fn callers_that_take(&mut self, routine: usize, token: TokenType) -> Vec<Vec<StateId>> {
        let (atn, mut found) = (self.atn, Vec::new());
        let (mut queue, mut seen) =
            (VecDeque::from([(routine, Vec::new())]), FxHashSet::from_iter([routine]));
        while let Some((inner, chain)) = queue.pop_front().filter(|_| found.len() < 4 * MAX_CALLERS)
        {
            for &call in &atn.routines[inner].call_sites {
                let (Op::Call { resume, precedence: 0, .. }, caller) =
                    (atn.op(call), atn.info(call).routine as usize)
                else {
                    continue;
                };
                let longer = || [&chain[..], &[call]].concat();
                if self.stacks.after_state(atn, resume, token) != StackSetId::NONE {
                    found.push(longer());
                }
                if atn.info(resume).is_nullable
                    && atn.routines[caller].follow.contains(token as usize)
                    && seen.insert(caller)
                {
                    queue.push_back((caller, longer()));
                }
            }
        }
        found.sort_by_key(|chain| self.paths.length_around(chain[chain.len() - 1]));
        found.truncate(MAX_CALLERS);
        found
    }

    /// Sentences in which the shortest end of one rival also ends another.
    fn common_sentences(&mut self, point: &Point) -> Vec<Vec<TokenType>> {
        let mut sentences = Vec::new();
        for &(own, set) in &point.rivals {
            let Some(end) = self.paths.complete_set(self.stacks, set) else { continue };
            let also_ends = |&(other, set): &(usize, StackSetId)| {
                other != own && {
                    let after = self.stacks.after_all(self.atn, set, &end);
                    self.stacks.is_nullable(after)
                }
            };
            if point.rivals.iter().any(also_ends)
                && let Some([mut tokens, after]) =
                    self.paths.around(self.conflict.decision.routine as usize, &point.calls)
                && self.paths.lead_to(self.conflict.state, &mut tokens).is_some()
            {
                sentences.push([tokens, point.tokens.clone(), end, after].concat());
            }
        }
        sentences.sort_by_key(Vec::len);
        sentences
    }

    fn confirm(&mut self, sentence: &[TokenType]) -> Option<Outcome<'a>> {
        let input = self.speller.spell(sentence)?;
        let (quoted, parse) = (input.quoted(), self.parser.parse_tokens(input.text, input.tokens));
        let is_ours = |found: &Ambiguity| {
            let mut rivals = found.diagnostic.finding.related.iter();
            found.decision == self.conflict.decision.span
                && rivals
                    .all(|rival| self.conflict.branches.iter().any(|branch| branch.span == rival.0))
        };
        let ambiguity = self.parser.ambiguities(&parse, Scope::Every).into_iter().find(is_ours)?;
        Some(Outcome::Ambiguous { input: quoted, ambiguity: Box::new(ambiguity) })
    }

    /// Whether the last tokens of a point can come again and again with two rivals staying alive.
    fn repetition(&mut self, point: &Point) -> Option<Outcome<'a>> {
        (1..=point.tokens.len().min(4)).find_map(|length| {
            let (repeated, mut rivals) =
                (&point.tokens[point.tokens.len() - length..], point.rivals.clone());
            for _ in 0..REPEATS {
                rivals
                    .iter_mut()
                    .for_each(|(_, set)| *set = self.stacks.after_all(self.atn, *set, repeated));
                rivals.retain(|rival| rival.1 != StackSetId::NONE);
                if rivals.len() < 2 {
                    return None;
                }
            }
            let branches = rivals.iter().map(|rival| self.conflict.branches[rival.0]).collect();
            Some(Outcome::Unbounded {
                branches,
                prefix: point.tokens.clone(),
                repeated: repeated.to_vec(),
            })
        })
    }
}
