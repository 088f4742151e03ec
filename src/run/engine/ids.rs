//! Typed indices into the arenas of an [`Atn`](super::Atn).

use crate::read::grammar::{ParserRuleId, define_id};

define_id! {
    /// An index into [`Atn::ops`](super::Atn::ops) and [`Atn::states`](super::Atn::states).
    pub(crate) struct StateId;
}

define_id! {
    /// An index into [`Atn::decisions`](super::Atn::decisions).
    pub(crate) struct DecisionId;
}

define_id! {
    /// An index into [`Decision::branches`](super::Decision::branches).
    pub(crate) struct BranchId;
}

define_id! {
    /// An index into [`Atn::routines`](super::Atn::routines).
    pub(crate) struct RoutineId;
}

define_id! {
    /// An index into [`Atn::kinds`](super::Atn::kinds).
    pub(crate) struct NodeKindId;
}

define_id! {
    /// An index into [`Atn::sets`](super::Atn::sets).
    pub(crate) struct TokenSetId;
}

impl DecisionId {
    /// Given the first decision of an operator loop, the one for a call with this precedence.
    #[inline]
    pub fn at_precedence(self, precedence: u32) -> DecisionId {
        DecisionId::from_raw(self.raw() + precedence)
    }
}

/// The parser rules are the first routines, under the same numbers.
impl From<ParserRuleId> for RoutineId {
    fn from(rule: ParserRuleId) -> RoutineId {
        RoutineId::from_raw(rule.raw())
    }
}
