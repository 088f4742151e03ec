//! The multi-stack parser and its trees. `docs/engine.md` explains the method.
//!
//! A [`Atn`] is immutable and shared; each thread brings its own [`PredictionCache`].

mod atn;
mod classes;
pub(crate) mod compact;
mod compile;
mod config_set;
mod guarded;
mod interpreter;
mod limits;
mod link;
mod paths;
mod prediction_cache;
mod prediction_input;
mod pretty;
mod reused_start;
mod sll;
mod stack_graph;
mod tree;

pub(crate) use atn::{Atn, Branch, Choice, Decision, DecisionId, END, Op, StateId};
pub(crate) use config_set::{ConfigSet, Question};
pub(crate) use interpreter::{Halt, Interpreter, Observer};
pub(crate) use limits::{Excess, Limits};
pub(crate) use link::EpsilonClosure;
pub(crate) use prediction_cache::{Fork, Outcome, PredictionCache};
pub(crate) use prediction_input::Input;
pub(crate) use reused_start::Misprediction;
pub(crate) use sll::Sll;
pub(crate) use stack_graph::{StackGraph, StackSetId};
pub use tree::Node;
pub(crate) use tree::{FlatNode, Item, TreeRef};

pub(crate) use classes::TokenClasses;
pub(crate) use paths::Paths;
