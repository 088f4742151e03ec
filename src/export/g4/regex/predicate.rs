//! Look-arounds as predicates: a few comparisons where that is plain, else a call of a helper.

use super::pattern;
use crate::export::g4::language::Language;
use crate::read::grammar::regex::Helper;
use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};

const MAX_COMPARISONS: usize = 2;
/// Characters of a regex that stand on one line.
const PIECE_LENGTH: usize = 56;

pub(super) struct Predicate {
    /// With its `{…}?`.
    pub text: String,
    pub helper: Option<Helper>,
}

/// None if the regexes of the target language cannot say it. `source` may name properties.
pub(super) fn of(look: &Look, language: Language, source: &str) -> Option<Predicate> {
    if let Some(code) = comparisons(look, language) {
        return Some(Predicate { text: format!("{{{code}}}?"), helper: None });
    }
    let not = if look.negated { language.not() } else { "" };
    let helper = if look.is_word_boundary { Helper::WordBoundary } else { Helper::Ahead };
    let argument = if look.is_word_boundary {
        String::new()
    } else {
        let body = if look.behind { &Look::behind(look.body.clone()).into() } else { &look.body };
        string(&pattern::of(body, language, source)?)
    };
    let text = format!("{{{not}{}{}({argument})}}?", receiver(language), helper.name());
    Some(Predicate { text, helper: Some(helper) })
}

/// An ASCII text as a string, or as a sum of them on several lines, broken after a `|` if possible.
fn string(text: &str) -> String {
    let mut pieces = Vec::new();
    let mut rest = text;
    while rest.len() > PIECE_LENGTH {
        let length = rest[..PIECE_LENGTH].rfind('|').map_or(PIECE_LENGTH, |bar| bar + 1);
        let (piece, after) = rest.split_at(length);
        pieces.push(piece);
        rest = after;
    }
    let quoted = pieces.into_iter().chain([rest]).map(|own| serde_json::json!(own).to_string());
    quoted.collect::<Vec<_>>().join("\n        + ")
}

fn receiver(language: Language) -> String {
    match language {
        Language::Java => String::new(),
        _ => format!("{}.", language.receiver()),
    }
}

/// A look-ahead for a short text, or for one of very few characters.
fn comparisons(look: &Look, language: Language) -> Option<String> {
    if look.behind {
        return None;
    }
    let and = language.and();
    let or = language.or();
    let compare = |offset: usize, operator: &str, symbol: u32| {
        let character = character(symbol, language)?;
        Some(format!("{}_input.LA({offset}) {operator} {character}", receiver(language)))
    };
    // A negated look-ahead turns each test around, and swaps `and` with `or`.
    let equals = if look.negated { "!=" } else { "==" };
    let all = if look.negated { or } else { and };
    let any = if look.negated { and } else { or };
    let single = |part: &Expr| part.as_symbols().and_then(SymbolSet::single);
    match &look.body.bare().kind {
        ExprKind::Symbols(set) => match *set.ranges() {
            [(first, last)] if last - first > 1 => {
                let from = compare(1, if look.negated { "<" } else { ">=" }, first);
                let to = compare(1, if look.negated { ">" } else { "<=" }, last);
                join_few([from, to], all)
            }
            _ => {
                let members = set.iter().take(MAX_COMPARISONS + 1);
                join_few(members.map(|symbol| compare(1, equals, symbol)), any)
            }
        },
        ExprKind::Sequence(parts) => {
            join_few((1..).zip(parts).map(|(at, part)| compare(at, equals, single(part)?)), all)
        }
        _ => None,
    }
}

/// None if a test cannot be written, or if there are none or too many.
fn join_few(tests: impl IntoIterator<Item = Option<String>>, operator: &str) -> Option<String> {
    let tests: Vec<String> = tests.into_iter().collect::<Option<_>>()?;
    (1..=MAX_COMPARISONS).contains(&tests.len()).then(|| tests.join(&format!(" {operator} ")))
}

/// The code of an ASCII character, as the language writes it.
fn character(symbol: u32, language: Language) -> Option<String> {
    let quoted = match char::from_u32(symbol)? {
        '"' => "'\"'".to_owned(),
        plain @ (' '..='~' | '\n' | '\r' | '\t') => format!("'{}'", plain.escape_default()),
        _ => return None,
    };
    Some(match language {
        Language::Java => quoted,
        Language::Python3 => format!("ord({quoted})"),
        Language::JavaScript => format!("{quoted}.charCodeAt(0)"),
    })
}
