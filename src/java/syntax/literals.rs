//! The values of literals.

use super::ast::Literal;
use super::error::{Parsed, SyntaxError};
use super::escapes::escaped_unit;
use super::lexer::Token;

/// Read with a number, since only the negative of 2147483648 is an `int`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Positive,
    Negative,
}

enum NumberFault {
    Malformed,
    OutOfRange,
}

pub(super) fn number(token: Token, sign: Sign) -> Parsed<Literal> {
    unsigned_number(token.text, sign).map(|value| signed(value, sign)).map_err(|fault| {
        let message = match fault {
            NumberFault::Malformed => format!("`{}` is not a number", token.text),
            NumberFault::OutOfRange => format!("`{}` is out of the range of its type", token.text),
        };
        SyntaxError::new(token.offset, message)
    })
}

fn signed(value: Literal, sign: Sign) -> Literal {
    match (sign, value) {
        (Sign::Negative, Literal::Int(value)) => Literal::Int(value.wrapping_neg()),
        (Sign::Negative, Literal::Long(value)) => Literal::Long(value.wrapping_neg()),
        (Sign::Negative, Literal::Float(value)) => Literal::Float(-value),
        (Sign::Negative, Literal::Double(value)) => Literal::Double(-value),
        (_, value) => value,
    }
}

fn unsigned_number(text: &str, sign: Sign) -> Result<Literal, NumberFault> {
    if text.ends_with('_') {
        return Err(NumberFault::Malformed);
    }
    let mut text = text.to_ascii_lowercase();
    text.retain(|character| character != '_');
    if let Some(digits) = text.strip_prefix("0x") {
        if digits.contains('p') { hex_float(digits) } else { integer(digits, 16, sign) }
    } else if let Some(digits) = text.strip_prefix("0b") {
        integer(digits, 2, sign)
    } else if text.contains(['.', 'e', 'f', 'd']) {
        decimal_float(&text)
    } else {
        integer(&text, if text.starts_with('0') { 8 } else { 10 }, sign)
    }
}

fn integer(text: &str, radix: u32, sign: Sign) -> Result<Literal, NumberFault> {
    let is_long = text.ends_with('l');
    let digits = text.strip_suffix('l').unwrap_or(text);
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(NumberFault::Malformed);
    }
    let all_bits = if is_long { u64::MAX } else { u32::MAX.into() };
    let max = if radix == 10 { all_bits / 2 + u64::from(sign == Sign::Negative) } else { all_bits };
    match u64::from_str_radix(digits, radix) {
        Ok(value) if value <= max && is_long => Ok(Literal::Long(value as i64)),
        Ok(value) if value <= max => Ok(Literal::Int(value as i32)),
        _ => Err(NumberFault::OutOfRange),
    }
}

fn decimal_float(text: &str) -> Result<Literal, NumberFault> {
    let value = match text.strip_suffix('f') {
        Some(digits) => digits.parse().map(Literal::Float),
        None => text.strip_suffix('d').unwrap_or(text).parse().map(Literal::Double),
    };
    let value = value.map_err(|_| NumberFault::Malformed)?;
    in_range(value, text.split(['e', 'f', 'd']).next().unwrap_or(text))
}

/// Java refuses a literal that rounds to infinity, or to zero from digits that are not zero.
fn in_range(literal: Literal, digits: &str) -> Result<Literal, NumberFault> {
    let value = match literal {
        Literal::Float(value) => value.into(),
        Literal::Double(value) => value,
        _ => return Ok(literal),
    };
    let is_written_zero = digits.chars().all(|digit| matches!(digit, '0' | '.'));
    if value.is_infinite() || (value == 0.0 && !is_written_zero) {
        return Err(NumberFault::OutOfRange);
    }
    Ok(literal)
}

/// `text` is what follows `0x` in `0x1.8p-3f`.
fn hex_float(text: &str) -> Result<Literal, NumberFault> {
    let is_float = text.ends_with('f');
    let text = text.strip_suffix(['f', 'd']).unwrap_or(text);
    let (digits, exponent) = text.split_once('p').ok_or(NumberFault::Malformed)?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent: i32 = exponent.parse().map_err(|_| NumberFault::Malformed)?;
    if whole.is_empty() && fraction.is_empty() {
        return Err(NumberFault::Malformed);
    }

    let mut exponent = i64::from(exponent) - 4 * fraction.len() as i64;
    let mut mantissa = 0u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16).ok_or(NumberFault::Malformed)?);
        if mantissa >> 100 == 0 {
            mantissa = mantissa * 16 + digit;
        } else {
            // So far down, a digit can only break a tie.
            mantissa |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let value = if is_float {
        Literal::Float(round(mantissa, exponent, f32::MANTISSA_DIGITS, f32::MIN_EXP) as f32)
    } else {
        Literal::Double(round(mantissa, exponent, f64::MANTISSA_DIGITS, f64::MIN_EXP))
    };
    in_range(value, digits)
}

/// `mantissa × 2^exponent`, rounded once, half to even, to a format of `precision` bits.
fn round(mantissa: u128, exponent: i64, precision: u32, min_exponent: i32) -> f64 {
    if mantissa == 0 {
        return 0.0;
    }
    let excess_bits = i64::from(mantissa.ilog2() + 1) - i64::from(precision);
    let bits_below_subnormal = i64::from(min_exponent) - i64::from(precision) - exponent;
    let shift = excess_bits.max(bits_below_subnormal).clamp(0, 120);
    let kept = mantissa >> shift;
    let twice_dropped = (mantissa - (kept << shift)) * 2;
    let rounds_up = twice_dropped > 1 << shift || (twice_dropped == 1 << shift && kept % 2 == 1);
    let rounded = (kept + u128::from(rounds_up)) as f64;

    // In two steps, since a subnormal power of two has no such simple form.
    let power_of_two = |power: i64| f64::from_bits(((power + 1023) as u64) << 52);
    let exponent = (exponent + shift).clamp(-2000, 2000);
    rounded * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}

pub(super) fn character(token: Token) -> Parsed<Literal> {
    match unescape(&token.text[1..token.text.len() - 1], token.offset)?[..] {
        [unit] => Ok(Literal::Char(unit)),
        _ => Err(SyntaxError::new(token.offset, "a `char` literal holds exactly one character")),
    }
}

pub(super) fn string(token: Token) -> Parsed<Literal> {
    let content = &token.text[1..token.text.len() - 1];
    if content.contains(['\n', '\r']) {
        return Err(SyntaxError::new(token.offset, "this literal is not closed"));
    }
    unescape(content, token.offset).map(Literal::String)
}

pub(super) fn text_block(token: Token) -> Parsed<Literal> {
    let content = token.text[3..token.text.len() - 3].replace("\r\n", "\n").replace('\r', "\n");
    let Some(content) = content.trim_start_matches([' ', '\t', '\x0c']).strip_prefix('\n') else {
        return Err(SyntaxError::new(token.offset, "a text block starts with a line break"));
    };
    let lines: Vec<&str> = content.split('\n').collect();
    let indent = |line: &str| line.chars().take_while(|&character| is_space(character)).count();
    let visible = lines.iter().filter(|line| !line.chars().all(is_space));
    // The line of the closing quotes counts even if it is blank.
    let margin = visible.chain(lines.last()).map(|line| indent(line)).min().unwrap_or(0);
    let strip = |line: &&str| line.trim_end_matches(is_space).chars().skip(margin).collect();
    let stripped: Vec<String> = lines.iter().map(strip).collect();
    unescape(&stripped.join("\n"), token.offset).map(Literal::String)
}

/// `Character.isWhitespace`
fn is_space(character: char) -> bool {
    match character {
        '\x1c'..='\x1f' => true,
        '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}' => false,
        _ => character.is_whitespace(),
    }
}

fn unescape(mut text: &str, offset: usize) -> Parsed<Vec<u16>> {
    let mut units = Vec::with_capacity(text.len());
    while let Some(backslash) = text.find('\\') {
        units.extend(text[..backslash].encode_utf16());
        text = &text[backslash..];
        if let Some(rest) = text.strip_prefix("\\\n") {
            text = rest;
        } else if let Some((unit, rest)) = escape(text) {
            units.push(unit);
            text = rest;
        } else {
            let shown: String = text.chars().take(2).collect();
            return Err(SyntaxError::new(offset, format!("`{shown}` is not an escape of Java")));
        }
    }
    units.extend(text.encode_utf16());
    Ok(units)
}

/// The unit of the escape that starts `text`, and the text after it.
fn escape(text: &str) -> Option<(u16, &str)> {
    let byte = match *text.as_bytes().get(1)? {
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => 12,
        b'r' => b'\r',
        b's' => b' ',
        same @ (b'"' | b'\'' | b'\\') => same,
        b'u' => return escaped_unit(text),
        first @ b'0'..=b'7' => {
            let candidates = text[1..].bytes().take(if first <= b'3' { 3 } else { 2 });
            let end = 1 + candidates.take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            return Some((u16::from_str_radix(&text[1..end], 8).ok()?, &text[end..]));
        }
        _ => return None,
    };
    Some((byte.into(), &text[2..]))
}
