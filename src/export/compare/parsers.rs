//! Compares the parser rules that the start rules reach, pair by pair.
//!
//! Rules of the same shape give the same trees. So do rules that match the same sequences of
//! tokens and rules, if the next token settles each of their decisions.

use std::cell::LazyCell;
use std::mem::discriminant;

use super::names::Names;
use super::shape::{Detail, Shape, Shaper};
use super::{host, regular};
use crate::check::conflicted_rules;
use crate::read::analysis::Graph;
use crate::read::grammar::{Role, Rule, RuleId, Side};
use crate::run::Compiled;
use crate::source::Span;

pub(super) struct Parsing {
    pub has_same_language: bool,
    pub has_same_trees: bool,
    /// On each side, the alternatives that differ.
    pub changed: [Vec<Span>; 2],
}

pub(super) fn compare(
    compiled: [&Compiled; 2],
    starts: [RuleId; 2],
    names: &Names,
    detail: Detail,
) -> Parsing {
    let rules = compiled.map(Compiled::rules);
    let shapers = Shaper::both(names, Side::Parser, detail);
    let mut parsing = Parsing {
        has_same_language: rules[0].is_empty() == rules[1].is_empty(),
        has_same_trees: true,
        changed: Default::default(),
    };
    if rules.iter().any(|rules| rules.is_empty()) {
        return Parsing { has_same_trees: parsing.has_same_language, ..parsing };
    }
    let tops = [0, 1].map(|side| names.wrappers[side].map_or(starts[side], |wrapper| wrapper.1));
    let calls = rules.map(Graph::of_calls);
    let has_conflict =
        LazyCell::new(|| [0, 1].map(|side| conflicted_rules(&compiled[side].atn, starts[side])));
    parsing.has_same_language = names.rules[tops[0]] == Some(tops[1]);
    for (old, _) in calls[0]
        .reachable(host::roots(names, tops[0]))
        .into_iter()
        .enumerate()
        .filter(|reached| reached.1)
    {
        let Some(ids) = names.rules[old].map(|new| [old, new]) else {
            parsing.has_same_language = false;
            continue;
        };
        let pair = [0, 1].map(|side| &rules[side][ids[side]]);
        let alts = [0, 1].map(|side| {
            // Within the input the start rule would not be followed by its end.
            let is_outermost = names.implies_eof
                && ids[side] == tops[side]
                && calls[side].0.iter().all(|callees| !callees.contains(&tops[side]));
            let shape = |alt: &crate::read::grammar::Alternative| {
                let (shape, is_right) = (
                    shapers[side].alternative(pair[side], alt),
                    matches!(alt.role, Role::Binary { right_associative: true, .. }),
                );
                (
                    if is_outermost { shape.without_final_eof() } else { shape },
                    discriminant(&alt.role),
                    is_right,
                )
            };
            pair[side].alts.iter().map(shape).collect::<Vec<_>>()
        });
        let has_operators = pair.iter().any(|rule| rule.has_operators());
        let bodies =
            alts.each_ref().map(|alts| Shape::choice(alts.iter().map(|alt| alt.0.clone())));
        if alts[0] != alts[1] && names.exposes_alternatives() {
            parsing.has_same_trees = false;
        }
        if alts[0] == alts[1] || (!has_operators && bodies[0] == bodies[1]) {
            continue;
        }
        let is_equivalent = regular::is_equivalent(bodies.each_ref());
        // Precedence and predicates can rule out a reading, and with it an input.
        parsing.has_same_language &= is_equivalent
            && !has_operators
            && !compiled.iter().any(|compiled| compiled.atn.has_tests);
        parsing.has_same_trees &=
            parsing.has_same_language && !has_conflict[0][ids[0]] && !has_conflict[1][ids[1]];
        let is_reordered =
            [0, 1].iter().all(|&side| alts[side].iter().all(|alt| alts[1 - side].contains(alt)));
        for side in [0, 1] {
            let differs = |&at: &usize| {
                if is_reordered {
                    alts[1 - side].get(at) != Some(&alts[side][at])
                } else {
                    !alts[1 - side].contains(&alts[side][at])
                }
            };
            parsing.changed[side].extend(
                (0..alts[side].len()).filter(differs).map(|at| pair[side].alts[at].body.span),
            );
        }
    }
    parsing.has_same_trees &= parsing.has_same_language;
    // A repair drops the label and the arguments of a call that it inlines.
    let inlines = |compiled: &&Compiled| compiled.atn.kinds.iter().any(|kind| kind.is_inlined);
    if !names.is_export && compiled.iter().any(inlines) {
        parsing.has_same_trees &= has_same_written_rules(names, &shapers, tops[0]);
    }
    parsing
}

fn has_same_written_rules(names: &Names, shapers: &[Shaper; 2], start: RuleId) -> bool {
    let [old, new] = names.models.map(|model| &model.parser_rules);
    let is_reached = Graph::of_calls(old).reachable([start]);
    let is_annotated = |which: usize, rule: &Rule| {
        let written = &names.written[which];
        rule.has(|expr| {
            written.labels.contains_key(&expr.span) || written.attachments.contains_key(&expr.span)
        })
    };
    (0..old.len()).filter(|&id| is_reached[id]).all(|id| {
        names.rules[id].is_some_and(|other| {
            !(is_annotated(0, &old[id]) || is_annotated(1, &new[other]))
                || shapers[0].alternatives(&old[id]) == shapers[1].alternatives(&new[other])
        })
    })
}
