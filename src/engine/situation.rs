//! Where the parser stands: all that a fork or a predicate may consult.

use super::program::{Program, StateId};
use super::race::{NO_CALLER, Question};
use crate::grammar::predicate::{Fact, Field, Surroundings, Value};
use crate::grammar::{EOF, Vocabulary};
use crate::lexer::{Cursor, Hidden, Token, Tokens};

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
pub(crate) struct Situation<'a> {
    pub program: &'a Program,
    pub input: &'a Input<'a>,
    /// The input's, at hand for the hot loops.
    pub tokens: &'a [Token],
    /// The index of the next token.
    pub position: usize,
    /// The views to which the callers resume, innermost last. Callers that only return are left
    /// out.
    pub callers: &'a [StateId],
}

impl Situation<'_> {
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
        self.program.tests[predicate as usize].as_ref().is_none_or(|test| test.holds(self))
    }
}

impl Surroundings for Situation<'_> {
    fn fact(&self, fact: Fact) -> Value<'_> {
        let Input { text, tokens, hidden, vocabulary, cursor } = self.input;
        let behind = |count: usize| self.position.checked_sub(count).map(|index| tokens[index]);
        let hidden_before =
            hidden.partition_point(|hidden| hidden.before as usize <= self.position);
        let (token, field) = match fact {
            Fact::Token(offset @ 1.., field) => (
                Some(
                    tokens[self.position.saturating_add(offset as usize - 1).min(tokens.len() - 1)],
                ),
                field,
            ),
            Fact::Token(0, _) => return Value::Null,
            Fact::Token(offset, field) => {
                // ANTLR stops at the very first token if there are enough before this one, on any
                // channel.
                let (count, all) = (offset.unsigned_abs() as usize, self.position + hidden_before);
                let stops = count <= all && hidden.first().is_none_or(|first| first.before > 0);
                (behind(count).or(stops.then(|| tokens[0])), field)
            }
            Fact::PreviousOnAnyChannel(field) => {
                let last = hidden[..hidden_before].last();
                (
                    last.filter(|last| last.before as usize == self.position)
                        .map(|last| last.token)
                        .or(behind(1)),
                    field,
                )
            }
            Fact::Gap => {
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
