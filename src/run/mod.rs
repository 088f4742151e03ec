//! Runs lexer and engine on an input, and puts what happened into words.

mod ambiguity;
mod coverage;
mod depth;
mod discarded;
mod host_code;
mod lexer_errors;
mod made_up;
mod parse;
mod parser;
mod profile;
mod recovery;
mod regrouping;
mod rejection;
mod replay;
mod reused_start;
mod saving;
mod scene;
pub(crate) mod token_advice;
mod trace;

pub(crate) use ambiguity::{Ambiguity, Scope};
pub(crate) use coverage::{Coverage, Goal, goals};
pub(crate) use host_code::HostCode;
pub(crate) use parse::Shape;
pub use parse::{Parse, Stats, Verdict};
pub use parser::Parser;
pub(crate) use parser::{Compiled, Settings};
pub(crate) use profile::DecisionCost;
pub(crate) use regrouping::regroupings;
pub(crate) use scene::{describe_branch, token_list};
pub(crate) use trace::{Ending, TracedFork};
