//! The arguments, return values and locals of a parser rule.

use crate::read::syntax::ast::{Rule, Text};
use crate::source::Span;

/// The declarations in one `[…]`. One without a name has an empty one.
#[derive(Default)]
pub(crate) struct Declared {
    pub names: Vec<Text>,
    /// The whole declaration of each name.
    pub texts: Vec<Text>,
}

impl Declared {
    fn read(list: Option<&Text>) -> Declared {
        let Some(list) = list else { return Declared::default() };
        let mut declared = Declared::default();
        let mut start = "[".len();
        for part in split_outside_brackets(list.inner(), ',') {
            if !part.trim().is_empty() {
                let span = list.span.part(start..start + part.len());
                declared.names.push(declared_name(part, span));
                declared.texts.push(Text { text: part.to_owned(), span });
            }
            start += part.len() + 1;
        }
        declared
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.iter().any(|declared| declared.text == name)
    }
}

/// The name in `Type name`, `Type name[]` or `name: Type`, each perhaps with `= value`.
fn declared_name(declaration: &str, span: Span) -> Text {
    let head = declaration.split('=').next().unwrap_or_default();
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let head = if head.contains("::") { head } else { head.split(':').next().unwrap_or_default() };
    let head = head.trim_end_matches(|c| !is_part(c));
    if head.is_empty() {
        return Text { text: String::new(), span };
    }
    let start = head.trim_end_matches(is_part).len();
    Text { text: head[start..].to_owned(), span: span.part(start..head.len()) }
}

fn split_outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let mut quote = None;
    let mut is_escaped = false;
    text.split(move |character| {
        match (quote, character) {
            _ if is_escaped => {}
            (Some(open), _) if open == character => quote = None,
            (None, '"' | '\'') => quote = Some(character),
            (None, '(' | '[' | '{' | '<') => depth += 1,
            (None, ')' | ']' | '}' | '>') => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = !is_escaped && character == '\\';
        character == separator && depth == 0 && quote.is_none()
    })
}

pub(crate) struct Declarations {
    pub arguments: Declared,
    pub returns: Declared,
    pub locals: Declared,
}

impl Declarations {
    pub fn of(rule: &Rule) -> Declarations {
        Declarations {
            arguments: Declared::read(rule.arguments.as_ref()),
            returns: Declared::read(rule.returns.as_ref()),
            locals: Declared::read(rule.locals.as_ref()),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.arguments.names.iter().chain(&self.returns.names).chain(&self.locals.names)
    }

    pub fn has(&self, name: &str) -> bool {
        self.arguments.has(name) || self.returns.has(name) || self.locals.has(name)
    }
}
