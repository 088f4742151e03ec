//! What `(?i)` adds to a character or a range: ASCII letters, or with `u` all letters.

use std::sync::LazyLock;

use super::Flags;
use crate::read::grammar::SymbolSet;

/// No later character has a case.
const LAST_CASED: char = '\u{1E943}';

struct Cased {
    own: u32,
    upper: u32,
    /// The small form of `upper`, which all forms of a letter share.
    folded: u32,
}

static CASED: LazyLock<Vec<Cased>> = LazyLock::new(|| {
    let all = ('A'..=LAST_CASED).map(cased);
    all.filter(|letter| letter.upper != letter.own || letter.folded != letter.own).collect()
});

/// Java maps one character to one, so `ß` has no capital.
fn cased(own: char) -> Cased {
    let mut capitals = own.to_uppercase();
    let upper = if capitals.len() == 1 { capitals.next().unwrap_or(own) } else { own };
    let folded = upper.to_lowercase().next().unwrap_or(upper);
    Cased { own: own.into(), upper: upper.into(), folded: folded.into() }
}

pub(super) fn character(symbol: u32, flags: Flags) -> SymbolSet {
    match char::from_u32(symbol) {
        Some(own) if flags.ignore_case && flags.unicode_case && own != 'ß' => {
            let folded = cased(own).folded;
            let forms = CASED.iter().filter(|letter| letter.folded == folded);
            let forms = forms.map(|letter| letter.own).chain([symbol, folded]);
            forms.map(|form| (form, form)).collect()
        }
        _ => range(symbol, symbol, Flags { unicode_case: false, ..flags }),
    }
}

pub(super) fn range(first: u32, last: u32, flags: Flags) -> SymbolSet {
    let holds = |symbol: u32| (first..=last).contains(&symbol);
    let others: Vec<u32> = if !flags.ignore_case {
        Vec::new()
    } else if flags.unicode_case {
        let forms = CASED.iter().filter(|letter| holds(letter.upper) || holds(letter.folded));
        forms.map(|letter| letter.own).collect()
    } else {
        let letters = (b'A'..=b'Z').chain(b'a'..=b'z').map(u32::from);
        letters.filter(|letter| holds(letter ^ 0x20)).collect()
    };
    others.into_iter().map(|other| (other, other)).chain([(first, last)]).collect()
}
