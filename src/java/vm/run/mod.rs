//! Runs compiled code.
//!
//! The small functions here are the hot ones. What is rare has a function of its own that is
//! never inlined, so that their native frames stay small.

mod assign;
mod expr;
mod frame;
mod invoke;
mod statement;
