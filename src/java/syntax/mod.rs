//! From Java text to a tree.

pub(crate) mod ast;
mod error;
mod escapes;
mod lexer;
mod literals;
mod outline;
mod parser;
#[cfg(test)]
mod tests;

pub(crate) use error::SyntaxError;
pub(crate) use outline::outline;
pub(crate) use parser::{check_expression, check_members, check_statements, parse_unit};
