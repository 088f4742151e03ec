//! Static types, as far as they are known without generics.

use crate::java::value::{ClassId, Primitive, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Void,
    Null,
    Primitive(Primitive),
    /// Also an array.
    Class(ClassId),
    /// A lambda or a method reference, before it meets an interface.
    Function(FunctionShape),
    /// A reference whose class only the value can tell: a type variable, or a class that we lack.
    Erased,
    /// A reference or a primitive.
    Unknown,
}

/// What tells functional interfaces apart, in the choice of an overload.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FunctionShape {
    /// `None` for a method reference.
    pub arity: Option<u8>,
    pub gives_value: bool,
}

impl Type {
    pub const BOOLEAN: Type = Type::Primitive(Primitive::Boolean);
    pub const INT: Type = Type::Primitive(Primitive::Int);

    pub fn is_reference(self) -> bool {
        matches!(self, Type::Null | Type::Class(_) | Type::Function(_) | Type::Erased)
    }

    pub fn is_known(self) -> bool {
        !matches!(self, Type::Erased | Type::Unknown)
    }

    pub fn default_value(self) -> Value {
        match self {
            Type::Primitive(Primitive::Boolean) => Value::Bool(false),
            Type::Primitive(primitive) => cast(Value::Int(0), primitive),
            _ => Value::Null,
        }
    }
}

/// In the order of the enum's variants.
pub(super) const PRIMITIVES: [Primitive; 8] = [
    Primitive::Boolean,
    Primitive::Byte,
    Primitive::Short,
    Primitive::Char,
    Primitive::Int,
    Primitive::Long,
    Primitive::Float,
    Primitive::Double,
];

pub(super) fn keyword(primitive: Primitive) -> &'static str {
    ["boolean", "byte", "short", "char", "int", "long", "float", "double"][primitive as usize]
}

pub(super) fn box_name(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Boolean => "java.lang.Boolean",
        Primitive::Byte => "java.lang.Byte",
        Primitive::Short => "java.lang.Short",
        Primitive::Char => "java.lang.Character",
        Primitive::Int => "java.lang.Integer",
        Primitive::Long => "java.lang.Long",
        Primitive::Float => "java.lang.Float",
        Primitive::Double => "java.lang.Double",
    }
}

/// Whether `from` becomes `to` without a cast.
pub(super) fn widens(from: Primitive, to: Primitive) -> bool {
    match (from, to) {
        _ if from == to => true,
        (Primitive::Boolean, _) | (_, Primitive::Char) => false,
        _ => (from as usize) < (to as usize),
    }
}

/// The type in which an operator works on two numbers.
pub(super) fn promoted(left: Primitive, right: Primitive) -> Primitive {
    PRIMITIVES[(left as usize).max(right as usize).max(Primitive::Int as usize)]
}

/// Java's cast between primitives.
#[inline]
pub(super) fn cast(value: Value, to: Primitive) -> Value {
    match to {
        Primitive::Boolean => Value::Bool(value.as_bool()),
        Primitive::Byte => Value::Byte(value.as_int() as i8),
        Primitive::Short => Value::Short(value.as_int() as i16),
        Primitive::Char => Value::Char(value.as_int() as u16),
        Primitive::Int => Value::Int(value.as_int()),
        Primitive::Long => Value::Long(value.as_long()),
        Primitive::Float => Value::Float(value.as_float()),
        Primitive::Double => Value::Double(value.as_double()),
    }
}
