//! The token listing of `grun -tokens`.

use std::fmt::Write;

use super::{Cursor, Tokens};
use crate::read::grammar::Vocabulary;

pub(crate) fn write_listing(
    out: &mut String,
    tokens: &Tokens,
    text: &str,
    vocabulary: &Vocabulary,
) {
    let names: Vec<String> =
        vocabulary.iter().map(|(token, _)| vocabulary.display(token)).collect();
    let cursor = Cursor::default();
    for (number, (token, channel)) in tokens.iter().enumerate() {
        let (start, end) =
            (cursor.at(text, token.start as usize), cursor.at(text, token.end as usize));
        let (line, column) = (start.line + 1, start.column);
        let _ = write!(out, "[@{number},{}:{}='", start.index, end.index as i64 - 1);
        escape_white_space(out, token.text(text));
        let _ = write!(out, "',<{}>", names[token.kind as usize]);
        if channel > 0 {
            let _ = write!(out, ",channel={channel}");
        }
        let _ = writeln!(out, ",{line}:{column}]");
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
