//! What the lexer makes of one input.

use std::collections::BTreeMap;
use std::ops::Range;

use super::position::Cursor;
use crate::read::grammar::predicate::Field;
use crate::read::grammar::{LexerRuleId, ModeId, TokenType, Vocabulary};

const MAX_KEPT_ERRORS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: TokenType,
    /// Byte offsets.
    pub start: u32,
    pub end: u32,
}

impl Token {
    /// Inputs are smaller than 4 GB, so their offsets fit.
    #[inline]
    pub fn new(kind: TokenType, range: Range<usize>) -> Token {
        Token { kind, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// As ANTLR shows it: a token that lies past the text is `<EOF>`.
    pub fn text(self, input: &str) -> &str {
        if self.start as usize >= input.len() { "<EOF>" } else { &input[self.range()] }
    }
}

/// What host code gave a token, in ANTLR's terms. None of it need agree with the input.
#[derive(Clone, Debug, Default)]
pub(crate) struct HostToken {
    /// None if it is the [token's text](Token::text) in the input.
    pub text: Option<Box<str>>,
    pub kind: i32,
    pub index: i32,
    pub start: i32,
    pub stop: i32,
    pub line: i32,
    pub column: i32,
}

impl HostToken {
    /// None if the field is no number.
    pub fn number(&self, field: Field) -> Option<i32> {
        match field {
            Field::Type => Some(self.kind),
            Field::Line => Some(self.line),
            Field::Column => Some(self.column),
            Field::Start => Some(self.start),
            Field::Stop => Some(self.stop),
            Field::Name | Field::Text => None,
        }
    }
}

/// A token, with what host code gave it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TokenView<'a> {
    pub token: Token,
    pub host: Option<&'a HostToken>,
}

impl<'a> TokenView<'a> {
    /// The text that host code gave it, if that is not the input's.
    pub fn own_text(self) -> Option<&'a str> {
        self.host?.text.as_deref()
    }

    pub fn text(self, input: &'a str) -> &'a str {
        self.own_text().unwrap_or_else(|| self.token.text(input))
    }

    pub fn type_name(self, vocabulary: &Vocabulary) -> String {
        match self.host {
            Some(host) if self.token.kind == vocabulary.unknown() => host.kind.to_string(),
            _ => vocabulary.display(self.token.kind),
        }
    }
}

/// A token that the parser does not see.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hidden {
    pub token: Token,
    pub channel: u32,
    /// The index of the visible token that follows it.
    pub before: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LexError {
    /// No rule of `mode` matches. The text runs from the token's start past the character that
    /// ended it.
    NoMatch { text: Range<usize>, mode: ModeId },
    /// The rule matches no text here and would do so for ever.
    Stuck { at: usize, rule: LexerRuleId },
    /// The rule pops an empty mode stack, or enters a mode that does not exist.
    NoMode { text: Range<usize>, rule: LexerRuleId },
    /// A rule has too many paths open at once or, without one, too much was read past the ends of
    /// tokens.
    Limit { at: usize, crowded: Option<LexerRuleId> },
}

impl LexError {
    pub fn start(&self) -> usize {
        match self {
            LexError::NoMatch { text, .. } | LexError::NoMode { text, .. } => text.start,
            LexError::Stuck { at, .. } | LexError::Limit { at, .. } => *at,
        }
    }
}

/// The tokens' ranges are in order and do not overlap, whatever host code has done.
#[derive(Debug, Default)]
pub(crate) struct Tokens {
    /// Those on the default channel. The last, and only the last, is end of input.
    pub visible: Vec<Token>,
    pub hidden: Vec<Hidden>,
    /// The parser sees end of input on any channel.
    pub eof_channel: u32,
    /// One for each of `visible` if host code made the tokens, and else none.
    pub host_visible: Vec<HostToken>,
    /// The same for `hidden`.
    pub host_hidden: Vec<HostToken>,
    /// The first few errors.
    pub errors: Vec<LexError>,
    pub error_count: usize,
    /// The rules with host code that matched, each with the offset of its first match.
    pub host_rules: BTreeMap<LexerRuleId, usize>,
}

impl Tokens {
    pub fn len(&self) -> usize {
        self.visible.len() + self.hidden.len()
    }

    pub fn view(&self, index: usize) -> TokenView<'_> {
        TokenView { token: self.visible[index], host: self.host_visible.get(index) }
    }

    pub fn hidden_view(&self, index: usize) -> TokenView<'_> {
        TokenView { token: self.hidden[index].token, host: self.host_hidden.get(index) }
    }

    #[inline]
    pub(super) fn push(&mut self, token: Token, channel: u32) {
        if channel == 0 {
            self.visible.push(token);
        } else {
            self.hidden.push(Hidden { token, channel, before: self.visible.len() as u32 });
        }
    }

    /// Adds a token that host code made. The last must be end of input.
    #[inline]
    pub fn push_hosted(&mut self, token: Token, channel: u32, host: HostToken) {
        if token.kind == TokenType::EOF {
            self.eof_channel = channel;
        } else if channel != 0 {
            self.push(token, channel);
            return self.host_hidden.push(host);
        }
        self.visible.push(token);
        self.host_visible.push(host);
    }

    /// Fills the tables that are empty after plain lexing, so that host code can change a token.
    pub fn add_host_tables(&mut self, text: &str, vocabulary: &Vocabulary) {
        if !self.host_visible.is_empty() {
            return;
        }
        let (visible, hidden): (Vec<_>, Vec<_>) = self
            .described(text, vocabulary)
            .partition(|(token, channel)| *channel == 0 || token.kind == -1);
        self.host_visible = visible.into_iter().map(|(token, _)| token).collect();
        self.host_hidden = hidden.into_iter().map(|(token, _)| token).collect();
    }

    /// Every token in order and in ANTLR's terms, with its channel.
    pub fn described(
        &self,
        text: &str,
        vocabulary: &Vocabulary,
    ) -> impl Iterator<Item = (HostToken, u32)> {
        let cursor = Cursor::default();
        self.iter().zip(0..).map(move |((view, channel), index)| {
            if let Some(host) = view.host {
                return (host.clone(), channel);
            }
            let start = cursor.at(text, view.token.range().start);
            let token = HostToken {
                text: None,
                kind: vocabulary.number_of(view.token.kind),
                index,
                start: start.index as i32,
                stop: cursor.at(text, view.token.range().end).index as i32 - 1,
                line: start.line as i32 + 1,
                column: start.column as i32,
            };
            (token, channel)
        })
    }

    pub fn add_error(&mut self, error: LexError) {
        self.error_count += 1;
        if self.errors.len() < MAX_KEPT_ERRORS || !matches!(error, LexError::NoMatch { .. }) {
            self.errors.push(error);
        }
    }

    /// Every token in order, with its channel.
    pub fn iter(&self) -> impl Iterator<Item = (TokenView<'_>, u32)> {
        let mut hidden = self.hidden.iter().enumerate().peekable();
        let mut visible = (0..self.visible.len()).peekable();
        std::iter::from_fn(move || {
            let &next = visible.peek()?;
            if let Some((index, found)) = hidden.next_if(|(_, it)| it.before as usize == next) {
                return Some((self.hidden_view(index), found.channel));
            }
            visible.next();
            let channel = if visible.peek().is_none() { self.eof_channel } else { 0 };
            Some((self.view(next), channel))
        })
    }
}
