//! Loops, optional parts and tokens that can match nothing, and loops that run away.

use crate::check::{Context, Half};
use crate::read::analysis::{Matches, Property, empty_loops};
use crate::read::grammar::{Expr, ExprKind, Rule, Side};
use crate::read::syntax::ast::{Atom, Element, Times};
use crate::source::{Finding, Span, code};

pub(in crate::check) fn check_endless(context: &Context, found: &mut Vec<Finding>) {
    for half in context.halves() {
        found.extend(half.rules.iter().flat_map(|rule| {
            empty_loops(rule, &half.empty).into_iter().map(|expr| empty_loop(rule, expr))
        }));
    }
}

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    check_endless(context, found);
    for half in context.halves() {
        let eof_first = Matches::new(Property::StartsWithEof(&half.empty), half.rules, &half.calls);
        for (id, rule) in half.rules.iter().enumerate() {
            rule.walk(&mut |expr| found.extend(repetition(half, &eof_first, rule, expr)));
            for alt in rule.alts.iter().filter(|alt| {
                alt.role.has_left_operand() && eof_first.all(&alt.body.children()[1..])
            }) {
                found.push(eof_loop(&alt.body));
            }
            if half.side == Side::Lexer
                && half.empty.rule(id)
                && !rule.is_fragment()
                && empty_loops(rule, &half.empty).is_empty()
            {
                found.push(
                    Finding::new(
                        &code::EMPTY_TOKEN,
                        rule.span,
                        format!("token `{}` can match the empty text", rule.name),
                    )
                    .note(
                        "where no other token matches, the lexer then makes empty tokens for ever",
                    )
                    .help(
                        "require at least one character, say with `+` for `*`, or make it a \
                         fragment",
                    ),
                );
            }
            rule.definitions().iter().for_each(|written| {
                written.walk(&mut |element| found.extend(greedy_wildcard(half.side, element)))
            });
        }
    }
}

fn empty_loop(rule: &Rule, expr: &Expr) -> Finding {
    let code = if rule.has_operators() { &code::EMPTY_RECURSION_TAIL } else { &code::EMPTY_LOOP };
    match expr.kind {
        ExprKind::Repeat(..) => Finding::new(
            code,
            expr.span,
            format!("this loop in `{}` can match nothing, and so go round for ever", rule.name),
        )
        .help(
            "make its body match at least once, say by dropping an inner `?` or turning `*` into \
             `+`",
        ),
        _ => Finding::new(
            code,
            expr.span,
            format!("this alternative can match `{}` with nothing after it", rule.name),
        )
        .help("make what follows the recursive use match at least one token"),
    }
}

fn eof_loop(expr: &Expr) -> Finding {
    Finding::new(
        &code::EOF_IN_LOOP,
        expr.span,
        "this can repeat by matching `EOF`, which is never used up",
    )
    .help("move `EOF` behind the loop")
}

fn repetition(half: &Half, eof_first: &Matches, rule: &Rule, expr: &Expr) -> Option<Finding> {
    let ExprKind::Repeat(body, suffix) = &expr.kind else { return None };
    match suffix.times {
        Times::Optional if half.side == Side::Parser && half.empty.expr(body) => Some(
            Finding::new(
                &code::EMPTY_OPTIONAL,
                expr.span,
                format!("this optional part of `{}` can already match nothing", rule.name),
            )
            .help("drop the `?`, or make the part match at least once")
            .fix(
                "Drop the `?`",
                [(
                    Span { start: expr.span.end - suffix.to_string().len() as u32, ..expr.span },
                    String::new(),
                )],
            ),
        ),
        Times::Any | Times::AtLeastOnce if eof_first.expr(body) => Some(eof_loop(expr)),
        _ => None,
    }
}

fn greedy_wildcard(side: Side, element: &Element) -> Option<Finding> {
    let suffix = element.suffix.filter(|suffix| {
        suffix.greedy && suffix.times != Times::Optional && element.label.is_none()
    })?;
    let is_wildcard = |element: &Element| {
        matches!(element.atom, Atom::Any) && element.suffix.is_none() && element.label.is_none()
    };
    let takes_all = match &element.atom {
        Atom::Group(group) => {
            group.alts.iter().any(|alt| matches!(&alt.elements[..], [only] if is_wildcard(only)))
        }
        other => matches!(other, Atom::Any),
    };
    let what = if side == Side::Lexer { "character" } else { "token" };
    takes_all.then(|| {
        Finding::new(
            &code::GREEDY_WILDCARD,
            element.span,
            format!("this loop takes every {what} that it can, up to the end of the input"),
        )
        .help(format!("write `{suffix}?` to stop at the first chance"))
        .fix("Make it non-greedy", [(element.span.after(), "?".to_owned())])
    })
}
