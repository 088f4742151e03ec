//! Compiles expressions: the dispatch on their kind, and the small kinds.

use super::compiler::{Compiler, STRING_TYPE, Typed, missing_class};
use super::names::get;
use crate::java::syntax::ast::{self, BaseType, BinaryOp, ExprKind, Literal, UnaryOp};
use crate::java::value::Value;
use crate::java::vm::code::{Expr, Offset, TargetKind, Yields};
use crate::java::vm::convert::box_class;
use crate::java::vm::state::CLASS;
use crate::java::vm::types::Type;

impl Compiler<'_> {
    pub fn expr(&mut self, expr: &ast::Expr) -> Typed {
        if matches!(expr.kind, ExprKind::Name(_) | ExprKind::Field { .. }) {
            return self.named_value(expr);
        }
        let value = self.deeper(|compiler| compiler.expr_by_kind(expr));
        self.guard_depth(value)
    }

    pub fn guard_depth(&self, value: Typed) -> Typed {
        let is_leaf = matches!(
            value.expr,
            Expr::Constant(_) | Expr::Text(_) | Expr::Local(_) | Expr::Unsupported { .. }
        );
        if is_leaf || !self.is_checkpoint() {
            return value;
        }
        Typed::new(Expr::Deep(Box::new(value.expr)), value.ty)
    }

    fn expr_by_kind(&mut self, expr: &ast::Expr) -> Typed {
        let at = expr.offset;
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Type(_) => {
                self.named_value(expr)
            }
            ExprKind::This(qualifier) => self.this(qualifier.as_deref(), at),
            ExprKind::Super(qualifier) => self.super_object(qualifier.as_deref(), at),
            ExprKind::Index { array, index } => {
                let array = self.expr(array);
                let index = self.expr_as(index, Type::INT);
                let ty = self.vm.element_type(array.ty).unwrap_or(Type::Unknown);
                Typed::new(get(TargetKind::Element { array: array.expr, index }, at), ty)
            }
            ExprKind::Call { target, name, arguments } => {
                self.call(target.as_deref(), name, arguments, at)
            }
            ExprKind::New(new) => self.new_object(new, at),
            ExprKind::NewArray { ty, lengths } => self.new_array(ty, lengths, at),
            ExprKind::ArrayOf { ty, elements } => self.array_of(ty, elements, at),
            ExprKind::Unary { op: UnaryOp::Not, .. }
            | ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
            | ExprKind::InstanceOf { .. } => Typed::new(self.logic(expr).expr, Type::BOOLEAN),
            ExprKind::Unary { op, operand } => self.unary(*op, operand, at),
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right, at),
            ExprKind::Step { op, is_prefix, target } => {
                let yields = if *is_prefix { Yields::NewValue } else { Yields::OldValue };
                self.step(*op, target, yields, at)
            }
            ExprKind::Assign { op: None, target, value } => self.assignment(target, value, at),
            ExprKind::Assign { op: Some(op), target, value } => {
                self.compound(*op, target, value, at)
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise)
            }
            ExprKind::Cast { ty, operand } => self.cast(ty, operand, at),
            ExprKind::Lambda(lambda) => self.lambda(lambda, at),
            ExprKind::MethodRef { target, name } => self.method_reference(target, name, at),
            ExprKind::ClassLiteral(ty) => match self.resolve_type(ty) {
                Type::Class(class) => Typed::new(Expr::ClassObject(class), Type::Class(CLASS)),
                _ if matches!(ty.base, BaseType::Named(_)) => missing_class(ty),
                _ => Typed::unsupported("the class of a primitive type is not available", at),
            },
            ExprKind::Switch(switch) => self.switch_expression(switch, at),
        }
    }

    fn literal(&mut self, literal: &Literal) -> Typed {
        Typed::value(match *literal {
            Literal::Null => Value::Null,
            Literal::Bool(truth) => Value::Bool(truth),
            Literal::Char(unit) => Value::Char(unit),
            Literal::Int(number) => Value::Int(number),
            Literal::Long(number) => Value::Long(number),
            Literal::Float(number) => Value::Float(number),
            Literal::Double(number) => Value::Double(number),
            Literal::String(ref units) => {
                return Typed::new(Expr::Text(self.vm.literal(units)), STRING_TYPE);
            }
        })
    }

    fn cast(&mut self, ty: &ast::Type, operand: &ast::Expr, at: usize) -> Typed {
        let to = self.resolve_type(ty);
        let mut operand = self.expr(operand);
        // `(int) object` is `(int) (Integer) object`.
        let checked = match to {
            Type::Primitive(primitive) if self.vm.unboxed_type(operand.ty).is_none() => {
                Type::Class(box_class(primitive))
            }
            _ => to,
        };
        if matches!((operand.ty, checked), (Type::Class(from), Type::Class(to)) if from != to) {
            let cast =
                Expr::Cast { operand: Box::new(operand.expr), to: checked, at: at as Offset };
            operand = Typed::new(cast, checked);
        }
        Typed::new(self.coerce(operand, to, at), to)
    }
}
