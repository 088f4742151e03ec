//! The fields of a context that hold what elements matched, and which elements fill them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::escaped;
use super::output::Label;
use super::plan::visible_alts;
use crate::read::grammar::Rule;
use crate::read::host_code::{Target, code_in, is_token_set, references};
use crate::read::syntax::ast::{self, Alt, Atom, Element};
use crate::source::Span;

pub(super) struct Field<'a> {
    pub label: Label,
    pub target: Target<'a>,
}

#[derive(Default)]
pub(super) struct AltLabels<'a> {
    /// May repeat a name.
    pub fields: Vec<Field<'a>>,
    pub left_operand: Vec<Label>,
}

/// The labels of each of the rule's alternatives. Those that elements fill are added to `by_span`.
pub(super) fn of_rule<'a>(
    rule: &Rule,
    written: &'a ast::Rule,
    by_span: &mut FxHashMap<Span, Vec<Label>>,
) -> Vec<AltLabels<'a>> {
    let mut named = FxHashSet::default();
    let mut all = Vec::new();
    for (index, (alt, lowered)) in written.alts.iter().zip(&rule.alts).enumerate() {
        if index == 0 || !rule.has_operators() {
            let code = code_in(visible_alts(rule, written, alt));
            named = code.into_iter().flat_map(references).map(|used| used.name).collect();
        }
        let mut walk = Walk { named: &named, fields: Vec::new(), by_span };
        let mut elements = &alt.elements[..];
        let mut left_operand = Vec::new();
        if lowered.role.has_left_operand() {
            left_operand.extend(walk.written_label(&elements[0]));
            walk.declare_if_named(&elements[0]);
            elements = &elements[1..];
        }
        walk.sequence(elements);
        all.push(AltLabels { fields: walk.fields, left_operand });
    }
    all
}

struct Walk<'w, 'a> {
    /// The `x` of each `$x` that can see these elements.
    named: &'w FxHashSet<&'a str>,
    fields: Vec<Field<'a>>,
    by_span: &'w mut FxHashMap<Span, Vec<Label>>,
}

impl<'a> Walk<'_, 'a> {
    fn sequence(&mut self, elements: &'a [Element]) {
        for element in elements {
            match &element.atom {
                Atom::Group(group) if is_token_set(group) => {
                    let members = group.alts.iter().flat_map(|alt: &Alt| &alt.elements);
                    let label = self.written_label(element);
                    for member in members {
                        // ANTLR declares `$ID` for a member of a set, but never fills it.
                        self.declare_if_named(member);
                        self.fill(member, label.clone());
                    }
                }
                Atom::Group(group) => {
                    for alt in &group.alts {
                        self.sequence(&alt.elements);
                    }
                }
                _ => self.single(element),
            }
        }
    }

    fn single(&mut self, element: &'a Element) {
        let written = self.written_label(element);
        let is_list = written.as_ref().is_some_and(|label| label.is_list);
        let is_taken = written.is_some() && matches!(element.atom, Atom::Token(_));
        let implicit =
            if is_list { self.declare_by_name(element) } else { self.declare_if_named(element) };
        // A token with a label of its own does not fill the field for its name.
        if is_list || !is_taken {
            self.fill(element, implicit);
        }
        self.fill(element, written);
        if let Atom::Not(members) = &element.atom {
            for member in members {
                self.declare_if_named(member);
            }
        }
    }

    fn written_label(&mut self, element: &'a Element) -> Option<Label> {
        let written = element.label.as_ref()?;
        let label = Label { field: escaped(&written.name.text).into(), is_list: written.is_list };
        Some(self.declare(label, element))
    }

    fn declare_if_named(&mut self, element: &'a Element) -> Option<Label> {
        if self.named.contains(name_of(element)?) { self.declare_by_name(element) } else { None }
    }

    fn declare_by_name(&mut self, element: &'a Element) -> Option<Label> {
        let label = Label { field: escaped(name_of(element)?).into(), is_list: false };
        Some(self.declare(label, element))
    }

    fn declare(&mut self, label: Label, element: &'a Element) -> Label {
        self.fields.push(Field { label: label.clone(), target: Target::of(element) });
        label
    }

    fn fill(&mut self, element: &Element, label: Option<Label>) {
        if let Some(label) = label {
            self.by_span.entry(element.atom_span).or_default().push(label);
        }
    }
}

fn name_of(element: &Element) -> Option<&str> {
    match &element.atom {
        Atom::Token(name) | Atom::Rule(name, _) => Some(&name.text),
        _ => None,
    }
}
