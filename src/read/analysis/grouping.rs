//! Which rules can stand for which, as far as that lets two operators share an operand.

use index_vec::IndexVec;

use super::graph::Graph;
use super::property::{Matches, Property};
use super::recursion::left_cycles;
use crate::read::grammar::{Expr, ExprKind, ParserRuleId, Rules};

pub(crate) struct Grouping<'a> {
    rules: &'a Rules<ParserRuleId>,
    /// The rules that are left-recursive in a way that ANTLR refuses.
    pub cycles: Vec<Vec<ParserRuleId>>,
    /// By rule, the rules that it can be with nothing added.
    stands_for: IndexVec<ParserRuleId, IndexVec<ParserRuleId, bool>>,
}

impl<'a> Grouping<'a> {
    /// None if the rules have no such left recursion.
    pub fn new(rules: &'a Rules<ParserRuleId>) -> Option<Self> {
        let empty = Matches::new(Property::Empty, rules, &Graph::of_calls(rules));
        let cycles: Vec<_> =
            left_cycles(rules, &empty).into_iter().map(|cycle| cycle.rules).collect();
        if cycles.is_empty() {
            return None;
        }
        let mut sole_calls = Graph::unconnected(rules.len());
        for (id, rule) in rules.iter_enumerated() {
            for alt in &rule.alts {
                add_sole_calls(&alt.body, &empty, &mut sole_calls.edges[id]);
            }
        }
        let stands_for = sole_calls.nodes().map(|rule| sole_calls.reachable([rule])).collect();
        Some(Grouping { rules, cycles, stands_for })
    }

    /// Whether anything that `inner` matches is also a whole `outer`.
    pub fn can_be(&self, outer: ParserRuleId, inner: ParserRuleId) -> bool {
        self.stands_for[outer][inner]
    }

    /// Whether a repair, and not ANTLR's precedence, settles a contest for an operand between an
    /// operator of `before` and one of `after`.
    pub fn is_left_to_repair(&self, before: ParserRuleId, after: ParserRuleId) -> bool {
        self.cycles.iter().any(|cycle| cycle.contains(&after))
            && !(before == after && self.rules[after].has_operators())
    }
}

/// Adds the rules whose call can be all that `expr` matches.
fn add_sole_calls(expr: &Expr, empty: &Matches<ParserRuleId>, callees: &mut Vec<ParserRuleId>) {
    if let Some(rule) = expr.callee() {
        callees.push(rule.in_parser());
        return;
    }
    let mut candidates: Vec<&Expr> = expr.children().iter().collect();
    if matches!(expr.kind, ExprKind::Sequence(_)) && !empty.expr(expr) {
        candidates.retain(|part| !empty.expr(part));
        if candidates.len() > 1 {
            return;
        }
    }
    for part in candidates {
        add_sole_calls(part, empty, callees);
    }
}
