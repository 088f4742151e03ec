//! `Object`, `Objects`, `Class` and `Record`.

use super::support::{Natives, boolean, equal, hash, int, non_null, text};
use crate::java::abort::Outcome;
use crate::java::value::{ClassId, Value};
use crate::java::vm::Vm;

pub(super) const OBJECT: Natives = &[
    ("getClass", |vm, this, _| {
        let class = class_of(vm, this)?;
        Ok(vm.class_object(class)?.into())
    }),
    ("hashCode", |_, this, _| identity_hash(this)),
    ("clone", clone),
];

pub(super) const OBJECTS: Natives = &[
    ("equals", |vm, _, arguments| boolean(equal(vm, arguments[0], arguments[1])?)),
    ("hashCode", |vm, _, arguments| Ok(Value::Int(hash(vm, arguments[0])?))),
];

pub(super) const CLASS: Natives = &[
    ("forName", |vm, _, arguments| {
        let name = text(vm, arguments[0])?.replace('$', ".");
        let class = vm.class(&name)?;
        Ok(vm.class_object(class)?.into())
    }),
    ("getCanonicalName", |vm, this, _| {
        let class = denoted(vm, this)?;
        let name = vm.class_name(class).to_owned();
        vm.intern(&name)
    }),
    ("getSimpleName", |vm, this, _| {
        let class = denoted(vm, this)?;
        let name = vm.simple_name(class).to_owned();
        vm.intern(&name)
    }),
    ("getSuperclass", |vm, this, _| {
        let class = denoted(vm, this)?;
        Ok(vm.superclass(class).map(|parent| vm.class_object(parent)).transpose()?.into())
    }),
    ("isInstance", |vm, this, arguments| {
        let class = denoted(vm, this)?;
        boolean(vm.is_instance(arguments[0], class))
    }),
    ("isAssignableFrom", |vm, this, arguments| {
        let class = denoted(vm, this)?;
        let other = denoted(vm, arguments[0])?;
        let sample = vm.allocate(other)?;
        boolean(vm.is_instance(sample.into(), class))
    }),
    ("$constants", |vm, this, _| {
        let class = denoted(vm, this)?;
        vm.call_static(class, "values", &[])
    }),
    ("$hasMethod", |vm, this, arguments| {
        let class = denoted(vm, this)?;
        let name = text(vm, arguments[0])?;
        boolean(vm.method(class, &name, arguments[1].as_int() as usize).is_some())
    }),
];

pub(super) const METHOD: Natives = &[("call", |vm, _, arguments| {
    let name = text(vm, arguments[1])?;
    vm.call_named(arguments[0], &name, &[])
})];

pub(super) const RECORD: Natives = &[
    ("$names", |vm, this, _| {
        let class = class_of(vm, this)?;
        let components = vm.record_components(class);
        let names = components.iter().map(|(name, _)| vm.intern(name)).collect::<Outcome<_>>()?;
        Ok(vm.new_object_array(names)?.into())
    }),
    ("$values", |vm, this, _| {
        let record = non_null(vm, this)?;
        let components = vm.record_components(vm.class_of(record));
        let values = components.iter().map(|&(_, field)| vm.boxed(vm.get(record, field)));
        let values = values.collect::<Outcome<_>>()?;
        Ok(vm.new_object_array(values)?.into())
    }),
];

/// The same in every run, unlike Java's.
pub(super) fn identity_hash(value: Value) -> Outcome {
    int(value.as_object().map_or(0, |object| object.index()))
}

fn class_of(vm: &mut Vm, value: Value) -> Outcome<ClassId> {
    let object = non_null(vm, value)?;
    Ok(vm.class_of(object))
}

fn denoted(vm: &mut Vm, value: Value) -> Outcome<ClassId> {
    let object = non_null(vm, value)?;
    vm.class_denoted(object).ok_or_else(|| vm.unsupported("this `Class` stands for no class"))
}

fn clone(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    let object = non_null(vm, this)?;
    if !vm.is_array(object) {
        let cloneable = vm.class("java.lang.Cloneable")?;
        if !vm.is_instance(this, cloneable) {
            let name = vm.class_name(vm.class_of(object)).to_owned();
            return Err(vm.throw("java.lang.CloneNotSupportedException", &name));
        }
    }
    Ok(vm.clone_object(object)?.into())
}
