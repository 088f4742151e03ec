//! Runs the grammar's lexer class, and gives Java a view of tokens.
//!
//! The lexer's state lies in Java's fields, where host code expects it. `nextToken` is native, and
//! asks msll's automaton for one match at a time.

mod access;
mod char_stream;
mod characters;
mod collect;
mod errors;
mod input;
mod lexer;
mod lexer_class;
mod pieces;
mod position;
mod simulator;
mod token;
mod token_stream;

pub(super) use errors::offset_reached;
pub(super) use input::{refresh_texts, stream_of, tokenize, visible_tokens};

use crate::java::Vm;

pub(super) fn install(vm: &mut Vm) {
    char_stream::install(vm);
    errors::install(vm);
    lexer::install(vm);
    simulator::install(vm);
    token::install(vm);
    token_stream::install(vm);
}
