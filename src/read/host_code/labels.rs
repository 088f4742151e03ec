//! The labels of a parser rule's elements.

use crate::read::syntax::ast::{Alt, Atom, Element, Group, Label, Rule, Text};

/// What a label or a `$name` stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target<'a> {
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
pub(crate) struct Binding<'a> {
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
pub(crate) struct Labelled<'a> {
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

pub(crate) fn labels_in(alts: &[Alt]) -> Vec<Labelled<'_>> {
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

/// What `$name` stands for in `rule`. Elements can be named without a label only in `alts`, and
/// there they hide a label.
pub(crate) fn binding_of<'a>(
    name: &str,
    rule: &'a Rule,
    alts: Option<&'a [Alt]>,
) -> Option<Binding<'a>> {
    let mut element = None;
    for alt in alts.unwrap_or_default() {
        // ANTLR's rewrite removes a left operand, and keeps only its label.
        let left_operand = alt.elements.first().filter(|first| {
            matches!(&first.atom, Atom::Rule(callee, None) if callee.text == rule.name.text)
        });
        alt.walk(&mut |candidate| {
            if let Atom::Token(own) | Atom::Rule(own, _) = &candidate.atom
                && own.text == name
                && left_operand.is_none_or(|operand| operand.span != candidate.span)
            {
                element = Some(Binding { target: Target::of(candidate), is_list: false });
            }
        });
    }
    if element.is_some() {
        return element;
    }
    let labels = labels_in(alts.unwrap_or(&rule.alts));
    labels.iter().find(|labelled| labelled.name().text == name).map(|found| found.binding())
}

/// Whether an alternative is one token and nothing else.
pub(crate) fn is_token(alt: &Alt) -> bool {
    let [only] = &alt.elements[..] else { return false };
    matches!(only.atom, Atom::Token(_) | Atom::Literal(_))
        && only.suffix.is_none()
        && only.label.is_none()
}

/// Whether ANTLR matches the group as one set of tokens.
pub(crate) fn is_token_set(group: &Group) -> bool {
    group.alts.len() > 1 && group.alts.iter().all(is_token)
}
