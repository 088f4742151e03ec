//! Sets fields of a lexer or parser from the text that the user gave.

use super::options::Assignment;
use crate::java::{ObjectId, Outcome, Primitive, Value, Vm};

/// Sets those of the fields that `recognizer` has, and gives their names.
pub(super) fn assign<'a>(
    vm: &mut Vm,
    recognizer: ObjectId,
    assignments: &'a [Assignment],
) -> Outcome<Vec<&'a str>> {
    let mut assigned = Vec::new();
    for Assignment { name, value } in assignments {
        let field = vm.field(vm.class_of(recognizer), name);
        let current = field.map(|field| vm.get(recognizer, field));
        let value = convert(vm, value, current)?;
        if vm.assign(recognizer, name, value)? {
            assigned.push(name.as_str());
        }
    }
    Ok(assigned)
}

/// The type is that of the field's current value or, failing that, what the text looks like.
fn convert(vm: &mut Vm, text: &str, current: Option<Value>) -> Outcome {
    let current = vm.unboxed(current.unwrap_or(Value::Null));
    if let Value::Object(object) = current {
        let text = vm.string(text)?;
        let enum_class = vm.class("java.lang.Enum")?;
        if !vm.is_instance(current, enum_class) {
            return Ok(text);
        }
        return vm.call_static(vm.class_of(object), "valueOf", &[text]);
    }
    let truth = || text.parse().map(Value::Bool).ok();
    let number = || {
        let whole = text.parse().map(Value::Int).or_else(|_| text.parse().map(Value::Long));
        whole.ok()
    };
    let parsed = match current.primitive() {
        None => return truth().or_else(number).map_or_else(|| vm.string(text), Ok),
        Some(Primitive::Boolean) => truth(),
        Some(Primitive::Char) => match text.encode_utf16().collect::<Vec<_>>()[..] {
            [unit] => Some(Value::Char(unit)),
            _ => None,
        },
        Some(Primitive::Float | Primitive::Double) => text.parse().map(Value::Double).ok(),
        Some(_) => number(),
    };
    parsed.ok_or_else(|| {
        vm.throw("java.lang.IllegalArgumentException", &format!("`{text}` does not fit its type"))
    })
}
