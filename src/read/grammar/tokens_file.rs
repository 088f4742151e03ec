//! The `.tokens` file by which ANTLR hands tokens from one grammar to the next.
//!
//! ANTLR ends a line's name at the first `=` before a digit, even inside quotes. So a literal
//! such as `'a=1'` does not survive the file, also where the file is only a step in the build.

use super::lexer_plan::alias;
use super::unit::Unit;
use super::vocabulary::{Vocabulary, java_int};
use crate::source::{FileId, Finding, SourceFile, Span, code};

/// A line as ANTLR reads it. Whatever follows the digits is ignored.
struct Line<'a> {
    spelling: &'a str,
    digits: &'a str,
}

impl<'a> Line<'a> {
    fn read(text: &'a str) -> Option<Line<'a>> {
        text.match_indices('=').filter(|&(at, _)| at > 0).find_map(|(at, _)| {
            let after = text[at + 1..].trim_start_matches([' ', '\t']);
            let digits = after.split(|c: char| !c.is_ascii_digit()).next()?;
            let spelling = text[..at].trim_end_matches([' ', '\t']);
            (!digits.is_empty()).then_some(Line { spelling, digits })
        })
    }
}

/// Whether ANTLR misreads this quoted literal in a `.tokens` file.
pub(crate) fn is_misread(literal: &str) -> bool {
    Line::read(literal).is_some()
}

pub(super) fn read(
    file: &SourceFile,
    id: FileId,
    vocabulary: &mut Vocabulary,
    found: &mut Vec<Finding>,
) {
    let mut start = 0;
    for text in file.text.split(['\n', '\r']) {
        let span = Span::new(id, start..start + text.len());
        start += text.len() + 1;
        if text.is_empty() {
            continue;
        }
        let Some(line) = Line::read(text) else {
            let message = "expected `NAME=number` or `'text'=number`";
            let finding = Finding::new(&code::BAD_TOKENS_FILE, span, message);
            found.push(finding.note("ANTLR allows no comment here, nor a line of only spaces"));
            continue;
        };
        let Some(number) = java_int(line.digits) else {
            let message = format!("{} is too large for a token type", line.digits);
            found.push(Finding::new(&code::BAD_TOKENS_FILE, span, message));
            continue;
        };
        // A misread literal is kept for now, so that a use of it can be told the token's name.
        let binding = misread_literal(text).unwrap_or(Binding { spelling: line.spelling, number });
        bind(vocabulary, binding);
    }
}

struct Binding<'a> {
    spelling: &'a str,
    number: u32,
}

/// What a line such as `'a=1'=7` was meant to say.
fn misread_literal(text: &str) -> Option<Binding<'_>> {
    let (spelling, digits) = text.rsplit_once('=')?;
    let number = java_int(digits.trim())?;
    (spelling.starts_with('\'') && is_misread(spelling)).then_some(Binding { spelling, number })
}

fn bind(vocabulary: &mut Vocabulary, Binding { spelling, number }: Binding) {
    // To ANTLR, type 0 means that there is no such token.
    if number > 0 {
        let token = vocabulary.numbered(number);
        vocabulary.bind(spelling, token);
    }
}

/// A misread literal whose digits overflow spoils the whole file, even if nothing uses it.
pub(super) fn unreadable_literals(unit: &Unit, vocabulary: &Vocabulary) -> Vec<Finding> {
    let mut literals: Vec<_> =
        unit.lexer_rules().filter_map(|member| alias(&member.rule)).collect();
    unit.each_token_use(|text, _| literals.push(text));
    let mut found = Vec::new();
    for literal in literals {
        if let Some(line) = Line::read(&literal.text)
            && java_int(line.digits).is_none()
            && vocabulary.get(&literal.text).is_some()
        {
            let message =
                format!("ANTLR cannot read {} back from the `.tokens` file", literal.text);
            found.push(
                Finding::new(&code::BAD_TOKENS_FILE, literal.span, message)
                    .note("it takes the digits after `=` for the token's type, and they overflow")
                    .help("write that `=` as `\\u003D`"),
            );
        }
    }
    found
}
