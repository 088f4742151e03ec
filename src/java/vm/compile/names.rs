//! Binds names to variables, fields, classes and enclosing objects.

use std::sync::Arc;

use super::compiler::{Compiler, Typed, missing_class};
use crate::java::syntax::ast::{self, ExprKind};
use crate::java::value::{ClassId, FieldId, Value};
use crate::java::vm::class::{FieldDeclId, Storage, Variable};
use crate::java::vm::code::{Expr, Offset, THIS, Target, TargetKind};
use crate::java::vm::names::last_part;
use crate::java::vm::types::Type;

/// What the left side of a dot is.
pub(super) enum Meaning {
    Value(Typed),
    Class(ClassId),
    /// A package, or something that we lack.
    Unresolved {
        name: String,
        at: usize,
    },
}

/// One of the classes around the code.
pub(super) struct Enclosing {
    pub class: ClassId,
    /// The hidden fields that lead from `this` to its object. `None` in a static context.
    path: Option<Vec<FieldId>>,
}

impl Enclosing {
    pub fn instance(&self, at: usize) -> Option<Expr> {
        let path = self.path.as_ref()?.iter();
        Some(path.fold(Expr::Local(THIS), |object, &field| field_of(object, field, at)))
    }
}

pub(super) fn field_of(object: Expr, field: FieldId, at: usize) -> Expr {
    match object {
        Expr::Local(THIS) => Expr::OwnField(field),
        _ => Expr::Field { object: Box::new(object), field, at: at as Offset },
    }
}

pub(super) fn get(kind: TargetKind, at: usize) -> Expr {
    Expr::Get(Box::new(Target { kind, at: at as Offset }))
}

pub(super) fn unresolved(name: &str, at: usize) -> Typed {
    // In `a.b.Class.member`, it is the class that is missing.
    let parts: Vec<&str> = name.split('.').collect();
    let class = parts.iter().position(|part| part.starts_with(char::is_uppercase));
    let name = parts[..class.map_or(parts.len(), |position| position + 1)].join(".");
    Typed::unsupported(format!("`{name}` is not available"), at)
}

impl Compiler<'_> {
    /// From the method's own class outwards.
    pub fn enclosing_classes(&mut self) -> Vec<Enclosing> {
        let mut classes = Vec::new();
        let mut path = if self.is_static { None } else { Some(Vec::new()) };
        let mut next = Some(self.class);
        while let Some(class) = next {
            self.vm.link(class);
            classes.push(Enclosing { class, path: path.clone() });
            match (&mut path, self.vm.classes[class].outer_field) {
                (Some(path), Some(field)) => path.push(field),
                _ => path = None,
            }
            next = self.vm.classes[class].enclosing;
        }
        classes
    }

    pub fn meaning(&mut self, expr: &ast::Expr) -> Meaning {
        let at = expr.offset;
        match &expr.kind {
            ExprKind::Name(name) => {
                if let Some(variable) = self.variable(name, at) {
                    return Meaning::Value(variable);
                }
                match self.named_type(name) {
                    Some(Type::Class(class)) => Meaning::Class(class),
                    _ => Meaning::Unresolved { name: name.clone(), at },
                }
            }
            ExprKind::Field { target, name } => {
                let target = self.deeper(|compiler| compiler.meaning(target));
                match self.member(target, name, at) {
                    Meaning::Value(value) => Meaning::Value(self.guard_depth(value)),
                    other => other,
                }
            }
            ExprKind::Type(ty) => match self.resolve_type(ty) {
                Type::Class(class) => Meaning::Class(class),
                _ => Meaning::Value(missing_class(ty)),
            },
            _ => Meaning::Value(self.expr(expr)),
        }
    }

    /// A name, or a chain of names, where a value is needed.
    pub fn named_value(&mut self, expr: &ast::Expr) -> Typed {
        match self.meaning(expr) {
            Meaning::Value(value) => value,
            Meaning::Class(class) => unresolved(self.vm.simple_name(class), expr.offset),
            Meaning::Unresolved { name, at } => match self.defect_in_scope() {
                Some(reason) => Typed::unsupported(reason, at),
                None => unresolved(&name, at),
            },
        }
    }

    /// A missing superclass is the likely cause of a missing name.
    pub fn defect_in_scope(&mut self) -> Option<String> {
        let classes = self.enclosing_classes();
        let defect = classes.iter().find_map(|level| self.vm.classes[level.class].defect.as_ref());
        defect.map(|defect| defect.reason.clone())
    }

    fn member(&mut self, target: Meaning, name: &str, at: usize) -> Meaning {
        let symbol = self.vm.symbol(name);
        match target {
            Meaning::Value(object) => {
                if let Type::Class(class) = object.ty
                    && let Some(field) = self.vm.find_field(class, symbol)
                {
                    return Meaning::Value(self.field_access(Some(object.expr), field, at));
                }
                let is_length = name == "length" && self.vm.element_type(object.ty).is_some();
                let read = get(TargetKind::Named { object: object.expr, name: symbol }, at);
                Meaning::Value(Typed::new(read, if is_length { Type::INT } else { Type::Unknown }))
            }
            Meaning::Class(class) => {
                if let Some(field) = self.vm.find_field(class, symbol) {
                    return Meaning::Value(self.field_access(None, field, at));
                }
                match self.vm.nested_class(class, name) {
                    Some(nested) => Meaning::Class(nested),
                    None => {
                        Meaning::Value(Typed::unsupported(self.vm.missing_field(class, symbol), at))
                    }
                }
            }
            Meaning::Unresolved { name: package, at } => {
                let name = format!("{package}.{name}");
                match self.vm.imported_class(&name) {
                    Some(class) => Meaning::Class(class),
                    None => Meaning::Unresolved { name, at },
                }
            }
        }
    }

    pub fn field_access(&mut self, object: Option<Expr>, field: FieldDeclId, at: usize) -> Typed {
        let ty = self.vm.field_type(field);
        let class = self.vm.fields[field].class;
        match (self.vm.fields[field].storage, object) {
            (Storage::Instance(field), Some(object)) => Typed::new(field_of(object, field, at), ty),
            (Storage::Instance(_), None) => {
                Typed::unsupported("an instance field is used in a static context", at)
            }
            (Storage::Static(id), object) => {
                let read = match self.vm.constant_of(field) {
                    Some(constant) => Typed::from(constant).expr,
                    None => get(TargetKind::Static { class, id }, at),
                };
                match object {
                    None | Some(Expr::Local(_) | Expr::OwnField(_)) => Typed::new(read, ty),
                    Some(object) => Typed::new(Expr::Sequence(Box::new([object, read])), ty),
                }
            }
        }
    }

    fn variable(&mut self, name: &str, at: usize) -> Option<Typed> {
        let has_name = |variable: &Variable| variable.name == name;
        if let Some(local) = self.local_variable(has_name) {
            return Some(local);
        }
        let symbol = self.vm.symbol(name);
        for level in self.enclosing_classes() {
            if let Some(field) = self.vm.find_field(level.class, symbol)
                && self.vm.inherits_field(level.class, field)
            {
                if let Some(constant) = self.vm.constant_of(field) {
                    return Some(constant.into());
                }
                let is_static = matches!(self.vm.fields[field].storage, Storage::Static(_));
                let object = if is_static { None } else { level.instance(at) };
                return Some(self.field_access(object, field, at));
            }
            if let Some(captured) = self.captured_variable(&level, has_name, at) {
                return Some(captured);
            }
        }
        let imports = self.static_imports(name);
        if let Some(field) = imports.into_iter().find_map(|class| self.vm.find_field(class, symbol))
        {
            return Some(self.field_access(None, field, at));
        }
        // Access is not checked, so a private field of a superclass is the last resort.
        let field = self.vm.find_field(self.class, symbol)?;
        let this = if self.is_static { None } else { Some(Expr::Local(THIS)) };
        Some(self.field_access(this, field, at))
    }

    /// The value of a variable that a local class captures, wherever that class is instantiated.
    pub fn same_variable(&mut self, wanted: &Variable, at: usize) -> Expr {
        let is_same = |variable: &Variable| variable.offset == wanted.offset;
        let found = self.local_variable(is_same).or_else(|| {
            let classes = self.enclosing_classes();
            classes.iter().find_map(|level| self.captured_variable(level, is_same, at))
        });
        found.map_or(Expr::Constant(Value::Null), |found| found.expr)
    }

    fn local_variable(&mut self, is_wanted: impl Fn(&Variable) -> bool) -> Option<Typed> {
        let local = self.locals.iter().rev().find(|local| is_wanted(&local.variable))?;
        if let Some(constant) = local.variable.constant {
            return Some(constant.into());
        }
        for lambda in &mut self.lambdas {
            if local.slot < lambda.first_slot && !lambda.captured.contains(&local.slot) {
                lambda.captured.push(local.slot);
            }
        }
        Some(Typed::new(Expr::Local(local.slot), local.variable.ty))
    }

    fn captured_variable(
        &self,
        level: &Enclosing,
        is_wanted: impl Fn(&Variable) -> bool,
        at: usize,
    ) -> Option<Typed> {
        let class = &self.vm.classes[level.class];
        let variables = &class.locals.as_ref()?.variables;
        let position = variables.iter().rposition(is_wanted)?;
        if let Some(constant) = variables[position].constant {
            return Some(constant.into());
        }
        let array = field_of(level.instance(at)?, class.captured_field?, at);
        Some(Typed::new(field_of(array, FieldId::new(position), at), variables[position].ty))
    }

    /// The classes from which `import static` may bring a member of this name.
    pub fn static_imports(&mut self, name: &str) -> Vec<ClassId> {
        let classpath = Arc::clone(&self.vm.classpath);
        let Ok(unit) = classpath.unit(self.source) else { return Vec::new() };
        let imports = unit.imports.iter().filter(|import| import.is_static);
        let single = imports
            .clone()
            .filter(|import| !import.is_wildcard && last_part(&import.name) == name)
            .filter_map(|import| Some(import.name.rsplit_once('.')?.0));
        let wildcards = imports.filter(|it| it.is_wildcard).map(|import| import.name.as_str());
        single.chain(wildcards).filter_map(|class| self.vm.imported_class(class)).collect()
    }

    /// `this` or `Outer.this`.
    pub fn this(&mut self, qualifier: Option<&str>, at: usize) -> Typed {
        let wanted = qualifier.map_or(Some(Type::Class(self.class)), |name| self.named_type(name));
        for level in self.enclosing_classes() {
            if wanted == Some(Type::Class(level.class))
                && let Some(instance) = level.instance(at)
            {
                return Typed::new(instance, Type::Class(level.class));
            }
        }
        Typed::unsupported("there is no such `this` here", at)
    }

    /// `super`, `Outer.super` or `Interface.super`: an object, with the type to look members up in.
    pub fn super_object(&mut self, qualifier: Option<&str>, at: usize) -> Typed {
        if let Some(name) = qualifier
            && let Some(Type::Class(class)) = self.named_type(name)
            && !self.enclosing_classes().iter().any(|level| level.class == class)
        {
            return Typed::new(self.this(None, at).expr, Type::Class(class));
        }
        let mut this = self.this(qualifier, at);
        if let Type::Class(class) = this.ty {
            this.ty = self.vm.superclass(class).map_or(Type::Unknown, Type::Class);
        }
        this
    }
}
