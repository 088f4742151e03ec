//! The token listing of `grun -tokens`.

use std::fmt::Write;

use super::Tokens;
use crate::grammar::Vocabulary;

/// ANTLR counts characters, and only LF ends a line.
#[derive(Default)]
struct Position {
    offset: usize,
    index: i64,
    line: usize,
    column: usize,
}

impl Position {
    fn move_to(&mut self, text: &str, offset: usize) {
        for character in text[self.offset..offset].chars() {
            self.index += 1;
            (self.line, self.column) =
                if character == '\n' { (self.line + 1, 0) } else { (self.line, self.column + 1) };
        }
        self.offset = offset;
    }
}

pub(crate) fn write_listing(
    out: &mut String,
    tokens: &Tokens,
    text: &str,
    vocabulary: &Vocabulary,
) {
    let names: Vec<String> =
        vocabulary.iter().map(|(token, _)| vocabulary.display(token)).collect();
    let mut position = Position { line: 1, ..Position::default() };
    for (number, (token, channel)) in tokens.iter().enumerate() {
        position.move_to(text, token.start as usize);
        let Position { index: first, line, column, .. } = position;
        position.move_to(text, token.end as usize);
        let _ = write!(out, "[@{number},{first}:{}='", position.index - 1);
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
