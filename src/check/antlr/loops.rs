//! Loops, optional parts and tokens that can match nothing, and loops that run away.

use index_vec::Idx;

use crate::check::{Context, Half};
use crate::read::analysis::{Property, empty_loops};
use crate::read::grammar::{Expr, ExprKind, Rule, Side};
use crate::read::syntax::ast::{Atom, Element, Suffix, Times};
use crate::source::{Finding, Span, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    check_endless(context, found);
    check_half(&context.parser, found);
    check_half(&context.lexer, found);
}

pub(in crate::check) fn check_endless(context: &Context, found: &mut Vec<Finding>) {
    check_empty_loops(&context.parser, found);
    check_empty_loops(&context.lexer, found);
}

fn check_empty_loops<I: Idx>(half: &Half<I>, found: &mut Vec<Finding>) {
    for rule in half.rules {
        for expr in empty_loops(rule, &half.empty) {
            found.push(empty_loop(rule, expr));
        }
    }
}

fn check_half<I: Idx>(half: &Half<I>, found: &mut Vec<Finding>) {
    let starts_with_eof = half.matching(Property::StartsWithEof(&half.empty));
    for (id, rule) in half.rules.iter_enumerated() {
        rule.walk(&mut |expr| {
            let ExprKind::Repeat(body, suffix) = &expr.kind else { return };
            if suffix.times == Times::Optional {
                if half.side == Side::Parser && half.empty.expr(body) {
                    found.push(empty_optional(rule, expr, *suffix));
                }
            } else if starts_with_eof.expr(body) {
                found.push(eof_loop(expr));
            }
        });
        for alt in &rule.alts {
            if alt.role.has_left_operand() && starts_with_eof.all(&alt.body.children()[1..]) {
                found.push(eof_loop(&alt.body));
            }
        }
        let is_token = half.side == Side::Lexer && !rule.is_fragment();
        if is_token && half.empty.rule(id) && empty_loops(rule, &half.empty).is_empty() {
            found.push(empty_token(rule));
        }
        for written in rule.definitions() {
            written.walk(&mut |element| {
                if let Some(suffix) = element.suffix
                    && is_greedy_wildcard_loop(element, suffix)
                {
                    found.push(greedy_wildcard(half.side, element, suffix));
                }
            });
        }
    }
}

/// `.*`, `.+` or `(. | …)*`
fn is_greedy_wildcard_loop(element: &Element, suffix: Suffix) -> bool {
    if !suffix.greedy || suffix.times == Times::Optional || element.label.is_some() {
        return false;
    }
    let is_wildcard = |element: &Element| {
        matches!(element.atom, Atom::Any) && element.suffix.is_none() && element.label.is_none()
    };
    match &element.atom {
        Atom::Group(group) => {
            group.alts.iter().any(|alt| matches!(&alt.elements[..], [only] if is_wildcard(only)))
        }
        other => matches!(other, Atom::Any),
    }
}

fn empty_loop(rule: &Rule, expr: &Expr) -> Finding {
    let name = &rule.name;
    let code = if rule.has_operators() { &code::EMPTY_RECURSION_TAIL } else { &code::EMPTY_LOOP };
    if matches!(expr.kind, ExprKind::Repeat(..)) {
        let message = format!("this loop in `{name}` can match nothing, and so go round for ever");
        Finding::new(code, expr.span, message).help(
            "make its body match at least once, say by dropping an inner `?` or turning `*` into \
             `+`",
        )
    } else {
        let message = format!("this alternative can match `{name}` with nothing after it");
        Finding::new(code, expr.span, message)
            .help("make what follows the recursive use match at least one token")
    }
}

fn eof_loop(expr: &Expr) -> Finding {
    let message = "this can repeat by matching `EOF`, which is never used up";
    Finding::new(&code::EOF_IN_LOOP, expr.span, message).help("move `EOF` behind the loop")
}

fn empty_optional(rule: &Rule, expr: &Expr, suffix: Suffix) -> Finding {
    let end = expr.span.range().end;
    let mark = Span::new(expr.span.file, end - suffix.to_string().len()..end);
    let message = format!("this optional part of `{}` can already match nothing", rule.name);
    Finding::new(&code::EMPTY_OPTIONAL, expr.span, message)
        .help("drop the `?`, or make the part match at least once")
        .fix("Drop the `?`", [(mark, String::new())])
}

fn empty_token(rule: &Rule) -> Finding {
    let message = format!("token `{}` can match the empty text", rule.name);
    Finding::new(&code::EMPTY_TOKEN, rule.span, message)
        .note("where no other token matches, the lexer then makes empty tokens for ever")
        .help("require at least one character, say with `+` for `*`, or make it a fragment")
}

fn greedy_wildcard(side: Side, element: &Element, suffix: Suffix) -> Finding {
    let symbol = if side == Side::Lexer { "character" } else { "token" };
    let message = format!("this loop takes every {symbol} that it can, up to the end of the input");
    Finding::new(&code::GREEDY_WILDCARD, element.span, message)
        .help(format!("write `{suffix}?` to stop at the first chance"))
        .fix("Make it non-greedy", [(element.span.after(), "?".to_owned())])
}
