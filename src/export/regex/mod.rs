//! Turns regex bodies into ANTLR's notation.
//!
//! Java takes the first alternative that succeeds and ANTLR the longest, so each token is run both
//! ways on its automaton. Where the plain translation differs, the token is written anew from the
//! automaton of the places where Java stops.

mod expression;
mod lookahead;
mod stops;

use super::Draft;
use super::print::{Place, Printer, properties_in};
use crate::analysis::{Graph, Matches, Property, empty_loops};
use crate::grammar::predicate::Assumptions;
use crate::grammar::{Expr, ExprKind, Rule, RuleId};
use crate::lexer::Nfa;
use crate::source::{Finding, code, words};

const MAX_STATES: usize = 20_000;
const REMEDY: &str =
    "put longer alternatives first and make loops greedy, or write the rule in ANTLR's notation";

pub(super) fn rewrite(draft: &mut Draft) {
    let (rules, nfa) = (&draft.model.lexer_rules, Nfa::new(draft.model, &Assumptions::all_true()));
    let calls = Graph::of_calls(rules);
    let has_regex = calls.reaching(rules, |expr| matches!(expr.kind, ExprKind::Regex(_)));
    let has_look = calls.reaching(rules, |expr| matches!(expr.kind, ExprKind::Look(_)));
    let has_long_look = calls.reaching(
        rules,
        |expr| matches!(&expr.kind, ExprKind::Look(look) if look.body.as_symbols().is_none()),
    );
    rules.iter().for_each(|rule| translate(draft, rule));
    if draft.found.iter().any(Finding::is_error) {
        return;
    }
    let mut witnesses = vec![Ok(None); rules.len()];
    for id in (0..rules.len()).filter(|&id| !rules[id].is_fragment()) {
        if has_long_look[id] {
            witnesses[id] = lookahead::priority_witness(&nfa, id, &parts(rules, &calls, id));
        } else if has_regex[id] && !has_look[id] {
            witnesses[id] = nfa.priority_witness(id, MAX_STATES);
        }
    }
    // The repair of a loop over an empty match keeps its texts, but not where a lazy loop stops.
    let empty = Matches::new(Property::Empty, rules, &calls);
    let is_lazy = calls.reaching(
        rules,
        |expr| matches!(&expr.kind, ExprKind::Repeat(_, suffix) if !suffix.greedy),
    );
    let is_spoilt_by_repair =
        |id: RuleId| has_regex[id] && is_lazy[id] && !empty_loops(&rules[id], &empty).is_empty();
    let is_inexact = |&id: &RuleId| {
        !rules[id].is_fragment()
            && (witnesses[id] != Ok(None)
                || is_spoilt_by_repair(id)
                || (has_look[id] && !has_long_look[id]))
    };
    // Inside another token a regex can give back text, so its exact form does not serve there.
    let is_affected = calls.reversed().reachable((0..rules.len()).filter(is_inexact));
    for (id, rule) in
        rules.iter().enumerate().filter(|(id, rule)| is_affected[*id] && !rule.is_fragment())
    {
        let witness = witnesses[id].as_ref().ok().and_then(Option::as_deref).map(words::quote);
        let automaton = stops::automaton(&nfa, id, &parts(rules, &calls, id));
        match automaton.as_ref().and_then(|automaton| expression::of(automaton, rule.span)) {
            Some(exact) => replace_body(draft, id, &exact, witness),
            None if automaton.is_some_and(|automaton| automaton.stops == [stops::Stop::Never]) => {
                draft.refuse(
                    rule.span,
                    format!("the regex of `{}` matches no text at all", rule.name),
                    "see whether its look-arounds contradict each other",
                )
            }
            None => draft.refuse(
                rule.span,
                match witness {
                    Some(text) => format!(
                        "on {text} the regex of `{}` and its ANTLR form would stop at different \
                         places",
                        rule.name
                    ),
                    None => format!(
                        "no form of `{}` in ANTLR can be proved equal to its regex within the \
                         limit of {MAX_STATES} states",
                        rule.name
                    ),
                },
                REMEDY,
            ),
        }
    }
}

/// All expressions of a rule and of those that it uses.
fn parts<'a>(rules: &'a [Rule], calls: &Graph, id: RuleId) -> Vec<&'a Expr> {
    let mut parts = Vec::new();
    calls
        .flood(vec![id], &mut vec![false; rules.len()])
        .into_iter()
        .for_each(|used| rules[used].walk(&mut |expr| parts.push(expr)));
    parts
}

fn print(draft: &mut Draft, expr: &Expr, source: &str, place: Place) -> String {
    let language = draft.language;
    let mut refused = None;
    expr.walk(&mut |part| {
        if let ExprKind::Look(look) = &part.kind
            && lookahead::predicate(look, language).is_none()
        {
            refused = Some(part.span);
        }
    });
    if let Some(span) = refused {
        draft.refuse(
            span,
            "ANTLR has no look-around, and a predicate can stand only for one of a fixed length \
             over small sets",
            "match the text itself, or end a loop with `.*?` and what must follow it",
        );
    }
    Printer {
        properties: properties_in(source),
        look: &|look| lookahead::predicate(look, language).unwrap_or_default(),
    }
    .expr(expr, place)
}

fn replace_body(draft: &mut Draft, id: RuleId, exact: &Expr, witness: Option<String>) {
    let (model, rule) = (draft.model, &draft.model.lexer_rules[id]);
    let Some(written) = rule.definitions().first() else {
        let text = print(draft, exact, "", Place::Sequence);
        draft.exact_bodies.insert(id, text);
        return;
    };
    let place = if rule.commands.is_empty() { Place::Rule } else { Place::Sequence };
    let text = print(draft, exact, &model.sources[rule.span.file].text, place);
    draft.patch.replace(
        written.body_span(),
        text,
        format!("`{}` is written to stop exactly where its regex does", rule.name),
    );
    if let Some(text) = witness {
        let message =
            format!("the regex of `{}` stops short on {text}, and so does its export", rule.name);
        draft.found.push(
            Finding::new(&code::REWRITTEN, rule.span, message)
                .note("a regex takes the first alternative that succeeds, not the longest"),
        );
    }
}

/// Puts the plain translation in the place of each regex body and `\b`.
fn translate(draft: &mut Draft, rule: &Rule) {
    let (Some(written), sources) = (rule.definitions().first(), &draft.model.sources) else {
        return;
    };
    let is_sole_element =
        matches!(&written.alts[..], [alt] if alt.elements.len() == 1 && alt.commands.is_empty());
    let mut bodies: Vec<&Expr> = Vec::new();
    rule.walk(&mut |expr| {
        let is_body = matches!(expr.kind, ExprKind::Regex(_))
            || (matches!(expr.kind, ExprKind::Choice(_)) && sources.text(expr.span) == r"\b");
        bodies.extend(is_body.then_some(expr));
    });
    for body in bodies {
        let place = match written
            .alts
            .iter()
            .flat_map(|alt| &alt.elements)
            .find(|element| element.span == body.span)
        {
            Some(_) if is_sole_element => Place::Rule,
            Some(_) => Place::Sequence,
            None => Place::Operand,
        };
        let text = print(draft, body, sources.text(body.span), place);
        draft.patch.replace(body.span, text, "a regex in ANTLR's notation");
    }
}
