//! Which rule a parse begins with when none is named.

use super::Graph;
use crate::read::grammar::{ExprKind, Model, Rule, RuleId};

pub(crate) fn mentions_eof(rule: &Rule) -> bool {
    rule.has(|expr| expr.kind == ExprKind::Eof)
}

/// The rules that have `EOF` and that no other rule calls. Each is plainly a way in for users.
pub(crate) fn ways_in(rules: &[Rule], callers: &Graph) -> impl Iterator<Item = RuleId> {
    let is_top = |id: RuleId| callers.0[id].iter().all(|&caller| caller == id);
    (0..rules.len()).filter(move |&id| is_top(id) && mentions_eof(&rules[id]))
}

/// The first rule, unless it is plainly not the top and another one that nothing calls has `EOF`
/// or reaches more rules.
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
    let tops = (0..rules.len()).filter(|&id| is_top(id));
    let reach = |id: RuleId| calls.reachable([id]).into_iter().filter(|&reached| reached).count();
    let widest = || {
        tops.clone()
            .rev()
            .max_by_key(|&id| reach(id))
            .filter(|&id| !is_top(0) && reach(id) > reach(0))
    };
    ways_in(rules, &callers).next().or_else(widest).or(Some(0))
}
