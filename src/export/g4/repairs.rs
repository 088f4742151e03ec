//! Prints the repair of left recursion and empty loops over the rules that it changes.
//!
//! This works on the export so far, read back, so it meets only plain `.g4` text.

use std::collections::BTreeSet;

use super::comments;
use super::patch::Patch;
use super::remarks::{self, Remark};
use super::repaired_rule::Printer;
use crate::read::analysis::Graph;
use crate::read::grammar::{Model, RuleId, Side};
use crate::read::repair::{Repair, repair};

pub(super) struct Repairs<'a> {
    pub patch: Patch<'a>,
    pub remarks: Vec<Remark>,
}

/// `start` names a rule that must stay.
pub(super) fn rewrite<'a>(model: &'a Model, start: Option<&str>) -> Repairs<'a> {
    let mut patch = Patch::new(&model.sources);
    let mut remarks = Vec::new();
    for side in [Side::Lexer, Side::Parser] {
        let Ok(Some(repair)) = repair(model, side) else { continue };
        let rules = model.rules(side);
        let unused = if side == Side::Parser { unused(&repair, start) } else { BTreeSet::new() };
        let mut printer = Printer::new(model, side, &unused);
        for &id in repair.changed.difference(&unused) {
            let narrowing = repair.narrowed.iter().find(|narrowing| narrowing.operand == id);
            printer.unlabelled = narrowing.map_or(Vec::new(), |narrowing| narrowing.levels.clone());
            printer.patch_rule(&mut patch, &rules[id], &repair.rules[id]);
            remarks.extend(remarks::on_changed_rule(rules, &repair, id, side));
        }
        for id in unused {
            for written in rules[id].definitions() {
                patch.remove(comments::with_comments(&model.sources, written), "");
            }
            remarks.push(remarks::on_dropped_rule(&rules[id]));
        }
    }
    Repairs { patch, remarks }
}

/// The inlined rules that nothing calls any more.
fn unused(repair: &Repair, start: Option<&str>) -> BTreeSet<RuleId> {
    let inlined: BTreeSet<RuleId> = repair.inlined.iter().map(|inlining| inlining.rule).collect();
    let must_stay = |&id: &RuleId| {
        id == RuleId::FIRST
            || !inlined.contains(&id)
            || Some(repair.rules[id].name.as_str()) == start
    };
    let roots = repair.rules.indices().filter(must_stay);
    let is_used = Graph::of_calls(&repair.rules).reachable(roots);
    inlined.iter().copied().filter(|&id| !is_used[id]).collect()
}
