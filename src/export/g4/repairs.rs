//! Prints the repair of left recursion and empty loops over the rules that it changes.
//!
//! This works on the export so far, read back, so it meets only plain `.g4` text.

use std::collections::BTreeSet;

use super::Patch;
use super::comments;
use super::repaired_rule::Printer;
use crate::read::analysis::Graph;
use crate::read::grammar::{ExprKind, Model, Role, Rule, RuleId, Side};
use crate::read::repair::{Narrowing, Repair, repair};
use crate::read::syntax::ast;
use crate::source::{Code, code, words};

/// Something to say about a rule: a reason for the diff, or a finding.
pub(super) struct Remark {
    pub rule: String,
    pub code: Option<&'static Code>,
    pub text: String,
}

/// `start` names a rule that must stay.
pub(super) fn rewrite<'a>(model: &'a Model, start: Option<&str>) -> (Patch<'a>, Vec<Remark>) {
    let (mut patch, mut remarks) = (Patch::new(&model.sources), Vec::new());
    for side in [Side::Lexer, Side::Parser] {
        let Ok(Some(repair)) = repair(model, side) else { continue };
        let rules = model.rules(side);
        let unused = if side == Side::Parser { unused(&repair, start) } else { BTreeSet::new() };
        let mut printer = Printer::new(model, side, &unused);
        for &id in repair.changed.difference(&unused) {
            let narrowing = repair.narrowed.iter().find(|narrowing| narrowing.operand == id);
            printer.unlabelled = narrowing.map_or(Vec::new(), |narrowing| narrowing.levels.clone());
            printer.patch_rule(&mut patch, &rules[id], &repair.rules[id]);
            explain(rules, &repair, id, side, &mut remarks);
        }
        for id in unused {
            for written in rules[id].definitions() {
                patch.remove(comments::with_comments(&model.sources, written), "");
            }
            remarks.push(Remark {
                rule: rules[id].name.clone(),
                code: None,
                text: format!("nothing uses `{}` once it is inline", rules[id].name),
            });
        }
    }
    (patch, remarks)
}

fn unused(repair: &Repair, start: Option<&str>) -> BTreeSet<RuleId> {
    let inlined: BTreeSet<RuleId> = repair.inlined.iter().map(|pair| pair.1).collect();
    let must_stay = |&id: &RuleId| {
        id == 0 || !inlined.contains(&id) || Some(repair.rules[id].name.as_str()) == start
    };
    let is_used =
        Graph::of_calls(&repair.rules).reachable((0..repair.rules.len()).filter(must_stay));
    inlined.iter().copied().filter(|&id| !is_used[id]).collect()
}

fn explain_narrowing(rules: &[Rule], narrowing: &Narrowing, remarks: &mut Vec<Remark>) {
    let operand = &rules[narrowing.operand].name;
    let top = &rules[narrowing.levels[0]].name;
    remarks.push(Remark {
        rule: operand.clone(),
        code: None,
        text: format!("suffixes bind tightest, so they follow `{operand}` and not all of `{top}`"),
    });
    if narrowing.keeps_wide_suffixes {
        remarks.push(Remark {
            rule: operand.clone(),
            code: Some(&code::REWRITTEN),
            text: format!(
                "`{operand}` repeats operators of `{top}` for inputs that are valid only if a suffix \
                 takes them in; if you want no such input, start the suffixes with `{operand}`"
            ),
        });
    }
}

fn explain(rules: &[Rule], repair: &Repair, id: RuleId, side: Side, remarks: &mut Vec<Remark>) {
    let (name, mut inlined) = (&rules[id].name, BTreeSet::new());
    repair.rules[id].walk(&mut |expr| {
        if let ExprKind::Close(node) = &expr.kind {
            inlined.insert(node.0);
        }
    });
    let narrowing = repair.narrowed.iter().find(|narrowing| narrowing.operand == id);
    if let Some(narrowing) = narrowing {
        inlined.retain(|inner| *inner != id && !narrowing.levels.contains(inner));
        explain_narrowing(rules, narrowing, remarks);
    }
    let is_reordered = repair.narrowed.iter().any(|narrowing| narrowing.reordered.contains(&id));
    let is_used = |&&callee: &&RuleId| rules[id].has(|expr| expr.kind == ExprKind::Call(callee));
    let emptied =
        words::names(repair.emptied.iter().filter(is_used).map(|&callee| &rules[callee].name));
    let mut say = |code, text: String| remarks.push(Remark { rule: name.clone(), code, text });
    let names = words::names(inlined.iter().map(|&inner| &rules[inner].name));
    say(
        None,
        match (repair.recursive.contains(&id), inlined.is_empty()) {
            (true, true) => format!(
                "ANTLR takes left recursion only as `{name}` first in an alternative, with \
                 something after it"
            ),
            (true, false) => {
                format!("ANTLR takes only direct left recursion, so `{name}` spells out {names}")
            }
            (false, _) if is_reordered => {
                format!("`{name}` must take its own operators before a suffix can take them in")
            }
            (false, _) if repair.emptied.contains(&id) => {
                format!("ANTLR refuses a loop over `{name}` while it can match nothing")
            }
            (false, _) if !emptied.is_empty() => {
                format!("{emptied} can no longer match nothing, so `{name}` may leave it out")
            }
            (false, _) => format!("ANTLR refuses a loop in `{name}` whose body can match nothing"),
        },
    );
    if !inlined.is_empty() && side == Side::Parser {
        let has_labels = |&inner: &RuleId| rules[inner].alts.iter().any(|alt| alt.label.is_some());
        let labels =
            if inlined.iter().any(has_labels) { "; its `#` labels are lost too" } else { "" };
        say(
            Some(&code::REWRITTEN),
            format!(
                "where `{name}` spells out {names}, ANTLR's tree has no such node, and its \
                 children go to `{name}`{labels}"
            ),
        );
    }
    if repair.emptied.contains(&id) {
        say(
            Some(&code::REWRITTEN),
            format!("where `{name}` matched nothing, the tree has no node for it"),
        );
    }
    if repair.moved_code.contains(&id) {
        say(
            Some(&code::REWRITTEN),
            format!("code that stood before a left-recursive use of `{name}` now runs after it"),
        );
    }
    for inner in inlined.iter().map(|&inner| &rules[inner]) {
        let has_state = |written: &ast::Rule| {
            written.arguments.is_some()
                || written.returns.is_some()
                || written.locals.is_some()
                || !written.actions.is_empty()
        };
        if inner.definitions().iter().any(|written| has_state(written)) {
            say(
                Some(&code::CANNOT_EXPORT),
                format!(
                    "`{}` must go inline into `{name}`, which would lose its arguments, return \
                     values, locals or named actions",
                    inner.name
                ),
            );
        } else if inner.alts.iter().any(|alt| matches!(alt.role, Role::Binary { .. })) {
            say(
                Some(&code::REWRITTEN),
                format!(
                    "inline in `{name}`, the operators of `{}` keep their language but not their \
                     precedence",
                    inner.name
                ),
            );
        }
    }
}
