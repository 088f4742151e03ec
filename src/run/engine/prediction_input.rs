//! Where the parser stands: all that prediction or a predicate may consult.

use super::atn::Atn;
use super::host_predicates::{HostPredicates, PredicateQuery};
use super::ids::StateId;
use super::question::{Answer, Question};
use crate::read::grammar::predicate::{Field, Operand, PredicateEnv, Value};
use crate::read::grammar::{PredicateId, TokenType, Vocabulary};
use crate::run::lexer::{Cursor, Hidden, Token, TokenView, Tokens};

/// One lexed input.
#[derive(Clone)]
pub(crate) struct Input<'a> {
    pub text: &'a str,
    /// Ends with end of input.
    pub tokens: &'a [Token],
    all: &'a Tokens,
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
            all: tokens,
            vocabulary,
            cursor: Cursor::default(),
            host,
        }
    }

    /// The same input, with another answering for its host predicates.
    pub fn with_host<'b>(&self, host: &'b dyn HostPredicates) -> Input<'b>
    where
        'a: 'b,
    {
        Input::new(self.text, self.all, self.vocabulary, host)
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
    fn token_at(&self, offset: i64) -> Option<TokenView<'_>> {
        let count = offset.unsigned_abs() as usize;
        if offset == 0 {
            return None;
        }
        if offset > 0 {
            let index = self.position.saturating_add(count - 1);
            return Some(self.input.all.view(index.min(self.tokens.len() - 1)));
        }
        if let Some(token) = self.behind(count) {
            return Some(token);
        }
        // ANTLR stops at the very first token if there are enough before this one, on any channel.
        let are_enough = count <= self.position + self.hidden_behind().len();
        let is_first_visible = self.input.all.hidden.first().is_none_or(|first| first.before > 0);
        (are_enough && is_first_visible).then(|| self.input.all.view(0))
    }

    fn behind(&self, count: usize) -> Option<TokenView<'_>> {
        self.position.checked_sub(count).map(|index| self.input.all.view(index))
    }

    /// The tokens on other channels that come before the next token.
    fn hidden_behind(&self) -> &[Hidden] {
        let hidden = &self.input.all.hidden;
        &hidden[..hidden.partition_point(|token| token.before as usize <= self.position)]
    }

    fn previous_on_any_channel(&self) -> Option<TokenView<'_>> {
        let hidden = self.hidden_behind();
        match hidden.last() {
            Some(last) if last.before as usize == self.position => {
                Some(self.input.all.hidden_view(hidden.len() - 1))
            }
            _ => self.behind(1),
        }
    }

    /// The text between the last token and the next.
    fn gap(&self) -> Option<&str> {
        let start = self.behind(1)?.token.range().end;
        Some(&self.input.text[start..self.tokens[self.position].range().start])
    }

    fn field<'a>(&'a self, view: TokenView<'a>, field: Field) -> Value<'a> {
        let token = view.token;
        let Input { text, vocabulary, cursor, .. } = self.input;
        let given = view.host.and_then(|host| host.number(field));
        if let Some(number) = given {
            return Value::Number(number.into());
        }
        match field {
            Field::Type if token.kind == TokenType::EOF => Value::Number(-1),
            Field::Type => Value::Number(token.kind.raw().into()),
            Field::Name => match &vocabulary[token.kind].name {
                Some(name) => Value::Text(name.into()),
                None => Value::Null,
            },
            Field::Text => Value::Text(view.text(text).into()),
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
        let query = PredicateQuery {
            predicate,
            position: self.position,
            actions_passed: self.actions_passed,
            caller_count: self.callers.len(),
        };
        self.input.host.holds(query, self)
    }
}
