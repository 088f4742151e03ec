//! Runs a grammar's own Java at the moments when the classes that ANTLR generates would.
//!
//! A [`HostProgram`] holds the Java: the user's sources, the lexer and parser classes written for
//! the grammar, and our versions of ANTLR's runtime classes. It is immutable and shared. Each
//! thread runs it in a [`Session`], in which msll's lexer and engine do the matching.

mod fields;
pub(crate) mod generate;
mod hooks;
mod lexing;
mod lexing_state;
mod options;
mod parsing;
mod parsing_state;
mod program;
mod report;
mod runtime;
mod session;
pub(crate) mod sources;
mod state;

pub(crate) use options::{Assignment, HostOptions};
pub(crate) use program::{HostProgram, Location};
pub(crate) use report::{HostError, HostErrorKind, Piece, Report, Skip};
pub(crate) use session::{Automata, Session};
