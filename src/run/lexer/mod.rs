//! The model's lexer as a lazy DFA, with ANTLR's rules for length, ties, modes and errors.
//!
//! A [`Lexer`] is immutable and shared; each thread brings its own [`DfaCache`].

mod classes;
mod conditions;
mod dfa;
pub(crate) mod explore;
mod listing;
mod nfa;
mod position;
mod progress;
mod rivals;
mod scan;
mod threads;
mod tokens;

pub(crate) use dfa::{DfaCache, MAX_THREADS};
pub(crate) use listing::{escape_white_space, write_listing};
pub(crate) use nfa::{Condition, Nfa};
pub(crate) use position::Cursor;
pub(crate) use scan::{Lexer, Modes};
pub(crate) use threads::{Closure, Thread};
pub(crate) use tokens::{Hidden, LexError, Token, Tokens};
