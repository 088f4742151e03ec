//! Compiles statements. Blocks leave no node, since slots are bound by now.

use super::compiler::{Compiler, JumpKind, Typed};
use super::conditions::Condition;
use super::methods::can_be_constant;
use crate::java::syntax::ast::{self, StatementKind};
use crate::java::value::Value;
use crate::java::vm::code::{Branch, Catch, Expr, ForEach, Loop, Offset, Statement, Try, Using};
use crate::java::vm::types::Type;

/// `while`, `do` or `for`, after its initialization.
struct WrittenLoop<'a> {
    condition: Option<&'a ast::Expr>,
    tests_first: bool,
    update: &'a [ast::Expr],
    body: &'a ast::Statement,
    at: usize,
}

pub(super) fn unsupported(reason: &str, at: usize) -> Statement {
    Statement::Expr(Typed::unsupported(reason, at).expr)
}

impl Compiler<'_> {
    /// What they declare stays in scope.
    pub fn statements(&mut self, statements: &[ast::Statement], out: &mut Vec<Statement>) {
        for statement in statements {
            self.statement(statement, Vec::new(), out);
        }
    }

    fn block(&mut self, statements: &[ast::Statement]) -> Box<[Statement]> {
        let mut block = Vec::new();
        self.scoped(|compiler| compiler.statements(statements, &mut block));
        block.into()
    }

    fn body(&mut self, statement: &ast::Statement) -> Box<[Statement]> {
        match &statement.kind {
            StatementKind::Block(block) => self.block(block),
            _ => self.block(std::slice::from_ref(statement)),
        }
    }

    /// `names` are the labels in front of it.
    fn statement(
        &mut self,
        statement: &ast::Statement,
        names: Vec<String>,
        out: &mut Vec<Statement>,
    ) {
        let start = out.len();
        self.deeper(|compiler| compiler.statement_by_kind(statement, names, out));
        if self.is_checkpoint() {
            let deep = out.split_off(start);
            out.push(Statement::Deep(deep.into()));
        }
    }

    fn statement_by_kind(
        &mut self,
        statement: &ast::Statement,
        mut names: Vec<String>,
        out: &mut Vec<Statement>,
    ) {
        let at = statement.offset;
        match &statement.kind {
            // A JVM runs without assertions unless it is asked.
            StatementKind::Empty | StatementKind::Assert { .. } => {}
            StatementKind::Block(block) => out.extend(self.block(block)),
            StatementKind::Variables(variables) => {
                out.extend(variables.iter().map(|it| Statement::Expr(self.initialize_local(it))));
            }
            StatementKind::Class(class) => self.declare_local_class(class),
            StatementKind::Expr(expr) => out.push(Statement::Expr(self.expr(expr).expr)),
            StatementKind::If { branches, otherwise } => {
                out.push(self.if_chain(branches, otherwise.as_deref()));
            }
            StatementKind::While { condition, body }
            | StatementKind::DoWhile { body, condition } => {
                let tests_first = matches!(statement.kind, StatementKind::While { .. });
                let condition = Some(condition);
                out.push(
                    self.repeat(
                        WrittenLoop { condition, tests_first, update: &[], body, at },
                        names,
                    ),
                );
            }
            StatementKind::For { init, condition, update, body } => self.scoped(|compiler| {
                compiler.statements(init, out);
                let condition = condition.as_ref();
                let written = WrittenLoop { condition, tests_first: true, update, body, at };
                out.push(compiler.repeat(written, names));
            }),
            StatementKind::ForEach { variable, items, body } => {
                out.push(self.scoped(|compiler| compiler.for_each(variable, items, body, names)));
            }
            StatementKind::Switch(switch) => out.push(self.switch_statement(switch, at)),
            StatementKind::Labeled { label, body } => {
                names.push(label.clone());
                let label = self.push_jump_target(JumpKind::Labeled, vec![label.clone()]);
                let mut inner = Vec::new();
                self.statement(body, names, &mut inner);
                self.jump_targets.pop();
                out.push(Statement::Labeled(label, inner.into()));
            }
            StatementKind::Break(name) => out.push(self.break_to(name.as_ref(), at)),
            StatementKind::Continue(name) => out.push(self.continue_to(name.as_ref(), at)),
            StatementKind::Return(None) => out.push(Statement::Return(Expr::Constant(Value::Null))),
            StatementKind::Return(Some(value)) => {
                self.returns_value = true;
                out.push(Statement::Return(self.expr_as(value, self.result)));
            }
            StatementKind::Yield(value) => self.yield_value(value, out),
            StatementKind::Throw(thrown) => {
                out.push(Statement::Throw(self.expr(thrown).expr, at as Offset));
            }
            StatementKind::Try(attempt) => out.push(self.attempt(attempt)),
            StatementKind::Synchronized { lock, body } => {
                let operand = Box::new(self.expr(lock).expr);
                out.push(Statement::Expr(Expr::NotNull { operand, at: at as Offset }));
                out.extend(self.block(body));
            }
            StatementKind::ThisConstructor { .. } | StatementKind::SuperConstructor { .. } => {
                out.push(unsupported("a constructor can only be called first in another", at));
            }
        }
    }

    /// Declares the variable, and gives the expression that sets it.
    fn initialize_local(&mut self, variable: &ast::Variable) -> Expr {
        let declared = self.resolve_type(&variable.ty);
        let mut local = self.new_local(&variable.name, declared, variable.offset);
        let slot = local.slot;
        self.note_bound(slot, &variable.ty);
        let value = match &variable.value {
            None => Typed::new(Expr::Constant(declared.default_value()), declared),
            Some(value) if declared == Type::Unknown => self.expr(value),
            Some(value) => Typed::new(self.expr_as(value, declared), declared),
        };
        local.variable.ty = value.ty;
        if variable.is_final && variable.value.is_some() && can_be_constant(value.ty) {
            local.variable.constant = value.constant();
        }
        self.locals.push(local);
        Expr::SetLocal(slot, Box::new(value.expr))
    }

    fn if_chain(
        &mut self,
        written: &[ast::Branch],
        otherwise: Option<&ast::Statement>,
    ) -> Statement {
        let first_binding = self.locals.len();
        // A pattern's variable outlives the `if` when only the way that binds it leads on.
        let mut lasting = first_binding;
        let mut all_jump = true;
        let mut branches = Vec::new();
        let mut last_when_true = Vec::new();
        for branch in written {
            let Condition { expr, when_true, when_false } = self.condition(&branch.condition);
            let body = self.with_bindings(&when_true, |compiler| compiler.body(&branch.body));
            last_when_true = if all_jump { when_true } else { Vec::new() };
            all_jump &= always_jumps(&body);
            self.locals.extend(when_false);
            if all_jump {
                lasting = self.locals.len();
            }
            branches.push(Branch { condition: expr, body });
        }
        let otherwise = otherwise.map(|statement| self.body(statement)).unwrap_or_default();
        self.locals.truncate(lasting);
        if always_jumps(&otherwise) {
            self.locals.extend(last_when_true);
        }
        Statement::If { branches: branches.into(), otherwise }
    }

    fn repeat(&mut self, written: WrittenLoop, names: Vec<String>) -> Statement {
        let condition = match written.condition {
            Some(condition) => self.condition(condition),
            None => Condition::plain(Expr::Constant(Value::Bool(true))),
        };
        let label = self.push_jump_target(JumpKind::Loop, names);
        let bindings = if written.tests_first { &condition.when_true[..] } else { &[] };
        let repeated = self.with_bindings(bindings, |compiler| Loop {
            label,
            tests_first: written.tests_first,
            condition: condition.expr,
            body: compiler.body(written.body),
            update: written.update.iter().map(|update| compiler.expr(update).expr).collect(),
            at: written.at as Offset,
        });
        self.jump_targets.pop();
        self.locals.extend(condition.when_false);
        Statement::Loop(Box::new(repeated))
    }

    fn for_each(
        &mut self,
        variable: &ast::Variable,
        items: &ast::Expr,
        body: &ast::Statement,
        names: Vec<String>,
    ) -> Statement {
        let at = items.offset;
        let items = self.expr(items);
        let ty = match self.resolve_type(&variable.ty) {
            Type::Unknown => self.vm.element_type(items.ty).unwrap_or(Type::Unknown),
            declared => declared,
        };
        let cursor = self.new_slot();
        let slot = self.declare(&variable.name, ty, variable.offset);
        self.note_bound(slot, &variable.ty);
        let each = ForEach {
            label: self.push_jump_target(JumpKind::Loop, names),
            items: items.expr,
            variable: slot,
            ty,
            cursor,
            iterator: self.implied_call(Expr::Local(cursor), "iterator", at),
            has_next: self.implied_call(Expr::Local(cursor), "hasNext", at),
            next: self.implied_call(Expr::Local(cursor), "next", at),
            body: self.body(body),
            at: at as Offset,
        };
        self.jump_targets.pop();
        Statement::ForEach(Box::new(each))
    }

    fn break_to(&self, name: Option<&String>, at: usize) -> Statement {
        let target = self.jump_targets.iter().rev().find(|target| match name {
            Some(name) => target.names.contains(name),
            None => matches!(target.kind, JumpKind::Loop | JumpKind::Switch),
        });
        match target {
            Some(target) => Statement::Break(target.label),
            None => unsupported("`break` has nothing to leave", at),
        }
    }

    fn continue_to(&self, name: Option<&String>, at: usize) -> Statement {
        let mut loops = self.jump_targets.iter().filter(|it| matches!(it.kind, JumpKind::Loop));
        match loops.rfind(|target| name.is_none_or(|name| target.names.contains(name))) {
            Some(target) => Statement::Continue(target.label),
            None => unsupported("`continue` has no loop", at),
        }
    }

    fn attempt(&mut self, attempt: &ast::Try) -> Statement {
        Statement::Try(Box::new(Try {
            body: self.scoped(|compiler| compiler.using(&attempt.resources, &attempt.body)),
            catches: attempt.catches.iter().map(|catch| self.catch(catch)).collect(),
            finally: self.block(attempt.finally.as_deref().unwrap_or_default()),
        }))
    }

    fn using(&mut self, resources: &[ast::Resource], body: &[ast::Statement]) -> Box<[Statement]> {
        let Some((first, rest)) = resources.split_first() else { return self.block(body) };
        let resource = self.new_slot();
        let (value, at) = match first {
            ast::Resource::Declared(variable) => (self.initialize_local(variable), variable.offset),
            ast::Resource::Existing(expr) => (self.expr(expr).expr, expr.offset),
        };
        let open = Statement::Expr(Expr::SetLocal(resource, Box::new(value)));
        let close = self.implied_call(Expr::Local(resource), "close", at);
        let body = Box::new([Statement::Deep(self.deeper(|compiler| compiler.using(rest, body)))]);
        Box::new([open, Statement::Using(Box::new(Using { resource, close, body }))])
    }

    fn catch(&mut self, catch: &ast::Catch) -> Catch {
        let types: Vec<Type> = catch.types.iter().map(|ty| self.resolve_type(ty)).collect();
        // No exception is of a class that we lack.
        let classes = types.iter().filter_map(|ty| match ty {
            Type::Class(class) => Some(*class),
            _ => None,
        });
        let ty = if let [only] = types[..] { only } else { Type::Erased };
        self.scoped(|compiler| Catch {
            classes: classes.collect(),
            variable: compiler.declare(&catch.name, ty, catch.offset),
            body: compiler.block(&catch.body),
        })
    }
}

/// Whether the block plainly cannot reach its end.
fn always_jumps(mut block: &[Statement]) -> bool {
    loop {
        block = match block.last() {
            Some(Statement::Break(_) | Statement::Continue(_)) => return true,
            Some(Statement::Return(_) | Statement::Throw(..)) => return true,
            Some(Statement::Deep(inner)) => inner,
            Some(Statement::If { branches, otherwise })
                if branches.iter().all(|branch| always_jumps(&branch.body)) =>
            {
                otherwise
            }
            _ => return false,
        };
    }
}
