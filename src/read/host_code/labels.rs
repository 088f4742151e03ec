//! The labels of a parser rule's elements.

use crate::read::syntax::ast::{Alt, Atom, Element, Label, Text};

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
