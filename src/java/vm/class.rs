//! Classes and their members, as the interpreter knows them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::code::{Code, LiteralId, StaticId, Symbol};
use super::types::Type;
use crate::java::abort::Abort;
use crate::java::classpath::{Classpath, SourceId};
use crate::java::syntax::ast;
use crate::java::value::{ClassId, FieldId, MethodId, Primitive, Value};

index_vec::define_index_type! {
    pub(super) struct NativeId = u32;
}

index_vec::define_index_type! {
    /// The declaration of a field, static or not.
    pub(super) struct FieldDeclId = u32;
}

/// The way to a class's syntax. A clone of it can be read while the `Vm` changes.
#[derive(Clone)]
pub(super) struct Declaration {
    pub source: SourceId,
    root: Root,
    /// The positions of nested classes among members, from the root down.
    path: SmallVec<[usize; 2]>,
}

#[derive(Clone)]
enum Root {
    TopLevel { classpath: Arc<Classpath>, name: Arc<str> },
    Local(Arc<ast::Class>),
}

impl Declaration {
    pub fn top_level(classpath: Arc<Classpath>, source: SourceId, name: &str) -> Declaration {
        let root = Root::TopLevel { classpath, name: name.into() };
        Declaration { source, root, path: SmallVec::new() }
    }

    pub fn local(source: SourceId, class: ast::Class) -> Declaration {
        Declaration { source, root: Root::Local(Arc::new(class)), path: SmallVec::new() }
    }

    pub fn nested(&self, member: usize) -> Declaration {
        let mut nested = self.clone();
        nested.path.push(member);
        nested
    }

    /// `None` if the file has a syntax error, or does not declare the class after all.
    pub fn syntax(&self) -> Option<&ast::Class> {
        let mut class = match &self.root {
            Root::Local(class) => &**class,
            Root::TopLevel { classpath, name } => {
                let unit = classpath.unit(self.source).ok()?;
                unit.classes.iter().find(|class| class.name == **name)?
            }
        };
        for &member in &self.path {
            let ast::Member::Class(nested) = &class.members[member] else { return None };
            class = nested;
        }
        Some(class)
    }
}

/// The classes whose objects the interpreter itself looks into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Plain,
    Interface,
    Box(Primitive),
    Array(Type),
    /// Of lambdas and method references: one class for each interface, and one for none yet.
    Function,
    Enum,
    Throwable,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Linking {
    #[default]
    Pending,
    Running,
    Done,
}

/// Why a class cannot be used.
#[derive(Clone)]
pub(super) struct Defect {
    pub reason: String,
    pub source: Option<SourceId>,
    pub offset: usize,
}

#[derive(Default)]
pub(super) struct Class {
    pub name: String,
    pub simple_name: String,
    pub declaration: Option<Declaration>,
    pub enclosing: Option<ClassId>,
    /// Whether its objects belong to an object of the enclosing class.
    pub is_inner: bool,
    /// What a local or anonymous class sees of the method around it.
    pub locals: Option<Arc<Locals>>,
    pub shape: Shape,
    pub linking: Linking,

    // Filled in by linking.
    pub defect: Option<Defect>,
    pub superclass: Option<ClassId>,
    /// In the order of lookup: itself, its superclasses, then interfaces before those they extend.
    pub supertypes: Vec<ClassId>,
    pub nested: FxHashMap<String, ClassId>,
    pub fields: FxHashMap<Symbol, FieldDeclId>,
    pub methods: FxHashMap<Symbol, SmallVec<[MethodId; 2]>>,
    /// The fields of a new object, with the inherited ones first.
    pub defaults: Vec<Value>,
    /// The hidden field for the enclosing object.
    pub outer_field: Option<FieldId>,
    /// The hidden field for an array of the values of `locals`.
    pub captured_field: Option<FieldId>,
    pub enum_constants: Vec<StaticId>,
    pub components: Vec<(String, FieldId)>,
    pub instance_initializer: Option<MethodId>,
    pub static_initializer: Option<MethodId>,

    // Made on demand.
    pub function_class: Option<ClassId>,
    pub local_classes: usize,

    // Until the next reset.
    /// Also true while its initializer runs.
    pub is_initialized: bool,
    pub failed_initialization: Option<Abort>,
}

#[derive(Clone, Default)]
pub(super) struct Locals {
    /// Outermost first.
    pub variables: Vec<Variable>,
    pub types: Vec<LocalType>,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub name: String,
    /// Of its declaration, which tells it from others of the name.
    pub offset: usize,
    pub ty: Type,
    pub constant: Option<Constant>,
}

/// A local class, or a type parameter of a method.
#[derive(Clone)]
pub(super) struct LocalType {
    pub name: String,
    pub ty: Type,
}

impl LocalType {
    pub fn parameters_of(method: &ast::Method) -> Vec<LocalType> {
        let names = method.type_parameters.iter().map(|parameter| parameter.name.clone());
        names.map(|name| LocalType { name, ty: Type::Erased }).collect()
    }
}

/// The value of a constant expression.
#[derive(Clone, Copy)]
pub(super) enum Constant {
    Primitive(Value),
    Text(LiteralId),
}

#[derive(Clone, Copy)]
pub(super) struct FieldDecl {
    pub class: ClassId,
    pub origin: FieldOrigin,
    pub storage: Storage,
    pub is_private: bool,
    /// Resolved at the first use.
    pub ty: Option<Type>,
    pub constness: Constness,
}

#[derive(Clone, Copy)]
pub(super) enum FieldOrigin {
    Member(usize),
    Component(usize),
    EnumConstant,
}

#[derive(Clone, Copy)]
pub(super) enum Storage {
    Instance(FieldId),
    Static(StaticId),
}

#[derive(Clone, Copy)]
pub(super) enum Constness {
    /// Final, with an initializer that has not been looked at.
    Possible,
    Constant(Constant),
    Variable,
}

pub(super) struct Method {
    pub class: ClassId,
    pub name: Symbol,
    pub origin: MethodOrigin,
    pub arity: usize,
    pub is_static: bool,
    pub is_private: bool,
    pub is_abstract: bool,
    /// Resolved at the first use.
    pub signature: Option<Arc<Signature>>,
    pub body: Body,
}

#[derive(Clone, Copy)]
pub(super) enum MethodOrigin {
    Member(usize),
    /// It takes the components of a record, and otherwise nothing.
    ImplicitConstructor,
    Accessor(usize),
    EnumValues,
    EnumValueOf,
    InstanceInitializer,
    StaticInitializer,
}

pub(super) struct Signature {
    pub parameters: Box<[Type]>,
    pub result: Type,
    pub is_varargs: bool,
}

pub(super) enum Body {
    Pending,
    Code(Arc<Code>),
    /// `return field;`, which needs no frame.
    Getter(FieldId),
    Native {
        native: NativeId,
        result: Type,
    },
    /// Runs the receiver, if that is a lambda.
    Abstract,
    EnumValues,
    EnumValueOf,
}

/// The method that a call's arguments select.
#[derive(Clone, Copy)]
pub(super) struct Overload {
    pub method: MethodId,
    /// Whether the last arguments are to be packed into an array.
    pub packs_varargs: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct OverloadKey {
    pub class: ClassId,
    pub name: Symbol,
    pub arguments: SmallVec<[Type; 4]>,
}
