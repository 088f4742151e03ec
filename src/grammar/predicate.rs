//! The meaning of predicates whose text makes it plain.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag};
use nom::character::complete::{char, multispace0};
use nom::combinator::{all_consuming, opt, value};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::{Predicate, Side};

/// A condition that msll can decide without running host code.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    Constant(bool),
    Not(Box<Test>),
    /// `notLineTerminator()`: no line break lies between the last token and the next.
    SameLine,
    /// `n("x")`: the next token's text is `x`.
    NextText(String),
}

impl Test {
    /// The method behind one of the dialect's tests.
    pub fn helper_name(&self) -> Option<&'static str> {
        match self {
            Test::Not(inner) => inner.helper_name(),
            Test::SameLine => Some("notLineTerminator"),
            Test::NextText(_) => Some("n"),
            Test::Constant(_) => None,
        }
    }
}

/// The dialect's two tests, which work with or without a `?`.
pub(crate) fn dialect_test(code: &str) -> Option<Test> {
    all_consuming(spaced(helper)).parse(code).ok().map(|(_, test)| test)
}

pub(super) fn understand(code: &str, side: Side, is_dialect: bool) -> Option<Test> {
    match code.trim() {
        "true" | "True" if !is_dialect => Some(Test::Constant(true)),
        "false" | "False" if !is_dialect => Some(Test::Constant(false)),
        _ if side == Side::Parser => dialect_test(code),
        _ => None,
    }
}

fn helper(input: &str) -> IResult<&str, Test> {
    let text = delimited(char('"'), is_not("\"\\"), char('"'))
        .map(|text: &str| Test::NextText(text.to_owned()));
    let call = alt((
        value(Test::SameLine, (tag("notLineTerminator"), spaced(char('(')), char(')'))),
        delimited((char('n'), spaced(char('('))), spaced(text), char(')')),
    ));
    (
        opt(spaced(alt((tag("!"), tag("not "))))),
        preceded(opt(alt((tag("this."), tag("self.")))), call),
    )
        .map(|(not, test)| if not.is_some() { Test::Not(Box::new(test)) } else { test })
        .parse(input)
}

fn spaced<'a, T>(
    parser: impl Parser<&'a str, Output = T, Error = nom::error::Error<&'a str>>,
) -> impl Parser<&'a str, Output = T, Error = nom::error::Error<&'a str>> {
    delimited(multispace0, parser, multispace0)
}

/// How predicates are to be settled in a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    /// Take every predicate as true, as ANTLR's interpreter does.
    pub ignore: bool,
    /// A value for each predicate whose code contains the text; later entries win.
    pub given: Vec<(String, bool)>,
}

impl Assumptions {
    pub fn all_true() -> Assumptions {
        Assumptions { ignore: true, given: Vec::new() }
    }

    /// The test to run for `predicate`, or None if it is assumed true.
    pub fn test(&self, predicate: &Predicate) -> Option<Test> {
        match self.given.iter().rfind(|(text, _)| predicate.code.contains(text)) {
            Some(&(_, value)) => Some(Test::Constant(value)),
            None if self.ignore => None,
            None => predicate.test.clone(),
        }
    }
}
