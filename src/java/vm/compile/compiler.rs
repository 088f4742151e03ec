//! The state of compiling one method.

use rustc_hash::FxHashMap;

use crate::java::classpath::SourceId;
use crate::java::syntax::ast;
use crate::java::value::{ClassId, Value};
use crate::java::vm::class::{Constant, LocalType, Variable};
use crate::java::vm::code::{Expr, Label, Offset, Slot, THIS};
use crate::java::vm::limits::with_stack;
use crate::java::vm::names::TypeScope;
use crate::java::vm::state::{OBJECT, STRING, Vm};
use crate::java::vm::types::{Type, cast};

/// The levels of a tree between two checks of the native stack.
const LEVELS_PER_CHECK: usize = 16;

pub(super) const STRING_TYPE: Type = Type::Class(STRING);

/// A compiled expression.
pub(super) struct Typed {
    pub expr: Expr,
    pub ty: Type,
}

impl Typed {
    pub fn new(expr: Expr, ty: Type) -> Typed {
        Typed { expr, ty }
    }

    /// A primitive or null.
    pub fn value(value: Value) -> Typed {
        Typed::new(Expr::Constant(value), value.primitive().map_or(Type::Null, Type::Primitive))
    }

    pub fn unsupported(reason: impl Into<Box<str>>, at: usize) -> Typed {
        Typed::new(Expr::Unsupported { reason: reason.into(), at: at as Offset }, Type::Unknown)
    }

    pub fn constant(&self) -> Option<Constant> {
        match self.expr {
            Expr::Constant(Value::Null) => None,
            Expr::Constant(value) => Some(Constant::Primitive(value)),
            Expr::Text(literal) if self.ty == STRING_TYPE => Some(Constant::Text(literal)),
            _ => None,
        }
    }

    /// Where a reference is wanted, each result of a switch is boxed as the type that it has.
    fn without_switch_promotion(self) -> Typed {
        match self.expr {
            Expr::Cast { operand, at: cast_at, .. } if matches!(&*operand, Expr::Switch { switch, .. } if switch.at == cast_at) => {
                Typed::new(*operand, Type::Unknown)
            }
            _ => self,
        }
    }

    pub fn constant_primitive(&self) -> Option<Value> {
        match self.constant()? {
            Constant::Primitive(value) => Some(value),
            Constant::Text(_) => None,
        }
    }
}

impl From<Constant> for Typed {
    fn from(constant: Constant) -> Typed {
        match constant {
            Constant::Primitive(value) => Typed::value(value),
            Constant::Text(literal) => Typed::new(Expr::Text(literal), STRING_TYPE),
        }
    }
}

#[derive(Clone)]
pub(super) struct Local {
    pub variable: Variable,
    pub slot: Slot,
}

/// A statement around the one being compiled, which a jump can leave.
pub(super) struct JumpTarget {
    pub label: Label,
    pub kind: JumpKind,
    pub names: Vec<String>,
}

pub(super) enum JumpKind {
    Loop,
    Switch,
    Labeled,
    SwitchExpression { result: Slot, yielded: Vec<Typed> },
}

/// A lambda around the code being compiled.
pub(super) struct LambdaScope {
    /// The slots before this one belong to the code around the lambda.
    pub first_slot: Slot,
    pub captured: Vec<Slot>,
}

pub(super) struct Compiler<'a> {
    pub vm: &'a mut Vm,
    pub class: ClassId,
    pub source: SourceId,
    pub is_static: bool,
    /// What `return` converts to.
    pub result: Type,
    /// Those in scope, outermost first.
    pub locals: Vec<Local>,
    pub types: Vec<LocalType>,
    pub jump_targets: Vec<JumpTarget>,
    pub lambdas: Vec<LambdaScope>,
    /// Whether the innermost lambda has returned a value so far.
    pub returns_value: bool,
    /// Those of the class, then those of the method.
    pub type_parameters: Vec<ast::TypeParameter>,
    /// For the variables that are declared with a type parameter. It selects their overloads.
    pub bounds: FxHashMap<Slot, Type>,
    /// No slot is used twice, so `call_with_locals` finds each variable as it was left.
    pub slots: usize,
    labels: usize,
    depth: usize,
}

impl<'a> Compiler<'a> {
    pub fn new(vm: &'a mut Vm, class: ClassId, source: SourceId) -> Compiler<'a> {
        Compiler {
            vm,
            class,
            source,
            is_static: false,
            result: Type::Void,
            locals: Vec::new(),
            types: Vec::new(),
            jump_targets: Vec::new(),
            lambdas: Vec::new(),
            returns_value: false,
            type_parameters: Vec::new(),
            bounds: FxHashMap::default(),
            slots: THIS.index() + 1,
            labels: 0,
            depth: 0,
        }
    }

    pub fn new_slot(&mut self) -> Slot {
        self.slots += 1;
        Slot::new(self.slots - 1)
    }

    /// A variable that is not in scope yet.
    pub fn new_local(&mut self, name: &str, ty: Type, offset: usize) -> Local {
        let variable = Variable { name: name.to_owned(), offset, ty, constant: None };
        Local { variable, slot: self.new_slot() }
    }

    pub fn declare(&mut self, name: &str, ty: Type, offset: usize) -> Slot {
        let local = self.new_local(name, ty, offset);
        let slot = local.slot;
        self.locals.push(local);
        slot
    }

    pub fn note_bound(&mut self, variable: Slot, written: &ast::Type) {
        let (ast::BaseType::Named(name), 0) = (&written.base, written.dimensions) else { return };
        let Some(parameter) = self.type_parameters.iter().rfind(|it| it.name == *name) else {
            return;
        };
        let bound = parameter.bound.clone();
        let bound = bound.map_or(Type::Class(OBJECT), |bound| self.resolve_type(&bound));
        self.bounds.insert(variable, bound);
    }

    /// Ends the scope of all that `work` declares.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let locals = self.locals.len();
        let types = self.types.len();
        let result = work(self);
        self.locals.truncate(locals);
        self.types.truncate(types);
        result
    }

    pub fn push_jump_target(&mut self, kind: JumpKind, names: Vec<String>) -> Label {
        let label = Label::new(self.labels);
        self.labels += 1;
        self.jump_targets.push(JumpTarget { label, kind, names });
        label
    }

    /// Compiles one level further down the tree.
    pub fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = with_stack(|| work(self));
        self.depth -= 1;
        result
    }

    /// Whether a node at this level must make sure of the native stack.
    pub fn is_checkpoint(&self) -> bool {
        (self.depth + 1).is_multiple_of(LEVELS_PER_CHECK)
    }

    pub fn resolve_type(&mut self, ty: &ast::Type) -> Type {
        self.vm.resolve_type(TypeScope { class: self.class, locals: &self.types }, ty)
    }

    pub fn named_type(&mut self, name: &str) -> Option<Type> {
        self.vm.named_type(TypeScope { class: self.class, locals: &self.types }, name)
    }

    /// Converts as an assignment does.
    pub fn coerce(&mut self, value: Typed, to: Type, at: usize) -> Expr {
        if let (Some(constant), Type::Primitive(primitive)) = (value.constant_primitive(), to)
            && (value.ty == Type::BOOLEAN) == (to == Type::BOOLEAN)
        {
            return Expr::Constant(cast(constant, primitive));
        }
        let value = if to.is_reference() { value.without_switch_promotion() } else { value };
        let needs_nothing = match (value.ty, to) {
            (_, Type::Unknown | Type::Void) => true,
            (Type::Class(_) | Type::Null, Type::Class(_)) => true,
            (from, Type::Erased | Type::Class(OBJECT)) => from.is_reference(),
            (from, to) => from == to,
        };
        if needs_nothing {
            return value.expr;
        }
        Expr::Cast { operand: Box::new(value.expr), to, at: at as Offset }
    }

    pub fn expr_as(&mut self, expr: &ast::Expr, ty: Type) -> Expr {
        let value = self.expr(expr);
        self.coerce(value, ty, expr.offset)
    }
}

pub(super) fn missing_class(ty: &ast::Type) -> Typed {
    let name = if let ast::BaseType::Named(name) = &ty.base { name } else { "var" };
    Typed::unsupported(format!("the class `{name}` is not available"), ty.offset)
}
