//! Labels of alternatives (`# Name`) and of elements (`x=`).

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::namesakes::Namesake;
use crate::check::Context;
use crate::read::grammar::Rule;
use crate::read::host_code::{Declarations, Labelled, is_token, is_token_set, labels_in};
use crate::read::syntax::ast::{self, Alt, Atom, Element, Text};
use crate::source::words::capitalized;
use crate::source::{Finding, Span, code};

const CLASS_NOTE: &str =
    "ANTLR makes a class from each rule and each label, and gives its name a capital";

/// Where the label of an alternative is first used.
#[derive(Clone, Copy)]
struct FirstUse<'a> {
    rule: &'a str,
    span: Span,
}

/// The context class of which the labels in an alternative become fields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class<'a> {
    Rule,
    /// ANTLR checks each labelled alternative by itself.
    Alternative(usize),
    /// In a left-recursive rule it checks alternatives with the same label together.
    Label(&'a str),
}

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let rules = &context.model.parser_rules;
    let rule_classes = LazyCell::new(|| -> FxHashMap<String, Span> {
        rules.iter().map(|rule| (capitalized(&rule.name), rule.span)).collect()
    });
    let mut label_classes: FxHashMap<String, FirstUse> = FxHashMap::default();
    for rule in rules {
        let alts: Vec<&Alt> = rule.definitions().iter().flat_map(|written| &written.alts).collect();
        let labels = alt_labels(&alts);
        if let Some(label) = labels.first()
            && let Some(bare) = alts.iter().find(|alt| alt.label.is_none())
        {
            found.push(partial_labels(rule, label, bare));
        }
        for label in labels {
            let class = capitalized(&label.text);
            let this_use = FirstUse { rule: &rule.name, span: label.span };
            let first = *label_classes.entry(class.clone()).or_insert(this_use);
            if let Some(&namesake) = rule_classes.get(&class) {
                found.push(alt_label_named_as_rule(label, namesake));
            } else if first.rule != rule.name {
                found.push(reused_alt_label(label, first));
            }
        }
        for written in rule.definitions() {
            check_element_labels(context, rule, written, found);
        }
    }
}

/// ANTLR turns a choice of single tokens into a set first, and loses the labels unless the first
/// alternative has one.
fn alt_labels<'a>(alts: &[&'a Alt]) -> Vec<&'a Text> {
    let is_set = alts.iter().all(|alt| is_token(alt))
        && alts.first().is_some_and(|first| first.label.is_none());
    if is_set {
        return Vec::new();
    }
    alts.iter().filter_map(|alt| alt.label.as_ref()).collect()
}

fn check_element_labels(
    context: &Context,
    rule: &Rule,
    written: &ast::Rule,
    found: &mut Vec<Finding>,
) {
    let mut fields: FxHashMap<(Class, &str), Labelled> = FxHashMap::default();
    let declarations = LazyCell::new(|| Declarations::of(written));
    for (index, alt) in written.alts.iter().enumerate() {
        let class = match &alt.label {
            Some(label) if rule.has_operators() => Class::Label(&label.text),
            Some(_) => Class::Alternative(index),
            None => Class::Rule,
        };
        for labelled in labels_in(std::slice::from_ref(alt)) {
            let name = labelled.name();
            if !is_one_item(labelled.element) {
                found.push(label_on_block(name));
            } else if let Some(&first) = fields.get(&(class, name.text.as_str())) {
                if first.binding() != labelled.binding() {
                    found.push(type_conflict(labelled, first));
                }
            } else {
                fields.insert((class, &name.text), labelled);
                if let Some(namesake) = Namesake::find(context, &declarations, &name.text) {
                    found.push(name_clash(name, namesake));
                }
            }
        }
    }
}

/// Whether an element matches one token or one rule, so that a label can hold it.
fn is_one_item(element: &Element) -> bool {
    match &element.atom {
        Atom::Group(group) => is_token_set(group),
        _ => true,
    }
}

fn partial_labels(rule: &Rule, label: &Text, bare: &Alt) -> Finding {
    let message = format!("rule `{}` labels some of its alternatives, but not this one", rule.name);
    Finding::new(&code::PARTIAL_LABELS, bare.span, message)
        .related(label.span, "a label")
        .help("label all of them or none")
}

fn alt_label_named_as_rule(label: &Text, rule: Span) -> Finding {
    let message = format!("label `{}` has the name of a rule", label.text);
    Finding::new(&code::ALT_LABEL_NAMED_AS_RULE, label.span, message)
        .related(rule, "the rule")
        .note(CLASS_NOTE)
}

fn reused_alt_label(label: &Text, first: FirstUse) -> Finding {
    let message = format!("label `{}` is already used in rule `{}`", label.text, first.rule);
    Finding::new(&code::REUSED_ALT_LABEL, label.span, message)
        .related(first.span, "here")
        .note(CLASS_NOTE)
}

fn label_on_block(name: &Text) -> Finding {
    let message =
        format!("label `{}` is on a group that is not a choice of single tokens", name.text);
    Finding::new(&code::LABEL_ON_BLOCK, name.span, message)
        .help("label the elements inside, or move the group into a rule")
}

fn type_conflict(again: Labelled, first: Labelled) -> Finding {
    let message = format!(
        "label `{}` is {} here, but {} before",
        again.name().text,
        again.binding().describe(),
        first.binding().describe()
    );
    Finding::new(&code::LABEL_TYPE_CONFLICT, again.name().span, message)
        .related(first.name().span, "its first use")
        .help("use two labels")
}

fn name_clash(name: &Text, namesake: Namesake) -> Finding {
    let code = match namesake {
        Namesake::Rule => &code::LABEL_NAMED_AS_RULE,
        Namesake::Token => &code::LABEL_NAMED_AS_TOKEN,
        Namesake::Argument => &code::LABEL_NAMED_AS_ARGUMENT,
        Namesake::ReturnValue => &code::LABEL_NAMED_AS_RETURN,
        Namesake::Local => &code::LABEL_NAMED_AS_LOCAL,
    };
    let message = format!("label `{}` has the name of {}", name.text, namesake.describe());
    Finding::new(code, name.span, message).help("rename the label")
}
