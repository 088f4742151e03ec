//! Whether a token with look-arounds stops at the same places under Java's rule and ANTLR's.

use indexmap::IndexSet;

use super::neighbours::{Behind, Neighbours};
use crate::read::grammar::LexerRuleId;
use crate::run::lexer::explore::{TooLarge, sample, winner};
use crate::run::lexer::{Closure, Condition, ConditionId, Nfa, Thread};

const MAX_LONG_LOOKS: usize = 6;
const MAX_STATES: usize = 2000;

/// Both automata after one text, before their closures.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    java: Vec<Thread>,
    antlr: Vec<Thread>,
    behind: Behind,
}

/// As [`Nfa::priority_witness`], whatever the long look-arounds answer at each place.
pub(super) fn witness(
    java: &Nfa,
    rule: LexerRuleId,
    neighbours: &Neighbours,
) -> Result<Option<String>, TooLarge> {
    let Some(antlr) = java.without_regex_priority() else { return Ok(None) };
    let long_looks = &neighbours.long_looks;
    if long_looks.len() > MAX_LONG_LOOKS {
        return Err(TooLarge);
    }
    let start =
        State { java: java.start(&[rule]), antlr: antlr.start(&[rule]), behind: Behind::default() };
    let mut seen = IndexSet::from([start]);
    let mut texts = vec![String::new()];
    let mut closure = Closure::default();
    // The end of the input comes last.
    let characters: Vec<_> =
        neighbours.classes.iter().map(sample).map(Some).chain([None]).collect();
    for at in 0..MAX_STATES {
        let Some(state) = seen.get_index(at).cloned() else {
            return if closure.overflowed.is_some() { Err(TooLarge) } else { Ok(None) };
        };
        for &next in &characters {
            let symbol = next.map(u32::from);
            // One bit for the answer of each long look-around.
            for answers in 0..1_u32 << long_looks.len() {
                let holds = |condition: ConditionId| {
                    let Condition::Look { look, .. } = &java.conditions[condition] else {
                        return Some(true);
                    };
                    state.behind.decide(look, symbol).or_else(|| {
                        let bit = long_looks.iter().position(|own| **own == **look);
                        Some(bit.is_none_or(|bit| answers >> bit & 1 == 1))
                    })
                };
                let in_java = closure.close(java, &state.java, holds).unwrap_or_default();
                let in_antlr = closure.close(&antlr, &state.antlr, holds).unwrap_or_default();
                if winner(&in_java) != winner(&in_antlr) {
                    return Ok(Some(texts.swap_remove(at)));
                }
                let Some(next) = next else { continue };
                let moved = State {
                    java: java.advance(&in_java, symbol),
                    antlr: java.advance(&in_antlr, symbol),
                    behind: neighbours.after(state.behind, next.into()),
                };
                if seen.insert(moved) {
                    texts.push(format!("{}{next}", texts[at]));
                }
            }
        }
    }
    Err(TooLarge)
}
