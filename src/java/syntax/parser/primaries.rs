//! Operands: literals, names, `new`, and the fields, calls and indexes selected from them.

use super::cursor::Parser;
use super::statements::SwitchUse;
use super::types::keyword_type;
use crate::java::syntax::ast::{BaseType, Expr, ExprKind, Literal, New, Type};
use crate::java::syntax::error::Parsed;
use crate::java::syntax::lexer::TokenKind;
use crate::java::syntax::literals::{self, Sign};

impl Parser<'_> {
    /// A primary with all that is selected from it.
    pub(super) fn selection(&mut self) -> Parsed<Expr> {
        let mut expr = self.primary()?;
        loop {
            expr = match self.peek(0) {
                "." if self.peek(1) == "super" && self.peek(2) == "(" => return Ok(expr),
                "." => self.member_of(expr),
                "[" => self.index(expr),
                "::" => self.method_reference(expr),
                _ => return Ok(expr),
            }?;
        }
    }

    fn member_of(&mut self, target: Expr) -> Parsed<Expr> {
        self.advance();
        self.deepen(1)?;
        if self.at("new") {
            return self.creation(Some(target));
        }
        self.skip_type_arguments()?;
        self.name_or_call(Some(Box::new(target)))
    }

    fn name_or_call(&mut self, target: Option<Box<Expr>>) -> Parsed<Expr> {
        let offset = self.offset();
        let name = self.identifier()?;
        let kind = match target {
            _ if self.at("(") => ExprKind::Call { target, name, arguments: self.arguments()? },
            Some(target) => ExprKind::Field { target, name },
            None => ExprKind::Name(name),
        };
        Ok(Expr { kind, offset })
    }

    fn index(&mut self, array: Expr) -> Parsed<Expr> {
        self.advance();
        self.deepen(1)?;
        let index = Box::new(self.expression()?);
        self.expect("]")?;
        Ok(Expr { offset: array.offset, kind: ExprKind::Index { array: Box::new(array), index } })
    }

    fn method_reference(&mut self, target: Expr) -> Parsed<Expr> {
        self.advance();
        self.deepen(1)?;
        self.skip_type_arguments()?;
        let name = if self.eat("new") { "new".to_owned() } else { self.identifier()? };
        let offset = target.offset;
        Ok(Expr { kind: ExprKind::MethodRef { target: Box::new(target), name }, offset })
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.expect("(")?;
        self.list_before(")", Self::expression)
    }

    pub(super) fn parenthesized(&mut self) -> Parsed<Expr> {
        self.expect("(")?;
        let inner = self.expression()?;
        self.expect(")")?;
        Ok(inner)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let offset = self.offset();
        let kind = match self.peek(0) {
            "(" => return self.parenthesized(),
            "new" => return self.creation(None),
            "switch" => self.switch(SwitchUse::Expression).map(ExprKind::Switch),
            "this" | "super" => self.this_or_super(None),
            text if keyword_type(text).is_some() => self.type_operand(),
            _ if !self.is_identifier_at(self.position) => self.literal().map(ExprKind::Literal),
            _ if self.at_type_operand() => self.type_operand(),
            _ => return self.name_or_call(None),
        };
        kind.map(|kind| Expr { kind, offset })
    }

    fn literal(&mut self) -> Parsed<Literal> {
        let token = self.token();
        let literal = match (token.kind, token.text) {
            (TokenKind::Number, _) => literals::number(token, Sign::Positive)?,
            (TokenKind::Char, _) => literals::character(token)?,
            (TokenKind::String, _) => literals::string(token)?,
            (TokenKind::TextBlock, _) => literals::text_block(token)?,
            (_, "true") => Literal::Bool(true),
            (_, "false") => Literal::Bool(false),
            (_, "null") => Literal::Null,
            _ => return Err(self.expected("an expression")),
        };
        self.advance();
        Ok(literal)
    }

    fn this_or_super(&mut self, class: Option<String>) -> Parsed<ExprKind> {
        if self.eat("this") {
            return Ok(ExprKind::This(class));
        }
        self.expect("super")?;
        if !matches!(self.peek(0), "." | "::") {
            return Err(self.expected("`.`"));
        }
        Ok(ExprKind::Super(class))
    }

    /// Whether the name that is next can only be that of a type.
    fn at_type_operand(&self) -> bool {
        let Some(end) = self.type_end(self.position) else { return false };
        match (self.text_at(end), self.text_at(end + 1)) {
            (".", "class" | "this") => true,
            (".", "super") => self.text_at(end + 2) != "(",
            ("::", _) => !self.is_identifier_at(end - 1),
            _ => false,
        }
    }

    /// `T.class`, `T.this`, `T.super`, or the `T` of `T::name`.
    fn type_operand(&mut self) -> Parsed<ExprKind> {
        let ty = self.type_or_void()?;
        if self.at("::") {
            return Ok(ExprKind::Type(Box::new(ty)));
        }
        if !self.eat(".") {
            return Err(self.expected("`.class`"));
        }
        match ty.base {
            BaseType::Named(name) if ty.dimensions == 0 && !self.at("class") => {
                self.this_or_super(Some(name))
            }
            _ => self.expect("class").map(|()| ExprKind::ClassLiteral(Box::new(ty))),
        }
    }

    fn creation(&mut self, outer: Option<Expr>) -> Parsed<Expr> {
        let offset = self.advance().offset;
        self.skip_type_arguments()?;
        let ty = self.base_type()?;
        self.skip_annotations();
        let kind = if self.at("[") && outer.is_none() {
            self.array_creation(ty)
        } else if matches!(ty.base, BaseType::Named(_)) {
            self.object_creation(outer, ty)
        } else {
            Err(self.expected("`[`"))
        };
        kind.map(|kind| Expr { kind, offset })
    }

    fn object_creation(&mut self, outer: Option<Expr>, ty: Type) -> Parsed<ExprKind> {
        let arguments = self.arguments()?;
        let body = self.anonymous_body()?;
        Ok(ExprKind::New(Box::new(New { outer, ty, arguments, body })))
    }

    fn array_creation(&mut self, mut ty: Type) -> Parsed<ExprKind> {
        let mut lengths = Vec::new();
        while self.at("[") && self.peek(1) != "]" {
            self.add_dimension(&mut ty)?;
            self.advance();
            lengths.push(self.expression()?);
            self.expect("]")?;
            self.skip_annotations();
        }
        let ty = self.with_dimensions(ty)?;
        if lengths.is_empty() {
            return self.array_elements(&ty);
        }
        Ok(ExprKind::NewArray { ty: Box::new(ty), lengths })
    }

    /// The value of a variable or an element of type `ty`.
    pub(super) fn initializer(&mut self, ty: &Type) -> Parsed<Expr> {
        if !self.at("{") {
            return self.expression();
        }
        let offset = self.offset();
        Ok(Expr { kind: self.nested(|parser| parser.array_elements(ty))?, offset })
    }

    fn array_elements(&mut self, ty: &Type) -> Parsed<ExprKind> {
        let Some(dimensions) = ty.dimensions.checked_sub(1) else {
            return Err(self.error("only an array takes its value from braces"));
        };
        let element = Type { dimensions, ..ty.clone() };
        self.expect("{")?;
        let mut elements = Vec::new();
        if !self.eat(",") {
            while !self.at("}") {
                elements.push(self.initializer(&element)?);
                if !self.eat(",") {
                    break;
                }
            }
        }
        self.expect("}")?;
        Ok(ExprKind::ArrayOf { ty: Box::new(ty.clone()), elements })
    }
}
