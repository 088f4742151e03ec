//! Tokens that differ in case, which `caseInsensitive` makes overlap.

use std::cell::LazyCell;

use super::MAX_STATES;
use super::shadowed_token::is_shadowed;
use crate::check::{Context, LexerTools};
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{ExprKind, LexerRuleId, Model, Rule};
use crate::read::syntax::ast::Times;
use crate::run::lexer::Nfa;
use crate::run::lexer::explore::{Alive, Explorer, TooLarge, find_text, winner};
use crate::source::{Finding, code, words};

/// A text of one rule that a rival matches too.
struct Overlap {
    text: String,
    rival: LexerRuleId,
}

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let model = context.model;
    let unit = model.lexer_unit();
    if !unit.lexer_rules().any(|member| unit.ignores_case(Some(&member.rule))) {
        return;
    }
    // Keywords are meant to take their words in any case, so only rules with a loop count as
    // rivals.
    let has_loop = context.lexer.reaches(|expr| match &expr.kind {
        ExprKind::Repeat(_, suffix) => suffix.times != Times::Optional,
        _ => false,
    });
    let has_predicate = context.lexer.reaches(|expr| matches!(expr.kind, ExprKind::Predicate(_)));
    let folded = &tools.lexer.nfa;
    let exact = LazyCell::new(|| Nfa::new(&model.with_exact_case(), &Assumptions::all_true()));
    for mode in &model.modes {
        let patterns: Vec<LexerRuleId> =
            mode.rules.iter().copied().filter(|&id| has_loop[id] && !has_predicate[id]).collect();
        for (rank, &id) in patterns.iter().enumerate().skip(1) {
            let rule = &model.lexer_rules[id];
            let rivals = &patterns[..rank];
            // The first search spares most grammars the second automaton.
            if !is_shadowed(rule, found)
                && matches!(search(folded, id, folded, rivals), Ok(Some(_)))
                && let Some(overlap) = overlap_through_case(&exact, folded, id, rivals)
            {
                found.push(finding(model, rule, &overlap));
            }
        }
    }
}

/// Rules that also overlap as written are ordered on purpose, and are passed over.
fn overlap_through_case(
    exact: &Nfa,
    folded: &Nfa,
    id: LexerRuleId,
    rivals: &[LexerRuleId],
) -> Option<Overlap> {
    let mut rivals = rivals.to_vec();
    while let Ok(Some(overlap)) = search(exact, id, folded, &rivals) {
        if let Ok(None) = search(exact, id, exact, &[overlap.rival]) {
            return Some(overlap);
        }
        rivals.retain(|&rival| rival != overlap.rival);
    }
    None
}

/// A text that `id` matches on `own_nfa`, and one of `rivals` on `rivals_nfa`.
fn search(
    own_nfa: &Nfa,
    id: LexerRuleId,
    rivals_nfa: &Nfa,
    rivals: &[LexerRuleId],
) -> Result<Option<Overlap>, TooLarge> {
    let mut own = Explorer::new(own_nfa);
    let mut others = Explorer::new(rivals_nfa);
    let start = [own.start(&[id]), others.start(rivals)];
    let mut rival = None;
    let text =
        find_text([&mut own, &mut others], start, Alive::Both, MAX_STATES / 10, |own, others| {
            rival = winner(own).and(winner(others));
            rival.is_some()
        })?;
    Ok(text.zip(rival).map(|(text, rival)| Overlap { text, rival }))
}

fn finding(model: &Model, rule: &Rule, overlap: &Overlap) -> Finding {
    let text = words::quote(&overlap.text);
    let rival = &model.lexer_rules[overlap.rival];
    let message =
        format!("with `caseInsensitive`, token `{}` loses {text} to `{}`", rule.name, rival.name);
    Finding::new(&code::CASE_OVERLAP, rule.span, message)
        .related(
            rival.span,
            format!("this matches {text} only because case is ignored, and comes first"),
        )
        .help(format!("write `{} options {{ caseInsensitive = false; }} : …`", rival.name))
}
