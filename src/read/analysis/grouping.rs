//! Which rules can stand for which, as far as that lets two operators share an operand.

use super::{Graph, Matches, Property, left_cycles};
use crate::read::grammar::{Expr, ExprKind, Rule, RuleId};

pub(crate) struct Grouping<'a> {
    rules: &'a [Rule],
    /// The rules that are left-recursive in a way that ANTLR refuses.
    pub cycles: Vec<Vec<RuleId>>,
    /// By rule, the rules that it can be with nothing added.
    stands_for: Vec<Vec<bool>>,
}

impl<'a> Grouping<'a> {
    /// None if the rules have no such left recursion.
    pub fn new(rules: &'a [Rule]) -> Option<Self> {
        let empty = Matches::new(Property::Empty, rules, &Graph::of_calls(rules));
        let cycles: Vec<_> =
            left_cycles(rules, &empty).into_iter().map(|cycle| cycle.rules).collect();
        if cycles.is_empty() {
            return None;
        }
        let mut units = Graph(vec![Vec::new(); rules.len()]);
        for (rule, callees) in rules.iter().zip(&mut units.0) {
            rule.alts.iter().for_each(|alt| add_sole_calls(&alt.body, &empty, callees));
        }
        let stands_for = (0..rules.len()).map(|rule| units.reachable([rule])).collect();
        Some(Grouping { rules, cycles, stands_for })
    }

    /// Whether anything that `inner` matches is also a whole `outer`.
    pub fn can_be(&self, outer: RuleId, inner: RuleId) -> bool {
        self.stands_for[outer][inner]
    }

    /// Whether a repair, and not ANTLR's precedence, settles a contest for an operand between an
    /// operator of `before` and one of `after`.
    pub fn is_left_to_repair(&self, before: RuleId, after: RuleId) -> bool {
        self.cycles.iter().any(|cycle| cycle.contains(&after))
            && !(before == after && self.rules[after].has_operators())
    }
}

/// Adds the rules whose call can be all that `expr` matches.
fn add_sole_calls(expr: &Expr, empty: &Matches, callees: &mut Vec<RuleId>) {
    let parts = expr.children();
    match &expr.kind {
        ExprKind::Call(rule) => callees.push(*rule),
        ExprKind::Sequence(_) => {
            let needed: Vec<&Expr> = parts.iter().filter(|part| !empty.expr(part)).collect();
            match needed[..] {
                [] => parts.iter().for_each(|part| add_sole_calls(part, empty, callees)),
                [only] => add_sole_calls(only, empty, callees),
                _ => {}
            }
        }
        _ => parts.iter().for_each(|part| add_sole_calls(part, empty, callees)),
    }
}
