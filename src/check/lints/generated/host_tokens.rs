//! Cuts host code into tokens, as far as the target languages agree.

use crate::read::syntax::ast::Text;
use crate::source::Span;

/// A word or a mark of host code.
#[derive(Clone, Copy)]
pub(super) struct HostToken<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl HostToken<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_')
    }
}

/// Strings and comments are left out.
pub(super) fn tokenize(code: &Text) -> Vec<HostToken<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = code.text[start..].chars().next() {
        let rest = &code.text[start..];
        if let Some(length) = skipped_length(rest, first) {
            start += length;
            continue;
        }
        let end = start + token_length(rest, first);
        tokens.push(HostToken { text: &code.text[start..end], span: code.span.part(start..end) });
        start = end;
    }
    tokens
}

/// The length of the string, comment or white space that `text` starts with.
fn skipped_length(text: &str, first: char) -> Option<usize> {
    let comment_until = |end: &str| text[2..].find(end).map_or(text.len(), |at| 2 + at + end.len());
    if first == '"' || first == '\'' {
        Some(quoted_length(text, first))
    } else if text.starts_with("//") {
        Some(comment_until("\n"))
    } else if text.starts_with("/*") {
        Some(comment_until("*/"))
    } else if first.is_whitespace() {
        Some(first.len_utf8())
    } else {
        None
    }
}

fn token_length(text: &str, first: char) -> usize {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    if ["->", "=>", "::"].iter().any(|mark| text.starts_with(mark)) {
        2
    } else if is_word(first) {
        text.find(|c| !is_word(c)).unwrap_or(text.len())
    } else {
        first.len_utf8()
    }
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return at + 1;
        }
        if character == '\\' {
            characters.next();
        }
    }
    text.len()
}
