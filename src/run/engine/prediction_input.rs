//! Where the parser stands: all that prediction or a predicate may consult.

use super::atn::Atn;
use super::host_predicates::{HostPredicates, PredicateQuery};
use super::ids::StateId;
use super::question::{Answer, Question};
use crate::read::grammar::predicate::{Field, Operand, PredicateEnv, Value};
use crate::read::grammar::{PredicateId, TokenType, Vocabulary};
use crate::run::lexer::{Cursor, Hidden, Token, Tokens};

/// One lexed input.
#[derive(Clone)]
pub(crate) struct Input<'a> {
    pub text: &'a str,
    /// Ends with end of input.
    pub tokens: &'a [Token],
    hidden: &'a [Hidden],
    vocabulary: &'a Vocabulary,
    cursor: Cursor,
    host: &'a dyn HostPredicates,
}

impl<'a> Input<'a> {
    pub fn new(
        text: &'a str,
        tokens: &'a Tokens,
        vocabulary: &'a Vocabulary,
        host: &'a dyn HostPredicates,
    ) -> Self {
        Input {
            text,
            tokens: &tokens.visible,
            hidden: &tokens.hidden,
            vocabulary,
            cursor: Cursor::default(),
            host,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PredictionInput<'a> {
    pub atn: &'a Atn,
    pub input: &'a Input<'a>,
    /// The input's, at hand for the hot loops.
    pub tokens: &'a [Token],
    /// The index of the next token.
    pub position: usize,
    /// The views to which the callers resume, innermost last. Callers that only return are left
    /// out.
    pub callers: &'a [StateId],
    pub actions_passed: usize,
}

impl PredictionInput<'_> {
    #[inline]
    pub fn answer(&self, question: Question) -> Answer {
        match question {
            Question::Caller(depth) => match self.callers.iter().rev().nth(depth as usize) {
                Some(&view) => Answer::Caller(view),
                None => Answer::NoCaller,
            },
            Question::Predicate(id) => Answer::Holds(self.holds(id)),
        }
    }

    pub fn holds(&self, predicate: PredicateId) -> bool {
        self.atn.predicates[predicate].expr.as_ref().is_none_or(|expr| expr.holds(self))
    }

    /// ANTLR's `LT(offset)`: 1 is the next token, and -1 the last one matched.
    fn token_at(&self, offset: i64) -> Option<Token> {
        let count = offset.unsigned_abs() as usize;
        if offset == 0 {
            return None;
        }
        if offset > 0 {
            let index = self.position.saturating_add(count - 1);
            return Some(self.tokens[index.min(self.tokens.len() - 1)]);
        }
        if let Some(token) = self.behind(count) {
            return Some(token);
        }
        // ANTLR stops at the very first token if there are enough before this one, on any channel.
        let are_enough = count <= self.position + self.hidden_behind().len();
        let is_first_visible = self.input.hidden.first().is_none_or(|first| first.before > 0);
        (are_enough && is_first_visible).then(|| self.tokens[0])
    }

    fn behind(&self, count: usize) -> Option<Token> {
        self.position.checked_sub(count).map(|index| self.tokens[index])
    }

    /// The tokens on other channels that come before the next token.
    fn hidden_behind(&self) -> &[Hidden] {
        let hidden = self.input.hidden;
        &hidden[..hidden.partition_point(|token| token.before as usize <= self.position)]
    }

    fn previous_on_any_channel(&self) -> Option<Token> {
        match self.hidden_behind().last() {
            Some(last) if last.before as usize == self.position => Some(last.token),
            _ => self.behind(1),
        }
    }

    /// The text between the last token and the next.
    fn gap(&self) -> Option<&str> {
        let start = self.behind(1)?.range().end;
        Some(&self.input.text[start..self.tokens[self.position].range().start])
    }

    fn field(&self, token: Token, field: Field) -> Value<'_> {
        let Input { text, vocabulary, cursor, .. } = self.input;
        match field {
            Field::Type if token.kind == TokenType::EOF => Value::Number(-1),
            Field::Type => Value::Number(token.kind.raw().into()),
            Field::Name => match &vocabulary[token.kind].name {
                Some(name) => Value::Text(name.into()),
                None => Value::Null,
            },
            Field::Text => Value::Text(token.text(text).into()),
            _ => cursor.field(text, token.range(), field),
        }
    }
}

impl PredicateEnv for PredictionInput<'_> {
    fn read(&self, operand: Operand) -> Value<'_> {
        let value = match operand {
            Operand::Token(offset, field) => {
                self.token_at(offset).map(|token| self.field(token, field))
            }
            Operand::PreviousOnAnyChannel(field) => {
                self.previous_on_any_channel().map(|token| self.field(token, field))
            }
            Operand::Gap => self.gap().map(|gap| Value::Text(gap.into())),
            _ => None,
        };
        value.unwrap_or(Value::Null)
    }

    fn run_host(&self, predicate: PredicateId) -> bool {
        self.input.host.holds(PredicateQuery {
            predicate,
            position: self.position,
            actions_passed: self.actions_passed,
            caller_count: self.callers.len(),
        })
    }
}
