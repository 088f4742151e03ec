//! Chooses the edit that repairs an error.
//!
//! The candidates are stacks like any others: they read on side by side, and the one that gets
//! furthest wins.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::read::grammar::{ParserRuleId, SymbolSet, TokenType};
use crate::run::context::ParseContext;
use crate::run::engine::{Atn, Paths, StackGraph, StackSetId, TokenClasses};
use crate::run::explain::fork_steps::live_stacks;
use crate::run::lexer::Token;
use crate::run::replay::Replay;

/// How far before the error one token may be edited. A wider window is tried only if the narrower
/// fails later on.
const WINDOWS: [usize; 3] = [1, 10, WIDEST_WINDOW];
const WIDEST_WINDOW: usize = 50;
/// An edit that lets this many tokens pass is as good as any.
const HORIZON: usize = 600;
/// An edit of one token must let this many pass, or the parser resynchronises instead.
const LEAST_REACH: usize = 4;
/// The tokens that resynchronising may insert to finish open rules.
const MAX_CLOSERS: usize = 40;
/// The tokens that it may skip before it skips all the rest.
const MAX_SKIPPED: usize = 2000;

/// Replaces `removed` tokens from the index `at` on.
#[derive(Clone)]
pub(super) struct Edit {
    pub at: usize,
    pub removed: usize,
    pub inserted: Vec<TokenType>,
}

impl Edit {
    /// The index of the first token after those removed.
    pub fn resumes_at(&self) -> usize {
        self.at + self.removed
    }
}

/// An error, by the indices of tokens.
#[derive(Clone, Copy)]
pub(super) struct ErrorSite {
    pub token: usize,
    /// The end of the last edit, before which nothing may change.
    pub floor: usize,
}

impl ErrorSite {
    pub fn first_editable(self) -> usize {
        self.window_start(WIDEST_WINDOW)
    }

    fn window_start(self, window: usize) -> usize {
        self.floor.max(self.token.saturating_sub(window))
    }
}

/// An edit, and the stacks that are alive after it.
struct Candidate {
    edit: Edit,
    stacks: StackSetId,
}

struct Winner {
    edit: Edit,
    /// The tokens past the error that it lets pass, up to [`HORIZON`].
    reach: usize,
}

pub(super) struct Editor<'a> {
    atn: &'a Atn,
    start: ParserRuleId,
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

    /// The best edit of one token, or else one that resynchronises. None if the input cannot be
    /// finished.
    pub fn choose(&mut self, replay: &mut Replay, site: ErrorSite) -> Option<Edit> {
        let sets = stacks_in_window(replay, site);
        let set_before = |token: usize| sets[token - site.first_editable()];
        let tokens = &replay.context.tokens.visible;
        let stacks = &mut replay.cache.stacks;
        let mut best: Option<Winner> = None;
        for window in WINDOWS {
            let mut candidates = Vec::new();
            for at in (site.window_start(window)..=site.token).rev() {
                candidates.extend(self.single_edits(stacks, tokens, at, set_before(at)));
            }
            if let Some(winner) = furthest(self.atn, stacks, tokens, candidates, site.token)
                && best.as_ref().is_none_or(|best| winner.reach > best.reach)
            {
                best = Some(winner);
            }
            if best.as_ref().is_some_and(|best| best.reach >= HORIZON) {
                break;
            }
        }
        if let Some(best) = best {
            return Some(best.edit);
        }
        self.resynchronise(stacks, tokens, site.token, set_before(site.token), MAX_SKIPPED)
    }

    /// The edit that skips all from the error on and finishes the open rules.
    pub fn skip_rest(&self, replay: &mut Replay, site: ErrorSite) -> Option<Edit> {
        let set = stacks_in_window(replay, site).pop()?;
        let tokens = &replay.context.tokens.visible;
        self.resynchronise(&mut replay.cache.stacks, tokens, site.token, set, 0)
    }

    /// Deleting, inserting and replacing one token, in that order.
    fn single_edits(
        &mut self,
        stacks: &mut StackGraph,
        tokens: &[Token],
        at: usize,
        set: StackSetId,
    ) -> Vec<Candidate> {
        let atn = self.atn;
        let found = tokens[at].kind;
        let mut expected = stacks.first(atn, set);
        for token in expected.clone().iter() {
            if !self.usable.has_token(token) {
                expected.remove(token);
            }
        }
        let kinds = self.classes.representatives(atn, stacks.fronts(atn, set), expected);
        let mut candidates = Vec::new();
        let mut add = |removed: usize, inserted: Vec<TokenType>| {
            let stacks = stacks.after_all(atn, set, &inserted);
            candidates.push(Candidate { edit: Edit { at, removed, inserted }, stacks });
        };
        if found != TokenType::EOF {
            add(1, Vec::new());
        }
        for &kind in &kinds {
            add(0, vec![kind]);
        }
        if found != TokenType::EOF {
            for &kind in kinds.iter().filter(|&&kind| kind != found) {
                add(1, vec![kind]);
            }
        }
        candidates
    }

    /// Skips as few tokens as it can, finishing open rules until one of them takes what follows.
    /// Once it has tried `max_skipped` it skips all the rest.
    fn resynchronise(
        &self,
        stacks: &mut StackGraph,
        tokens: &[Token],
        at: usize,
        set: StackSetId,
        max_skipped: usize,
    ) -> Option<Edit> {
        let atn = self.atn;
        let paths = self.paths.get_or_init(|| Paths::new(atn, self.usable.clone(), self.start));
        let mut closers = paths.complete_set(stacks, set)?;
        // No token can be inserted after `EOF`, so such a way finishes nothing.
        let before_eof = closers.iter().take_while(|&&kind| kind != TokenType::EOF).count();
        let can_finish = closers[before_eof..].iter().all(|&kind| kind == TokenType::EOF);
        closers.truncate(before_eof);

        let sets = stacks_along(atn, stacks, set, closers.iter().copied().take(MAX_CLOSERS));
        let rest = tokens.len() - 1 - at;
        for removed in 0..rest.min(max_skipped) {
            let fewest_closers = if removed == 0 { 1 } else { 0 };
            let candidates = (fewest_closers..sets.len()).map(|count| Candidate {
                edit: Edit { at, removed, inserted: closers[..count].to_vec() },
                stacks: sets[count],
            });
            if let Some(winner) = furthest(atn, stacks, tokens, candidates.collect(), at + removed)
            {
                return Some(winner.edit);
            }
        }
        let changes_something = rest > 0 || !closers.is_empty();
        (can_finish && changes_something).then_some(Edit { at, removed: rest, inserted: closers })
    }
}

/// The live stacks before each token, from the first that may be edited to that of the error.
fn stacks_in_window(replay: &mut Replay, site: ErrorSite) -> Vec<StackSetId> {
    let context = replay.context;
    let first = site.first_editable();
    replay.cache.trim(context.atn);
    let interpreter = replay.run_to(first);
    let stacks = &mut replay.cache.stacks;
    let set = live_stacks(&interpreter, stacks, first);
    let kinds = context.tokens.visible[first..site.token].iter().map(|token| token.kind);
    stacks_along(context.atn, stacks, set, kinds)
}

/// `set`, and what is left of it after each of the tokens.
fn stacks_along(
    atn: &Atn,
    stacks: &mut StackGraph,
    mut set: StackSetId,
    kinds: impl Iterator<Item = TokenType>,
) -> Vec<StackSetId> {
    let mut sets = vec![set];
    for kind in kinds {
        set = stacks.after(atn, set, kind);
        sets.push(set);
    }
    sets
}

/// The earliest of the candidates that get furthest past the token `error`, if that is at least
/// [`LEAST_REACH`].
fn furthest(
    atn: &Atn,
    stacks: &mut StackGraph,
    tokens: &[Token],
    mut alive: Vec<Candidate>,
    error: usize,
) -> Option<Winner> {
    let first = alive.iter().map(|candidate| candidate.edit.resumes_at()).min()?;
    for (at, token) in tokens.iter().enumerate().take(error + HORIZON).skip(first) {
        let leader = alive[0].edit.clone();
        let mut seen = FxHashSet::default();
        alive.retain_mut(|candidate| {
            if at < candidate.edit.resumes_at() {
                true
            } else if token.kind == TokenType::EOF {
                stacks.ends_at_eof(candidate.stacks)
            } else {
                candidate.stacks = stacks.after(atn, candidate.stacks, token.kind);
                candidate.stacks != StackSetId::NONE && seen.insert(candidate.stacks)
            }
        });
        if alive.is_empty() {
            let reach = at.saturating_sub(error);
            return (reach >= LEAST_REACH).then_some(Winner { edit: leader, reach });
        }
    }
    Some(Winner { edit: alive.swap_remove(0).edit, reach: HORIZON })
}
