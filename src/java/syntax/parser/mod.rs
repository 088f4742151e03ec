//! A recursive-descent parser that looks ahead where it must, and never backtracks.

mod cursor;
mod declarations;
mod expressions;
mod primaries;
mod statements;
mod types;

use super::ast::CompilationUnit;
use super::error::Parsed;
use super::escapes::Translated;
use super::lexer::Lexer;
use cursor::Parser;

pub(crate) fn parse_unit(text: &str) -> Parsed<CompilationUnit> {
    parse_whole(text, |parser| parser.unit())
}

/// Whether `text` can stand between the braces of a method.
pub(crate) fn check_statements(text: &str) -> Parsed<()> {
    parse_whole(text, |parser| parser.statements()).map(drop)
}

pub(crate) fn check_expression(text: &str) -> Parsed<()> {
    parse_whole(text, |parser| parser.expression()).map(drop)
}

/// Whether `text` can stand between the braces of a class of any name.
pub(crate) fn check_members(text: &str) -> Parsed<()> {
    parse_whole(text, |parser| parser.members(super::ast::ClassKind::Class)).map(drop)
}

fn parse_whole<T>(text: &str, rule: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
    let source = Translated::new(text);
    let mut parser = Parser::new(Lexer::new(&source).into_tokens()?);
    let parsed = rule(&mut parser)?;
    if !parser.at_end() {
        return Err(parser.expected("the end of the code"));
    }
    Ok(parsed)
}
