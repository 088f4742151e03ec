//! The tokens that a `.gm` grammar may use without declaring them.

/// Each token's name and its text.
#[rustfmt::skip]
const TEXTS: [(&str, &str); 37] = [
    ("LEFT_PAREN", "("), ("RIGHT_PAREN", ")"), ("LEFT_BRACE", "{"), ("RIGHT_BRACE", "}"),
    ("LEFT_BRACKET", "["), ("RIGHT_BRACKET", "]"),
    ("COMMA", ","), ("DOT", "."), ("COLON", ":"), ("SEMICOLON", ";"), ("QUESTION", "?"), ("UNDER_LINE", "_"),
    ("PLUS", "+"), ("MINUS", "-"), ("STAR", "*"), ("SLASH", "/"), ("MOD", "%"), ("POWER", "^"),
    ("PLUS_PLUS", "++"), ("MINUS_MINUS", "--"),
    ("EQUAL", "="), ("PLUS_EQUAL", "+="), ("MINUS_EQUAL", "-="), ("STAR_EQUAL", "*="), ("SLASH_EQUAL", "/="),
    ("EQUAL_EQUAL", "=="), ("BANG_EQUAL", "!="), ("LESS", "<"), ("LESS_EQUAL", "<="),
    ("GREATER", ">"), ("GREATER_EQUAL", ">="),
    ("BANG", "!"), ("WAVE", "~"), ("AND", "&"), ("AND_AND", "&&"), ("OR", "|"), ("OR_OR", "||"),
];

/// Each token's name and its regex.
const PATTERNS: [(&str, &str); 3] = [
    ("STRING", r#""([^"\\\r\n]|\\[^\r\n])*""#),
    ("DOUBLE", r"-?[0-9]+(\.[0-9]+)?d(?!\w)"),
    ("FLOAT", r"-?[0-9]+(\.[0-9]+)?f(?!\w)"),
];

/// The prototype's own tokens, which a rule may name though no text ever becomes one.
pub(super) const INTERNAL: [&str; 3] = ["END", "EOL", "ENTER"];

pub(crate) fn texts<'a>() -> impl Iterator<Item = &'a str> {
    TEXTS.iter().map(|&(_, text)| text)
}

pub(crate) fn is_name(name: &str) -> bool {
    text_of(name).is_some() || pattern_of(name).is_some()
}

pub(super) fn name_of(text: &str) -> Option<&'static str> {
    TEXTS.iter().find(|&&(_, own)| own == text).map(|&(name, _)| name)
}

pub(super) fn text_of(name: &str) -> Option<&'static str> {
    TEXTS.iter().find(|&&(own, _)| own == name).map(|&(_, text)| text)
}

pub(super) fn pattern_of(name: &str) -> Option<&'static str> {
    PATTERNS.iter().find(|&&(own, _)| own == name).map(|&(_, pattern)| pattern)
}
