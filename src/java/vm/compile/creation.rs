//! Compiles `new`, and declares local and anonymous classes.
//!
//! An object of an inner class has a hidden field for its enclosing object. One of a local class
//! has another, for an array of all the variables that were in scope at the declaration. Both are
//! set before the constructor runs.

use std::sync::Arc;

use super::assign::store;
use super::calls::{Site, exact_call};
use super::compiler::{Compiler, STRING_TYPE, Typed, missing_class};
use super::names::field_of;
use crate::java::syntax::ast::{self, BaseType, ClassKind};
use crate::java::value::{ClassId, FieldId, Value};
use crate::java::vm::class::{Class, Declaration, LocalType, Locals};
use crate::java::vm::code::{Expr, Offset, Slot};
use crate::java::vm::state::{ENUM, OBJECT, STRING};
use crate::java::vm::types::Type;

/// A value for a field, before the constructor runs.
pub(super) struct Preset {
    pub field: FieldId,
    pub value: Expr,
}

impl Preset {
    pub fn store_in(self, object: Slot, at: usize) -> Expr {
        let target = Typed::new(field_of(Expr::Local(object), self.field, at), Type::Erased);
        store(target, self.value, at)
    }
}

/// Where the enclosing object of a new inner object comes from.
pub(super) enum Outer {
    /// `outer.new Inner()`
    Written(Expr),
    InScope,
    /// For `super(…)`, where `this` is not ready to be it.
    AroundThis,
}

/// `new`, or an enum's constant.
struct Creation<'a> {
    class: ClassId,
    /// As it is written.
    ty: &'a ast::Type,
    body: Option<&'a [ast::Member]>,
    arguments: &'a [ast::Expr],
    presets: Vec<Preset>,
    at: usize,
}

impl Compiler<'_> {
    pub fn new_object(&mut self, new: &ast::New, at: usize) -> Typed {
        let outer = new.outer.as_ref().map(|outer| self.expr(outer));
        let resolved = match (&outer, &new.ty.base) {
            (Some(Typed { ty: Type::Class(outer), .. }), BaseType::Named(name)) => {
                self.vm.nested_class(*outer, name).map_or(Type::Erased, Type::Class)
            }
            _ => self.resolve_type(&new.ty),
        };
        let Type::Class(class) = resolved else { return missing_class(&new.ty) };
        if class == STRING {
            let name = self.vm.symbol("$new");
            let arguments = self.arguments(&new.arguments);
            let site = Site { receiver: None, name, arguments, is_virtual: false, at };
            return Typed::new(self.call_in(STRING, site).expr, STRING_TYPE);
        }
        let outer = outer.map_or(Outer::InScope, |outer| Outer::Written(outer.expr));
        let presets = self.hidden_fields(class, outer, at);
        let body = new.body.as_deref();
        self.create(Creation { class, ty: &new.ty, body, arguments: &new.arguments, presets, at })
    }

    pub fn enum_constant(&mut self, constant: &ast::EnumConstant, ordinal: usize) -> Expr {
        let at = constant.offset;
        let name = self.vm.literal(&constant.name.encode_utf16().collect::<Vec<_>>());
        let mut presets = Vec::new();
        let ordinal = Expr::Constant(Value::Int(ordinal as i32));
        for (field, value) in [("name", Expr::Text(name)), ("ordinal", ordinal)] {
            presets.extend(self.vm.field(ENUM, field).map(|field| Preset { field, value }));
        }
        let base = BaseType::Named(self.vm.simple_name(self.class).to_owned());
        let creation = Creation {
            class: self.class,
            ty: &ast::Type { base, dimensions: 0, offset: at },
            body: constant.body.as_deref(),
            arguments: &constant.arguments,
            presets,
            at,
        };
        self.create(creation).expr
    }

    fn create(&mut self, creation: Creation) -> Typed {
        let Creation { mut class, mut presets, at, .. } = creation;
        let mut constructed = class;
        if let Some(members) = creation.body {
            class = self.declare_anonymous(class, creation.ty, members);
            presets.extend(self.hidden_fields(class, Outer::InScope, at));
            constructed = self.vm.superclass(class).unwrap_or(OBJECT);
        }
        let object = self.new_slot();
        let allocate = Expr::Allocate { class, at: at as Offset };
        let mut steps = vec![Expr::SetLocal(object, Box::new(allocate))];
        steps.extend(presets.into_iter().map(|preset| preset.store_in(object, at)));
        if constructed != OBJECT {
            let arguments = self.arguments(creation.arguments);
            steps.push(self.constructor_call(constructed, Expr::Local(object), arguments, at));
        }
        if creation.body.is_some()
            && let Some(initializer) = self.vm.classes[class].instance_initializer
        {
            steps.push(exact_call(initializer, Expr::Local(object), at));
        }
        steps.push(Expr::Local(object));
        Typed::new(Expr::Sequence(steps.into()), Type::Class(class))
    }

    /// Those that `class` itself adds. Its constructor sets those of its superclass.
    pub fn hidden_fields(&mut self, class: ClassId, outer: Outer, at: usize) -> Vec<Preset> {
        self.vm.link(class);
        let mut presets = Vec::new();
        let info = &self.vm.classes[class];
        if let (Some(field), Some(enclosing)) = (info.outer_field, info.enclosing) {
            presets.push(Preset { field, value: self.outer_object(enclosing, outer, at) });
        }
        let info = &self.vm.classes[class];
        if let (Some(field), Some(locals)) = (info.captured_field, info.locals.clone()) {
            let elements = locals.variables.iter().map(|it| self.same_variable(it, at)).collect();
            let class = self.vm.array_class(Type::Class(OBJECT));
            presets
                .push(Preset { field, value: Expr::ArrayOf { class, elements, at: at as Offset } });
        }
        presets
    }

    fn outer_object(&mut self, wanted: ClassId, outer: Outer, at: usize) -> Expr {
        let skipped = match outer {
            Outer::Written(object) => {
                return Expr::NotNull { operand: Box::new(object), at: at as Offset };
            }
            Outer::InScope => 0,
            Outer::AroundThis => 1,
        };
        let mut classes = self.enclosing_classes().into_iter().skip(skipped);
        let level = classes.find(|level| self.vm.is_subclass(level.class, wanted));
        level.and_then(|level| level.instance(at)).unwrap_or_else(|| {
            let class = self.vm.simple_name(wanted);
            Typed::unsupported(format!("there is no enclosing `{class}` here"), at).expr
        })
    }

    pub fn declare_local_class(&mut self, syntax: &ast::Class) {
        let ty = Type::Class(self.vm.classes.next_idx());
        self.types.push(LocalType { name: syntax.name.clone(), ty });
        self.add_class(syntax.clone());
    }

    fn declare_anonymous(
        &mut self,
        base: ClassId,
        ty: &ast::Type,
        members: &[ast::Member],
    ) -> ClassId {
        // `outer.new Inner() {…}` names a class that is not in scope.
        let name = "<super>".to_owned();
        self.types.push(LocalType { name: name.clone(), ty: Type::Class(base) });
        let class = self.add_class(ast::Class {
            kind: ClassKind::Class,
            modifiers: ast::Modifiers::default(),
            name: String::new(),
            type_parameters: Vec::new(),
            superclass: Some(ast::Type {
                base: BaseType::Named(name),
                dimensions: 0,
                offset: ty.offset,
            }),
            interfaces: Vec::new(),
            components: Vec::new(),
            constants: Vec::new(),
            members: members.to_vec(),
            offset: ty.offset,
        });
        self.types.pop();
        class
    }

    fn add_class(&mut self, syntax: ast::Class) -> ClassId {
        // Local enums, records and interfaces are static.
        let captures = syntax.kind == ClassKind::Class;
        let variables = self.locals.iter().map(|local| local.variable.clone());
        let variables = variables.filter(|it| captures || it.constant.is_some()).collect();
        let enclosing = &mut self.vm.classes[self.class];
        enclosing.local_classes += 1;
        let name = format!("{}${}{}", enclosing.name, enclosing.local_classes, syntax.name);
        self.vm.classes.push(Class {
            name,
            simple_name: syntax.name.clone(),
            declaration: Some(Declaration::local(self.source, syntax)),
            enclosing: Some(self.class),
            is_inner: captures && !self.is_static,
            locals: Some(Arc::new(Locals { variables, types: self.types.clone() })),
            ..Class::default()
        })
    }

    pub fn new_array(&mut self, ty: &ast::Type, lengths: &[ast::Expr], at: usize) -> Typed {
        let Type::Class(class) = self.resolve_type(ty) else { return missing_class(ty) };
        let lengths = lengths.iter().map(|length| self.expr_as(length, Type::INT)).collect();
        Typed::new(Expr::NewArray { class, lengths, at: at as Offset }, Type::Class(class))
    }

    pub fn array_of(&mut self, ty: &ast::Type, elements: &[ast::Expr], at: usize) -> Typed {
        let resolved = self.resolve_type(ty);
        let (Type::Class(class), Some(element)) = (resolved, self.vm.element_type(resolved)) else {
            return Typed::unsupported("braces make an array, but the type is none", at);
        };
        let elements = elements.iter().map(|value| self.expr_as(value, element)).collect();
        Typed::new(Expr::ArrayOf { class, elements, at: at as Offset }, resolved)
    }
}
