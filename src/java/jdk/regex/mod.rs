//! `java.util.regex` on the engine of the regex crate.
//!
//! What that engine has no equal for is `Unsupported`, and never gets another meaning.

mod classes;
mod natives;
mod search;
mod translate;

pub(super) use natives::{MATCHER, PATTERN, STRING};
