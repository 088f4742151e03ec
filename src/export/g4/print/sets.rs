//! Writes a set of characters as named classes and the few ranges that are left.

use std::cmp::Reverse;
use std::sync::LazyLock;

use crate::read::grammar::{SymbolSet, regex, unicode};

/// A set with no more ranges is not worth a class that its author did not name.
const FEW_RANGES: usize = 8;

/// What Java's classes are made of, besides the categories.
const BINARY_PROPERTIES: [&str; 9] = [
    "Alphabetic",
    "Lowercase",
    "Uppercase",
    "Ideographic",
    "White_Space",
    "ID_Start",
    "ID_Continue",
    "Bidi_Mirrored",
    "Noncharacter_Code_Point",
];

/// A `\p{…}` that may be used to keep a set short.
#[derive(Clone)]
pub(in crate::export::g4) struct Property {
    pub name: String,
    pub members: SymbolSet,
    /// The author wrote it, so it stays even where ranges would be shorter.
    pub is_written: bool,
}

/// The properties that a piece of grammar text names, as far as ANTLR knows them.
pub(in crate::export::g4) fn properties_in(text: &str) -> Vec<Property> {
    let after_escapes = text.split('\\').filter_map(|rest| rest.strip_prefix(['p', 'P']));
    let mut names: Vec<&str> = after_escapes
        .filter_map(|rest| match rest.strip_prefix('{') {
            Some(braced) => braced.split('}').next(),
            None => rest.get(..1),
        })
        .collect();
    names.sort_unstable();
    names.dedup();
    let property = |written: &str| {
        let value = written.strip_prefix("gc=").or_else(|| written.strip_prefix("Is"));
        let name = value.unwrap_or(written).to_owned();
        Some(Property { members: unicode::property(&name)?, name, is_written: true })
    };
    names.into_iter().filter_map(property).collect()
}

/// The properties that are worth trying for `set`.
pub(in crate::export::g4) fn candidates(set: &SymbolSet, written: &[Property]) -> Vec<Property> {
    static STANDARD: LazyLock<Vec<Property>> = LazyLock::new(|| {
        let property = |name: &str| {
            let members = unicode::property(name)?;
            Some(Property { name: name.to_owned(), members, is_written: false })
        };
        regex::CATEGORIES.into_iter().chain(BINARY_PROPERTIES).filter_map(property).collect()
    });
    if set.ranges().len() > FEW_RANGES { [written, &STANDARD].concat() } else { written.to_vec() }
}

/// The union of these is the set.
pub(in crate::export::g4) struct Cover {
    pub ranges: Vec<(u32, u32)>,
    /// Each is `\p{…}` or `\P{…}`.
    pub classes: Vec<String>,
}

struct Class {
    text: String,
    members: SymbolSet,
    is_written: bool,
}

pub(in crate::export::g4) fn cover(set: &SymbolSet, properties: &[Property]) -> Cover {
    // No text holds a surrogate, so a class may add them.
    let inside = set.union(&SymbolSet::range(0xD800_u32, 0xDFFF_u32));
    let outside = inside.other_chars();
    let mut classes = Vec::new();
    for &Property { ref name, ref members, is_written } in properties {
        if inside.includes(members) {
            let text = format!("\\p{{{name}}}");
            classes.push(Class { text, members: members.clone(), is_written });
        } else if members.includes(&outside) {
            let text = format!("\\P{{{name}}}");
            classes.push(Class { text, members: members.other_chars(), is_written });
        }
    }
    let size = |set: &SymbolSet| set.ranges().iter().map(|(low, high)| high - low + 1).sum::<u32>();
    classes.sort_by_cached_key(|class| (!class.is_written, Reverse(size(&class.members))));
    let mut covered = SymbolSet::default();
    classes.retain(|class| {
        let adds_some = !covered.includes(&class.members);
        if adds_some {
            covered = covered.union(&class.members);
        }
        adds_some
    });
    // The least wanted go first, wherever the others do about as well without them.
    let mut ranges = ranges_left(set, &classes);
    for at in (0..classes.len()).rev() {
        let class = classes.remove(at);
        let without = ranges_left(set, &classes);
        let is_needed =
            if class.is_written { without != ranges } else { without.len() > ranges.len() + 1 };
        if is_needed {
            classes.insert(at, class);
        } else {
            ranges = without;
        }
    }
    Cover { ranges, classes: classes.into_iter().map(|class| class.text).collect() }
}

/// The ranges of `set`, each cut at its ends to what no class holds.
fn ranges_left(set: &SymbolSet, classes: &[Class]) -> Vec<(u32, u32)> {
    let covered: SymbolSet = classes.iter().map(|class| &class.members).collect();
    let left = |&(first, last): &(u32, u32)| {
        let left = SymbolSet::range(first, last).minus(&covered);
        let &(_, last) = left.ranges().last()?;
        Some((left.first()?, last))
    };
    set.ranges().iter().filter_map(left).collect()
}
