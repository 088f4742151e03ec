//! Whether a token with look-arounds stops at the same places under Java's rule and ANTLR's.

use indexmap::IndexSet;

use super::neighbours::{Behind, Neighbours};
use crate::read::grammar::RuleId;
use crate::run::lexer::explore::{TooLarge, sample, winner};
use crate::run::lexer::{Closure, Condition, Nfa};

const MAX_LONG_LOOKS: usize = 6;
const MAX_STATES: usize = 2000;

/// As [`Nfa::priority_witness`], whatever the long look-arounds answer at each place.
pub(super) fn witness(
    java: &Nfa,
    rule: RuleId,
    neighbours: &Neighbours,
) -> Result<Option<String>, TooLarge> {
    let Some(antlr) = java.without_regex_priority() else { return Ok(None) };
    let long_looks = &neighbours.long_looks;
    if long_looks.len() > MAX_LONG_LOOKS {
        return Err(TooLarge);
    }
    let start = [java.start(&[rule]), antlr.start(&[rule])];
    let mut seen = IndexSet::from([(start, Behind::default())]);
    let mut texts = vec![String::new()];
    let mut closure = Closure::default();
    // The end of the input comes last.
    let characters: Vec<_> =
        neighbours.classes.iter().map(sample).map(Some).chain([None]).collect();
    for at in 0..MAX_STATES {
        let Some((kernels, behind)) = seen.get_index(at).cloned() else {
            return closure.overflowed.map_or(Ok(None), |_| Err(TooLarge));
        };
        for &next in &characters {
            let symbol = next.map(u32::from);
            for answers in 0..1_u32 << long_looks.len() {
                let holds = |condition: u32| {
                    let Condition::Look { look, .. } = &java.conditions[condition as usize] else {
                        return Some(true);
                    };
                    behind.decide(look, symbol).or_else(|| {
                        let bit = long_looks.iter().position(|own| **own == **look);
                        Some(bit.is_none_or(|bit| answers >> bit & 1 == 1))
                    })
                };
                let states = [(java, &kernels[0]), (&antlr, &kernels[1])].map(|(nfa, kernel)| {
                    closure.close(nfa, kernel, false, holds).unwrap_or_default()
                });
                if winner(&states[0]) != winner(&states[1]) {
                    return Ok(Some(texts.swap_remove(at)));
                }
                let Some(next) = next else { continue };
                let moved = states.each_ref().map(|state| java.advance(state, symbol));
                if seen.insert((moved, neighbours.after(behind, next.into()))) {
                    texts.push(format!("{}{next}", texts[at]));
                }
            }
        }
    }
    Err(TooLarge)
}
