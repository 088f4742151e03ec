//! `HashMap`, `HashSet` and their linked kinds.

use super::support::{
    ILLEGAL_ARGUMENT, Natives, VOID, boolean, equal, hash, int, position, spend, state, throw_bare,
};
use super::table::{ChainEnd, Slot, SlotId, Table};
use crate::java::abort::Outcome;
use crate::java::value::Value;
use crate::java::vm::Vm;

pub(super) const BOTH: Natives = &[
    ("size", |vm, this, _| int(table(vm, this)?.len())),
    ("isEmpty", |vm, this, _| boolean(table(vm, this)?.len() == 0)),
    ("clear", |vm, this, _| {
        table(vm, this)?.clear();
        spend_on_buckets(vm, this).and(VOID)
    }),
];

pub(super) const HASH_MAP: Natives = &[
    ("containsKey", contains),
    ("get", |vm, this, arguments| Ok(get(vm, this, arguments[0])?.unwrap_or(Value::Null))),
    (
        "getOrDefault",
        |vm, this, arguments| Ok(get(vm, this, arguments[0])?.unwrap_or(arguments[1])),
    ),
    ("put", |vm, this, arguments| {
        Ok(put(vm, this, arguments[0], arguments[1], ChainEnd::Back)?.unwrap_or(Value::Null))
    }),
    ("$beforeComputing", |vm, this, _| {
        let size = table(vm, this)?.len();
        if table(vm, this)?.is_too_small_for(size) {
            pay_for_growth(vm, this)?;
            table(vm, this)?.double();
        }
        VOID
    }),
    ("$putComputed", |vm, this, arguments| {
        Ok(put(vm, this, arguments[0], arguments[1], ChainEnd::Front)?.unwrap_or(Value::Null))
    }),
    ("remove", |vm, this, arguments| Ok(remove(vm, this, arguments[0])?.unwrap_or(Value::Null))),
];

pub(super) const HASH_SET: Natives = &[
    ("contains", contains),
    ("add", |vm, this, arguments| {
        boolean(put(vm, this, arguments[0], Value::Null, ChainEnd::Back)?.is_none())
    }),
    ("remove", |vm, this, arguments| boolean(remove(vm, this, arguments[0])?.is_some())),
];

/// The first argument of each is the map or the set.
pub(super) const SLOTS: Natives = &[
    ("after", |vm, _, arguments| {
        let slot = slot_at(vm, arguments)?;
        let table = table(vm, arguments[0])?;
        let next = table.after(slot.as_ref());
        let empty_buckets = table.bucket_count() / (table.len() + 1);
        spend(vm, empty_buckets)?;
        position(next.map(SlotId::index))
    }),
    ("key", |vm, _, arguments| Ok(slot_at(vm, arguments)?.map_or(Value::Null, |slot| slot.key))),
    (
        "value",
        |vm, _, arguments| Ok(slot_at(vm, arguments)?.map_or(Value::Null, |slot| slot.value)),
    ),
    ("delete", |vm, _, arguments| {
        if slot_at(vm, arguments)?.is_some() {
            table(vm, arguments[0])?.delete(SlotId::new(arguments[1].as_int() as usize));
        }
        VOID
    }),
    ("version", |vm, _, arguments| Ok(Value::Int(table(vm, arguments[0])?.version))),
    ("reserve", reserve),
    ("expect", expect),
    ("keepInsertionOrder", |vm, _, arguments| {
        table(vm, arguments[0])?.keeps_insertion_order = true;
        VOID
    }),
    ("compareByIdentity", |vm, _, arguments| {
        table(vm, arguments[0])?.compares_by_identity = true;
        VOID
    }),
    ("moveToEnd", |vm, _, arguments| {
        if let Some(slot) = look_up(vm, arguments[0], arguments[1])?.slot {
            table(vm, arguments[0])?.move_to_end(slot);
        }
        VOID
    }),
];

const MAX_BUCKETS: usize = 1 << 30;

fn table(vm: &mut Vm, owner: Value) -> Outcome<&mut Table> {
    state(vm, owner)
}

fn spend_on_buckets(vm: &mut Vm, owner: Value) -> Outcome<()> {
    let buckets = table(vm, owner)?.bucket_count();
    spend(vm, buckets)
}

fn slot_at(vm: &mut Vm, arguments: &[Value]) -> Outcome<Option<Slot>> {
    let Ok(index) = usize::try_from(arguments[1].as_int()) else { return Ok(None) };
    Ok(table(vm, arguments[0])?.slots.raw.get(index).copied())
}

struct Lookup {
    hash: u32,
    slot: Option<SlotId>,
}

fn look_up(vm: &mut Vm, owner: Value, key: Value) -> Outcome<Lookup> {
    let by_identity = table(vm, owner)?.compares_by_identity;
    let code = match key {
        Value::Object(object) if by_identity => object.raw(),
        _ => hash(vm, key)? as u32,
    };
    let hash = code ^ (code >> 16);
    let version = table(vm, owner)?.version;
    let mut next = table(vm, owner)?.chain_start(hash);
    while let Some(id) = next {
        vm.charge(0)?;
        let slot = table(vm, owner)?.slots[id];
        let is_equal =
            slot.hash == hash && (slot.key == key || !by_identity && equal(vm, key, slot.key)?);
        // The key's `equals` may have changed the table, and with it what the ids mean.
        if table(vm, owner)?.version != version {
            return Err(throw_bare(vm, "java.util.ConcurrentModificationException"));
        }
        if is_equal {
            break;
        }
        next = slot.next;
    }
    Ok(Lookup { hash, slot: next })
}

fn contains(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    boolean(look_up(vm, this, arguments[0])?.slot.is_some())
}

fn get(vm: &mut Vm, this: Value, key: Value) -> Outcome<Option<Value>> {
    let Some(slot) = look_up(vm, this, key)?.slot else { return Ok(None) };
    Ok(Some(table(vm, this)?.slots[slot].value))
}

/// Gives the old value.
fn put(
    vm: &mut Vm,
    this: Value,
    key: Value,
    value: Value,
    end: ChainEnd,
) -> Outcome<Option<Value>> {
    let Lookup { hash, slot } = look_up(vm, this, key)?;
    if let Some(slot) = slot {
        return Ok(Some(std::mem::replace(&mut table(vm, this)?.slots[slot].value, value)));
    }
    pay_for_growth(vm, this)?;
    table(vm, this)?.insert(hash, key, value, end);
    Ok(None)
}

fn pay_for_growth(vm: &mut Vm, owner: Value) -> Outcome<()> {
    let table = table(vm, owner)?;
    let unpaid = table.bytes_after_insert().saturating_sub(table.charged_bytes);
    table.charged_bytes += unpaid;
    vm.charge(unpaid)
}

fn remove(vm: &mut Vm, this: Value, key: Value) -> Outcome<Option<Value>> {
    let Some(slot) = look_up(vm, this, key)?.slot else { return Ok(None) };
    let table = table(vm, this)?;
    table.delete(slot);
    Ok(Some(table.slots[slot].value))
}

fn reserve(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let capacity = arguments[1].as_int();
    let load_factor = arguments[2].as_float();
    if capacity < 0 {
        return Err(vm.throw(ILLEGAL_ARGUMENT, &format!("Illegal initial capacity: {capacity}")));
    }
    if load_factor.is_nan() || load_factor <= 0.0 {
        return Err(vm.throw(ILLEGAL_ARGUMENT, &format!("Illegal load factor: {load_factor:?}")));
    }
    let table = table(vm, arguments[0])?;
    table.initial_buckets = (capacity as usize).min(MAX_BUCKETS).next_power_of_two();
    table.load_factor = load_factor;
    table.has_chosen_capacity = true;
    VOID
}

fn expect(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let owner = arguments[0];
    let size = arguments[1].as_int().max(0) as usize;
    let empty = table(vm, owner)?;
    if size > 0 && empty.bucket_count() == 0 {
        let wanted = ((size as f32 / empty.load_factor + 1.0) as usize).min(MAX_BUCKETS);
        let least = if empty.has_chosen_capacity { empty.initial_buckets } else { 1 };
        empty.initial_buckets = wanted.next_power_of_two().max(least);
    }
    while table(vm, owner)?.is_too_small_for(size) {
        pay_for_growth(vm, owner)?;
        table(vm, owner)?.double();
    }
    VOID
}
