//! The integration tests, in one binary so that they link once.

mod against_antlr;
mod batch;
mod checks;
mod cli;
mod diff;
mod docs;
mod engine;
mod export;
mod files;
mod fuzzed;
mod generate;
mod lexer;
mod limits;
mod lsp;
mod plain;
mod predicates;
mod recovery;
mod support;
mod watch;
