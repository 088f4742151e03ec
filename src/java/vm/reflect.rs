//! What natives and the embedder can ask about classes and their members.

use super::class::{Linking, Storage};
use super::state::{CLASS, Vm};
use super::types::Type;
use crate::java::abort::Outcome;
use crate::java::value::{ClassId, FieldId, MethodId, ObjectId, Value};

impl Vm {
    /// A class by its qualified name, such as `a.b.Outer.Inner`.
    pub(crate) fn class(&mut self, name: &str) -> Outcome<ClassId> {
        if let Some(&class) = self.classes_by_name.get(name) {
            return Ok(class);
        }
        let Some(class) = self.qualified_class(name).or_else(|| self.class_in_any_package(name))
        else {
            return Err(self.unsupported(format!("the class `{name}` is not available")));
        };
        self.check_usable(class)?;
        self.classes_by_name.insert(name.to_owned(), class);
        Ok(class)
    }

    pub(crate) fn class_name(&self, class: ClassId) -> &str {
        &self.classes[class].name
    }

    /// Empty for an anonymous class.
    pub(crate) fn simple_name(&self, class: ClassId) -> &str {
        &self.classes[class].simple_name
    }

    pub(crate) fn superclass(&mut self, class: ClassId) -> Option<ClassId> {
        self.link(class);
        self.classes[class].superclass
    }

    /// The one `java.lang.Class` of a class.
    pub(crate) fn class_object(&mut self, class: ClassId) -> Outcome<ObjectId> {
        if let Some(&object) = self.heap.class_objects.get(&class) {
            return Ok(object);
        }
        let object = self.allocate(CLASS)?;
        self.set_payload(object, class);
        self.heap.class_objects.insert(class, object);
        Ok(object)
    }

    pub(crate) fn class_denoted(&self, object: ObjectId) -> Option<ClassId> {
        self.payload(object).copied()
    }

    pub(crate) fn enum_constants(&mut self, class: ClassId) -> Outcome<Vec<Value>> {
        self.initialize(class)?;
        Ok(self.classes[class].enum_constants.iter().map(|&id| self.statics[id]).collect())
    }

    /// For the class of an object.
    pub(crate) fn record_components(&self, class: ClassId) -> Vec<(String, FieldId)> {
        debug_assert!(self.classes[class].linking == Linking::Done);
        self.classes[class].components.clone()
    }

    /// An instance field, which may be inherited. It is valid for subclasses too.
    pub(crate) fn field(&mut self, class: ClassId, name: &str) -> Option<FieldId> {
        let name = self.symbol(name);
        let field = self.find_field(class, name)?;
        match self.fields[field].storage {
            Storage::Instance(field) => Some(field),
            Storage::Static(_) => None,
        }
    }

    /// Assigns to an instance field or a static one. False if there is no such field.
    pub(crate) fn assign(&mut self, object: ObjectId, name: &str, value: Value) -> Outcome<bool> {
        let name = self.symbol(name);
        let Some(field) = self.find_field(self.class_of(object), name) else { return Ok(false) };
        let ty = self.field_type(field);
        let value = self.cast(value, ty)?;
        match self.fields[field].storage {
            Storage::Instance(field) => self.set(object, field, value),
            Storage::Static(id) => {
                self.initialize(self.fields[field].class)?;
                self.statics[id] = value;
            }
        }
        Ok(true)
    }

    /// The most derived method with this name and number of parameters.
    pub(crate) fn method(&mut self, class: ClassId, name: &str, arity: usize) -> Option<MethodId> {
        let name = self.symbol(name);
        let methods = self.methods_named(class, name);
        methods.into_iter().find(|&method| self.methods[method].arity == arity)
    }

    pub(crate) fn declaring_class(&self, method: MethodId) -> ClassId {
        self.methods[method].class
    }

    pub(super) fn enum_values(&mut self, class: ClassId) -> Outcome {
        let constants = self.enum_constants(class)?;
        let array_class = self.array_class(Type::Class(class));
        self.object_of(array_class, &constants).map(Value::Object)
    }

    pub(super) fn enum_value_of(&mut self, class: ClassId, name: Value) -> Outcome {
        let Some(text) = self.text(name) else {
            return Err(self.throw(super::limits::NULL_POINTER, "Name is null"));
        };
        for constant in self.enum_constants(class)? {
            let own_name = self.enum_name(constant);
            if self.utf16(own_name) == self.utf16(name) {
                return Ok(constant);
            }
        }
        let message = format!("No enum constant {}.{text}", self.class_name(class));
        Err(self.throw("java.lang.IllegalArgumentException", &message))
    }

    pub(super) fn enum_name(&mut self, constant: Value) -> Value {
        match (constant, self.field(super::state::ENUM, "name")) {
            (Value::Object(object), Some(field)) => self.get(object, field),
            _ => Value::Null,
        }
    }
}
