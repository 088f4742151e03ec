//! Sets of characters or of token types.

use smallvec::SmallVec;

use super::ids::TokenType;

/// Inclusive ranges, sorted, with gaps between them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SymbolSet(SmallVec<[(u32, u32); 2]>);

impl SymbolSet {
    pub const LAST_CHAR: u32 = char::MAX as u32;

    pub fn one(symbol: impl Into<u32>) -> SymbolSet {
        let symbol = symbol.into();
        SymbolSet::range(symbol, symbol)
    }

    pub fn range(first: impl Into<u32>, last: impl Into<u32>) -> SymbolSet {
        let first = first.into();
        let last = last.into();
        let mut ranges = SmallVec::new();
        if first <= last {
            ranges.push((first, last));
        }
        SymbolSet(ranges)
    }

    pub fn any_char() -> SymbolSet {
        SymbolSet::range(0_u32, SymbolSet::LAST_CHAR)
    }

    pub fn of(characters: &str) -> SymbolSet {
        characters.chars().map(|c| (u32::from(c), u32::from(c))).collect()
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        self.0.iter().flat_map(|&(first, last)| first..=last)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The member of a set that has exactly one.
    pub fn single(&self) -> Option<u32> {
        match self.0[..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// The smallest member.
    pub fn first(&self) -> Option<u32> {
        self.iter().next()
    }

    pub fn contains(&self, symbol: u32) -> bool {
        self.ranges_from(symbol).first().is_some_and(|&(first, _)| first <= symbol)
    }

    /// Whether every member of `other` is one of this set too.
    pub fn includes(&self, other: &SymbolSet) -> bool {
        other.0.iter().all(|&(first, last)| {
            self.ranges_from(first).first().is_some_and(|&(low, high)| low <= first && last <= high)
        })
    }

    /// The ranges that end at or after `symbol`.
    fn ranges_from(&self, symbol: u32) -> &[(u32, u32)] {
        &self.0[self.0.partition_point(|&(_, last)| last < symbol)..]
    }

    /// The members of a set from a parser rule.
    pub fn tokens(&self) -> impl Iterator<Item = TokenType> + '_ {
        self.iter().map(TokenType::from_symbol)
    }

    pub fn has_token(&self, token: TokenType) -> bool {
        self.contains(token.symbol())
    }

    pub fn single_token(&self) -> Option<TokenType> {
        self.single().map(TokenType::from_symbol)
    }

    pub fn union(&self, other: &SymbolSet) -> SymbolSet {
        self.0.iter().chain(&other.0).copied().collect()
    }

    pub fn minus(&self, other: &SymbolSet) -> SymbolSet {
        let mut kept = SmallVec::new();
        for &(first, last) in &self.0 {
            let mut from = first;
            for &(low, high) in other.ranges_from(first).iter().take_while(|&&(low, _)| low <= last)
            {
                if low > from {
                    kept.push((from, low - 1));
                }
                from = high + 1;
            }
            if from <= last {
                kept.push((from, last));
            }
        }
        SymbolSet(kept)
    }

    pub fn intersect(&self, other: &SymbolSet) -> SymbolSet {
        self.minus(&self.minus(other))
    }

    /// Every character that is not in the set.
    pub fn other_chars(&self) -> SymbolSet {
        SymbolSet::any_char().minus(self)
    }
}

impl FromIterator<(u32, u32)> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(ranges: I) -> SymbolSet {
        let mut ranges: SmallVec<[(u32, u32); 2]> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|&mut (first, last), (_, kept_last)| {
            let touches = first <= *kept_last + 1;
            if touches {
                *kept_last = last.max(*kept_last);
            }
            touches
        });
        SymbolSet(ranges)
    }
}

impl FromIterator<TokenType> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = TokenType>>(tokens: I) -> SymbolSet {
        tokens.into_iter().map(|token| (token.symbol(), token.symbol())).collect()
    }
}

impl<'a> FromIterator<&'a SymbolSet> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = &'a SymbolSet>>(sets: I) -> SymbolSet {
        sets.into_iter().flat_map(|set| set.0.iter().copied()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_agree_with_bit_masks() {
        let from_mask = |mask: u32| {
            (0..32).filter(|i| mask >> i & 1 == 1).map(|i| (i, i)).collect::<SymbolSet>()
        };
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let a = random.u32(..);
            let b = random.u32(..) | random.u32(..);
            assert_eq!(from_mask(a).union(&from_mask(b)), from_mask(a | b));
            assert_eq!(from_mask(a).minus(&from_mask(b)), from_mask(a & !b));
            assert_eq!(from_mask(a).intersect(&from_mask(b)), from_mask(a & b));
            assert!((0..32).all(|i| from_mask(a).contains(i) == (a >> i & 1 == 1)));
        }
    }
}
