//! Whether the host code outside the rules' bodies is the same, and sees the same names.

use std::sync::Arc;

use super::names::Names;
use super::written::{GrammarPart, PartKey, Written};
use crate::export::g4::{Language, export};
use crate::read::analysis::Graph;
use crate::read::grammar::{Model, RuleId, Side};

/// Why no proof can cover the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HostChange {
    /// Code or an option differs.
    Code,
    /// Tokens, modes or channels have other names or numbers, and there is code that may use them.
    Constants,
}

pub(super) fn compare(names: &Names, start: RuleId) -> Option<HostChange> {
    if !has_same_rule_parts(names, start) {
        return Some(HostChange::Code);
    }
    // An export names its tokens anew, and adds the options and helpers that ANTLR needs.
    if names.is_export {
        return None;
    }
    if !changed_grammar_parts(names).is_empty() {
        return Some(HostChange::Code);
    }
    (names.exposes_tokens() && !has_same_constants(names)).then_some(HostChange::Constants)
}

/// Between a `.gm` and a `.g4` grammar, the helpers and options that are exactly what an export of
/// the former has are no change.
pub(super) fn drop_exported_parts(models: [&Arc<Model>; 2], written: &mut [Written; 2]) {
    let (dialect, antlr) = match models.map(|model| model.is_dialect) {
        [true, false] => (0, 1),
        [false, true] => (1, 0),
        _ => return,
    };
    if written[antlr].grammar_parts.is_empty() {
        return;
    }
    let target = models[antlr].units[0].root().option("language").map(|name| name.text.as_str());
    let language = Language::ALL.into_iter().find(|language| Some(language.name()) == target);
    let Ok(exported) = export(models[dialect], language.unwrap_or_default(), None) else { return };
    let expected = Written::of(&exported.model).grammar_parts;
    let actual = &written[antlr].grammar_parts;
    let is_same = |(a, b): (&GrammarPart, &GrammarPart)| a.key == b.key && a.text == b.text;
    if expected.len() == actual.len() && expected.iter().zip(actual).all(is_same) {
        for side in written {
            side.grammar_parts.clear();
        }
    }
}

/// The start rule, and the old grammar's rules that its host code may call.
pub(super) fn roots(names: &Names, start: RuleId) -> Vec<RuleId> {
    let rules = &names.models[0].parser_rules;
    (0..rules.len())
        .filter(|&id| id == start || names.written[0].may_call(&rules[id].name))
        .collect()
}

fn has_same_rule_parts(names: &Names, start: RuleId) -> bool {
    let [old, new] = names.models;
    let is_reached = Graph::of_calls(&old.parser_rules).reachable(roots(names, start));
    let parser_is_same = (0..old.parser_rules.len()).filter(|&id| is_reached[id]).all(|id| {
        names.rules[id]
            .is_none_or(|other| changed_rule_parts(names, Side::Parser, [id, other]).is_empty())
    });
    let lexer_parts = |which: usize, model: &Model| {
        let mut parts = Vec::new();
        for (id, rule) in model.lexer_rules.iter().enumerate() {
            for part in names.written[which].rule_parts(Side::Lexer, id) {
                parts.push([rule.name.clone(), part.name.clone(), part.text.clone()]);
            }
        }
        parts
    };
    parser_is_same && lexer_parts(0, old) == lexer_parts(1, new)
}

/// The names of the parts in which an old and a new rule differ.
pub(super) fn changed_rule_parts(names: &Names, side: Side, ids: [RuleId; 2]) -> Vec<String> {
    let parts = [0, 1].map(|which| names.written[which].rule_parts(side, ids[which]));
    let mut changed = Vec::new();
    for part in parts.into_iter().flatten() {
        let [old, new] = parts
            .map(|parts| parts.iter().filter(|own| own.name == part.name).map(|own| &own.text));
        if !changed.contains(&part.name) && !old.eq(new) {
            changed.push(part.name.clone());
        }
    }
    changed
}

/// A named action or an option that differs, as each grammar has it.
pub(super) struct ChangedPart<'a> {
    pub old: Option<&'a GrammarPart>,
    pub new: Option<&'a GrammarPart>,
}

pub(super) fn changed_grammar_parts<'a>(names: &'a Names) -> Vec<ChangedPart<'a>> {
    let parts = names.written.each_ref().map(|written| &written.grammar_parts);
    let mut seen: Vec<&PartKey> = Vec::new();
    let mut changed = Vec::new();
    for key in parts.into_iter().flatten().map(|part| &part.key) {
        if seen.contains(&key) {
            continue;
        }
        seen.push(key);
        let [old, new] =
            parts.map(|parts| parts.iter().filter(|part| part.key == *key).collect::<Vec<_>>());
        let text = |parts: &[&'a GrammarPart], at: usize| parts.get(at).map(|part| &part.text);
        if let Some(at) = (0..old.len().max(new.len())).find(|&at| text(&old, at) != text(&new, at))
        {
            changed.push(ChangedPart { old: old.get(at).copied(), new: new.get(at).copied() });
        }
    }
    changed
}

fn has_same_constants(names: &Names) -> bool {
    let [old, new] = names.models.map(|model| {
        let tokens = model.vocabulary.iter().map(|(_, entry)| entry.name.as_deref());
        let modes = model.modes.iter().map(|mode| Some(mode.name.as_str()));
        let channels = model.units.iter().flat_map(|unit| unit.channels());
        let channels = channels.map(|name| Some(name.text.as_str()));
        [tokens.collect::<Vec<_>>(), modes.collect(), channels.collect()]
    });
    let keeps_numbers = (0..).zip(&names.tokens).all(|(old, new)| new.is_none_or(|new| new == old));
    old == new && keeps_numbers
}
