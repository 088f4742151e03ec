//! The integration tests, in one binary so that they link once.

mod against_antlr;
mod batch;
mod checks;
mod cli;
mod diff;
mod engine;
mod export;
mod generate;
mod lexer;
mod lsp;
mod plain;
mod predicates;
mod recovery;
mod support;
mod watch;
