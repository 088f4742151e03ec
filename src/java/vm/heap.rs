//! The objects of one run. Nothing is freed until all is.

use std::any::Any;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::code::LiteralId;
use crate::java::abort::Place;
use crate::java::value::{ClassId, FieldId, ObjectId, Value};

/// Arenas that have grown past this many items are not kept for the next run.
const KEPT_CAPACITY: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Object {
    pub class: ClassId,
    /// In `units` for a string, and otherwise in `values`.
    pub start: u32,
    pub len: u32,
    /// A function object's `FunctionId`, or else a position in `payloads`.
    pub extra: u32,
}

pub(super) const NO_EXTRA: u32 = u32::MAX;

impl Object {
    #[inline(always)]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

#[derive(Default)]
pub(super) struct Heap {
    pub objects: IndexVec<ObjectId, Object>,
    /// Fields and elements.
    pub values: Vec<Value>,
    pub units: Vec<u16>,
    pub payloads: Vec<Box<dyn Any + Send + Sync>>,
    pub traces: FxHashMap<ObjectId, Vec<Place>>,
    pub literals: IndexVec<LiteralId, Option<ObjectId>>,
    /// The interned strings that were no literals at the time.
    pub interned: FxHashMap<Box<[u16]>, ObjectId>,
    /// The boxes that Java shares, by class and value.
    pub boxes: FxHashMap<(ClassId, i64), ObjectId>,
    pub class_objects: FxHashMap<ClassId, ObjectId>,
}

impl Heap {
    pub fn clear(&mut self) {
        self.objects.clear();
        self.objects.raw.shrink_to(KEPT_CAPACITY);
        self.values.clear();
        self.values.shrink_to(KEPT_CAPACITY);
        self.units.clear();
        self.units.shrink_to(KEPT_CAPACITY);
        self.payloads.clear();
        self.traces.clear();
        self.literals.clear();
        self.interned.clear();
        self.boxes.clear();
        self.class_objects.clear();
    }

    /// Makes an object of the values from `start` to the end of their arena.
    #[inline]
    pub fn finish_object(&mut self, class: ClassId, start: usize) -> ObjectId {
        let len = (self.values.len() - start) as u32;
        self.objects.push(Object { class, start: start as u32, len, extra: NO_EXTRA })
    }

    pub fn add_string(&mut self, class: ClassId, units: impl Iterator<Item = u16>) -> ObjectId {
        let start = self.units.len();
        self.units.extend(units);
        let len = (self.units.len() - start) as u32;
        self.objects.push(Object { class, start: start as u32, len, extra: NO_EXTRA })
    }

    /// A field's position in `values`. Only code that javac refuses asks for one that is missing.
    #[inline(always)]
    pub fn position(&self, object: ObjectId, field: FieldId) -> usize {
        let object = &self.objects[object];
        if field.raw() < object.len { object.start as usize + field.index() } else { usize::MAX }
    }

    #[inline(always)]
    pub fn load(&self, position: usize) -> Value {
        self.values.get(position).copied().unwrap_or(Value::Null)
    }

    #[inline(always)]
    pub fn store(&mut self, position: usize, value: Value) {
        if let Some(place) = self.values.get_mut(position) {
            *place = value;
        }
    }
}
