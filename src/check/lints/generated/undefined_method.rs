//! Calls, in the code of a rule, of a method that the generated Java class does not have.

use crate::check::Context;
use crate::read::grammar::Side;
use crate::run::host::generate::{Plan, UnknownCall};
use crate::source::{Finding, MAX_ADVISED, code, words};

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    let plan = context.host();
    let mut reported: Vec<&UnknownCall> = Vec::new();
    for call in plan.unknown_calls() {
        let is_same =
            |other: &UnknownCall| other.name.text == call.name.text && other.side == call.side;
        if reported.len() < MAX_ADVISED && !reported.iter().any(|other| is_same(other)) {
            let count = plan.unknown_calls().iter().filter(|other| is_same(other)).count();
            found.push(finding(plan, call, count));
            reported.push(call);
        }
    }
}

fn finding(plan: &Plan, call: &UnknownCall, count: usize) -> Finding {
    let name = &call.name.text;
    let (class, other_side) = match call.side {
        Side::Lexer => ("lexer", Side::Parser),
        Side::Parser => ("parser", Side::Lexer),
    };
    let owners = match plan.base_class(call.side) {
        Some(base) => format!("`{base}`, the members nor ANTLR's runtime"),
        None => "the members nor ANTLR's runtime".to_owned(),
    };
    let message = format!("the {class} has no method `{name}`");
    let mut finding = Finding::new(&code::UNDEFINED_METHOD, call.name.span, message)
        .note(format!("neither {owners} declares it, so the generated Java does not compile"));
    if count > 1 {
        finding = finding.note(format!("the rules call it in {count} places"));
    }
    let known = plan.known_methods(call.side);
    let known = known.iter().map(String::as_str);
    if plan.known_methods(other_side).contains(name) {
        let other = if other_side == Side::Lexer { "lexer" } else { "parser" };
        finding.help(format!("only the {other} has it; declare one in `@{class}::members`"))
    } else if words::closest(name, known.clone()).is_some() {
        finding.suggest(name, known)
    } else if let Some(base) = plan.base_class(call.side) {
        finding.help(format!("declare it in `{base}`"))
    } else {
        finding.help(format!(
            "declare it in `@{class}::members` or a base class, or set `language` if the target is \
             not Java"
        ))
    }
}
