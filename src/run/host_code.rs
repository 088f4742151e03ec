//! Code that a run met but could not carry out, on which its verdict may rest.

use crate::read::grammar::{Model, PredicateId, TokenType};
use crate::source::{Span, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HostCode {
    Predicate(PredicateId),
    Action(Span),
    /// The parser needs it, but only the lexer's host code can emit it.
    Token(TokenType),
}

impl HostCode {
    pub fn describe(self, model: &Model) -> String {
        let quoted = |span| words::quote(&words::one_line(model.sources.text(span)));
        match self {
            HostCode::Predicate(id) => format!("predicate {}", quoted(model.predicates[id].span)),
            HostCode::Action(span) => format!("action {}", quoted(span)),
            HostCode::Token(token) => format!("token {}", model.vocabulary.display(token)),
        }
    }
}
