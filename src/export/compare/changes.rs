//! The rules, tokens, named actions and options that changed, whatever their layout.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::host::{ChangedPart, changed_grammar_parts, changed_rule_parts};
use super::names::Names;
use super::pair::{Pair, Version};
use super::shape::{Detail, Shaper};
use crate::read::grammar::{Model, Origin, Rule, RuleId, Side};

pub(crate) struct Change {
    /// `rule`, `token`, `fragment`, `action`, `option` or `file`.
    pub kind: &'static str,
    pub name: String,
    /// `added`, `removed`, `changed`, `renamed` or `moved`.
    pub how: &'static str,
    /// `file:line:column`, in the new grammar unless it was removed.
    pub place: String,
    /// What changed in a rule besides what it matches, such as `labels` or `@init`.
    pub parts: Vec<String>,
}

pub(crate) fn changes(models: Pair<&Arc<Model>>) -> Vec<Change> {
    let names = Names::new(models, None);
    let mut changes: Vec<Change> = changed_grammar_parts(&names)
        .iter()
        .filter_map(|part| part_change(names.models, part))
        .collect();
    changes.extend(rule_changes(&names, Side::Parser));
    changes.extend(rule_changes(&names, Side::Lexer));
    changes
}

fn part_change(models: Pair<&Model>, changed: &ChangedPart) -> Option<Change> {
    let how = match changed {
        Pair { old: None, .. } => "added",
        Pair { new: None, .. } => "removed",
        _ => "changed",
    };
    let version = if changed.new.is_some() { Version::New } else { Version::Old };
    let part = changed[version]?;
    Some(Change {
        kind: part.key.kind,
        name: part.key.name.clone(),
        how,
        place: models[version].sources.place(part.span),
        parts: Vec::new(),
    })
}

/// One grammar's rules, under keys that their counterparts in the other share.
type RulesByKey = IndexMap<String, RuleId>;

fn rule_changes(names: &Names, side: Side) -> Vec<Change> {
    let models = names.models;
    let plain = Shaper::both(names, side, Detail::Trees);
    let labelled = Shaper::both(names, side, Detail::Labels);
    let by_key = Pair::from_fn(|version| rules_by_key(names, side, version));
    let mut changes = Vec::new();
    for (key, &id) in &by_key.old {
        if !by_key.new.contains_key(key) {
            changes.push(rule_change(models.old, side, id, "removed"));
        }
    }
    // The order of tokens breaks ties, but that of parser rules means nothing.
    let moved = match side {
        Side::Lexer => moved_tokens(models, &by_key),
        Side::Parser => FxHashSet::default(),
    };
    for (key, &new) in &by_key.new {
        let change = |how| rule_change(models.new, side, new, how);
        let Some(&old) = by_key.old.get(key) else {
            changes.push(change("added"));
            continue;
        };
        let ids = Pair { old, new };
        let rules = Pair::from_fn(|version| &models[version].rules(side)[ids[version]]);
        let differs = |shapers: &Pair<Shaper>| {
            shapers.old.alternatives(rules.old) != shapers.new.alternatives(rules.new)
        };
        let has_other_body = differs(&plain);
        let mut parts = changed_rule_parts(names, side, ids);
        if !has_other_body && differs(&labelled) {
            parts.push("labels".to_owned());
        }
        if has_other_body
            || !parts.is_empty()
            || traits(models.old, rules.old) != traits(models.new, rules.new)
        {
            changes.push(Change { parts, ..change("changed") });
        } else if side == Side::Lexer
            && rules.old.name != rules.new.name
            && rules.both(|rule| !rule.definitions().is_empty())
        {
            changes.push(change("renamed"));
        } else if moved.contains(key) {
            changes.push(change("moved"));
        }
    }
    changes
}

fn rule_change(model: &Model, side: Side, id: RuleId, how: &'static str) -> Change {
    let rule = &model.rules(side)[id];
    let kind = match side {
        Side::Parser => "rule",
        Side::Lexer if rule.is_fragment() => "fragment",
        Side::Lexer => "token",
    };
    Change {
        kind,
        name: rule.title(model).trim_matches('`').to_owned(),
        how,
        place: model.sources.place(rule.span),
        parts: Vec::new(),
    }
}

fn rules_by_key(names: &Names, side: Side, version: Version) -> RulesByKey {
    let model = names.models[version];
    let key = |id: RuleId, rule: &Rule| match (side, rule.token) {
        (Side::Parser, _) => names.shared_rule(version, id.in_parser()).raw().to_string(),
        (Side::Lexer, Some(token)) => names.shared_token(version, token).raw().to_string(),
        (Side::Lexer, None) => rule.title(model),
    };
    let rules = model.rules(side).iter_enumerated();
    rules
        .filter(|(_, rule)| !matches!(rule.origin, Origin::WhiteSpace))
        .map(|(id, rule)| (key(id, rule), id))
        .collect()
}

/// The keys of the written tokens that are out of their old order.
fn moved_tokens<'a>(models: Pair<&Model>, by_key: &'a Pair<RulesByKey>) -> FxHashSet<&'a String> {
    let Pair { old: before, new: after } = Pair::from_fn(|version| {
        let is_written_token = |id: RuleId| {
            let rule = &models[version].lexer_rules[id.in_lexer()];
            !rule.is_fragment() && !rule.definitions().is_empty()
        };
        let tokens = by_key[version].iter().filter(|&(_, &id)| is_written_token(id));
        tokens.map(|(key, _)| key).collect::<Vec<_>>()
    });
    similar::capture_diff_slices(similar::Algorithm::Myers, &before, &after)
        .iter()
        .filter(|step| step.tag() != similar::DiffTag::Equal)
        .flat_map(|step| &after[step.new_range()])
        .copied()
        .collect()
}

/// What a rule says that its shape does not.
#[derive(PartialEq)]
struct Traits {
    /// The indices of the alternatives that are marked so.
    right_associative: Vec<usize>,
    commands: Vec<String>,
    is_fragment: bool,
}

fn traits(model: &Model, rule: &Rule) -> Traits {
    let alts = || rule.definitions().iter().flat_map(|definition| &definition.alts);
    let right_associative = alts()
        .enumerate()
        .filter(|(_, alt)| alt.assoc().is_some_and(|side| side.text == "right"))
        .map(|(index, _)| index)
        .collect();
    let commands = alts()
        .flat_map(|alt| &alt.commands)
        .map(|command| model.sources.text(command.span).split_whitespace().collect())
        .collect();
    Traits { right_associative, commands, is_fragment: rule.is_fragment() }
}
