//! Labels, arguments, return values and locals that hide a member of the runtime's context class.

use super::target::{may_target, name_clash, named_target};
use crate::check::Context;
use crate::read::host_code::{Declarations, labels_in};
use crate::read::syntax::ast::{Rule, Text};
use crate::source::{Finding, Severity};

/// Members that a parse or a walk of its tree needs. In a language without static types a field of
/// the same name replaces them.
const DYNAMIC_MEMBERS: &[&str] = &[
    "accept",
    "addChild",
    "addErrorNode",
    "addTokenNode",
    "children",
    "copyFrom",
    "enterRule",
    "exception",
    "exitRule",
    "getChild",
    "getChildCount",
    "getText",
    "getToken",
    "getTokens",
    "getTypedRuleContext",
    "getTypedRuleContexts",
    "invokingState",
    "parentCtx",
    "parser",
    "start",
    "stop",
];

/// A name that becomes a field of a context class.
pub(super) struct Field {
    pub name: Text,
    /// A label in a labelled alternative belongs to that alternative's subclass.
    is_in_subclass: bool,
}

pub(super) fn fields(rule: &Rule) -> Vec<Field> {
    let Declarations { arguments, returns, locals } = Declarations::of(rule);
    let declared = [arguments, returns, locals].into_iter().flat_map(|list| list.names);
    let mut fields: Vec<Field> =
        declared.map(|name| Field { name, is_in_subclass: false }).collect();
    for alt in &rule.alts {
        for labelled in labels_in(std::slice::from_ref(alt)) {
            let name = labelled.name();
            if fields.iter().all(|field| field.name.text != name.text) {
                fields.push(Field { name: name.clone(), is_in_subclass: alt.label.is_some() });
            }
        }
    }
    fields
}

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    let definitions = context.parser.rules.iter().flat_map(|rule| rule.definitions());
    for field in definitions.flat_map(|definition| fields(definition)) {
        let mut targets = broken_targets(&field);
        targets.retain(|target| may_target(context, target));
        if !targets.is_empty() {
            found.push(finding(context, &field.name, &targets));
        }
    }
}

fn broken_targets(field: &Field) -> Vec<&'static str> {
    let name = field.name.text.as_str();
    let is_dynamic_member = DYNAMIC_MEMBERS.contains(&name);
    let mut targets = Vec::new();
    // The generated method stores what it catches in `exception`, as the rule's own class.
    if name == "exception" && !field.is_in_subclass {
        targets.push("Java");
    }
    if is_dynamic_member || name == "getRuleIndex" {
        targets.push("Python3");
    }
    if is_dynamic_member || name == "ruleIndex" {
        targets.push("JavaScript");
    }
    targets
}

fn finding(context: &Context, name: &Text, targets: &[&str]) -> Finding {
    let reason =
        format!("it becomes a field, which hides `{}` of the runtime's context", name.text);
    let finding = name_clash(name.span, &name.text, targets, &reason);
    // `start=` and `stop=` are common, and harmless for the default target.
    let is_certain = named_target(context).is_some() || targets.contains(&"Java");
    if is_certain { finding } else { finding.ours(Severity::Note) }
}
