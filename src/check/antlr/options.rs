//! Options of grammars, rules, groups and elements.

use crate::check::Context;
use crate::read::grammar::{Role, Unit};
use crate::read::syntax::antlr3;
use crate::read::syntax::ast::{Atom, Element, Rule, Setting};
use crate::source::{Finding, Span, code, words};

const GRAMMAR_OPTIONS: [&str; 8] = [
    "superClass",
    "contextSuperClass",
    "TokenLabelType",
    "tokenVocab",
    "language",
    "accessLevel",
    "exportMacro",
    "caseInsensitive",
];
const TARGETS: [&str; 10] =
    ["Cpp", "CSharp", "Dart", "Go", "Java", "JavaScript", "PHP", "Python3", "Swift", "TypeScript"];

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for unit in &context.model.units {
        for setting in unit.root().settings() {
            if is_unknown(setting, &GRAMMAR_OPTIONS) {
                found.push(unknown_option(setting, &GRAMMAR_OPTIONS, "a grammar"));
            } else {
                found.extend(check_value(setting));
            }
        }
        for member in &unit.rules {
            check_rule(unit, &member.rule, found);
            member.rule.walk(&mut |element| check_element(element, found));
        }
    }
    check_associativity(context, found);
}

/// ANTLR ignores an option without a value.
fn is_unknown(setting: &Setting, known: &[&str]) -> bool {
    setting.value.is_some() && !known.contains(&setting.name.text.as_str())
}

fn check_value(setting: &Setting) -> Option<Finding> {
    let value = setting.value.as_ref()?;
    let unquoted = value.text.trim_matches('\'');
    match setting.name.text.as_str() {
        "caseInsensitive" if value.text != "true" && value.text != "false" => {
            let message = format!("`caseInsensitive` takes `true` or `false`, not `{unquoted}`");
            Some(Finding::new(&code::BAD_OPTION_VALUE, value.span, message))
        }
        "language" if !TARGETS.contains(&unquoted) => Some(unknown_target(unquoted, value.span)),
        _ => None,
    }
}

fn check_rule(unit: &Unit, rule: &Rule, found: &mut Vec<Finding>) {
    let known: &[&str] = if rule.is_lexer() { &["caseInsensitive"] } else { &[] };
    let owner = if rule.is_lexer() { "a lexer rule" } else { "a parser rule" };
    for setting in rule.settings() {
        if is_unknown(setting, known) {
            found.push(unknown_option(setting, known, owner));
        } else if let Some(finding) = check_value(setting) {
            found.push(finding);
        } else if unit.ignores_case(Some(rule)) == unit.ignores_case(None) {
            let message = "this only repeats the grammar's setting of `caseInsensitive`";
            found.push(Finding::new(&code::REDUNDANT_CASE_OPTION, setting.name.span, message));
        }
    }
}

fn check_element(element: &Element, found: &mut Vec<Finding>) {
    if let Atom::Group(group) = &element.atom {
        for setting in group.options.iter().flat_map(|section| &section.items) {
            if is_unknown(setting, &[]) {
                found.push(unknown_option(setting, &[], "a group"));
            }
        }
    }
    for setting in element.options.iter().flat_map(|section| &section.items) {
        if setting.name.text == "assoc" {
            found.push(misplaced_assoc(setting));
        }
        let (known, owner) = match element.atom {
            Atom::Rule(..) => (["p", "tokenIndex"], "a rule reference"),
            Atom::Predicate(_) => (["p", "fail"], "a predicate"),
            Atom::Action(_) => continue,
            _ => (["assoc", "tokenIndex"], "a token"),
        };
        if is_unknown(setting, &known) {
            found.push(unknown_option(setting, &known, owner));
        }
    }
}

fn check_associativity(context: &Context, found: &mut Vec<Finding>) {
    for rule in &context.model.parser_rules {
        let written_alts = rule.definitions().iter().flat_map(|definition| &definition.alts);
        for (written, alt) in written_alts.zip(&rule.alts) {
            let Some(value) = written.assoc() else { continue };
            match value.text.as_str() {
                "left" | "right" => {}
                "none" if context.model.conventions.needs_conversion => found.push(
                    Finding::new(&code::ASSOC_NONE, value.span, "`assoc=none` is read as `left`")
                        .note("ANTLR has no operators that refuse to chain"),
                ),
                other if alt.role != Role::Plain => {
                    let message = format!("`assoc` takes `left` or `right`, not `{other}`");
                    found.push(Finding::new(&code::BAD_OPTION_VALUE, value.span, message));
                }
                _ => {}
            }
        }
    }
}

fn unknown_option(setting: &Setting, known: &[&str], owner: &str) -> Finding {
    let name = &setting.name.text;
    let message = format!("{owner} has no option `{name}`; it is ignored");
    let finding = Finding::new(&code::UNKNOWN_OPTION, setting.name.span, message);
    match antlr3::option_advice(name) {
        Some(advice) => finding.note("it belongs to ANTLR 3").help(advice),
        None => finding.suggest(name, known.iter().copied()),
    }
}

fn unknown_target(name: &str, span: Span) -> Finding {
    Finding::new(&code::UNKNOWN_TARGET, span, format!("ANTLR has no target language `{name}`"))
        .note(format!("the targets are {}", words::list(TARGETS, "and", TARGETS.len())))
        .suggest(name, TARGETS)
}

fn misplaced_assoc(setting: &Setting) -> Finding {
    Finding::new(&code::MISPLACED_ASSOC, setting.name.span, "`assoc` has no effect on an element")
        .help("put it first in the alternative, as in `| <assoc=right> e '^' e`")
}
