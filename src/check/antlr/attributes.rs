//! The names that a parser rule brings into scope: arguments, returns, locals and labels.

use crate::read::syntax::ast::{Alt, Atom, Element, Label, Rule, Text};
use crate::source::Span;

/// The declarations in one `[…]`. One without a name has an empty one.
#[derive(Default)]
pub(in crate::check) struct Declared(pub Vec<Text>);

impl Declared {
    fn read(list: Option<&Text>) -> Declared {
        let Some(list) = list else { return Declared::default() };
        let (mut names, mut start) = (Vec::new(), 1);
        for part in split_outside_brackets(list.inner(), ',') {
            if !part.trim().is_empty() {
                names.push(declared_name(part, list.span.part(start..start + part.len())));
            }
            start += part.len() + 1;
        }
        Declared(names)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|declared| declared.text == name)
    }
}

/// The name in `Type name`, `Type name[]` or `name: Type`, each perhaps with `= value`.
fn declared_name(declaration: &str, span: Span) -> Text {
    let head = declaration.split('=').next().unwrap_or_default();
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let head = if head.contains("::") { head } else { head.split(':').next().unwrap_or_default() };
    let head = head.trim_end_matches(|c| !is_part(c));
    let start = head.trim_end_matches(is_part).len();
    match head.is_empty() {
        true => Text { text: String::new(), span },
        false => Text { text: head[start..].to_owned(), span: span.part(start..head.len()) },
    }
}

fn split_outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    text.split(move |character| {
        match (quote, character) {
            _ if is_escaped => {}
            (Some(open), _) => quote = Some(open).filter(|&open| open != character),
            (None, '"' | '\'') => quote = Some(character),
            (None, '(' | '[' | '{' | '<') => depth += 1,
            (None, ')' | ']' | '}' | '>') => depth = depth.saturating_sub(1),
            (None, _) => {}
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
        let [arguments, returns, locals] = [&rule.arguments, &rule.returns, &rule.locals]
            .map(|list| Declared::read(list.as_ref()));
        Declarations { arguments, returns, locals }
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

    pub fn describe(self, is_list: bool) -> String {
        match (self, is_list) {
            (Target::Token, false) => "a token".to_owned(),
            (Target::Token, true) => "a list of tokens".to_owned(),
            (Target::Rule(name), false) => format!("one `{name}`"),
            (Target::Rule(name), true) => format!("a list of `{name}`"),
        }
    }
}

pub(in crate::check) fn labels_in(alts: &[Alt]) -> Vec<(&Label, &Element)> {
    let mut labels = Vec::new();
    alts.iter().for_each(|alt| {
        alt.walk(&mut |element| {
            labels.extend(element.label.as_deref().map(|label| (label, element)))
        })
    });
    labels
}
