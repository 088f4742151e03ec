//! Words a syntax error, with advice for habits from regexes and ANTLR 3.

use super::MAX_NESTING;
use super::regex_classes::{posix_class, shorthand_class};
use super::scan::{Flaw, Lexeme};
use super::stream::{Cause, Fault, Stream};
use crate::source::{Finding, code, words};

impl Fault<'_> {
    pub fn into_finding(self) -> Finding {
        let token = self.at.peek();
        if let Lexeme::Broken(flaw) = token.lexeme {
            return flaw_finding(flaw, self.at);
        }
        let error = |span, message: String| Finding::new(&code::SYNTAX_ERROR, span, message);
        let found = match token.lexeme {
            Lexeme::End => "the end of the file".to_owned(),
            _ => words::quote(token.text),
        };
        let span = if self.at.is_at_end() { self.at.previous().span.after() } else { token.span };
        match self.cause {
            Cause::Missing(";")
                if self.at.is_at_end() || self.at.is_at_rule() || token.starts_line =>
            {
                let last = self.at.previous();
                error(last.span.after(), format!("missing `;` after {}", words::quote(last.text)))
                    .label("add `;` here")
            }
            Cause::Missing(mark) => error(span, format!("expected `{mark}`, found {found}")),
            Cause::Expected(what) => error(span, format!("expected {what}, found {found}")),
            Cause::Forbidden(message, help) => error(span, message.to_owned()).help(help),
            Cause::Unclosed(open) => error(span, format!("expected `)`, found {found}"))
                .related(open, "this group is still open"),
        }
    }
}

/// Explains a character that has a meaning in regular expressions or in ANTLR 3.
fn stray_character(at: Stream) -> Finding {
    let token = at.peek();
    let previous = at.previous();
    let next = at.advance().peek();
    let message = format!("unexpected character {}", words::quote(token.text));
    let finding = Finding::new(&code::SYNTAX_ERROR, token.span, message);
    if let Some(members) = posix_class(previous.text) {
        return finding.help(format!("ANTLR has no POSIX classes; write `[{members}]`"));
    }
    match token.text {
        "^" if previous.text == ":" => {
            finding.help("ANTLR has no anchors, so remove it; to negate a set write `~`")
        }
        "!" if matches!(previous.text, ":" | "|" | "(") => {
            finding.help("to negate a set write `~`")
        }
        "^" | "!" => finding
            .note("tree operators belong to ANTLR 3; ANTLR 4 builds the tree itself")
            .help("remove it, and shape the tree in a visitor"),
        "\\" => match shorthand_class(next.text) {
            Some(set) => finding.help(format!("ANTLR has no `\\{}`; write `{set}`", next.text)),
            None => finding.help("an escape belongs in a literal or a set, as in `'\\n'`"),
        },
        "/" => finding.help("ANTLR has no `/regex/`; use sets and literals, and `|` for a choice"),
        "-" if previous.lexeme == Lexeme::Literal => {
            finding.help("write a range as `'a'..'z'` or `[a-z]`")
        }
        "$" => finding.help("ANTLR has no anchors; for the end of the input write `EOF`"),
        "_" => finding.note("a name must start with a letter"),
        _ => finding,
    }
}

fn flaw_finding(flaw: Flaw, at: Stream) -> Finding {
    let token = at.peek();
    let error = |span, message: &str| Finding::new(&code::SYNTAX_ERROR, span, message);
    match flaw {
        Flaw::StrayCharacter => stray_character(at),
        Flaw::DoubleQuotes => error(token.span, "ANTLR's literals take single quotes")
            .help(format!("write '{}'", &token.text[1..token.text.len() - 1])),
        Flaw::SectionWord => error(token.span, &format!("expected `{{` after `{}`", token.text))
            .help("if this is meant as a name, rename it, say with a final `_`"),
        Flaw::OpenLiteral => {
            Finding::new(&code::UNCLOSED_LITERAL, token.span, "this literal is never closed").note(
                "a literal ends on its own line; write `\\'` for a quote and `\\\\` for a \
                 backslash",
            )
        }
        Flaw::OpenBracket => error(token.span, "this `[` is never closed"),
        Flaw::OpenBrace => error(token.span.part(0..1), "this `{` is never closed").note(
            "quotes in the code must be balanced too, since a brace inside quotes does not count",
        ),
        Flaw::OpenRegex => error(token.span, "this regex is never closed")
            .help("end it with `\"/` on the same line"),
        Flaw::TooDeep => Finding::new(
            &code::LIMIT,
            token.span,
            format!("groups nest deeper than the limit of {MAX_NESTING}"),
        )
        .help("move inner groups into rules of their own"),
    }
}
