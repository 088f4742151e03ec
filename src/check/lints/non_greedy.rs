//! Non-greedy loops that match nothing, and parts of a token that one cuts off.

use super::MAX_STATES;
use crate::check::{Context, Half, LexerTools};
use crate::read::grammar::{Expr, ExprKind, LexerRuleId, Rule};
use crate::read::syntax::ast::Times;
use crate::run::lexer::explore::Explorer;
use crate::source::{Finding, Span, code, words};

/// Fragments deeper than this are not searched for a trailing loop.
const MAX_DEPTH: usize = 8;

/// A text of which a rule matches only the start.
struct ShortMatch {
    text: String,
    length: usize,
}

/// A non-greedy loop at the end of a token, where it stops at once.
struct IdleLoop<'a> {
    lazy: &'a Expr,
    example: ShortMatch,
}

/// A part of a token that is never tried, since an earlier way always ends the token.
struct CutOff {
    span: Span,
    is_regex: bool,
    example: ShortMatch,
}

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let lexer = &context.lexer;
    let may_be_cut = lexer.reaches(|expr| matches!(expr.kind, ExprKind::Regex(_)) || is_lazy(expr));
    let is_conditional =
        lexer.reaches(|expr| matches!(expr.kind, ExprKind::Predicate(_) | ExprKind::Look(_)));
    for (id, rule) in lexer.rules.iter_enumerated() {
        if !may_be_cut[id] || is_conditional[id] || rule.is_fragment() {
            continue;
        }
        let mut bodies = rule.alts.iter().map(|alt| &alt.body);
        let trailing = bodies.find_map(|body| Some((body, trailing_loop(lexer, body, 0)?)));
        if let Some((body, lazy)) = trailing {
            if let Some(idle) = idle_loop(tools, id, body, lazy) {
                found.push(describe_idle_loop(rule, &idle));
            }
        } else if let Some(part) = cut_off(tools, id, rule) {
            found.push(describe_cut_off(rule, &part));
        }
    }
}

fn is_lazy(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Repeat(_, suffix) if !suffix.greedy)
}

/// A non-greedy loop after which `expr` can end at once.
fn trailing_loop<'a>(
    lexer: &Half<'a, LexerRuleId>,
    expr: &'a Expr,
    depth: usize,
) -> Option<&'a Expr> {
    if is_lazy(expr) {
        return Some(expr);
    }
    let parts = match &expr.kind {
        ExprKind::Call(callee) => {
            let callee = &lexer.rules[callee.in_lexer()];
            if depth >= MAX_DEPTH || !callee.is_fragment() {
                return None;
            }
            return callee.alts.iter().find_map(|alt| trailing_loop(lexer, &alt.body, depth + 1));
        }
        ExprKind::Sequence(parts) => lexer.last_parts(parts),
        _ => expr.children(),
    };
    parts.iter().find_map(|part| trailing_loop(lexer, part, depth))
}

fn short_match(tools: &LexerTools, id: LexerRuleId, text: String) -> Option<ShortMatch> {
    let length = tools.lexer.nfa.matches(&[id], &text).pop()?.length;
    (length < text.len()).then_some(ShortMatch { text, length })
}

fn idle_loop<'a>(
    tools: &LexerTools,
    id: LexerRuleId,
    body: &Expr,
    lazy: &'a Expr,
) -> Option<IdleLoop<'a>> {
    let round = lazy.children().first().and_then(|inner| tools.texts.of(inner)).unwrap_or_default();
    let starts = [tools.texts.of(body), tools.texts.through(body, lazy.span)];
    let mut texts = starts.into_iter().flatten().map(|start| format!("{start}{round}{round}"));
    let example = texts.find_map(|text| short_match(tools, id, text))?;
    Some(IdleLoop { lazy, example })
}

fn cut_off(tools: &LexerTools, id: LexerRuleId, rule: &Rule) -> Option<CutOff> {
    let span = Explorer::new(&tools.lexer.nfa).never_tried(id, MAX_STATES / 10).ok()??;
    let body = rule.alts.iter().map(|alt| &alt.body).find(|body| body.span.contains(span))?;
    let mut is_regex = false;
    body.walk(&mut |expr| is_regex |= expr.span == span && matches!(expr.kind, ExprKind::Regex(_)));
    let text = if is_regex {
        tools.lexer.nfa.priority_witness(id, MAX_STATES).ok()??
    } else {
        tools.texts.through(body, span)?
    };
    Some(CutOff { span, is_regex, example: short_match(tools, id, text)? })
}

fn describe_short_match(ShortMatch { text, length }: &ShortMatch) -> String {
    format!("of {} it matches only {}", words::quote(text), words::quote(&text[..*length]))
}

fn describe_idle_loop(rule: &Rule, idle: &IdleLoop) -> Finding {
    let amount = match &idle.lazy.kind {
        ExprKind::Repeat(_, suffix) if suffix.times == Times::AtLeastOnce => "only once",
        _ => "nothing",
    };
    let message = format!("the non-greedy loop that ends `{}` matches {amount}", rule.name);
    Finding::new(&code::IDLE_NON_GREEDY, idle.lazy.span, message)
        .note(
            "such a loop stops as soon as the rest of the token can match, and here nothing must \
             follow it",
        )
        .note(describe_short_match(&idle.example))
        .help("put what ends it behind the loop, or make it greedy over a set such as `~[\\r\\n]*`")
}

fn describe_cut_off(rule: &Rule, part: &CutOff) -> Finding {
    let example = describe_short_match(&part.example);
    let message = format!("part of `{}` can never match: {example}", rule.name);
    let reason = if part.is_regex {
        "a regex takes the first alternative that succeeds, not the longest"
    } else {
        "after a non-greedy loop the first way to finish the token ends all later ones"
    };
    Finding::new(&code::CUT_OFF, part.span, message)
        .note(reason)
        .help("put the longer alternative first")
}
