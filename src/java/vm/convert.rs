//! Subtypes, boxing and casts.

use super::class::{Class, Linking, Shape};
use super::limits::NULL_POINTER;
use super::state::{FIRST_BOX, FUNCTION, OBJECT, Vm};
use super::types::{Type, box_name, cast, keyword};
use crate::java::abort::{Abort, Outcome};
use crate::java::value::{ClassId, FieldId, ObjectId, Primitive, Value};

const BOX_VALUE: FieldId = FieldId::from_raw_unchecked(0);

pub(super) fn box_class(primitive: Primitive) -> ClassId {
    FIRST_BOX + primitive as usize
}

impl Vm {
    /// `instanceof`.
    #[inline]
    pub(crate) fn is_instance(&self, value: Value, class: ClassId) -> bool {
        value.as_object().is_some_and(|object| self.is_subclass(self.class_of(object), class))
    }

    /// `class` must be linked, as that of any object is.
    #[inline]
    pub(super) fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        class == of
            || self.classes[class].supertypes.contains(&of)
            || self.is_subarray(Type::Class(class), Type::Class(of))
    }

    fn is_subarray(&self, array: Type, of: Type) -> bool {
        match (self.element_type(array), self.element_type(of)) {
            (Some(Type::Class(element)), Some(Type::Class(of))) => self.is_subclass(element, of),
            (Some(element), Some(of)) => element.is_reference() && of.is_reference(),
            _ => false,
        }
    }

    pub(super) fn element_type(&self, array: Type) -> Option<Type> {
        let Type::Class(class) = array else { return None };
        let Shape::Array(element) = self.classes[class].shape else { return None };
        Some(element)
    }

    /// The primitive that a type is, or is the box of.
    pub(super) fn unboxed_type(&self, ty: Type) -> Option<Primitive> {
        match ty {
            Type::Primitive(primitive) => Some(primitive),
            Type::Class(class) => match self.classes[class].shape {
                Shape::Box(primitive) => Some(primitive),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    pub(super) fn type_of(&self, value: Value) -> Type {
        match value {
            Value::Object(object) => Type::Class(self.class_of(object)),
            _ => value.primitive().map_or(Type::Null, Type::Primitive),
        }
    }

    pub(super) fn type_name(&self, ty: Type) -> &str {
        match ty {
            Type::Void => "void",
            Type::Null => "null",
            Type::Primitive(primitive) => keyword(primitive),
            Type::Class(class) => self.simple_name(class),
            Type::Function(_) => "lambda",
            Type::Erased | Type::Unknown => "Object",
        }
    }

    /// A primitive's box, which small values share as in Java. A reference stays as it is.
    pub(crate) fn boxed(&mut self, value: Value) -> Outcome {
        let Some(primitive) = value.primitive() else { return Ok(value) };
        let class = box_class(primitive);
        let key = match value {
            Value::Bool(truth) => truth.into(),
            Value::Float(_) | Value::Double(_) => i64::MAX,
            _ => value.as_long(),
        };
        let is_shared = (-128..=127).contains(&key);
        if is_shared && let Some(&shared) = self.heap.boxes.get(&(class, key)) {
            return Ok(shared.into());
        }
        let object = self.object_of(class, &[value])?;
        if is_shared {
            self.heap.boxes.insert((class, key), object);
        }
        Ok(object.into())
    }

    /// The primitive in a box. Anything else stays as it is.
    #[inline]
    pub(crate) fn unboxed(&self, value: Value) -> Value {
        match value {
            Value::Object(object) if matches!(self.shape_of(object), Shape::Box(_)) => {
                self.get(object, BOX_VALUE)
            }
            _ => value,
        }
    }

    /// Converts as an assignment does, and takes a reference's class on trust.
    #[inline(always)]
    pub(super) fn convert(&mut self, value: Value, to: Type) -> Outcome {
        match (value, to) {
            (_, Type::Void | Type::Unknown)
            | (Value::Int(_), Type::Primitive(Primitive::Int))
            | (Value::Bool(_), Type::Primitive(Primitive::Boolean))
            | (Value::Char(_), Type::Primitive(Primitive::Char))
            | (Value::Null, Type::Class(_) | Type::Erased)
            | (Value::Object(_), Type::Erased) => Ok(value),
            (Value::Object(object), Type::Class(_)) if self.class_of(object) != FUNCTION => {
                Ok(value)
            }
            _ => self.cast(value, to),
        }
    }

    /// Converts as a cast does.
    pub(super) fn cast(&mut self, value: Value, to: Type) -> Outcome {
        match (value, to) {
            (_, Type::Primitive(primitive)) => self.cast_to_primitive(value, primitive),
            (Value::Null, _) => Ok(value),
            (Value::Object(object), Type::Class(class)) => {
                if self.is_subclass(self.class_of(object), class) || self.adopt(object, class) {
                    return Ok(value);
                }
                let name = self.class_name(class).to_owned();
                Err(self.cannot_cast(value, &name))
            }
            (_, Type::Class(_)) => match self.unboxed_type(to) {
                Some(primitive) => self.boxed(cast(value, primitive)),
                None => self.boxed(value),
            },
            (_, Type::Erased) => self.boxed(value),
            _ => Ok(value),
        }
    }

    #[inline]
    fn cast_to_primitive(&mut self, value: Value, to: Primitive) -> Outcome {
        match self.unboxed(value) {
            Value::Null => Err(self.throw(NULL_POINTER, "Cannot unbox a null value")),
            Value::Object(_) => Err(self.cannot_cast(value, box_name(to))),
            plain if matches!(plain, Value::Bool(_)) != (to == Primitive::Boolean) => {
                Err(self.cannot_cast(value, box_name(to)))
            }
            plain => Ok(cast(plain, to)),
        }
    }

    #[cold]
    fn cannot_cast(&mut self, value: Value, to: &str) -> Abort {
        let from = match self.type_of(value) {
            Type::Class(class) => self.class_name(class),
            other => self.type_name(other),
        };
        let message = format!("class {from} cannot be cast to class {to}");
        self.throw("java.lang.ClassCastException", &message)
    }

    /// Makes a lambda that has no interface yet an instance of `interface`.
    fn adopt(&mut self, object: ObjectId, interface: ClassId) -> bool {
        if self.class_of(object) != FUNCTION {
            return false;
        }
        self.link(interface);
        if self.classes[interface].shape != Shape::Interface {
            return false;
        }
        self.heap.objects[object].class = self.function_class(interface);
        true
    }

    fn function_class(&mut self, interface: ClassId) -> ClassId {
        if let Some(class) = self.classes[interface].function_class {
            return class;
        }
        let class = self.classes.next_idx();
        let mut supertypes = vec![class, OBJECT];
        supertypes.extend(self.classes[interface].supertypes.iter().filter(|&&it| it != OBJECT));
        self.classes[interface].function_class = Some(class);
        self.classes.push(Class {
            name: format!("{}$$Lambda", self.class_name(interface)),
            simple_name: self.simple_name(interface).to_owned(),
            shape: Shape::Function,
            linking: Linking::Done,
            superclass: Some(OBJECT),
            supertypes,
            ..Class::default()
        })
    }
}
