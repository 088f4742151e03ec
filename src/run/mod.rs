//! Runs lexer and engine on an input, and puts what happened into words.

pub(crate) mod engine;
pub(crate) mod example;
pub(crate) mod lexer;

mod ambiguity;
mod context;
mod coverage;
mod depth;
mod discarded;
mod generated_input;
mod host_code;
mod lexer_errors;
mod line_ends;
mod parse;
mod parser;
mod profile;
mod recovery;
mod regrouping;
mod rejection;
mod replay;
mod reused_start;
pub(crate) mod token_advice;
mod trace;

pub(crate) use ambiguity::{Ambiguity, Scope};
pub(crate) use context::{describe_branch, token_list};
pub(crate) use coverage::{Coverage, Goal, goals};
pub(crate) use host_code::HostCode;
pub(crate) use parse::Shape;
pub use parse::{Parse, Stats, Verdict};
pub use parser::Parser;
pub(crate) use parser::{Compiled, Settings};
pub(crate) use profile::DecisionCost;
pub(crate) use regrouping::regroupings;
pub(crate) use trace::{Ending, TracedFork};
