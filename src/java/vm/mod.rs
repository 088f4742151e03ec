//! The interpreter.
#![allow(unused_variables, clippy::ptr_arg)]

use std::any::Any;
use std::sync::Arc;

use super::abort::{Abort, Outcome, Place};
use super::classpath::Classpath;
use super::sandbox::Sandbox;
use super::value::{ClassId, FieldId, MethodId, ObjectId, Primitive, Value};

pub(crate) type Native = fn(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome;

pub(crate) struct Vm {
    pub embedder: Box<dyn Any + Send + Sync>,
}

pub(crate) fn primitive_text(value: Value) -> String {
    todo!()
}

impl Vm {
    pub(crate) fn new(classpath: Arc<Classpath>) -> Vm {
        todo!()
    }
    pub(crate) fn reset(&mut self, sandbox: Sandbox) {
        todo!()
    }
    pub(crate) fn register(&mut self, class: &'static str, natives: &[(&'static str, Native)]) {
        todo!()
    }
    pub(crate) fn class(&mut self, name: &str) -> Outcome<ClassId> {
        todo!()
    }
    pub(crate) fn class_of(&self, object: ObjectId) -> ClassId {
        todo!()
    }
    pub(crate) fn class_name(&self, class: ClassId) -> &str {
        todo!()
    }
    pub(crate) fn simple_name(&self, class: ClassId) -> &str {
        todo!()
    }
    pub(crate) fn superclass(&mut self, class: ClassId) -> Option<ClassId> {
        todo!()
    }
    pub(crate) fn class_object(&mut self, class: ClassId) -> Outcome<ObjectId> {
        todo!()
    }
    pub(crate) fn class_denoted(&self, object: ObjectId) -> Option<ClassId> {
        todo!()
    }
    pub(crate) fn enum_constants(&mut self, class: ClassId) -> Outcome<Vec<Value>> {
        todo!()
    }
    pub(crate) fn record_components(&self, class: ClassId) -> Vec<(String, FieldId)> {
        todo!()
    }
    pub(crate) fn is_instance(&self, value: Value, class: ClassId) -> bool {
        todo!()
    }
    pub(crate) fn construct(&mut self, class: ClassId, arguments: &[Value]) -> Outcome<ObjectId> {
        todo!()
    }
    pub(crate) fn allocate(&mut self, class: ClassId) -> Outcome<ObjectId> {
        todo!()
    }
    pub(crate) fn clone_object(&mut self, object: ObjectId) -> Outcome<ObjectId> {
        todo!()
    }
    pub(crate) fn field(&mut self, class: ClassId, name: &str) -> Option<FieldId> {
        todo!()
    }
    pub(crate) fn get(&self, object: ObjectId, field: FieldId) -> Value {
        todo!()
    }
    pub(crate) fn set(&mut self, object: ObjectId, field: FieldId, value: Value) {
        todo!()
    }
    pub(crate) fn assign(&mut self, object: ObjectId, name: &str, value: Value) -> Outcome<bool> {
        todo!()
    }
    pub(crate) fn method(&mut self, class: ClassId, name: &str, arity: usize) -> Option<MethodId> {
        todo!()
    }
    pub(crate) fn declaring_class(&self, method: MethodId) -> ClassId {
        todo!()
    }
    pub(crate) fn call(&mut self, method: MethodId, this: Value, arguments: &[Value]) -> Outcome {
        todo!()
    }
    pub(crate) fn call_named(&mut self, this: Value, name: &str, arguments: &[Value]) -> Outcome {
        todo!()
    }
    pub(crate) fn call_static(
        &mut self,
        class: ClassId,
        name: &str,
        arguments: &[Value],
    ) -> Outcome {
        todo!()
    }
    pub(crate) fn call_with_locals(
        &mut self,
        method: MethodId,
        this: Value,
        arguments: &[Value],
        locals: &mut Vec<Value>,
    ) -> Outcome {
        todo!()
    }
    pub(crate) fn string(&mut self, text: &str) -> Outcome {
        todo!()
    }
    pub(crate) fn string_from_utf16(&mut self, units: Vec<u16>) -> Outcome {
        todo!()
    }
    pub(crate) fn intern(&mut self, text: &str) -> Outcome {
        todo!()
    }
    pub(crate) fn utf16(&self, value: Value) -> Option<&[u16]> {
        todo!()
    }
    pub(crate) fn text(&self, value: Value) -> Option<String> {
        todo!()
    }
    pub(crate) fn to_text(&mut self, value: Value) -> Outcome<String> {
        todo!()
    }
    pub(crate) fn new_object_array(&mut self, elements: Vec<Value>) -> Outcome<ObjectId> {
        todo!()
    }
    pub(crate) fn new_array(
        &mut self,
        element: Primitive,
        elements: Vec<Value>,
    ) -> Outcome<ObjectId> {
        todo!()
    }
    pub(crate) fn new_array_of(
        &mut self,
        array_class: ClassId,
        elements: Vec<Value>,
    ) -> Outcome<ObjectId> {
        todo!()
    }
    pub(crate) fn is_array(&self, object: ObjectId) -> bool {
        todo!()
    }
    pub(crate) fn default_element(&self, array_class: ClassId) -> Value {
        todo!()
    }
    pub(crate) fn elements(&self, array: ObjectId) -> &[Value] {
        todo!()
    }
    pub(crate) fn elements_mut(&mut self, array: ObjectId) -> &mut [Value] {
        todo!()
    }
    pub(crate) fn boxed(&mut self, value: Value) -> Outcome {
        todo!()
    }
    pub(crate) fn unboxed(&self, value: Value) -> Value {
        todo!()
    }
    pub(crate) fn set_payload<T: Any + Send + Sync>(&mut self, object: ObjectId, payload: T) {
        todo!()
    }
    pub(crate) fn payload<T: Any>(&self, object: ObjectId) -> Option<&T> {
        todo!()
    }
    pub(crate) fn payload_mut<T: Any>(&mut self, object: ObjectId) -> Option<&mut T> {
        todo!()
    }
    pub(crate) fn charge(&mut self, bytes: usize) -> Outcome<()> {
        todo!()
    }
    pub(crate) fn throw(&mut self, class: &str, message: &str) -> Abort {
        todo!()
    }
    pub(crate) fn unsupported(&self, reason: impl Into<String>) -> Abort {
        todo!()
    }
    pub(crate) fn trace(&self) -> Vec<Place> {
        todo!()
    }
    pub(crate) fn trace_of(&self, thrown: ObjectId) -> &[Place] {
        todo!()
    }
    pub(crate) fn sandbox(&self) -> &Sandbox {
        todo!()
    }
    pub(crate) fn sandbox_mut(&mut self) -> &mut Sandbox {
        todo!()
    }
    pub(crate) fn classpath(&self) -> &Arc<Classpath> {
        todo!()
    }
}
