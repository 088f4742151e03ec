//! The model's lexer as a lazy DFA, with ANTLR's rules for length, ties, modes and errors.
//!
//! A [`Lexer`] is immutable and shared; each thread brings its own [`Cache`].

mod classes;
mod dfa;
pub(crate) mod explore;
mod listing;
mod nfa;
mod rivals;
mod scan;
mod threads;
mod tokens;

pub(crate) use dfa::Cache;
pub(crate) use listing::{escape_white_space, write_listing};
pub(crate) use nfa::Nfa;
pub(crate) use scan::{Lexer, Modes};
pub(crate) use threads::{Closure, Thread};
pub(crate) use tokens::{LexError, Token, Tokens};
