//! Java's operators on primitives, for both constant folding and running.

use super::types::promoted;
use crate::java::syntax::ast::{BinaryOp, UnaryOp};
use crate::java::value::{Primitive, Value};

pub(super) enum Fault {
    DivisionByZero,
    /// javac would have refused the operands.
    WrongTypes,
}

pub(super) fn unary(op: UnaryOp, operand: Value) -> Option<Value> {
    let operand = match operand {
        Value::Byte(_) | Value::Short(_) | Value::Char(_) => Value::Int(operand.as_int()),
        _ => operand,
    };
    Some(match (op, operand) {
        (UnaryOp::Not, Value::Bool(truth)) => Value::Bool(!truth),
        (UnaryOp::Plus, Value::Int(_) | Value::Long(_) | Value::Float(_) | Value::Double(_)) => {
            operand
        }
        (UnaryOp::Negate, Value::Int(number)) => Value::Int(number.wrapping_neg()),
        (UnaryOp::Negate, Value::Long(number)) => Value::Long(number.wrapping_neg()),
        (UnaryOp::Negate, Value::Float(number)) => Value::Float(-number),
        (UnaryOp::Negate, Value::Double(number)) => Value::Double(-number),
        (UnaryOp::Complement, Value::Int(number)) => Value::Int(!number),
        (UnaryOp::Complement, Value::Long(number)) => Value::Long(!number),
        _ => return None,
    })
}

pub(super) fn is_shift(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::UnsignedShiftRight)
}

pub(super) fn is_comparison(op: BinaryOp) -> bool {
    compare(op, 0, 0).is_some()
}

pub(super) fn binary(op: BinaryOp, left: Value, right: Value) -> Result<Value, Fault> {
    let (Some(left_type), Some(right_type)) = (left.primitive(), right.primitive()) else {
        return Err(Fault::WrongTypes);
    };
    if left_type == Primitive::Boolean || right_type == Primitive::Boolean {
        return match (left, right) {
            (Value::Bool(left), Value::Bool(right)) => on_booleans(op, left, right),
            _ => Err(Fault::WrongTypes),
        };
    }
    let other_type = if is_shift(op) { Primitive::Int } else { right_type };
    match promoted(left_type, other_type) {
        Primitive::Long => on_longs(op, left.as_long(), right.as_long()),
        Primitive::Float => on_floats(op, left.as_float(), right.as_float()),
        Primitive::Double => on_doubles(op, left.as_double(), right.as_double()),
        _ => on_ints(op, left.as_int(), right.as_int()),
    }
}

#[inline(always)]
pub(super) fn compare<T: PartialOrd>(op: BinaryOp, left: T, right: T) -> Option<bool> {
    match op {
        BinaryOp::Less => Some(left < right),
        BinaryOp::LessOrEqual => Some(left <= right),
        BinaryOp::Greater => Some(left > right),
        BinaryOp::GreaterOrEqual => Some(left >= right),
        BinaryOp::Equal => Some(left == right),
        BinaryOp::NotEqual => Some(left != right),
        _ => None,
    }
}

fn on_booleans(op: BinaryOp, left: bool, right: bool) -> Result<Value, Fault> {
    match op {
        BinaryOp::Equal => Ok(Value::Bool(left == right)),
        BinaryOp::NotEqual | BinaryOp::BitXor => Ok(Value::Bool(left != right)),
        BinaryOp::And | BinaryOp::BitAnd => Ok(Value::Bool(left && right)),
        BinaryOp::Or | BinaryOp::BitOr => Ok(Value::Bool(left || right)),
        _ => Err(Fault::WrongTypes),
    }
}

macro_rules! integer_operators {
    ($name:ident, $signed:ty, $unsigned:ty, $variant:path) => {
        #[inline(always)]
        pub(super) fn $name(op: BinaryOp, left: $signed, right: $signed) -> Result<Value, Fault> {
            Ok($variant(match op {
                BinaryOp::Divide | BinaryOp::Remainder if right == 0 => {
                    return Err(Fault::DivisionByZero);
                }
                BinaryOp::Multiply => left.wrapping_mul(right),
                BinaryOp::Divide => left.wrapping_div(right),
                BinaryOp::Remainder => left.wrapping_rem(right),
                BinaryOp::Add => left.wrapping_add(right),
                BinaryOp::Subtract => left.wrapping_sub(right),
                BinaryOp::ShiftLeft => left.wrapping_shl(right as u32),
                BinaryOp::ShiftRight => left.wrapping_shr(right as u32),
                BinaryOp::UnsignedShiftRight => {
                    (left as $unsigned).wrapping_shr(right as u32) as $signed
                }
                BinaryOp::BitAnd => left & right,
                BinaryOp::BitXor => left ^ right,
                BinaryOp::BitOr => left | right,
                _ => return compare(op, left, right).map(Value::Bool).ok_or(Fault::WrongTypes),
            }))
        }
    };
}

macro_rules! float_operators {
    ($name:ident, $float:ty, $variant:path) => {
        fn $name(op: BinaryOp, left: $float, right: $float) -> Result<Value, Fault> {
            Ok($variant(match op {
                BinaryOp::Multiply => left * right,
                BinaryOp::Divide => left / right,
                BinaryOp::Remainder => left % right,
                BinaryOp::Add => left + right,
                BinaryOp::Subtract => left - right,
                _ => return compare(op, left, right).map(Value::Bool).ok_or(Fault::WrongTypes),
            }))
        }
    };
}

integer_operators!(on_ints, i32, u32, Value::Int);
integer_operators!(on_longs, i64, u64, Value::Long);
float_operators!(on_floats, f32, Value::Float);
float_operators!(on_doubles, f64, Value::Double);
