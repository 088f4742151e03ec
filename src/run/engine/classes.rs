//! One token for each group that some stacks cannot tell apart, so that a search need not try every
//! keyword.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Atn, EpsilonClosure, Op, StateId};
use crate::read::grammar::{EOF, TokenType};

#[derive(Default)]
pub(crate) struct TokenClasses {
    closure: EpsilonClosure,
}

impl TokenClasses {
    /// Representatives of `tokens`, as told apart by the matches that can come first from `fronts`.
    pub fn representatives(
        &mut self,
        atn: &Atn,
        mut fronts: Vec<StateId>,
        mut tokens: FixedBitSet,
    ) -> Vec<TokenType> {
        let (mut singles, mut sets, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        while let Some(state) = fronts.pop().filter(|_| tokens.count_ones(..) > 8) {
            self.closure.visit(atn, state, |_, op| match op {
                Op::Match { token, .. } if tokens.contains(token as usize) => singles.push(token),
                Op::MatchSet { set, .. } => sets.push(set),
                Op::Call { rule, entry, .. }
                    if seen.insert(rule)
                        && !atn.routines[rule as usize].first.is_disjoint(&tokens) =>
                {
                    fronts.push(entry)
                }
                _ => {}
            });
        }
        if tokens.count_ones(..) <= 8 {
            return tokens.ones().map(|token| token as TokenType).collect();
        }
        singles.extend(tokens.contains(EOF as usize).then_some(EOF));
        singles.iter().for_each(|&token| tokens.remove(token as usize));
        let mut groups = vec![tokens];
        for set in sets.into_iter().map(|set| &atn.sets[set as usize]) {
            for at in 0..groups.len() {
                if !groups[at].is_disjoint(set) && !groups[at].is_subset(set) {
                    let inside = &groups[at] & set;
                    groups[at].difference_with(set);
                    groups.push(inside);
                }
            }
        }
        singles.extend(
            groups.iter().filter_map(|group| group.minimum()).map(|token| token as TokenType),
        );
        singles.sort_unstable();
        singles.dedup();
        singles
    }
}
