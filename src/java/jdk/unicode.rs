//! The properties of characters in Unicode 13, as Java 17 has them.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, HirKind};

/// The general categories, at the numbers that `Character.getType` gives them.
pub(super) const CATEGORY_NAMES: [&str; 31] = [
    "Cn", "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Me", "Mc", "Nd", "Nl", "No", "Zs", "Zl", "Zp", "Cc",
    "Cf", "", "Co", "Cs", "Pd", "Ps", "Pe", "Pc", "Po", "Sm", "Sc", "Sk", "So", "Pi", "Pf",
];

/// Sorted ranges of code points.
pub(super) struct CharSet(Vec<[u32; 2]>);

impl CharSet {
    /// From what stands between the brackets of a class of the regex crate.
    fn of(class: &str) -> CharSet {
        let parsed = regex_syntax::parse(&format!(r"[[{class}]&&\p{{Age=13.0}}]"));
        let ranges = match parsed.map(|hir| hir.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => {
                class.iter().map(|range| [range.start().into(), range.end().into()]).collect()
            }
            Ok(HirKind::Literal(literal)) => {
                String::from_utf8_lossy(&literal.0).chars().map(|only| [only.into(); 2]).collect()
            }
            _ => Vec::new(),
        };
        CharSet(ranges)
    }

    fn start_of_range(&self, point: u32) -> Option<u32> {
        let [start, _] = *self.0.get(self.0.partition_point(|&[_, end]| end < point))?;
        (start <= point).then_some(start)
    }

    pub(super) fn contains(&self, point: u32) -> bool {
        self.start_of_range(point).is_some()
    }
}

/// One of Java's tests of a character. ASCII is answered without building the set.
pub(super) struct Property {
    /// In the syntax of the regex crate.
    pub class: &'static str,
    for_ascii: fn(&u8) -> bool,
    set: LazyLock<CharSet>,
}

impl Property {
    #[inline]
    pub(super) fn holds(&self, point: u32) -> bool {
        if point < 128 { (self.for_ascii)(&(point as u8)) } else { self.set.contains(point) }
    }
}

macro_rules! properties {
    ($($name:ident = $class:literal, $for_ascii:expr;)*) => {
        $(pub(super) static $name: Property = Property {
            class: $class,
            for_ascii: $for_ascii,
            set: LazyLock::new(|| CharSet::of($class)),
        };)*
    };
}

// What is subtracted gained its property after Unicode 13.
properties! {
    ASSIGNED = r"\p{Assigned}", |_| true;
    DIGIT = r"\p{Nd}", u8::is_ascii_digit;
    LETTER = r"\p{L}", u8::is_ascii_alphabetic;
    LETTER_OR_DIGIT = r"\p{L}\p{Nd}", u8::is_ascii_alphanumeric;
    ALPHABETIC = r"\p{Alphabetic}--[\u0363-\u036F\u0C04\u0F82\u0F83\u1DD3-\u1DE6\x{11080}\x{11081}]", u8::is_ascii_alphabetic;
    IDEOGRAPHIC = r"\p{Ideographic}", |_| false;
    UPPER_CASE = r"\p{Uppercase}", u8::is_ascii_uppercase;
    LOWER_CASE = r"\p{Lowercase}--[\u10FC\uAB69]", u8::is_ascii_lowercase;
    TITLE_CASE = r"\p{Lt}", |_| false;
    SPACE = r"\p{Z}", |&byte| byte == b' ';
    WHITESPACE = r"[\p{Z}--[\xA0\u2007\u202F]]\t-\r\x1C-\x1F", |byte| matches!(byte, 9..=13 | 28..=32);
    CONTROL = r"\p{Cc}", u8::is_ascii_control;
    IGNORABLE = r"\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F", is_ignorable;
    JAVA_START = r"\p{L}\p{Nl}\p{Sc}\p{Pc}", |byte| byte.is_ascii_alphabetic() || b"$_".contains(byte);
    JAVA_PART = r"\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F",
        |byte| byte.is_ascii_alphanumeric() || b"$_".contains(byte) || is_ignorable(byte);
    UNICODE_START = r"\p{ID_Start}\u2E2F", u8::is_ascii_alphabetic;
    UNICODE_PART = r"[\p{ID_Continue}--[\u30FB\uFF65]]\u2E2F\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F",
        |byte| byte.is_ascii_alphanumeric() || *byte == b'_' || is_ignorable(byte);
}

fn is_ignorable(byte: &u8) -> bool {
    matches!(byte, 0..=8 | 14..=27 | 127)
}

/// `Character.getType`.
pub(super) fn category(point: u32) -> usize {
    static SETS: LazyLock<[CharSet; 31]> =
        LazyLock::new(|| CATEGORY_NAMES.map(|name| CharSet::of(&format!(r"\p{{{name}}}"))));
    const SURROGATE: usize = 19;
    const NON_SPACING_MARK: usize = 6;
    match point {
        0xD800..0xE000 => SURROGATE,
        // These became spacing marks later.
        0x1734 | 0x1171E => NON_SPACING_MARK,
        _ => SETS.iter().position(|set| set.contains(point)).unwrap_or(0),
    }
}

/// The value of a decimal digit of any script, or of a Latin letter as a digit.
pub(super) fn digit_value(point: u32) -> Option<u32> {
    match point {
        0..128 => char::from(point as u8).to_digit(36),
        0xFF21..=0xFF3A => Some(point - 0xFF21 + 10),
        0xFF41..=0xFF5A => Some(point - 0xFF41 + 10),
        // Unicode keeps digits in runs from zero to nine.
        _ => DIGIT.set.start_of_range(point).map(|zero| (point - zero) % 10),
    }
}

pub(super) fn to_upper(point: u32) -> u32 {
    match point {
        // Greek with a iota below, whose full mapping has two letters.
        0x1F80..=0x1F87 | 0x1F90..=0x1F97 | 0x1FA0..=0x1FA7 => point + 8,
        0x1FB3 | 0x1FC3 | 0x1FF3 => point + 9,
        _ => map_to_one(point, char::to_uppercase),
    }
}

pub(super) fn to_lower(point: u32) -> u32 {
    if point == u32::from('İ') { 'i'.into() } else { map_to_one(point, char::to_lowercase) }
}

fn map_to_one<I: ExactSizeIterator<Item = char>>(point: u32, map: fn(char) -> I) -> u32 {
    let mapped = match char::from_u32(point).map(map) {
        Some(mut mapped) if mapped.len() == 1 => mapped.next().map_or(point, u32::from),
        _ => point,
    };
    // Rust knows pairs of letters that came after Unicode 13.
    if ASSIGNED.holds(point) && ASSIGNED.holds(mapped) { mapped } else { point }
}

/// A surrogate without its partner stands for itself.
pub(super) fn code_points(units: &[u16]) -> impl Iterator<Item = u32> {
    char::decode_utf16(units.iter().copied())
        .map(|decoded| decoded.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from))
}

/// The units of a code point, and none for a number that is not one.
pub(super) fn encode(point: u32) -> smallvec::SmallVec<[u16; 2]> {
    match (u16::try_from(point), char::from_u32(point)) {
        (Ok(unit), _) => smallvec::smallvec![unit],
        (_, Some(pair)) => smallvec::SmallVec::from_slice(pair.encode_utf16(&mut [0; 2])),
        _ => smallvec::SmallVec::new(),
    }
}
