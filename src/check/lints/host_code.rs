//! Predicates and actions: which of them msll runs, and what it assumes about the others.

use crate::check::Context;
use crate::read::grammar::{ActionId, PredicateId};
use crate::run::host::Piece;
use crate::source::{Finding, Severity, code, words};

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    found.extend(model.predicates.indices().map(|id| about_predicate(context, id)));
    found.extend(model.actions.indices().filter_map(|id| about_action(context, id)));
}

/// None for an action that runs, or has nothing to run.
fn about_action(context: &Context, id: ActionId) -> Option<Finding> {
    let span = context.model.actions[id].span;
    let text = context.model.sources.text(span);
    if is_count(text) {
        let message =
            format!("{} is an action, not a count, and is no valid code", words::quote(text));
        let finding = Finding::new(&code::ACTION, span, message)
            .ours(Severity::Warning)
            .help("ANTLR has no counted repetition: write the element that many times");
        return Some(finding);
    }
    let reason = context.host().reason_to_skip(Piece::Action(id))?;
    let message = format!("the action {} is not run", words::quote(&words::one_line(text)));
    let finding = Finding::new(&code::ACTION, span, message)
        .note(reason)
        .note("msll assumes that it changes neither the tokens nor the parse");
    Some(finding)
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

fn about_predicate(context: &Context, id: PredicateId) -> Finding {
    let model = context.model;
    let predicate = &model.predicates[id];
    let code = words::quote(&words::one_line(&predicate.code));
    let finding = |message| Finding::new(&code::PREDICATE, predicate.span, message);
    let runs = context.host().runs_predicate(id);
    let may_be_java = model.named_target().is_none_or(|target| target == "Java");
    if may_be_java && compares_references(&predicate.code) {
        return finding(format!("in Java, the predicate {code} never finds the two texts equal"))
            .ours(Severity::Warning)
            .note("`==` compares references, and a token's text is a new string")
            .help("use `equals`");
    }
    let Some(reason) = context.host().reason_to_skip(Piece::Predicate(id)) else {
        let how = if runs { "msll runs its Java" } else { "msll knows its meaning, and tests it" };
        return finding(format!("the predicate {code} is evaluated"))
            .note(format!("{how} when ANTLR would"));
    };
    let severity =
        if model.conventions.built_in_predicates_only { Severity::Warning } else { Severity::Note };
    let mut finding =
        finding(format!("the predicate {code} is assumed true")).ours(severity).note(reason);
    if predicate.meaning.is_some() {
        finding = finding.note("it is false only where its plain parts make it so");
    }
    finding.help("to try the other case, pass `--assume TEXT=false` with a part of its code")
}
