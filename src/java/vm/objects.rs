//! Makes and reads objects, strings and arrays.

use std::any::Any;

use super::class::Shape;
use super::code::LiteralId;
use super::heap::{NO_EXTRA, Object};
use super::state::{OBJECT, STRING, Vm};
use super::text::primitive_text;
use super::types::Type;
use crate::java::abort::Outcome;
use crate::java::value::{ClassId, FieldId, ObjectId, Primitive, Value};

impl Vm {
    #[inline(always)]
    pub(crate) fn class_of(&self, object: ObjectId) -> ClassId {
        self.heap.objects[object].class
    }

    #[inline]
    pub(super) fn shape_of(&self, object: ObjectId) -> Shape {
        self.classes[self.class_of(object)].shape
    }

    #[inline(always)]
    pub(crate) fn get(&self, object: ObjectId, field: FieldId) -> Value {
        self.heap.load(self.heap.position(object, field))
    }

    /// The value must have the field's type already.
    #[inline(always)]
    pub(crate) fn set(&mut self, object: ObjectId, field: FieldId, value: Value) {
        self.heap.store(self.heap.position(object, field), value);
    }

    /// An object with default values in its fields: no constructor or field initializer runs.
    pub(crate) fn allocate(&mut self, class: ClassId) -> Outcome<ObjectId> {
        self.initialize(class)?;
        let object = self.allocate_linked(class)?;
        if self.classes[class].shape == Shape::Throwable {
            let trace = self.trace();
            self.charge(size_of_val(trace.as_slice()))?;
            self.heap.traces.insert(object, trace);
        }
        Ok(object)
    }

    #[inline]
    pub(super) fn allocate_linked(&mut self, class: ClassId) -> Outcome<ObjectId> {
        self.charge_object(self.classes[class].defaults.len())?;
        let start = self.heap.values.len();
        self.heap.values.extend_from_slice(&self.classes[class].defaults);
        Ok(self.heap.finish_object(class, start))
    }

    #[inline]
    fn charge_object(&mut self, values: usize) -> Outcome<()> {
        self.charge(values.saturating_mul(size_of::<Value>()).saturating_add(size_of::<Object>()))
    }

    /// An object or an array that holds just these values.
    pub(super) fn object_of(&mut self, class: ClassId, values: &[Value]) -> Outcome<ObjectId> {
        self.link(class);
        self.charge_object(values.len())?;
        let start = self.heap.values.len();
        self.heap.values.extend_from_slice(values);
        Ok(self.heap.finish_object(class, start))
    }

    /// A shallow copy, without the payload.
    pub(crate) fn clone_object(&mut self, object: ObjectId) -> Outcome<ObjectId> {
        let original = self.heap.objects[object];
        if original.class == STRING || self.shape_of(object) == Shape::Function {
            self.charge_object(0)?;
            return Ok(self.heap.objects.push(original));
        }
        self.charge_object(original.len as usize)?;
        let start = self.heap.values.len();
        self.heap.values.extend_from_within(original.range());
        Ok(self.heap.finish_object(original.class, start))
    }

    /// Attaches the Rust state of a native class. The caller charges for what that allocates.
    pub(crate) fn set_payload<T: Any + Send + Sync>(&mut self, object: ObjectId, payload: T) {
        let extra = &mut self.heap.objects[object].extra;
        if *extra == NO_EXTRA {
            *extra = self.heap.payloads.len() as u32;
            self.heap.payloads.push(Box::new(payload));
            self.used_bytes += size_of::<T>() + size_of::<Box<dyn Any>>();
        } else if let Some(place) = self.heap.payloads.get_mut(*extra as usize) {
            *place = Box::new(payload);
        }
    }

    #[inline]
    pub(crate) fn payload<T: Any>(&self, object: ObjectId) -> Option<&T> {
        self.heap.payloads.get(self.heap.objects[object].extra as usize)?.downcast_ref()
    }

    #[inline]
    pub(crate) fn payload_mut<T: Any>(&mut self, object: ObjectId) -> Option<&mut T> {
        self.heap.payloads.get_mut(self.heap.objects[object].extra as usize)?.downcast_mut()
    }
}

/// Strings.
impl Vm {
    pub(crate) fn string(&mut self, text: &str) -> Outcome {
        self.charge_string(text.len())?;
        Ok(self.heap.add_string(STRING, text.encode_utf16()).into())
    }

    pub(crate) fn string_from_utf16(&mut self, units: Vec<u16>) -> Outcome {
        self.string_of(&units).map(Value::Object)
    }

    pub(super) fn string_of(&mut self, units: &[u16]) -> Outcome<ObjectId> {
        self.charge_string(units.len())?;
        Ok(self.heap.add_string(STRING, units.iter().copied()))
    }

    fn charge_string(&mut self, length: usize) -> Outcome<()> {
        self.link(STRING);
        self.charge(size_of::<Object>() + 2 * length)
    }

    /// The string that a literal with this text is.
    pub(crate) fn intern(&mut self, text: &str) -> Outcome {
        let units: Vec<u16> = text.encode_utf16().collect();
        if let Some(literal) = self.literals.get_index_of(units.as_slice()) {
            return self.literal_string(LiteralId::new(literal));
        }
        if let Some(&string) = self.heap.interned.get(units.as_slice()) {
            return Ok(string.into());
        }
        self.charge_string(units.len())?;
        let string = self.string_of(&units)?;
        self.heap.interned.insert(units.into(), string);
        Ok(string.into())
    }

    #[inline]
    pub(super) fn literal_string(&mut self, literal: LiteralId) -> Outcome {
        match self.heap.literals.get(literal) {
            Some(&Some(string)) => Ok(string.into()),
            _ => self.make_literal_string(literal),
        }
    }

    #[cold]
    fn make_literal_string(&mut self, literal: LiteralId) -> Outcome {
        self.charge_string(self.literals[literal.index()].len())?;
        let units = &self.literals[literal.index()];
        let string = match self.heap.interned.get(units) {
            Some(&string) => string,
            None => self.heap.add_string(STRING, units.iter().copied()),
        };
        self.heap.literals.resize(self.literals.len(), None);
        self.heap.literals[literal] = Some(string);
        Ok(string.into())
    }

    /// `None` for what is no string.
    #[inline]
    pub(crate) fn utf16(&self, value: Value) -> Option<&[u16]> {
        let object = self.heap.objects[value.as_object()?];
        if object.class == STRING { self.heap.units.get(object.range()) } else { None }
    }

    /// `None` for what is no string. A lone surrogate becomes U+FFFD.
    pub(crate) fn text(&self, value: Value) -> Option<String> {
        self.utf16(value).map(String::from_utf16_lossy)
    }

    /// `String.valueOf`.
    #[expect(clippy::wrong_self_convention, reason = "it converts the value, not the `Vm`")]
    pub(crate) fn to_text(&mut self, value: Value) -> Outcome<String> {
        let mut units = Vec::new();
        self.append_text(&mut units, value)?;
        Ok(String::from_utf16_lossy(&units))
    }

    /// Appends what `+` makes of the value.
    pub(crate) fn append_text(&mut self, units: &mut Vec<u16>, value: Value) -> Outcome<()> {
        let mut value = self.unboxed(value);
        if value.as_object().is_some_and(|object| self.class_of(object) != STRING) {
            value = self.call_named(value, "toString", &[])?;
        }
        if let Some(text) = self.utf16(value) {
            self.check_room(2 * (units.len() + text.len()))?;
            units.extend_from_slice(text);
        } else if let Value::Char(unit) = value {
            units.push(unit);
        } else {
            units.extend(primitive_text(value).encode_utf16());
        }
        Ok(())
    }
}

/// Arrays.
impl Vm {
    pub(crate) fn new_object_array(&mut self, elements: Vec<Value>) -> Outcome<ObjectId> {
        let class = self.array_class(Type::Class(OBJECT));
        self.object_of(class, &elements)
    }

    pub(crate) fn new_array(&mut self, of: Primitive, elements: Vec<Value>) -> Outcome<ObjectId> {
        let class = self.array_class(Type::Primitive(of));
        self.object_of(class, &elements)
    }

    pub(crate) fn new_array_of(
        &mut self,
        array_class: ClassId,
        elements: Vec<Value>,
    ) -> Outcome<ObjectId> {
        self.object_of(array_class, &elements)
    }

    /// `new T[2][3]`, with at least one length.
    pub(super) fn new_default_array(&mut self, class: ClassId, lengths: &[i32]) -> Outcome {
        if let Some(length) = lengths.iter().find(|&&length| length < 0) {
            return Err(self.throw("java.lang.NegativeArraySizeException", &length.to_string()));
        }
        let length = lengths[0] as usize;
        self.link(class);
        self.charge_object(length)?;
        let start = self.heap.values.len();
        let default = self.default_element(class);
        self.heap.values.resize(start + length, default);
        let array = self.heap.finish_object(class, start);
        if lengths.len() > 1
            && let Shape::Array(Type::Class(inner)) = self.classes[class].shape
        {
            for position in start..start + length {
                self.heap.values[position] = self.new_default_array(inner, &lengths[1..])?;
            }
        }
        Ok(array.into())
    }

    pub(crate) fn is_array(&self, object: ObjectId) -> bool {
        matches!(self.shape_of(object), Shape::Array(_))
    }

    pub(crate) fn default_element(&self, array_class: ClassId) -> Value {
        self.element_type(Type::Class(array_class)).map_or(Value::Null, Type::default_value)
    }

    #[inline]
    pub(crate) fn elements(&self, array: ObjectId) -> &[Value] {
        self.heap.values.get(self.heap.objects[array].range()).unwrap_or_default()
    }

    /// What is stored must have the elements' type already.
    #[inline]
    pub(crate) fn elements_mut(&mut self, array: ObjectId) -> &mut [Value] {
        self.heap.values.get_mut(self.heap.objects[array].range()).unwrap_or_default()
    }
}
