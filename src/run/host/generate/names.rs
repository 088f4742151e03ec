//! Java's names and literals for those of a grammar.

use std::borrow::Cow;

use crate::source::words;

#[rustfmt::skip]
const KEYWORDS: [&str; 53] = [
    "abstract", "assert", "boolean", "break", "byte", "case", "catch", "char", "class", "const",
    "continue", "default", "do", "double", "else", "enum", "extends", "false", "final", "finally",
    "float", "for", "goto", "if", "implements", "import", "instanceof", "int", "interface", "long",
    "native", "new", "null", "package", "private", "protected", "public", "return", "short",
    "static", "strictfp", "super", "switch", "synchronized", "this", "throw", "throws",
    "transient", "true", "try", "void", "volatile", "while",
];

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.binary_search(&word).is_ok()
}

/// The name of a rule's method or of a context's field, as ANTLR spells it.
pub(super) fn escaped(name: &str) -> Cow<'_, str> {
    if is_keyword(name) || matches!(name, "rule" | "parserRule") {
        Cow::Owned(format!("{name}_"))
    } else {
        Cow::Borrowed(name)
    }
}

/// The class for a rule, or for the label of an alternative.
pub(super) fn context_class(name: &str) -> String {
    words::capitalized(name) + "Context"
}

/// `C` of `a.b.C`.
pub(super) fn simple_name(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(_, simple)| simple)
}

pub(super) fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            _ if character.is_ascii_control() => literal += &format!("\\{:03o}", character as u32),
            _ => literal.push(character),
        }
    }
    literal + "\""
}
