//! Decides predicates and look-arounds at a place in the input.

use std::cell::Cell;

use super::dfa::{COST_OF_THREAD, SHORT_OVERSHOOT};
use super::nfa::{Condition, Nfa, StepId};
use super::{Closure, Cursor, Thread};
use crate::read::grammar::predicate::{Field, Operand, PredicateEnv, Value};
use crate::read::grammar::regex::WordSide;

/// Characters that may be read past the ends of tokens, which unclosed comments make quadratic.
const WASTE_PER_INPUT: usize = 1 << 29;
const WASTE_PER_BYTE: usize = 64;

/// What all places in one input share.
pub(super) struct Shared {
    cursor: Cursor,
    /// What is left to read in vain, after the look-arounds so far.
    pub allowance: Cell<usize>,
}

impl Shared {
    pub fn new(text: &str) -> Shared {
        Shared {
            cursor: Cursor::default(),
            allowance: Cell::new(
                WASTE_PER_BYTE.saturating_mul(text.len()).saturating_add(WASTE_PER_INPUT),
            ),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub text: &'a str,
    pub shared: &'a Shared,
    /// Where the token began, with any text that `more` kept.
    pub start: usize,
    /// Where this rule began.
    pub from: usize,
    pub at: usize,
}

impl<'a> Place<'a> {
    pub fn at_start(text: &'a str, shared: &'a Shared) -> Self {
        Place { text, shared, start: 0, from: 0, at: 0 }
    }
}

impl PredicateEnv for Place<'_> {
    fn fact(&self, fact: Operand) -> Value<'_> {
        let Place { text, shared: Shared { cursor, .. }, start, from, at } = *self;
        match fact {
            Operand::Character(offset) => {
                let skipped = (offset.unsigned_abs() as usize).saturating_sub(1);
                let character = if offset > 0 {
                    text[at..].chars().nth(skipped)
                } else {
                    text[..at].chars().nth_back(skipped)
                };
                Value::Number(if offset == 0 {
                    0
                } else {
                    character.map_or(-1, |character| u32::from(character).into())
                })
            }
            Operand::Here(Field::Text) => cursor.field(text, from..at, Field::Text),
            Operand::Here(field) => cursor.field(text, at..at, field),
            Operand::TokenStart(field) => cursor.field(text, start..at, field),
            Operand::Token(..) | Operand::PreviousOnAnyChannel(_) | Operand::Gap => Value::Null,
        }
    }
}

pub(super) fn holds(nfa: &Nfa, condition: u32, place: Place) -> bool {
    match &nfa.conditions[condition as usize] {
        Condition::Predicate(test) => test.holds(&place),
        Condition::Look { look, .. } if look.is_word_boundary => {
            let side = WordSide::at_end_of(&place.text[place.start..place.at]);
            side.is_boundary(place.text[place.at..].chars().next().map(u32::from)) != look.negated
        }
        Condition::Look { look, entry } if !look.behind => {
            matches_from(nfa, *entry, place, None) != look.negated
        }
        Condition::Look { look, entry } => {
            let starts = place.text[place.start..place.at]
                .char_indices()
                .map(|(offset, _)| place.start + offset);
            // A body without a loop is no longer than it has parts.
            let mut longest = 1_usize;
            look.body.walk(&mut |part| {
                longest = longest.saturating_add(
                    if matches!(part.kind, crate::read::grammar::ExprKind::Repeat(..)) {
                        usize::MAX
                    } else {
                        1
                    },
                )
            });
            let mut starts = starts
                .chain([place.at])
                .rev()
                .take(longest)
                .take_while(|_| place.shared.allowance.get() > 0);
            starts.any(|at| matches_from(nfa, *entry, Place { at, ..place }, Some(place.at)))
                != look.negated
        }
    }
}

/// Whether the body of a look-around matches from `place`, ending at `end` if that is given.
fn matches_from(nfa: &Nfa, entry: StepId, mut place: Place, end: Option<usize>) -> bool {
    let (mut closure, mut kernel) = (Closure::default(), vec![Thread::at(entry, 0)]);
    let (from, allowance) = (place.at, &place.shared.allowance);
    loop {
        let threads = closure
            .close(nfa, &kernel, false, |inner| Some(holds(nfa, inner, place)))
            .unwrap_or_default();
        let has_matched = threads.iter().any(|thread| thread.has_matched());
        if end == Some(place.at) || (has_matched && end.is_none()) {
            return has_matched;
        }
        let Some(character) = place.text[place.at..].chars().next().filter(|_| !threads.is_empty())
        else {
            return false;
        };
        let cost = if end.unwrap_or(place.at) - from > SHORT_OVERSHOOT {
            COST_OF_THREAD * threads.len() / 8
        } else {
            0
        };
        allowance.set(if closure.overflowed.is_some() {
            0
        } else {
            allowance.get().saturating_sub(cost)
        });
        if allowance.get() == 0 {
            return false;
        }
        kernel = nfa.advance(&threads, Some(character.into()));
        place.at += character.len_utf8();
    }
}
