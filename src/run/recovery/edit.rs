//! Chooses the edit that mends an error.
//!
//! The candidates are stacks like any others: they read on side by side, and the one that gets
//! furthest wins.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::read::grammar::{EOF, SymbolSet, TokenType};
use crate::run::context::ParseContext;
use crate::run::engine::{Atn, Paths, PredictionCache, StackGraph, StackSetId, TokenClasses};
use crate::run::lexer::Token;
use crate::run::rejection::stacks_before;

/// How far before the error one token may be edited. A wider window is tried only if the narrower
/// fails later on.
const WINDOWS: [usize; 3] = [1, 10, 50];
/// An edit that lets this many tokens pass is as good as any.
const HORIZON: usize = 600;
/// An edit of one token must let this many pass, or the parser resynchronises instead.
const LEAST_REACH: usize = 4;
/// When resynchronising: the tokens that may be made up to finish open rules, and those skipped
/// before all the rest is.
const MAX_CLOSERS: usize = 40;
const MAX_SKIPPED: usize = 2000;

#[derive(Clone)]
pub(super) struct Edit {
    pub at: usize,
    pub removed: usize,
    pub inserted: Vec<TokenType>,
}

pub(super) struct Editor<'a> {
    atn: &'a Atn,
    start: usize,
    usable: SymbolSet,
    classes: TokenClasses,
    paths: OnceCell<Paths<'a>>,
}

impl<'a> Editor<'a> {
    pub fn new(context: &ParseContext<'a>) -> Self {
        Editor {
            atn: context.atn,
            start: context.start,
            usable: context.model.usable_tokens(),
            classes: TokenClasses::default(),
            paths: OnceCell::new(),
        }
    }

    /// An edit from `floor` on for the error at the token `error`. None if the input cannot be
    /// finished.
    pub fn choose(
        &mut self,
        context: &ParseContext,
        cache: &mut PredictionCache,
        error: usize,
        floor: usize,
        gives_up: bool,
    ) -> Option<Edit> {
        let (atn, tokens) = (self.atn, &context.tokens.visible[..]);
        // The last edit made up tokens that a predicate refuses.
        if error < floor {
            return None;
        }
        let from = floor.max(error.saturating_sub(WINDOWS[WINDOWS.len() - 1]));
        cache.trim(atn);
        let mut sets = vec![stacks_before(context, cache, from).1];
        let stacks = &mut cache.stacks;
        (from..error).for_each(|at| sets.push(stacks.after(atn, sets[at - from], tokens[at].kind)));
        let mut best: Option<(Edit, usize)> = None;
        for window in WINDOWS.into_iter().filter(|_| !gives_up) {
            let places = (from.max(error.saturating_sub(window))..=error).rev();
            let candidates = places
                .flat_map(|at| self.single_edits(stacks, tokens, at, sets[at - from]))
                .collect();
            let winner = race(atn, stacks, tokens, candidates, error)
                .filter(|winner| winner.1 >= LEAST_REACH);
            best = best.into_iter().chain(winner).rev().max_by_key(|candidate| candidate.1);
            if best.as_ref().is_some_and(|best| best.1 >= HORIZON) {
                break;
            }
        }
        best.map(|best| best.0)
            .or_else(|| self.resynchronise(stacks, tokens, error, sets[error - from], gives_up))
    }

    /// Deleting, inserting and replacing one token, each with the stacks after it.
    fn single_edits(
        &mut self,
        stacks: &mut StackGraph,
        tokens: &[Token],
        at: usize,
        set: StackSetId,
    ) -> Vec<(Edit, StackSetId)> {
        let (atn, can_remove) = (self.atn, tokens[at].kind != EOF);
        let mut wanted = stacks.first(atn, set);
        wanted
            .clone()
            .ones()
            .filter(|&token| !self.usable.contains(token as TokenType))
            .for_each(|token| wanted.remove(token));
        let kinds = self.classes.representatives(atn, stacks.fronts(atn, set), wanted);
        let mut edits: Vec<_> = can_remove
            .then(|| (Edit { at, removed: 1, inserted: Vec::new() }, set))
            .into_iter()
            .collect();
        for removed in 0..=usize::from(can_remove) {
            let others = kinds.iter().filter(|&&kind| removed == 0 || kind != tokens[at].kind);
            edits.extend(others.map(|&kind| {
                (Edit { at, removed, inserted: vec![kind] }, stacks.after(atn, set, kind))
            }));
        }
        edits
    }

    /// Skips as few tokens as it can, finishing open rules until one of them takes what follows.
    fn resynchronise(
        &self,
        stacks: &mut StackGraph,
        tokens: &[Token],
        at: usize,
        set: StackSetId,
        gives_up: bool,
    ) -> Option<Edit> {
        let paths =
            self.paths.get_or_init(|| Paths::new(self.atn, self.usable.clone(), self.start));
        let mut closers = paths.complete_set(stacks, set)?;
        // No token can be inserted after `EOF`, so such a way finishes nothing.
        let after_eof = closers.split_off(closers.iter().take_while(|&&kind| kind != EOF).count());
        let can_finish = after_eof.iter().all(|&kind| kind == EOF);
        let mut sets = vec![set];
        closers
            .iter()
            .take(MAX_CLOSERS)
            .for_each(|&kind| sets.push(stacks.after(self.atn, sets[sets.len() - 1], kind)));
        let rest = tokens.len() - 1 - at;
        let resumed = (0..rest.min(if gives_up { 0 } else { MAX_SKIPPED })).find_map(|removed| {
            let candidates =
                sets.iter().enumerate().skip(usize::from(removed == 0)).map(|(count, &set)| {
                    (Edit { at, removed, inserted: closers[..count].to_vec() }, set)
                });
            race(self.atn, stacks, tokens, candidates.collect(), at + removed)
                .filter(|winner| winner.1 >= LEAST_REACH)
        });
        resumed.map(|winner| winner.0).or((can_finish && rest + closers.len() > 0)
            .then_some(Edit { at, removed: rest, inserted: closers }))
    }
}

/// The earliest of the candidates that get furthest, and how many tokens past `error` that is, up
/// to [`HORIZON`].
fn race(
    atn: &Atn,
    stacks: &mut StackGraph,
    tokens: &[Token],
    mut alive: Vec<(Edit, StackSetId)>,
    error: usize,
) -> Option<(Edit, usize)> {
    let resumes = |edit: &Edit| edit.at + edit.removed;
    let first = alive.iter().map(|candidate| resumes(&candidate.0)).min()?;
    for (at, token) in tokens.iter().enumerate().take(error + HORIZON).skip(first) {
        let (leader, mut seen) = (alive[0].0.clone(), FxHashSet::default());
        alive.retain_mut(|(edit, set)| match token.kind {
            _ if at < resumes(edit) => true,
            EOF => stacks.ends_at_eof(*set),
            kind => {
                *set = stacks.after(atn, *set, kind);
                *set != StackSetId::NONE && seen.insert(*set)
            }
        });
        if alive.is_empty() {
            return Some((leader, at.saturating_sub(error)));
        }
    }
    Some((alive.swap_remove(0).0, HORIZON))
}
