//! Runs calls, methods and lambdas.
//!
//! A caller pushes the receiver and the arguments, from `base` on. The callee pops them. If an
//! argument aborts, what was pushed stays until a `catch` or the end of the method.

use std::sync::Arc;

use smallvec::SmallVec;

use super::frame::Frame;
use super::statement::Flow;
use crate::java::abort::Outcome;
use crate::java::value::{ClassId, MethodId, Value};
use crate::java::vm::calls::NamedCall;
use crate::java::vm::class::{Body, NativeId, Shape};
use crate::java::vm::code::{
    Call, Code, Dispatch, DynamicCall, Expr, Function, FunctionId, Statement, Symbol,
};
use crate::java::vm::state::{CONSTRUCTOR, STRING, Vm};
use crate::java::vm::types::Type;

type Arguments = SmallVec<[Value; 6]>;

impl Vm {
    #[inline(never)]
    pub(super) fn eval_call(&mut self, call: &Call, frame: Frame) -> Outcome {
        let receiver = self.eval(&call.receiver, frame)?;
        let method = match (call.dispatch, receiver) {
            (Dispatch::Virtual, Value::Object(object)) => {
                let class = self.class_of(object);
                call.cache.get(class).unwrap_or_else(|| self.dispatch(call, class))
            }
            (Dispatch::Exact, Value::Object(_)) => call.method,
            (Dispatch::Static(class), _) if self.classes[class].is_initialized => call.method,
            _ => return self.eval_unready_call(call, receiver, frame),
        };
        match (&self.methods[method].body, receiver, &*call.arguments) {
            (&Body::Getter(field), Value::Object(object), []) => Ok(self.get(object, field)),
            // Most natives take their arguments without the stack.
            (&Body::Native { native, result }, _, arguments @ ([] | [_] | [_, _])) => {
                let mut values = [Value::Null; 2];
                for (value, argument) in values.iter_mut().zip(arguments) {
                    *value = self.eval(argument, frame)?;
                }
                let native = self.natives[native].native;
                self.at(frame, call.at, |vm| {
                    let value = native(vm, receiver, &values[..arguments.len()])?;
                    vm.convert(value, result)
                })
            }
            _ => {
                let base = self.push_arguments(receiver, &call.arguments, frame)?;
                self.at(frame, call.at, |vm| vm.invoke(method, base))
            }
        }
    }

    /// The arguments run before the class is initialized, and before a null receiver throws.
    #[cold]
    fn eval_unready_call(&mut self, call: &Call, receiver: Value, frame: Frame) -> Outcome {
        let base = self.push_arguments(receiver, &call.arguments, frame)?;
        self.at(frame, call.at, |vm| {
            let Dispatch::Static(class) = call.dispatch else {
                return Err(vm.cannot_invoke(vm.methods[call.method].name, receiver));
            };
            vm.initialize(class)?;
            vm.invoke(call.method, base)
        })
    }

    #[inline(never)]
    fn dispatch(&mut self, call: &Call, class: ClassId) -> MethodId {
        let method = self.find_override(class, call.method);
        call.cache.set(class, method);
        method
    }

    #[inline(always)]
    fn push_arguments(
        &mut self,
        receiver: Value,
        arguments: &[Expr],
        frame: Frame,
    ) -> Outcome<usize> {
        let base = self.stack.len();
        self.stack.push(receiver);
        for argument in arguments {
            let value = self.eval(argument, frame)?;
            self.stack.push(value);
        }
        Ok(base)
    }

    #[inline(never)]
    pub(super) fn eval_dynamic_call(&mut self, call: &DynamicCall, frame: Frame) -> Outcome {
        let receiver = self.eval(&call.receiver, frame)?;
        let base = self.push_arguments(receiver, &call.arguments, frame)?;
        let class = receiver.as_object().map(|object| self.class_of(object));
        self.at(frame, call.at, |vm| {
            let Some(method) = class.and_then(|class| call.cache.get(class)) else {
                return vm.bind_and_invoke(call, class, base);
            };
            if !call.arguments.is_empty() {
                vm.convert_arguments(method, base)?;
            }
            vm.invoke(method, base)
        })
    }

    #[inline(never)]
    fn bind_and_invoke(
        &mut self,
        call: &DynamicCall,
        class: Option<ClassId>,
        base: usize,
    ) -> Outcome {
        let DynamicCall { name, owner, is_virtual, ref types, .. } = *call;
        let Some(overload) = self.bind(NamedCall { name, owner, is_virtual, types }, base)? else {
            return self.invoke_function(base);
        };
        if let Some(class) = class
            && !overload.packs_varargs
            && !self.methods[overload.method].is_static
            && types.iter().all(|ty| ty.is_known())
        {
            call.cache.set(class, overload.method);
        }
        self.invoke(overload.method, base)
    }

    /// The arguments have the types of the parameters.
    #[inline]
    pub(in crate::java::vm) fn invoke(&mut self, method: MethodId, base: usize) -> Outcome {
        let result = match self.methods[method].body {
            Body::Code(ref code) => {
                let code = Arc::clone(code);
                self.run_code(&code, base)
            }
            Body::Native { native, result } => self.run_native(native, result, base),
            Body::Getter(field) => {
                Ok(self.stack[base].as_object().map_or(Value::Null, |this| self.get(this, field)))
            }
            _ => self.invoke_rare(method, base),
        };
        self.stack.truncate(base);
        result
    }

    #[inline(never)]
    fn invoke_rare(&mut self, method: MethodId, base: usize) -> Outcome {
        let class = self.methods[method].class;
        match self.methods[method].body {
            Body::EnumValues => self.enum_values(class),
            Body::EnumValueOf => self.enum_value_of(class, self.stack[base + 1]),
            Body::Abstract => {
                let signature = self.signature(method);
                let this = self.stack[base].as_object();
                if this.is_some_and(|this| self.shape_of(this) == Shape::Function) {
                    let value = self.invoke_function(base)?;
                    return self.convert(value, signature.result);
                }
                let class = this.map_or(class, |this| self.class_of(this));
                let name = self.methods[method].name;
                Err(self.unsupported(self.missing_method(class, name, &signature.parameters)))
            }
            _ => {
                self.prepare(method)?;
                self.invoke(method, base)
            }
        }
    }

    /// Leaves the frame on the stack.
    #[inline(always)]
    pub(in crate::java::vm) fn run_code(&mut self, code: &Code, base: usize) -> Outcome {
        self.stack.resize(base + code.slots, Value::Null);
        let frame = Frame { base, source: code.source };
        if let [Statement::Return(value)] = &*code.body {
            return self.nested(|vm| vm.eval(value, frame));
        }
        let flow = self.nested(|vm| vm.run_block(&code.body, frame))?;
        Ok(if flow == Flow::Return { self.returned } else { Value::Null })
    }

    #[inline(never)]
    fn run_native(&mut self, native: NativeId, result: Type, base: usize) -> Outcome {
        let native = self.natives[native].native;
        let value = self.nested(|vm| match vm.stack[base..] {
            [this] => native(vm, this, &[]),
            [this, first] => native(vm, this, &[first]),
            [this, first, second] => native(vm, this, &[first, second]),
            _ => {
                let values = Arguments::from_slice(&vm.stack[base..]);
                native(vm, values[0], &values[1..])
            }
        })?;
        self.convert(value, result)
    }

    /// Runs the lambda or the method reference that is the receiver.
    pub(in crate::java::vm) fn invoke_function(&mut self, base: usize) -> Outcome {
        let Value::Object(object) = self.stack[base] else { return Ok(Value::Null) };
        let header = self.heap.objects[object];
        let function = Arc::clone(&self.functions[FunctionId::from_raw(header.extra)]);
        let arguments = Arguments::from_slice(&self.stack[base + 1..]);
        self.stack.truncate(base);
        let Function::Lambda { code, captured, parameters, arity } = &*function else {
            let captured = Arguments::from_slice(self.elements(object));
            return self.nested(|vm| vm.run_reference(&function, &captured, &arguments));
        };
        if arguments.len() != *arity {
            return Err(self.unsupported("a lambda is called with the wrong number of arguments"));
        }
        self.stack.resize(base + code.slots, Value::Null);
        for (slot, value) in captured.iter().zip(&self.heap.values[header.range()]) {
            self.stack[base + slot.index()] = *value;
        }
        self.stack[base + parameters.index()..][..*arity].copy_from_slice(&arguments);
        let result = self.run_code(code, base);
        self.stack.truncate(base);
        result
    }

    fn run_reference(
        &mut self,
        function: &Function,
        captured: &[Value],
        arguments: &[Value],
    ) -> Outcome {
        match *function {
            Function::Bound { name, owner: Some(owner) } => {
                self.call_by_name(NamedCall::exactly_in(owner, name), captured[0], arguments)
            }
            Function::Bound { name, owner: None } => {
                self.call_by_name(NamedCall::on_receiver(name), captured[0], arguments)
            }
            Function::Unbound { name, class } => self.run_unbound(class, name, arguments),
            Function::Constructor { class, ref fields } => {
                if let (Shape::Array(_), [length]) = (self.classes[class].shape, arguments) {
                    return self.new_default_array(class, &[self.unboxed(*length).as_int()]);
                }
                if class == STRING {
                    return self.construct(class, arguments).map(Value::Object);
                }
                let object = self.allocate(class)?;
                for (&field, &value) in fields.iter().zip(captured) {
                    self.set(object, field, value);
                }
                self.call_by_name(
                    NamedCall::exactly_in(class, CONSTRUCTOR),
                    object.into(),
                    arguments,
                )?;
                Ok(object.into())
            }
            Function::Lambda { .. } => unreachable!("a lambda is no method reference"),
        }
    }

    fn run_unbound(
        &mut self,
        class: Option<ClassId>,
        name: Symbol,
        arguments: &[Value],
    ) -> Outcome {
        if let Some(class) = class {
            let first = self.stack.len();
            self.stack.extend_from_slice(arguments);
            let overload = self.select_by_values(class, name, &[], first);
            self.stack.truncate(first);
            if arguments.is_empty() || overload.is_some_and(|it| self.methods[it.method].is_static)
            {
                return self.call_by_name(
                    NamedCall::exactly_in(class, name),
                    Value::Null,
                    arguments,
                );
            }
        }
        let receiver = self.boxed(arguments.first().copied().unwrap_or(Value::Null))?;
        self.call_by_name(NamedCall::on_receiver(name), receiver, arguments.get(1..).unwrap_or(&[]))
    }
}
