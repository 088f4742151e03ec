//! Unicode escapes, which Java replaces everywhere before it looks for tokens.

use std::borrow::Cow;

/// A text with its `\uXXXX` replaced. A `str` cannot hold a lone surrogate, so the escape of one
/// stays as it is, for the literal around it to read.
pub(super) struct Translated<'a> {
    pub text: Cow<'a, str>,
    /// The end of each replaced escape, in order.
    ends: Vec<EscapeEnd>,
}

struct EscapeEnd {
    translated: usize,
    original: usize,
}

impl<'a> Translated<'a> {
    pub(super) fn new(original: &'a str) -> Translated<'a> {
        let mut text = String::new();
        let mut ends = Vec::new();
        let mut copied = 0;
        for start in memchr::memmem::find_iter(original.as_bytes(), b"\\u") {
            if start < copied {
                continue;
            }
            let before = original[copied..start].bytes().rev();
            if before.take_while(|&byte| byte == b'\\').count() % 2 == 1 {
                continue;
            }
            let Some((character, rest)) = escaped_character(&original[start..]) else { continue };
            text.push_str(&original[copied..start]);
            text.push(character);
            copied = original.len() - rest.len();
            ends.push(EscapeEnd { translated: text.len(), original: copied });
        }
        if ends.is_empty() {
            return Translated { text: original.into(), ends };
        }
        text.push_str(&original[copied..]);
        Translated { text: text.into(), ends }
    }

    pub(super) fn original_offset(&self, offset: usize) -> usize {
        let passed = self.ends.partition_point(|end| end.translated <= offset);
        match self.ends[..passed].last() {
            Some(end) => end.original + (offset - end.translated),
            None => offset,
        }
    }
}

/// The character of one escape or of a surrogate pair, and the text after it.
fn escaped_character(text: &str) -> Option<(char, &str)> {
    let (first, rest) = escaped_unit(text)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, rest));
    }
    let (second, rest) = escaped_unit(rest)?;
    Some((char::decode_utf16([first, second]).next()?.ok()?, rest))
}

/// The unit of the `\uXXXX` that starts `text`, and the text after it.
pub(super) fn escaped_unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.strip_prefix("\\u")?.trim_start_matches('u').split_at_checked(4)?;
    if digits.starts_with('+') {
        return None;
    }
    Some((u16::from_str_radix(digits, 16).ok()?, rest))
}
