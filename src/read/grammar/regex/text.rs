//! The text of a regex, and a place in it.

use super::{Flags, Read, RegexError};
use crate::read::syntax::MAX_NESTING;
use crate::source::Span;

/// A pattern with each `\Q…\E` spelt as escapes, so that it works in a class and before a loop.
pub(super) struct Unquoted {
    text: String,
    /// For each byte, and for the end, the offset in the pattern as written.
    offsets: Vec<usize>,
}

impl Unquoted {
    pub fn new(pattern: &str) -> Unquoted {
        let mut text = String::new();
        let mut offsets = Vec::new();
        let mut is_quoted = false;
        let mut characters = pattern.char_indices().peekable();
        while let Some((offset, character)) = characters.next() {
            let switch = if is_quoted { 'E' } else { 'Q' };
            if character == '\\' && characters.next_if(|&(_, next)| next == switch).is_some() {
                is_quoted = !is_quoted;
            } else if is_quoted {
                text.push_str(&format!("\\x{{{:X}}}", u32::from(character)));
            } else {
                text.push(character);
                if character == '\\' {
                    offsets.push(offset);
                    text.extend(characters.next().map(|(_, escaped)| escaped));
                }
            }
            offsets.resize(text.len(), offset);
        }
        offsets.push(pattern.len());
        Unquoted { text, offsets }
    }
}

pub(super) struct Reader<'a> {
    whole: &'a Unquoted,
    pub rest: &'a str,
    pub span: Span,
    pub flags: Flags,
    pub depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(whole: &'a Unquoted, span: Span, flags: Flags) -> Self {
        Reader { whole, rest: &whole.text, span, flags, depth: 0 }
    }

    /// Under `(?x)`, passes white space and a comment, which runs to the end of the body's line.
    pub fn skip_comments(&mut self) {
        if self.flags.comments {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\x0B', '\x0C']);
            if self.rest.starts_with('#') {
                self.rest = "";
            }
        }
    }

    pub fn peek(&mut self) -> Option<char> {
        self.skip_comments();
        self.rest.chars().next()
    }

    /// Takes `prefix` if it comes next, after any comment.
    pub fn eat(&mut self, prefix: &str) -> bool {
        self.skip_comments();
        let Some(after) = self.rest.strip_prefix(prefix) else { return false };
        self.rest = after;
        true
    }

    /// The very next character, even a blank one.
    pub fn take(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    pub fn take_until(&mut self, end: char) -> Option<&'a str> {
        let (inside, after) = self.rest.split_once(end)?;
        self.rest = after;
        Some(inside)
    }

    pub fn digit(&mut self, radix: u32) -> Option<u32> {
        let digit = self.peek()?.to_digit(radix)?;
        self.take();
        Some(digit)
    }

    /// One or more digits. A value that is too large stays at the largest.
    pub fn number(&mut self, radix: u32) -> Option<u32> {
        let mut value = self.digit(radix)?;
        while let Some(digit) = self.digit(radix) {
            value = value.saturating_mul(radix).saturating_add(digit);
        }
        Some(value)
    }

    /// An error about the text from `start` up to here.
    pub fn refuse<T>(&self, start: &str, message: &str) -> Read<T> {
        let Unquoted { text, offsets } = self.whole;
        let from = offsets[text.len() - start.len()];
        let mut later = offsets[text.len() - self.rest.len()..].iter();
        let to = later.find(|&&offset| offset > from).copied().unwrap_or(from);
        Err(RegexError { at: from..to, message: message.to_owned() })
    }

    pub fn nested<T>(&mut self, start: &str, inner: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_NESTING {
            return self
                .refuse(start, &format!("this nests deeper than the limit of {MAX_NESTING}"));
        }
        self.depth += 1;
        let read = inner(self);
        self.depth -= 1;
        read
    }
}
