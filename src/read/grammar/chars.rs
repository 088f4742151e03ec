//! The characters that literals, ranges and `[…]` sets stand for.

use super::symbols::SymbolSet;
use super::unicode;
use crate::read::syntax::Format;
use crate::read::syntax::ast::Text;
use crate::source::{Finding, Span, code, words};

/// Whether `caseInsensitive` applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Exact,
    Insensitive,
}

/// One part of a set, as written.
#[derive(Clone, Debug)]
pub(crate) enum Piece {
    /// `a` or `a-z`
    Range(u32, u32),
    /// `\p{L}`, or the dialect's `\d`
    Class(SymbolSet),
}

#[derive(Debug)]
pub(crate) struct SetItem {
    pub piece: Piece,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct CharSet {
    pub pieces: Vec<SetItem>,
    /// The dialect's `[^…]`
    pub negated: bool,
}

impl CharSet {
    pub fn symbols(&self, case: Case) -> SymbolSet {
        let sets: Vec<_> = self.pieces.iter().map(|item| item.piece.symbols(case)).collect();
        let all: SymbolSet = sets.iter().collect();
        if self.negated { all.other_chars() } else { all }
    }
}

impl Piece {
    /// As in ANTLR, ignoring case leaves classes alone, and also ranges whose ends differ in case.
    pub fn symbols(&self, case: Case) -> SymbolSet {
        let (first, last) = match self {
            Piece::Class(set) => return set.clone(),
            &Piece::Range(first, last) => (first, last),
        };
        if case == Case::Exact || self.mixes_case() {
            return SymbolSet::range(first, last);
        }
        let lower = (to_lower(first), to_lower(last));
        let upper = (to_upper(first), to_upper(last));
        let width = |(low, high): (u32, u32)| i64::from(high) - i64::from(low);
        if width(lower) != width(upper) || lower == upper {
            return SymbolSet::range(first, last);
        }
        [lower, upper].into_iter().filter(|(low, high)| low <= high).collect()
    }

    /// Whether exactly one end of a range is a capital.
    pub fn mixes_case(&self) -> bool {
        let Piece::Range(first, last) = *self else { return false };
        (to_lower(first) == first) != (to_lower(last) == last)
    }
}

fn to_lower(symbol: u32) -> u32 {
    char::from_u32(symbol).and_then(|c| c.to_lowercase().next()).map_or(symbol, u32::from)
}

fn to_upper(symbol: u32) -> u32 {
    let upper = char::from_u32(symbol).map(char::to_uppercase).filter(|upper| upper.len() == 1);
    upper.and_then(|mut upper| upper.next()).map_or(symbol, u32::from)
}

/// `\d`, `\w`, `\s` and their capitals, ASCII only as in Java.
pub(crate) fn shorthand(letter: char) -> Option<SymbolSet> {
    let set = match letter.to_ascii_lowercase() {
        'd' => SymbolSet::range('0', '9'),
        'w' => {
            let ranges = [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')];
            ranges.into_iter().map(|(first, last)| (first.into(), last.into())).collect()
        }
        's' => SymbolSet::of(" \t\n\x0B\x0C\r"),
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() { set.other_chars() } else { set })
}

/// Reads the text between a literal's or a set's delimiters.
struct Cursor<'a> {
    whole: &'a Text,
    rest: &'a str,
    format: Format,
    in_set: bool,
}

impl<'a> Cursor<'a> {
    fn new(whole: &'a Text, format: Format) -> Self {
        Cursor { whole, rest: whole.inner(), format, in_set: whole.text.starts_with('[') }
    }

    fn take(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn take_braced(&mut self) -> Option<&'a str> {
        let (inside, after) = self.rest.strip_prefix('{')?.split_once('}')?;
        self.rest = after;
        Some(inside)
    }

    fn since(&self, start: &str) -> Span {
        let end = self.whole.text.len() - 1;
        self.whole.span.part(end - start.len()..end - self.rest.len())
    }

    fn item(&mut self) -> Result<Option<SetItem>, Finding> {
        let start = self.rest;
        let piece = match self.take() {
            None => return Ok(None),
            Some('\\') => self.escape().ok_or_else(|| self.bad_escape(start))?,
            Some(plain) => Piece::Range(plain.into(), plain.into()),
        };
        Ok(Some(SetItem { piece, span: self.since(start) }))
    }

    fn escape(&mut self) -> Option<Piece> {
        let lenient = self.format == Format::Dialect;
        let symbol = match self.take()? {
            'n' => 0x0A,
            'r' => 0x0D,
            't' => 0x09,
            'b' => 0x08,
            'f' => 0x0C,
            'u' => self.code_point()?,
            letter @ ('p' | 'P') if self.in_set => {
                let set = unicode::property(self.take_braced()?)?;
                return Some(Piece::Class(if letter == 'P' { set.other_chars() } else { set }));
            }
            letter if lenient && self.in_set && letter.is_ascii_alphabetic() => {
                return shorthand(letter).map(Piece::Class);
            }
            mark @ ('-' | ']') if self.in_set => mark.into(),
            '\'' if !self.in_set => 0x27,
            mark if mark == '\\' || (lenient && !mark.is_alphanumeric()) => mark.into(),
            _ => return None,
        };
        Some(Piece::Range(symbol, symbol))
    }

    fn code_point(&mut self) -> Option<u32> {
        let digits = self.take_braced().or_else(|| {
            let (digits, after) = self.rest.split_at_checked(4)?;
            self.rest = after;
            Some(digits)
        })?;
        if digits.starts_with('+') {
            return None;
        }
        u32::from_str_radix(digits, 16).ok().filter(|&value| value <= SymbolSet::LAST_CHAR)
    }

    fn bad_escape(&self, start: &str) -> Finding {
        let written = &start[..start.len() - self.rest.len()];
        let braced = written.strip_prefix("\\p{").or_else(|| written.strip_prefix("\\P{"));
        if let Some(name) = braced.and_then(|rest| rest.strip_suffix('}')) {
            return unknown_property(name, self.since(start));
        }
        let help = match written.chars().nth(1) {
            Some('u') => "write four hex digits, as in `\\u00E9`, or up to 10FFFF in braces, as \
                          in `\\u{1F600}`"
                .to_owned(),
            Some('p' | 'P') if self.in_set => "name a Unicode property in braces, as in `\\p{Lu}` \
                                               or `\\p{Script=Greek}`"
                .to_owned(),
            Some('d' | 'w' | 's') if self.in_set => {
                let class = crate::read::syntax::shorthand_class(&written[1..]).unwrap_or_default();
                format!("ANTLR has no shorthand classes; spell the range out, as in `{class}`")
            }
            Some(other) if !other.is_alphanumeric() => format!("`{other}` needs no backslash here"),
            _ => "write `\\\\` for a backslash".to_owned(),
        };
        Finding::new(
            &code::INVALID_ESCAPE,
            self.since(start),
            format!("{} is not a valid escape", words::quote(written)),
        )
        .help(help)
    }
}

/// `span` is that of the whole `\p{name}`.
fn unknown_property(name: &str, span: Span) -> Finding {
    let message = format!("ANTLR has no Unicode property {}", words::quote(name));
    let finding = Finding::new(&code::INVALID_ESCAPE, span, message);
    if unicode::is_empty_property(name) {
        return finding.note("no single character has this property, so ANTLR refuses it");
    }
    let Some(meant) = unicode::meant(name) else {
        return finding.help(
            "name a category, a script, a block or a binary property, as in `\\p{Lu}`, \
             `\\p{Script=Greek}`, `\\p{InBasic_Latin}` or `\\p{Alphabetic}`",
        );
    };
    let start = "\\p{".len();
    let name_span = span.part(start..start + name.len());
    finding
        .help(format!("did you mean `{meant}`?"))
        .fix(format!("Change to `{meant}`"), [(name_span, meant)])
}

/// The characters of a literal. Two escapes that form a surrogate pair are one character.
pub(crate) fn literal(text: &Text, format: Format) -> Result<Vec<u32>, Finding> {
    let mut cursor = Cursor::new(text, format);
    let mut symbols = Vec::with_capacity(text.text.len());
    while let Some(SetItem { piece: Piece::Range(symbol, _), .. }) = cursor.item()? {
        match (symbols.last_mut(), symbol) {
            (Some(high @ 0xD800..=0xDBFF), 0xDC00..=0xDFFF) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + symbol - 0xDC00
            }
            _ => symbols.push(symbol),
        }
    }
    if symbols.is_empty() {
        let finding = Finding::new(&code::EMPTY_SET, text.span, "a literal cannot be empty");
        return Err(finding.help("to match nothing, leave the alternative empty or use `?`"));
    }
    Ok(symbols)
}

/// A literal's value; a malformed one stands for itself.
pub(crate) fn literal_text(text: &Text, format: Format) -> String {
    match literal(text, format) {
        Ok(symbols) => {
            symbols.into_iter().map(|symbol| char::from_u32(symbol).unwrap_or('\u{FFFD}')).collect()
        }
        Err(_) => text.text.clone(),
    }
}

/// A literal where only one character will do: in a range, or after `~`.
pub(crate) fn single(text: &Text, format: Format) -> Result<u32, Finding> {
    let mut cursor = Cursor::new(text, format);
    let is_wide = format == Format::Antlr && text.text.chars().any(|c| c.len_utf16() > 1);
    let finding = |help: String| {
        Finding::new(
            &code::NOT_ONE_CHARACTER,
            text.span,
            format!("{} is not a single character", text.text),
        )
        .help(help)
    };
    match (cursor.item()?, cursor.item()?) {
        (Some(SetItem { piece: Piece::Range(symbol, _), .. }), None) if is_wide => {
            Err(finding(format!("ANTLR counts this character as two; write '\\u{{{symbol:X}}}'")))
        }
        (Some(SetItem { piece: Piece::Range(symbol, _), .. }), None) => Ok(symbol),
        _ => Err(finding(
            "ranges and `~` work on one character; to stop at a longer text use `.*?` before it"
                .to_owned(),
        )),
    }
}

/// `'a'..'z'`
pub(crate) fn range(first: &Text, last: &Text, format: Format) -> Result<Piece, Finding> {
    ordered(single(first, format)?, single(last, format)?, first.span.to(last.span))
}

fn ordered(first: u32, last: u32, span: Span) -> Result<Piece, Finding> {
    if first > last {
        let finding =
            Finding::new(&code::EMPTY_SET, span, "this range runs backwards, so it is empty");
        return Err(finding.help("swap its ends; in `[…]`, write `\\-` for a plain hyphen"));
    }
    Ok(Piece::Range(first, last))
}

/// `[a-z_]`
pub(crate) fn set(text: &Text, format: Format) -> Result<CharSet, Finding> {
    let mut cursor = Cursor::new(text, format);
    let negated =
        format == Format::Dialect && cursor.rest.len() > 1 && cursor.rest.starts_with('^');
    if negated {
        cursor.take();
    }
    let mut pieces = Vec::new();
    while let Some(SetItem { piece: first, span }) = cursor.item()? {
        let is_class = matches!(first, Piece::Class(_));
        if !cursor.rest.starts_with('-')
            || cursor.rest.len() == 1
            || (is_class && format == Format::Dialect)
        {
            pieces.push(SetItem { piece: first, span });
            continue;
        }
        cursor.take();
        match (first, cursor.item()?) {
            (Piece::Range(first, _), Some(SetItem { piece: Piece::Range(last, _), span: end })) => {
                let span = span.to(end);
                pieces.push(SetItem { piece: ordered(first, last, span)?, span });
            }
            (_, last) => {
                let span = last.map_or(span, |last| span.to(last.span));
                let finding = Finding::new(
                    &code::PROPERTY_IN_RANGE,
                    span,
                    "a property cannot be an end of a range",
                );
                return Err(finding.help("write `\\-` for a plain hyphen"));
            }
        }
    }
    if pieces.is_empty() {
        return Err(Finding::new(&code::EMPTY_SET, text.span, "a set cannot be empty")
            .help("write `[\\]]` to match `]`"));
    }
    Ok(CharSet { pieces, negated })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn members(source: &str, format: Format, case: Case) -> String {
        let text = Text { text: source.to_owned(), span: Span::default() };
        let symbols = set(&text, format).unwrap().symbols(case);
        symbols.iter().filter_map(char::from_u32).take(20).collect()
    }

    #[test]
    fn a_hyphen_is_plain_at_the_ends_and_after_a_range() {
        assert_eq!(members("[-a-c-e-]", Format::Antlr, Case::Exact), "-abce");
    }

    #[test]
    fn ignoring_case_doubles_only_ranges_of_one_case() {
        assert_eq!(members("[a-cé]", Format::Antlr, Case::Insensitive), "ABCabcÉé");
        assert_eq!(members("[Y-a]", Format::Antlr, Case::Insensitive), "YZ[\\]^_`a");
    }

    #[test]
    fn only_the_dialect_negates_with_a_caret() {
        assert_eq!(members("[^a]", Format::Antlr, Case::Exact), "^a");
        assert_eq!(members("[^\\D]", Format::Dialect, Case::Exact), "0123456789");
    }
}
