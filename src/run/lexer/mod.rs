//! The model's lexer as a lazy DFA, with ANTLR's rules for length, ties, modes and errors.
//!
//! A [`Lexer`] is immutable and shared; each thread brings its own [`DfaCache`].

mod actions;
mod alphabet;
mod classes;
mod compile;
mod conditions;
mod dfa;
pub(crate) mod explore;
mod fold_case;
mod hosted;
mod listing;
mod modes;
mod nfa;
mod overscan;
mod position;
mod progress;
mod rivals;
mod scan;
mod threads;
mod token_names;
mod tokens;

pub(crate) use actions::PassedAction;
pub(crate) use conditions::HostPredicates;
pub(crate) use dfa::DfaCache;
pub use fold_case::FoldCase;
pub(crate) use hosted::{Carried, MatchStart, Matched};
pub(crate) use listing::{escape_white_space, write_listing};
pub(crate) use modes::Modes;
pub(crate) use nfa::{Condition, ConditionId, Match, Nfa};
pub(crate) use position::Cursor;
pub(crate) use scan::Lexer;
pub(crate) use threads::{Closure, MAX_THREADS, Thread};
pub(crate) use token_names::{TokenNames, generated_literal_name};
pub(crate) use tokens::{Hidden, HostToken, LexError, Token, TokenView, Tokens};
