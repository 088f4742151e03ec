//! Takes the empty alternative out of a rule that loops over itself, as in
//! `step : 'x' | '{' step* '}' | ;`, where spelling the rule out in the loop would never end.

use super::Repair;
use crate::read::analysis::{Graph, Matches, empty_loops};
use crate::read::grammar::{Expr, ExprKind, RuleId, Rules};
use crate::read::syntax::ast::{Suffix, Times};

/// The rules with each use of such a rule made optional instead. None if there is no such rule.
pub(super) fn remove(
    rules: &Rules<RuleId>,
    calls: &Graph<RuleId>,
    empty: &Matches<RuleId>,
) -> Option<Repair> {
    let mut repair = Repair { rules: rules.to_vec(), ..Repair::default() };
    let is_blank = |expr: &Expr| expr.kind == ExprKind::Sequence(Vec::new());
    for (host, rule) in rules.iter_enumerated() {
        for repeated in empty_loops(rule, empty) {
            repeated.walk(&mut |expr| {
                // The first rule may be the start, whose language must stay.
                if let ExprKind::Call(id) = expr.kind
                    && id != RuleId::FIRST
                    && empty.expr(expr)
                    && !rules[id].has_operators()
                    && rules[id].alts.iter().all(|alt| empty.expr(&alt.body) == is_blank(&alt.body))
                    && calls.reachable([id])[host]
                {
                    repair.emptied.insert(id);
                }
            });
        }
    }
    for (id, rule) in repair.rules.iter_mut_enumerated() {
        if repair.emptied.contains(&id) {
            rule.alts.retain(|alt| !is_blank(&alt.body));
        }
        let is_emptied = |callee| repair.emptied.contains(&callee);
        for alt in &mut rule.alts {
            make_optional(&mut alt.body, &is_emptied);
        }
        if !rule.alts.iter().map(|alt| &alt.body).eq(rules[id].alts.iter().map(|alt| &alt.body)) {
            repair.changed.insert(id);
        }
    }
    (!repair.emptied.is_empty()).then_some(repair)
}

fn make_optional(expr: &mut Expr, is_emptied: &impl Fn(RuleId) -> bool) {
    let is_use = |expr: &Expr| matches!(expr.kind, ExprKind::Call(id) if is_emptied(id));
    match &mut expr.kind {
        ExprKind::Repeat(body, suffix) if is_use(body.bare()) => {
            if suffix.times == Times::AtLeastOnce {
                suffix.times = Times::Any;
            }
        }
        &mut ExprKind::Call(id) if is_emptied(id) => {
            *expr = expr.clone().repeat(Suffix::greedy(Times::Optional), expr.span);
        }
        _ => {
            for child in expr.children_mut() {
                make_optional(child, is_emptied);
            }
        }
    }
}
