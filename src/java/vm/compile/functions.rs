//! Compiles lambdas and method references. Their interface is attached when they are converted.

use std::sync::Arc;

use super::compiler::{Compiler, LambdaScope, Typed};
use super::creation::Outer;
use super::names::{Meaning, unresolved};
use crate::java::syntax::ast::{self, ExprKind, LambdaBody};
use crate::java::vm::code::{Code, Expr, Function, Offset, Slot, Statement, THIS};
use crate::java::vm::types::{FunctionShape, Type};

impl Compiler<'_> {
    pub fn lambda(&mut self, lambda: &ast::Lambda, at: usize) -> Typed {
        let first_slot = Slot::new(self.slots);
        self.lambdas.push(LambdaScope { first_slot, captured: vec![THIS] });
        let jump_targets = std::mem::take(&mut self.jump_targets);
        let result = std::mem::replace(&mut self.result, Type::Unknown);
        let outer_returns_value = std::mem::take(&mut self.returns_value);
        let body = self.scoped(|compiler| compiler.lambda_body(lambda));
        let gives_value = std::mem::replace(&mut self.returns_value, outer_returns_value);
        self.result = result;
        self.jump_targets = jump_targets;
        let captured = self.lambdas.pop().map(|scope| scope.captured).unwrap_or_default();
        // The lambda's own slots are only in its own frame.
        let slots = std::mem::replace(&mut self.slots, first_slot.index());
        self.bounds.retain(|&slot, _| slot < first_slot);

        let values = captured.iter().map(|&slot| Expr::Local(slot)).collect();
        let arity = lambda.parameters.len();
        let code = Code { source: self.source, slots, body: body.into() };
        let function =
            Function::Lambda { code, captured: captured.into(), parameters: first_slot, arity };
        let shape = FunctionShape { arity: u8::try_from(arity).ok(), gives_value };
        Typed::new(self.function(function, values, at), Type::Function(shape))
    }

    fn lambda_body(&mut self, lambda: &ast::Lambda) -> Vec<Statement> {
        let mut body = Vec::new();
        for parameter in &lambda.parameters {
            let ty = self.resolve_type(&parameter.ty);
            let slot = self.declare(&parameter.name, ty, parameter.offset);
            if ty != Type::Unknown {
                let passed = Typed::new(Expr::Local(slot), Type::Unknown);
                let converted = self.coerce(passed, ty, parameter.offset);
                body.push(Statement::Expr(Expr::SetLocal(slot, Box::new(converted))));
            }
        }
        match &lambda.body {
            LambdaBody::Expr(value) => {
                let value = self.expr(value);
                self.returns_value = value.ty != Type::Void;
                body.push(Statement::Return(value.expr));
            }
            LambdaBody::Block(block) => self.statements(block, &mut body),
        }
        body
    }

    pub fn method_reference(&mut self, target: &ast::Expr, name: &str, at: usize) -> Typed {
        let symbol = self.vm.symbol(name);
        let mut captured = Vec::new();
        let function = match self.meaning(target) {
            Meaning::Class(class) if name == "new" => {
                let presets = self.hidden_fields(class, Outer::InScope, at);
                let fields = presets.iter().map(|preset| preset.field).collect();
                captured.extend(presets.into_iter().map(|preset| preset.value));
                Function::Constructor { class, fields }
            }
            Meaning::Class(class) => Function::Unbound { name: symbol, class: Some(class) },
            Meaning::Value(receiver) => {
                captured.push(Expr::NotNull { operand: Box::new(receiver.expr), at: at as Offset });
                let owner = match (&target.kind, receiver.ty) {
                    (ExprKind::Super(_), Type::Class(class)) => Some(class),
                    _ => None,
                };
                Function::Bound { name: symbol, owner }
            }
            Meaning::Unresolved { name, at } => match self.named_type(&name) {
                Some(_) => Function::Unbound { name: symbol, class: None },
                None => return unresolved(&name, at),
            },
        };
        let shape = FunctionShape { arity: None, gives_value: true };
        Typed::new(self.function(function, captured, at), Type::Function(shape))
    }

    fn function(&mut self, function: Function, captured: Vec<Expr>, at: usize) -> Expr {
        let function = self.vm.functions.push(Arc::new(function));
        Expr::Function { function, captured: captured.into(), at: at as Offset }
    }
}
