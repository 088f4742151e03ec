//! Looks for an input on which a conflict is ambiguous, or goes on for as long as one likes.
//!
//! The rivals advance together, breadth first. When one finishes its rule, a real caller is
//! chosen for all, so every prefix found can occur. An ambiguity counts only once the engine has
//! seen it.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::overlap::{Conflict, Overlap};
use crate::read::grammar::TokenType;
use crate::run::engine::{
    Atn, Branch, Op, Paths, RoutineId, StackGraph, StackSetId, StateId, TokenClasses,
};
use crate::run::example::Speller;
use crate::run::{Ambiguity, Parser, Scope};

const MAX_STEPS: usize = 1500;
/// Chains of callers tried for one token.
const MAX_CALLERS: usize = 6;
/// Inputs put to the engine for one conflict.
const MAX_TRIALS: usize = 12;
/// The longest stretch of tokens that is tested for repeating.
const MAX_PERIOD: usize = 4;
/// How often a stretch of tokens must be able to repeat.
const REPEATS: usize = 40;

pub(super) enum Outcome<'a> {
    Ambiguous { input: String, ambiguity: Box<Ambiguity> },
    Unbounded(Repetition<'a>),
    Unknown,
    Settled { lookahead: usize },
}

/// Branches that stay alive on `prefix` and then on `repeated` again and again.
pub(super) struct Repetition<'a> {
    pub branches: Vec<&'a Branch>,
    pub prefix: Vec<TokenType>,
    pub repeated: Vec<TokenType>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Rival {
    /// An index into the conflict's branches.
    branch: usize,
    stacks: StackSetId,
}

/// The rivals that are alive after some tokens.
struct Point {
    rivals: Vec<Rival>,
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
        let mut queue = VecDeque::from([self.start()]);
        let mut seen = FxHashSet::default();
        let mut tried = FxHashSet::default();
        let mut classes = TokenClasses::default();
        let mut repetition = None;
        let mut steps = 0;
        while let Some(point) = queue.pop_front() {
            for sentence in self.common_sentences(&point) {
                if tried.len() < MAX_TRIALS
                    && tried.insert(sentence.clone())
                    && let Some(ambiguous) = self.confirm(&sentence)
                {
                    return ambiguous;
                }
            }
            if steps >= MAX_STEPS {
                continue;
            }
            for token in self.shared_tokens(&point, &mut classes) {
                for next in self.successors(&point, token) {
                    steps += 1;
                    if repetition.is_none() {
                        repetition = self.repetition(&next);
                    }
                    if steps <= MAX_STEPS && seen.insert((next.rivals.clone(), self.outer(&next))) {
                        queue.push_back(next);
                    }
                }
            }
        }
        repetition.map_or(Outcome::Unknown, Outcome::Unbounded)
    }

    fn start(&mut self) -> Point {
        let mut rivals = Vec::new();
        for (index, branch) in self.conflict.branches.iter().enumerate() {
            let stacks = self.stacks.push(self.atn, branch.view, StackSetId::EMPTY);
            rivals.push(Rival { branch: index, stacks });
        }
        Point { rivals, tokens: Vec::new(), calls: Vec::new() }
    }

    /// The routine whose end is the bottom of the stacks.
    fn outer(&self, point: &Point) -> RoutineId {
        match point.calls.last() {
            Some(&call) => self.atn.routine_of(call),
            None => self.conflict.decision.routine,
        }
    }

    /// One usable token of each class that two or more rivals can take.
    fn shared_tokens(&mut self, point: &Point, classes: &mut TokenClasses) -> Vec<TokenType> {
        let mut overlap = Overlap::new(self.atn.token_count);
        let mut fronts = Vec::new();
        for rival in &point.rivals {
            let mut lookahead = self.stacks.first(self.atn, rival.stacks);
            if self.stacks.is_nullable(rival.stacks) {
                lookahead.union_with(&self.atn.routines[self.outer(point)].follow);
            }
            fronts.extend(self.stacks.fronts(self.atn, rival.stacks));
            overlap.add(&lookahead);
        }
        let mut tokens = classes.representatives(self.atn, fronts, overlap.shared);
        tokens.retain(|&token| token != TokenType::EOF && self.paths.is_usable(token));
        tokens
    }

    fn successors(&mut self, point: &Point, token: TokenType) -> Vec<Point> {
        let mut call_chains = vec![Vec::new()];
        if point.rivals.iter().any(|rival| self.stacks.is_nullable(rival.stacks)) {
            call_chains.extend(self.callers_that_take(self.outer(point), token));
        }
        call_chains.iter().filter_map(|calls| self.step(point, calls, token)).collect()
    }

    /// Puts `calls` under every stack and consumes `token`. None if that leaves no conflict.
    fn step(&mut self, point: &Point, calls: &[StateId], token: TokenType) -> Option<Point> {
        let atn = self.atn;
        let resumes = calls.iter().rev().filter_map(|&call| match atn.op(call) {
            Op::Call { resume, .. } => Some(resume),
            _ => None,
        });
        let below = self.stacks.chain(atn, resumes);
        let mut rivals = Vec::new();
        for rival in &point.rivals {
            let whole = self.stacks.append(atn, rival.stacks, below);
            let stacks = self.stacks.after(atn, whole, token);
            if stacks != StackSetId::NONE {
                rivals.push(Rival { branch: rival.branch, stacks });
            }
        }
        if rivals.len() < 2 {
            return None;
        }
        let tokens = [&point.tokens[..], &[token]].concat();
        Some(Point { rivals, tokens, calls: [&point.calls, calls].concat() })
    }

    /// Chains of calls, innermost first, after which `token` can follow `routine`. Short sentences
    /// come first.
    fn callers_that_take(&mut self, routine: RoutineId, token: TokenType) -> Vec<Vec<StateId>> {
        let atn = self.atn;
        let mut found = Vec::new();
        let mut queue = VecDeque::from([(routine, Vec::new())]);
        let mut seen = FxHashSet::from_iter([routine]);
        while found.len() < 4 * MAX_CALLERS
            && let Some((callee, chain)) = queue.pop_front()
        {
            for &call in &atn.routines[callee].call_sites {
                let Op::Call { resume, precedence: 0, .. } = atn.op(call) else { continue };
                let caller = atn.routine_of(call);
                let longer = || [&chain[..], &[call]].concat();
                if self.stacks.after_state(atn, resume, token) != StackSetId::NONE {
                    found.push(longer());
                }
                if atn.info(resume).is_nullable
                    && atn.routines[caller].follow.contains(token)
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
        for own in &point.rivals {
            let Some(end) = self.paths.complete_set(self.stacks, own.stacks) else { continue };
            let mut others = point.rivals.iter().filter(|other| other.branch != own.branch);
            let ends_another = others.any(|other| {
                let after = self.stacks.after_all(self.atn, other.stacks, &end);
                self.stacks.is_nullable(after)
            });
            if ends_another {
                sentences.extend(self.sentence(point, &end));
            }
        }
        sentences.sort_by_key(Vec::len);
        sentences
    }

    /// A whole input that reaches the decision, passes `point` and goes on with `end`.
    fn sentence(&self, point: &Point, end: &[TokenType]) -> Option<Vec<TokenType>> {
        let affixes = self.paths.around(self.conflict.decision.routine, &point.calls)?;
        let mut tokens = affixes.before;
        self.paths.lead_to(self.conflict.state, &mut tokens)?;
        tokens.extend(&point.tokens);
        tokens.extend(end);
        tokens.extend(affixes.after);
        Some(tokens)
    }

    fn confirm(&mut self, sentence: &[TokenType]) -> Option<Outcome<'a>> {
        let input = self.speller.spell(sentence)?;
        let quoted = input.quoted();
        let parse = self.parser.parse_tokens(input.text, input.tokens);
        let conflict = self.conflict;
        let is_rival = |span| conflict.branches.iter().any(|branch| branch.span == span);
        let is_this_conflict = |found: &Ambiguity| {
            found.decision == conflict.decision.span
                && found.diagnostic.finding.related.iter().all(|&(span, _)| is_rival(span))
        };
        let ambiguity =
            self.parser.ambiguities(&parse, Scope::Every).into_iter().find(is_this_conflict)?;
        Some(Outcome::Ambiguous { input: quoted, ambiguity: Box::new(ambiguity) })
    }

    /// Whether the last tokens of a point can come again and again with two rivals staying alive.
    fn repetition(&mut self, point: &Point) -> Option<Repetition<'a>> {
        (1..=point.tokens.len().min(MAX_PERIOD)).find_map(|period| self.repeat(point, period))
    }

    fn repeat(&mut self, point: &Point, period: usize) -> Option<Repetition<'a>> {
        let repeated = &point.tokens[point.tokens.len() - period..];
        let mut rivals = point.rivals.clone();
        for _ in 0..REPEATS {
            for rival in &mut rivals {
                rival.stacks = self.stacks.after_all(self.atn, rival.stacks, repeated);
            }
            rivals.retain(|rival| rival.stacks != StackSetId::NONE);
            if rivals.len() < 2 {
                return None;
            }
        }
        Some(Repetition {
            branches: rivals.iter().map(|rival| self.conflict.branches[rival.branch]).collect(),
            prefix: point.tokens.clone(),
            repeated: repeated.to_vec(),
        })
    }
}
