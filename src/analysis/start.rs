//! Which rule a parse begins with when none is named.

use super::Graph;
use crate::grammar::{ExprKind, Model, Rule, RuleId};

pub(crate) fn mentions_eof(rule: &Rule) -> bool {
    let mut found = false;
    rule.walk(&mut |expr| found |= matches!(expr.kind, ExprKind::Eof));
    found
}

/// The first rule, unless it is plainly not the top and another one that nothing calls has `EOF`.
pub(crate) fn default_start(model: &Model) -> Option<RuleId> {
    let rules = &model.parser_rules;
    if model.is_dialect || mentions_eof(rules.first()?) {
        return (!rules.is_empty()).then_some(0);
    }
    let calls = Graph::of_calls(rules);
    let callers = calls.reversed();
    let is_top = |id: RuleId| callers.0[id].iter().all(|&caller| caller == id);
    let reached = calls.reachable([0]);
    if is_top(0) && rules.iter().zip(reached).any(|(rule, reached)| reached && mentions_eof(rule)) {
        return Some(0);
    }
    (0..rules.len()).find(|&id| is_top(id) && mentions_eof(&rules[id])).or(Some(0))
}
