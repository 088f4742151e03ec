//! The integration tests, in one binary so that they link once.

mod against_antlr;
mod checks;
mod cli;
mod engine;
mod lexer;
mod plain;
mod support;
