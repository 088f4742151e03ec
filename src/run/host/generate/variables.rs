//! A rule's arguments, return values and locals as Java variables.

use std::collections::BTreeMap;

use super::names::escaped;
use super::target::{Target, not_java, skip};
use super::text::JavaText;
use crate::java;
use crate::read::host_code::{Declarations, Declared};
use crate::read::syntax::ast::{self, Text};
use crate::run::host::report::{Piece, Skip};
use crate::source::Span;

#[derive(Debug)]
pub(super) struct Variable {
    /// As the grammar spells it.
    pub name: String,
    /// `Type name`
    pub head: String,
    /// `= value`
    pub initializer: Option<Text>,
    pub span: Span,
}

/// A list that is not Java is left empty.
#[derive(Debug, Default)]
pub(super) struct Variables {
    pub arguments: Vec<Variable>,
    pub returns: Vec<Variable>,
    pub locals: Vec<Variable>,
}

impl Variables {
    pub fn of(rule: &ast::Rule, target: &Target, skipped: &mut BTreeMap<Piece, Skip>) -> Variables {
        let declarations = Declarations::of(rule);
        let mut read = |list: &Option<Text>, declared: &Declared| {
            let Some(list) = list else { return Vec::new() };
            target.admit().and_then(|()| read_list(declared)).unwrap_or_else(|reason| {
                skipped.insert(Piece::RuleCode(list.span), skip(reason));
                Vec::new()
            })
        };
        Variables {
            arguments: read(&rule.arguments, &declarations.arguments),
            returns: read(&rule.returns, &declarations.returns),
            locals: read(&rule.locals, &declarations.locals),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Variable> {
        self.arguments.iter().chain(&self.returns).chain(&self.locals)
    }

    pub fn has(&self, name: &str) -> bool {
        self.iter().any(|variable| variable.name == name)
    }
}

impl Variable {
    /// `declaration` is `Type name` or `name: Type`, perhaps with `= value`.
    fn read(declaration: &Text, name: &Text) -> Variable {
        let Text { text, span } = declaration;
        let head_end = text.find('=').unwrap_or(text.len());
        let before = &text[..(name.span.start - span.start) as usize];
        let after = text.get((name.span.end - span.start) as usize..head_end).unwrap_or_default();
        let head = match after.trim_start().strip_prefix(':') {
            Some(ty) => format!("{} {}", ty.trim(), escaped(&name.text)),
            None => format!("{}{}{}", before.trim_start(), escaped(&name.text), after.trim_end()),
        };
        let initializer = (head_end < text.len()).then(|| Text {
            text: text[head_end..].to_owned(),
            span: span.part(head_end..text.len()),
        });
        Variable { name: name.text.clone(), head, initializer, span: name.span }
    }

    pub fn write_field(&self, out: &mut JavaText) {
        out.push("public ");
        out.substitute(&self.head, self.span);
        if let Some(initializer) = &self.initializer {
            out.copy(&initializer.text, initializer.span);
        }
        out.push(";\n");
    }
}

fn read_list(declared: &Declared) -> Result<Vec<Variable>, String> {
    let declarations = declared.texts.iter().zip(&declared.names);
    let variables: Vec<_> = declarations.map(|(text, name)| Variable::read(text, name)).collect();
    let mut fields = JavaText::default();
    for variable in &variables {
        variable.write_field(&mut fields);
    }
    java::check_members(&fields.text).map_err(not_java)?;
    Ok(variables)
}
