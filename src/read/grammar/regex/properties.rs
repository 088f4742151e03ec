//! Java 17's named classes.
//!
//! The names and their definitions are Java's. The Unicode tables under them are ANTLR's, so that
//! `\p{L}` holds the same characters in a regex and in its export.

use super::Flags;
use crate::read::grammar::{SymbolSet, chars, unicode};

pub(crate) const CATEGORIES: [&str; 37] = [
    "L", "Lu", "Ll", "Lt", "Lm", "Lo", "M", "Mn", "Mc", "Me", "N", "Nd", "Nl", "No", "P", "Pc",
    "Pd", "Ps", "Pe", "Pi", "Pf", "Po", "S", "Sm", "Sc", "Sk", "So", "Z", "Zs", "Zl", "Zp", "C",
    "Cc", "Cf", "Cs", "Co", "Cn",
];

/// The union of some of ANTLR's properties.
pub(super) fn union(names: &[&str]) -> SymbolSet {
    let sets: Vec<SymbolSet> = names.iter().filter_map(|name| unicode::property(name)).collect();
    sets.iter().collect()
}

/// Ranges, each given by its two ends.
fn ranges(ends: &str) -> SymbolSet {
    let ends: Vec<u32> = ends.chars().map(u32::from).collect();
    ends.chunks_exact(2).map(|range| (range[0], range[1])).collect()
}

/// `\d`, `\s`, `\w`, `\h` and `\v`.
pub(super) fn shorthand(letter: char, flags: Flags) -> Option<SymbolSet> {
    match letter {
        'h' => Some(union(&["Zs"]).union(&SymbolSet::of("\t\u{180E}"))),
        'v' => Some(vertical_space()),
        'd' if flags.unicode_classes => Some(union(&["Nd"])),
        's' if flags.unicode_classes => Some(union(&["White_Space"])),
        'w' if flags.unicode_classes => Some(unicode_word()),
        _ => chars::shorthand(letter),
    }
}

pub(super) fn vertical_space() -> SymbolSet {
    SymbolSet::of("\n\x0B\x0C\r\u{85}\u{2028}\u{2029}")
}

pub(super) fn unicode_word() -> SymbolSet {
    union(&["Alphabetic", "M", "Nd", "Pc", "Join_Control"])
}

/// The class `\p{name}`.
pub(super) fn named(name: &str, flags: Flags) -> Option<SymbolSet> {
    if let Some((key, value)) = name.split_once('=') {
        return match key.to_ascii_lowercase().as_str() {
            "sc" | "script" => script(value),
            "blk" | "block" => block(value),
            "gc" | "general_category" => plain(value, flags),
            _ => None,
        };
    }
    if let Some(name) = name.strip_prefix("In") {
        return block(name);
    }
    if let Some(name) = name.strip_prefix("Is") {
        return binary(name, flags)
            .or_else(|| unicode_posix(name, flags))
            .or_else(|| plain(name, flags))
            .or_else(|| script(name));
    }
    if flags.unicode_classes {
        return unicode_posix(name, flags).or_else(|| plain(name, flags));
    }
    plain(name, flags)
}

/// Under `(?i)`, a class of one case holds all three.
fn one_case(name: &str, flags: Flags) -> SymbolSet {
    if flags.ignore_case { union(&["Lowercase", "Uppercase", "Lt"]) } else { union(&[name]) }
}

/// The names that need no prefix, in which case matters.
fn plain(name: &str, flags: Flags) -> Option<SymbolSet> {
    Some(match name {
        "Lu" | "Ll" | "Lt" if flags.ignore_case => union(&["Lu", "Ll", "Lt"]),
        "LC" => union(&["Lu", "Ll", "Lt"]),
        "LD" => union(&["L", "Nd"]),
        "L1" => ranges("\0\u{FF}"),
        "all" => SymbolSet::any_char(),
        "ASCII" => ranges("\0\x7F"),
        "Lower" | "Upper" if flags.ignore_case => ranges("AZaz"),
        "Lower" => ranges("az"),
        "Upper" => ranges("AZ"),
        "Alpha" => ranges("AZaz"),
        "Digit" => ranges("09"),
        "Alnum" => ranges("09AZaz"),
        "Punct" => ranges("!/:@[`{~"),
        "Graph" => ranges("!~"),
        "Print" => ranges(" ~"),
        "Blank" => SymbolSet::of(" \t"),
        "Cntrl" => ranges("\0\x1F\x7F\x7F"),
        "XDigit" => ranges("09AFaf"),
        "Space" => ranges("\t\r  "),
        _ if CATEGORIES.contains(&name) => union(&[name]),
        _ => return character_method(name.strip_prefix("java")?, flags),
    })
}

/// `\p{javaLetter}` is `Character.isLetter`, and so on.
fn character_method(name: &str, flags: Flags) -> Option<SymbolSet> {
    let ignorable = || union(&["Cf"]).union(&ranges("\0\x08\x0E\x1B\x7F\u{9F}"));
    let vertical_tilde = SymbolSet::one('\u{2E2F}');
    Some(match name {
        "LowerCase" => one_case("Lowercase", flags),
        "UpperCase" => one_case("Uppercase", flags),
        "TitleCase" => one_case("Lt", flags),
        "Alphabetic" | "Ideographic" => union(&[name]),
        "Digit" => union(&["Nd"]),
        "Defined" => union(&["Cn"]).other_chars(),
        "Letter" => union(&["L"]),
        "LetterOrDigit" => union(&["L", "Nd"]),
        "JavaIdentifierStart" => union(&["L", "Nl", "Sc", "Pc"]),
        "JavaIdentifierPart" => {
            union(&["L", "Nl", "Sc", "Pc", "Nd", "Mc", "Mn"]).union(&ignorable())
        }
        "UnicodeIdentifierStart" => union(&["ID_Start"]).union(&vertical_tilde),
        "UnicodeIdentifierPart" => {
            union(&["ID_Continue"]).union(&vertical_tilde).union(&ignorable())
        }
        "IdentifierIgnorable" => ignorable(),
        "SpaceChar" => union(&["Z"]),
        "Whitespace" => union(&["Z"])
            .minus(&SymbolSet::of("\u{A0}\u{2007}\u{202F}"))
            .union(&ranges("\t\r\x1C\x1F")),
        "ISOControl" => union(&["Cc"]),
        "Mirrored" => union(&["Bidi_Mirrored"]),
        _ => return None,
    })
}

/// The properties that take `Is`.
fn binary(name: &str, flags: Flags) -> Option<SymbolSet> {
    Some(match name.to_ascii_lowercase().as_str() {
        "alphabetic" => union(&["Alphabetic"]),
        "assigned" => union(&["Cn"]).other_chars(),
        "control" => union(&["Cc"]),
        "hexdigit" | "hex_digit" => union(&["Nd", "Hex_Digit"]),
        "ideographic" => union(&["Ideographic"]),
        "joincontrol" | "join_control" => union(&["Join_Control"]),
        "letter" => union(&["L"]),
        "lowercase" => one_case("Lowercase", flags),
        "uppercase" => one_case("Uppercase", flags),
        "titlecase" => one_case("Lt", flags),
        "noncharactercodepoint" | "noncharacter_code_point" => union(&["Noncharacter_Code_Point"]),
        "punctuation" => union(&["P"]),
        "whitespace" | "white_space" => union(&["White_Space"]),
        "word" => unicode_word(),
        _ => return None,
    })
}

/// The POSIX names after `Is` or under `(?U)`, where they reach beyond ASCII.
fn unicode_posix(name: &str, flags: Flags) -> Option<SymbolSet> {
    Some(match name.to_ascii_lowercase().as_str() {
        "alpha" => union(&["Alphabetic"]),
        "lower" => one_case("Lowercase", flags),
        "upper" => one_case("Uppercase", flags),
        "space" => union(&["White_Space"]),
        "punct" => union(&["P"]),
        "xdigit" => union(&["Nd", "Hex_Digit"]),
        "alnum" => union(&["Alphabetic", "Nd"]),
        "cntrl" => union(&["Cc"]),
        "digit" => union(&["Nd"]),
        "blank" => union(&["Zs"]).union(&SymbolSet::one('\t')),
        "graph" => union(&["Z", "Cc", "Cs", "Cn"]).other_chars(),
        "print" => union(&["Zl", "Zp", "Cc", "Cs", "Cn"]).other_chars(),
        _ => return None,
    })
}

fn script(name: &str) -> Option<SymbolSet> {
    if !name.chars().all(|character| character.is_ascii_alphabetic() || character == '_') {
        return None;
    }
    match name.to_ascii_lowercase().as_str() {
        "unknown" | "zzzz" => Some(union(&["Cn", "Co", "Cs"])),
        _ => unicode::property(&format!("Script={name}")),
    }
}

fn block(name: &str) -> Option<SymbolSet> {
    match name.to_ascii_lowercase().replace([' ', '_'], "").as_str() {
        "cyrillicsupplementary" => unicode::block("Cyrillic Supplement"),
        "combiningmarksforsymbols" => unicode::block("Combining Diacritical Marks for Symbols"),
        "highsurrogates" => Some(SymbolSet::range(0xD800_u32, 0xDB7F_u32)),
        "highprivateusesurrogates" => Some(SymbolSet::range(0xDB80_u32, 0xDBFF_u32)),
        "lowsurrogates" => Some(SymbolSet::range(0xDC00_u32, 0xDFFF_u32)),
        _ => unicode::block(name),
    }
}
