//! Finds the fields and methods of a class, their types, and overrides.

use std::sync::Arc;

use super::class::{
    Declaration, FieldDeclId, FieldOrigin, LocalType, MethodOrigin, NativeId, Shape, Signature,
};
use super::code::Symbol;
use super::link::parameters_of;
use super::names::{TypeScope, last_part};
use super::state::{CONSTRUCTOR, OBJECT, STRING, Vm};
use super::types::{Type, keyword};
use crate::java::syntax::ast::{self, BaseType, Member};
use crate::java::value::{ClassId, MethodId};

impl Vm {
    /// The nearest field of the name, even a private one of a superclass.
    pub(super) fn find_field(&mut self, class: ClassId, name: Symbol) -> Option<FieldDeclId> {
        if let Some(&known) = self.fields_by_name.get(&(class, name)) {
            return known;
        }
        self.link(class);
        let supertypes = self.classes[class].supertypes.iter();
        let fields = supertypes.filter_map(|&owner| self.classes[owner].fields.get(&name).copied());
        let found = fields.min_by_key(|&field| !self.inherits_field(class, field));
        self.fields_by_name.insert((class, name), found);
        found
    }

    pub(super) fn inherits_field(&self, class: ClassId, field: FieldDeclId) -> bool {
        !self.fields[field].is_private || self.fields[field].class == class
    }

    /// Why a class has no such field.
    pub(super) fn missing_field(&self, class: ClassId, name: Symbol) -> String {
        if let Some(defect) = &self.classes[class].defect {
            return defect.reason.clone();
        }
        let class = self.simple_name(class);
        format!("the field `{class}.{}` is not available", self.symbol_text(name))
    }

    pub(super) fn field_type(&mut self, id: FieldDeclId) -> Type {
        let field = self.fields[id];
        if let Some(ty) = field.ty {
            return ty;
        }
        let declaration = self.classes[field.class].declaration.clone();
        let written = declaration.as_ref().and_then(Declaration::syntax).and_then(|syntax| {
            match field.origin {
                FieldOrigin::Member(position) => match &syntax.members[position] {
                    Member::Field { variable, .. } => Some(&variable.ty),
                    _ => None,
                },
                FieldOrigin::Component(position) => Some(&syntax.components[position].ty),
                FieldOrigin::EnumConstant => None,
            }
        });
        let ty = match written {
            Some(written) => self.resolve_type(TypeScope::of(field.class), written),
            None => Type::Class(field.class),
        };
        self.fields[id].ty = Some(ty);
        ty
    }

    /// The methods of a name, nearest first, without those that are overridden or hidden.
    pub(super) fn methods_named(&mut self, class: ClassId, name: Symbol) -> Vec<MethodId> {
        self.link(class);
        if name == CONSTRUCTOR {
            return self.classes[class].methods.get(&name).map_or(Vec::new(), |own| own.to_vec());
        }
        let mut visible: Vec<MethodId> = Vec::new();
        for method in self.all_methods_named(class, name) {
            let is_hidden = visible.iter().any(|&nearer| {
                self.methods[nearer].class != self.methods[method].class
                    && self.can_override(nearer, method)
            });
            if !is_hidden {
                visible.push(method);
            }
        }
        visible
    }

    fn all_methods_named(&self, class: ClassId, name: Symbol) -> Vec<MethodId> {
        let supertypes = self.classes[class].supertypes.iter();
        let lists = supertypes.filter_map(|&owner| self.classes[owner].methods.get(&name));
        lists.flatten().copied().collect()
    }

    /// Type arguments are not known, so any class is taken to stand for a type variable.
    fn can_override(&mut self, method: MethodId, inherited: MethodId) -> bool {
        if self.methods[method].arity != self.methods[inherited].arity {
            return false;
        }
        let own = self.signature(method);
        let inherited = self.signature(inherited);
        let mut pairs = own.parameters.iter().zip(&inherited.parameters);
        pairs.all(|(&own, &inherited)| self.can_stand_for(own, inherited))
    }

    fn can_stand_for(&self, own: Type, inherited: Type) -> bool {
        if let (Some(own), Some(inherited)) = (self.element_type(own), self.element_type(inherited))
        {
            return self.can_stand_for(own, inherited);
        }
        own == inherited
            || (inherited == Type::Erased && own.is_reference())
            || (own == Type::Erased && inherited == Type::Class(OBJECT))
    }

    /// What a virtual call of `method` runs on an object of `class`.
    pub(super) fn find_override(&mut self, class: ClassId, method: MethodId) -> MethodId {
        if let Some(&known) = self.overrides.get(&(class, method)) {
            return known;
        }
        let found = self.search_override(class, method).unwrap_or(method);
        self.overrides.insert((class, method), found);
        found
    }

    fn search_override(&mut self, class: ClassId, method: MethodId) -> Option<MethodId> {
        let wanted = &self.methods[method];
        if wanted.is_private || wanted.is_static || wanted.class == class {
            return None;
        }
        let mut candidates = self.all_methods_named(class, wanted.name);
        let is_function = self.classes[class].shape == Shape::Function;
        candidates.retain(|&candidate| {
            let found = &self.methods[candidate];
            !found.is_private
                && !found.is_static
                && (!found.is_abstract || is_function)
                && self.can_override(candidate, method)
        });
        // Of the nearest class's overloads, the one with the very same parameters is the override.
        let nearest = self.methods[*candidates.first()?].class;
        let wanted = self.signature(method);
        let exact = candidates.iter().find(|&&candidate| {
            self.methods[candidate].class == nearest
                && self.signature(candidate).parameters == wanted.parameters
        });
        exact.or(candidates.first()).copied()
    }

    /// The method of an interface that a lambda implements.
    pub(super) fn functional_method(&mut self, interface: ClassId) -> Option<MethodId> {
        self.link(interface);
        if self.classes[interface].shape != Shape::Interface {
            return None;
        }
        let supertypes = self.classes[interface].supertypes.iter();
        let mut methods: Vec<MethodId> = supertypes
            .flat_map(|&owner| self.classes[owner].methods.values().flatten().copied())
            .collect();
        methods.retain(|&method| {
            let name = self.methods[method].name;
            self.methods[method].is_abstract
                && !self.classes[OBJECT].methods.contains_key(&name)
                && self.methods_named(interface, name).contains(&method)
        });
        methods.first().copied()
    }

    pub(super) fn signature(&mut self, method: MethodId) -> Arc<Signature> {
        if let Some(signature) = &self.methods[method].signature {
            return Arc::clone(signature);
        }
        let signature = Arc::new(self.resolve_signature(method));
        self.methods[method].signature = Some(Arc::clone(&signature));
        signature
    }

    fn resolve_signature(&mut self, method: MethodId) -> Signature {
        let class = self.methods[method].class;
        let scope = TypeScope::of(class);
        let declaration = self.classes[class].declaration.clone();
        let Some(syntax) = declaration.as_ref().and_then(Declaration::syntax) else {
            return self.signature_of(scope, &[], Type::Void);
        };
        match self.methods[method].origin {
            MethodOrigin::Member(position) => {
                let Member::Method(written) = &syntax.members[position] else {
                    return self.signature_of(scope, &[], Type::Void);
                };
                let scope = TypeScope { class, locals: &LocalType::parameters_of(written) };
                let result = self.resolve_type(scope, &written.result);
                self.signature_of(scope, parameters_of(syntax, written), result)
            }
            MethodOrigin::ImplicitConstructor => {
                self.signature_of(scope, &syntax.components, Type::Void)
            }
            MethodOrigin::Accessor(position) => {
                let result = self.resolve_type(scope, &syntax.components[position].ty);
                self.signature_of(scope, &[], result)
            }
            MethodOrigin::EnumValues => {
                let result = Type::Class(self.array_class(Type::Class(class)));
                self.signature_of(scope, &[], result)
            }
            MethodOrigin::EnumValueOf => Signature {
                parameters: Box::new([Type::Class(STRING)]),
                result: Type::Class(class),
                is_varargs: false,
            },
            MethodOrigin::InstanceInitializer | MethodOrigin::StaticInitializer => {
                self.signature_of(scope, &[], Type::Void)
            }
        }
    }

    fn signature_of(
        &mut self,
        scope: TypeScope,
        parameters: &[ast::Parameter],
        result: Type,
    ) -> Signature {
        Signature {
            parameters: parameters.iter().map(|it| self.resolve_type(scope, &it.ty)).collect(),
            result,
            is_varargs: parameters.last().is_some_and(|last| last.is_varargs),
        }
    }

    /// The most exact key wins, and of equal ones the last.
    pub(super) fn find_native(&self, class: ClassId, method: &ast::Method) -> Option<NativeId> {
        let name = &method.name;
        let types: Vec<String> = method.parameters.iter().map(key_of_parameter).collect();
        let by_types = format!("{name}({})", types.join(","));
        let by_arity = format!("{name}/{}", types.len());
        let class = self.class_name(class);
        [&by_types, &by_arity, name].into_iter().find_map(|key| {
            self.natives.rposition(|native| native.key == key && native.class == class)
        })
    }
}

fn key_of_parameter(parameter: &ast::Parameter) -> String {
    let base = match &parameter.ty.base {
        BaseType::Primitive(primitive) => keyword(*primitive),
        BaseType::Named(name) => last_part(name),
        BaseType::Void | BaseType::Inferred => "",
    };
    if parameter.is_varargs {
        format!("{base}{}...", "[]".repeat(parameter.ty.dimensions.saturating_sub(1)))
    } else {
        format!("{base}{}", "[]".repeat(parameter.ty.dimensions))
    }
}
