//! Operators, casts and lambdas.

use super::cursor::Parser;
use super::types::keyword_type;
use crate::java::syntax::ast::{
    BaseType, BinaryOp, Expr, ExprKind, Lambda, LambdaBody, Literal, Parameter, Type, UnaryOp,
};
use crate::java::syntax::error::{Parsed, SyntaxError};
use crate::java::syntax::lexer::{Token, TokenKind};
use crate::java::syntax::literals::{self, Sign};

/// From loose to tight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Conditional,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Relation,
    Shift,
    Sum,
    Product,
}

fn binary_op(text: &str) -> Option<(BinaryOp, Precedence)> {
    Some(match text {
        "||" => (BinaryOp::Or, Precedence::Or),
        "&&" => (BinaryOp::And, Precedence::And),
        "|" => (BinaryOp::BitOr, Precedence::BitOr),
        "^" => (BinaryOp::BitXor, Precedence::BitXor),
        "&" => (BinaryOp::BitAnd, Precedence::BitAnd),
        "==" => (BinaryOp::Equal, Precedence::Equality),
        "!=" => (BinaryOp::NotEqual, Precedence::Equality),
        "<" => (BinaryOp::Less, Precedence::Relation),
        "<=" => (BinaryOp::LessOrEqual, Precedence::Relation),
        ">" => (BinaryOp::Greater, Precedence::Relation),
        ">=" => (BinaryOp::GreaterOrEqual, Precedence::Relation),
        "<<" => (BinaryOp::ShiftLeft, Precedence::Shift),
        ">>" => (BinaryOp::ShiftRight, Precedence::Shift),
        ">>>" => (BinaryOp::UnsignedShiftRight, Precedence::Shift),
        "+" => (BinaryOp::Add, Precedence::Sum),
        "-" => (BinaryOp::Subtract, Precedence::Sum),
        "*" => (BinaryOp::Multiply, Precedence::Product),
        "/" => (BinaryOp::Divide, Precedence::Product),
        "%" => (BinaryOp::Remainder, Precedence::Product),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            if parser.at_lambda() {
                return parser.lambda();
            }
            parser.conditional().and_then(|left| parser.assignment(left))
        })
    }

    /// Gives `target` back if no assignment operator follows it.
    fn assignment(&mut self, target: Expr) -> Parsed<Expr> {
        // Comparisons such as `<=` have been taken by now.
        let Some(op) = self.peek(0).strip_suffix('=') else { return Ok(target) };
        let op = binary_op(op).map(|(op, _)| op);
        let operator = self.advance();
        self.deepen(1)?;
        let target = assignable(target, operator)?;
        let value = Box::new(self.expression()?);
        Ok(Expr { kind: ExprKind::Assign { op, target, value }, offset: operator.offset })
    }

    pub(super) fn conditional(&mut self) -> Parsed<Expr> {
        let offset = self.offset();
        let condition = self.binary(Precedence::Conditional)?;
        if self.eat("?") { self.branches(condition, offset) } else { Ok(condition) }
    }

    fn branches(&mut self, condition: Expr, offset: usize) -> Parsed<Expr> {
        self.deepen(1)?;
        let condition = Box::new(condition);
        let then = Box::new(self.expression()?);
        self.expect(":")?;
        let otherwise = self.lambda_or(Self::conditional)?;
        Ok(Expr { kind: ExprKind::Conditional { condition, then, otherwise }, offset })
    }

    fn lambda_or(&mut self, rule: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Box<Expr>> {
        let rule = if self.at_lambda() { Self::lambda } else { rule };
        self.nested(rule).map(Box::new)
    }

    /// Takes the operators that bind tighter than `floor`.
    fn binary(&mut self, floor: Precedence) -> Parsed<Expr> {
        let offset = self.offset();
        let mut left = self.unary()?;
        loop {
            left = match binary_op(self.peek(0)) {
                Some((op, precedence)) if precedence > floor => match op {
                    BinaryOp::And | BinaryOp::Or => self.logical_chain(left, op, precedence),
                    _ => self.operation(left, op, precedence),
                },
                None if self.at("instanceof") && Precedence::Relation > floor => {
                    self.instance_of(left, offset)
                }
                _ => return Ok(left),
            }?;
        }
    }

    fn operation(&mut self, mut left: Expr, op: BinaryOp, precedence: Precedence) -> Parsed<Expr> {
        let offset = self.advance().offset;
        let right = self.nested(|parser| parser.binary(precedence))?;
        if op == BinaryOp::Add
            && let ExprKind::Literal(Literal::String(more)) = &right.kind
            && let Some(units) = final_string(&mut left)
        {
            units.extend(more);
            return Ok(left);
        }
        self.deepen(1)?;
        Ok(binary(op, left, right, offset))
    }

    /// `&&` and `||` are associative, so a long chain of either can be a shallow tree.
    fn logical_chain(&mut self, first: Expr, op: BinaryOp, precedence: Precedence) -> Parsed<Expr> {
        let symbol = self.peek(0);
        let mut operands = vec![first];
        let mut offsets = Vec::new();
        while self.at(symbol) {
            offsets.push(self.advance().offset);
            operands.push(self.nested(|parser| parser.binary(precedence))?);
        }
        self.deepen(offsets.len().ilog2() as usize + 1)?;
        Ok(balanced(op, operands, &offsets))
    }

    fn instance_of(&mut self, operand: Expr, offset: usize) -> Parsed<Expr> {
        self.advance();
        self.deepen(1)?;
        self.variable_modifiers();
        let ty = Box::new(self.ty()?);
        let binding = self.is_identifier_at(self.position).then(|| self.advance().text.to_owned());
        Ok(Expr { kind: ExprKind::InstanceOf { operand: Box::new(operand), ty, binding }, offset })
    }

    fn unary(&mut self) -> Parsed<Expr> {
        match self.peek(0) {
            "-" if self.token_at(self.position + 1).kind == TokenKind::Number => {
                self.negative_number()
            }
            "-" => self.prefixed(UnaryOp::Negate),
            "+" => self.prefixed(UnaryOp::Plus),
            "!" => self.prefixed(UnaryOp::Not),
            "~" => self.prefixed(UnaryOp::Complement),
            "++" | "--" => self.prefix_step(),
            "(" if self.at_cast() => self.cast(),
            _ => self.selection().and_then(|operand| self.postfix_step(operand)),
        }
    }

    fn negative_number(&mut self) -> Parsed<Expr> {
        let offset = self.advance().offset;
        let literal = literals::number(self.advance(), Sign::Negative)?;
        Ok(Expr { kind: ExprKind::Literal(literal), offset })
    }

    fn prefixed(&mut self, op: UnaryOp) -> Parsed<Expr> {
        let offset = self.advance().offset;
        let operand = Box::new(self.nested(Self::unary)?);
        Ok(Expr { kind: ExprKind::Unary { op, operand }, offset })
    }

    fn prefix_step(&mut self) -> Parsed<Expr> {
        let operator = self.advance();
        let target = assignable(self.nested(Self::unary)?, operator)?;
        let kind = ExprKind::Step { op: step_op(operator), is_prefix: true, target };
        Ok(Expr { kind, offset: operator.offset })
    }

    /// Gives `operand` back if no `++` or `--` follows it.
    fn postfix_step(&mut self, operand: Expr) -> Parsed<Expr> {
        if !matches!(self.peek(0), "++" | "--") {
            return Ok(operand);
        }
        let operator = self.advance();
        self.deepen(1)?;
        let target = assignable(operand, operator)?;
        let offset = target.offset;
        Ok(Expr {
            kind: ExprKind::Step { op: step_op(operator), is_prefix: false, target },
            offset,
        })
    }

    fn at_cast(&self) -> bool {
        let mut end = self.type_end(self.position + 1);
        while let Some(ampersand) = end
            && self.text_at(ampersand) == "&"
        {
            end = self.type_end(ampersand + 1);
        }
        let Some(close) = end else { return false };
        if self.text_at(close) != ")" {
            return false;
        }
        // `(a) - b` subtracts, and `(int) - b` casts.
        let next = self.token_at(close + 1);
        match next.kind {
            _ if keyword_type(self.text_at(close - 1)).is_some() => true,
            TokenKind::Symbol => matches!(next.text, "(" | "!" | "~"),
            TokenKind::Keyword => {
                keyword_type(next.text).is_some()
                    || matches!(
                        next.text,
                        "this" | "super" | "new" | "switch" | "true" | "false" | "null"
                    )
            }
            TokenKind::End => false,
            _ => true,
        }
    }

    fn cast(&mut self) -> Parsed<Expr> {
        let offset = self.advance().offset;
        let ty = Box::new(self.separated("&", Self::ty)?.swap_remove(0));
        self.expect(")")?;
        let operand = self.lambda_or(Self::unary)?;
        Ok(Expr { kind: ExprKind::Cast { ty, operand }, offset })
    }

    fn at_lambda(&self) -> bool {
        if !self.at("(") {
            return self.peek(1) == "->" && self.is_identifier_at(self.position);
        }
        // Parameters hold no parentheses outside annotations, which keeps this scan short.
        let mut position = self.position;
        loop {
            position = self.annotations_end(position + 1);
            match self.text_at(position) {
                ")" => return self.text_at(position + 1) == "->",
                "(" | "" => return false,
                _ => {}
            }
        }
    }

    fn lambda(&mut self) -> Parsed<Expr> {
        let offset = self.offset();
        let parameters = if self.eat("(") {
            self.list_before(")", Self::lambda_parameter)?
        } else {
            vec![self.lambda_parameter()?]
        };
        self.expect("->")?;
        let body = if self.at("{") {
            LambdaBody::Block(self.block()?)
        } else {
            LambdaBody::Expr(self.expression()?)
        };
        Ok(Expr { kind: ExprKind::Lambda(Box::new(Lambda { parameters, body })), offset })
    }

    fn lambda_parameter(&mut self) -> Parsed<Parameter> {
        if !matches!(self.peek(1), "," | ")" | "->") {
            return self.parameter(Self::type_or_var);
        }
        let offset = self.offset();
        let ty = Type { base: BaseType::Inferred, dimensions: 0, offset };
        Ok(Parameter { ty, name: self.identifier()?, is_varargs: false, offset })
    }
}

fn step_op(operator: Token) -> BinaryOp {
    if operator.text == "++" { BinaryOp::Add } else { BinaryOp::Subtract }
}

fn assignable(target: Expr, operator: Token) -> Parsed<Box<Expr>> {
    match target.kind {
        ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::Index { .. } => Ok(Box::new(target)),
        _ => {
            Err(SyntaxError::new(operator.offset, format!("`{}` needs a variable", operator.text)))
        }
    }
}

fn binary(op: BinaryOp, left: Expr, right: Expr, offset: usize) -> Expr {
    Expr { kind: ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, offset }
}

/// `offsets` are those of the operators between the operands.
fn balanced(op: BinaryOp, mut operands: Vec<Expr>, offsets: &[usize]) -> Expr {
    if offsets.is_empty() {
        return operands.swap_remove(0);
    }
    let middle = offsets.len() / 2;
    let right = balanced(op, operands.split_off(middle + 1), &offsets[middle + 1..]);
    binary(op, balanced(op, operands, &offsets[..middle]), right, offsets[middle])
}

/// The literal that ends `"a"` or `x + "a"`, to which a literal added next can be joined.
fn final_string(expr: &mut Expr) -> Option<&mut Vec<u16>> {
    let last = match &mut expr.kind {
        ExprKind::Binary { op: BinaryOp::Add, right, .. } => &mut right.kind,
        whole => whole,
    };
    match last {
        ExprKind::Literal(Literal::String(units)) => Some(units),
        _ => None,
    }
}
