//! What the lexer makes of one input.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::read::grammar::{LexerRuleId, ModeId, TokenType};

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

#[derive(Debug, Default)]
pub(crate) struct Tokens {
    /// Those on the default channel. The last, and only the last, is end of input.
    pub visible: Vec<Token>,
    pub hidden: Vec<Hidden>,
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

    #[inline]
    pub(super) fn push(&mut self, token: Token, channel: u32) {
        if channel == 0 {
            self.visible.push(token);
        } else {
            self.hidden.push(Hidden { token, channel, before: self.visible.len() as u32 });
        }
    }

    pub(super) fn add_error(&mut self, error: LexError) {
        self.error_count += 1;
        if self.errors.len() < MAX_KEPT_ERRORS || !matches!(error, LexError::NoMatch { .. }) {
            self.errors.push(error);
        }
    }

    /// Every token in order, with its channel.
    pub fn iter(&self) -> impl Iterator<Item = (Token, u32)> {
        let mut hidden = self.hidden.iter().peekable();
        let mut visible = (0..).zip(&self.visible).peekable();
        std::iter::from_fn(move || {
            let &(index, _) = visible.peek()?;
            match hidden.next_if(|hidden| hidden.before == index) {
                Some(hidden) => Some((hidden.token, hidden.channel)),
                None => visible.next().map(|(_, token)| (*token, 0)),
            }
        })
    }
}
