//! Where the parser stands: all that a fork or a predicate may consult.

use super::atn::{Atn, StateId};
use super::config_set::{NO_CALLER, Question};
use crate::read::grammar::predicate::{Field, Operand, PredicateEnv, Value};
use crate::read::grammar::{EOF, Vocabulary};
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
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str, tokens: &'a Tokens, vocabulary: &'a Vocabulary) -> Self {
        Input {
            text,
            tokens: &tokens.visible,
            hidden: &tokens.hidden,
            vocabulary,
            cursor: Cursor::default(),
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
}

impl PredictionInput<'_> {
    #[inline]
    pub fn answer(&self, question: Question) -> u32 {
        match question {
            Question::Caller(depth) => {
                self.callers.iter().rev().nth(depth as usize).copied().unwrap_or(NO_CALLER)
            }
            Question::Predicate(id) => u32::from(self.holds(id)),
        }
    }

    pub fn holds(&self, predicate: u32) -> bool {
        self.atn.tests[predicate as usize].as_ref().is_none_or(|test| test.holds(self))
    }
}

impl PredicateEnv for PredictionInput<'_> {
    fn fact(&self, fact: Operand) -> Value<'_> {
        let Input { text, tokens, hidden, vocabulary, cursor } = self.input;
        let behind = |count: usize| self.position.checked_sub(count).map(|index| tokens[index]);
        let hidden_before =
            hidden.partition_point(|hidden| hidden.before as usize <= self.position);
        let (token, field) = match fact {
            Operand::Token(offset @ 1.., field) => (
                Some(
                    tokens[self.position.saturating_add(offset as usize - 1).min(tokens.len() - 1)],
                ),
                field,
            ),
            Operand::Token(0, _) => return Value::Null,
            Operand::Token(offset, field) => {
                // ANTLR stops at the very first token if there are enough before this one, on any
                // channel.
                let (count, all) = (offset.unsigned_abs() as usize, self.position + hidden_before);
                let stops = count <= all && hidden.first().is_none_or(|first| first.before > 0);
                (behind(count).or(stops.then(|| tokens[0])), field)
            }
            Operand::PreviousOnAnyChannel(field) => {
                let last = hidden[..hidden_before].last();
                (
                    last.filter(|last| last.before as usize == self.position)
                        .map(|last| last.token)
                        .or(behind(1)),
                    field,
                )
            }
            Operand::Gap => {
                return behind(1).map_or(Value::Null, |last| {
                    Value::Text(
                        text[last.end as usize..tokens[self.position].start as usize].into(),
                    )
                });
            }
            _ => return Value::Null,
        };
        token.map_or(Value::Null, |token| match field {
            Field::Type => Value::Number(if token.kind == EOF { -1 } else { token.kind.into() }),
            Field::Name => vocabulary[token.kind]
                .name
                .as_ref()
                .map_or(Value::Null, |name| Value::Text(name.into())),
            Field::Text => Value::Text(token.text(text).into()),
            _ => cursor.field(text, token.range(), field),
        })
    }
}
