//! Finds the `$attribute` references in a piece of host code.

use crate::read::syntax::ast::{Alt, Atom, Text};
use crate::source::Span;

/// What every rule has besides its declarations.
pub(crate) const RULE_ATTRIBUTES: [&str; 5] = ["text", "start", "stop", "ctx", "parser"];

pub(crate) struct Reference<'a> {
    pub name: &'a str,
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    /// `$x`
    Bare,
    /// `$x = …;`
    Assigned,
    /// `$x.y`
    Member(&'a str),
    /// `$x::y`
    OfCaller(&'a str),
}

impl<'a> Form<'a> {
    /// `rest` is the code after the reference's name.
    fn read(rest: &'a str) -> Self {
        if let Some(member) = member_after("::", rest) {
            return Form::OfCaller(member);
        }
        if let Some(member) = member_after(".", rest) {
            let is_method_call = rest[".".len() + member.len()..].starts_with('(');
            if !is_method_call {
                return Form::Member(member);
            }
        }
        match rest.trim_start().strip_prefix('=') {
            Some(value) if !value.starts_with('=') && value.contains(';') => Form::Assigned,
            _ => Form::Bare,
        }
    }

    /// How many bytes after the name belong to the reference.
    fn suffix_length(self) -> usize {
        match self {
            Form::Bare | Form::Assigned => 0,
            Form::Member(member) => ".".len() + member.len(),
            Form::OfCaller(member) => "::".len() + member.len(),
        }
    }
}

/// The actions, predicates and lists of arguments in these alternatives.
pub(crate) fn code_in(alts: &[Alt]) -> Vec<&Text> {
    let mut pieces = Vec::new();
    for alt in alts {
        alt.walk(&mut |element| match &element.atom {
            Atom::Action(code) | Atom::Predicate(code) => pieces.push(code),
            Atom::Rule(_, Some(arguments)) => pieces.push(arguments),
            _ => {}
        });
    }
    pieces
}

/// ANTLR looks for `$` everywhere, also in strings and comments.
pub(crate) fn references(code: &Text) -> Vec<Reference<'_>> {
    let text = code.text.as_str();
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(offset) = text[at..].find(['$', '\\']) {
        let start = at + offset;
        at = start + 1;
        if text[start..].starts_with('\\') {
            if text[at..].starts_with(['$', '\\']) {
                at += 1;
            }
            continue;
        }
        let name = leading_identifier(&text[at..]);
        if name.is_empty() {
            continue;
        }
        at += name.len();
        let form = Form::read(&text[at..]);
        at += form.suffix_length();
        found.push(Reference { name, form, span: code.span.part(start..at) });
    }
    found
}

fn member_after<'a>(separator: &str, text: &'a str) -> Option<&'a str> {
    let member = leading_identifier(text.strip_prefix(separator)?);
    if member.is_empty() { None } else { Some(member) }
}

fn leading_identifier(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
    if text.starts_with(|c: char| c.is_ascii_digit()) { "" } else { &text[..end] }
}
