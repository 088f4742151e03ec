//! Chooses among overloads, in Java's three phases.

use smallvec::SmallVec;

use super::class::{Overload, OverloadKey, Shape, Signature};
use super::code::Symbol;
use super::convert::box_class;
use super::state::{CONSTRUCTOR, FUNCTION, OBJECT, Vm};
use super::types::{Type, widens};
use crate::java::value::{ClassId, MethodId, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Subtyping,
    Boxing,
    Varargs,
}

impl Vm {
    /// The overload for arguments whose types are all known.
    pub(super) fn select(&mut self, methods: &[MethodId], arguments: &[Type]) -> Option<Overload> {
        [Phase::Subtyping, Phase::Boxing, Phase::Varargs].into_iter().find_map(|phase| {
            let mut best: Option<Overload> = None;
            for overload in self.applicable(methods, arguments, phase) {
                if best.is_none_or(|best| self.is_more_specific(overload, best)) {
                    best = Some(overload);
                }
            }
            best
        })
    }

    /// Every overload that the values of arguments of unknown type could select.
    pub(super) fn possible_overloads(
        &mut self,
        methods: &[MethodId],
        arguments: &[Type],
    ) -> Vec<Overload> {
        let mut possible = self.applicable(methods, arguments, Phase::Boxing);
        possible.extend(self.applicable(methods, arguments, Phase::Varargs));
        possible
    }

    /// The overload for the arguments on the stack from `first` on. `types` has their static
    /// types, as far as there are any.
    pub(super) fn select_by_values(
        &mut self,
        class: ClassId,
        name: Symbol,
        types: &[Type],
        first: usize,
    ) -> Option<Overload> {
        // A null of unknown type is more likely an object than, say, the array of a varargs.
        let arguments = self.argument_types(types, first, Type::Class(OBJECT));
        let found = self.select_cached(OverloadKey { class, name, arguments });
        if found.is_some() || !self.stack[first..].contains(&Value::Null) {
            return found;
        }
        let arguments = self.argument_types(types, first, Type::Null);
        self.select_cached(OverloadKey { class, name, arguments })
    }

    pub(super) fn argument_types(
        &self,
        types: &[Type],
        first: usize,
        null: Type,
    ) -> SmallVec<[Type; 4]> {
        let mut arguments = SmallVec::new();
        for (position, &value) in self.stack[first..].iter().enumerate() {
            arguments.push(match types.get(position) {
                Some(&ty) if ty.is_known() => ty,
                _ if value.is_null() => null,
                _ => self.type_of(value),
            });
        }
        arguments
    }

    fn select_cached(&mut self, key: OverloadKey) -> Option<Overload> {
        if let Some(&known) = self.overloads.get(&key) {
            return known;
        }
        let methods = self.methods_named(key.class, key.name);
        let found = self.select(&methods, &key.arguments);
        self.overloads.insert(key, found);
        found
    }

    fn applicable(
        &mut self,
        methods: &[MethodId],
        arguments: &[Type],
        phase: Phase,
    ) -> Vec<Overload> {
        let packs_varargs = phase == Phase::Varargs;
        let mut applicable = Vec::new();
        for &method in methods {
            let arity = self.methods[method].arity;
            let fits =
                if packs_varargs { arguments.len() + 1 >= arity } else { arguments.len() == arity };
            if !fits {
                continue;
            }
            let signature = self.signature(method);
            if packs_varargs && !signature.is_varargs {
                continue;
            }
            let overload = Overload { method, packs_varargs };
            let accepts_all = arguments.iter().enumerate().all(|(position, &argument)| {
                let parameter = self.parameter_type(&signature, overload, position);
                self.accepts(parameter, argument, phase)
            });
            if accepts_all {
                applicable.push(overload);
            }
        }
        applicable
    }

    /// The type that the argument at `position` is converted to.
    pub(super) fn parameter_type(
        &self,
        signature: &Signature,
        overload: Overload,
        position: usize,
    ) -> Type {
        let last = signature.parameters.len() - 1;
        if overload.packs_varargs && position >= last {
            self.element_type(signature.parameters[last]).unwrap_or(Type::Erased)
        } else {
            signature.parameters[position]
        }
    }

    fn accepts(&mut self, parameter: Type, argument: Type, phase: Phase) -> bool {
        let may_box = phase != Phase::Subtyping;
        match (parameter, argument) {
            (_, Type::Unknown) => true,
            (_, Type::Void) => false,
            (Type::Primitive(to), Type::Primitive(from)) => widens(from, to),
            (Type::Primitive(_), Type::Erased) => may_box,
            (Type::Primitive(to), _) => {
                may_box && self.unboxed_type(argument).is_some_and(|from| widens(from, to))
            }
            (_, Type::Primitive(from)) => {
                may_box && self.accepts(parameter, Type::Class(box_class(from)), phase)
            }
            // A lambda's value can be dropped, but an interface that takes it comes first.
            (Type::Class(to), Type::Function(shape)) => {
                let Some(method) = self.functional_method(to) else { return false };
                let needs_value = self.signature(method).result != Type::Void;
                shape.arity.is_none_or(|arity| usize::from(arity) == self.methods[method].arity)
                    && (may_box || shape.gives_value == needs_value)
            }
            (_, Type::Function(_)) => may_box,
            (Type::Class(to), Type::Class(FUNCTION)) => {
                self.link(to);
                to == OBJECT || self.classes[to].shape == Shape::Interface
            }
            (Type::Class(to), Type::Class(from)) if to != from && to != OBJECT => {
                self.link(from);
                self.is_subclass(from, to)
            }
            _ => true,
        }
    }

    fn is_more_specific(&mut self, overload: Overload, other: Overload) -> bool {
        self.is_as_specific(overload, other) && !self.is_as_specific(other, overload)
    }

    fn is_as_specific(&mut self, overload: Overload, other: Overload) -> bool {
        let own = self.signature(overload.method);
        let others = self.signature(other.method);
        (0..own.parameters.len().max(others.parameters.len())).all(|position| {
            let own = match self.parameter_type(&own, overload, position) {
                Type::Erased => Type::Class(OBJECT),
                known => known,
            };
            let others = self.parameter_type(&others, other, position);
            self.accepts(others, own, Phase::Subtyping)
        })
    }

    /// Why a call has no method.
    pub(super) fn missing_method(&self, class: ClassId, name: Symbol, types: &[Type]) -> String {
        if let Some(defect) = &self.classes[class].defect {
            return defect.reason.clone();
        }
        let types: Vec<&str> = types.iter().map(|&ty| self.type_name(ty)).collect();
        let types = types.join(", ");
        let class = self.simple_name(class);
        if name == CONSTRUCTOR {
            format!("the constructor `{class}({types})` is not available")
        } else {
            format!("the method `{class}.{}({types})` is not available", self.symbol_text(name))
        }
    }
}
