//! Decides predicates and look-arounds at a place in the input.

use std::cell::RefCell;

use super::fold_case::FoldCase;
use super::nfa::{Condition, ConditionId, Nfa, StepId};
use super::overscan::{COST_OF_THREAD, FREE_OVERSCAN, OverscanBudget};
use super::position::Cursor;
use super::threads::{Closure, Thread};
use crate::read::grammar::predicate::{Field, Operand, PredicateEnv, Value};
use crate::read::grammar::regex::WordSide;
use crate::read::grammar::{ExprKind, LexerRuleId, Look, PredicateId};

/// Runs the predicates that are host code.
pub(crate) trait HostPredicates {
    /// `at` is the byte offset at which the lexer stands, and `env` is the same place for a
    /// predicate that cannot run.
    fn holds(&mut self, predicate: PredicateId, at: usize, env: &dyn PredicateEnv) -> bool;
}

pub(super) struct Decision {
    condition: ConditionId,
    at: usize,
    holds: bool,
}

/// The host's part in one match.
pub(super) struct HostSession<'a> {
    pub predicates: &'a mut dyn HostPredicates,
    /// By offset. They are kept because a predicate may have effects, and so must not run again.
    pub decisions: Vec<Decision>,
}

impl HostSession<'_> {
    pub fn has_held(&self, condition: ConditionId, at: usize) -> bool {
        let first = self.decisions.partition_point(|decision| decision.at < at);
        let mut here = self.decisions[first..].iter().take_while(|decision| decision.at == at);
        here.any(|decision| decision.condition == condition && decision.holds)
    }
}

/// A [`HostSession`] that places can share.
pub(super) trait SharedHost {
    fn run(&self, predicate: PredicateId, at: usize, env: &dyn PredicateEnv) -> bool;
    fn record(&self, decision: Decision);
}

impl SharedHost for RefCell<HostSession<'_>> {
    fn run(&self, predicate: PredicateId, at: usize, env: &dyn PredicateEnv) -> bool {
        self.borrow_mut().predicates.holds(predicate, at, env)
    }

    fn record(&self, decision: Decision) {
        self.borrow_mut().decisions.push(decision);
    }
}

/// What all places in one input share.
pub(super) struct InputSession<'a> {
    pub cursor: Cursor,
    pub budget: OverscanBudget,
    pub host: Option<&'a dyn SharedHost>,
}

impl InputSession<'_> {
    pub fn new(text: &str) -> Self {
        let budget = OverscanBudget::for_text(text);
        InputSession { cursor: Cursor::default(), budget, host: None }
    }
}

/// Where the lexer stands, in bytes.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub text: &'a str,
    pub session: &'a InputSession<'a>,
    /// Where the token began, with any text that `more` kept.
    pub token_start: usize,
    pub rule_start: usize,
    pub at: usize,
}

impl<'a> Place<'a> {
    pub fn at_start(text: &'a str, session: &'a InputSession<'a>) -> Self {
        Place { text, session, token_start: 0, rule_start: 0, at: 0 }
    }
}

/// What a predicate sees.
struct LexerEnv<'a> {
    place: Place<'a>,
    fold_case: Option<FoldCase>,
}

impl LexerEnv<'_> {
    /// What ANTLR's `LA` gives.
    fn character(&self, offset: i64) -> i64 {
        let Place { text, at, .. } = self.place;
        let skipped = (offset.unsigned_abs() as usize).saturating_sub(1);
        let character = match offset {
            0 => return 0,
            1.. => text[at..].chars().nth(skipped),
            _ => text[..at].chars().nth_back(skipped),
        };
        let Some(character) = character else { return -1 };
        u32::from(self.fold_case.map_or(character, |fold| fold.apply(character))).into()
    }
}

impl PredicateEnv for LexerEnv<'_> {
    fn read(&self, operand: Operand) -> Value<'_> {
        let Place { text, session, token_start, rule_start, at } = self.place;
        let field = |start, field| session.cursor.field(text, start..at, field);
        match operand {
            Operand::Character(offset) => Value::Number(self.character(offset)),
            Operand::Here(Field::Text) => field(rule_start, Field::Text),
            Operand::Here(wanted) => field(at, wanted),
            Operand::TokenStart(wanted) => field(token_start, wanted),
            Operand::Token(..) | Operand::PreviousOnAnyChannel(_) | Operand::Gap => Value::Null,
        }
    }

    fn run_host(&self, predicate: PredicateId) -> bool {
        self.place.session.host.is_none_or(|host| host.run(predicate, self.place.at, self))
    }
}

/// Decides a condition that a rule has come to.
pub(super) fn decide(nfa: &Nfa, condition: ConditionId, place: Place) -> bool {
    let holds = holds(nfa, condition, place);
    if let Some(host) = place.session.host {
        host.record(Decision { condition, at: place.at, holds });
    }
    holds
}

fn holds(nfa: &Nfa, condition: ConditionId, place: Place) -> bool {
    match &nfa.conditions[condition] {
        Condition::Predicate(predicate) => {
            predicate.holds(&LexerEnv { place, fold_case: nfa.fold_case })
        }
        Condition::Look { look, entry } => look_matches(nfa, look, *entry, place) != look.negated,
    }
}

fn look_matches(nfa: &Nfa, look: &Look, entry: StepId, place: Place) -> bool {
    let so_far = &place.text[place.token_start..place.at];
    if look.is_word_boundary {
        let next = place.text[place.at..].chars().next();
        return WordSide::at_end_of(so_far).is_boundary(next.map(u32::from));
    }
    if !look.behind {
        return matches_from(nfa, entry, place, None);
    }
    let starts = so_far.char_indices().map(|(offset, _)| place.token_start + offset);
    starts
        .chain([place.at])
        .rev()
        .take(length_bound(look))
        .take_while(|_| !place.session.budget.is_spent())
        .any(|at| matches_from(nfa, entry, Place { at, ..place }, Some(place.at)))
}

/// A body without a loop is no longer than it has parts.
fn length_bound(look: &Look) -> usize {
    let mut parts = 1;
    let mut has_loop = false;
    look.body.walk(&mut |part| {
        parts += 1;
        has_loop |= matches!(part.kind, ExprKind::Repeat(..));
    });
    if has_loop { usize::MAX } else { parts }
}

/// Whether the body of a look-around matches from `place`, ending at `end` if that is given.
fn matches_from(nfa: &Nfa, entry: StepId, mut place: Place, end: Option<usize>) -> bool {
    let mut closure = Closure::default();
    let mut kernel = vec![Thread::at(entry, LexerRuleId::new(0))];
    let start = place.at;
    let budget = &place.session.budget;
    loop {
        let threads =
            closure.close(nfa, &kernel, |inner| Some(holds(nfa, inner, place))).unwrap_or_default();
        let has_matched = threads.iter().any(|thread| thread.has_matched());
        if end == Some(place.at) || (has_matched && end.is_none()) {
            return has_matched;
        }
        let Some(character) = place.text[place.at..].chars().next() else { return false };
        if threads.is_empty() {
            return false;
        }
        if closure.overflowed.is_some() {
            budget.spend(usize::MAX);
        } else if end.unwrap_or(place.at) - start > FREE_OVERSCAN {
            budget.spend(COST_OF_THREAD * threads.len() / 8);
        }
        if budget.is_spent() {
            return false;
        }
        kernel = nfa.advance(&threads, Some(character.into()));
        place.at += character.len_utf8();
    }
}
