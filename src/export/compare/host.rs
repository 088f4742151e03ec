//! Whether the host code outside the rules' bodies is the same, and sees the same names.

use super::names::Names;
use super::pair::{Pair, Version};
use super::written::{GrammarPart, PartKey};
use crate::read::analysis::Graph;
use crate::read::grammar::{Model, ParserRuleId, RuleId, Side};

/// Why no proof can cover the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HostChange {
    /// Code or an option differs.
    Code,
    /// Tokens, modes or channels have other names or numbers, and there is code that may use them.
    Constants,
    /// A Java file that the code uses differs.
    Sources,
}

pub(super) fn compare(names: &Names, start: ParserRuleId) -> Option<HostChange> {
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

/// The start rule, and the old grammar's rules that its host code may call.
pub(super) fn roots(names: &Names, start: ParserRuleId) -> Vec<ParserRuleId> {
    let rules = &names.models.old.parser_rules;
    let is_root = |&id: &ParserRuleId| id == start || names.written.old.may_call(&rules[id].name);
    rules.indices().filter(is_root).collect()
}

fn has_same_rule_parts(names: &Names, start: ParserRuleId) -> bool {
    let rules = &names.models.old.parser_rules;
    let is_reached = Graph::of_calls(rules).reachable(roots(names, start));
    let parser_is_same = rules.indices().filter(|&id| is_reached[id]).all(|old| {
        names.rules[old].is_none_or(|new| {
            changed_rule_parts(names, Side::Parser, Pair { old, new }.map(RuleId::from)).is_empty()
        })
    });
    parser_is_same && Pair::from_fn(|version| lexer_parts(names, version)).is_same()
}

#[derive(PartialEq)]
struct LexerPart<'a> {
    rule: &'a str,
    name: &'a str,
    text: &'a str,
}

fn lexer_parts<'a>(names: &'a Names, version: Version) -> Vec<LexerPart<'a>> {
    let mut parts = Vec::new();
    for (id, rule) in names.models[version].rules(Side::Lexer).iter_enumerated() {
        for part in names.written[version].rule_parts(Side::Lexer, id) {
            parts.push(LexerPart { rule: &rule.name, name: &part.name, text: &part.text });
        }
    }
    parts
}

/// The names of the parts in which an old and a new rule differ.
pub(super) fn changed_rule_parts(names: &Names, side: Side, ids: Pair<RuleId>) -> Vec<String> {
    let parts = Pair::from_fn(|version| names.written[version].rule_parts(side, ids[version]));
    let mut changed = Vec::new();
    for part in parts.old.iter().chain(parts.new) {
        let texts = parts
            .map(|parts| parts.iter().filter(|own| own.name == part.name).map(|own| &own.text));
        if !changed.contains(&part.name) && !texts.old.eq(texts.new) {
            changed.push(part.name.clone());
        }
    }
    changed
}

/// A named action or an option that differs, as each grammar has it.
pub(super) type ChangedPart<'a> = Pair<Option<&'a GrammarPart>>;

/// For each key, the first of its parts that differs.
pub(super) fn changed_grammar_parts<'a>(names: &'a Names) -> Vec<ChangedPart<'a>> {
    let parts = names.written.as_ref().map(|written| &written.grammar_parts);
    let mut seen: Vec<&PartKey> = Vec::new();
    let mut changed = Vec::new();
    for GrammarPart { key, .. } in parts.old.iter().chain(parts.new) {
        if seen.contains(&key) {
            continue;
        }
        seen.push(key);
        let with_key =
            parts.map(|parts| parts.iter().filter(|part| part.key == *key).collect::<Vec<_>>());
        let count = with_key.old.len().max(with_key.new.len());
        let mut pairs = (0..count).map(|at| with_key.as_ref().map(|parts| parts.get(at).copied()));
        changed.extend(pairs.find(|pair| !pair.map(|part| Some(&part?.text)).is_same()));
    }
    changed
}

/// The names that generated code has constants for, in the order of their numbers.
#[derive(PartialEq)]
struct Constants<'a> {
    tokens: Vec<Option<&'a str>>,
    modes: Vec<&'a str>,
    channels: Vec<&'a str>,
}

impl Constants<'_> {
    fn of(model: &Model) -> Constants<'_> {
        let channels = model.units.iter().flat_map(|unit| unit.channels());
        Constants {
            tokens: model.vocabulary.iter().map(|(_, entry)| entry.name.as_deref()).collect(),
            modes: model.modes.iter().map(|mode| mode.name.as_str()).collect(),
            channels: channels.map(|name| name.text.as_str()).collect(),
        }
    }
}

fn has_same_constants(names: &Names) -> bool {
    let keeps_numbers =
        names.tokens.iter_enumerated().all(|(old, new)| new.is_none_or(|new| new == old));
    keeps_numbers && names.models.map(Constants::of).is_same()
}
