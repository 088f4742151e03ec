//! `ArrayList` and `Stack`.

use super::support::{
    BAD_INDEX, Natives, VALUE_BYTES, VOID, as_array, boolean, find_equal, index_below, int,
    position, spend, state, throw_bare,
};
use crate::java::abort::Outcome;
use crate::java::value::{ObjectId, Value};
use crate::java::vm::Vm;

#[derive(Default)]
struct List {
    items: Vec<Value>,
    /// Changes with the length, so that an iterator can fail as Java's does.
    version: i32,
}

impl List {
    fn resizing(&mut self) -> &mut Vec<Value> {
        self.version = self.version.wrapping_add(1);
        &mut self.items
    }
}

pub(super) const ARRAY_LIST: Natives = &[
    ("size", |vm, this, _| int(items(vm, this).len())),
    ("isEmpty", |vm, this, _| boolean(items(vm, this).is_empty())),
    ("get", |vm, this, arguments| {
        let index = checked_index(vm, this, arguments[0])?;
        Ok(items(vm, this)[index])
    }),
    ("set", |vm, this, arguments| {
        let index = checked_index(vm, this, arguments[0])?;
        Ok(std::mem::replace(&mut state::<List>(vm, this)?.items[index], arguments[1]))
    }),
    ("add/1", |vm, this, arguments| {
        growing(vm, this, 1)?.push(arguments[0]);
        boolean(true)
    }),
    ("add/2", |vm, this, arguments| {
        let length = items(vm, this).len();
        let index = index_below(vm, arguments[0], length + 1, BAD_INDEX)?;
        spend(vm, length - index)?;
        growing(vm, this, 1)?.insert(index, arguments[1]);
        VOID
    }),
    ("remove", |vm, this, arguments| {
        let index = checked_index(vm, this, arguments[0])?;
        spend(vm, items(vm, this).len() - index)?;
        Ok(state::<List>(vm, this)?.resizing().remove(index))
    }),
    ("clear", |vm, this, _| {
        state::<List>(vm, this)?.resizing().clear();
        VOID
    }),
    ("indexOf", |vm, this, arguments| position(find(vm, this, arguments[0])?)),
    ("contains", |vm, this, arguments| boolean(find(vm, this, arguments[0])?.is_some())),
    ("toArray", |vm, this, _| Ok(vm.new_object_array(items(vm, this).to_vec())?.into())),
    ("$version", |vm, this, _| Ok(Value::Int(state::<List>(vm, this)?.version))),
    ("$append", |vm, this, arguments| {
        let array = as_array(vm, arguments[0])?;
        let added = vm.elements(array).to_vec();
        growing(vm, this, added.len())?.extend(added);
        VOID
    }),
];

pub(super) const STACK: Natives = &[
    ("empty", |vm, this, _| boolean(items(vm, this).is_empty())),
    ("push", |vm, this, arguments| {
        growing(vm, this, 1)?.push(arguments[0]);
        Ok(arguments[0])
    }),
    ("pop", |vm, this, _| {
        let top = state::<List>(vm, this)?.resizing().pop();
        top.ok_or_else(|| throw_bare(vm, "java.util.EmptyStackException"))
    }),
    ("peek", |vm, this, _| {
        let top = items(vm, this).last().copied();
        top.ok_or_else(|| throw_bare(vm, "java.util.EmptyStackException"))
    }),
];

/// An `ArrayList` of references.
pub(crate) fn new_list(vm: &mut Vm, items: Vec<Value>) -> Outcome<ObjectId> {
    vm.charge(size_of::<List>() + items.capacity() * VALUE_BYTES)?;
    let class = vm.class("java.util.ArrayList")?;
    let list = vm.allocate(class)?;
    vm.set_payload(list, List { items, version: 0 });
    Ok(list)
}

/// Adds a reference to an `ArrayList`.
pub(crate) fn list_push(vm: &mut Vm, list: ObjectId, item: Value) -> Outcome<()> {
    growing(vm, list.into(), 1)?.push(item);
    Ok(())
}

/// The items of an `ArrayList`, and none for any other object.
#[inline]
pub(crate) fn list_items(vm: &Vm, list: ObjectId) -> &[Value] {
    vm.payload::<List>(list).map_or(&[], |list| &list.items)
}

#[inline]
fn items(vm: &Vm, this: Value) -> &[Value] {
    this.as_object().map_or(&[], |list| list_items(vm, list))
}

fn checked_index(vm: &mut Vm, this: Value, index: Value) -> Outcome<usize> {
    index_below(vm, index, items(vm, this).len(), BAD_INDEX)
}

fn find(vm: &mut Vm, this: Value, wanted: Value) -> Outcome<Option<usize>> {
    find_equal(vm, wanted, |vm, index| items(vm, this).get(index).copied())
}

/// Pays for more items. Room that was paid for once is free to use again.
fn growing(vm: &mut Vm, this: Value, count: usize) -> Outcome<&mut Vec<Value>> {
    let items = &state::<List>(vm, this)?.items;
    if items.len() + count > items.capacity() {
        let more = items.capacity().max(count).max(4);
        vm.charge(more * VALUE_BYTES)?;
    }
    Ok(state::<List>(vm, this)?.resizing())
}
