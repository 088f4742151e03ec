//! Which rule a parse begins with when none is named.

use super::graph::Graph;
use crate::read::grammar::{ExprKind, Model, ParserRuleId, Rule, Rules};

pub(crate) fn mentions_eof(rule: &Rule) -> bool {
    rule.has(|expr| expr.kind == ExprKind::Eof)
}

/// Whether no other rule calls it.
fn is_top(rule: ParserRuleId, callers: &Graph<ParserRuleId>) -> bool {
    callers.successors(rule).iter().all(|&caller| caller == rule)
}

/// The rules that have `EOF` and that no other rule calls. Each is plainly meant as a start rule.
pub(crate) fn ways_in(
    rules: &Rules<ParserRuleId>,
    callers: &Graph<ParserRuleId>,
) -> impl Iterator<Item = ParserRuleId> {
    callers.nodes().filter(move |&id| is_top(id, callers) && mentions_eof(&rules[id]))
}

/// The first rule, unless it is plainly not the top and another one that nothing calls has `EOF`
/// or reaches more rules.
pub(crate) fn default_start(model: &Model) -> Option<ParserRuleId> {
    let rules = &model.parser_rules;
    let first = ParserRuleId::FIRST;
    if mentions_eof(rules.get(first)?) || model.conventions.first_rule_is_start {
        return Some(first);
    }
    let calls = Graph::of_calls(rules);
    let callers = calls.reversed();
    let is_first_top = is_top(first, &callers);
    let reached = calls.reachable([first]);
    if is_first_top && calls.nodes().any(|id| reached[id] && mentions_eof(&rules[id])) {
        return Some(first);
    }
    if let Some(with_eof) = ways_in(rules, &callers).next() {
        return Some(with_eof);
    }
    if is_first_top {
        return Some(first);
    }
    let reach = |id| calls.reachable([id]).into_iter().filter(|&reached| reached).count();
    let tops = calls.nodes().filter(|&id| is_top(id, &callers));
    match tops.rev().max_by_key(|&id| reach(id)) {
        Some(widest) if reach(widest) > reach(first) => Some(widest),
        _ => Some(first),
    }
}
