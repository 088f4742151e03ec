//! Tokens as nom input, the parsers for single tokens, and syntax errors.

use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Input, Needed, Parser};

use super::Format;
use super::ast::Text;
use super::scan::{KEYWORDS, Lexeme, Token};
use crate::source::Span;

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
        let second = self.advance();
        let third = second.advance();
        match self.peek().text {
            "<" => is_name(second) && third.is_at(">") && third.advance().is_at(":"),
            "fragment" if is_name(second) => third.is_at(":"),
            _ => is_name(self) && second.is_at(":"),
        }
    }

    /// What was consumed since `start`; if nothing, the spot before the next token.
    pub fn since(self, start: Self) -> Span {
        if self.is_after(start) {
            start.peek().span.to(self.previous().span)
        } else {
            self.peek().span.before()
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
    move |input: Stream<'a>| {
        if input.is_at(text) {
            Ok((input.advance(), input.peek().span))
        } else {
            Err(nom::Err::Error(Fault { at: input, cause: Cause::Missing(text) }))
        }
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
