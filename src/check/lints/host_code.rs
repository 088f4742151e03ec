//! Predicates and actions: what msll assumes about code that it cannot run.

use crate::check::Context;
use crate::read::grammar::{ExprKind, Predicate};
use crate::source::{Finding, Severity, Span, code, words};

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    found.extend(model.predicates.iter().map(|predicate| about(predicate, model.is_dialect)));
    for rule in model.parser_rules.iter().chain(&model.lexer_rules) {
        rule.walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Action) {
                found.push(about_action(model.sources.text(expr.span), expr.span));
            }
        });
    }
}

fn about_action(text: &str, span: Span) -> Finding {
    if is_count(text) {
        let message =
            format!("{} is an action, not a count, and is no valid code", words::quote(text));
        return Finding::new(&code::ACTION, span, message)
            .ours(Severity::Warning)
            .help("ANTLR has no counted repetition: write the element that many times");
    }
    let message = format!("the action {} is not run", words::quote(&words::one_line(text)));
    Finding::new(&code::ACTION, span, message)
        .note("msll assumes that it changes neither the tokens nor the parse")
}

/// `{4}` or `{2,3}`, as in a regex.
fn is_count(action: &str) -> bool {
    action.contains(|c: char| c.is_ascii_digit())
        && action.chars().all(|c| c.is_ascii_digit() || "{}, ".contains(c))
}

/// Only Java spells the call this way, and there `==` compares two strings' identity.
fn compares_references(code: &str) -> bool {
    let code: String = code.split_whitespace().collect();
    [".getText()==\"", ".getText()!=\""].iter().any(|test| code.contains(test))
}

fn about(predicate: &Predicate, is_dialect: bool) -> Finding {
    let code = words::quote(&words::one_line(&predicate.code));
    if compares_references(&predicate.code) {
        return Finding::new(
            &code::PREDICATE,
            predicate.span,
            format!("in Java, the predicate {code} never finds the two texts equal"),
        )
        .ours(Severity::Warning)
        .note("`==` compares references there, while msll compares the texts")
        .help("use `equals`");
    }
    if predicate.test.as_ref().is_some_and(|test| !test.is_partial()) {
        return Finding::new(
            &code::PREDICATE,
            predicate.span,
            format!("the predicate {code} is evaluated"),
        )
        .note("msll knows its meaning, and tests it when ANTLR would");
    }
    Finding::new(&code::PREDICATE, predicate.span, format!("the predicate {code} is assumed true"))
        .ours(if is_dialect { Severity::Warning } else { Severity::Note })
        .note(if predicate.test.is_some() {
            "it is false only where its plain parts make it so; the rest is host code"
        } else {
            "it is host code, which msll does not run"
        })
        .help("to try the other case, pass `--assume TEXT=false` with a part of its code")
}
