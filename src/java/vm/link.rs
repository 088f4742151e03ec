//! Links a class: finds its supertypes, lays out its fields and lists its methods.
//!
//! Linking never fails. A class that cannot work gets a defect, which stops code that uses it.

use std::cmp::Reverse;

use super::class::{
    Body, Class, Constness, Declaration, Defect, FieldDecl, FieldOrigin, Linking, Method,
    MethodOrigin, Shape, Storage,
};
use super::code::Symbol;
use super::limits::with_stack;
use super::names::TypeScope;
use super::state::{CONSTRUCTOR, ENUM, OBJECT, RECORD, Vm};
use super::types::Type;
use crate::java::abort::{Outcome, Place};
use crate::java::syntax::ast::{self, BaseType, ClassKind, Member, MethodKind};
use crate::java::value::{ClassId, FieldId, MethodId, Value};

impl Vm {
    #[inline]
    pub(super) fn link(&mut self, class: ClassId) {
        if self.classes[class].linking == Linking::Pending {
            self.link_pending(class);
        }
    }

    pub(super) fn check_usable(&mut self, class: ClassId) -> Outcome<()> {
        self.link(class);
        let Some(Defect { reason, source, offset }) = self.classes[class].defect.clone() else {
            return Ok(());
        };
        let depth = self.places.len();
        self.places.extend(source.map(|source| Place { source, offset }));
        let abort = self.unsupported(reason);
        self.places.truncate(depth);
        Err(abort)
    }

    #[cold]
    fn link_pending(&mut self, class: ClassId) {
        self.classes[class].linking = Linking::Running;
        self.classes[class].supertypes = vec![class];
        let declaration = self.classes[class].declaration.clone();
        with_stack(|| match &declaration {
            Some(declaration) => self.link_declared(class, declaration),
            None => self.inherit(class, OBJECT, &[]),
        });
        if let Shape::Array(Type::Class(element)) = self.classes[class].shape {
            self.link(element);
        }
        self.classes[class].linking = Linking::Done;
    }

    fn link_declared(&mut self, class: ClassId, declaration: &Declaration) {
        let Some(syntax) = declaration.syntax() else {
            self.mark_unreadable(class, declaration);
            return self.inherit(class, OBJECT, &[]);
        };
        self.declare_nested(class, declaration, syntax);
        self.link_supertypes(class, syntax);
        self.declare_fields(class, syntax);
        self.declare_methods(class, syntax);
        self.declare_implicit_methods(class, syntax);
    }

    fn mark_unreadable(&mut self, class: ClassId, declaration: &Declaration) {
        let name = self.simple_name(class);
        match self.classpath.unit(declaration.source) {
            Ok(_) => {
                self.mark_defect(class, format!("the file of `{name}` does not declare it"), 0)
            }
            Err(error) => {
                let reason = format!("the class `{name}` cannot be read: {}", error.message);
                self.mark_defect(class, reason, error.offset);
            }
        }
    }

    fn mark_defect(&mut self, class: ClassId, reason: String, offset: usize) {
        let class = &mut self.classes[class];
        let source = class.declaration.as_ref().map(|declaration| declaration.source);
        class.defect.get_or_insert(Defect { reason, source, offset });
    }

    fn declare_nested(&mut self, class: ClassId, declaration: &Declaration, syntax: &ast::Class) {
        for (position, member) in syntax.members.iter().enumerate() {
            let Member::Class(nested) = member else { continue };
            let id = self.classes.push(Class {
                name: format!("{}.{}", self.class_name(class), nested.name),
                simple_name: nested.name.clone(),
                declaration: Some(declaration.nested(position)),
                enclosing: Some(class),
                is_inner: nested.kind == ClassKind::Class
                    && !nested.modifiers.is_static
                    && syntax.kind != ClassKind::Interface,
                ..Class::default()
            });
            self.classes[class].nested.insert(nested.name.clone(), id);
        }
    }

    fn link_supertypes(&mut self, class: ClassId, syntax: &ast::Class) {
        let mut superclass = match syntax.kind {
            ClassKind::Enum => ENUM,
            ClassKind::Record => RECORD,
            ClassKind::Class | ClassKind::Interface => OBJECT,
        };
        let mut interfaces = Vec::new();
        if let Some(written) = &syntax.superclass {
            match self.supertype(class, written) {
                // An anonymous class names its interface in this place.
                Some(found) if self.classes[found].shape == Shape::Interface => {
                    interfaces.push(found);
                }
                Some(found) => superclass = found,
                None => {
                    let name = if let BaseType::Named(name) = &written.base { name } else { "" };
                    let reason = format!("the class `{name}` is not available");
                    self.mark_defect(class, reason, written.offset);
                }
            }
        }
        for written in &syntax.interfaces {
            interfaces.extend(self.supertype(class, written));
        }
        self.inherit(class, superclass, &interfaces);
        if syntax.kind == ClassKind::Interface {
            self.classes[class].shape = Shape::Interface;
        }
    }

    fn supertype(&mut self, class: ClassId, written: &ast::Type) -> Option<ClassId> {
        let Type::Class(found) = self.resolve_type(TypeScope::of(class), written) else {
            return None;
        };
        self.link(found);
        if self.classes[found].linking == Linking::Running {
            let reason = format!("the class `{}` inherits from itself", self.simple_name(class));
            self.mark_defect(class, reason, written.offset);
            return None;
        }
        Some(found)
    }

    fn inherit(&mut self, class: ClassId, superclass: ClassId, interfaces: &[ClassId]) {
        if class == OBJECT {
            return;
        }
        self.link(superclass);
        let mut supertypes = vec![class];
        for &direct in std::iter::once(&superclass).chain(interfaces) {
            for &inherited in &self.classes[direct].supertypes {
                if !supertypes.contains(&inherited) {
                    supertypes.push(inherited);
                }
            }
        }
        // An interface has more supertypes than any that it extends.
        supertypes[1..].sort_by_key(|&supertype| {
            let supertype = &self.classes[supertype];
            (supertype.shape == Shape::Interface, Reverse(supertype.supertypes.len()))
        });
        let parent = &self.classes[superclass];
        let defaults = parent.defaults.clone();
        let defect = parent.defect.clone();
        let shape = parent.shape;

        let class = &mut self.classes[class];
        class.superclass = Some(superclass);
        class.supertypes = supertypes;
        class.defaults = defaults;
        class.defect = class.defect.take().or(defect);
        if matches!(shape, Shape::Enum | Shape::Throwable) {
            class.shape = shape;
        }
    }

    fn declare_fields(&mut self, class: ClassId, syntax: &ast::Class) {
        let plain = |origin, storage| FieldDecl {
            class,
            origin,
            storage,
            is_private: false,
            ty: None,
            constness: Constness::Variable,
        };
        for constant in &syntax.constants {
            let id = self.static_defaults.push(Value::Null);
            self.classes[class].enum_constants.push(id);
            self.add_field(&constant.name, plain(FieldOrigin::EnumConstant, Storage::Static(id)));
        }
        for (position, component) in syntax.components.iter().enumerate() {
            let field = self.add_instance_slot(class, default_of(&component.ty));
            self.classes[class].components.push((component.name.clone(), field));
            let origin = FieldOrigin::Component(position);
            self.add_field(&component.name, plain(origin, Storage::Instance(field)));
        }
        let is_interface = syntax.kind == ClassKind::Interface;
        for (position, member) in syntax.members.iter().enumerate() {
            let Member::Field { modifiers, variable } = member else { continue };
            let default = default_of(&variable.ty);
            let storage = if modifiers.is_static || is_interface {
                Storage::Static(self.static_defaults.push(default))
            } else {
                Storage::Instance(self.add_instance_slot(class, default))
            };
            let mut field = plain(FieldOrigin::Member(position), storage);
            field.is_private = modifiers.is_private;
            if (modifiers.is_final || is_interface) && variable.value.is_some() {
                field.constness = Constness::Possible;
            }
            self.add_field(&variable.name, field);
        }
        self.statics.raw.extend_from_slice(&self.static_defaults.raw[self.statics.len()..]);

        if self.classes[class].is_inner {
            self.classes[class].outer_field = Some(self.add_instance_slot(class, Value::Null));
        }
        if self.classes[class].locals.as_ref().is_some_and(|locals| !locals.variables.is_empty()) {
            self.classes[class].captured_field = Some(self.add_instance_slot(class, Value::Null));
        }
    }

    fn add_instance_slot(&mut self, class: ClassId, default: Value) -> FieldId {
        let defaults = &mut self.classes[class].defaults;
        defaults.push(default);
        FieldId::new(defaults.len() - 1)
    }

    fn add_field(&mut self, name: &str, field: FieldDecl) {
        let name = self.symbol(name);
        let id = self.fields.push(field);
        self.classes[field.class].fields.insert(name, id);
    }

    fn declare_methods(&mut self, class: ClassId, syntax: &ast::Class) {
        for (position, member) in syntax.members.iter().enumerate() {
            let Member::Method(written) = member else { continue };
            let name = match written.kind {
                MethodKind::Method => self.symbol(&written.name),
                MethodKind::Constructor | MethodKind::CompactConstructor => CONSTRUCTOR,
            };
            let arity = parameters_of(syntax, written).len();
            let id = self.add_method(class, name, MethodOrigin::Member(position), arity);
            let method = &mut self.methods[id];
            method.is_static = written.modifiers.is_static;
            method.is_private = written.modifiers.is_private;
            method.is_abstract = written.body.is_none() && !written.modifiers.is_native;
        }
    }

    fn declare_implicit_methods(&mut self, class: ClassId, syntax: &ast::Class) {
        if needs_implicit_constructor(syntax) {
            let arity = syntax.components.len();
            self.add_method(class, CONSTRUCTOR, MethodOrigin::ImplicitConstructor, arity);
        }
        for (position, component) in syntax.components.iter().enumerate() {
            let name = self.symbol(&component.name);
            let mut written = self.classes[class].methods.get(&name).into_iter().flatten();
            if !written.any(|&method| self.methods[method].arity == 0) {
                self.add_method(class, name, MethodOrigin::Accessor(position), 0);
            }
        }
        if syntax.kind == ClassKind::Enum {
            self.add_static_method(class, "values", MethodOrigin::EnumValues, 0);
            self.add_static_method(class, "valueOf", MethodOrigin::EnumValueOf, 1);
        }
        if !syntax.constants.is_empty() || initializers(syntax).any(|part| part.is_static) {
            let method =
                self.add_static_method(class, "<static>", MethodOrigin::StaticInitializer, 0);
            self.classes[class].static_initializer = Some(method);
        }
        if initializers(syntax).any(|part| !part.is_static) {
            let name = self.symbol("<fields>");
            let method = self.add_method(class, name, MethodOrigin::InstanceInitializer, 0);
            self.classes[class].instance_initializer = Some(method);
        }
    }

    fn add_static_method(
        &mut self,
        class: ClassId,
        name: &str,
        origin: MethodOrigin,
        arity: usize,
    ) -> MethodId {
        let name = self.symbol(name);
        let method = self.add_method(class, name, origin, arity);
        self.methods[method].is_static = true;
        method
    }

    fn add_method(
        &mut self,
        class: ClassId,
        name: Symbol,
        origin: MethodOrigin,
        arity: usize,
    ) -> MethodId {
        let method = self.methods.push(Method {
            class,
            name,
            origin,
            arity,
            is_static: false,
            is_private: false,
            is_abstract: false,
            signature: None,
            body: Body::Pending,
        });
        self.classes[class].methods.entry(name).or_default().push(method);
        method
    }
}

/// A field with an initial value, or an initializer block.
pub(super) struct Initializer<'a> {
    pub member: &'a Member,
    pub is_static: bool,
}

pub(super) fn initializers(class: &ast::Class) -> impl Iterator<Item = Initializer<'_>> {
    class.members.iter().filter_map(|member| match member {
        Member::Field { modifiers, variable } if variable.value.is_some() => {
            let is_static = modifiers.is_static || class.kind == ClassKind::Interface;
            Some(Initializer { member, is_static })
        }
        Member::Initializer { is_static, .. } => {
            Some(Initializer { member, is_static: *is_static })
        }
        _ => None,
    })
}

pub(super) fn parameters_of<'a>(
    class: &'a ast::Class,
    method: &'a ast::Method,
) -> &'a [ast::Parameter] {
    match method.kind {
        MethodKind::CompactConstructor => &class.components,
        MethodKind::Method | MethodKind::Constructor => &method.parameters,
    }
}

fn needs_implicit_constructor(class: &ast::Class) -> bool {
    let mut constructors = class.members.iter().filter_map(|member| match member {
        Member::Method(method) if method.kind != MethodKind::Method => Some(method),
        _ => None,
    });
    match class.kind {
        ClassKind::Interface => false,
        ClassKind::Class | ClassKind::Enum => constructors.next().is_none(),
        // Every constructor of a record but the canonical one starts with `this(…)`.
        ClassKind::Record => constructors.all(|constructor| {
            let first = constructor.body.iter().flatten().next();
            first.is_some_and(|it| matches!(it.kind, ast::StatementKind::ThisConstructor { .. }))
        }),
    }
}

fn default_of(ty: &ast::Type) -> Value {
    match ty.base {
        BaseType::Primitive(primitive) if ty.dimensions == 0 => {
            Type::Primitive(primitive).default_value()
        }
        _ => Value::Null,
    }
}
