//! Words a classified conflict.

use super::overlap::Conflict;
use super::search::{Outcome, Repetition};
use crate::read::grammar::{ExprKind, Model};
use crate::run::engine::{Branch, Choice, Decision};
use crate::run::example::Speller;
use crate::run::{Ambiguity, describe_branch, token_list};
use crate::source::{Finding, code, words};

pub(super) fn finding(
    model: &Model,
    speller: &mut Speller,
    conflict: &Conflict,
    outcome: &Outcome,
) -> Finding {
    let span = conflict.decision.span;
    let subject = subject(model, conflict);
    match outcome {
        Outcome::Settled { lookahead } => {
            let message = format!("{subject} is settled by {lookahead} tokens");
            Finding::new(&code::CONFLICT, span, message).note(rivals(model, conflict))
        }
        Outcome::Unknown => {
            Finding::new(&code::UNKNOWN_CONFLICT, span, format!("{subject} is of unknown depth"))
                .note(rivals(model, conflict))
                .note(
                    "within its budget the search found no bound, no repeating prefix and no \
                     ambiguous input",
                )
        }
        Outcome::Unbounded(repetition) => unbounded(model, speller, conflict, repetition),
        Outcome::Ambiguous { input, ambiguity } => ambiguous(model, conflict, input, ambiguity),
    }
}

fn subject(model: &Model, conflict: &Conflict) -> String {
    let kind = if conflict.involves_follow { "FIRST/FOLLOW" } else { "FIRST/FIRST" };
    let rule = &model.parser_rules[conflict.decision.rule].name;
    let tokens = words::list(token_list(model, &conflict.tokens), "and", 4);
    format!("{kind} conflict in `{rule}` on {tokens}")
}

fn rivals(model: &Model, conflict: &Conflict) -> String {
    let branches = conflict.branches.iter().map(|branch| describe_branch(model, branch));
    format!("the rivals are {}", words::list(branches, "and", 5))
}

fn unbounded(
    model: &Model,
    speller: &mut Speller,
    conflict: &Conflict,
    repetition: &Repetition,
) -> Finding {
    let prefix = words::quote(&speller.phrase(&repetition.prefix));
    let repeated = words::quote(&speller.phrase(&repetition.repeated));
    let message = format!("{} needs unbounded lookahead", subject(model, conflict));
    let finding = Finding::new(&code::UNBOUNDED_LOOKAHEAD, conflict.decision.span, message)
        .note(rivals(model, conflict))
        .note(format!(
            "after {prefix}, {repeated} can come again and again before the choice is made"
        ));
    match left_factor(model, conflict.decision, &repetition.branches) {
        Some(factoring) => finding
            .note(format!("they share the prefix `{}`", factoring.prefix))
            .help(format!("factor it out: `{}`", words::clip(&factoring.rewritten, 300))),
        None => finding.help("factor out what they share, which lies in the rules that they use"),
    }
}

fn ambiguous(model: &Model, conflict: &Conflict, input: &str, ambiguity: &Ambiguity) -> Finding {
    let message = format!("{} is ambiguous: {input} has two readings", subject(model, conflict));
    let mut finding = Finding::new(&code::AMBIGUOUS, conflict.decision.span, message);
    finding.related.clone_from(&ambiguity.diagnostic.finding.related);
    let readings = ambiguity.alternatives.iter().zip(&ambiguity.readings);
    for (lead, (alternative, reading)) in ["ANTLR takes", "the other is"].iter().zip(readings) {
        finding = finding.note(format!("{lead} {alternative}:\n  {}", words::clip(reading, 600)));
    }
    let rule = &model.parser_rules[conflict.decision.rule];
    if rule.has(|expr| matches!(expr.kind, ExprKind::Predicate(_))) {
        finding = finding.note("predicates were taken as true; they may settle it");
    }
    finding
}

/// Alternatives with their common prefix factored out, as grammar text.
struct Factoring {
    prefix: String,
    rewritten: String,
}

fn left_factor(model: &Model, decision: &Decision, branches: &[&Branch]) -> Option<Factoring> {
    let alts = written_elements(model, decision, branches);
    if alts.len() != branches.len() || decision.is_operators() {
        return None;
    }
    let first = alts.first()?;
    let is_shared = |&at: &usize| alts.iter().all(|alt| alt.get(at) == Some(&first[at]));
    let length = (0..first.len()).take_while(is_shared).count();
    if length == 0 {
        return None;
    }
    let prefix = first[..length].join(" ");
    let rests: Vec<String> =
        alts.iter().map(|alt| alt[length..].join(" ")).filter(|rest| !rest.is_empty()).collect();
    let suffix = if rests.len() < alts.len() { "?" } else { "" };
    let rewritten = format!("{prefix} ({}){suffix}", rests.join(" | "));
    Some(Factoring { prefix, rewritten })
}

/// For each branch that is a written alternative, the text of its elements.
fn written_elements(model: &Model, decision: &Decision, branches: &[&Branch]) -> Vec<Vec<String>> {
    let mut alts = Vec::new();
    model.parser_rules[decision.rule].walk(&mut |expr| {
        let is_this_alt = |branch: &&Branch| {
            branch.span == expr.span && matches!(branch.choice, Choice::Alternatives { .. })
        };
        if let ExprKind::Sequence(parts) = &expr.kind
            && branches.iter().any(is_this_alt)
        {
            let texts = parts.iter().map(|part| words::one_line(model.sources.text(part.span)));
            alts.push(texts.collect());
        }
    });
    alts
}
