//! Equivalence classes of the tokens that some stacks cannot tell apart, so that a search need not
//! try every keyword.

use rustc_hash::FxHashSet;

use super::atn::{Atn, Op};
use super::closure::EpsilonClosure;
use super::ids::StateId;
use crate::read::grammar::{TokenSet, TokenType};

/// Up to this many tokens are quicker to try than to classify.
const FEW_TOKENS: usize = 8;

#[derive(Default)]
pub(crate) struct TokenClasses {
    closure: EpsilonClosure,
}

impl TokenClasses {
    /// One of `tokens` from each class, as told apart by the matches that can come first from
    /// `fronts`.
    pub fn representatives(
        &mut self,
        atn: &Atn,
        mut fronts: Vec<StateId>,
        mut tokens: TokenSet,
    ) -> Vec<TokenType> {
        if tokens.len() <= FEW_TOKENS {
            return tokens.iter().collect();
        }
        // A token that is matched by name is a class of its own.
        let mut representatives = Vec::new();
        let mut sets = Vec::new();
        let mut entered = FxHashSet::default();
        while let Some(state) = fronts.pop() {
            self.closure.visit(atn, state, |_, op| match op {
                Op::Match { token, .. } if tokens.contains(token) => representatives.push(token),
                Op::MatchSet { set, .. } => sets.push(set),
                Op::Call { routine, entry, .. }
                    if entered.insert(routine)
                        && !atn.routines[routine].first.is_disjoint(&tokens) =>
                {
                    fronts.push(entry);
                }
                _ => {}
            });
        }
        if tokens.contains(TokenType::EOF) {
            representatives.push(TokenType::EOF);
        }
        for &token in &representatives {
            tokens.remove(token);
        }

        let mut classes = vec![tokens];
        for set in sets {
            refine(&mut classes, &atn.sets[set]);
        }
        representatives.extend(classes.iter().filter_map(|class| class.iter().next()));
        representatives.sort_unstable();
        representatives.dedup();
        representatives
    }
}

/// Splits each class that lies partly in `set`.
fn refine(classes: &mut Vec<TokenSet>, set: &TokenSet) {
    let mut split_off = Vec::new();
    for class in classes.iter_mut() {
        if !class.is_disjoint(set) && !class.is_subset(set) {
            let mut inside = class.clone();
            inside.intersect_with(set);
            class.difference_with(set);
            split_off.push(inside);
        }
    }
    classes.append(&mut split_off);
}
