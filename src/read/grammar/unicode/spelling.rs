//! Finds the property that a name unknown to ANTLR was meant to be.

use super::table::TABLE;
use super::{normalize, property};
use crate::source::words;

/// Properties whose values are also names by themselves.
const OPTIONAL_KEYS: [&str; 6] =
    ["gc", "generalcategory", "sc", "script", "scx", "scriptextensions"];

/// A name that ANTLR takes, with the capitals of `written` where the two agree.
pub(crate) fn meant(written: &str) -> Option<String> {
    let wanted = squeeze(written);
    let name = respelt(&wanted)
        .or_else(|| respelt(wanted.strip_prefix("is")?))
        .or_else(|| respelt(&format!("in{wanted}")))
        .or_else(|| keyed(&wanted))
        .or_else(|| words::closest(&normalize(written), names()))?;
    property(name).is_some().then(|| with_capitals(name, written))
}

fn names() -> impl Iterator<Item = &'static str> {
    TABLE.rows.iter().flat_map(|row| row.names())
}

/// Other tools ignore case, spaces, hyphens and underscores, and take `:` for `=`.
fn squeeze(name: &str) -> String {
    name.to_lowercase().replace([' ', '_', '-'], "").replace(':', "=")
}

fn is_spelling_of(name: &str, squeezed: &str) -> bool {
    name.bytes().filter(|&byte| byte != b'_').eq(squeezed.bytes())
}

fn respelt(squeezed: &str) -> Option<&'static str> {
    names().find(|name| is_spelling_of(name, squeezed))
}

/// ANTLR pairs a short key only with a short value, and gives a binary property no value.
fn keyed(squeezed: &str) -> Option<&'static str> {
    let (key, value) = squeezed.split_once('=')?;
    if matches!(value, "y" | "yes" | "t" | "true")
        && let Some(binary) = respelt(key)
    {
        return Some(binary);
    }
    let has_key =
        |name: &str| name.split_once('=').is_some_and(|(own, _)| is_spelling_of(own, key));
    let has_value =
        |name: &&str| name.split_once('=').is_some_and(|(_, own)| is_spelling_of(own, value));
    let rows = TABLE.rows.iter().filter(|row| row.names().any(has_key));
    match rows.flat_map(|row| row.names()).find(has_value) {
        None if OPTIONAL_KEYS.contains(&key) => respelt(value),
        paired => paired,
    }
}

fn with_capitals(name: &str, written: &str) -> String {
    let folded = written.to_ascii_lowercase();
    let mut shown = String::new();
    for part in name.split_inclusive(['_', '=']) {
        let word = part.trim_end_matches(['_', '=']);
        match folded.rfind(word) {
            Some(at) => shown.push_str(&written[at..at + word.len()]),
            None => shown.push_str(&words::capitalized(word)),
        }
        shown.push_str(&part[word.len()..]);
    }
    shown
}
