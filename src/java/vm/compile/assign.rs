//! Compiles assignments, `++` and `--`.

use super::compiler::{Compiler, STRING_TYPE, Typed};
use crate::java::syntax::ast::{self, BinaryOp};
use crate::java::value::Value;
use crate::java::vm::code::{Assign, Expr, Offset, THIS, Target, TargetKind, Update, Yields};
use crate::java::vm::types::Type;

/// Builds the expression that changes what `read` reads.
fn change(read: Expr, at: usize, build: impl FnOnce(Target) -> Expr) -> Expr {
    let kind = match read {
        Expr::Local(slot) if slot != THIS => TargetKind::Local(slot),
        Expr::OwnField(field) => TargetKind::Field { object: Expr::Local(THIS), field },
        Expr::Field { object, field, .. } => TargetKind::Field { object: *object, field },
        Expr::Get(target) => return build(*target),
        Expr::Deep(inner) => return Expr::Deep(Box::new(change(*inner, at, build))),
        // A static field, through an object.
        Expr::Sequence(steps) => {
            let mut steps = steps.into_vec();
            let last = steps.pop().map(|last| change(last, at, build));
            return Expr::Sequence(steps.into_iter().chain(last).collect());
        }
        Expr::Unsupported { .. } => return read,
        _ => return Typed::unsupported("this cannot be assigned to", at).expr,
    };
    build(Target { kind, at: at as Offset })
}

/// `value` has the target's type.
pub(super) fn store(target: Typed, value: Expr, at: usize) -> Expr {
    change(target.expr, at, |place| match place.kind {
        TargetKind::Local(slot) if target.ty != Type::Unknown => {
            Expr::SetLocal(slot, Box::new(value))
        }
        TargetKind::Field { object: Expr::Local(THIS), field } => {
            Expr::SetOwnField(field, Box::new(value))
        }
        _ => Expr::Assign(Box::new(Assign { target: place, value })),
    })
}

impl Compiler<'_> {
    pub fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr, at: usize) -> Typed {
        let target = self.expr(target);
        let ty = target.ty;
        let value = self.expr_as(value, ty);
        Typed::new(store(target, value, at), ty)
    }

    pub fn compound(
        &mut self,
        op: BinaryOp,
        target: &ast::Expr,
        value: &ast::Expr,
        at: usize,
    ) -> Typed {
        let target = self.expr(target);
        let value = self.expr(value);
        let is_concat =
            op == BinaryOp::Add && (target.ty == STRING_TYPE || value.ty == STRING_TYPE);
        let update = change(target.expr, at, |target| {
            let yields = Yields::NewValue;
            Expr::Update(Box::new(Update { target, op, value: value.expr, is_concat, yields }))
        });
        Typed::new(update, target.ty)
    }

    pub fn step(&mut self, op: BinaryOp, target: &ast::Expr, yields: Yields, at: usize) -> Typed {
        let Typed { expr, ty } = self.expr(target);
        let update = change(expr, at, |target| match target.kind {
            TargetKind::Local(slot) if ty == Type::INT => {
                Expr::Increment { slot, by: if op == BinaryOp::Add { 1 } else { -1 }, yields }
            }
            _ => {
                let value = Expr::Constant(Value::Int(1));
                Expr::Update(Box::new(Update { target, op, value, is_concat: false, yields }))
            }
        });
        Typed::new(update, ty)
    }
}
