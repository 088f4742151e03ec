//! Tells the author why a repair changed a rule, and what that costs.

use std::collections::BTreeSet;

use crate::read::grammar::{ExprKind, Role, Rule, RuleId, Rules, Side};
use crate::read::repair::{Narrowing, Repair};
use crate::source::{Code, code, words};

/// Something to say about a rule: a finding if it has a code, else a reason for the diff.
pub(super) struct Remark {
    pub rule: String,
    pub code: Option<&'static Code>,
    pub text: String,
}

impl Remark {
    fn reason(rule: &str, text: String) -> Remark {
        Remark { rule: rule.to_owned(), code: None, text }
    }

    fn finding(rule: &str, code: &'static Code, text: String) -> Remark {
        Remark { rule: rule.to_owned(), code: Some(code), text }
    }
}

pub(super) fn on_dropped_rule(rule: &Rule) -> Remark {
    Remark::reason(&rule.name, format!("nothing uses `{}` once it is inline", rule.name))
}

/// `rules` are as they were before the repair.
pub(super) fn on_changed_rule(
    rules: &Rules<RuleId>,
    repair: &Repair,
    id: RuleId,
    side: Side,
) -> Vec<Remark> {
    let name = &rules[id].name;
    let mut remarks = Vec::new();
    let mut inlined = inlined_rules(&repair.rules[id]);
    if let Some(narrowing) = repair.narrowed.iter().find(|narrowing| narrowing.operand == id) {
        inlined.retain(|inner| *inner != id && !narrowing.levels.contains(inner));
        remarks.extend(on_narrowing(rules, narrowing));
    }
    let inlined: Vec<&Rule> = inlined.into_iter().map(|inner| &rules[inner]).collect();
    remarks.push(Remark::reason(name, why_changed(rules, repair, id, &inlined)));

    let mut warn = |text| remarks.push(Remark::finding(name, &code::REWRITTEN, text));
    if !inlined.is_empty() && side == Side::Parser {
        warn(lost_nodes(name, &inlined));
    }
    if repair.emptied.contains(&id) {
        warn(format!("where `{name}` matched nothing, the tree has no node for it"));
    }
    if repair.moved_code.contains(&id) {
        warn(format!("code that stood before a left-recursive use of `{name}` now runs after it"));
    }
    remarks.extend(inlined.iter().filter_map(|inner| on_inlined_rule(name, inner)));
    remarks
}

fn inlined_rules(repaired: &Rule) -> BTreeSet<RuleId> {
    let mut inlined = BTreeSet::new();
    repaired.walk(&mut |expr| {
        if let ExprKind::Close(close) = &expr.kind {
            inlined.insert(close.rule);
        }
    });
    inlined
}

fn names_of(rules: &[&Rule]) -> String {
    words::names(rules.iter().map(|rule| &rule.name))
}

fn why_changed(rules: &Rules<RuleId>, repair: &Repair, id: RuleId, inlined: &[&Rule]) -> String {
    let name = &rules[id].name;
    let is_recursive = repair.recursive.contains(&id);
    let is_called = |&callee: &RuleId| rules[id].has(|expr| expr.kind == ExprKind::Call(callee));
    let emptied_callees: Vec<&Rule> =
        repair.emptied.iter().copied().filter(is_called).map(|callee| &rules[callee]).collect();
    if is_recursive && inlined.is_empty() {
        format!(
            "ANTLR takes left recursion only as `{name}` first in an alternative, with something \
             after it"
        )
    } else if is_recursive {
        let names = names_of(inlined);
        format!("ANTLR takes only direct left recursion, so `{name}` spells out {names}")
    } else if repair.narrowed.iter().any(|narrowing| narrowing.reordered.contains(&id)) {
        format!("`{name}` must take its own operators before a suffix can take them in")
    } else if repair.emptied.contains(&id) {
        format!("ANTLR refuses a loop over `{name}` while it can match nothing")
    } else if !emptied_callees.is_empty() {
        let names = names_of(&emptied_callees);
        format!("{names} can no longer match nothing, so `{name}` may leave it out")
    } else {
        format!("ANTLR refuses a loop in `{name}` whose body can match nothing")
    }
}

fn on_narrowing(rules: &Rules<RuleId>, narrowing: &Narrowing) -> Vec<Remark> {
    let operand = &rules[narrowing.operand].name;
    let top = &rules[narrowing.levels[0]].name;
    let reason =
        format!("suffixes bind tightest, so they follow `{operand}` and not all of `{top}`");
    let mut remarks = vec![Remark::reason(operand, reason)];
    if narrowing.keeps_wide_suffixes {
        let text = format!(
            "`{operand}` repeats operators of `{top}` for inputs that are valid only if a suffix \
             takes them in; if you want no such input, start the suffixes with `{operand}`"
        );
        remarks.push(Remark::finding(operand, &code::REWRITTEN, text));
    }
    remarks
}

fn lost_nodes(host: &str, inlined: &[&Rule]) -> String {
    let has_labels = inlined.iter().flat_map(|rule| &rule.alts).any(|alt| alt.label.is_some());
    let labels = if has_labels { "; its `#` labels are lost too" } else { "" };
    format!(
        "where `{host}` spells out {}, ANTLR's tree has no such node, and its children go to \
         `{host}`{labels}",
        names_of(inlined)
    )
}

fn on_inlined_rule(host: &str, inner: &Rule) -> Option<Remark> {
    let name = &inner.name;
    let has_state = inner.definitions().iter().any(|written| {
        written.arguments.is_some()
            || written.returns.is_some()
            || written.locals.is_some()
            || !written.actions.is_empty()
    });
    if has_state {
        let text = format!(
            "`{name}` must go inline into `{host}`, which would lose its arguments, return \
             values, locals or named actions"
        );
        Some(Remark::finding(host, &code::CANNOT_EXPORT, text))
    } else if inner.alts.iter().any(|alt| matches!(alt.role, Role::Binary { .. })) {
        let text = format!(
            "inline in `{host}`, the operators of `{name}` keep their language but not their \
             precedence"
        );
        Some(Remark::finding(host, &code::REWRITTEN, text))
    } else {
        None
    }
}
