//! Chooses the edit that mends an error.
//!
//! The candidates are stacks like any others: they read on side by side, and the one that gets
//! furthest wins.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::engine::{Classes, Memory, Paths, Program, SetId, Stacks};
use crate::grammar::{EOF, SymbolSet, TokenType};
use crate::lexer::Token;
use crate::run::rejection::stacks_before;
use crate::run::scene::Scene;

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
    program: &'a Program,
    start: usize,
    usable: SymbolSet,
    classes: Classes,
    paths: OnceCell<Paths<'a>>,
}

impl<'a> Editor<'a> {
    pub fn new(scene: &Scene<'a>) -> Self {
        Editor {
            program: scene.program,
            start: scene.start,
            usable: scene.model.usable_tokens(),
            classes: Classes::default(),
            paths: OnceCell::new(),
        }
    }

    /// An edit from `floor` on for the error at the token `error`. None if the input cannot be
    /// finished.
    pub fn choose(
        &mut self,
        scene: &Scene,
        memory: &mut Memory,
        error: usize,
        floor: usize,
        gives_up: bool,
    ) -> Option<Edit> {
        let (program, tokens) = (self.program, &scene.tokens.visible[..]);
        // The last edit made up tokens that a predicate refuses.
        if error < floor {
            return None;
        }
        let from = floor.max(error.saturating_sub(WINDOWS[WINDOWS.len() - 1]));
        memory.trim(program);
        let mut sets = vec![stacks_before(scene, memory, from).1];
        let stacks = &mut memory.stacks;
        (from..error)
            .for_each(|at| sets.push(stacks.after(program, sets[at - from], tokens[at].kind)));
        let mut best: Option<(Edit, usize)> = None;
        for window in WINDOWS.into_iter().filter(|_| !gives_up) {
            let places = (from.max(error.saturating_sub(window))..=error).rev();
            let candidates = places
                .flat_map(|at| self.single_edits(stacks, tokens, at, sets[at - from]))
                .collect();
            let winner = race(program, stacks, tokens, candidates, error)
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
        stacks: &mut Stacks,
        tokens: &[Token],
        at: usize,
        set: SetId,
    ) -> Vec<(Edit, SetId)> {
        let (program, can_remove) = (self.program, tokens[at].kind != EOF);
        let mut wanted = stacks.first(program, set);
        wanted
            .clone()
            .ones()
            .filter(|&token| !self.usable.contains(token as TokenType))
            .for_each(|token| wanted.remove(token));
        let kinds = self.classes.representatives(program, stacks.fronts(program, set), wanted);
        let mut edits: Vec<_> = can_remove
            .then(|| (Edit { at, removed: 1, inserted: Vec::new() }, set))
            .into_iter()
            .collect();
        for removed in 0..=usize::from(can_remove) {
            let others = kinds.iter().filter(|&&kind| removed == 0 || kind != tokens[at].kind);
            edits.extend(others.map(|&kind| {
                (Edit { at, removed, inserted: vec![kind] }, stacks.after(program, set, kind))
            }));
        }
        edits
    }

    /// Skips as few tokens as it can, finishing open rules until one of them takes what follows.
    fn resynchronise(
        &self,
        stacks: &mut Stacks,
        tokens: &[Token],
        at: usize,
        set: SetId,
        gives_up: bool,
    ) -> Option<Edit> {
        let paths =
            self.paths.get_or_init(|| Paths::new(self.program, self.usable.clone(), self.start));
        let mut closers = paths.complete_set(stacks, set)?;
        // No token can be inserted after `EOF`, so such a way finishes nothing.
        let after_eof = closers.split_off(closers.iter().take_while(|&&kind| kind != EOF).count());
        let can_finish = after_eof.iter().all(|&kind| kind == EOF);
        let mut sets = vec![set];
        closers
            .iter()
            .take(MAX_CLOSERS)
            .for_each(|&kind| sets.push(stacks.after(self.program, sets[sets.len() - 1], kind)));
        let rest = tokens.len() - 1 - at;
        let resumed = (0..rest.min(if gives_up { 0 } else { MAX_SKIPPED })).find_map(|removed| {
            let candidates =
                sets.iter().enumerate().skip(usize::from(removed == 0)).map(|(count, &set)| {
                    (Edit { at, removed, inserted: closers[..count].to_vec() }, set)
                });
            race(self.program, stacks, tokens, candidates.collect(), at + removed)
                .filter(|winner| winner.1 >= LEAST_REACH)
        });
        resumed.map(|winner| winner.0).or((can_finish && rest + closers.len() > 0)
            .then_some(Edit { at, removed: rest, inserted: closers }))
    }
}

/// The earliest of the candidates that get furthest, and how many tokens past `error` that is, up
/// to [`HORIZON`].
fn race(
    program: &Program,
    stacks: &mut Stacks,
    tokens: &[Token],
    mut alive: Vec<(Edit, SetId)>,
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
                *set = stacks.after(program, *set, kind);
                *set != SetId::NONE && seen.insert(*set)
            }
        });
        if alive.is_empty() {
            return Some((leader, at.saturating_sub(error)));
        }
    }
    Some((alive.swap_remove(0).0, HORIZON))
}
