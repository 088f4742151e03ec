//! Calls from Rust into Java, calls by name, and the initialization of classes.
//!
//! A caller pushes the receiver and the arguments, from `base` on. The callee pops them.

use super::class::{Body, Overload, Shape};
use super::code::{Function, FunctionId, Symbol};
use super::limits::NULL_POINTER;
use super::state::{CONSTRUCTOR, FUNCTION, STRING, Vm};
use super::types::Type;
use crate::java::abort::{Abort, Outcome};
use crate::java::value::{ClassId, MethodId, ObjectId, Value};

/// A call whose overload the values select.
#[derive(Clone, Copy)]
pub(super) struct NamedCall<'a> {
    pub name: Symbol,
    /// Where to look for the method, if not in the receiver's class.
    pub owner: Option<ClassId>,
    pub is_virtual: bool,
    /// The static types of the arguments, or nothing.
    pub types: &'a [Type],
}

impl NamedCall<'_> {
    pub fn on_receiver(name: Symbol) -> NamedCall<'static> {
        NamedCall { name, owner: None, is_virtual: true, types: &[] }
    }

    pub fn exactly_in(class: ClassId, name: Symbol) -> NamedCall<'static> {
        NamedCall { name, owner: Some(class), is_virtual: false, types: &[] }
    }
}

impl Vm {
    /// Runs this very method, not an override of it.
    pub(crate) fn call(&mut self, method: MethodId, this: Value, arguments: &[Value]) -> Outcome {
        let base = self.push_converted(method, this, arguments)?;
        self.invoke(method, base)
    }

    /// Like `call`, but the method's locals other than its parameters start as the last such call
    /// left them in `locals`.
    pub(crate) fn call_with_locals(
        &mut self,
        method: MethodId,
        this: Value,
        arguments: &[Value],
        locals: &mut Vec<Value>,
    ) -> Outcome {
        self.prepare(method)?;
        let base = self.push_converted(method, this, arguments)?;
        let Body::Code(code) = &self.methods[method].body else { return self.invoke(method, base) };
        let code = code.clone();
        let first_local = self.stack.len();
        self.stack.extend_from_slice(locals);
        let result = self.run_code(&code, base);
        locals.clear();
        locals.extend_from_slice(&self.stack[first_local..base + code.slots]);
        self.stack.truncate(base);
        result
    }

    /// Calls as Java would, with the overload that the values select.
    pub(crate) fn call_named(&mut self, this: Value, name: &str, arguments: &[Value]) -> Outcome {
        let call = NamedCall::on_receiver(self.symbol(name));
        let this = self.boxed(this)?;
        self.call_by_name(call, this, arguments)
    }

    pub(crate) fn call_static(
        &mut self,
        class: ClassId,
        name: &str,
        arguments: &[Value],
    ) -> Outcome {
        let call = NamedCall::exactly_in(class, self.symbol(name));
        self.call_by_name(call, Value::Null, arguments)
    }

    pub(crate) fn construct(&mut self, class: ClassId, arguments: &[Value]) -> Outcome<ObjectId> {
        if class == STRING {
            let string = self.call_static(STRING, "$new", arguments)?;
            return string.as_object().ok_or_else(|| self.unsupported("a new string is null"));
        }
        let object = self.allocate(class)?;
        self.call_by_name(NamedCall::exactly_in(class, CONSTRUCTOR), object.into(), arguments)?;
        Ok(object)
    }

    pub(super) fn call_by_name(
        &mut self,
        call: NamedCall,
        this: Value,
        arguments: &[Value],
    ) -> Outcome {
        let base = self.stack.len();
        self.stack.push(this);
        self.stack.extend_from_slice(arguments);
        self.invoke_named(call, base)
    }

    #[inline]
    fn push_converted(
        &mut self,
        method: MethodId,
        this: Value,
        arguments: &[Value],
    ) -> Outcome<usize> {
        let info = &self.methods[method];
        if arguments.len() != info.arity {
            let types: Vec<Type> = arguments.iter().map(|&value| self.type_of(value)).collect();
            return Err(self.unsupported(self.missing_method(info.class, info.name, &types)));
        }
        if info.is_static {
            self.initialize(info.class)?;
        }
        let base = self.stack.len();
        self.stack.push(this);
        if !arguments.is_empty() {
            self.stack.extend_from_slice(arguments);
            self.convert_arguments(method, base).inspect_err(|_| self.stack.truncate(base))?;
        }
        Ok(base)
    }

    pub(super) fn invoke_named(&mut self, call: NamedCall, base: usize) -> Outcome {
        let result = match self.bind(call, base) {
            Ok(Some(overload)) => self.invoke(overload.method, base),
            Ok(None) => self.invoke_function(base),
            Err(abort) => Err(abort),
        };
        self.stack.truncate(base);
        result
    }

    /// Finds the method to run, and converts the arguments for it. Gives `None` for a lambda that
    /// has no interface, whose one method has any name.
    pub(super) fn bind(&mut self, call: NamedCall, base: usize) -> Outcome<Option<Overload>> {
        let receiver = self.stack[base].as_object().map(|object| self.class_of(object));
        let Some(class) = call.owner.or(receiver) else {
            return Err(self.cannot_invoke(call.name, self.stack[base]));
        };
        let Some(mut overload) = self.select_by_values(class, call.name, call.types, base + 1)
        else {
            if class == FUNCTION {
                let Some(interface) = self.interface_with_default(call.name, base) else {
                    return Ok(None);
                };
                self.cast(self.stack[base], Type::Class(interface))?;
                return self.bind(call, base);
            }
            let types = self.argument_types(call.types, base + 1, Type::Null);
            return Err(self.unsupported(self.missing_method(class, call.name, &types)));
        };
        if overload.packs_varargs {
            self.pack_varargs(overload, base)?;
        }
        self.convert_arguments(overload.method, base)?;
        if self.methods[overload.method].is_static {
            self.initialize(self.methods[overload.method].class)?;
            return Ok(Some(overload));
        }
        let Some(receiver) = receiver else {
            return Err(self.cannot_invoke(call.name, self.stack[base]));
        };
        if call.is_virtual && (receiver != class || self.methods[overload.method].is_abstract) {
            overload.method = self.find_override(receiver, overload.method);
        }
        Ok(Some(overload))
    }

    /// A lambda that has only passed through type variables has met no interface. If a default
    /// method of the JDK is called on it, the method's name tells which it has.
    fn interface_with_default(&mut self, name: Symbol, base: usize) -> Option<ClassId> {
        let function = self.heap.objects[self.stack[base].as_object()?].extra;
        let is_binary = matches!(
            *self.functions[FunctionId::from_raw(function)],
            Function::Lambda { arity: 2, .. }
        );
        let interface = match self.symbol_text(name) {
            "and" | "or" | "negate" if is_binary => "java.util.function.BiPredicate",
            "and" | "or" | "negate" => "java.util.function.Predicate",
            "andThen" if is_binary => "java.util.function.BiFunction",
            "andThen" | "compose" => "java.util.function.Function",
            "reversed" => "java.util.Comparator",
            other if other.starts_with("thenComparing") => "java.util.Comparator",
            _ => return None,
        };
        self.top_level_class(interface)
    }

    #[cold]
    pub(super) fn cannot_invoke(&mut self, name: Symbol, receiver: Value) -> Abort {
        let name = self.symbol_text(name);
        if receiver.is_null() {
            let message = format!("Cannot invoke \"{name}()\" because the value is null");
            return self.throw(NULL_POINTER, &message);
        }
        self.unsupported(format!("`{name}` is called on a primitive value"))
    }

    pub(super) fn convert_arguments(&mut self, method: MethodId, base: usize) -> Outcome<()> {
        for position in 0..self.methods[method].arity {
            let ty = match &self.methods[method].signature {
                Some(signature) => signature.parameters[position],
                None => self.signature(method).parameters[position],
            };
            let slot = base + 1 + position;
            self.stack[slot] = self.convert(self.stack[slot], ty)?;
        }
        Ok(())
    }

    fn pack_varargs(&mut self, overload: Overload, base: usize) -> Outcome<()> {
        let signature = self.signature(overload.method);
        let last = signature.parameters.len() - 1;
        let element = self.parameter_type(&signature, overload, last);
        let mut elements = self.stack.split_off(base + 1 + last);
        for value in &mut elements {
            *value = self.convert(*value, element)?;
        }
        let class = self.array_class(element);
        let array = self.object_of(class, &elements)?;
        self.stack.push(array.into());
        Ok(())
    }

    /// Runs the static initializers of a class and its superclasses, once between two resets.
    #[inline(always)]
    pub(super) fn initialize(&mut self, class: ClassId) -> Outcome<()> {
        if self.classes[class].is_initialized { Ok(()) } else { self.initialize_pending(class) }
    }

    #[cold]
    fn initialize_pending(&mut self, class: ClassId) -> Outcome<()> {
        match self.classes[class].failed_initialization.clone() {
            Some(Abort::Thrown(_)) => {
                let message = format!("Could not initialize class {}", self.class_name(class));
                return Err(self.throw("java.lang.NoClassDefFoundError", &message));
            }
            Some(abort) => return Err(abort),
            None => self.check_usable(class)?,
        }
        self.classes[class].is_initialized = true;
        self.initialized.push(class);
        let Err(mut abort) = self.nested(|vm| vm.run_static_initializers(class)) else {
            return Ok(());
        };
        self.classes[class].is_initialized = false;
        self.classes[class].failed_initialization = Some(abort.clone());
        if let Abort::Thrown(thrown) = abort {
            let error = self.class("java.lang.Error")?;
            if !self.is_instance(thrown.into(), error) {
                abort = self.throw_with("java.lang.ExceptionInInitializerError", thrown.into());
            }
        }
        Err(abort)
    }

    fn run_static_initializers(&mut self, class: ClassId) -> Outcome<()> {
        if self.classes[class].shape != Shape::Interface
            && let Some(superclass) = self.classes[class].superclass
        {
            self.initialize(superclass)?;
        }
        if let Some(initializer) = self.classes[class].static_initializer {
            self.call(initializer, Value::Null, &[])?;
        }
        Ok(())
    }
}
