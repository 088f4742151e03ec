//! `ArrayDeque` and `LinkedList`, which differ here only in whether they take null.

use std::collections::VecDeque;

use super::support::{
    BAD_INDEX, Natives, VALUE_BYTES, VOID, boolean, find_equal, index_below, int, non_null, spend,
    state, throw_bare,
};
use crate::java::abort::Outcome;
use crate::java::value::Value;
use crate::java::vm::Vm;

#[derive(Default)]
struct Deque {
    items: VecDeque<Value>,
    version: i32,
}

pub(super) const BOTH: Natives = &[
    ("size", |vm, this, _| int(items(vm, this)?.len())),
    ("isEmpty", |vm, this, _| boolean(items(vm, this)?.is_empty())),
    ("clear", |vm, this, _| {
        resizing(vm, this)?.clear();
        VOID
    }),
    ("contains", contains),
    ("toArray", |vm, this, _| {
        let items = items(vm, this)?.iter().copied().collect();
        Ok(vm.new_object_array(items)?.into())
    }),
    ("pop", remove_first),
    ("remove/0", remove_first),
    ("removeFirst", remove_first),
    ("removeLast", |vm, this, _| present(resizing(vm, this)?.pop_back(), vm)),
    ("poll", poll_first),
    ("pollFirst", poll_first),
    ("pollLast", |vm, this, _| Ok(resizing(vm, this)?.pop_back().unwrap_or(Value::Null))),
    ("element", get_first),
    ("getFirst", get_first),
    ("getLast", |vm, this, _| present(items(vm, this)?.back().copied(), vm)),
    ("peek", peek_first),
    ("peekFirst", peek_first),
    ("peekLast", |vm, this, _| Ok(items(vm, this)?.back().copied().unwrap_or(Value::Null))),
];

pub(super) const ARRAY_DEQUE: Natives = &[
    ("add", offer_last::<false>),
    ("offer", offer_last::<false>),
    ("offerLast", offer_last::<false>),
    ("addLast", |vm, this, arguments| offer_last::<false>(vm, this, arguments).and(VOID)),
    ("offerFirst", offer_first::<false>),
    ("addFirst", |vm, this, arguments| offer_first::<false>(vm, this, arguments).and(VOID)),
    ("push", |vm, this, arguments| offer_first::<false>(vm, this, arguments).and(VOID)),
    ("$get", get),
    ("$remove", remove_at),
];

pub(super) const LINKED_LIST: Natives = &[
    ("add/1", offer_last::<true>),
    ("offer", offer_last::<true>),
    ("offerLast", offer_last::<true>),
    ("addLast", |vm, this, arguments| offer_last::<true>(vm, this, arguments).and(VOID)),
    ("offerFirst", offer_first::<true>),
    ("addFirst", |vm, this, arguments| offer_first::<true>(vm, this, arguments).and(VOID)),
    ("push", |vm, this, arguments| offer_first::<true>(vm, this, arguments).and(VOID)),
    ("get", get),
    ("remove/1", remove_at),
    ("set", |vm, this, arguments| {
        let index = checked_index(vm, this, arguments[0])?;
        Ok(std::mem::replace(&mut items(vm, this)?[index], arguments[1]))
    }),
    ("add/2", |vm, this, arguments| {
        let length = items(vm, this)?.len();
        let index = index_below(vm, arguments[0], length + 1, BAD_INDEX)?;
        spend(vm, index.min(length - index))?;
        growing(vm, this)?.insert(index, arguments[1]);
        VOID
    }),
    ("$version", |vm, this, _| Ok(Value::Int(state::<Deque>(vm, this)?.version))),
];

fn items(vm: &mut Vm, this: Value) -> Outcome<&mut VecDeque<Value>> {
    Ok(&mut state::<Deque>(vm, this)?.items)
}

fn resizing(vm: &mut Vm, this: Value) -> Outcome<&mut VecDeque<Value>> {
    let deque = state::<Deque>(vm, this)?;
    deque.version = deque.version.wrapping_add(1);
    Ok(&mut deque.items)
}

fn growing(vm: &mut Vm, this: Value) -> Outcome<&mut VecDeque<Value>> {
    let items = items(vm, this)?;
    if items.len() == items.capacity() {
        let more = items.len().max(4);
        vm.charge(more * VALUE_BYTES)?;
    }
    resizing(vm, this)
}

fn present(item: Option<Value>, vm: &mut Vm) -> Outcome {
    item.ok_or_else(|| throw_bare(vm, "java.util.NoSuchElementException"))
}

fn checked_index(vm: &mut Vm, this: Value, index: Value) -> Outcome<usize> {
    let length = items(vm, this)?.len();
    index_below(vm, index, length, BAD_INDEX)
}

fn offer_first<const TAKES_NULL: bool>(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    if !TAKES_NULL {
        non_null(vm, arguments[0])?;
    }
    growing(vm, this)?.push_front(arguments[0]);
    boolean(true)
}

fn offer_last<const TAKES_NULL: bool>(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    if !TAKES_NULL {
        non_null(vm, arguments[0])?;
    }
    growing(vm, this)?.push_back(arguments[0]);
    boolean(true)
}

fn remove_first(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    present(resizing(vm, this)?.pop_front(), vm)
}

fn poll_first(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    Ok(resizing(vm, this)?.pop_front().unwrap_or(Value::Null))
}

fn get_first(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    present(items(vm, this)?.front().copied(), vm)
}

fn peek_first(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    Ok(items(vm, this)?.front().copied().unwrap_or(Value::Null))
}

fn get(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let index = checked_index(vm, this, arguments[0])?;
    Ok(items(vm, this)?[index])
}

fn remove_at(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let index = checked_index(vm, this, arguments[0])?;
    let moved = index.min(items(vm, this)?.len() - index);
    spend(vm, moved)?;
    present(resizing(vm, this)?.remove(index), vm)
}

fn contains(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let deque = non_null(vm, this)?;
    let item_at = |vm: &Vm, index| vm.payload::<Deque>(deque)?.items.get(index).copied();
    boolean(find_equal(vm, arguments[0], item_at)?.is_some())
}
