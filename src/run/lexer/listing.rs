//! The token listing of `grun -tokens`.

use std::fmt::Write;

use index_vec::IndexVec;

use super::position::Cursor;
use super::tokens::Tokens;
use crate::read::grammar::{TokenType, Vocabulary};

pub(crate) fn write_listing(
    out: &mut String,
    tokens: &Tokens,
    text: &str,
    vocabulary: &Vocabulary,
) {
    let names: IndexVec<TokenType, String> =
        vocabulary.iter().map(|(token, _)| vocabulary.display(token)).collect();
    let cursor = Cursor::default();
    for (number, (token, channel)) in tokens.iter().enumerate() {
        let start = cursor.at(text, token.range().start);
        let end = cursor.at(text, token.range().end);
        let _ = write!(out, "[@{number},{}:{}='", start.index, end.index as i64 - 1);
        escape_white_space(out, token.text(text));
        let _ = write!(out, "',<{}>", names[token.kind]);
        if channel > 0 {
            let _ = write!(out, ",channel={channel}");
        }
        let _ = writeln!(out, ",{}:{}]", start.line + 1, start.column);
    }
}

/// Appends `text` with tabs and line ends written as escapes, as ANTLR does in listings and trees.
pub(crate) fn escape_white_space(out: &mut String, text: &str) {
    let mut copied = 0;
    for at in memchr::memchr3_iter(b'\n', b'\r', b'\t', text.as_bytes()) {
        out.push_str(&text[copied..at]);
        out.push_str(match text.as_bytes()[at] {
            b'\n' => "\\n",
            b'\r' => "\\r",
            _ => "\\t",
        });
        copied = at + 1;
    }
    out.push_str(&text[copied..]);
}
