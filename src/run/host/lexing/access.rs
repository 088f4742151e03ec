//! Small steps that all the natives of the lexer's side take.

use crate::java::{FieldId, ObjectId, Outcome, Value, Vm};
use crate::run::host::lexing_state::{Layout, Run};
use crate::run::host::state::HostState;

/// The type of the last token, and the character after the last.
pub(super) const EOF: i32 = -1;

#[inline]
pub(super) fn layout(vm: &mut Vm) -> Outcome<Layout> {
    if let Some(layout) = HostState::of(vm).lexing.layout {
        return Ok(layout);
    }
    let layout = Layout::find(vm)?;
    HostState::of(vm).lexing.layout = Some(layout);
    Ok(layout)
}

pub(super) fn run(vm: &mut Vm) -> &mut Run {
    &mut HostState::of(vm).lexing.run
}

/// Throws if `value` is null.
#[inline]
pub(super) fn object(vm: &mut Vm, value: Value) -> Outcome<ObjectId> {
    value.as_object().ok_or_else(|| vm.throw("java.lang.NullPointerException", "a value is null"))
}

#[inline]
pub(super) fn object_in(vm: &mut Vm, owner: ObjectId, field: FieldId) -> Outcome<ObjectId> {
    object(vm, vm.get(owner, field))
}

#[inline]
pub(super) fn int_in(vm: &Vm, owner: ObjectId, field: FieldId) -> i32 {
    vm.get(owner, field).as_int()
}

pub(super) fn call_for_int(vm: &mut Vm, receiver: ObjectId, method: &str) -> Outcome<i32> {
    Ok(vm.call_named(receiver.into(), method, &[])?.as_int())
}

pub(super) fn construct(vm: &mut Vm, class: &str, arguments: &[Value]) -> Outcome<ObjectId> {
    let class = vm.class(class)?;
    vm.construct(class, arguments)
}
