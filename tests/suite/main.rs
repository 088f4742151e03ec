//! The integration tests, in one binary so that they link once.

mod advice;
mod against_antlr;
mod batch;
mod checks;
mod cli;
mod composition;
mod diff;
mod docs;
mod engine;
mod export;
mod files;
mod fuzzed;
mod generate;
mod generated_code;
mod lexer;
mod limits;
mod lsp;
mod plain;
mod predicates;
mod prediction;
mod recovery;
mod regex;
mod repair;
mod support;
mod unicode;
mod watch;
