//! Statements, and the switch that is also an expression.

use super::cursor::Parser;
use crate::java::syntax::ast::{
    Block, Branch, Case, Catch, Expr, ExprKind, Resource, Statement, StatementKind, Switch, Try,
    Variable,
};
use crate::java::syntax::error::{Parsed, SyntaxError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SwitchUse {
    Statement,
    Expression,
}

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<Block> {
        self.expect("{")?;
        let statements = self.statements()?;
        self.expect("}")?;
        Ok(statements)
    }

    /// Up to a closing brace, a switch's next label, or the end.
    pub(super) fn statements(&mut self) -> Parsed<Block> {
        let mut statements = Vec::new();
        while !matches!(self.peek(0), "}" | "case" | "default") && !self.at_end() {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let offset = self.offset();
        Ok(Statement { kind: self.nested(Self::statement_kind)?, offset })
    }

    /// The body of an `if`, a loop or a label.
    fn body(&mut self) -> Parsed<Box<Statement>> {
        let body = self.statement()?;
        if matches!(body.kind, StatementKind::Variables(_) | StatementKind::Class(_)) {
            return Err(SyntaxError::new(body.offset, "a declaration needs braces around it here"));
        }
        Ok(Box::new(body))
    }

    fn statement_kind(&mut self) -> Parsed<StatementKind> {
        match self.peek(0) {
            "{" => self.block().map(StatementKind::Block),
            "if" => self.if_statement(),
            "while" => self.while_statement(),
            "do" => self.do_statement(),
            "for" => self.for_statement(),
            "switch" => self.switch(SwitchUse::Statement).map(StatementKind::Switch),
            "try" => self.try_statement(),
            "synchronized" => self.synchronized_statement(),
            "final" | "abstract" | "strictfp" | "@" => self.local_declaration(),
            _ if self.class_kind().is_some() => self.local_declaration(),
            _ if self.peek(1) == ":" && self.is_identifier_at(self.position) => self.labeled(),
            _ => {
                let kind = self.simple_statement();
                kind.and_then(|kind| self.expect(";").map(|()| kind))
            }
        }
    }

    /// A statement that a semicolon ends, without it.
    fn simple_statement(&mut self) -> Parsed<StatementKind> {
        match self.peek(0) {
            ";" => Ok(StatementKind::Empty),
            "break" => Ok(StatementKind::Break(self.jump_label())),
            "continue" => Ok(StatementKind::Continue(self.jump_label())),
            "return" if self.peek(1) == ";" => {
                self.advance();
                Ok(StatementKind::Return(None))
            }
            "return" => self.after("return", Self::expression).map(StatementKind::Return),
            "throw" => self.keyword_operand().map(StatementKind::Throw),
            "yield" if self.at_yield() => self.keyword_operand().map(StatementKind::Yield),
            "assert" => self.assert_statement(),
            "this" | "super" if self.peek(1) == "(" => self.constructor_call(None),
            "<" => self.constructor_call(None),
            _ if self.at_variables() => self.local_variables().map(StatementKind::Variables),
            _ => self.expression_statement(),
        }
    }

    fn jump_label(&mut self) -> Option<String> {
        self.advance();
        self.is_identifier_at(self.position).then(|| self.advance().text.to_owned())
    }

    fn keyword_operand(&mut self) -> Parsed<Expr> {
        self.advance();
        self.expression()
    }

    fn at_yield(&self) -> bool {
        let is_a_name = match self.peek(1) {
            "." | "[" => true,
            "++" | "--" => self.peek(2) == ";",
            next => next.ends_with('='),
        };
        self.is_in_switch_expression && !is_a_name
    }

    fn assert_statement(&mut self) -> Parsed<StatementKind> {
        let condition = self.keyword_operand()?;
        Ok(StatementKind::Assert { condition, message: self.after(":", Self::expression)? })
    }

    fn constructor_call(&mut self, outer: Option<Expr>) -> Parsed<StatementKind> {
        self.skip_type_arguments()?;
        if outer.is_none() && self.eat("this") {
            return Ok(StatementKind::ThisConstructor { arguments: self.arguments()? });
        }
        self.expect("super")?;
        Ok(StatementKind::SuperConstructor { outer, arguments: self.arguments()? })
    }

    fn expression_statement(&mut self) -> Parsed<StatementKind> {
        let offset = self.offset();
        let expr = self.expression()?;
        // An expression leaves a dot only before the `super(…)` of `outer.super(…)`.
        if self.eat(".") {
            return self.constructor_call(Some(expr));
        }
        with_effect(expr, offset).map(StatementKind::Expr)
    }

    fn statement_expression(&mut self) -> Parsed<Expr> {
        let offset = self.offset();
        with_effect(self.expression()?, offset)
    }

    fn local_declaration(&mut self) -> Parsed<StatementKind> {
        let modifiers = self.modifiers();
        if self.class_kind().is_some() {
            return self.class(modifiers).map(|class| StatementKind::Class(Box::new(class)));
        }
        let ty = self.type_or_var()?;
        let variables = self.variables(modifiers, ty)?;
        self.expect(";")?;
        Ok(StatementKind::Variables(variables))
    }

    fn local_variables(&mut self) -> Parsed<Vec<Variable>> {
        let modifiers = self.variable_modifiers();
        let ty = self.type_or_var()?;
        self.variables(modifiers, ty)
    }

    fn at_local_variables(&self) -> bool {
        matches!(self.peek(0), "final" | "@") || self.at_variables()
    }

    fn labeled(&mut self) -> Parsed<StatementKind> {
        let label = self.identifier()?;
        self.advance();
        Ok(StatementKind::Labeled { label, body: self.body()? })
    }

    /// `keyword (expression)`
    fn head(&mut self, keyword: &str) -> Parsed<Expr> {
        self.expect(keyword)?;
        self.parenthesized()
    }

    fn if_statement(&mut self) -> Parsed<StatementKind> {
        let mut branches = Vec::new();
        loop {
            branches.push(Branch { condition: self.head("if")?, body: *self.body()? });
            if !self.eat("else") {
                return Ok(StatementKind::If { branches, otherwise: None });
            }
            if !self.at("if") {
                return Ok(StatementKind::If { branches, otherwise: Some(self.body()?) });
            }
        }
    }

    fn while_statement(&mut self) -> Parsed<StatementKind> {
        Ok(StatementKind::While { condition: self.head("while")?, body: self.body()? })
    }

    fn do_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let body = self.body()?;
        let condition = self.head("while")?;
        self.expect(";")?;
        Ok(StatementKind::DoWhile { body, condition })
    }

    fn synchronized_statement(&mut self) -> Parsed<StatementKind> {
        Ok(StatementKind::Synchronized { lock: self.head("synchronized")?, body: self.block()? })
    }

    fn for_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        self.expect("(")?;
        let init = if self.at_local_variables() {
            let offset = self.offset();
            let mut variables = self.local_variables()?;
            if matches!(variables[..], [Variable { value: None, .. }]) && self.eat(":") {
                return self.for_each(Box::new(variables.remove(0)));
            }
            self.expect(";")?;
            vec![Statement { kind: StatementKind::Variables(variables), offset }]
        } else {
            let exprs = self.list_before(";", Self::statement_expression)?.into_iter();
            exprs
                .map(|expr| Statement { offset: expr.offset, kind: StatementKind::Expr(expr) })
                .collect()
        };
        let condition = self.optional_before(";", Self::expression)?;
        let update = self.list_before(")", Self::statement_expression)?;
        Ok(StatementKind::For { init, condition, update, body: self.body()? })
    }

    fn for_each(&mut self, variable: Box<Variable>) -> Parsed<StatementKind> {
        let items = self.expression()?;
        self.expect(")")?;
        Ok(StatementKind::ForEach { variable, items, body: self.body()? })
    }

    fn try_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let resources = self.after("(", Self::resources)?.unwrap_or_default();
        let body = self.block()?;
        let mut catches = Vec::new();
        while self.at("catch") {
            catches.push(self.catch()?);
        }
        let finally = self.after("finally", Self::block)?;
        if resources.is_empty() && catches.is_empty() && finally.is_none() {
            return Err(self.expected("`catch` or `finally`"));
        }
        Ok(StatementKind::Try(Box::new(Try { resources, body, catches, finally })))
    }

    fn resources(&mut self) -> Parsed<Vec<Resource>> {
        let mut resources = Vec::new();
        loop {
            // Each resource is a `try` around those that follow.
            self.deepen(1)?;
            resources.push(self.resource()?);
            if !self.eat(";") || self.at(")") {
                self.expect(")")?;
                return Ok(resources);
            }
        }
    }

    fn resource(&mut self) -> Parsed<Resource> {
        if !self.at_local_variables() {
            return self.expression().map(Resource::Existing);
        }
        let modifiers = self.variable_modifiers();
        let ty = self.type_or_var()?;
        let variable = self.variable(modifiers, ty)?;
        if variable.value.is_none() {
            return Err(self.expected("`=`"));
        }
        Ok(Resource::Declared(variable))
    }

    fn catch(&mut self) -> Parsed<Catch> {
        let offset = self.advance().offset;
        self.expect("(")?;
        self.variable_modifiers();
        let types = self.separated("|", Self::class_type)?;
        let name = self.identifier()?;
        self.expect(")")?;
        Ok(Catch { types, name, body: self.block()?, offset })
    }

    pub(super) fn switch(&mut self, usage: SwitchUse) -> Parsed<Box<Switch>> {
        let subject = self.head("switch")?;
        self.expect("{")?;
        let was_in_expression = self.is_in_switch_expression;
        self.is_in_switch_expression |= usage == SwitchUse::Expression;
        let mut cases = Vec::new();
        while !self.eat("}") {
            cases.push(self.nested(|parser| parser.case(usage))?);
        }
        self.is_in_switch_expression = was_in_expression;
        Ok(Box::new(Switch { subject, cases }))
    }

    fn case(&mut self, usage: SwitchUse) -> Parsed<Case> {
        let offset = self.offset();
        let is_default = self.eat("default");
        let labels = if is_default {
            Vec::new()
        } else if self.eat("case") {
            self.separated(",", |parser| parser.nested(Self::conditional))?
        } else {
            return Err(self.expected("`case`, `default` or `}`"));
        };
        let falls_through = !self.eat("->");
        let body = if falls_through {
            self.expect(":")?;
            self.statements()?
        } else {
            vec![self.arrow_body(usage)?]
        };
        Ok(Case { labels, is_default, falls_through, body, offset })
    }

    fn arrow_body(&mut self, usage: SwitchUse) -> Parsed<Statement> {
        if self.at("{") || self.at("throw") {
            return self.statement();
        }
        let offset = self.offset();
        let kind = match usage {
            SwitchUse::Statement => StatementKind::Expr(self.statement_expression()?),
            SwitchUse::Expression => StatementKind::Yield(self.expression()?),
        };
        self.expect(";")?;
        Ok(Statement { kind, offset })
    }
}

fn with_effect(expr: Expr, offset: usize) -> Parsed<Expr> {
    match expr.kind {
        ExprKind::Assign { .. }
        | ExprKind::Step { .. }
        | ExprKind::Call { .. }
        | ExprKind::New(_) => Ok(expr),
        _ => Err(SyntaxError::new(offset, "this expression is not a statement")),
    }
}
