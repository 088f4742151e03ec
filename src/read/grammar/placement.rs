//! Finds rules that stand where ANTLR does not allow them.

use super::unit::{Clash, Unit};
use crate::read::syntax::ast::{Document, Kind, Rule};
use crate::source::{FileId, Finding, code};

pub(super) fn override_in_mode(clash: &Clash) -> Finding {
    let name = &clash.own.text;
    let message = format!("rule `{name}` is defined twice: here and in an imported grammar");
    Finding::new(&code::DUPLICATE_RULE, clash.own.span, message)
        .related(clash.imported.span, "the imported rule")
        .note("only a rule of the default mode, above the first `mode` line, can override")
        .help(format!(
            "rename this rule, or move it to a lexer grammar that is imported ahead of the one \
             with the other `{name}`"
        ))
}

/// The lexer rules of a parser grammar, or the parser rules of a lexer grammar.
pub(super) fn misplaced_rules(unit: &Unit) -> impl Iterator<Item = Finding> {
    // Importing the wrong kind of grammar is one error, not one for each of its rules.
    let wrong_imports = imports_of_another_kind(unit);
    let rules = unit.rules.iter().map(|member| &member.rule);
    rules
        .filter(move |rule| !wrong_imports.contains(&rule.span.file))
        .filter_map(|rule| misplaced(rule, unit.kind()))
}

fn imports_of_another_kind(unit: &Unit) -> Vec<FileId> {
    let imports: Vec<&str> = unit
        .root()
        .imports
        .iter()
        .flat_map(|section| &section.items)
        .map(|name| name.text.as_str())
        .collect();
    let is_wrong = |document: &&Document| {
        document.header.as_ref().is_some_and(|header| {
            header.kind != unit.kind() && imports.contains(&header.name.text.as_str())
        })
    };
    unit.documents[1..].iter().filter(is_wrong).map(|document| document.span.file).collect()
}

fn misplaced(rule: &Rule, grammar: Kind) -> Option<Finding> {
    let name = &rule.name.text;
    match grammar {
        Kind::Parser if rule.is_lexer() => {
            let message = format!("a parser grammar cannot hold the lexer rule `{name}`");
            let finding = Finding::new(&code::LEXER_RULE_IN_PARSER, rule.name.span, message);
            Some(finding.help("move it to the lexer, or start its name with a small letter"))
        }
        Kind::Lexer if !rule.is_lexer() => {
            let message = format!("a lexer grammar cannot hold the parser rule `{name}`");
            let finding = Finding::new(&code::PARSER_RULE_IN_LEXER, rule.name.span, message);
            Some(finding.help("move it to the parser, or start its name with a capital"))
        }
        _ => None,
    }
}
