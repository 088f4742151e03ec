//! The ways in which a top-down parser can go round without consuming input.

use super::{Graph, Matches};
use crate::read::grammar::{Expr, ExprKind, Rule, RuleId};
use crate::read::syntax::ast::Times;
use crate::source::Span;

/// A use of `callee` that `caller` can reach before it has consumed anything.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeftCall {
    pub caller: RuleId,
    pub callee: RuleId,
    pub span: Span,
}

/// Rules that are left-recursive through each other, and the calls that make them so.
#[derive(Debug)]
pub(crate) struct Cycle {
    pub rules: Vec<RuleId>,
    pub calls: Vec<LeftCall>,
}

fn left_calls(expr: &Expr, empty: &Matches, visit: &mut impl FnMut(RuleId, Span)) {
    match &expr.kind {
        ExprKind::Call(callee) => visit(*callee, expr.span),
        ExprKind::Sequence(parts) => left_calls_in(parts, empty, visit),
        _ => expr.children().iter().for_each(|child| left_calls(child, empty, visit)),
    }
}

/// Visits the calls that a sequence can reach before it has consumed anything.
pub(crate) fn left_calls_in(parts: &[Expr], empty: &Matches, visit: &mut impl FnMut(RuleId, Span)) {
    for part in parts {
        left_calls(part, empty, visit);
        if !empty.expr(part) {
            break;
        }
    }
}

/// The left recursion that remains once ANTLR has rewritten the operator alternatives.
pub(crate) fn left_cycles(rules: &[Rule], empty: &Matches) -> Vec<Cycle> {
    let mut calls = Vec::new();
    for (caller, rule) in rules.iter().enumerate() {
        let mut note = |callee, span| calls.push(LeftCall { caller, callee, span });
        for alt in &rule.alts {
            match alt.role.has_left_operand() {
                true if empty.rule(caller) => {
                    left_calls_in(&alt.body.children()[1..], empty, &mut note)
                }
                true => {}
                false => left_calls(&alt.body, empty, &mut note),
            }
        }
    }
    let mut graph = Graph(vec![Vec::new(); rules.len()]);
    calls.iter().for_each(|call| graph.0[call.caller].push(call.callee));
    let cycle = |rules: Vec<RuleId>| {
        let is_member = |rule| rules.binary_search(&rule).is_ok();
        let calls = calls
            .iter()
            .filter(|call| is_member(call.caller) && is_member(call.callee))
            .copied()
            .collect();
        Cycle { rules, calls }
    };
    graph.cycles().into_iter().map(cycle).collect()
}

/// The loops of `rule` whose body can match nothing, and its operators that can.
pub(crate) fn empty_loops<'a>(rule: &'a Rule, empty: &Matches) -> Vec<&'a Expr> {
    let operators = rule.alts.iter().filter(|alt| alt.role.has_left_operand());
    let mut loops: Vec<&Expr> =
        operators.map(|alt| &alt.body).filter(|body| empty.all(&body.children()[1..])).collect();
    rule.walk(&mut |expr| {
        if let ExprKind::Repeat(body, suffix) = &expr.kind
            && suffix.times != Times::Optional
            && empty.expr(body)
        {
            loops.push(expr);
        }
    });
    loops
}
