//! Lexing as through a `CharStream` that changes the case of its characters.
//!
//! The rules' sets are changed instead of the input, so it costs nothing for each character.

use std::sync::LazyLock;

use crate::read::grammar::SymbolSet;

/// The case in which the lexer sees the input's letters. Tokens keep their text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FoldCase {
    /// For a grammar whose keywords are written as `'SELECT'`.
    Upper,
    /// For a grammar whose keywords are written as `'select'`.
    Lower,
}

/// No later character has a case.
const LAST_CASED: char = '\u{1E943}';

impl FoldCase {
    /// Java's `Character.toUpperCase` or `toLowerCase`, which always give one character.
    #[inline]
    pub(crate) fn apply(self, character: char) -> char {
        let shifted = |by: u32| char::from_u32(u32::from(character) + by);
        let folded = match (self, character) {
            (FoldCase::Upper, '\0'..='\x7F') => Some(character.to_ascii_uppercase()),
            (FoldCase::Lower, '\0'..='\x7F') => Some(character.to_ascii_lowercase()),
            (FoldCase::Upper, 'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ') => shifted(8),
            (FoldCase::Upper, 'ᾳ' | 'ῃ' | 'ῳ') => shifted(9),
            (FoldCase::Lower, 'İ') => Some('i'),
            (FoldCase::Upper, _) => only(character.to_uppercase()),
            (FoldCase::Lower, _) => only(character.to_lowercase()),
        };
        folded.unwrap_or(character)
    }

    /// The characters that are in `set` once they are folded.
    pub(super) fn preimage(self, set: &SymbolSet) -> SymbolSet {
        let changed = self.changed_characters();
        let stays_out = changed.iter().filter(|change| !set.contains(change.to.into()));
        let comes_in = changed.iter().filter(|change| set.contains(change.to.into()));
        let range = |change: &Change| (u32::from(change.from), u32::from(change.from));
        set.minus(&stays_out.map(range).collect()).union(&comes_in.map(range).collect())
    }

    fn changed_characters(self) -> &'static [Change] {
        static UPPER: LazyLock<Vec<Change>> = LazyLock::new(|| changes(FoldCase::Upper));
        static LOWER: LazyLock<Vec<Change>> = LazyLock::new(|| changes(FoldCase::Lower));
        match self {
            FoldCase::Upper => &UPPER,
            FoldCase::Lower => &LOWER,
        }
    }
}

struct Change {
    from: char,
    to: char,
}

fn changes(fold: FoldCase) -> Vec<Change> {
    let all = ('A'..=LAST_CASED).map(|from| Change { from, to: fold.apply(from) });
    all.filter(|change| change.from != change.to).collect()
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if characters.len() == 1 { characters.next() } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_takes_what_folds_into_it_and_loses_what_folds_out() {
        assert_eq!(FoldCase::Upper.preimage(&SymbolSet::of("Sa1ß")), SymbolSet::of("Ssſ1ß"));
        assert_eq!(FoldCase::Lower.preimage(&SymbolSet::of("iÉ")), SymbolSet::of("iIİ"));
    }
}
