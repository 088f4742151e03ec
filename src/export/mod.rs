//! Writes a grammar for another tool, and shows whether two grammars are the same.

pub(crate) mod compare;
pub(crate) mod g4;
pub(crate) mod verify;
