//! The names that a parser rule brings into scope: arguments, returns, locals and labels.

use crate::check::Context;
use crate::read::syntax::ast::{Alt, Atom, Element, Label, Rule, Text};
use crate::source::Span;

/// The declarations in one `[…]`. One without a name has an empty one.
#[derive(Default)]
pub(in crate::check) struct Declared {
    pub names: Vec<Text>,
}

impl Declared {
    fn read(list: Option<&Text>) -> Declared {
        let Some(list) = list else { return Declared::default() };
        let mut names = Vec::new();
        let mut start = "[".len();
        for part in split_outside_brackets(list.inner(), ',') {
            if !part.trim().is_empty() {
                names.push(declared_name(part, list.span.part(start..start + part.len())));
            }
            start += part.len() + 1;
        }
        Declared { names }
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

pub(in crate::check) struct Declarations {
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

/// What a label or a `$name` stands for.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::check) enum Target<'a> {
    Token,
    Rule(&'a str),
}

impl<'a> Target<'a> {
    pub fn of(element: &'a Element) -> Self {
        match &element.atom {
            Atom::Rule(name, _) => Target::Rule(&name.text),
            _ => Target::Token,
        }
    }
}

/// The type of a label or a `$name`: one target, or with `+=` a list of them.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::check) struct Binding<'a> {
    pub target: Target<'a>,
    pub is_list: bool,
}

impl Binding<'_> {
    pub fn describe(self) -> String {
        match self.target {
            Target::Token if self.is_list => "a list of tokens".to_owned(),
            Target::Token => "a token".to_owned(),
            Target::Rule(name) if self.is_list => format!("a list of `{name}`"),
            Target::Rule(name) => format!("one `{name}`"),
        }
    }
}

/// `label=element` or `label+=element`
#[derive(Clone, Copy)]
pub(in crate::check) struct Labelled<'a> {
    pub label: &'a Label,
    pub element: &'a Element,
}

impl<'a> Labelled<'a> {
    pub fn name(self) -> &'a Text {
        &self.label.name
    }

    pub fn binding(self) -> Binding<'a> {
        Binding { target: Target::of(self.element), is_list: self.label.is_list }
    }
}

pub(in crate::check) fn labels_in(alts: &[Alt]) -> Vec<Labelled<'_>> {
    let mut labels = Vec::new();
    for alt in alts {
        alt.walk(&mut |element| {
            if let Some(label) = element.label.as_deref() {
                labels.push(Labelled { label, element });
            }
        });
    }
    labels
}

/// Something else that has the name of a declaration or a label.
#[derive(Clone, Copy)]
pub(super) enum Namesake {
    Rule,
    Token,
    Argument,
    ReturnValue,
    Local,
}

impl Namesake {
    /// The first that ANTLR would report, in the order of the variants.
    pub fn find(context: &Context, declarations: &Declarations, name: &str) -> Option<Namesake> {
        if context.rule_named(name).is_some() {
            Some(Namesake::Rule)
        } else if context.is_named_token(name) {
            Some(Namesake::Token)
        } else if declarations.arguments.has(name) {
            Some(Namesake::Argument)
        } else if declarations.returns.has(name) {
            Some(Namesake::ReturnValue)
        } else if declarations.locals.has(name) {
            Some(Namesake::Local)
        } else {
            None
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Namesake::Rule => "a rule",
            Namesake::Token => "a token",
            Namesake::Argument => "an argument",
            Namesake::ReturnValue => "a return value",
            Namesake::Local => "a local",
        }
    }
}
