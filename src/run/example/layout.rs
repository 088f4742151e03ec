//! The tokens that a lexer's host code makes of line breaks and indentation, found by trying it.

use crate::read::grammar::TokenType;

const INDENTATION: &str = "    ";

#[derive(Clone, Copy)]
pub(super) struct Layout {
    line_break: Option<TokenType>,
    indent: TokenType,
    dedent: TokenType,
}

impl Layout {
    /// Four lines of one word, of which the third is indented.
    pub fn probe(word: &str) -> String {
        format!("{word}\n{word}\n{INDENTATION}{word}\n{word}\n")
    }

    /// Reads the tokens of a [probe](Self::probe). None if indentation makes no tokens.
    pub fn from_probe(kinds: &[TokenType], word: TokenType) -> Option<Layout> {
        let gaps: Vec<_> = kinds.split(|&kind| kind == word).collect();
        let [_, level, deeper, shallower, _] = gaps[..] else { return None };
        let added_in = |gap: &[TokenType]| gap.iter().copied().find(|kind| !level.contains(kind));
        let indent = added_in(deeper)?;
        let dedent = added_in(shallower)?;
        (indent != dedent).then_some(Layout { line_break: level.first().copied(), indent, dedent })
    }

    pub fn makes(self, kind: TokenType) -> bool {
        self.line_break == Some(kind) || kind == self.indent || kind == self.dedent
    }

    /// Lays out the tokens' texts, with `separator` between those on one line.
    pub fn write(self, kinds: &[TokenType], texts: &[&str], separator: &str) -> String {
        let mut written = String::new();
        let mut depth = 0_usize;
        for (&kind, text) in kinds.iter().zip(texts) {
            let is_line_start = written.is_empty() || written.ends_with('\n');
            if !self.makes(kind) {
                let before = if is_line_start { &INDENTATION.repeat(depth) } else { separator };
                written.push_str(before);
                written.push_str(text);
                continue;
            }
            if !is_line_start || self.line_break == Some(kind) {
                written.push('\n');
            }
            if kind == self.indent {
                depth += 1;
            } else if kind == self.dedent {
                depth = depth.saturating_sub(1);
            }
        }
        written
    }
}
