//! The token listing of `grun -tokens`.

use std::fmt::Write;

use index_vec::IndexVec;

use super::position::Cursor;
use super::tokens::{HostToken, Token, Tokens};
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
    for (number, (view, channel)) in tokens.iter().enumerate() {
        let token = match view.host {
            Some(host) => host,
            None => &as_in_antlr(view.token, number, text, &cursor),
        };
        let _ = write!(out, "[@{},{}:{}='", token.index, token.start, token.stop);
        escape_white_space(out, view.text(text));
        let _ = match names.get(view.token.kind) {
            Some(name) => write!(out, "',<{name}>"),
            None => write!(out, "',<{}>", token.kind),
        };
        if channel.cast_signed() > 0 {
            let _ = write!(out, ",channel={channel}");
        }
        let _ = writeln!(out, ",{}:{}]", token.line, token.column);
    }
}

fn as_in_antlr(token: Token, number: usize, text: &str, cursor: &Cursor) -> HostToken {
    let start = cursor.at(text, token.range().start);
    let end = cursor.at(text, token.range().end);
    HostToken {
        text: None,
        kind: token.kind.raw().cast_signed(),
        index: number as i32,
        start: start.index as i32,
        stop: end.index as i32 - 1,
        line: start.line as i32 + 1,
        column: start.column as i32,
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
