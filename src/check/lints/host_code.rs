//! Predicates and actions: what msll assumes about code that it cannot run.

use crate::check::Context;
use crate::read::grammar::{Model, Predicate};
use crate::source::{Finding, Severity, Span, code, words};

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    found.extend(model.predicates.iter().map(|predicate| about_predicate(model, predicate)));
    for rule in model.parser_rules.iter().chain(&model.lexer_rules) {
        rule.walk(&mut |expr| {
            if expr.is_action() {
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
    [".getText()==\"", ".getText()!=\""].iter().any(|comparison| code.contains(comparison))
}

fn about_predicate(model: &Model, predicate: &Predicate) -> Finding {
    let code = words::quote(&words::one_line(&predicate.code));
    let finding = |message| Finding::new(&code::PREDICATE, predicate.span, message);
    if compares_references(&predicate.code) {
        return finding(format!("in Java, the predicate {code} never finds the two texts equal"))
            .ours(Severity::Warning)
            .note("`==` compares references there, while msll compares the texts")
            .help("use `equals`");
    }
    let reason = match &predicate.meaning {
        Some(meaning) if !meaning.is_partial() => {
            return finding(format!("the predicate {code} is evaluated"))
                .note("msll knows its meaning, and tests it when ANTLR would");
        }
        Some(_) => "it is false only where its plain parts make it so; the rest is host code",
        None => "it is host code, which msll does not run",
    };
    let severity =
        if model.conventions.built_in_predicates_only { Severity::Warning } else { Severity::Note };
    finding(format!("the predicate {code} is assumed true"))
        .ours(severity)
        .note(reason)
        .help("to try the other case, pass `--assume TEXT=false` with a part of its code")
}
