//! The expressions that Java, C#, C++, Go, JavaScript, PHP and Python have in common.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{anychar, char, hex_digit1, i64 as decimal, multispace0, none_of};
use nom::combinator::{all_consuming, not, opt, peek, value, verify};
use nom::multi::{many0, separated_list0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser, bytes::complete::take};

/// Code with more brackets and operators is not read, which bounds all recursion on it.
const MAX_OPERATORS: usize = 400;
const MAX_NESTING: usize = 24;

#[derive(Debug)]
pub(super) enum Code<'a> {
    Number(i64),
    Text(String),
    /// `name`, `name(…)`, or either behind an object and `.`, `->` or `::`
    Member {
        object: Option<Box<Code<'a>>>,
        name: &'a str,
        arguments: Vec<Code<'a>>,
    },
    Not(Box<Code<'a>>),
    Binary(&'a str, Box<[Code<'a>; 2]>),
}

pub(super) fn parse(code: &str) -> Option<Code<'_>> {
    if !is_within_limits(code) {
        return None;
    }
    let (_, parsed) = all_consuming(terminated(disjunction, multispace0)).parse(code).ok()?;
    Some(parsed)
}

fn is_within_limits(code: &str) -> bool {
    let mut depth = 0_usize;
    for character in code.chars() {
        match character {
            '(' if depth == MAX_NESTING => return false,
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    code.matches(|c: char| !c.is_alphanumeric()).count() <= 8 * MAX_OPERATORS
        && code.matches(['!', '.', '+', '-', '|', '&']).count() <= MAX_OPERATORS
}

type Read<'a, T = Code<'a>> = IResult<&'a str, T>;

fn name(input: &str) -> Read<'_, &str> {
    preceded(multispace0, take_while1(|c: char| c.is_alphanumeric() || c == '_' || c == '$'))
        .parse(input)
}

/// The first of `marks` that comes next. One made of letters must be a whole word.
fn mark<'a>(marks: &'static [&'static str]) -> impl Fn(&'a str) -> Read<'a, &'a str> {
    move |input| {
        let word = name(input).map_or("", |(_, word)| word);
        let fits = |mark: &&&str| {
            input.trim_start().starts_with(**mark) && (word.is_empty() || word == **mark)
        };
        match marks.iter().find(fits) {
            Some(mark) => preceded(multispace0, tag(*mark)).parse(input),
            None => nom::combinator::fail().parse(input),
        }
    }
}

/// Operands joined by left-associative operators.
fn chain<'a>(
    input: &'a str,
    marks: &'static [&'static str],
    operand: fn(&'a str) -> Read<'a>,
) -> Read<'a> {
    let (rest, (first, others)) = (operand, many0((mark(marks), operand))).parse(input)?;
    Ok((
        rest,
        others
            .into_iter()
            .fold(first, |left, (mark, right)| Code::Binary(mark, Box::new([left, right]))),
    ))
}

fn disjunction(input: &str) -> Read<'_> {
    chain(input, &["||", "or"], conjunction)
}

fn conjunction(input: &str) -> Read<'_> {
    chain(input, &["&&", "and"], comparison)
}

fn comparison(input: &str) -> Read<'_> {
    let negated = preceded(mark(&["not"]), comparison).map(|inner| Code::Not(Box::new(inner)));
    alt((negated, |input| {
        chain(input, &["===", "!==", "==", "!=", "<=", ">=", "<", ">", "is"], sum)
    }))
    .parse(input)
}

fn sum(input: &str) -> Read<'_> {
    chain(input, &["+", "-"], unary)
}

fn unary(input: &str) -> Read<'_> {
    let cast = (mark(&["("]), mark(&["char", "int"]), mark(&[")"]));
    alt((
        preceded(mark(&["!"]), unary).map(|inner| Code::Not(Box::new(inner))),
        preceded(cast, members),
        members,
    ))
    .parse(input)
}

fn members(input: &str) -> Read<'_> {
    let arguments = || {
        opt(delimited(mark(&["("]), separated_list0(mark(&[","]), disjunction), mark(&[")"])))
            .map(Option::unwrap_or_default)
    };
    let path = || separated_list1(mark(&[".", "->", "::"]), (name, arguments()));
    let (rest, object) =
        opt(alt((literal, delimited(mark(&["("]), disjunction, mark(&[")"]))))).parse(input)?;
    let (rest, path) = match object {
        Some(_) => {
            opt(preceded(mark(&[".", "->"]), path())).map(Option::unwrap_or_default).parse(rest)?
        }
        None => path().parse(rest)?,
    };
    let member = |object: Option<_>, (name, arguments)| {
        Some(Code::Member { object: object.map(Box::new), name, arguments })
    };
    Ok((rest, path.into_iter().fold(object, member).unwrap_or(Code::Number(0))))
}

fn literal(input: &str) -> Read<'_> {
    let hex = preceded(tag("0x"), hex_digit1).map_res(|digits| i64::from_str_radix(digits, 16));
    let number =
        terminated(alt((hex, decimal)), not(peek(verify(anychar, |c| c.is_alphanumeric()))))
            .map(Code::Number);
    preceded(multispace0, alt((number, quoted('"', "\"\\"), quoted('\'', "'\\")))).parse(input)
}

fn quoted<'a>(
    quote: char,
    special: &'static str,
) -> impl Parser<&'a str, Output = Code<'a>, Error = nom::error::Error<&'a str>> {
    let unicode = preceded(char('u'), take(4_usize))
        .map_opt(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    let escape = alt((
        value('\n', char('n')),
        value('\r', char('r')),
        value('\t', char('t')),
        value('\x0C', char('f')),
        unicode,
        verify(anychar, char::is_ascii_punctuation),
    ));
    delimited(
        char(quote),
        many0(alt((none_of(special), preceded(char('\\'), escape)))),
        char(quote),
    )
    .map(|characters| Code::Text(characters.into_iter().collect()))
}
