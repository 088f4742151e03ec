//! Tokens as nom input, the parsers for single tokens, and syntax errors.

use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Input, Needed, Parser};

use super::ast::Text;
use super::scan::{Flaw, KEYWORDS, Lexeme, Token};
use super::{Format, MAX_NESTING};
use crate::source::{Finding, Span, code, words};

#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    /// Ends with [`Lexeme::End`], which no parser consumes.
    tokens: &'a [Token<'a>],
    at: usize,
    pub format: Format,
}

impl<'a> Stream<'a> {
    pub fn new(tokens: &'a [Token<'a>], format: Format) -> Self {
        Stream { tokens, at: 0, format }
    }

    pub fn is_dialect(self) -> bool {
        self.format == Format::Dialect
    }

    pub fn peek(self) -> &'a Token<'a> {
        &self.tokens[self.at]
    }

    pub fn previous(self) -> &'a Token<'a> {
        &self.tokens[self.at.saturating_sub(1)]
    }

    pub fn advance(self) -> Self {
        self.take_from(1)
    }

    pub fn is_at_end(self) -> bool {
        self.peek().lexeme == Lexeme::End
    }

    /// Whether the next token is this mark or keyword.
    pub fn is_at(self, text: &str) -> bool {
        self.peek().text == text && matches!(self.peek().lexeme, Lexeme::Mark | Lexeme::Name)
    }

    /// Whether the next tokens can only be the head of a rule.
    pub fn is_at_rule(self) -> bool {
        let is_name = |stream: Self| stream.peek().lexeme == Lexeme::Name;
        let (second, third) = (self.take_from(1), self.take_from(2));
        match self.peek().text {
            "<" => is_name(second) && third.is_at(">") && third.advance().is_at(":"),
            "fragment" if is_name(second) => third.is_at(":"),
            _ => is_name(self) && second.is_at(":"),
        }
    }

    /// What was consumed since `start`; if nothing, the spot before the next token.
    pub fn since(self, start: Self) -> Span {
        match self.at > start.at {
            true => start.peek().span.to(self.previous().span),
            false => self.peek().span.before(),
        }
    }

    pub fn is_after(self, other: Self) -> bool {
        self.at > other.at
    }
}

impl<'a> Input for Stream<'a> {
    type Item = &'a Token<'a>;
    type Iter = std::slice::Iter<'a, Token<'a>>;
    type IterIndices = std::iter::Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.tokens.len() - self.at
    }
    fn take(&self, count: usize) -> Self {
        Stream { tokens: &self.tokens[..self.at + count], ..*self }
    }
    fn take_from(&self, count: usize) -> Self {
        Stream { at: (self.at + count).min(self.tokens.len() - 1), ..*self }
    }
    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }
    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }
    fn iter_elements(&self) -> Self::Iter {
        self.tokens[self.at..].iter()
    }
    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }
    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() { Ok(count) } else { Err(Needed::Unknown) }
    }
}

/// A syntax error at the next token of `at`.
pub(super) struct Fault<'a> {
    pub at: Stream<'a>,
    pub cause: Cause,
}

pub(super) enum Cause {
    /// This mark or keyword.
    Missing(&'static str),
    /// Something, described in words.
    Expected(&'static str),
    /// The token is understood but not allowed: the message and the remedy.
    Forbidden(&'static str, &'static str),
    /// The group that opens here is never closed.
    Unclosed(Span),
}

impl<'a> ParseError<Stream<'a>> for Fault<'a> {
    fn from_error_kind(at: Stream<'a>, _: ErrorKind) -> Self {
        Fault { at, cause: Cause::Expected("something else") }
    }
    fn append(_: Stream<'a>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub(super) type Parsed<'a, T> = IResult<Stream<'a>, T, Fault<'a>>;

/// An error from which no other reading is tried.
pub(super) fn fail<T>(at: Stream<'_>, cause: Cause) -> Parsed<'_, T> {
    Err(nom::Err::Failure(Fault { at, cause }))
}

pub(super) fn mark<'a>(
    text: &'static str,
) -> impl Parser<Stream<'a>, Output = Span, Error = Fault<'a>> {
    move |input: Stream<'a>| match input.is_at(text) {
        true => Ok((input.advance(), input.peek().span)),
        false => Err(nom::Err::Error(Fault { at: input, cause: Cause::Missing(text) })),
    }
}

pub(super) fn lexeme<'a>(
    wanted: Lexeme,
    description: &'static str,
) -> impl Parser<Stream<'a>, Output = Text, Error = Fault<'a>> {
    move |input: Stream<'a>| match input.peek() {
        token if token.lexeme == wanted => {
            Ok((input.advance(), Text { text: token.text.to_owned(), span: token.span }))
        }
        _ => Err(nom::Err::Error(Fault { at: input, cause: Cause::Expected(description) })),
    }
}

/// The dialect reserves no words.
pub(super) fn is_name(input: Stream<'_>) -> bool {
    input.peek().lexeme == Lexeme::Name
        && (input.is_dialect() || !KEYWORDS.contains(&input.peek().text))
}

pub(super) fn name(input: Stream<'_>) -> Parsed<'_, Text> {
    if input.peek().lexeme == Lexeme::Name && !is_name(input) {
        let cause =
            Cause::Forbidden("a reserved word cannot be a name", "rename it, say with a final `_`");
        return Err(nom::Err::Error(Fault { at: input, cause }));
    }
    lexeme(Lexeme::Name, "a name").parse(input)
}

/// Runs `parser` and adds the span that it consumed.
pub(super) fn spanned<'a, T>(
    mut parser: impl Parser<Stream<'a>, Output = T, Error = Fault<'a>>,
) -> impl Parser<Stream<'a>, Output = (T, Span), Error = Fault<'a>> {
    move |input: Stream<'a>| {
        parser.parse(input).map(|(rest, value)| (rest, (value, rest.since(input))))
    }
}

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
    let (token, previous, next) = (at.peek(), at.previous(), at.advance().peek());
    let message = format!("unexpected character {}", words::quote(token.text));
    let finding = Finding::new(&code::SYNTAX_ERROR, token.span, message);
    if let Some(members) = super::posix_class(previous.text) {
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
        "\\" => match super::shorthand_class(next.text) {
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
