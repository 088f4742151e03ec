//! The interpreter.
//!
//! A class is linked when its members are first needed, and a method is compiled at its first
//! call, to a tree in which names are bound. Where erasure hides a static type, the tree looks up
//! the member by the class of the value, and caches the answer.

// Data.
mod arithmetic;
mod class;
mod code;
mod heap;
mod state;
mod text;
mod types;

// Classes and their members.
mod link;
mod members;
mod names;
mod overloads;

// Running.
mod calls;
mod compile;
mod convert;
mod limits;
mod objects;
mod reflect;
mod run;

pub(crate) use state::{Native, Vm};
pub(crate) use text::primitive_text;
