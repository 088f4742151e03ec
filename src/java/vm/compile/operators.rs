//! Compiles arithmetic, comparison and concatenation.

use super::compiler::{Compiler, STRING_TYPE, Typed};
use crate::java::syntax::ast::{self, BinaryOp, UnaryOp};
use crate::java::value::{Primitive, Value};
use crate::java::vm::arithmetic::{self, is_comparison, is_shift};
use crate::java::vm::class::Constant;
use crate::java::vm::code::{Binary, Expr, Offset};
use crate::java::vm::text::primitive_text;
use crate::java::vm::types::{Type, promoted};

/// Longer strings are no constants in a class file either.
const LONGEST_CONSTANT: usize = 65_535;

impl Compiler<'_> {
    pub fn unary(&mut self, op: UnaryOp, operand: &ast::Expr, at: usize) -> Typed {
        let operand = self.expr(operand);
        if let Some(folded) = operand.constant_primitive().and_then(|it| arithmetic::unary(op, it))
        {
            return Typed::value(folded);
        }
        let ty = match self.vm.unboxed_type(operand.ty) {
            Some(primitive) => Type::Primitive(promoted(primitive, Primitive::Int)),
            None => Type::Unknown,
        };
        Typed::new(Expr::Unary { op, operand: Box::new(operand.expr), at: at as Offset }, ty)
    }

    pub fn binary(
        &mut self,
        op: BinaryOp,
        left: &ast::Expr,
        right: &ast::Expr,
        at: usize,
    ) -> Typed {
        let left = self.expr(left);
        let right = self.expr(right);
        if op == BinaryOp::Add && (left.ty == STRING_TYPE || right.ty == STRING_TYPE) {
            return self.concat(left, right, at);
        }
        if let Some(folded) = fold(op, &left, &right) {
            return Typed::value(folded);
        }
        let left = self.unboxed_first(op, left, right.ty, at);
        let ty = self.result_type(op, left.ty, right.ty);
        let binary = Box::new(Binary { op, left: left.expr, right: right.expr, at: at as Offset });
        if is_comparison(op) {
            return Typed::new(Expr::Compare(binary), Type::BOOLEAN);
        }
        Typed::new(Expr::Binary(binary), ty)
    }

    /// A null box on the left throws before the right operand runs.
    fn unboxed_first(&mut self, op: BinaryOp, left: Typed, right: Type, at: usize) -> Typed {
        let is_arithmetic = match op {
            BinaryOp::Equal | BinaryOp::NotEqual => matches!(right, Type::Primitive(_)),
            BinaryOp::Add => right.is_known(),
            _ => true,
        };
        match self.vm.unboxed_type(left.ty).map(Type::Primitive) {
            Some(ty) if is_arithmetic => Typed::new(self.coerce(left, ty, at), ty),
            _ => left,
        }
    }

    fn result_type(&self, op: BinaryOp, left: Type, right: Type) -> Type {
        let right = if is_shift(op) { Type::INT } else { right };
        match (self.vm.unboxed_type(left), self.vm.unboxed_type(right)) {
            (Some(Primitive::Boolean), Some(Primitive::Boolean)) => Type::BOOLEAN,
            (Some(left), Some(right)) => Type::Primitive(promoted(left, right)),
            _ => Type::Unknown,
        }
    }

    fn concat(&mut self, left: Typed, right: Typed, at: usize) -> Typed {
        if let (Some(left), Some(right)) = (left.constant(), right.constant()) {
            let units = [self.constant_text(left), self.constant_text(right)].concat();
            if units.len() <= LONGEST_CONSTANT {
                return Constant::Text(self.vm.literal(&units)).into();
            }
        }
        let mut parts = match left.expr {
            Expr::Concat { parts, .. } => parts,
            other => vec![other],
        };
        parts.push(right.expr);
        Typed::new(Expr::Concat { parts, at: at as Offset }, STRING_TYPE)
    }

    pub fn constant_text(&self, constant: Constant) -> Vec<u16> {
        match constant {
            Constant::Text(literal) => self.vm.literals[literal.index()].to_vec(),
            Constant::Primitive(Value::Char(unit)) => vec![unit],
            Constant::Primitive(value) => primitive_text(value).encode_utf16().collect(),
        }
    }
}

fn fold(op: BinaryOp, left: &Typed, right: &Typed) -> Option<Value> {
    match (left.constant()?, right.constant()?) {
        (Constant::Primitive(left), Constant::Primitive(right)) => {
            arithmetic::binary(op, left, right).ok()
        }
        (Constant::Text(left), Constant::Text(right)) => {
            arithmetic::compare(op, left, right).map(Value::Bool)
        }
        _ => None,
    }
}
