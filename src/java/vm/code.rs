//! Compiled code: a tree in which names are bound and conversions are explicit.
//!
//! Each `at` is an offset in the source of the method that the node belongs to.

use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::types::Type;
use crate::java::classpath::SourceId;
use crate::java::syntax::ast::{BinaryOp, UnaryOp};
use crate::java::value::{ClassId, FieldId, MethodId, Value};

index_vec::define_index_type! {
    /// A place in a method's frame, which holds `this`, then the parameters, then the rest.
    pub(super) struct Slot = u32;
}

index_vec::define_index_type! {
    /// The name of a field or a method.
    pub(super) struct Symbol = u32;
}

index_vec::define_index_type! {
    /// A constant string.
    pub(super) struct LiteralId = u32;
}

index_vec::define_index_type! {
    pub(super) struct StaticId = u32;
}

index_vec::define_index_type! {
    /// A lambda or a method reference in the source.
    pub(super) struct FunctionId = u32;
}

index_vec::define_index_type! {
    /// A statement that `break`, `continue` or `yield` can name, within its method.
    pub(super) struct Label = u32;
}

pub(super) const THIS: Slot = Slot::from_raw_unchecked(0);

pub(super) type Offset = u32;

pub(super) struct Code {
    pub source: SourceId,
    pub slots: usize,
    pub body: Box<[Statement]>,
}

/// What a function object does. The object's fields hold what it has captured.
pub(super) enum Function {
    /// Its frame has the layout of the enclosing method's, with its own slots from `parameters` on.
    Lambda { code: Code, captured: Box<[Slot]>, parameters: Slot, arity: usize },
    /// `value::name`, or `super::name` if `owner` is given. It captures the receiver.
    Bound { name: Symbol, owner: Option<ClassId> },
    /// `Class::name`: a static method, or a method of the first argument.
    Unbound { name: Symbol, class: Option<ClassId> },
    /// `Class::new`. It captures the values of the hidden `fields`.
    Constructor { class: ClassId, fields: Box<[FieldId]> },
}

/// An explicit tag is quicker to dispatch on than one hidden in a `Value`.
#[repr(u8)]
pub(super) enum Expr {
    Constant(Value),
    Local(Slot),
    /// `this.field`
    OwnField(FieldId),
    Text(LiteralId),
    Field {
        object: Box<Expr>,
        field: FieldId,
        at: Offset,
    },
    Get(Box<Target>),
    SetLocal(Slot, Box<Expr>),
    SetOwnField(FieldId, Box<Expr>),
    Assign(Box<Assign>),
    Update(Box<Update>),
    /// `++` or `--` of a local `int`.
    Increment {
        slot: Slot,
        by: i32,
        yields: Yields,
    },
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
        at: Offset,
    },
    Binary(Box<Binary>),
    Compare(Box<Binary>),
    Not(Box<Expr>),
    And(Box<[Expr]>),
    Or(Box<[Expr]>),
    Conditional(Box<Conditional>),
    Concat {
        parts: Vec<Expr>,
        at: Offset,
    },
    /// Widens, narrows, boxes, unboxes, or checks a reference's class.
    Cast {
        operand: Box<Expr>,
        to: Type,
        at: Offset,
    },
    InstanceOf {
        operand: Box<Expr>,
        class: ClassId,
    },
    NotNull {
        operand: Box<Expr>,
        at: Offset,
    },
    Call(Box<Call>),
    DynamicCall(Box<DynamicCall>),
    /// An object whose constructor has yet to run.
    Allocate {
        class: ClassId,
        at: Offset,
    },
    NewArray {
        class: ClassId,
        lengths: Box<[Expr]>,
        at: Offset,
    },
    ArrayOf {
        class: ClassId,
        elements: Box<[Expr]>,
        at: Offset,
    },
    Function {
        function: FunctionId,
        captured: Box<[Expr]>,
        at: Offset,
    },
    ClassObject(ClassId),
    /// Gives the value of the last.
    Sequence(Box<[Expr]>),
    /// A `yield` stores to `result` and breaks.
    Switch {
        switch: Box<Switch>,
        result: Slot,
    },
    /// Makes sure of the native stack, in a tree that is deep.
    Deep(Box<Expr>),
    Unsupported {
        reason: Box<str>,
        at: Offset,
    },
}

/// A variable, a field or an element.
pub(super) struct Target {
    pub kind: TargetKind,
    pub at: Offset,
}

pub(super) enum TargetKind {
    Local(Slot),
    Field {
        object: Expr,
        field: FieldId,
    },
    Static {
        class: ClassId,
        id: StaticId,
    },
    Element {
        array: Expr,
        index: Expr,
    },
    /// A field of an object whose static type is not known.
    Named {
        object: Expr,
        name: Symbol,
    },
}

pub(super) struct Assign {
    pub target: Target,
    pub value: Expr,
}

/// A compound assignment, `++` or `--`.
pub(super) struct Update {
    pub target: Target,
    pub op: BinaryOp,
    pub value: Expr,
    /// `+=` where one side is known to be a string, though it may be null.
    pub is_concat: bool,
    pub yields: Yields,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Yields {
    OldValue,
    NewValue,
}

pub(super) struct Binary {
    pub op: BinaryOp,
    pub left: Expr,
    pub right: Expr,
    pub at: Offset,
}

pub(super) struct Conditional {
    pub condition: Expr,
    pub then: Expr,
    pub otherwise: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dispatch {
    /// To the override in the receiver's class.
    Virtual,
    /// A constructor, a private method or `super.name()`.
    Exact,
    /// Initializes the class, and ignores the receiver.
    Static(ClassId),
}

/// A call whose overload is known. The arguments have the types of the parameters.
pub(super) struct Call {
    pub method: MethodId,
    pub dispatch: Dispatch,
    pub receiver: Expr,
    pub arguments: Box<[Expr]>,
    pub cache: InlineCache,
    pub at: Offset,
}

/// A call whose overload depends on the classes of the values.
pub(super) struct DynamicCall {
    pub name: Symbol,
    /// Where to look for the method, if not in the receiver's class.
    pub owner: Option<ClassId>,
    pub is_virtual: bool,
    pub receiver: Expr,
    pub arguments: Box<[Expr]>,
    pub types: Box<[Type]>,
    pub cache: InlineCache,
    pub at: Offset,
}

/// The last class of receiver at a call, and the method that it led to.
pub(super) struct InlineCache(AtomicU64);

impl InlineCache {
    pub fn new() -> InlineCache {
        InlineCache(AtomicU64::new(u64::MAX))
    }

    #[inline(always)]
    pub fn get(&self, class: ClassId) -> Option<MethodId> {
        let entry = self.0.load(Ordering::Relaxed);
        ((entry >> 32) as u32 == class.raw()).then_some(MethodId::from_raw_unchecked(entry as u32))
    }

    pub fn set(&self, class: ClassId, method: MethodId) {
        self.0.store(u64::from(class.raw()) << 32 | u64::from(method.raw()), Ordering::Relaxed);
    }
}

#[repr(u8)]
pub(super) enum Statement {
    Expr(Expr),
    If {
        branches: Box<[Branch]>,
        otherwise: Box<[Statement]>,
    },
    Loop(Box<Loop>),
    ForEach(Box<ForEach>),
    Switch(Box<Switch>),
    Labeled(Label, Box<[Statement]>),
    Break(Label),
    Continue(Label),
    Return(Expr),
    Throw(Expr, Offset),
    Try(Box<Try>),
    Using(Box<Using>),
    /// Makes sure of the native stack, in a tree that is deep.
    Deep(Box<[Statement]>),
}

pub(super) struct Branch {
    pub condition: Expr,
    pub body: Box<[Statement]>,
}

pub(super) struct Loop {
    pub label: Label,
    /// False for `do`.
    pub tests_first: bool,
    pub condition: Expr,
    pub body: Box<[Statement]>,
    pub update: Box<[Expr]>,
    pub at: Offset,
}

pub(super) struct ForEach {
    pub label: Label,
    pub items: Expr,
    pub variable: Slot,
    pub ty: Type,
    /// Holds the iterable for `iterator`, and then the iterator for `has_next` and `next`.
    pub cursor: Slot,
    pub iterator: Expr,
    pub has_next: Expr,
    pub next: Expr,
    pub body: Box<[Statement]>,
    pub at: Offset,
}

pub(super) struct Switch {
    pub label: Label,
    pub subject: Expr,
    pub cases: Cases,
    pub body: Box<[Statement]>,
    pub at: Offset,
}

/// Where in the body of a switch each value starts.
#[derive(Default)]
pub(super) struct Cases {
    pub numbers: FxHashMap<i32, usize>,
    pub strings: FxHashMap<Box<[u16]>, usize>,
    /// The labels that are bare names, in case the subject turns out to be of an enum.
    pub names: FxHashMap<Box<[u16]>, usize>,
    pub default: Option<usize>,
    /// Why a label has no value, which matters if no other label matches.
    pub unresolved: Option<String>,
}

pub(super) struct Try {
    pub body: Box<[Statement]>,
    pub catches: Box<[Catch]>,
    pub finally: Box<[Statement]>,
}

pub(super) struct Catch {
    pub classes: Box<[ClassId]>,
    pub variable: Slot,
    pub body: Box<[Statement]>,
}

/// One resource of a `try`.
pub(super) struct Using {
    pub resource: Slot,
    pub close: Expr,
    pub body: Box<[Statement]>,
}
