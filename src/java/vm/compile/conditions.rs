//! Compiles conditions, with the variables that their patterns bind, and `?:`.

use super::compiler::{Compiler, Local, Typed, missing_class};
use crate::java::syntax::ast::{self, BinaryOp, ExprKind, UnaryOp};
use crate::java::value::{Primitive, Value};
use crate::java::vm::code::{Conditional, Expr};
use crate::java::vm::types::{Type, cast, promoted, widens};

pub(super) struct Condition {
    /// Gives a primitive `boolean`.
    pub expr: Expr,
    pub when_true: Vec<Local>,
    pub when_false: Vec<Local>,
}

impl Condition {
    pub fn plain(expr: Expr) -> Condition {
        Condition { expr, when_true: Vec::new(), when_false: Vec::new() }
    }
}

impl Compiler<'_> {
    pub fn condition(&mut self, expr: &ast::Expr) -> Condition {
        let is_logic = matches!(
            expr.kind,
            ExprKind::Unary { op: UnaryOp::Not, .. }
                | ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
                | ExprKind::InstanceOf { .. }
        );
        if !is_logic {
            return self.logic(expr);
        }
        let condition = self.deeper(|compiler| compiler.logic(expr));
        let guarded = self.guard_depth(Typed::new(condition.expr, Type::BOOLEAN));
        Condition { expr: guarded.expr, ..condition }
    }

    pub fn logic(&mut self, expr: &ast::Expr) -> Condition {
        match &expr.kind {
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                let operand = self.condition(operand);
                let expr = match operand.expr {
                    Expr::Constant(value) => Expr::Constant(Value::Bool(!value.as_bool())),
                    other => Expr::Not(Box::new(other)),
                };
                Condition { expr, when_true: operand.when_false, when_false: operand.when_true }
            }
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), .. } => {
                self.chain(*op, expr)
            }
            ExprKind::InstanceOf { operand, ty, binding } => {
                self.instance_of(operand, ty, binding.as_deref())
            }
            _ => Condition::plain(self.expr_as(expr, Type::BOOLEAN)),
        }
    }

    /// `a && b && c`, or the same with `||`, as one node.
    fn chain(&mut self, op: BinaryOp, expr: &ast::Expr) -> Condition {
        let mut written = Vec::new();
        let mut rest = expr;
        while let ExprKind::Binary { op: inner, left, right } = &rest.kind
            && *inner == op
        {
            written.push(&**right);
            rest = left;
        }
        written.push(rest);

        let is_and = op == BinaryOp::And;
        let first_binding = self.locals.len();
        let mut operands = Vec::new();
        for operand in written.into_iter().rev() {
            let operand = self.condition(operand);
            self.locals.extend(if is_and { operand.when_true } else { operand.when_false });
            operands.push(operand.expr);
        }
        let bindings = self.locals.split_off(first_binding);

        let expr = if operands.iter().all(|operand| matches!(operand, Expr::Constant(_))) {
            let is_true = |operand| matches!(operand, &Expr::Constant(Value::Bool(true)));
            let holds =
                if is_and { operands.iter().all(is_true) } else { operands.iter().any(is_true) };
            Expr::Constant(Value::Bool(holds))
        } else if is_and {
            Expr::And(operands.into())
        } else {
            Expr::Or(operands.into())
        };
        if is_and {
            Condition { expr, when_true: bindings, when_false: Vec::new() }
        } else {
            Condition { expr, when_true: Vec::new(), when_false: bindings }
        }
    }

    fn instance_of(
        &mut self,
        operand: &ast::Expr,
        ty: &ast::Type,
        binding: Option<&str>,
    ) -> Condition {
        let mut operand = self.expr_as(operand, Type::Erased);
        let resolved = self.resolve_type(ty);
        let mut when_true = Vec::new();
        if let Some(name) = binding {
            let local = self.new_local(name, resolved, ty.offset);
            operand = Expr::SetLocal(local.slot, Box::new(operand));
            when_true.push(local);
        }
        let expr = match resolved {
            Type::Class(class) => Expr::InstanceOf { operand: Box::new(operand), class },
            _ => missing_class(ty).expr,
        };
        Condition { expr, when_true, when_false: Vec::new() }
    }

    /// Compiles with the variables of a pattern in scope.
    pub fn with_bindings<T>(&mut self, bindings: &[Local], work: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|compiler| {
            compiler.locals.extend_from_slice(bindings);
            work(compiler)
        })
    }

    pub fn conditional(
        &mut self,
        test: &ast::Expr,
        then: &ast::Expr,
        otherwise: &ast::Expr,
    ) -> Typed {
        let condition = self.condition(test);
        let first = self.with_bindings(&condition.when_true, |compiler| compiler.expr(then));
        let second = self.with_bindings(&condition.when_false, |compiler| compiler.expr(otherwise));
        let is_constant = first.constant().is_some() && second.constant().is_some();
        let branches = [first, second];
        let ty = self.common_type(&branches);
        let [first, second] = branches;
        let then = self.coerce(first, ty, then.offset);
        let otherwise = self.coerce(second, ty, otherwise.offset);
        let expr = match condition.expr {
            Expr::Constant(Value::Bool(true)) if is_constant => then,
            Expr::Constant(Value::Bool(false)) if is_constant => otherwise,
            condition => Expr::Conditional(Box::new(Conditional { condition, then, otherwise })),
        };
        Typed::new(expr, ty)
    }

    /// The type of `?:` or of a switch expression with these results.
    pub fn common_type(&self, results: &[Typed]) -> Type {
        let mut types = results.iter().map(|result| result.ty).filter(|&ty| ty != Type::Null);
        let Some(first) = types.next() else { return Type::Null };
        let has_null = results.iter().any(|result| result.ty == Type::Null);
        if types.all(|ty| ty == first) {
            let must_box = has_null && matches!(first, Type::Primitive(_));
            return if must_box { Type::Erased } else { first };
        }
        if results.iter().any(|result| !result.ty.is_known()) {
            let are_references = results.iter().all(|result| result.ty.is_reference());
            return if are_references { Type::Erased } else { Type::Unknown };
        }
        self.common_primitive(results).map_or(Type::Erased, Type::Primitive)
    }

    fn common_primitive(&self, results: &[Typed]) -> Option<Primitive> {
        let unboxed = results.iter().map(|result| self.vm.unboxed_type(result.ty));
        let primitives: Vec<Primitive> = unboxed.collect::<Option<_>>()?;
        let holds_all = |wanted: &&Primitive| {
            results.iter().zip(&primitives).all(|(result, &own)| match result.expr {
                Expr::Constant(Value::Int(number)) if widens(**wanted, Primitive::Int) => {
                    cast(Value::Int(number), **wanted).as_int() == number
                }
                _ => widens(own, **wanted),
            })
        };
        let narrowest = primitives.iter().filter(holds_all).min_by_key(|&&it| it as usize);
        if narrowest.is_some() || primitives.contains(&Primitive::Boolean) {
            return narrowest.copied();
        }
        primitives.iter().copied().reduce(promoted)
    }
}
