//! Compiles calls of methods and constructors.

use super::compiler::{Compiler, Typed};
use super::names::{Meaning, unresolved};
use crate::java::syntax::ast::{self, ExprKind};
use crate::java::value::{ClassId, MethodId, Value};
use crate::java::vm::class::Overload;
use crate::java::vm::code::{Call, Dispatch, DynamicCall, Expr, InlineCache, Offset, Symbol};
use crate::java::vm::state::CONSTRUCTOR;
use crate::java::vm::types::Type;

/// A call whose receiver and arguments are compiled, and whose method is not chosen yet.
pub(super) struct Site {
    /// `None` in a static context.
    pub receiver: Option<Expr>,
    pub name: Symbol,
    pub arguments: Vec<Typed>,
    pub is_virtual: bool,
    pub at: usize,
}

impl Site {
    fn types(&self) -> Vec<Type> {
        self.arguments.iter().map(|argument| argument.ty).collect()
    }

    fn dynamic(self, owner: Option<ClassId>) -> Expr {
        Expr::DynamicCall(Box::new(DynamicCall {
            name: self.name,
            owner,
            is_virtual: self.is_virtual,
            types: self.types().into(),
            receiver: self.receiver.unwrap_or(Expr::Constant(Value::Null)),
            arguments: self.arguments.into_iter().map(|argument| argument.expr).collect(),
            cache: InlineCache::new(),
            at: self.at as Offset,
        }))
    }
}

pub(super) fn exact_call(method: MethodId, receiver: Expr, at: usize) -> Expr {
    Expr::Call(Box::new(Call {
        method,
        dispatch: Dispatch::Exact,
        receiver,
        arguments: Box::new([]),
        cache: InlineCache::new(),
        at: at as Offset,
    }))
}

impl Compiler<'_> {
    pub fn arguments(&mut self, arguments: &[ast::Expr]) -> Vec<Typed> {
        arguments.iter().map(|argument| self.argument(argument)).collect()
    }

    fn argument(&mut self, argument: &ast::Expr) -> Typed {
        let mut value = self.expr(argument);
        if let (Expr::Local(slot), Type::Erased) = (&value.expr, value.ty) {
            value.ty = self.bounds.get(slot).copied().unwrap_or(Type::Erased);
        }
        value
    }

    pub fn call(
        &mut self,
        target: Option<&ast::Expr>,
        name: &str,
        arguments: &[ast::Expr],
        at: usize,
    ) -> Typed {
        let meaning = target.map(|target| self.meaning(target));
        let mut site = Site {
            receiver: None,
            name: self.vm.symbol(name),
            arguments: self.arguments(arguments),
            is_virtual: !target.is_some_and(|target| matches!(target.kind, ExprKind::Super(_))),
            at,
        };
        match meaning {
            None => self.unqualified_call(name, site),
            Some(Meaning::Class(class)) => self.call_in(class, site),
            Some(Meaning::Unresolved { name, at }) => unresolved(&name, at),
            Some(Meaning::Value(receiver)) => {
                site.receiver = Some(receiver.expr);
                let Type::Class(class) = receiver.ty else {
                    return Typed::new(site.dynamic(None), Type::Unknown);
                };
                let mut call = self.call_in(class, site);
                if name == "clone" && self.vm.element_type(receiver.ty).is_some() {
                    call.ty = receiver.ty;
                }
                call
            }
        }
    }

    /// A call without arguments that the language implies, on an object of any class.
    pub fn implied_call(&mut self, receiver: Expr, name: &str, at: usize) -> Expr {
        let name = self.vm.symbol(name);
        Site { receiver: Some(receiver), name, arguments: Vec::new(), is_virtual: true, at }
            .dynamic(None)
    }

    pub fn constructor_call(
        &mut self,
        class: ClassId,
        this: Expr,
        arguments: Vec<Typed>,
        at: usize,
    ) -> Expr {
        let site =
            Site { receiver: Some(this), name: CONSTRUCTOR, arguments, is_virtual: false, at };
        self.call_in(class, site).expr
    }

    fn unqualified_call(&mut self, name: &str, mut site: Site) -> Typed {
        let classes = self.enclosing_classes();
        for level in &classes {
            let methods = self.vm.methods_named(level.class, site.name);
            let mut methods = methods.iter().map(|&method| &self.vm.methods[method]);
            if methods.any(|method| !method.is_private || method.class == level.class) {
                site.receiver = level.instance(site.at);
                return self.call_in(level.class, site);
            }
        }
        let types = site.types();
        for class in self.static_imports(name) {
            let methods = self.vm.methods_named(class, site.name);
            if !self.vm.possible_overloads(&methods, &types).is_empty() {
                return self.call_in(class, site);
            }
        }
        site.receiver = classes[0].instance(site.at);
        self.call_in(self.class, site)
    }

    pub fn call_in(&mut self, class: ClassId, site: Site) -> Typed {
        let methods = self.vm.methods_named(class, site.name);
        let types = site.types();
        let possible = if types.iter().all(|ty| ty.is_known()) {
            self.vm.select(&methods, &types).into_iter().collect()
        } else {
            self.vm.possible_overloads(&methods, &types)
        };
        match possible[..] {
            [only] => self.bound_call(only, site),
            // The object's own class may have what our version of its static type lacks.
            [] if site.is_virtual && site.receiver.is_some() => {
                Typed::new(site.dynamic(None), Type::Unknown)
            }
            [] => Typed::new(site.dynamic(Some(class)), Type::Unknown),
            [first, ..] => {
                let result = self.vm.signature(first.method).result;
                let agree = possible.iter().all(|it| self.vm.signature(it.method).result == result);
                Typed::new(site.dynamic(Some(class)), if agree { result } else { Type::Unknown })
            }
        }
    }

    fn bound_call(&mut self, overload: Overload, site: Site) -> Typed {
        let signature = self.vm.signature(overload.method);
        let at = site.at as Offset;
        let mut arguments = Vec::new();
        for (position, argument) in site.arguments.into_iter().enumerate() {
            let ty = self.vm.parameter_type(&signature, overload, position);
            arguments.push(self.coerce(argument, ty, site.at));
        }
        if overload.packs_varargs
            && let Some(&Type::Class(class)) = signature.parameters.last()
        {
            let elements = arguments.split_off(signature.parameters.len() - 1).into();
            arguments.push(Expr::ArrayOf { class, elements, at });
        }

        let method = &self.vm.methods[overload.method];
        let dispatch = if method.is_static {
            Dispatch::Static(method.class)
        } else if site.receiver.is_none() {
            return Typed::unsupported("an instance method is called in a static context", site.at);
        } else if method.is_private || !site.is_virtual {
            Dispatch::Exact
        } else {
            Dispatch::Virtual
        };
        let call = Call {
            method: overload.method,
            dispatch,
            receiver: site.receiver.unwrap_or(Expr::Constant(Value::Null)),
            arguments: arguments.into(),
            cache: InlineCache::new(),
            at,
        };
        Typed::new(Expr::Call(Box::new(call)), signature.result)
    }
}
