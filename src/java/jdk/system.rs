//! `System`, which shows nothing of the machine.

use super::objects::identity_hash;
use super::support::{Natives, VOID, text};
use crate::java::abort::Outcome;
use crate::java::value::Value;
use crate::java::vm::Vm;

pub(super) const SYSTEM: Natives = &[
    ("$unsupported", |vm, _, arguments| {
        let reason = text(vm, arguments[0])?;
        Err(vm.unsupported(reason))
    }),
    ("identityHashCode", |_, _, arguments| identity_hash(arguments[0])),
    ("getProperty", get_property),
    ("$store", store_property),
];

fn get_property(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let name = text(vm, arguments[0])?;
    if let Some(value) = vm.sandbox().properties.get(&name).cloned() {
        return vm.string(&value);
    }
    let default = match name.as_str() {
        "line.separator" => "\n",
        "file.separator" => "/",
        "path.separator" => ":",
        "file.encoding" => "UTF-8",
        "os.name" => "Linux",
        "java.version" | "java.specification.version" => "17",
        "user.dir" => ".",
        _ => return Ok(Value::Null),
    };
    vm.intern(default)
}

fn store_property(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let name = text(vm, arguments[0])?;
    if arguments[1].is_null() {
        vm.sandbox_mut().properties.remove(&name);
        return VOID;
    }
    let value = text(vm, arguments[1])?;
    vm.charge(name.len() + value.len() + 2 * size_of::<String>())?;
    vm.sandbox_mut().properties.insert(name, value);
    VOID
}
