//! `Math`, and the reading and printing of numbers.

use super::support::{Natives, as_string, bits, int, text, units};
use super::unicode::digit_value;
use crate::java::abort::{Abort, Outcome};
use crate::java::value::Value;
use crate::java::vm::Vm;

pub(super) const LONG: Natives = &[
    ("$parse", parse_integer),
    ("toUnsignedString", to_unsigned_string),
    ("bitCount", |_, _, arguments| int(arguments[0].as_long().count_ones() as usize)),
    (
        "numberOfLeadingZeros",
        |_, _, arguments| int(arguments[0].as_long().leading_zeros() as usize),
    ),
    ("numberOfTrailingZeros", |_, _, arguments| {
        int(arguments[0].as_long().trailing_zeros() as usize)
    }),
];

pub(super) const DOUBLE: Natives = &[
    ("parseDouble", |vm, _, arguments| parse_decimal(vm, arguments[0]).map(Value::Double)),
    ("doubleToLongBits", |_, _, arguments| Ok(Value::Long(bits(arguments[0])))),
    ("longBitsToDouble", |_, _, arguments| {
        Ok(Value::Double(f64::from_bits(arguments[0].as_long() as u64)))
    }),
    ("$fixed", |vm, _, arguments| {
        let precision = arguments[1].as_int().max(0) as usize;
        vm.charge(precision)?;
        vm.string(&fixed(arguments[0].as_double(), precision))
    }),
];

pub(super) const FLOAT: Natives = &[
    ("parseFloat", |vm, _, arguments| parse_decimal(vm, arguments[0]).map(Value::Float)),
    ("floatToIntBits", |_, _, arguments| Ok(Value::Int(bits(arguments[0]) as i32))),
    ("intBitsToFloat", |_, _, arguments| {
        Ok(Value::Float(f32::from_bits(arguments[0].as_int() as u32)))
    }),
];

pub(super) const MATH: Natives = &[
    ("abs", |_, _, arguments| apply(f64::abs, arguments)),
    ("floor", |_, _, arguments| apply(f64::floor, arguments)),
    ("ceil", |_, _, arguments| apply(f64::ceil, arguments)),
    ("rint", |_, _, arguments| apply(f64::round_ties_even, arguments)),
    ("sqrt", |_, _, arguments| apply(f64::sqrt, arguments)),
    ("cbrt", |_, _, arguments| apply(f64::cbrt, arguments)),
    ("exp", |_, _, arguments| apply(f64::exp, arguments)),
    ("log", |_, _, arguments| apply(f64::ln, arguments)),
    ("log10", |_, _, arguments| apply(f64::log10, arguments)),
    ("sin", |_, _, arguments| apply(f64::sin, arguments)),
    ("cos", |_, _, arguments| apply(f64::cos, arguments)),
    ("tan", |_, _, arguments| apply(f64::tan, arguments)),
    ("atan", |_, _, arguments| apply(f64::atan, arguments)),
    ("pow", |_, _, arguments| {
        let [base, exponent] = [arguments[0], arguments[1]].map(Value::as_double);
        // C makes this one.
        let is_undefined = base.abs() == 1.0 && !exponent.is_finite();
        Ok(Value::Double(if is_undefined { f64::NAN } else { base.powf(exponent) }))
    }),
    ("addExact", |vm, _, arguments| exact(vm, i64::checked_add, arguments)),
    ("subtractExact", |vm, _, arguments| exact(vm, i64::checked_sub, arguments)),
    ("multiplyExact", |vm, _, arguments| exact(vm, i64::checked_mul, arguments)),
];

const BAD_NUMBER: &str = "java.lang.NumberFormatException";

fn apply(function: fn(f64) -> f64, arguments: &[Value]) -> Outcome {
    Ok(Value::Double(function(arguments[0].as_double())))
}

fn exact(vm: &mut Vm, operation: fn(i64, i64) -> Option<i64>, arguments: &[Value]) -> Outcome {
    let result = operation(arguments[0].as_long(), arguments[1].as_long());
    result
        .map(Value::Long)
        .ok_or_else(|| vm.throw("java.lang.ArithmeticException", "long overflow"))
}

fn bad_number(vm: &mut Vm, text: &str, radix: u32) -> Abort {
    let radix = if radix == 10 { String::new() } else { format!(" under radix {radix}") };
    vm.throw(BAD_NUMBER, &format!("For input string: \"{text}\"{radix}"))
}

fn parse_integer(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    if arguments[0].is_null() {
        return Err(vm.throw(BAD_NUMBER, "Cannot parse null string"));
    }
    let string = as_string(vm, arguments[0])?;
    let radix = arguments[1].as_int() as u32;
    let allowed = i128::from(arguments[2].as_long())..=i128::from(arguments[3].as_long() as u64);
    match read_integer(units(vm, string), radix) {
        Some(number) if allowed.contains(&number) => Ok(Value::Long(number as i64)),
        _ => {
            let text = text(vm, string)?;
            Err(bad_number(vm, &text, radix))
        }
    }
}

fn read_integer(text: &[u16], radix: u32) -> Option<i128> {
    let is_negative = text.first() == Some(&b'-'.into());
    let has_sign = is_negative || text.first() == Some(&b'+'.into());
    let digits = &text[usize::from(has_sign)..];
    if digits.is_empty() || !(2..=36).contains(&radix) {
        return None;
    }
    let mut number: i128 = 0;
    for &unit in digits {
        let digit = digit_value(unit.into()).filter(|&digit| digit < radix)?;
        number = number.checked_mul(radix.into())?.checked_add(digit.into())?;
    }
    Some(if is_negative { -number } else { number })
}

fn to_unsigned_string(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let mut rest = arguments[0].as_long() as u64;
    let radix = match arguments[1].as_long() {
        radix @ 2..=36 => radix as u64,
        _ => 10,
    };
    let mut digits = Vec::new();
    while rest > 0 || digits.is_empty() {
        digits.push(b"0123456789abcdefghijklmnopqrstuvwxyz"[(rest % radix) as usize].into());
        rest /= radix;
    }
    digits.reverse();
    vm.string_from_utf16(digits)
}

fn parse_decimal<T: std::str::FromStr>(vm: &mut Vm, string: Value) -> Outcome<T> {
    let whole = text(vm, string)?;
    let trimmed = whole.trim_matches(|character| character <= ' ');
    if trimmed.is_empty() {
        return Err(vm.throw(BAD_NUMBER, "empty String"));
    }
    let unsigned = trimmed.strip_prefix(['+', '-']).unwrap_or(trimmed);
    if unsigned.to_ascii_lowercase().starts_with("0x") && unsigned.contains(['p', 'P']) {
        return Err(vm.unsupported("hexadecimal floating-point numbers cannot be parsed"));
    }
    // Rust also reads `inf` and `nan`, in any case.
    let number = match unsigned {
        "NaN" | "Infinity" => trimmed,
        _ if unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') => {
            trimmed.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(trimmed)
        }
        _ => "",
    };
    number.parse().map_err(|_| bad_number(vm, trimmed, 10))
}

/// Java rounds the shortest decimal that reads back as the number, and rounds halves up.
fn fixed(number: f64, precision: usize) -> String {
    let shortest = number.abs().to_string();
    let (whole, fraction) = shortest.split_once('.').unwrap_or((&shortest, ""));
    let kept = fraction.chars().chain(std::iter::repeat('0')).take(precision);
    let mut digits: Vec<u8> = whole.chars().chain(kept).map(|digit| digit as u8).collect();
    if fraction.as_bytes().get(precision).is_some_and(|&next| next >= b'5') {
        let nines = digits.iter().rev().take_while(|&&digit| digit == b'9').count();
        let carry_to = digits.len() - nines;
        digits[carry_to..].fill(b'0');
        match carry_to {
            0 => digits.insert(0, b'1'),
            _ => digits[carry_to - 1] += 1,
        }
    }
    if precision > 0 {
        digits.insert(digits.len() - precision, b'.');
    }
    String::from_utf8_lossy(&digits).into_owned()
}
