//! Dense sets of token types.

use fixedbitset::FixedBitSet;

use super::ids::TokenType;
use super::symbols::SymbolSet;

/// One bit for each token type. It grows as needed, but only sets of one capacity compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TokenSet(FixedBitSet);

impl TokenSet {
    /// An empty set with room for `token_count` types.
    pub fn new(token_count: usize) -> TokenSet {
        TokenSet(FixedBitSet::with_capacity(token_count))
    }

    #[inline]
    pub fn insert(&mut self, token: TokenType) {
        self.0.grow_and_insert(token.index());
    }

    pub fn insert_symbols(&mut self, symbols: &SymbolSet) {
        for &(first, last) in symbols.ranges() {
            let end = last as usize + 1;
            self.0.grow(end);
            self.0.insert_range(first as usize..end);
        }
    }

    pub fn remove(&mut self, token: TokenType) {
        if self.contains(token) {
            self.0.remove(token.index());
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn contains(&self, token: TokenType) -> bool {
        self.0.contains(token.index())
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn iter(&self) -> impl Iterator<Item = TokenType> + '_ {
        self.0.ones().map(TokenType::new)
    }

    pub fn union_with(&mut self, other: &TokenSet) {
        self.0.union_with(&other.0);
    }

    pub fn intersect_with(&mut self, other: &TokenSet) {
        self.0.intersect_with(&other.0);
    }

    pub fn difference_with(&mut self, other: &TokenSet) {
        self.0.difference_with(&other.0);
    }

    pub fn is_subset(&self, other: &TokenSet) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn is_disjoint(&self, other: &TokenSet) -> bool {
        self.0.is_disjoint(&other.0)
    }

    pub fn intersection<'a>(&'a self, other: &'a TokenSet) -> impl Iterator<Item = TokenType> + 'a {
        self.0.intersection(&other.0).map(TokenType::new)
    }
}

impl Extend<TokenType> for TokenSet {
    fn extend<I: IntoIterator<Item = TokenType>>(&mut self, tokens: I) {
        for token in tokens {
            self.insert(token);
        }
    }
}

impl FromIterator<TokenType> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenType>>(tokens: I) -> TokenSet {
        let mut set = TokenSet::default();
        set.extend(tokens);
        set
    }
}
