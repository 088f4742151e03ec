//! Primitives as Java prints them.

use std::fmt::LowerExp;

use crate::java::value::Value;

/// `String.valueOf` of a primitive. Any reference gives `null`.
pub(crate) fn primitive_text(value: Value) -> String {
    match value {
        Value::Null | Value::Object(_) => "null".to_owned(),
        Value::Bool(truth) => truth.to_string(),
        Value::Char(unit) => String::from_utf16_lossy(&[unit]),
        Value::Byte(_) | Value::Short(_) | Value::Int(_) | Value::Long(_) => {
            value.as_long().to_string()
        }
        Value::Float(number) => float_text(number.into(), number.abs()),
        Value::Double(number) => float_text(number, number.abs()),
    }
}

/// `magnitude` has the number's own type, which decides how many digits tell it from the next.
fn float_text(number: f64, magnitude: impl LowerExp) -> String {
    if number.is_nan() {
        return "NaN".to_owned();
    }
    let sign = if number.is_sign_negative() { "-" } else { "" };
    if number.is_infinite() {
        return format!("{sign}Infinity");
    }
    let mut scientific = format!("{magnitude:e}");
    if !scientific.contains('.') {
        scientific = format!("{magnitude:.1e}");
    }
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let digits = mantissa.replace('.', "");
    let digits = digits.trim_end_matches('0');
    match exponent {
        -3..0 => format!("{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..7 => {
            let point = exponent as usize + 1;
            let padded = format!("{digits:0<width$}", width = point + 1);
            format!("{sign}{}.{}", &padded[..point], &padded[point..])
        }
        _ => format!("{sign}{mantissa}E{exponent}"),
    }
}
