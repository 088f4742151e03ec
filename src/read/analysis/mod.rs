//! Facts about a model's rules that hold for lexer and parser alike.

mod graph;
mod grouping;
mod property;
mod recursion;
mod start;

pub(crate) use graph::Graph;
pub(crate) use grouping::Grouping;
pub(crate) use property::{Matches, Property};
pub(crate) use recursion::{Cycle, empty_loops, left_calls_in, left_cycles};
pub(crate) use start::{default_start, mentions_eof, ways_in};
