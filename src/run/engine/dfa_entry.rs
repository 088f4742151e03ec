//! The values in the prediction cache's tables, packed into 32 bits each since the hot loops
//! read them.

use super::ids::{BranchId, StateId};
use super::question::Answer;
use crate::read::grammar::{TokenType, define_id};

define_id! {
    /// A state of the lookahead DFA.
    pub(super) struct DfaStateId;
}

/// What a cell of a decision's row holds, or where an edge of the lookahead DFA leads.
///
/// | Value                  | Meaning                                        |
/// | ---------------------- | ---------------------------------------------- |
/// | 0                      | not computed yet                               |
/// | `DIRECT` + ATN state   | only in a row: the token alone decides         |
/// | `DFA_STATE` + its id   | prediction goes on there                       |
/// | `WON` + branch         | that branch wins; `MERGED` may be added        |
/// | `u32::MAX`             | no branch fits                                 |
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Entry(u32);

const DIRECT: u32 = 1;
const DFA_STATE: u32 = 1 << 30;
const WON: u32 = 1 << 31;
const MERGED: u32 = 1 << 30;

/// The branch that is left at the end of a fork.
#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub branch: BranchId,
    /// Whether another candidate was dropped while still alive.
    pub has_merged: bool,
}

impl Entry {
    pub const UNKNOWN: Entry = Entry(0);
    pub const DEAD: Entry = Entry(u32::MAX);

    pub fn direct(target: StateId) -> Entry {
        Entry(DIRECT + target.raw())
    }

    pub fn dfa_state(state: DfaStateId) -> Entry {
        Entry(DFA_STATE + state.raw())
    }

    pub fn won(winner: Winner) -> Entry {
        let merged = if winner.has_merged { MERGED } else { 0 };
        Entry(WON + merged + winner.branch.raw())
    }

    #[inline]
    pub fn as_direct(self) -> Option<StateId> {
        let state = self.0.wrapping_sub(DIRECT);
        (state < DFA_STATE - DIRECT).then_some(StateId::from_raw(state))
    }

    #[inline]
    pub fn as_dfa_state(self) -> Option<DfaStateId> {
        let state = self.0.wrapping_sub(DFA_STATE);
        (state < WON - DFA_STATE).then_some(DfaStateId::from_raw(state))
    }

    #[inline]
    pub fn as_winner(self) -> Option<Winner> {
        if self.0 < WON || self == Entry::DEAD {
            return None;
        }
        let branch = BranchId::from_raw(self.0 & (MERGED - 1));
        Some(Winner { branch, has_merged: self.0 & MERGED != 0 })
    }
}

/// The token or the answer on an edge. All edges of one state have labels of the same sort, so
/// those of different sorts need not differ.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Label(u32);

impl From<TokenType> for Label {
    #[inline]
    fn from(token: TokenType) -> Label {
        Label(token.raw())
    }
}

impl From<Answer> for Label {
    #[inline]
    fn from(answer: Answer) -> Label {
        Label(match answer {
            Answer::Caller(view) => view.raw(),
            Answer::NoCaller => u32::MAX,
            Answer::Holds(holds) => u32::from(holds),
        })
    }
}
