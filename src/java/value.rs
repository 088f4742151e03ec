//! The values that Java code computes with.

pub(crate) use super::syntax::ast::Primitive;

index_vec::define_index_type! {
    /// An object of the heap. It is valid until the next `Vm::reset`.
    pub(crate) struct ObjectId = u32;
}

index_vec::define_index_type! {
    /// A class, an interface or an array type.
    pub(crate) struct ClassId = u32;
}

index_vec::define_index_type! {
    /// A method or a constructor.
    pub(crate) struct MethodId = u32;
}

index_vec::define_index_type! {
    /// An instance field, as its position in the objects of a class and of its subclasses.
    pub(crate) struct FieldId = u32;
}

/// A primitive, which carries its type, or a reference.
///
/// The wide tag puts every payload in the second word, so that a value moves as two words.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u64)]
pub(crate) enum Value {
    Null,
    Bool(bool),
    Byte(i8),
    Short(i16),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    Object(ObjectId),
}

/// The `as_` functions of numbers are Java's casts. They give zero for what is no number.
impl Value {
    #[inline]
    pub(crate) fn as_int(self) -> i32 {
        match self {
            Value::Int(number) => number,
            Value::Float(number) => number as i32,
            Value::Double(number) => number as i32,
            _ => self.as_long() as i32,
        }
    }

    #[inline]
    pub(crate) fn as_long(self) -> i64 {
        match self {
            Value::Byte(number) => number.into(),
            Value::Short(number) => number.into(),
            Value::Char(unit) => unit.into(),
            Value::Int(number) => number.into(),
            Value::Long(number) => number,
            Value::Float(number) => number as i64,
            Value::Double(number) => number as i64,
            Value::Null | Value::Bool(_) | Value::Object(_) => 0,
        }
    }

    pub(crate) fn as_float(self) -> f32 {
        match self {
            Value::Float(number) => number,
            Value::Double(number) => number as f32,
            _ => self.as_long() as f32,
        }
    }

    pub(crate) fn as_double(self) -> f64 {
        match self {
            Value::Float(number) => number.into(),
            Value::Double(number) => number,
            _ => self.as_long() as f64,
        }
    }

    #[inline]
    pub(crate) fn as_bool(self) -> bool {
        matches!(self, Value::Bool(true))
    }

    #[inline]
    pub(crate) fn as_object(self) -> Option<ObjectId> {
        match self {
            Value::Object(object) => Some(object),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn is_null(self) -> bool {
        matches!(self, Value::Null)
    }

    /// The type of a primitive, and `None` for a reference.
    #[inline]
    pub(crate) fn primitive(self) -> Option<Primitive> {
        match self {
            Value::Bool(_) => Some(Primitive::Boolean),
            Value::Byte(_) => Some(Primitive::Byte),
            Value::Short(_) => Some(Primitive::Short),
            Value::Char(_) => Some(Primitive::Char),
            Value::Int(_) => Some(Primitive::Int),
            Value::Long(_) => Some(Primitive::Long),
            Value::Float(_) => Some(Primitive::Float),
            Value::Double(_) => Some(Primitive::Double),
            Value::Null | Value::Object(_) => None,
        }
    }
}

impl From<ObjectId> for Value {
    fn from(object: ObjectId) -> Value {
        Value::Object(object)
    }
}

impl From<Option<ObjectId>> for Value {
    fn from(object: Option<ObjectId>) -> Value {
        object.map_or(Value::Null, Value::Object)
    }
}
