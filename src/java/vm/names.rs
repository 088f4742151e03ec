//! Finds the class that a name means. That declares the class, but need not read its file.

use std::sync::Arc;

use super::class::{Class, Declaration, LocalType, Shape};
use super::state::Vm;
use super::types::Type;
use crate::java::classpath::SourceId;
use crate::java::syntax::ast::{self, BaseType};
use crate::java::value::ClassId;

/// Where a type is written: in a class, and perhaps in a method that adds types of its own.
#[derive(Clone, Copy)]
pub(super) struct TypeScope<'a> {
    pub class: ClassId,
    pub locals: &'a [LocalType],
}

impl TypeScope<'_> {
    pub fn of(class: ClassId) -> TypeScope<'static> {
        TypeScope { class, locals: &[] }
    }
}

pub(super) fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

fn qualify(package: &str, name: &str) -> String {
    if package.is_empty() { name.to_owned() } else { format!("{package}.{name}") }
}

fn find_local(locals: &[LocalType], name: &str) -> Option<Type> {
    locals.iter().rev().find(|local| local.name == name).map(|local| local.ty)
}

impl Vm {
    /// A class that the interpreter itself needs. It is empty if the classpath lacks it.
    pub(super) fn declare_built_in(&mut self, name: &str, shape: Shape) {
        let class = self.top_level_class(name).unwrap_or_else(|| {
            let simple_name = last_part(name).to_owned();
            self.classes.push(Class { name: name.to_owned(), simple_name, ..Class::default() })
        });
        self.classes[class].shape = shape;
    }

    pub(super) fn top_level_class(&mut self, name: &str) -> Option<ClassId> {
        let source = self.classpath.find(name)?;
        Some(self.declare_top_level(source, name))
    }

    fn declare_top_level(&mut self, source: SourceId, name: &str) -> ClassId {
        let simple_name = last_part(name).to_owned();
        let key = (source, simple_name.clone());
        if let Some(&class) = self.top_level_classes.get(&key) {
            return class;
        }
        let mut name = name.to_owned();
        // A user's class may have been found without its package.
        if !self.classpath.source(source).is_library
            && let Ok(unit) = self.classpath.unit(source)
        {
            name = qualify(&unit.package, &simple_name);
        }
        let declaration = Declaration::top_level(Arc::clone(&self.classpath), source, &simple_name);
        let class = Class { name, simple_name, declaration: Some(declaration), ..Class::default() };
        let class = self.classes.push(class);
        self.top_level_classes.insert(key, class);
        class
    }

    /// `a.b.Outer.Inner`
    pub(super) fn qualified_class(&mut self, name: &str) -> Option<ClassId> {
        let ends = name.match_indices('.').map(|(end, _)| end).chain([name.len()]);
        for end in ends {
            if let Some(class) = self.top_level_class(&name[..end]) {
                return self.nested_path(class, name[end..].split('.').skip(1));
            }
        }
        None
    }

    /// Grammars leave their package to the build, so a user's class is found in any package.
    pub(super) fn class_in_any_package(&mut self, name: &str) -> Option<ClassId> {
        let mut parts = name.split('.');
        while let Some(part) = parts.next() {
            if let Some(source) = self.classpath.find_by_simple_name(part) {
                let class = self.declare_top_level(source, part);
                return self.nested_path(class, parts);
            }
            // What follows a class is its member, and no top-level class.
            if part.starts_with(char::is_uppercase) {
                break;
            }
        }
        None
    }

    fn nested_path<'a>(
        &mut self,
        class: ClassId,
        mut path: impl Iterator<Item = &'a str>,
    ) -> Option<ClassId> {
        path.try_fold(class, |class, name| self.nested_class(class, name))
    }

    /// A member class, which may be inherited.
    pub(super) fn nested_class(&mut self, class: ClassId, name: &str) -> Option<ClassId> {
        self.link(class);
        let mut supertypes = self.classes[class].supertypes.iter();
        supertypes.find_map(|&owner| self.classes[owner].nested.get(name).copied())
    }

    pub(super) fn array_class(&mut self, element: Type) -> ClassId {
        if let Some(&class) = self.array_classes.get(&element) {
            return class;
        }
        let simple_name = format!("{}[]", self.type_name(element));
        let name = match element {
            Type::Class(class) => format!("{}[]", self.class_name(class)),
            _ => simple_name.clone(),
        };
        let class = Class { name, simple_name, shape: Shape::Array(element), ..Class::default() };
        let class = self.classes.push(class);
        self.array_classes.insert(element, class);
        class
    }

    /// A class that we lack is `Erased`, and `var` is `Unknown`.
    pub(super) fn resolve_type(&mut self, scope: TypeScope, ty: &ast::Type) -> Type {
        let mut resolved = match &ty.base {
            BaseType::Void => Type::Void,
            BaseType::Primitive(primitive) => Type::Primitive(*primitive),
            BaseType::Inferred => Type::Unknown,
            BaseType::Named(name) => self.named_type(scope, name).unwrap_or(Type::Erased),
        };
        for _ in 0..ty.dimensions {
            resolved = Type::Class(self.array_class(resolved));
        }
        resolved
    }

    pub(super) fn named_type(&mut self, scope: TypeScope, name: &str) -> Option<Type> {
        let Some((first, rest)) = name.split_once('.') else {
            return self.simple_type(scope, name);
        };
        let class = match self.simple_type(scope, first) {
            Some(Type::Class(class)) => self.nested_path(class, rest.split('.')),
            _ => self.imported_class(name),
        };
        class.map(Type::Class)
    }

    /// A class as an `import` names it.
    pub(super) fn imported_class(&mut self, name: &str) -> Option<ClassId> {
        if let Some(class) = self.qualified_class(name) {
            return Some(class);
        }
        // A class of the user's does not stand in for one of the JDK's.
        if name.starts_with("java.") { None } else { self.class_in_any_package(name) }
    }

    fn simple_type(&mut self, scope: TypeScope, name: &str) -> Option<Type> {
        if let Some(ty) = find_local(scope.locals, name) {
            return Some(ty);
        }
        let mut next = Some(scope.class);
        while let Some(class) = next {
            if self.has_type_parameter(class, name) {
                return Some(Type::Erased);
            }
            if let Some(nested) = self.nested_class(class, name) {
                return Some(Type::Class(nested));
            }
            if let Some(locals) = &self.classes[class].locals
                && let Some(ty) = find_local(&locals.types, name)
            {
                return Some(ty);
            }
            next = self.classes[class].enclosing;
        }
        let source = self.classes[scope.class].declaration.as_ref()?.source;
        self.class_in_unit(source, name).map(Type::Class)
    }

    fn has_type_parameter(&self, class: ClassId, name: &str) -> bool {
        let syntax = self.classes[class].declaration.as_ref().and_then(Declaration::syntax);
        syntax.is_some_and(|syntax| syntax.type_parameters.iter().any(|it| it.name == name))
    }

    fn class_in_unit(&mut self, source: SourceId, name: &str) -> Option<ClassId> {
        let classpath = Arc::clone(&self.classpath);
        let unit = classpath.unit(source).ok()?;
        let in_package = qualify(&unit.package, name);
        if unit.classes.iter().any(|class| class.name == name) {
            return Some(self.declare_top_level(source, &in_package));
        }
        let mut single = unit.imports.iter().filter(|import| !import.is_wildcard);
        if let Some(import) = single.find(|import| last_part(&import.name) == name) {
            return self.imported_class(&import.name);
        }
        if let Some(class) = self.top_level_class(&in_package) {
            return Some(class);
        }
        let wildcards = unit.imports.iter().filter(|import| import.is_wildcard);
        for prefix in wildcards.clone().map(|import| import.name.as_str()).chain(["java.lang"]) {
            if let Some(class) = self.qualified_class(&qualify(prefix, name)) {
                return Some(class);
            }
        }
        if classpath.source(source).is_library {
            return None;
        }
        self.class_in_any_package(name).or_else(|| {
            wildcards.clone().find_map(|import| self.imported_class(&qualify(&import.name, name)))
        })
    }
}
