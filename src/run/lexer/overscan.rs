//! A budget for text that is read past the end of a token.
//!
//! An unclosed comment is read to the end of the input before a shorter token wins, and so is the
//! next one, which makes lexing quadratic. Costs are counted in characters.

use std::cell::Cell;

const BUDGET_PER_INPUT: usize = 1 << 29;
const BUDGET_PER_BYTE: usize = 64;
/// Reading this far past a token is normal, and free.
pub(super) const FREE_OVERSCAN: usize = 64;
/// Building a DFA state takes about as long for each of its threads as reading this many
/// characters.
pub(super) const COST_OF_THREAD: usize = 256;

/// What is left of one input's budget.
pub(super) struct OverscanBudget(Cell<usize>);

impl OverscanBudget {
    pub fn for_text(text: &str) -> OverscanBudget {
        let for_length = BUDGET_PER_BYTE.saturating_mul(text.len());
        OverscanBudget(Cell::new(for_length.saturating_add(BUDGET_PER_INPUT)))
    }

    pub fn with_left(left: usize) -> OverscanBudget {
        OverscanBudget(Cell::new(left))
    }

    pub fn left(&self) -> usize {
        self.0.get()
    }

    pub fn spend(&self, cost: usize) {
        self.0.set(self.0.get().saturating_sub(cost));
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}
