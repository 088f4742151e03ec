//! Parser rules that no entry leads to.
//!
//! An imported grammar is a library, so what goes unused in it is not reported.

use crate::check::Context;
use crate::read::analysis::ways_in;
use crate::read::grammar::{Model, ParserRuleId};
use crate::source::{Finding, code, words};

/// One finding for each group of unreachable rules, at the rule that heads it.
pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let Some(start) = context.start() else { return };
    let own_file = context.model.head_span().file;
    for group in unreachable_groups(context) {
        if context.parser.rules[group[0]].span.file == own_file {
            found.push(finding(context.model, start, &group));
        }
    }
}

/// Each group is a rule, then the further unreachable rules that it leads to.
fn unreachable_groups(context: &Context) -> Vec<Vec<ParserRuleId>> {
    let parser = &context.parser;
    let callers = parser.calls.reversed();
    let entries = context.entries.iter().copied().chain(ways_in(parser.rules, &callers));
    let mut is_covered = parser.calls.reachable(entries);
    let is_uncalled =
        |&id: &ParserRuleId| callers.successors(id).iter().all(|&caller| caller == id);
    let (uncalled, called): (Vec<_>, Vec<_>) = parser.calls.nodes().partition(is_uncalled);
    let heads = uncalled.into_iter().chain(called);
    let groups = heads.map(|head| parser.calls.flood(vec![head], &mut is_covered));
    groups.filter(|group| !group.is_empty()).collect()
}

fn finding(model: &Model, start: ParserRuleId, group: &[ParserRuleId]) -> Finding {
    let rules = &model.parser_rules;
    let head = &rules[group[0]];
    let noun = if group.len() == 1 { "rule" } else { "rules" };
    let names = words::names(group.iter().map(|&id| &rules[id].name));
    let message = format!("{noun} {names} cannot be reached from `{}`", rules[start].name);
    Finding::new(&code::UNREACHABLE_RULE, head.span, message).help(format!(
        "if users start at `{}`, say so with `// msll: entry` above it, or with `--entry`",
        head.name
    ))
}
