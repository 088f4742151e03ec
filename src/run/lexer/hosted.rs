//! One match at a time, for a lexer whose state is kept by host code.

use std::cell::RefCell;

use super::actions::{PassedAction, RuleActions};
use super::conditions::{HostPredicates, HostSession, InputSession, Place};
use super::dfa::{DfaCache, Scan};
use super::overscan::OverscanBudget;
use super::position::{Cursor, Position};
use super::scan::Lexer;
use crate::read::grammar::{LexerRuleId, ModeId};

/// What one text's matches hand on to the next.
#[derive(Clone, Copy)]
pub(crate) struct Carried {
    position: Position,
    budget_left: usize,
}

impl Carried {
    pub fn for_text(text: &str) -> Carried {
        let budget_left = OverscanBudget::for_text(text).left();
        Carried { position: Position::default(), budget_left }
    }
}

/// Where a match is to start. The offsets are in bytes.
#[derive(Clone, Copy)]
pub(crate) struct MatchStart<'a> {
    pub text: &'a str,
    pub mode: ModeId,
    /// At most `at`.
    pub token_start: usize,
    pub at: usize,
}

pub(crate) enum Matched {
    Rule {
        rule: LexerRuleId,
        end: usize,
    },
    /// `at` is where the last rule failed.
    Nothing {
        at: usize,
    },
    /// As [`LexError::Limit`](super::LexError::Limit).
    Limit {
        crowded: Option<LexerRuleId>,
    },
}

impl Lexer {
    /// Finds the longest match, and adds the actions on its way to `actions`.
    pub fn match_hosted(
        &self,
        cache: &mut DfaCache,
        start: MatchStart,
        carried: &mut Carried,
        predicates: &mut dyn HostPredicates,
        actions: &mut Vec<PassedAction>,
    ) -> Matched {
        let MatchStart { text, mode, token_start, at } = start;
        let host = RefCell::new(HostSession { predicates, decisions: Vec::new() });
        let session = InputSession {
            cursor: Cursor::starting_at(carried.position),
            budget: OverscanBudget::with_left(carried.budget_left),
            host: Some(&host),
        };
        let place = Place { text, session: &session, token_start, rule_start: at, at };
        let scan = cache.scan(&self.dfa(), mode, place);
        *carried = Carried { position: session.cursor.last(), budget_left: session.budget.left() };
        if session.budget.is_spent() || cache.closure.overflowed.is_some() {
            return Matched::Limit { crowded: std::mem::take(cache).closure.overflowed };
        }
        let (rule, end) = match scan {
            Scan::Match { rule, end } => (rule, end),
            Scan::NoMatch { at } => return Matched::Nothing { at },
        };
        match &self.actions[rule] {
            RuleActions::AtEnd(ids) => {
                actions.extend(ids.iter().map(|&action| PassedAction { action, at: end }));
            }
            RuleActions::OnSomePaths => {
                let host = host.borrow();
                let held = |condition, at| host.has_held(condition, at);
                actions.extend(self.nfa.passed_actions(rule, text, at..end, held));
            }
        }
        Matched::Rule { rule, end }
    }
}
