//! Between bytes and strings, in UTF-8, ISO-8859-1 and US-ASCII.

use super::support::{Natives, VALUE_BYTES, as_array, as_string, text, units};
use crate::java::abort::Outcome;
use crate::java::value::{Primitive, Value};
use crate::java::vm::Vm;

pub(super) const CHARSET: Natives = &[("$decode", decode), ("$encode", encode)];

/// The last character of a charset that has one byte for each.
fn last_of_one_byte(vm: &mut Vm, charset: Value) -> Outcome<Option<char>> {
    Ok(match text(vm, charset)?.as_str() {
        "US-ASCII" => Some('\x7F'),
        "ISO-8859-1" => Some('\u{FF}'),
        _ => None,
    })
}

pub(super) fn byte_array(vm: &mut Vm, bytes: &[u8]) -> Outcome {
    vm.charge(bytes.len() * VALUE_BYTES)?;
    let elements = bytes.iter().map(|&byte| Value::Byte(byte as i8)).collect();
    Ok(vm.new_array(Primitive::Byte, elements)?.into())
}

pub(super) fn decode_bytes(vm: &mut Vm, bytes: &[u8], charset: Value, is_strict: Value) -> Outcome {
    let last = last_of_one_byte(vm, charset)?;
    let is_valid = match last {
        Some(last) => bytes.iter().all(|&byte| char::from(byte) <= last),
        None => std::str::from_utf8(bytes).is_ok(),
    };
    if is_strict.as_bool() && !is_valid {
        return Err(vm.throw("java.nio.charset.MalformedInputException", "Input length = 1"));
    }
    let Some(last) = last else { return vm.string(&String::from_utf8_lossy(bytes)) };
    let unit = |&byte: &u8| if char::from(byte) <= last { byte.into() } else { 0xFFFD };
    vm.string_from_utf16(bytes.iter().map(unit).collect())
}

fn decode(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let array = as_array(vm, arguments[0])?;
    let bytes: Vec<u8> = vm.elements(array).iter().map(|byte| byte.as_int() as u8).collect();
    decode_bytes(vm, &bytes, arguments[1], arguments[2])
}

fn encode(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let string = as_string(vm, arguments[0])?;
    let last = last_of_one_byte(vm, arguments[1])?;
    let decoded = char::decode_utf16(units(vm, string).iter().copied());
    let characters = decoded.map(|character| character.unwrap_or('?'));
    let bytes = match last {
        Some(last) => characters.map(|next| if next <= last { next as u8 } else { b'?' }).collect(),
        None => characters.collect::<String>().into_bytes(),
    };
    byte_array(vm, &bytes)
}
