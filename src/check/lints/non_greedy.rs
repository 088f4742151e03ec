//! Non-greedy loops that match nothing, and parts of a token that one cuts off.

use super::MAX_STATES;
use crate::check::{Context, Half, LexerTools};
use crate::read::grammar::{Expr, ExprKind, RuleId};
use crate::read::syntax::ast::Times;
use crate::run::lexer::explore::Explorer;
use crate::source::{Finding, code, words};

/// Fragments deeper than this are not searched for a trailing loop.
const MAX_DEPTH: usize = 8;

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let half = &context.lexer;
    let may_be_cut = half.reaches(|expr| matches!(expr.kind, ExprKind::Regex(_)) || is_lazy(expr));
    let is_conditional =
        half.reaches(|expr| matches!(expr.kind, ExprKind::Predicate(_) | ExprKind::Look(_)));
    for (id, rule) in half
        .rules
        .iter()
        .enumerate()
        .filter(|(id, rule)| may_be_cut[*id] && !is_conditional[*id] && !rule.is_fragment())
    {
        match rule.alts.iter().find_map(|alt| Some((&alt.body, trailing_loop(half, &alt.body, 0)?)))
        {
            Some((body, lazy)) => found.extend(idle(context, tools, id, body, lazy)),
            None => found.extend(cut_off(context, tools, id)),
        }
    }
}

fn is_lazy(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Repeat(_, suffix) if !suffix.greedy)
}

/// A non-greedy loop after which `expr` can end at once.
fn trailing_loop<'a>(half: &Half<'a>, expr: &'a Expr, depth: usize) -> Option<&'a Expr> {
    match &expr.kind {
        _ if is_lazy(expr) => Some(expr),
        ExprKind::Call(callee) if depth < MAX_DEPTH && half.rules[*callee].is_fragment() => half
            .rules[*callee]
            .alts
            .iter()
            .find_map(|alt| trailing_loop(half, &alt.body, depth + 1)),
        ExprKind::Sequence(parts) => {
            let reach = parts.iter().rposition(|part| !half.empty.expr(part)).unwrap_or(0);
            parts[reach..].iter().find_map(|part| trailing_loop(half, part, depth))
        }
        _ => expr.children().iter().find_map(|child| trailing_loop(half, child, depth)),
    }
}

/// `on `abc` it matches only `a``, if the rule stops short on `text`.
fn stops_short(tools: &LexerTools, id: RuleId, text: &str) -> Option<String> {
    let (_, length) =
        tools.lexer.nfa.matches(&[id], text).pop().filter(|own| own.1 < text.len())?;
    Some(format!("of {} it matches only {}", words::quote(text), words::quote(&text[..length])))
}

fn idle(
    context: &Context,
    tools: &LexerTools,
    id: RuleId,
    body: &Expr,
    lazy: &Expr,
) -> Option<Finding> {
    let name = &context.lexer.rules[id].name;
    let amount = if let ExprKind::Repeat(_, suffix) = &lazy.kind
        && suffix.times == Times::AtLeastOnce
    {
        "only once"
    } else {
        "nothing"
    };
    let more = lazy.children().first().and_then(|inner| tools.texts.of(inner)).unwrap_or_default();
    let texts = [tools.texts.of(body), tools.texts.through(body, lazy.span)];
    let example = texts
        .into_iter()
        .flatten()
        .find_map(|text| stops_short(tools, id, &format!("{text}{more}{more}")))?;
    let finding = Finding::new(
        &code::IDLE_NON_GREEDY,
        lazy.span,
        format!("the non-greedy loop that ends `{name}` matches {amount}"),
    )
    .note(
        "such a loop stops as soon as the rest of the token can match, and here nothing must \
         follow it",
    );
    Some(finding.note(example).help(
        "put what ends it behind the loop, or make it greedy over a set such as `~[\\r\\n]*`",
    ))
}

fn cut_off(context: &Context, tools: &LexerTools, id: RuleId) -> Option<Finding> {
    let rule = &context.lexer.rules[id];
    let span = Explorer::new(&tools.lexer.nfa).never_tried(id, MAX_STATES / 10).ok()??;
    let mut alts = rule.alts.iter().map(|alt| &alt.body).filter(|body| body.span.contains(span));
    let (body, mut is_regex) = (alts.next()?, false);
    body.walk(&mut |expr| is_regex |= expr.span == span && matches!(expr.kind, ExprKind::Regex(_)));
    let example = match is_regex {
        true => tools.lexer.nfa.priority_witness(id, MAX_STATES).ok()?,
        false => tools.texts.through(body, span),
    };
    let example = stops_short(tools, id, &example?)?;
    let finding = Finding::new(
        &code::CUT_OFF,
        span,
        format!("part of `{}` can never match: {example}", rule.name),
    );
    Some(
        match is_regex {
            true => {
                finding.note("a regex takes the first alternative that succeeds, not the longest")
            }
            false => finding.note(
                "after a non-greedy loop the first way to finish the token ends all later ones",
            ),
        }
        .help("put the longer alternative first"),
    )
}
