//! `StringBuilder`.

use super::strings::find;
use super::support::{
    BAD_STRING_INDEX, Natives, VOID, as_string, int, position, range_within, spend, state,
    string_of, units,
};
use super::unicode::{code_points, encode};
use crate::java::abort::Outcome;
use crate::java::value::Value;
use crate::java::vm::Vm;

#[derive(Default)]
struct Builder(Vec<u16>);

pub(super) const STRING_BUILDER: Natives = &[
    ("append", append),
    ("length", |vm, this, _| int(buffer(vm, this)?.len())),
    ("charAt", |vm, this, arguments| Ok(Value::Char(*unit_at(vm, this, arguments[0])?))),
    ("setCharAt", |vm, this, arguments| {
        *unit_at(vm, this, arguments[0])? = arguments[1].as_int() as u16;
        VOID
    }),
    ("setLength", set_length),
    ("replace", replace),
    ("reverse", |vm, this, _| {
        let text = buffer(vm, this)?;
        let points: Vec<u32> = code_points(text).collect();
        text.clear();
        text.extend(points.iter().rev().flat_map(|&point| encode(point)));
        spend(vm, points.len())?;
        Ok(this)
    }),
    ("substring", |vm, this, arguments| {
        let length = buffer(vm, this)?.len();
        let range = arguments[0].as_long()..arguments[1].as_long();
        let range = range_within(vm, range, length, BAD_STRING_INDEX)?;
        let part = buffer(vm, this)?[range].to_vec();
        vm.string_from_utf16(part)
    }),
    ("indexOf", |vm, this, arguments| {
        let needle = as_string(vm, arguments[0])?;
        let needle = units(vm, needle).to_vec();
        let text = buffer(vm, this)?;
        let from = (arguments[1].as_int().max(0) as usize).min(text.len());
        let found = find(&text[from..], &needle);
        let steps = found.unwrap_or(text.len() - from);
        spend(vm, steps)?;
        position(found.map(|offset| from + offset))
    }),
    ("toString", |vm, this, _| {
        let text = buffer(vm, this)?.clone();
        if text.is_empty() { vm.intern("") } else { vm.string_from_utf16(text) }
    }),
];

fn buffer(vm: &mut Vm, this: Value) -> Outcome<&mut Vec<u16>> {
    Ok(&mut state::<Builder>(vm, this)?.0)
}

/// Pays for more units. Room that was paid for once is free to use again.
fn growing(vm: &mut Vm, this: Value, count: usize) -> Outcome<&mut Vec<u16>> {
    let text = buffer(vm, this)?;
    if text.len() + count > text.capacity() {
        let more = text.capacity().max(count).max(8);
        vm.charge(2 * more)?;
    }
    spend(vm, count)?;
    buffer(vm, this)
}

fn unit_at(vm: &mut Vm, this: Value, index: Value) -> Outcome<&mut u16> {
    let length = buffer(vm, this)?.len();
    let index = index.as_int();
    if index < 0 || index as usize >= length {
        return Err(vm.throw(BAD_STRING_INDEX, &format!("index {index},length {length}")));
    }
    Ok(&mut buffer(vm, this)?[index as usize])
}

fn append(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    if let Value::Char(unit) = arguments[0] {
        growing(vm, this, 1)?.push(unit);
        return Ok(this);
    }
    let string = string_of(vm, arguments[0])?;
    // Taken out for a moment, since the string is borrowed from the same heap.
    let mut text = std::mem::take(growing(vm, this, units(vm, string).len())?);
    text.extend(units(vm, string));
    *buffer(vm, this)? = text;
    Ok(this)
}

fn set_length(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let length = arguments[0].as_int();
    let Ok(length) = usize::try_from(length) else {
        return Err(vm.throw(BAD_STRING_INDEX, &format!("String index out of range: {length}")));
    };
    let more = length.saturating_sub(buffer(vm, this)?.len());
    growing(vm, this, more)?.resize(length, 0);
    VOID
}

fn replace(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let string = as_string(vm, arguments[2])?;
    let length = buffer(vm, this)?.len();
    let range = arguments[0].as_long()..arguments[1].as_long().min(length as i64);
    let range = range_within(vm, range, length, BAD_STRING_INDEX)?;
    spend(vm, length - range.start)?;
    let inserted = units(vm, string).to_vec();
    growing(vm, this, inserted.len())?.splice(range, inserted);
    Ok(this)
}
