//! Cuts host code into tokens, as far as the target languages agree.

use crate::read::syntax::ast::Text;
use crate::source::Span;

const BLOCK_QUOTE: &str = "\"\"\"";

/// A word, a mark or a quoted literal of host code.
#[derive(Clone, Copy)]
pub(crate) struct HostToken<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl HostToken<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_')
    }
}

/// Comments are left out.
pub(crate) fn tokenize(code: &Text) -> Vec<HostToken<'_>> {
    tokenize_text(&code.text, code.span)
}

/// The tokens between the brackets of an action, a predicate or a list of arguments.
pub(crate) fn tokenize_inner(code: &Text) -> Vec<HostToken<'_>> {
    tokenize_text(code.inner(), code.span.part(1..1 + code.inner().len()))
}

/// For text from outside the grammar, the spans mean nothing.
pub(crate) fn tokenize_text(text: &str, span: Span) -> Vec<HostToken<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if let Some(length) = skipped_length(rest, first) {
            start += length;
            continue;
        }
        let end = start + token_length(rest, first);
        tokens.push(HostToken { text: &text[start..end], span: span.part(start..end) });
        start = end;
    }
    tokens
}

/// The length of the comment or white space that `text` starts with.
fn skipped_length(text: &str, first: char) -> Option<usize> {
    let comment_until = |end: &str| text[2..].find(end).map_or(text.len(), |at| 2 + at + end.len());
    if text.starts_with("//") {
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
    if let Some(block) = text.strip_prefix(BLOCK_QUOTE) {
        block.find(BLOCK_QUOTE).map_or(text.len(), |length| length + 2 * BLOCK_QUOTE.len())
    } else if first == '"' || first == '\'' {
        quoted_length(text, first)
    } else if ["->", "=>", "::", "==", "!="].iter().any(|mark| text.starts_with(mark)) {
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
