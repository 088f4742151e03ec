//! The ways in which a top-down parser can go round without consuming input.

use index_vec::Idx;

use super::graph::Graph;
use super::property::Matches;
use crate::read::grammar::{Expr, ExprKind, Rule, Rules};
use crate::read::syntax::ast::Times;
use crate::source::Span;

/// A use of `callee` that `caller` can reach before it has consumed anything.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeftCall<I> {
    pub caller: I,
    pub callee: I,
    pub span: Span,
}

/// Rules that are left-recursive through each other, and the calls that make them so.
#[derive(Debug)]
pub(crate) struct Cycle<I> {
    pub rules: Vec<I>,
    pub calls: Vec<LeftCall<I>>,
}

fn left_calls<I: Idx>(expr: &Expr, empty: &Matches<I>, visit: &mut impl FnMut(I, Span)) {
    match &expr.kind {
        ExprKind::Call(callee) => visit(callee.typed(), expr.span),
        ExprKind::Sequence(parts) => left_calls_in(parts, empty, visit),
        _ => {
            for child in expr.children() {
                left_calls(child, empty, visit);
            }
        }
    }
}

/// Visits the calls that a sequence can reach before it has consumed anything.
pub(crate) fn left_calls_in<I: Idx>(
    parts: &[Expr],
    empty: &Matches<I>,
    visit: &mut impl FnMut(I, Span),
) {
    for part in parts {
        left_calls(part, empty, visit);
        if !empty.expr(part) {
            break;
        }
    }
}

/// The left recursion that remains once ANTLR has rewritten the operator alternatives.
pub(crate) fn left_cycles<I: Idx>(rules: &Rules<I>, empty: &Matches<I>) -> Vec<Cycle<I>> {
    let mut calls = Vec::new();
    for (caller, rule) in rules.iter_enumerated() {
        let mut note = |callee, span| calls.push(LeftCall { caller, callee, span });
        for alt in &rule.alts {
            if !alt.role.has_left_operand() {
                left_calls(&alt.body, empty, &mut note);
            } else if empty.rule(caller) {
                left_calls_in(&alt.body.children()[1..], empty, &mut note);
            }
        }
    }
    let mut graph = Graph::unconnected(rules.len());
    for call in &calls {
        graph.add_edge(call.caller, call.callee);
    }
    let cycle = |rules: Vec<I>| {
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
pub(crate) fn empty_loops<'a, I: Idx>(rule: &'a Rule, empty: &Matches<I>) -> Vec<&'a Expr> {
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
