//! Decides look-arounds from the characters on either side of a place, for searches over all texts.

use crate::read::grammar::regex::{WordSide, first_chars, is_nullable, word_chars};
use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};
use crate::run::lexer::explore::partition;

/// What a token's look-arounds can know of its text so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Behind {
    last: Option<u32>,
    side: WordSide,
}

/// The look-arounds of one token, and the characters that it tells apart.
pub(super) struct Neighbours<'a> {
    /// Those that two characters do not always decide.
    pub long_looks: Vec<&'a Look>,
    pub classes: Vec<SymbolSet>,
    needs_last: bool,
    needs_side: bool,
}

impl<'a> Neighbours<'a> {
    pub fn new(parts: &[&'a Expr]) -> Self {
        let looks: Vec<&Look> = parts
            .iter()
            .filter_map(|part| match &part.kind {
                ExprKind::Look(look) => Some(&**look),
                _ => None,
            })
            .collect();
        let needs_side = looks.iter().any(|look| look.is_word_boundary);
        let mut tested: Vec<SymbolSet> = Vec::new();
        if needs_side {
            let chars = word_chars();
            tested.extend([&chars.bases, &chars.marks, &chars.starts].map(SymbolSet::clone));
        }
        let mut long_looks = Vec::new();
        for &look in looks.iter().filter(|look| !look.is_word_boundary) {
            tested.push(first_chars(&look.body));
            if look.body.as_symbols().is_none() && !long_looks.contains(&look) {
                long_looks.push(look);
            }
        }
        let sets = parts.iter().filter_map(|part| part.as_symbols()).chain(&tested);
        let classes = partition(SymbolSet::any_char(), sets);
        let needs_last = looks.iter().any(|look| look.behind);
        Neighbours { long_looks, classes, needs_last, needs_side }
    }

    /// Keeps only what some look-around asks for, so that states stay few.
    pub fn after(&self, behind: Behind, symbol: u32) -> Behind {
        Behind {
            last: self.needs_last.then_some(symbol),
            side: if self.needs_side { behind.side.after(symbol) } else { WordSide::Outside },
        }
    }
}

impl Behind {
    /// None if the look-around needs more text. `next` is None at the end of the input.
    pub fn decide(self, look: &Look, next: Option<u32>) -> Option<bool> {
        let is_in = |set: &SymbolSet, symbol: Option<u32>| symbol.is_some_and(|s| set.contains(s));
        let matches = match look.body.as_symbols() {
            _ if look.is_word_boundary => self.side.is_boundary(next),
            Some(set) => is_in(set, if look.behind { self.last } else { next }),
            None if look.behind || is_nullable(&look.body) => return None,
            None if is_in(&first_chars(&look.body), next) => return None,
            None => false,
        };
        Some(matches != look.negated)
    }
}
