//! Where the parser stands: all that a fork or a predicate may consult.

use super::program::{Program, StateId};
use super::race::{NO_CALLER, Question};
use crate::grammar::predicate::Test;
use crate::lexer::Token;

#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    pub program: &'a Program,
    pub text: &'a str,
    /// Ends with end of input.
    pub tokens: &'a [Token],
    /// The index of the next token.
    pub position: usize,
    /// The views to which the callers resume, innermost last. Callers that only return are left out.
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
        self.program.tests[predicate as usize].as_ref().is_none_or(|test| self.passes(test))
    }

    fn passes(&self, test: &Test) -> bool {
        let next = self.tokens[self.position];
        match test {
            Test::Constant(value) => *value,
            Test::Not(inner) => !self.passes(inner),
            Test::NextText(text) => next.text(self.text) == text,
            Test::SameLine => self.tokens[..self.position].last().is_none_or(|previous| {
                !self.text[previous.end as usize..next.start as usize].contains('\n')
            }),
        }
    }
}
