//! The sets of characters that Java's patterns have names for.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::java::jdk::unicode;

pub(super) const LINE_ENDS: &str = r"\n\r\x85\u2028\u2029";

pub(super) fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// From what stands between the brackets of a class of the regex crate.
pub(super) fn of(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(&format!("[{class}]")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => {
            let only = std::str::from_utf8(&literal.0).ok()?.chars().next()?;
            Some(range(only, only))
        }
        _ => None,
    }
}

/// `\d` and its kin. A capital stands for the complement.
pub(super) fn escaped(letter: char) -> Option<ClassUnicode> {
    let mut class = of(match letter.to_ascii_lowercase() {
        'd' => "0-9",
        'w' => "0-9A-Za-z_",
        's' => r"\t-\r ",
        'h' => r" \t\xA0\u1680\u180E\u2000-\u200A\u202F\u205F\u3000",
        'v' => r"\n-\r\x85\u2028\u2029",
        _ => return None,
    })?;
    if letter.is_ascii_uppercase() {
        class.negate();
    }
    Some(class)
}

/// `\p{name}`.
pub(super) fn property(name: &str) -> Option<ClassUnicode> {
    let java = match name {
        "ASCII" | "Alnum" | "Alpha" | "Blank" | "Cntrl" | "Digit" | "Graph" | "Lower" | "Print"
        | "Punct" | "Space" | "Upper" | "XDigit" => {
            return of(&format!("[:{}:]", name.to_ascii_lowercase()));
        }
        "javaDigit" | "IsDigit" => &unicode::DIGIT,
        "javaLetter" | "IsLetter" => &unicode::LETTER,
        "javaLetterOrDigit" => &unicode::LETTER_OR_DIGIT,
        "javaAlphabetic" | "IsAlphabetic" => &unicode::ALPHABETIC,
        "javaIdeographic" | "IsIdeographic" => &unicode::IDEOGRAPHIC,
        "javaLowerCase" | "IsLowercase" => &unicode::LOWER_CASE,
        "javaUpperCase" | "IsUppercase" => &unicode::UPPER_CASE,
        "javaWhitespace" => &unicode::WHITESPACE,
        "javaSpaceChar" => &unicode::SPACE,
        "javaISOControl" => &unicode::CONTROL,
        "javaJavaIdentifierStart" => &unicode::JAVA_START,
        "javaJavaIdentifierPart" => &unicode::JAVA_PART,
        "javaUnicodeIdentifierStart" => &unicode::UNICODE_START,
        "javaUnicodeIdentifierPart" => &unicode::UNICODE_PART,
        _ => return category_or_script(name),
    };
    in_unicode_13(java.class)
}

fn category_or_script(name: &str) -> Option<ClassUnicode> {
    let bare = name.strip_prefix("Is").unwrap_or(name);
    if !bare.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_') {
        return None;
    }
    match bare {
        // These hold what is unassigned, which depends on the version.
        "C" | "Cn" => None,
        _ if unicode::CATEGORY_NAMES.iter().any(|category| category.starts_with(bare)) => {
            in_unicode_13(&format!(r"\p{{gc={bare}}}"))
        }
        _ if bare != name => in_unicode_13(&format!(r"\p{{sc={bare}}}")),
        _ => None,
    }
}

fn in_unicode_13(class: &str) -> Option<ClassUnicode> {
    of(&format!(r"[{class}]&&\p{{Age=13.0}}"))
}

/// Adds the other case of ASCII letters, which is all that `CASE_INSENSITIVE` does.
pub(super) fn fold_ascii(class: &mut ClassUnicode) {
    for letter in ('a'..='z').chain('A'..='Z') {
        if contains(class, letter) {
            let other = char::from(letter as u8 ^ 0x20);
            class.push(ClassUnicodeRange::new(other, other));
        }
    }
}

pub(super) fn contains(class: &ClassUnicode, character: char) -> bool {
    let ranges = class.ranges();
    let index = ranges.partition_point(|range| range.end() < character);
    ranges.get(index).is_some_and(|range| range.start() <= character)
}
