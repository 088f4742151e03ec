//! Compiles `switch`, as a statement and as an expression.

use super::compiler::{Compiler, JumpKind, JumpTarget, Typed};
use super::names::field_of;
use super::statement::unsupported;
use crate::java::syntax::ast::{self, ExprKind};
use crate::java::value::{ClassId, Value};
use crate::java::vm::class::{Constant, Shape, Storage};
use crate::java::vm::code::{Cases, Expr, Label, Offset, Statement, Switch};
use crate::java::vm::state::ENUM;
use crate::java::vm::types::Type;

impl Compiler<'_> {
    pub fn switch_statement(&mut self, written: &ast::Switch, at: usize) -> Statement {
        let subject = self.expr(&written.subject);
        let label = self.push_jump_target(JumpKind::Switch, Vec::new());
        let switch = self.scoped(|compiler| compiler.switch(written, subject, label, at));
        self.jump_targets.pop();
        Statement::Switch(Box::new(switch))
    }

    pub fn switch_expression(&mut self, written: &ast::Switch, at: usize) -> Typed {
        let subject = self.expr(&written.subject);
        let result = self.new_slot();
        let kind = JumpKind::SwitchExpression { result, yielded: Vec::new() };
        let label = self.push_jump_target(kind, Vec::new());
        let switch = self.scoped(|compiler| compiler.switch(written, subject, label, at));
        let yielded = match self.jump_targets.pop().map(|target| target.kind) {
            Some(JumpKind::SwitchExpression { yielded, .. }) => yielded,
            _ => Vec::new(),
        };
        let ty = self.common_type(&yielded);
        let yielded_type =
            if yielded.iter().all(|value| value.ty == ty) { ty } else { Type::Unknown };
        let value = Typed::new(Expr::Switch { switch: Box::new(switch), result }, yielded_type);
        Typed::new(self.coerce(value, ty, at), ty)
    }

    pub fn yield_value(&mut self, value: &ast::Expr, out: &mut Vec<Statement>) {
        let at = value.offset;
        let value = self.expr(value);
        for JumpTarget { label, kind, .. } in self.jump_targets.iter_mut().rev() {
            if let JumpKind::SwitchExpression { result, yielded } = kind {
                // Of the values, only their types and constants matter for the common type.
                let constant = value.constant_primitive().unwrap_or(Value::Null);
                yielded.push(Typed::new(Expr::Constant(constant), value.ty));
                out.push(Statement::Expr(Expr::SetLocal(*result, Box::new(value.expr))));
                return out.push(Statement::Break(*label));
            }
        }
        out.push(unsupported("`yield` has no switch", at));
    }

    fn switch(&mut self, written: &ast::Switch, subject: Typed, label: Label, at: usize) -> Switch {
        let enumeration = self.enum_class(subject.ty);
        let mut subject = subject.expr;
        if enumeration.is_some()
            && let Some(ordinal) = self.vm.field(ENUM, "ordinal")
        {
            subject = field_of(subject, ordinal, at);
        }
        let mut cases = Cases::default();
        let mut body = Vec::new();
        for case in &written.cases {
            for value in &case.labels {
                self.add_case(&mut cases, value, enumeration, body.len());
            }
            if case.is_default {
                cases.default = Some(body.len());
            }
            self.statements(&case.body, &mut body);
            if !case.falls_through {
                body.push(Statement::Break(label));
            }
        }
        Switch { label, subject, cases, body: body.into(), at: at as Offset }
    }

    fn enum_class(&mut self, ty: Type) -> Option<ClassId> {
        let Type::Class(class) = ty else { return None };
        self.vm.link(class);
        (self.vm.classes[class].shape == Shape::Enum).then_some(class)
    }

    fn add_case(
        &mut self,
        cases: &mut Cases,
        value: &ast::Expr,
        of: Option<ClassId>,
        start: usize,
    ) {
        if let ExprKind::Name(name) | ExprKind::Field { name, .. } = &value.kind {
            if let Some(class) = of {
                // A constant that our version of an enum lacks never occurs.
                cases.numbers.extend(self.ordinal(class, name).map(|ordinal| (ordinal, start)));
                return;
            }
            cases.names.insert(name.encode_utf16().collect(), start);
        }
        let value = self.expr(value);
        match (value.constant(), value.expr) {
            (Some(Constant::Primitive(number)), _) => {
                cases.numbers.insert(number.as_int(), start);
            }
            (Some(text), _) => {
                cases.strings.insert(self.constant_text(text).into(), start);
            }
            (None, Expr::Unsupported { reason, .. }) => cases.unresolved = Some(reason.into()),
            (None, _) => cases.unresolved = Some("a case of this switch is no constant".to_owned()),
        }
    }

    fn ordinal(&mut self, class: ClassId, name: &str) -> Option<i32> {
        let name = self.vm.symbol(name);
        let field = self.vm.find_field(class, name)?;
        let Storage::Static(id) = self.vm.fields[field].storage else { return None };
        let constants = &self.vm.classes[class].enum_constants;
        constants.iter().position(|&constant| constant == id).map(|ordinal| ordinal as i32)
    }
}
