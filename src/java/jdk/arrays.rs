//! `Arrays` and `System.arraycopy`. One native serves every element type.

use std::cmp::Ordering;
use std::ops::Range;

use super::support::{
    BAD_ARRAY_INDEX, ILLEGAL_ARGUMENT, Natives, VALUE_BYTES, VOID, as_array, boolean, equal,
    find_equal, hash, next_hash, non_null, position, range_within, spend, string_of, units,
};
use crate::java::abort::Outcome;
use crate::java::value::{ObjectId, Value};
use crate::java::vm::Vm;

pub(super) const ARRAYS: Natives = &[
    ("copyOf", |vm, _, arguments| {
        let length = arguments[1].as_long();
        if length < 0 {
            return Err(vm.throw("java.lang.NegativeArraySizeException", &length.to_string()));
        }
        copy(vm, arguments[0], 0..length)
    }),
    ("copyOfRange", |vm, _, arguments| {
        copy(vm, arguments[0], arguments[1].as_long()..arguments[2].as_long())
    }),
    ("fill/2", |vm, _, arguments| {
        let array = whole_array(vm, arguments[0])?;
        vm.elements_mut(array).fill(arguments[1]);
        VOID
    }),
    ("fill/4", |vm, _, arguments| {
        let array = as_array(vm, arguments[0])?;
        let range = checked(vm, array, arguments[1].as_long()..arguments[2].as_long())?;
        vm.elements_mut(array)[range].fill(arguments[3]);
        VOID
    }),
    ("equals", equals),
    ("hashCode", hash_code),
    ("toString", to_string),
    ("sort", |vm, _, arguments| {
        let array = whole_array(vm, arguments[0])?;
        vm.elements_mut(array).sort_unstable_by(compare);
        VOID
    }),
    ("binarySearch", binary_search),
];

pub(super) const FIXED_LIST: Natives = &[("find", |vm, _, arguments| {
    let array = as_array(vm, arguments[0])?;
    position(find_equal(vm, arguments[1], |vm, index| vm.elements(array).get(index).copied())?)
})];

pub(super) const SYSTEM: Natives = &[("arraycopy", array_copy)];

/// An array, with the time to go through it paid for.
fn whole_array(vm: &mut Vm, value: Value) -> Outcome<ObjectId> {
    let array = as_array(vm, value)?;
    spend(vm, vm.elements(array).len())?;
    Ok(array)
}

fn checked(vm: &mut Vm, array: ObjectId, range: Range<i64>) -> Outcome<Range<usize>> {
    let range = range_within(vm, range, vm.elements(array).len(), BAD_ARRAY_INDEX)?;
    spend(vm, range.len())?;
    Ok(range)
}

/// The range may reach past the end.
fn copy(vm: &mut Vm, array: Value, range: Range<i64>) -> Outcome {
    let array = as_array(vm, array)?;
    if range.start > range.end {
        return Err(vm.throw(ILLEGAL_ARGUMENT, &format!("{} > {}", range.start, range.end)));
    }
    let kept = checked(vm, array, range.start..range.end.min(vm.elements(array).len() as i64))?;
    let length = (range.end - range.start) as usize;
    vm.charge((length - kept.len()).saturating_mul(VALUE_BYTES))?;
    let class = vm.class_of(array);
    let mut elements = vm.elements(array)[kept].to_vec();
    elements.resize(length, vm.default_element(class));
    Ok(vm.new_array_of(class, elements)?.into())
}

fn array_copy(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let source = non_null(vm, arguments[0])?;
    let target = non_null(vm, arguments[2])?;
    let element = |array| vm.default_element(vm.class_of(array));
    if !vm.is_array(source) || !vm.is_array(target) || element(source) != element(target) {
        return Err(vm.throw("java.lang.ArrayStoreException", "arraycopy: type mismatch"));
    }
    let count = arguments[4].as_long();
    let from = checked(vm, source, arguments[1].as_long()..arguments[1].as_long() + count)?;
    let to = checked(vm, target, arguments[3].as_long()..arguments[3].as_long() + count)?;
    let moved = vm.elements(source)[from].to_vec();
    vm.elements_mut(target)[to].copy_from_slice(&moved);
    VOID
}

fn equals(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    if arguments[0].is_null() || arguments[1].is_null() {
        return boolean(arguments[0] == arguments[1]);
    }
    let a = whole_array(vm, arguments[0])?;
    let b = as_array(vm, arguments[1])?;
    if vm.elements(a).len() != vm.elements(b).len() {
        return boolean(false);
    }
    for index in 0..vm.elements(a).len() {
        if !equal(vm, vm.elements(a)[index], vm.elements(b)[index])? {
            return boolean(false);
        }
    }
    boolean(true)
}

fn hash_code(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    if arguments[0].is_null() {
        return Ok(Value::Int(0));
    }
    let array = whole_array(vm, arguments[0])?;
    let mut code = 1;
    for index in 0..vm.elements(array).len() {
        code = next_hash(code, hash(vm, vm.elements(array)[index])?);
    }
    Ok(Value::Int(code))
}

fn to_string(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    if arguments[0].is_null() {
        return vm.intern("null");
    }
    let array = as_array(vm, arguments[0])?;
    let mut text = vec![u16::from(b'[')];
    for index in 0..vm.elements(array).len() {
        if index > 0 {
            text.extend(", ".encode_utf16());
        }
        let item = string_of(vm, vm.elements(array)[index])?;
        vm.charge(2 * (units(vm, item).len() + 2))?;
        text.extend(units(vm, item));
    }
    text.push(b']'.into());
    vm.string_from_utf16(text)
}

/// Orders numbers of one type. NaN comes last, whatever its sign.
fn compare(a: &Value, b: &Value) -> Ordering {
    let positive_nan = |number: f64| if number.is_nan() { f64::NAN.abs() } else { number };
    let roughly = positive_nan(a.as_double()).total_cmp(&positive_nan(b.as_double()));
    roughly.then(a.as_long().cmp(&b.as_long()))
}

/// Probes the places that Java does, so that it finds the same one of equal elements.
fn binary_search(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let array = as_array(vm, arguments[0])?;
    let elements = vm.elements(array);
    let mut range = 0..elements.len();
    while !range.is_empty() {
        let middle = (range.start + range.end - 1) / 2;
        match compare(&elements[middle], &arguments[1]) {
            Ordering::Equal => return position(Some(middle)),
            Ordering::Less => range.start = middle + 1,
            Ordering::Greater => range.end = middle,
        }
    }
    Ok(Value::Int(-(range.start as i32) - 1))
}
