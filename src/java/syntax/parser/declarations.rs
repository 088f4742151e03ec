//! Files, classes and their members.

use super::cursor::Parser;
use crate::java::syntax::ast::{
    BaseType, Class, ClassKind, CompilationUnit, EnumConstant, Import, Member, Method, MethodKind,
    Modifiers, Parameter, Type, TypeParameter, Variable,
};
use crate::java::syntax::error::{Parsed, SyntaxError};

impl Parser<'_> {
    pub(super) fn unit(&mut self) -> Parsed<CompilationUnit> {
        let mut unit = CompilationUnit::default();
        if self.text_at(self.annotations_end(self.position)) == "package" {
            self.skip_annotations();
            self.advance();
            unit.package = self.dotted_name()?;
            self.expect(";")?;
        }
        while !self.at_end() {
            if self.at("import") && unit.classes.is_empty() {
                unit.imports.push(self.import()?);
            } else if self.at_module() {
                self.skip_module()?;
            } else if !self.eat(";") {
                let modifiers = self.modifiers();
                unit.classes.push(self.class(modifiers)?);
            }
        }
        Ok(unit)
    }

    fn import(&mut self) -> Parsed<Import> {
        let offset = self.advance().offset;
        let is_static = self.eat("static");
        let name = self.dotted_name()?;
        let is_wildcard = self.after(".", |parser| parser.expect("*"))?.is_some();
        self.expect(";")?;
        Ok(Import { name, is_static, is_wildcard, offset })
    }

    fn at_module(&self) -> bool {
        matches!(self.text_at(self.annotations_end(self.position)), "module" | "open")
    }

    fn skip_module(&mut self) -> Parsed<()> {
        self.skip_annotations();
        self.eat("open");
        self.expect("module")?;
        self.dotted_name()?;
        self.skip_braces()
    }

    fn skip_braces(&mut self) -> Parsed<()> {
        self.expect("{")?;
        self.position = self.brackets_end(self.position - 1) - 1;
        self.expect("}")
    }

    pub(super) fn modifiers(&mut self) -> Modifiers {
        let mut modifiers = Modifiers::default();
        loop {
            self.skip_annotations();
            match self.peek(0) {
                "static" => modifiers.is_static = true,
                "final" => modifiers.is_final = true,
                "abstract" => modifiers.is_abstract = true,
                "native" => modifiers.is_native = true,
                "private" => modifiers.is_private = true,
                "public" | "protected" | "default" | "synchronized" | "transient" | "volatile"
                | "strictfp" => {}
                "sealed" if !self.is_identifier_at(self.position + 1) && self.peek(1) != "." => {}
                "non" if self.peek(1) == "-" && self.peek(2) == "sealed" => self.position += 2,
                _ => return modifiers,
            }
            self.advance();
        }
    }

    /// The kind of the class whose declaration goes on here, after its modifiers.
    pub(super) fn class_kind(&self) -> Option<ClassKind> {
        match self.peek(0) {
            "class" => Some(ClassKind::Class),
            "interface" => Some(ClassKind::Interface),
            "@" if self.peek(1) == "interface" => Some(ClassKind::Interface),
            "enum" => Some(ClassKind::Enum),
            "record" if self.is_identifier_at(self.position + 1) => {
                matches!(self.peek(2), "(" | "<").then_some(ClassKind::Record)
            }
            _ => None,
        }
    }

    pub(super) fn class(&mut self, modifiers: Modifiers) -> Parsed<Class> {
        let is_annotation = self.at("@");
        let mut class = self.class_header(modifiers)?;
        if is_annotation {
            self.skip_braces()?;
            return Ok(class);
        }
        self.expect("{")?;
        if class.kind == ClassKind::Enum {
            class.constants = self.nested(Self::enum_constants)?;
        }
        class.members = self.members(class.kind)?;
        self.expect("}")?;
        Ok(class)
    }

    fn class_header(&mut self, modifiers: Modifiers) -> Parsed<Class> {
        let kind = self.class_kind().ok_or_else(|| self.expected("a class"))?;
        self.eat("@");
        self.advance();
        let offset = self.offset();
        let name = self.identifier()?;
        let type_parameters = self.type_parameters()?;
        let components = if kind == ClassKind::Record { self.parameters()? } else { Vec::new() };
        let superclass = match kind {
            ClassKind::Class => self.after("extends", Self::class_type)?,
            _ => None,
        };
        let interfaces =
            self.class_types(if kind == ClassKind::Interface { "extends" } else { "implements" })?;
        self.class_types("permits")?;
        Ok(Class {
            kind,
            modifiers,
            name,
            type_parameters,
            superclass,
            interfaces,
            components,
            constants: Vec::new(),
            members: Vec::new(),
            offset,
        })
    }

    fn class_types(&mut self, introducer: &str) -> Parsed<Vec<Type>> {
        let types = self.after(introducer, |parser| parser.separated(",", Self::class_type))?;
        Ok(types.unwrap_or_default())
    }

    fn enum_constants(&mut self) -> Parsed<Vec<EnumConstant>> {
        let mut constants = Vec::new();
        if !self.eat(",") {
            while !self.at(";") && !self.at("}") {
                self.skip_annotations();
                let offset = self.offset();
                let name = self.identifier()?;
                let arguments = if self.at("(") { self.arguments()? } else { Vec::new() };
                let body = self.anonymous_body()?;
                constants.push(EnumConstant { name, arguments, body, offset });
                if !self.eat(",") {
                    break;
                }
            }
        }
        if !self.at("}") {
            self.expect(";")?;
        }
        Ok(constants)
    }

    pub(super) fn anonymous_body(&mut self) -> Parsed<Option<Vec<Member>>> {
        self.after("{", |parser| {
            let members = parser.members(ClassKind::Class)?;
            parser.expect("}")?;
            Ok(members)
        })
    }

    /// Up to a closing brace or the end.
    pub(super) fn members(&mut self, owner: ClassKind) -> Parsed<Vec<Member>> {
        let mut members = Vec::new();
        while !self.at("}") && !self.at_end() {
            if !self.eat(";") {
                self.nested(|parser| parser.member(owner, &mut members))?;
            }
        }
        Ok(members)
    }

    fn member(&mut self, owner: ClassKind, members: &mut Vec<Member>) -> Parsed<()> {
        let modifiers = self.modifiers();
        if self.at("{") {
            let body = self.block()?;
            members.push(Member::Initializer { is_static: modifiers.is_static, body });
        } else if self.class_kind().is_some() {
            members.push(Member::Class(self.class(modifiers)?));
        } else if self.at_variables() {
            let ty = self.ty()?;
            let variables = self.variables(modifiers, ty)?.into_iter();
            self.expect(";")?;
            members.extend(variables.map(|variable| Member::Field { modifiers, variable }));
        } else {
            let type_parameters = self.type_parameters()?;
            members.push(Member::Method(self.method(owner, modifiers, type_parameters)?));
        }
        Ok(())
    }

    /// Whether a type and a name are next, and not as the start of a method.
    pub(super) fn at_variables(&self) -> bool {
        self.type_end(self.position)
            .is_some_and(|name| self.is_identifier_at(name) && self.text_at(name + 1) != "(")
    }

    /// The declarators after `ty`, without the semicolon.
    pub(super) fn variables(&mut self, modifiers: Modifiers, ty: Type) -> Parsed<Vec<Variable>> {
        self.separated(",", |parser| parser.variable(modifiers, ty.clone()))
    }

    pub(super) fn variable(&mut self, modifiers: Modifiers, ty: Type) -> Parsed<Variable> {
        let offset = self.offset();
        let name = self.identifier()?;
        let ty = self.with_dimensions(ty)?;
        let value = self.after("=", |parser| parser.initializer(&ty))?;
        Ok(Variable { ty, name, is_final: modifiers.is_final, value, offset })
    }

    fn method(
        &mut self,
        owner: ClassKind,
        modifiers: Modifiers,
        type_parameters: Vec<TypeParameter>,
    ) -> Parsed<Method> {
        let mut method = self.method_header(owner, modifiers, type_parameters)?;
        if !self.eat(";") {
            method.body = Some(self.block()?);
            return Ok(method);
        }
        let needs_no_body =
            modifiers.is_abstract || modifiers.is_native || owner == ClassKind::Interface;
        if method.kind != MethodKind::Method || !needs_no_body {
            return Err(SyntaxError::new(method.offset, format!("`{}` has no body", method.name)));
        }
        Ok(method)
    }

    fn method_header(
        &mut self,
        owner: ClassKind,
        modifiers: Modifiers,
        type_parameters: Vec<TypeParameter>,
    ) -> Parsed<Method> {
        self.skip_annotations();
        let kind = match self.peek(1) {
            _ if !self.is_identifier_at(self.position) => MethodKind::Method,
            "(" => MethodKind::Constructor,
            "{" if owner == ClassKind::Record => MethodKind::CompactConstructor,
            _ => MethodKind::Method,
        };
        let result = match kind {
            MethodKind::Method => self.type_or_void()?,
            _ => Type { base: BaseType::Void, dimensions: 0, offset: self.offset() },
        };
        let offset = self.offset();
        let name = self.identifier()?;
        let parameters = match kind {
            MethodKind::CompactConstructor => Vec::new(),
            _ => self.parameters()?,
        };
        let result = self.with_dimensions(result)?;
        self.class_types("throws")?;
        Ok(Method {
            kind,
            modifiers,
            type_parameters,
            result,
            name,
            parameters,
            body: None,
            offset,
        })
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        self.expect("(")?;
        self.skip_receiver();
        let parameters = self.list_before(")", |parser| parser.parameter(Self::ty))?;
        match parameters.iter().rev().skip(1).find(|parameter| parameter.is_varargs) {
            Some(early) => {
                Err(SyntaxError::new(early.offset, "only the last parameter takes `...`"))
            }
            None => Ok(parameters),
        }
    }

    /// `void f(Outer this)` declares no parameter.
    fn skip_receiver(&mut self) {
        let Some(mut position) = self.type_end(self.position) else { return };
        while self.is_identifier_at(position) && self.text_at(position + 1) == "." {
            position += 2;
        }
        if self.text_at(position) == "this" {
            self.position = position + 1;
            self.eat(",");
        }
    }

    pub(super) fn parameter(
        &mut self,
        type_rule: fn(&mut Self) -> Parsed<Type>,
    ) -> Parsed<Parameter> {
        self.variable_modifiers();
        let mut ty = type_rule(self)?;
        self.skip_annotations();
        let is_varargs = self.eat("...");
        if is_varargs {
            self.add_dimension(&mut ty)?;
        }
        let offset = self.offset();
        let name = self.identifier()?;
        Ok(Parameter { ty: self.with_dimensions(ty)?, name, is_varargs, offset })
    }

    pub(super) fn variable_modifiers(&mut self) -> Modifiers {
        self.skip_annotations();
        let is_final = self.eat("final");
        self.skip_annotations();
        Modifiers { is_final, ..Modifiers::default() }
    }
}
