//! The multi-stack parser and its trees. `docs/engine.md` explains the method.
//!
//! Parser rules compile to an [`Atn`], which the [`Interpreter`] runs. Where the next token does
//! not settle a decision, prediction forks: a [`ConfigSet`] advances the stacks of all candidates,
//! kept in a [`StackGraph`], and prunes them until one candidate is left. The [`PredictionCache`]
//! records each fork in a lookahead DFA.
//!
//! An ATN is immutable and shared; each thread brings its own cache.

mod antlr_predictor;
mod atn;
mod classes;
mod closure;
pub(crate) mod compact;
mod compile;
mod config_set;
mod dfa_entry;
mod host_predicates;
mod ids;
mod interpreter;
mod limits;
mod link;
mod node;
mod paths;
mod predicate_filter;
mod prediction_cache;
mod prediction_input;
mod pretty;
mod question;
mod reused_start;
mod sll;
mod stack_graph;
mod tree;

pub(crate) use atn::{Atn, Branch, Choice, Decision, END, Op, WrittenDecision};
pub(crate) use classes::TokenClasses;
pub(crate) use closure::EpsilonClosure;
pub(crate) use config_set::{AltConfig, ConfigSet, Merge};
pub(crate) use host_predicates::{HostPredicates, PredicateQuery, RecordedAnswers};
pub(crate) use ids::{BranchId, DecisionId, RoutineId, StateId};
pub(crate) use interpreter::{Frame, Halt, Interpreter, Observer, PassedCode};
pub(crate) use limits::{Excess, Limits};
pub use node::Node;
pub(crate) use paths::{Affixes, Detours, Paths};
pub(crate) use prediction_cache::{Fork, Outcome, PredictionCache};
pub(crate) use prediction_input::Input;
pub(crate) use question::{Answer, Question};
pub(crate) use reused_start::Misprediction;
pub(crate) use sll::Sll;
pub(crate) use stack_graph::{StackGraph, StackSetId};
pub(crate) use tree::{FlatNode, Item, TreeRef};
