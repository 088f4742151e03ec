//! `String`, but for its patterns.

use std::ops::Range;

use super::support::{
    BAD_STRING_INDEX, ILLEGAL_ARGUMENT, Natives, VALUE_BYTES, as_array, as_string, boolean, equal,
    hash, int, position, range_within, spend, string_of, units,
};
use super::unicode::{self, WHITESPACE, code_points};
use crate::java::abort::Outcome;
use crate::java::value::{Primitive, Value};
use crate::java::vm::Vm;

pub(super) const STRING: Natives = &[
    ("$new", |vm, _, arguments| {
        let original = as_string(vm, arguments[0])?;
        vm.string_from_utf16(units(vm, original).to_vec())
    }),
    ("valueOf/1", |vm, _, arguments| string_of(vm, arguments[0])),
    ("valueOf/3", from_char_array),
    ("length", |vm, this, _| int(units(vm, this).len())),
    ("isEmpty", |vm, this, _| boolean(units(vm, this).is_empty())),
    ("charAt", |vm, this, arguments| {
        let index = checked_index(vm, this, arguments[0])?;
        Ok(Value::Char(units(vm, this)[index]))
    }),
    ("codePointAt", |vm, this, arguments| {
        let index = checked_index(vm, this, arguments[0])?;
        position(code_points(&units(vm, this)[index..]).next().map(|point| point as usize))
    }),
    ("codePointCount", |vm, this, arguments| {
        let range = checked_range(vm, this, arguments)?;
        int(code_points(&units(vm, this)[range]).count())
    }),
    ("equals", |vm, this, arguments| boolean(equal(vm, this, arguments[0])?)),
    ("equalsIgnoreCase", |vm, this, arguments| {
        let is_as_long = vm.utf16(arguments[0]).map(<[u16]>::len) == Some(units(vm, this).len());
        boolean(is_as_long && compare_ignoring_case(vm, this, arguments)? == Value::Int(0))
    }),
    ("hashCode", |vm, this, _| Ok(Value::Int(hash(vm, this)?))),
    ("compareTo", |vm, this, arguments| {
        let other = as_string(vm, arguments[0])?;
        let widened = |string| units(vm, string).iter().map(|&unit| u32::from(unit));
        let by_length = units(vm, this).len() as i32 - units(vm, other).len() as i32;
        Ok(Value::Int(first_difference(widened(this), widened(other)).unwrap_or(by_length)))
    }),
    ("compareToIgnoreCase", compare_ignoring_case),
    ("startsWith", |vm, this, arguments| {
        let prefix = as_string(vm, arguments[0])?;
        let from = usize::try_from(arguments.get(1).map_or(0, |from| from.as_int())).ok();
        let rest = from.and_then(|from| units(vm, this).get(from..));
        boolean(rest.is_some_and(|rest| rest.starts_with(units(vm, prefix))))
    }),
    ("endsWith", |vm, this, arguments| {
        let suffix = as_string(vm, arguments[0])?;
        boolean(units(vm, this).ends_with(units(vm, suffix)))
    }),
    ("contains", |vm, this, arguments| boolean(index_of(vm, this, arguments)?.as_int() >= 0)),
    ("indexOf", index_of),
    ("lastIndexOf", last_index_of),
    ("substring", |vm, this, arguments| {
        let range = checked_range(vm, this, arguments)?;
        slice(vm, this, range)
    }),
    ("replace(char,char)", |vm, this, arguments| {
        let [old, new] = [arguments[0], arguments[1]].map(|unit| unit.as_int() as u16);
        let replaced = units(vm, this).iter().map(|&unit| if unit == old { new } else { unit });
        changed(vm, this, replaced.collect())
    }),
    ("replace(CharSequence,CharSequence)", replace),
    ("toLowerCase", |vm, this, _| map_case(vm, this, u8::to_ascii_lowercase, str::to_lowercase)),
    ("toUpperCase", |vm, this, _| map_case(vm, this, u8::to_ascii_uppercase, str::to_uppercase)),
    ("trim", |vm, this, _| {
        let text = units(vm, this);
        let end = text.iter().rposition(|&unit| unit > 0x20).map_or(0, |last| last + 1);
        let start = text.iter().position(|&unit| unit > 0x20).unwrap_or(end);
        trimmed(vm, this, start..end)
    }),
    ("stripLeading", |vm, this, _| {
        let text = units(vm, this);
        let start = text.iter().position(is_visible).unwrap_or(text.len());
        trimmed(vm, this, start..text.len())
    }),
    ("stripTrailing", |vm, this, _| {
        let end = units(vm, this).iter().rposition(is_visible).map_or(0, |last| last + 1);
        trimmed(vm, this, 0..end)
    }),
    ("repeat", repeat),
    ("intern", |vm, this, _| match String::from_utf16(units(vm, this)) {
        Ok(text) => spend(vm, text.len()).and_then(|()| vm.intern(&text)),
        Err(_) => Err(vm.unsupported("a string with half a surrogate pair cannot be interned")),
    }),
    ("toCharArray", |vm, this, _| {
        vm.charge(units(vm, this).len() * VALUE_BYTES)?;
        let elements = units(vm, this).iter().map(|&unit| Value::Char(unit)).collect();
        Ok(vm.new_array(Primitive::Char, elements)?.into())
    }),
];

fn is_visible(unit: &u16) -> bool {
    !WHITESPACE.holds((*unit).into())
}

#[inline]
fn checked_index(vm: &mut Vm, this: Value, index: Value) -> Outcome<usize> {
    let index = index.as_int();
    match usize::try_from(index) {
        Ok(index) if index < units(vm, this).len() => Ok(index),
        _ => Err(vm.throw(BAD_STRING_INDEX, &format!("String index out of range: {index}"))),
    }
}

/// From a start, and an end if there is one.
fn checked_range(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome<Range<usize>> {
    let length = units(vm, this).len();
    let end = arguments.get(1).map_or(length as i64, |end| end.as_long());
    let range = range_within(vm, arguments[0].as_long()..end, length, BAD_STRING_INDEX)?;
    spend(vm, range.len())?;
    Ok(range)
}

/// As in Java, the whole is the same object and nothing is the literal `""`, which `==` can tell.
pub(super) fn slice(vm: &mut Vm, this: Value, range: Range<usize>) -> Outcome {
    match range.len() {
        length if length == units(vm, this).len() => Ok(this),
        0 => vm.intern(""),
        _ => vm.string_from_utf16(units(vm, this)[range].to_vec()),
    }
}

fn trimmed(vm: &mut Vm, this: Value, range: Range<usize>) -> Outcome {
    spend(vm, units(vm, this).len() - range.len())?;
    slice(vm, this, range)
}

/// The same object if nothing has changed.
fn changed(vm: &mut Vm, this: Value, result: Vec<u16>) -> Outcome {
    spend(vm, result.len())?;
    if result == units(vm, this) { Ok(this) } else { vm.string_from_utf16(result) }
}

fn from_char_array(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let array = as_array(vm, arguments[0])?;
    let start = arguments[1].as_long();
    let range = start..start + arguments[2].as_long();
    let range = range_within(vm, range, vm.elements(array).len(), BAD_STRING_INDEX)?;
    let text = vm.elements(array)[range].iter().map(|unit| unit.as_int() as u16).collect();
    vm.string_from_utf16(text)
}

fn first_difference(a: impl Iterator<Item = u32>, b: impl Iterator<Item = u32>) -> Option<i32> {
    a.zip(b).map(|(a, b)| a as i32 - b as i32).find(|&difference| difference != 0)
}

fn compare_ignoring_case(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let other = as_string(vm, arguments[0])?;
    let fold = |point| match u8::try_from(point) {
        Ok(byte) if byte.is_ascii() => byte.to_ascii_lowercase().into(),
        _ => unicode::to_lower(unicode::to_upper(point)),
    };
    let folded = |string| code_points(units(vm, string)).map(fold);
    let by_length = units(vm, this).len() as i32 - units(vm, other).len() as i32;
    Ok(Value::Int(first_difference(folded(this), folded(other)).unwrap_or(by_length)))
}

/// Takes linear time, since the clock is not seen meanwhile.
pub(super) fn find(text: &[u16], needle: &[u16]) -> Option<usize> {
    const SHORT: usize = 32;
    match needle {
        [] => Some(0),
        [unit] => text.iter().position(|other| other == unit),
        _ if needle.len() <= SHORT => text.windows(needle.len()).position(|part| part == needle),
        _ => find_by_borders(text, needle),
    }
}

/// The search of Knuth, Morris and Pratt.
fn find_by_borders(text: &[u16], needle: &[u16]) -> Option<usize> {
    let extend = |borders: &[u32], mut matched: usize, unit: u16| {
        while matched > 0 && needle[matched] != unit {
            matched = borders[matched - 1] as usize;
        }
        matched + usize::from(needle[matched] == unit)
    };
    let mut borders = vec![0];
    for &unit in &needle[1..] {
        borders.push(extend(&borders, borders[borders.len() - 1] as usize, unit) as u32);
    }
    let mut matched = 0;
    let last = text.iter().position(|&unit| {
        matched = extend(&borders, matched, unit);
        matched == needle.len()
    })?;
    Some(last + 1 - needle.len())
}

/// A code point or a string. A number that is no code point is found nowhere.
fn needle(vm: &mut Vm, wanted: Value) -> Outcome<Option<smallvec::SmallVec<[u16; 16]>>> {
    if let Value::Int(point) = wanted {
        let encoded = unicode::encode(point as u32);
        return Ok((!encoded.is_empty()).then(|| encoded.as_slice().into()));
    }
    let string = as_string(vm, wanted)?;
    Ok(Some(units(vm, string).into()))
}

fn index_of(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let Some(needle) = needle(vm, arguments[0])? else { return position(None) };
    let text = units(vm, this);
    let from = arguments.get(1).map_or(0, |from| from.as_int().max(0) as usize).min(text.len());
    let found = find(&text[from..], &needle);
    spend(vm, found.unwrap_or(text.len() - from))?;
    position(found.map(|offset| from + offset))
}

fn last_index_of(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let Some(needle) = needle(vm, arguments[0])? else { return position(None) };
    let last = units(vm, this).len() as i64 - needle.len() as i64;
    let from = arguments.get(1).map_or(last, |from| from.as_long().min(last));
    for start in (0..=from).rev() {
        spend(vm, needle.len() + if start % 64 == 0 { 64 } else { 0 })?;
        if units(vm, this)[start as usize..].starts_with(&needle) {
            return int(start as usize);
        }
    }
    position(None)
}

fn replace(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let old = as_string(vm, arguments[0])?;
    let new = as_string(vm, arguments[1])?;
    let length = units(vm, this).len();
    spend(vm, length)?;
    let mut result = Vec::new();
    let mut copied = 0;
    let mut from = 0;
    while let Some(offset) = units(vm, this).get(from..).and_then(|rest| find(rest, units(vm, old)))
    {
        vm.charge(2 * units(vm, new).len())?;
        result.extend(&units(vm, this)[copied..from + offset]);
        result.extend(units(vm, new));
        copied = from + offset + units(vm, old).len();
        from = copied.max(from + 1);
    }
    if from == 0 {
        return Ok(this);
    }
    result.extend(&units(vm, this)[copied..]);
    if result.is_empty() { vm.intern("") } else { vm.string_from_utf16(result) }
}

fn map_case(vm: &mut Vm, this: Value, ascii: fn(&u8) -> u8, full: fn(&str) -> String) -> Outcome {
    let text = units(vm, this);
    if text.iter().all(|&unit| unit < 128) {
        let result = text.iter().map(|&unit| ascii(&(unit as u8)).into()).collect();
        return changed(vm, this, result);
    }
    let mut result = Vec::new();
    let mut run = String::new();
    for decoded in char::decode_utf16(text.iter().copied()) {
        match decoded {
            Ok(character) => run.push(character),
            Err(lone) => {
                result.extend(full(&std::mem::take(&mut run)).encode_utf16());
                result.push(lone.unpaired_surrogate());
            }
        }
    }
    result.extend(full(&run).encode_utf16());
    changed(vm, this, result)
}

fn repeat(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let count = arguments[0].as_int();
    let Ok(count) = usize::try_from(count) else {
        return Err(vm.throw(ILLEGAL_ARGUMENT, &format!("count is negative: {count}")));
    };
    let length = units(vm, this).len().saturating_mul(count);
    vm.charge(length.saturating_mul(2))?;
    match length {
        0 => vm.intern(""),
        _ => changed(vm, this, units(vm, this).repeat(count)),
    }
}
