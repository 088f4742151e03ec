//! What most natives need: their arguments, bounds, and Java's `equals` and `hashCode`.

use std::any::Any;
use std::ops::Range;

use crate::java::abort::{Abort, Outcome};
use crate::java::value::{ObjectId, Value};
use crate::java::vm::{Native, Vm, primitive_text};

pub(super) type Natives = &'static [(&'static str, Native)];

pub(super) const VOID: Outcome = Ok(Value::Null);
pub(super) const VALUE_BYTES: usize = size_of::<Value>();
pub(super) const ILLEGAL_ARGUMENT: &str = "java.lang.IllegalArgumentException";
pub(super) const BAD_INDEX: &str = "java.lang.IndexOutOfBoundsException";
pub(super) const BAD_ARRAY_INDEX: &str = "java.lang.ArrayIndexOutOfBoundsException";
pub(super) const BAD_STRING_INDEX: &str = "java.lang.StringIndexOutOfBoundsException";

pub(super) fn int(number: usize) -> Outcome {
    Ok(Value::Int(number as i32))
}

pub(super) fn boolean(truth: bool) -> Outcome {
    Ok(Value::Bool(truth))
}

/// An index, or -1.
pub(super) fn position(index: Option<usize>) -> Outcome {
    Ok(Value::Int(index.map_or(-1, |index| index as i32)))
}

/// Throws an exception that has no message.
pub(super) fn throw_bare(vm: &mut Vm, class: &str) -> Abort {
    match vm.class(class).and_then(|class| vm.construct(class, &[])) {
        Ok(exception) => Abort::Thrown(exception),
        Err(abort) => abort,
    }
}

pub(super) fn non_null(vm: &mut Vm, value: Value) -> Outcome<ObjectId> {
    value.as_object().ok_or_else(|| throw_bare(vm, "java.lang.NullPointerException"))
}

/// Generics are erased, so a parameter that is declared as an array may hold something else.
pub(super) fn as_array(vm: &mut Vm, value: Value) -> Outcome<ObjectId> {
    let object = non_null(vm, value)?;
    if vm.is_array(object) {
        return Ok(object);
    }
    Err(vm.throw("java.lang.ClassCastException", "an array is expected"))
}

/// Lets the clock be seen during work that takes time but keeps no memory.
#[inline]
pub(super) fn spend(vm: &mut Vm, steps: usize) -> Outcome<()> {
    const STEPS_PER_CHARGE: usize = 64;
    for _ in 0..steps / STEPS_PER_CHARGE {
        vm.charge(0)?;
    }
    Ok(())
}

/// The Rust state of a native object, which is made at its first use.
#[inline]
pub(super) fn state<T: Any + Default + Send + Sync>(vm: &mut Vm, this: Value) -> Outcome<&mut T> {
    let object = non_null(vm, this)?;
    if vm.payload::<T>(object).is_none() {
        vm.charge(size_of::<T>())?;
        vm.set_payload(object, T::default());
    }
    Ok(vm.payload_mut(object).expect("the payload has just been set"))
}

/// The units of a string, and none for anything else.
#[inline]
pub(super) fn units(vm: &Vm, string: Value) -> &[u16] {
    vm.utf16(string).unwrap_or_default()
}

/// A `String` or another `CharSequence` as a string, with the time to read it once paid for.
pub(super) fn as_string(vm: &mut Vm, value: Value) -> Outcome {
    non_null(vm, value)?;
    let string = string_of(vm, value)?;
    spend(vm, units(vm, string).len())?;
    Ok(string)
}

/// `String.valueOf`.
pub(super) fn string_of(vm: &mut Vm, value: Value) -> Outcome {
    let value = match value {
        Value::Object(_) if vm.utf16(value).is_none() => vm.call_named(value, "toString", &[])?,
        _ => value,
    };
    match value {
        Value::Object(_) => Ok(value),
        Value::Null => vm.intern("null"),
        Value::Bool(truth) => vm.intern(if truth { "true" } else { "false" }),
        Value::Char(unit) => vm.string_from_utf16(vec![unit]),
        _ => vm.string(&primitive_text(value)),
    }
}

pub(super) fn text(vm: &mut Vm, value: Value) -> Outcome<String> {
    let string = as_string(vm, value)?;
    Ok(String::from_utf16_lossy(units(vm, string)))
}

/// Checks `0 <= index < length`.
#[inline]
pub(super) fn index_below(vm: &mut Vm, index: Value, length: usize, class: &str) -> Outcome<usize> {
    let index = index.as_int();
    match usize::try_from(index) {
        Ok(index) if index < length => Ok(index),
        _ => Err(vm.throw(class, &format!("Index {index} out of bounds for length {length}"))),
    }
}

/// Checks `0 <= from <= to <= length`.
pub(super) fn range_within(
    vm: &mut Vm,
    range: Range<i64>,
    length: usize,
    class: &str,
) -> Outcome<Range<usize>> {
    let Range { start, end } = range;
    if start < 0 || start > end || end > length as i64 {
        return Err(vm.throw(class, &format!("begin {start}, end {end}, length {length}")));
    }
    Ok(start as usize..end as usize)
}

/// The bits that `equals` compares in a box: all NaNs are one, and the zeros are two.
pub(super) fn bits(primitive: Value) -> i64 {
    match primitive {
        Value::Float(number) if number.is_nan() => 0x7fc0_0000,
        Value::Float(number) => (number.to_bits() as i32).into(),
        Value::Double(number) if number.is_nan() => 0x7ff8 << 48,
        Value::Double(number) => number.to_bits() as i64,
        Value::Bool(truth) => truth.into(),
        _ => primitive.as_long(),
    }
}

/// `Objects.equals`, which also takes primitives.
pub(super) fn equal(vm: &mut Vm, a: Value, b: Value) -> Outcome<bool> {
    if a.primitive().is_none() && a == b {
        return Ok(true);
    }
    if a.is_null() {
        return Ok(false);
    }
    if let Some(text) = vm.utf16(a) {
        let is_equal = vm.utf16(b) == Some(text);
        spend(vm, text.len())?;
        return Ok(is_equal);
    }
    let primitive = vm.unboxed(a);
    if primitive.primitive().is_some() {
        let other = vm.unboxed(b);
        return Ok(primitive.primitive() == other.primitive() && bits(primitive) == bits(other));
    }
    Ok(vm.call_named(a, "equals", &[b])?.as_bool())
}

/// `Objects.hashCode`, which also takes primitives.
pub(super) fn hash(vm: &mut Vm, value: Value) -> Outcome<i32> {
    if let Some(text) = vm.utf16(value) {
        let hash = text.iter().fold(0, |hash, &unit| next_hash(hash, unit.into()));
        spend(vm, text.len())?;
        return Ok(hash);
    }
    Ok(match vm.unboxed(value) {
        Value::Null => 0,
        Value::Object(_) => vm.call_named(value, "hashCode", &[])?.as_int(),
        Value::Bool(true) => 1231,
        Value::Bool(false) => 1237,
        wide @ (Value::Long(_) | Value::Double(_)) => (bits(wide) ^ (bits(wide) >> 32)) as i32,
        narrow => bits(narrow) as i32,
    })
}

pub(super) fn next_hash(hash: i32, item: i32) -> i32 {
    hash.wrapping_mul(31).wrapping_add(item)
}

/// The first index whose item equals `wanted`. Items are fetched one by one, since `equals` may
/// change the collection.
pub(super) fn find_equal(
    vm: &mut Vm,
    wanted: Value,
    item_at: impl Fn(&Vm, usize) -> Option<Value>,
) -> Outcome<Option<usize>> {
    let mut index = 0;
    while let Some(item) = item_at(vm, index) {
        vm.charge(0)?;
        if equal(vm, wanted, item)? {
            return Ok(Some(index));
        }
        index += 1;
    }
    Ok(None)
}
