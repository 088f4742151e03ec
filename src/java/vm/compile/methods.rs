//! Compiles whole methods, constructors and initializers, and finds the constants among fields.

use std::sync::Arc;

use super::assign::store;
use super::calls::exact_call;
use super::compiler::{Compiler, STRING_TYPE, Typed};
use super::creation::Outer;
use crate::java::abort::Outcome;
use crate::java::syntax::ast::{self, ClassKind, ExprKind, Member, MethodKind, StatementKind};
use crate::java::value::MethodId;
use crate::java::vm::class::{
    Body, Constant, Constness, FieldDeclId, FieldOrigin, LocalType, MethodOrigin, Storage,
};
use crate::java::vm::code::{Code, Expr, Slot, Statement, THIS};
use crate::java::vm::limits::with_stack;
use crate::java::vm::link::{initializers, parameters_of};
use crate::java::vm::state::{OBJECT, Vm};
use crate::java::vm::types::Type;

impl Vm {
    /// Gives a method its body, if it has none yet.
    pub(in crate::java::vm) fn prepare(&mut self, method: MethodId) -> Outcome<()> {
        if matches!(self.methods[method].body, Body::Pending) {
            self.methods[method].body = with_stack(|| self.make_body(method))?;
        }
        Ok(())
    }

    fn make_body(&mut self, method: MethodId) -> Outcome<Body> {
        let class = self.methods[method].class;
        let Some(declaration) = self.classes[class].declaration.clone() else {
            return Ok(Body::Abstract);
        };
        let Some(syntax) = declaration.syntax() else { return Ok(Body::Abstract) };
        let signature = self.signature(method);
        let origin = self.methods[method].origin;
        let is_static = self.methods[method].is_static;
        let mut compiler = Compiler::new(self, class, declaration.source);
        compiler.is_static = is_static;
        compiler.result = signature.result;
        compiler.type_parameters.clone_from(&syntax.type_parameters);

        let mut body = Vec::new();
        match origin {
            MethodOrigin::Member(position) => {
                let Member::Method(written) = &syntax.members[position] else {
                    return Ok(Body::Abstract);
                };
                let Some(block) = &written.body else {
                    return self.body_without_code(method, written);
                };
                compiler.types = LocalType::parameters_of(written);
                compiler.type_parameters.extend_from_slice(&written.type_parameters);
                compiler.declare_parameters(parameters_of(syntax, written), &signature.parameters);
                if written.kind == MethodKind::Method {
                    compiler.statements(block, &mut body);
                } else {
                    compiler.constructor(syntax, block, written.offset, &mut body);
                }
                if written.kind == MethodKind::CompactConstructor {
                    compiler.assign_components(&mut body);
                }
            }
            MethodOrigin::ImplicitConstructor => {
                compiler.declare_parameters(&syntax.components, &signature.parameters);
                compiler.constructor(syntax, &[], syntax.offset, &mut body);
                compiler.assign_components(&mut body);
            }
            MethodOrigin::Accessor(position) => {
                return Ok(Body::Getter(self.classes[class].components[position].1));
            }
            MethodOrigin::EnumValues => return Ok(Body::EnumValues),
            MethodOrigin::EnumValueOf => return Ok(Body::EnumValueOf),
            MethodOrigin::InstanceInitializer | MethodOrigin::StaticInitializer => {
                compiler.initializer(syntax, &mut body);
            }
        }
        if let [Statement::Return(Expr::OwnField(field))] = body[..] {
            return Ok(Body::Getter(field));
        }
        let code = Code { source: declaration.source, slots: compiler.slots, body: body.into() };
        Ok(Body::Code(Arc::new(code)))
    }

    fn body_without_code(&mut self, method: MethodId, written: &ast::Method) -> Outcome<Body> {
        if !written.modifiers.is_native {
            return Ok(Body::Abstract);
        }
        let signature = self.signature(method);
        let class = self.methods[method].class;
        match self.find_native(class, written) {
            Some(native) => Ok(Body::Native { native, result: signature.result }),
            None => {
                let name = self.methods[method].name;
                Err(self.unsupported(self.missing_method(class, name, &signature.parameters)))
            }
        }
    }

    /// The value of a final field whose initializer is a constant expression.
    pub(in crate::java::vm) fn constant_of(&mut self, field: FieldDeclId) -> Option<Constant> {
        match self.fields[field].constness {
            Constness::Constant(constant) => return Some(constant),
            Constness::Variable => return None,
            // A field that is defined by way of itself is no constant.
            Constness::Possible => self.fields[field].constness = Constness::Variable,
        }
        let constant = with_stack(|| self.fold_initializer(field))?;
        self.fields[field].constness = Constness::Constant(constant);
        Some(constant)
    }

    fn fold_initializer(&mut self, id: FieldDeclId) -> Option<Constant> {
        let field = self.fields[id];
        let ty = self.field_type(id);
        let declaration = self.classes[field.class].declaration.clone()?;
        let FieldOrigin::Member(position) = field.origin else { return None };
        let Member::Field { variable, .. } = &declaration.syntax()?.members[position] else {
            return None;
        };
        let value = variable.value.as_ref()?;
        if !can_be_constant(ty) || !looks_constant(value) {
            return None;
        }
        let mut compiler = Compiler::new(self, field.class, declaration.source);
        compiler.is_static = matches!(field.storage, Storage::Static(_));
        Typed::new(compiler.expr_as(value, ty), ty).constant()
    }
}

pub(super) fn can_be_constant(ty: Type) -> bool {
    ty == STRING_TYPE || matches!(ty, Type::Primitive(_))
}

/// Spares compiling twice what is plainly no constant, and declaring its classes twice.
fn looks_constant(expr: &ast::Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Name(_) => {}
            ExprKind::Field { target: operand, .. }
            | ExprKind::Unary { operand, .. }
            | ExprKind::Cast { operand, .. } => pending.push(operand),
            ExprKind::Binary { left, right, .. } => pending.extend([&**left, right]),
            ExprKind::Conditional { condition, then, otherwise } => {
                pending.extend([&**condition, then, otherwise]);
            }
            _ => return false,
        }
    }
    true
}

impl Compiler<'_> {
    fn declare_parameters(&mut self, parameters: &[ast::Parameter], types: &[Type]) {
        for (parameter, &ty) in parameters.iter().zip(types) {
            let slot = self.declare(&parameter.name, ty, parameter.offset);
            self.note_bound(slot, &parameter.ty);
        }
    }

    fn constructor(
        &mut self,
        class: &ast::Class,
        block: &[ast::Statement],
        at: usize,
        body: &mut Vec<Statement>,
    ) {
        let mut rest = block;
        match block.first().map(|first| (&first.kind, first.offset)) {
            Some((StatementKind::ThisConstructor { arguments }, at)) => {
                let arguments = self.arguments(arguments);
                let call = self.constructor_call(self.class, Expr::Local(THIS), arguments, at);
                body.push(Statement::Expr(call));
                return self.statements(&block[1..], body);
            }
            Some((StatementKind::SuperConstructor { outer, arguments }, at)) => {
                self.super_constructor(outer.as_ref(), arguments, at, body);
                rest = &block[1..];
            }
            _ if class.kind == ClassKind::Class => self.super_constructor(None, &[], at, body),
            _ => {}
        }
        if let Some(initializer) = self.vm.classes[self.class].instance_initializer {
            body.push(Statement::Expr(exact_call(initializer, Expr::Local(THIS), at)));
        }
        self.statements(rest, body);
    }

    fn super_constructor(
        &mut self,
        outer: Option<&ast::Expr>,
        arguments: &[ast::Expr],
        at: usize,
        body: &mut Vec<Statement>,
    ) {
        let superclass = self.vm.superclass(self.class).unwrap_or(OBJECT);
        if superclass == OBJECT {
            return;
        }
        let outer = outer.map_or(Outer::AroundThis, |outer| Outer::Written(self.expr(outer).expr));
        for preset in self.hidden_fields(superclass, outer, at) {
            body.push(Statement::Expr(preset.store_in(THIS, at)));
        }
        let arguments = self.arguments(arguments);
        body.push(Statement::Expr(self.constructor_call(
            superclass,
            Expr::Local(THIS),
            arguments,
            at,
        )));
    }

    fn assign_components(&mut self, body: &mut Vec<Statement>) {
        for (position, (_, field)) in self.vm.classes[self.class].components.iter().enumerate() {
            let parameter = Expr::Local(Slot::new(position + 1));
            body.push(Statement::Expr(Expr::SetOwnField(*field, Box::new(parameter))));
        }
    }

    /// The static or the instance initializer, as `is_static` says.
    fn initializer(&mut self, class: &ast::Class, body: &mut Vec<Statement>) {
        let is_static = self.is_static;
        if is_static {
            for (ordinal, constant) in class.constants.iter().enumerate() {
                let Some(field) = self.own_field(&constant.name) else { continue };
                let target = self.field_access(None, field, constant.offset);
                let value = self.enum_constant(constant, ordinal);
                body.push(Statement::Expr(store(target, value, constant.offset)));
            }
        }
        for part in initializers(class).filter(|part| part.is_static == is_static) {
            match part.member {
                Member::Field { variable, .. } => body.extend(self.field_initializer(variable)),
                Member::Initializer { body: block, .. } => {
                    self.scoped(|compiler| compiler.statements(block, body));
                }
                Member::Method(_) | Member::Class(_) => {}
            }
        }
    }

    fn field_initializer(&mut self, variable: &ast::Variable) -> Option<Statement> {
        let field = self.own_field(&variable.name)?;
        if self.is_static && self.vm.constant_of(field).is_some() {
            return None;
        }
        let target = self.field_access(Some(Expr::Local(THIS)), field, variable.offset);
        let value = self.expr_as(variable.value.as_ref()?, target.ty);
        Some(Statement::Expr(store(target, value, variable.offset)))
    }

    fn own_field(&mut self, name: &str) -> Option<FieldDeclId> {
        let name = self.vm.symbol(name);
        self.vm.classes[self.class].fields.get(&name).copied()
    }
}
