//! Labels of alternatives (`# Name`) and of elements (`x=`).

use rustc_hash::FxHashMap;

use super::attributes::{Declarations, Target, labels_in};
use crate::check::Context;
use crate::read::grammar::Rule;
use crate::read::syntax::ast::{self, Alt, Atom, Element, Label};
use crate::source::words::capitalized;
use crate::source::{Finding, Span, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let rules = &context.model.parser_rules;
    let class_names: FxHashMap<String, Span> =
        match rules.iter().flat_map(|rule| &rule.alts).any(|alt| alt.label.is_some()) {
            true => rules.iter().map(|rule| (capitalized(&rule.name), rule.span)).collect(),
            false => FxHashMap::default(),
        };
    let mut owners: FxHashMap<String, (&str, Span)> = FxHashMap::default();
    for rule in rules {
        let alts = || rule.definitions().iter().flat_map(|definition| &definition.alts);
        // ANTLR turns a choice of single tokens into a set first, and loses the labels unless the
        // first has one.
        let is_set =
            alts().all(is_token) && alts().next().is_some_and(|first| first.label.is_none());
        let labels = || alts().filter_map(|alt| alt.label.as_ref()).filter(|_| !is_set);
        if let (Some(label), Some(bare)) = (labels().next(), alts().find(|alt| alt.label.is_none()))
        {
            found.push(
                Finding::new(
                    &code::PARTIAL_LABELS,
                    bare.span,
                    format!(
                        "rule `{}` labels some of its alternatives, but not this one",
                        rule.name
                    ),
                )
                .related(label.span, "a label")
                .help("label all of them or none"),
            );
        }
        for label in labels() {
            let (owner, first) =
                *owners.entry(capitalized(&label.text)).or_insert((&rule.name, label.span));
            let note =
                "ANTLR makes a class from each rule and each label, and gives its name a capital";
            if let Some(&other) = class_names.get(&capitalized(&label.text)) {
                let finding = Finding::new(
                    &code::ALT_LABEL_NAMED_AS_RULE,
                    label.span,
                    format!("label `{}` has the name of a rule", label.text),
                );
                found.push(finding.related(other, "the rule").note(note));
            } else if owner != rule.name {
                let finding = Finding::new(
                    &code::REUSED_ALT_LABEL,
                    label.span,
                    format!("label `{}` is already used in rule `{owner}`", label.text),
                );
                found.push(finding.related(first, "here").note(note));
            }
        }
        rule.definitions()
            .iter()
            .for_each(|definition| element_labels(context, rule, definition, found));
    }
}

fn element_labels(context: &Context, rule: &Rule, written: &ast::Rule, found: &mut Vec<Finding>) {
    // The labels that are fields of one context class, by that class and their name.
    let mut fields: FxHashMap<(String, &str), (&Label, Target)> = FxHashMap::default();
    let declarations = std::cell::LazyCell::new(|| Declarations::of(written));
    for (index, alt) in written.alts.iter().enumerate() {
        let class = match &alt.label {
            Some(label) if rule.has_operators() => label.text.clone(),
            Some(_) => index.to_string(),
            None => String::new(),
        };
        for (label, element) in labels_in(std::slice::from_ref(alt)) {
            let (name, target) = (&label.name, Target::of(element));
            if !is_one_item(element) {
                let message = format!(
                    "label `{}` is on a group that is not a choice of single tokens",
                    name.text
                );
                found.push(
                    Finding::new(&code::LABEL_ON_BLOCK, name.span, message)
                        .help("label the elements inside, or move the group into a rule"),
                );
                continue;
            }
            let is_new = !fields.contains_key(&(class.clone(), name.text.as_str()));
            let (first, first_target) =
                *fields.entry((class.clone(), &name.text)).or_insert((label, target));
            if (first.is_list, first_target) != (label.is_list, target) {
                let message = format!(
                    "label `{}` is {} here, but {} before",
                    name.text,
                    target.describe(label.is_list),
                    first_target.describe(first.is_list)
                );
                found.push(
                    Finding::new(&code::LABEL_TYPE_CONFLICT, name.span, message)
                        .related(first.name.span, "its first use")
                        .help("use two labels"),
                );
            }
            let clash = [
                (&code::LABEL_NAMED_AS_RULE, "a rule", context.rule_named(&name.text).is_some()),
                (&code::LABEL_NAMED_AS_TOKEN, "a token", context.is_named_token(&name.text)),
                (
                    &code::LABEL_NAMED_AS_ARGUMENT,
                    "an argument",
                    declarations.arguments.has(&name.text),
                ),
                (
                    &code::LABEL_NAMED_AS_RETURN,
                    "a return value",
                    declarations.returns.has(&name.text),
                ),
                (&code::LABEL_NAMED_AS_LOCAL, "a local", declarations.locals.has(&name.text)),
            ];
            if let Some((code, what, _)) = clash.into_iter().find(|clash| clash.2 && is_new) {
                found.push(
                    Finding::new(
                        code,
                        name.span,
                        format!("label `{}` has the name of {what}", name.text),
                    )
                    .help("rename the label"),
                );
            }
        }
    }
}

fn is_token(alt: &Alt) -> bool {
    let [only] = &alt.elements[..] else { return false };
    matches!(only.atom, Atom::Token(_) | Atom::Literal(_))
        && only.suffix.is_none()
        && only.label.is_none()
}

/// Whether an element matches one token or one rule, so that a label can hold it.
fn is_one_item(element: &Element) -> bool {
    match &element.atom {
        Atom::Group(group) => group.alts.len() > 1 && group.alts.iter().all(is_token),
        _ => true,
    }
}
