//! Tokens that differ in case, which `caseInsensitive` makes overlap.

use std::cell::LazyCell;

use super::MAX_STATES;
use crate::check::{Context, LexerTools};
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{ExprKind, RuleId};
use crate::read::syntax::ast::Times;
use crate::run::lexer::Nfa;
use crate::run::lexer::explore::{Alive, Explorer, TooLarge, find_text, winner};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let (model, rules, unit) = (context.model, context.lexer.rules, context.model.lexer_unit());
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
    let exact = LazyCell::new(|| Nfa::new(&model.with_exact_case(), &Assumptions::all_true()));
    for mode in &model.modes {
        let patterns: Vec<RuleId> =
            mode.rules.iter().copied().filter(|&id| has_loop[id] && !has_predicate[id]).collect();
        for (rank, &id) in patterns.iter().enumerate().skip(1) {
            let (rule, rivals, folded) = (&rules[id], &patterns[..rank], &tools.lexer.nfa);
            if found
                .iter()
                .any(|other| other.span == rule.span && other.code == &code::SHADOWED_TOKEN)
                || shared_text([folded, folded], id, rivals).is_none()
            {
                continue;
            }
            // Rules that also overlap as written are ordered on purpose.
            let mut strangers = rivals.to_vec();
            let mut overlaps = std::iter::from_fn(|| {
                let (text, rival) = shared_text([&exact, folded], id, &strangers)?;
                strangers.retain(|&other| other != rival);
                Some((text, rival))
            });
            let is_apart = |rival| matches!(search([&exact, &exact], id, &[rival]), Ok(None));
            let Some((text, rival)) = overlaps.find(|overlap| is_apart(overlap.1)) else {
                continue;
            };
            let (text, rival) = (words::quote(&text), &rules[rival]);
            found.push(
                Finding::new(
                    &code::CASE_OVERLAP,
                    rule.span,
                    format!(
                        "with `caseInsensitive`, token `{}` loses {text} to `{}`",
                        rule.name, rival.name
                    ),
                )
                .related(
                    rival.span,
                    format!("this matches {text} only because case is ignored, and comes first"),
                )
                .help(format!("write `{} options {{ caseInsensitive = false; }} : …`", rival.name)),
            );
        }
    }
}

fn shared_text(nfas: [&Nfa; 2], id: RuleId, rivals: &[RuleId]) -> Option<(String, RuleId)> {
    search(nfas, id, rivals).ok()?
}

/// A text that `id` matches on the first automaton and one of `rivals` on the second, with that
/// rival.
fn search(
    nfas: [&Nfa; 2],
    id: RuleId,
    rivals: &[RuleId],
) -> Result<Option<(String, RuleId)>, TooLarge> {
    let ([mut own, mut others], mut rival) = (nfas.map(Explorer::new), None);
    let start = [own.start(&[id]), others.start(rivals)];
    let text =
        find_text([&mut own, &mut others], start, Alive::Both, MAX_STATES / 10, |own, others| {
            rival = winner(own).and(winner(others));
            rival.is_some()
        });
    Ok(text?.zip(rival))
}
