//! `Character`.

use super::support::{Natives, boolean, int, position};
use super::unicode::{self, Property};
use crate::java::abort::Outcome;
use crate::java::value::Value;
use crate::java::vm::Vm;

pub(super) const CHARACTER: Natives = &[
    ("isDigit", |_, _, arguments| test(&unicode::DIGIT, arguments)),
    ("isLetter", |_, _, arguments| test(&unicode::LETTER, arguments)),
    ("isLetterOrDigit", |_, _, arguments| test(&unicode::LETTER_OR_DIGIT, arguments)),
    ("isAlphabetic", |_, _, arguments| test(&unicode::ALPHABETIC, arguments)),
    ("isIdeographic", |_, _, arguments| test(&unicode::IDEOGRAPHIC, arguments)),
    ("isUpperCase", |_, _, arguments| test(&unicode::UPPER_CASE, arguments)),
    ("isLowerCase", |_, _, arguments| test(&unicode::LOWER_CASE, arguments)),
    ("isTitleCase", |_, _, arguments| test(&unicode::TITLE_CASE, arguments)),
    ("isWhitespace", |_, _, arguments| test(&unicode::WHITESPACE, arguments)),
    ("isSpaceChar", |_, _, arguments| test(&unicode::SPACE, arguments)),
    ("isISOControl", |_, _, arguments| test(&unicode::CONTROL, arguments)),
    ("isIdentifierIgnorable", |_, _, arguments| test(&unicode::IGNORABLE, arguments)),
    ("isJavaIdentifierStart", |_, _, arguments| test(&unicode::JAVA_START, arguments)),
    ("isJavaIdentifierPart", |_, _, arguments| test(&unicode::JAVA_PART, arguments)),
    ("isUnicodeIdentifierStart", |_, _, arguments| test(&unicode::UNICODE_START, arguments)),
    ("isUnicodeIdentifierPart", |_, _, arguments| test(&unicode::UNICODE_PART, arguments)),
    ("isDefined", |_, _, arguments| boolean(unicode::category(point(arguments)) != 0)),
    ("getType", |_, _, arguments| int(unicode::category(point(arguments)))),
    ("toUpperCase", |_, _, arguments| Ok(Value::Int(unicode::to_upper(point(arguments)) as i32))),
    ("toLowerCase", |_, _, arguments| Ok(Value::Int(unicode::to_lower(point(arguments)) as i32))),
    ("digit", |_, _, arguments| {
        let radix = arguments[1].as_int() as u32;
        let digit = unicode::digit_value(point(arguments));
        let digit = digit.filter(|&digit| digit < radix && (2..=36).contains(&radix));
        position(digit.map(|digit| digit as usize))
    }),
    ("getNumericValue", numeric_value),
];

fn point(arguments: &[Value]) -> u32 {
    arguments[0].as_int() as u32
}

fn test(property: &Property, arguments: &[Value]) -> Outcome {
    boolean(property.holds(point(arguments)))
}

fn numeric_value(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let digit = unicode::digit_value(point(arguments));
    if digit.is_none() && char::from_u32(point(arguments)).is_some_and(char::is_numeric) {
        return Err(vm.unsupported("`getNumericValue` knows only digits and Latin letters"));
    }
    position(digit.map(|digit| digit as usize))
}
