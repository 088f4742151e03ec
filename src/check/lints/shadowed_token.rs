//! Lexer rules that lose every one of their texts to earlier rules.

use super::MAX_STATES;
use crate::check::{Context, LexerTools};
use crate::read::grammar::{ExprKind, Model, Origin, Rule, RuleId};
use crate::run::lexer::explore::{Alive, Explorer, State, find_text, winner};
use crate::run::token_advice::{are_in_different_files, explain_import_order};
use crate::source::{Finding, Severity, Span, code, words};

/// Each costs a search among all earlier rules.
const MAX_FINDINGS: usize = 250;

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let (model, rules) = (context.model, context.lexer.rules);
    // Such a rule may not match where its automaton does, or may match more at the end of the
    // input.
    let is_conditional = context.lexer.reaches(|expr| {
        matches!(expr.kind, ExprKind::Predicate(_) | ExprKind::Look(_) | ExprKind::Eof)
    });
    let (callers, used) =
        (context.lexer.calls.reversed(), super::unused::used_tokens(context, false));
    let earlier = found.len();
    for (mode, members) in model.modes.iter().enumerate() {
        // The start of the rules that come earlier is built once, and only as far as it is needed.
        let (mut rivals, mut start, mut started) =
            (Explorer::new(&tools.lexer.nfa), State::new(), 0);
        for (rank, &id) in members.rules.iter().enumerate() {
            let rule = &rules[id];
            let is_reported = || {
                found.iter().any(|other| {
                    other.code == &code::UNREACHABLE_LITERAL
                        && rule.definitions().iter().any(|own| own.span.contains(other.span))
                })
            };
            let is_twin = rule
                .token
                .is_some_and(|token| model.vocabulary[token].name.as_ref() != Some(&rule.name));
            let is_supplied = matches!(rule.origin, Origin::WhiteSpace)
                || (matches!(rule.origin, Origin::BuiltIn) && mode > 0);
            let Some(text) = tools
                .texts
                .of_rule(id)
                .filter(|text| !tools.speller.borrow_mut().wins(mode, id, text))
            else {
                continue;
            };
            if is_twin || is_supplied || is_reported() || ends_at_eof(context, id) {
                continue;
            }
            let added: Vec<RuleId> = members.rules[started..rank]
                .iter()
                .copied()
                .filter(|&rival| !is_conditional[rival])
                .collect();
            start.extend(rivals.start(&added));
            started = rank;
            let Some(winners) = winners_over(&mut rivals, &start, id) else { continue };
            let first = &rules[winners[0]];
            let titles =
                words::list(winners.iter().map(|&winner| rules[winner].title(model)), "and", 4);
            let mut finding = Finding::new(
                &code::SHADOWED_TOKEN,
                rule.span,
                format!("token {} can never be produced", rule.title(model)),
            )
            .label(format!("always loses to {titles}"));
            finding.message = format!("{}: it always loses to {titles}", finding.message);
            let shown = tools
                .lexer
                .nfa
                .matches(&winners, text)
                .into_iter()
                .find(|own| own.1 == text.len())
                .map_or(first, |own| &rules[own.0]);
            finding = finding
                .related(
                    shown.span,
                    format!("this also matches {}, and comes first", words::quote(text)),
                )
                .note("when two lexer rules match equally long text, the earlier rule wins");
            if model.lexer_unit().ignores_case(rule.definitions().first().map(|own| &**own)) {
                finding = finding.note("with `caseInsensitive`, letters match in either case");
            }
            let is_needed = rule
                .visible_token()
                .is_some_and(|token| used.contains(token) || context.parser.rules.is_empty());
            if found.len() - earlier == MAX_FINDINGS {
                return found.push(finding.note(format!(
                    "the search for such tokens stops at the limit of {MAX_FINDINGS}"
                )));
            }
            let (title, first_title) = (rule.title(model), first.title(model));
            found.push(if !is_needed && !callers.0[id].is_empty() {
                let help =
                    format!("only other lexer rules use `{}`, so mark it `fragment`", rule.name);
                finding.ours(Severity::Note).help(help)
            } else if matches!(first.origin, Origin::Literal) {
                finding.help(
                    "literals in parser rules come before all lexer rules; use the token there \
                     instead",
                )
            } else if are_in_different_files(first, rule) {
                explain_import_order(model, first, rule, finding)
            } else {
                let top = winners.iter().map(|&winner| &rules[winner]).min_by_key(|top| top.span);
                finding
                    .help(format!("move {title} above {first_title}"))
                    .fix(format!("Move {title} up"), move_above(model, rule, top.unwrap_or(first)))
            });
        }
    }
}

/// The edits that move a rule, if both are written once and in one file.
fn move_above(model: &Model, rule: &Rule, top: &Rule) -> Vec<(Span, String)> {
    match (rule.definitions(), top.definitions()) {
        ([own], [top]) if own.span.file == top.span.file && top.span < own.span => vec![
            (top.span.before(), format!("{}\n", model.sources.text(own.span))),
            (model.sources.with_line_end(own.span), String::new()),
        ],
        _ => Vec::new(),
    }
}

fn ends_at_eof(context: &Context, id: RuleId) -> bool {
    let reached = context.lexer.calls.reachable([id]);
    context
        .lexer
        .rules
        .iter()
        .zip(reached)
        .any(|(rule, is_reached)| is_reached && crate::read::analysis::mentions_eof(rule))
}

/// The rivals that take the rule's texts, if between them they take all.
fn winners_over(rivals: &mut Explorer, start: &State, id: RuleId) -> Option<Vec<RuleId>> {
    let mut own = Explorer::new(rivals.nfa);
    let (start, mut winners) = ([own.start(&[id]), start.clone()], Vec::new());
    let search = find_text([&mut own, rivals], start, Alive::First, MAX_STATES, |own, others| {
        let rival = winner(others).filter(|_| winner(own).is_some());
        winners.extend(rival.filter(|rival| !winners.contains(rival)));
        others.is_empty() || (winner(own).is_some() && rival.is_none())
    });
    (search == Ok(None) && !winners.is_empty()).then_some(winners)
}
