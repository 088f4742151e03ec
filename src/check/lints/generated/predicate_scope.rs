//! Predicates that use a variable of their rule's method.
//!
//! ANTLR copies each predicate into a method of its own, for prediction. That method sees the
//! rule's context, but neither its parameters nor what its actions declare.

use rustc_hash::FxHashSet;

use super::target::named_target;
use crate::check::Context;
use crate::read::host_code::{Declarations, HostToken, tokenize};
use crate::read::syntax::ast::{Atom, Rule, Text};
use crate::source::{Finding, Span, code};

/// Words after which a name is used, not declared.
const NOT_TYPES: [&str; 8] = ["return", "else", "new", "throw", "case", "do", "assert", "yield"];

struct Variable {
    name: Text,
    is_parameter: bool,
}

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    if context.model.predicates.is_empty() {
        return;
    }
    let documents = context.model.units.iter().flat_map(|unit| &unit.documents);
    let members: FxHashSet<&str> = documents
        .flat_map(|document| &document.actions)
        .flat_map(|action| tokenize(&action.code))
        .map(|token| token.text)
        .collect();
    let target = named_target(context);
    for rule in context.parser.rules.iter().flat_map(|rule| rule.definitions()) {
        let mut variables = variables(rule, target);
        variables.retain(|variable| !members.contains(variable.name.text.as_str()));
        rule.walk(&mut |element| {
            let Atom::Predicate(predicate) = &element.atom else { return };
            let used = free_names(predicate);
            for variable in &variables {
                if let Some(name) = used.iter().find(|name| name.text == variable.name.text) {
                    found.push(finding(name.span, variable));
                }
            }
        });
    }
}

fn finding(span: Span, variable: &Variable) -> Finding {
    let name = &variable.name.text;
    let message = format!("a predicate cannot see `{name}`, so the generated code breaks");
    let finding = Finding::new(&code::VARIABLE_OUT_OF_SCOPE, span, message)
        .note("ANTLR copies each predicate into a method of its own");
    if variable.is_parameter {
        finding
            .related(variable.name.span, "this is a parameter of the rule's method")
            .help(format!("write `${name}`"))
    } else {
        finding
            .related(
                variable.name.span,
                "variables of `@init` and of actions belong to the rule's method",
            )
            .help(format!("declare it in the rule's `locals […]`, and write `${name}`"))
    }
}

fn variables(rule: &Rule, target: Option<&str>) -> Vec<Variable> {
    let parameters = Declarations::of(rule).arguments.names;
    let mut variables: Vec<Variable> =
        parameters.into_iter().map(|name| Variable { name, is_parameter: true }).collect();
    let mut blocks: Vec<&Text> = rule.actions.iter().map(|action| &action.code).collect();
    rule.walk(&mut |element| {
        if let Atom::Action(code) = &element.atom {
            blocks.push(code);
        }
    });
    for name in blocks.into_iter().flat_map(|code| declared_names(code, target)) {
        if variables.iter().all(|variable| variable.name.text != name.text) {
            variables.push(Variable { name, is_parameter: false });
        }
    }
    variables
}

/// The names in `Type a = …, b;`, `let a = …` and `a := …`.
fn declared_names(code: &Text, target: Option<&str>) -> Vec<Text> {
    let tokens = tokenize(code);
    let assignment_declares = target == Some("Python3");
    let text_at = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let mut names = Vec::new();
    let mut parentheses = 0_usize;
    let mut is_in_declaration = false;
    for (index, token) in tokens.iter().enumerate().skip(1) {
        match token.text {
            "(" => parentheses += 1,
            ")" => parentheses = parentheses.saturating_sub(1),
            ";" => is_in_declaration = false,
            _ => {}
        }
        if !token.is_name() || parentheses > 0 {
            continue;
        }
        let before = &tokens[index - 1];
        let follows_type = (before.is_name() && !NOT_TYPES.contains(&before.text))
            || [">", "]"].contains(&before.text)
            || (before.text == "," && is_in_declaration);
        let is_assigned = text_at(index + 1) == "=";
        let is_declared = (follows_type
            && (is_assigned || [";", ","].contains(&text_at(index + 1))))
            || (text_at(index + 1) == ":" && text_at(index + 2) == "=")
            || (assignment_declares && is_assigned && ![".", "$"].contains(&before.text));
        if is_declared {
            is_in_declaration = true;
            names.push(Text { text: token.text.to_owned(), span: token.span });
        }
    }
    names
}

/// The names that are no member, no `$` attribute, no method and no parameter of a lambda.
fn free_names(code: &Text) -> Vec<HostToken<'_>> {
    let tokens = tokenize(code);
    let mut names = Vec::new();
    let mut bound = Vec::new();
    for (index, token) in tokens.iter().enumerate().skip(1).filter(|(_, token)| token.is_name()) {
        let before = tokens[index - 1].text;
        let after = tokens.get(index + 1).map_or("", |next| next.text);
        if after == "->" || after == "=>" {
            bound.push(token.text);
        } else if ![".", "$", "->", "::"].contains(&before) && after != "(" {
            names.push(*token);
        }
    }
    names.retain(|name| !bound.contains(&name.text));
    names
}
