//! The rules, tokens, named actions and options that changed, whatever their layout.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::host::{ChangedPart, changed_grammar_parts, changed_rule_parts};
use super::names::Names;
use super::shape::{Detail, Shaper};
use crate::read::grammar::{Model, Origin, Rule, RuleId, Side};

pub(crate) struct Change {
    /// `rule`, `token`, `fragment`, `action` or `option`.
    pub kind: &'static str,
    pub name: String,
    /// `added`, `removed`, `changed`, `renamed` or `moved`.
    pub how: &'static str,
    /// `file:line:column`, in the new grammar unless it was removed.
    pub place: String,
    /// What changed in a rule besides what it matches, such as `labels` or `@init`.
    pub parts: Vec<String>,
}

pub(crate) fn changes(models: [&Arc<Model>; 2]) -> Vec<Change> {
    let names = Names::new(models, [usize::MAX; 2], None);
    let mut changes: Vec<Change> = changed_grammar_parts(&names)
        .iter()
        .filter_map(|part| part_change(names.models, part))
        .collect();
    changes.extend(rule_changes(&names, Side::Parser));
    changes.extend(rule_changes(&names, Side::Lexer));
    changes
}

fn part_change(models: [&Model; 2], changed: &ChangedPart) -> Option<Change> {
    let (how, model, part) = match (changed.old, changed.new) {
        (Some(_), Some(new)) => ("changed", models[1], new),
        (None, Some(new)) => ("added", models[1], new),
        (old, None) => ("removed", models[0], old?),
    };
    Some(Change {
        kind: part.key.kind,
        name: part.key.name.clone(),
        how,
        place: model.sources.place(part.span),
        parts: Vec::new(),
    })
}

fn rule_changes(names: &Names, side: Side) -> Vec<Change> {
    let models = names.models;
    let plain = Shaper::both(names, side, Detail::Trees);
    let labelled = Shaper::both(names, side, Detail::Labels);
    let [old, new] = [0, 1].map(|which| rules_by_key(names, side, which));
    let change = |which: usize, id: RuleId, how| {
        let rule = &models[which].rules(side)[id];
        let kind = match side {
            Side::Parser => "rule",
            Side::Lexer if rule.is_fragment() => "fragment",
            Side::Lexer => "token",
        };
        Change {
            kind,
            name: rule.title(models[which]).trim_matches('`').to_owned(),
            how,
            place: models[which].sources.place(rule.span),
            parts: Vec::new(),
        }
    };
    let removed = old.iter().filter(|(key, _)| !new.contains_key(*key));
    let mut changes: Vec<Change> = removed.map(|(_, &id)| change(0, id, "removed")).collect();
    // The order of tokens breaks ties, but that of parser rules means nothing.
    let moved = if side == Side::Lexer { moved_tokens(models, [&old, &new]) } else { Vec::new() };
    let moved: FxHashSet<&String> = moved.into_iter().collect();
    for (key, &id) in &new {
        let Some(&old_id) = old.get(key) else {
            changes.push(change(1, id, "added"));
            continue;
        };
        let rules = [&models[0].rules(side)[old_id], &models[1].rules(side)[id]];
        let differs = |shapers: &[Shaper; 2]| {
            shapers[0].alternatives(rules[0]) != shapers[1].alternatives(rules[1])
        };
        let has_other_body = differs(&plain);
        let mut parts = changed_rule_parts(names, side, [old_id, id]);
        if !has_other_body && differs(&labelled) {
            parts.push("labels".to_owned());
        }
        if has_other_body
            || !parts.is_empty()
            || traits(models[0], rules[0]) != traits(models[1], rules[1])
        {
            changes.push(Change { parts, ..change(1, id, "changed") });
        } else if side == Side::Lexer
            && rules[0].name != rules[1].name
            && rules.iter().all(|rule| !rule.definitions().is_empty())
        {
            changes.push(change(1, id, "renamed"));
        } else if moved.contains(key) {
            changes.push(change(1, id, "moved"));
        }
    }
    changes
}

/// One grammar's rules, under keys that their counterparts in the other share.
fn rules_by_key(names: &Names, side: Side, which: usize) -> IndexMap<String, RuleId> {
    let model = names.models[which];
    let key = |id: RuleId, rule: &Rule| match (side, rule.token) {
        (Side::Parser, _) => names.rule(which, id).to_string(),
        (Side::Lexer, Some(token)) => names.token(which, token).to_string(),
        (Side::Lexer, None) => rule.title(model),
    };
    let rules = model.rules(side).iter().enumerate();
    rules
        .filter(|(_, rule)| !matches!(rule.origin, Origin::WhiteSpace))
        .map(|(id, rule)| (key(id, rule), id))
        .collect()
}

/// The keys of the written tokens that are out of their old order.
fn moved_tokens<'a>(
    models: [&Model; 2],
    rules: [&'a IndexMap<String, RuleId>; 2],
) -> Vec<&'a String> {
    let [before, after] = [0, 1].map(|which| {
        let is_token = |rule: &Rule| !rule.is_fragment() && !rule.definitions().is_empty();
        let tokens =
            rules[which].iter().filter(|(_, id)| is_token(&models[which].lexer_rules[**id]));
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
