//! Runs an input through the lexer and the engine, and explains what happened.
//!
//! [`Parser`] makes the first run, which records nothing but the tree. Whatever is to be said about
//! it, [`explain`] finds out afterwards by a [`Replay`].

pub(crate) mod engine;
pub(crate) mod example;
pub(crate) mod host;
pub(crate) mod lexer;

mod compiled;
mod context;
mod explain;
mod generated_input;
mod host_code;
mod line_ends;
mod parse;
mod parser;
mod replay;

pub(crate) use compiled::{Compiled, Settings};
pub(crate) use explain::ambiguity::{Ambiguity, Scope};
pub(crate) use explain::assumed_code::never_run;
pub(crate) use explain::coverage::{Coverage, Goal, Transition, goals};
pub(crate) use explain::describe::{describe_branch, token_list};
pub(crate) use explain::profile::DecisionCost;
pub(crate) use explain::regrouping::regroupings;
pub(crate) use explain::token_advice;
pub(crate) use explain::trace::{Ending, TokenPlace, TracedFork};
pub(crate) use host_code::HostCode;
pub(crate) use parse::Shape;
pub use parse::{Parse, Stats, Verdict};
pub(crate) use parser::Lexed;
pub use parser::Parser;
pub(crate) use replay::Replay;
