//! Compares the parser rules that the start rules reach, pair by pair.
//!
//! Rules of the same shape give the same trees. So do rules that match the same sequences of
//! tokens and rules, if the next token settles each of their decisions.

use std::cell::LazyCell;
use std::mem::{Discriminant, discriminant};

use super::names::Names;
use super::pair::{Pair, Version};
use super::shape::{Detail, Shape, Shaper};
use super::{host, regular};
use crate::check::conflicted_rules;
use crate::read::analysis::Graph;
use crate::read::grammar::{Alternative, ParserRuleId, Role, Rule, Side};
use crate::run::Compiled;
use crate::source::Span;

pub(super) struct Parsing {
    pub has_same_language: bool,
    pub has_same_trees: bool,
    /// The alternatives that differ.
    pub changed: Pair<Vec<Span>>,
}

/// All that decides how an alternative parses.
#[derive(PartialEq)]
struct AltShape {
    shape: Shape,
    role: Discriminant<Role>,
    is_right_associative: bool,
}

pub(super) fn compare(
    compiled: Pair<&Compiled>,
    starts: Pair<ParserRuleId>,
    names: &Names,
    detail: Detail,
) -> Parsing {
    let rules = compiled.map(Compiled::rules);
    let mut changed = Pair::<Vec<Span>>::default();
    if rules.either(|rules| rules.is_empty()) {
        let is_same = rules.both(|rules| rules.is_empty());
        return Parsing { has_same_language: is_same, has_same_trees: is_same, changed };
    }
    let shapers = Shaper::both(names, Side::Parser, detail);
    let tops = Pair::from_fn(|version| {
        names.wrappers[version].map_or(starts[version], |wrapper| wrapper.inner)
    });
    let calls = rules.map(|rules| Graph::of_calls(rules));
    // A start rule that is also used within the input is not always followed by its end.
    let drops_eof = Pair::from_fn(|version| {
        names.implies_eof
            && calls[version].edges.iter().all(|callees| !callees.contains(&tops[version]))
    });
    let has_conflict = LazyCell::new(|| {
        Pair::from_fn(|version| conflicted_rules(&compiled[version].atn, starts[version]))
    });
    let has_predicates = compiled.either(|compiled| compiled.atn.has_predicates);

    let mut has_same_language = names.rules[tops.old] == Some(tops.new);
    let mut has_same_trees = true;
    let is_reached = calls.old.reachable(host::roots(names, tops.old));
    for old in rules.old.indices().filter(|&id| is_reached[id]) {
        let Some(new) = names.rules[old] else {
            has_same_language = false;
            continue;
        };
        let ids = Pair { old, new };
        let pair = Pair::from_fn(|version| &rules[version][ids[version]]);
        let alts = Pair::from_fn(|version| {
            let mut alts = alt_shapes(&shapers[version], pair[version]);
            if drops_eof[version] && ids[version] == tops[version] {
                alts = alts.into_iter().map(AltShape::without_final_eof).collect();
            }
            alts
        });
        if alts.is_same() {
            continue;
        }
        if names.exposes_alternatives() {
            has_same_trees = false;
        }
        let has_operators = pair.either(|rule| rule.has_operators());
        let bodies =
            alts.as_ref().map(|alts| Shape::choice(alts.iter().map(|alt| alt.shape.clone())));
        if !has_operators && bodies.is_same() {
            continue;
        }
        // Precedence and predicates can rule out a reading, and with it an input.
        has_same_language &=
            !has_operators && !has_predicates && regular::is_equivalent(bodies.as_ref());
        has_same_trees &= has_same_language && !has_conflict.old[old] && !has_conflict.new[new];
        for version in Version::BOTH {
            let differing = differing_alts(&alts[version], &alts[version.other()]);
            changed[version].extend(differing.map(|at| pair[version].alts[at].body.span));
        }
    }
    has_same_trees &= has_same_language;
    // A repair drops the label and the arguments of a call that it inlines.
    let inlines = compiled.either(|compiled| compiled.atn.kinds.iter().any(|kind| kind.is_inlined));
    if inlines && !names.is_export {
        has_same_trees &= has_same_written_rules(names, &shapers, tops.old);
    }
    Parsing { has_same_language, has_same_trees, changed }
}

impl AltShape {
    fn without_final_eof(self) -> AltShape {
        AltShape { shape: self.shape.without_final_eof(), ..self }
    }
}

fn alt_shapes(shaper: &Shaper, rule: &Rule) -> Vec<AltShape> {
    let shape_of = |alt: &Alternative| AltShape {
        shape: shaper.alternative(rule, alt),
        role: discriminant(&alt.role),
        is_right_associative: matches!(alt.role, Role::Binary { right_associative: true, .. }),
    };
    rule.alts.iter().map(shape_of).collect()
}

/// The indices of the alternatives that `others` lacks or, if it only reorders them, has moved.
fn differing_alts(own: &[AltShape], others: &[AltShape]) -> impl Iterator<Item = usize> {
    let is_reordered =
        own.iter().all(|alt| others.contains(alt)) && others.iter().all(|alt| own.contains(alt));
    (0..own.len()).filter(move |&at| {
        if is_reordered { others.get(at) != Some(&own[at]) } else { !others.contains(&own[at]) }
    })
}

/// Whether the rules with labels or arguments were the same before any repair.
fn has_same_written_rules(names: &Names, shapers: &Pair<Shaper>, start: ParserRuleId) -> bool {
    let Pair { old, new } = names.models.map(|model| &model.parser_rules);
    let is_reached = Graph::of_calls(old).reachable([start]);
    let is_annotated = |version: Version, rule: &Rule| {
        let written = &names.written[version];
        rule.has(|expr| {
            written.labels.contains_key(&expr.span) || written.attachments.contains_key(&expr.span)
        })
    };
    old.indices().filter(|&id| is_reached[id]).all(|id| {
        let Some(other) = names.rules[id] else { return false };
        let is_plain =
            !is_annotated(Version::Old, &old[id]) && !is_annotated(Version::New, &new[other]);
        is_plain || shapers.old.alternatives(&old[id]) == shapers.new.alternatives(&new[other])
    })
}
