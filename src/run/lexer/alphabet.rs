//! Groups of characters that some sets cannot tell apart, and a readable member of each.

use rustc_hash::FxHashMap;

use crate::read::grammar::SymbolSet;

/// The sets without repeats. They are interned, so their addresses tell them apart.
pub(super) fn distinct<'a>(sets: impl Iterator<Item = &'a SymbolSet>) -> Vec<&'a SymbolSet> {
    let mut sets: Vec<&SymbolSet> = sets.collect();
    sets.sort_unstable_by_key(|set| std::ptr::from_ref(*set));
    sets.dedup_by(|a, b| std::ptr::eq(*a, *b));
    sets
}

/// A character at which a set begins or ends.
#[derive(Clone, Copy)]
struct Boundary {
    at: u32,
    set: usize,
}

/// Splits the characters of `within` into the groups that `sets` cannot tell apart.
pub(crate) fn partition<'a>(
    within: SymbolSet,
    sets: impl Iterator<Item = &'a SymbolSet>,
) -> Vec<SymbolSet> {
    let sets = distinct(sets);
    let within = within.minus(&SymbolSet::range(0xD800_u32, 0xDFFF_u32));
    let (Some(&(low, _)), Some(&(_, high))) = (within.ranges().first(), within.ranges().last())
    else {
        return Vec::new();
    };
    // Set 0 is `within`.
    let mut boundaries = Vec::new();
    for (index, set) in std::iter::once(&within).chain(sets.iter().copied()).enumerate() {
        let ranges = &set.ranges()[set.ranges().partition_point(|&(_, last)| last < low)..];
        for &(first, last) in ranges.iter().take_while(|&&(first, _)| first <= high) {
            boundaries.extend([first, last + 1].map(|at| Boundary { at, set: index }));
        }
    }
    boundaries.sort_by_key(|boundary| boundary.at);
    // A bit for each set that holds the characters between two boundaries.
    let mut holders = vec![0_u64; sets.len() / 64 + 1];
    let mut groups = FxHashMap::<Vec<u64>, Vec<(u32, u32)>>::default();
    for pair in boundaries.windows(2) {
        let [from, to] = *pair else { continue };
        holders[from.set / 64] ^= 1 << (from.set % 64);
        if from.at < to.at && holders[0] & 1 == 1 {
            let range = (from.at, to.at - 1);
            if let Some(ranges) = groups.get_mut(&holders) {
                ranges.push(range);
            } else {
                groups.insert(holders.clone(), vec![range]);
            }
        }
    }
    let mut groups: Vec<SymbolSet> = groups.into_values().map(SymbolSet::from_iter).collect();
    groups.sort_by_cached_key(|group| plainness(sample(group)));
    groups
}

/// A key by which the characters that read best come first.
fn plainness(character: char) -> impl Ord {
    let rank = match character {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' => 4,
        '\n' => 5,
        _ if character.is_alphanumeric() => 6,
        _ => 7,
    };
    (rank, character)
}

/// The member of a set that reads best in an example.
pub(crate) fn sample(set: &SymbolSet) -> char {
    for (low, high) in [('a', 'z'), ('0', '9'), ('A', 'Z'), ('!', '~'), (' ', ' '), ('\n', '\n')] {
        let overlaps = |&&(first, last): &&(u32, u32)| first <= high.into() && last >= low.into();
        if let Some(&(first, _)) = set.ranges().iter().find(overlaps) {
            return char::from_u32(first).map_or(low, |first| first.max(low));
        }
    }
    // U+00C0 is the first letter of Latin-1's accented ones.
    let candidates = |&(first, last): &(u32, u32)| [first, first.max(0xC0).min(last)];
    let characters = set.ranges().iter().take(4).flat_map(candidates).filter_map(char::from_u32);
    characters.min_by_key(|&character| plainness(character)).unwrap_or('\u{FFFD}')
}
