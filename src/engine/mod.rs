//! The multi-stack parser and its trees. `docs/engine.md` explains the method.
//!
//! A [`Program`] is immutable and shared; each thread brings its own [`Memory`].

mod classes;
pub(crate) mod compact;
mod compile;
mod guarded;
mod limits;
mod link;
mod machine;
mod memory;
mod paths;
mod pretty;
mod program;
mod race;
mod reused_start;
mod situation;
mod sll;
mod stacks;
mod tree;

pub(crate) use limits::{Excess, Limits};
pub(crate) use link::Openings;
pub(crate) use machine::{Halt, Machine, Observer};
pub(crate) use memory::{Fork, Memory, Outcome};
pub(crate) use program::{Branch, Choice, Decision, DecisionId, END, Op, Program, StateId};
pub(crate) use race::{Question, Race};
pub(crate) use reused_start::Misprediction;
pub(crate) use situation::Input;
pub(crate) use sll::Sll;
pub(crate) use stacks::{SetId, Stacks};
pub use tree::Node;
pub(crate) use tree::{FlatNode, Forest, Item};

pub(crate) use classes::Classes;
pub(crate) use paths::Paths;
