//! What prediction may ask about the parser's state, other than the tokens ahead.

use super::ids::StateId;
use crate::read::grammar::PredicateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Where does the caller at this depth resume? The innermost is 0.
    Caller(u32),
    /// Does this predicate hold?
    Predicate(PredicateId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// The view at which the caller resumes.
    Caller(StateId),
    /// The stack is not that deep.
    NoCaller,
    /// The value of the predicate.
    Holds(bool),
}

/// Answers the questions of one step of a fork.
pub(super) type Ask<'a> = &'a mut dyn FnMut(Question) -> Answer;
