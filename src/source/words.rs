//! Small helpers for wording messages.

use std::fmt::Display;

/// `1 error`, `2 errors`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        (_, None) => format!("{number} {noun}s"),
    }
}

/// `a, b or c`, with `last` for the `or`; past `most` items the rest are counted.
pub(crate) fn list<T: Display>(
    items: impl IntoIterator<Item = T>,
    last: &str,
    most: usize,
) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > most + 1 {
        let rest = items.split_off(most).len();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((final_item, others)) if !others.is_empty() => {
            format!("{} {last} {final_item}", others.join(", "))
        }
        _ => items.concat(),
    }
}

/// Names in backticks, joined with `and`.
pub(crate) fn names<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    list(items.into_iter().map(|name| format!("`{name}`")), "and", 8)
}

pub(crate) fn capitalized(name: &str) -> String {
    let mut characters = name.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// A stand-in of one column for a character that would control a terminal or reorder its text.
pub(crate) fn visible(character: char) -> char {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{FFFD}'),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    }
}

/// Text that is safe on one line of a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => shown.push_str("\\n"),
            '\r' => shown.push_str("\\r"),
            '\t' => shown.push_str("\\t"),
            _ if visible(character) != character || character == '\u{FEFF}' => {
                shown.push_str(&format!("\\u{:04X}", u32::from(character)));
            }
            _ => shown.push(character),
        }
    }
    shown
}

/// At most `most` characters of `text`, with an ellipsis in place of the rest.
pub(crate) fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// Users' text in backticks, short and printable.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", printable(&clip(text, 60)))
}

/// Two texts from a little before the place where they first differ, kept short.
pub(crate) fn differing_parts(first: &str, second: &str) -> [String; 2] {
    let common = first.chars().zip(second.chars()).take_while(|(a, b)| a == b).count();
    let skipped = common.saturating_sub(30);
    let ellipsis = if skipped > 0 { "…" } else { "" };
    [first, second].map(|text| {
        let rest: String = text.chars().skip(skipped).take(121).collect();
        format!("{ellipsis}{}", clip(&rest, 120))
    })
}

/// Text for XML or HTML, in content or in a quoted attribute.
pub(crate) fn escape_markup(text: &str) -> String {
    let escape = |character| match character {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(character)),
        '\u{FFFE}' | '\u{FFFF}' => "\u{FFFD}".to_owned(),
        '\n' | '\t' => character.to_string(),
        _ => visible(character).to_string(),
    };
    text.chars().map(escape).collect()
}

/// Grammar or host code on one line.
pub(crate) fn one_line(text: &str) -> String {
    clip(&text.split_whitespace().collect::<Vec<_>>().join(" "), 60)
}

/// The name among `known` that `name` is probably a misspelling of.
pub(crate) fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).min(3);
    known
        .into_iter()
        .filter(|other| *other != name && other.len().abs_diff(name.len()) <= tolerance)
        .map(|other| (strsim::osa_distance(&folded, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, other)| (distance, strsim::osa_distance(name, other), other))
        .map(|(_, other)| other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lists_count_their_tail() {
        assert_eq!(list(1..=3, "or", 2), "1, 2 or 3");
        assert_eq!(list(1..=9, "or", 2), "1, 2 or 7 more");
    }

    #[test]
    fn only_near_names_are_suggested() {
        assert_eq!(closest("NUMBR", ["NAME", "number", "NUMBER"]), Some("NUMBER"));
        assert_eq!(closest("x", ["y"]), None);
    }
}
