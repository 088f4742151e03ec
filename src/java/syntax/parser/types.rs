//! Types, and the annotations and type arguments that are skipped within them.
//!
//! A function named `…_end` only looks ahead: it gives the position after such a phrase.

use super::cursor::Parser;
use crate::java::syntax::ast::{BaseType, Primitive, Type, TypeParameter};
use crate::java::syntax::error::Parsed;
use crate::java::syntax::lexer::TokenKind;

/// Keeps looking ahead linear in `f(a < b, a < b, …)`.
const MAX_TYPE_ARGUMENT_DEPTH: usize = 32;

/// The type that a keyword names.
pub(super) fn keyword_type(text: &str) -> Option<BaseType> {
    let primitive = match text {
        "void" => return Some(BaseType::Void),
        "boolean" => Primitive::Boolean,
        "byte" => Primitive::Byte,
        "short" => Primitive::Short,
        "char" => Primitive::Char,
        "int" => Primitive::Int,
        "long" => Primitive::Long,
        "float" => Primitive::Float,
        "double" => Primitive::Double,
        _ => return None,
    };
    Some(BaseType::Primitive(primitive))
}

impl Parser<'_> {
    pub(super) fn annotations_end(&self, mut position: usize) -> usize {
        while self.text_at(position) == "@" && self.is_identifier_at(position + 1) {
            position += 2;
            while self.text_at(position) == "." && self.is_identifier_at(position + 1) {
                position += 2;
            }
            if self.text_at(position) == "(" {
                position = self.brackets_end(position);
            }
        }
        position
    }

    pub(super) fn skip_annotations(&mut self) {
        self.position = self.annotations_end(self.position);
    }

    /// From a `(` or a `{`. If that is not closed, the position of the end.
    pub(super) fn brackets_end(&self, mut position: usize) -> usize {
        let mut depth = 0;
        while self.token_at(position).kind != TokenKind::End {
            match self.text_at(position) {
                "(" | "{" => depth += 1,
                ")" | "}" if depth == 1 => return position + 1,
                ")" | "}" => depth -= 1,
                _ => {}
            }
            position += 1;
        }
        position
    }

    /// Type arguments are optional, so this fails only if they start and are not well formed.
    fn type_arguments_end(&self, mut position: usize) -> Option<usize> {
        if self.text_at(position) != "<" {
            return Some(position);
        }
        let mut depth = 0usize;
        loop {
            position = self.annotations_end(position);
            match self.text_at(position) {
                "<" if depth < MAX_TYPE_ARGUMENT_DEPTH => depth += 1,
                closers @ (">" | ">>" | ">>>") => depth = depth.checked_sub(closers.len())?,
                "," | "." | "?" | "&" | "[" | "]" | "extends" | "super" => {}
                text if self.is_identifier_at(position) || keyword_type(text).is_some() => {}
                _ => return None,
            }
            position += 1;
            if depth == 0 {
                return Some(position);
            }
        }
    }

    pub(super) fn skip_type_arguments(&mut self) -> Parsed<()> {
        let end = self.type_arguments_end(self.position);
        self.position = end.ok_or_else(|| self.error("this `<` is not closed by a `>`"))?;
        Ok(())
    }

    pub(super) fn type_end(&self, position: usize) -> Option<usize> {
        let mut position = self.annotations_end(position);
        if self.is_identifier_at(position) {
            position = self.type_arguments_end(position + 1)?;
            while let Some(name) = self.name_after_dot(position) {
                position = self.type_arguments_end(name + 1)?;
            }
        } else {
            keyword_type(self.text_at(position))?;
            position += 1;
        }
        while let Some(end) = self.dimension_end(position) {
            position = end;
        }
        Some(position)
    }

    fn name_after_dot(&self, dot: usize) -> Option<usize> {
        if self.text_at(dot) != "." {
            return None;
        }
        let name = self.annotations_end(dot + 1);
        self.is_identifier_at(name).then_some(name)
    }

    pub(super) fn dimension_end(&self, position: usize) -> Option<usize> {
        let open = self.annotations_end(position);
        (self.text_at(open) == "[" && self.text_at(open + 1) == "]").then_some(open + 2)
    }

    /// Adds any `[]` that follow to `ty`.
    pub(super) fn with_dimensions(&mut self, mut ty: Type) -> Parsed<Type> {
        while let Some(end) = self.dimension_end(self.position) {
            self.add_dimension(&mut ty)?;
            self.position = end;
        }
        Ok(ty)
    }

    pub(super) fn add_dimension(&self, ty: &mut Type) -> Parsed<()> {
        if ty.dimensions == 255 {
            return Err(self.error("an array has at most 255 dimensions"));
        }
        if matches!(ty.base, BaseType::Void | BaseType::Inferred) {
            return Err(self.error("an array needs the type of its elements"));
        }
        ty.dimensions += 1;
        Ok(())
    }

    /// A type up to its dimensions.
    pub(super) fn base_type(&mut self) -> Parsed<Type> {
        self.skip_annotations();
        let token = self.token();
        let base = if let Some(base) = keyword_type(token.text) {
            self.advance();
            base
        } else if token.kind == TokenKind::Identifier {
            let mut name = self.identifier()?;
            self.skip_type_arguments()?;
            while let Some(part) = self.name_after_dot(self.position) {
                self.position = part;
                name.push('.');
                name.push_str(self.advance().text);
                self.skip_type_arguments()?;
            }
            BaseType::Named(name)
        } else {
            return Err(self.expected("a type"));
        };
        Ok(Type { base, dimensions: 0, offset: token.offset })
    }

    pub(super) fn type_or_void(&mut self) -> Parsed<Type> {
        let base = self.base_type()?;
        self.with_dimensions(base)
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.skip_annotations();
        if self.at("void") {
            return Err(self.expected("a type"));
        }
        self.type_or_void()
    }

    pub(super) fn class_type(&mut self) -> Parsed<Type> {
        self.skip_annotations();
        if !self.is_identifier_at(self.position) {
            return Err(self.expected("the name of a class"));
        }
        self.base_type()
    }

    pub(super) fn type_or_var(&mut self) -> Parsed<Type> {
        if self.at("var") && self.is_identifier_at(self.position + 1) {
            let offset = self.advance().offset;
            return Ok(Type { base: BaseType::Inferred, dimensions: 0, offset });
        }
        self.ty()
    }

    pub(super) fn type_parameters(&mut self) -> Parsed<Vec<TypeParameter>> {
        let start = self.position;
        self.skip_type_arguments()?;
        let end = std::mem::replace(&mut self.position, start);
        // The last `>` can be part of a bound's `>>`, so bounds are not parsed as types.
        let mut parameters = Vec::new();
        let mut depth = 0;
        while self.position < end {
            let text = self.advance().text;
            match text {
                "<" => depth += 1,
                ">" | ">>" | ">>>" => depth -= text.len(),
                _ => {}
            }
            if depth == 1 && matches!(text, "<" | ",") {
                parameters.push(self.type_parameter()?);
            }
            if depth > 0 {
                self.skip_annotations();
            }
        }
        Ok(parameters)
    }

    fn type_parameter(&mut self) -> Parsed<TypeParameter> {
        self.skip_annotations();
        let name = self.identifier()?;
        let bound = self.after("extends", |parser| {
            parser.skip_annotations();
            let offset = parser.offset();
            Ok(Type { base: BaseType::Named(parser.dotted_name()?), dimensions: 0, offset })
        })?;
        Ok(TypeParameter { name, bound })
    }
}
