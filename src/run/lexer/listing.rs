//! The token listing of `grun -tokens`.

use std::fmt::Write;

use super::token_names::TokenNames;
use super::tokens::Tokens;
use crate::read::grammar::Vocabulary;

pub(crate) fn write_listing(
    out: &mut String,
    tokens: &Tokens,
    text: &str,
    vocabulary: &Vocabulary,
    names: &TokenNames,
) {
    for ((view, channel), (token, _)) in tokens.iter().zip(tokens.described(text, vocabulary)) {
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
