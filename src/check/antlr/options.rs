//! Options of grammars, rules, groups and elements.

use crate::check::Context;
use crate::read::grammar::{Role, Unit};
use crate::read::syntax::ast::{Atom, Element, Rule, Setting};
use crate::source::{Finding, code, words};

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
            found.extend(
                unknown(setting, &GRAMMAR_OPTIONS, "a grammar").or_else(|| bad_value(setting)),
            );
        }
        for member in &unit.rules {
            rule_options(unit, &member.rule, found);
            member.rule.walk(&mut |element| element_options(element, found));
        }
    }
    for rule in &context.model.parser_rules {
        let written = rule.definitions().iter().flat_map(|definition| &definition.alts);
        for (side, role) in
            written.zip(&rule.alts).filter_map(|(written, alt)| Some((written.assoc()?, alt.role)))
        {
            match side.text.as_str() {
                "left" | "right" => {}
                "none" if context.model.is_dialect => found.push(
                    Finding::new(&code::ASSOC_NONE, side.span, "`assoc=none` is read as `left`")
                        .note("ANTLR has no operators that refuse to chain"),
                ),
                other if role != Role::Plain => {
                    found.push(Finding::new(
                        &code::BAD_OPTION_VALUE,
                        side.span,
                        format!("`assoc` takes `left` or `right`, not `{other}`"),
                    ));
                }
                _ => {}
            }
        }
    }
}

fn unknown(setting: &Setting, known: &[&str], owner: &str) -> Option<Finding> {
    let name = &setting.name.text;
    (setting.value.is_some() && !known.contains(&name.as_str())).then(|| {
        let finding = Finding::new(
            &code::UNKNOWN_OPTION,
            setting.name.span,
            format!("{owner} has no option `{name}`; it is ignored"),
        );
        match crate::read::syntax::antlr3::option_advice(name) {
            Some(advice) => finding.note("it belongs to ANTLR 3").help(advice),
            None => finding.suggest(name, known.iter().copied()),
        }
    })
}

fn bad_value(setting: &Setting) -> Option<Finding> {
    let value = setting.value.as_ref()?;
    match (setting.name.text.as_str(), value.text.trim_matches('\'')) {
        ("caseInsensitive", other) if value.text != "true" && value.text != "false" => {
            Some(Finding::new(
                &code::BAD_OPTION_VALUE,
                value.span,
                format!("`caseInsensitive` takes `true` or `false`, not `{other}`"),
            ))
        }
        ("language", other) if !TARGETS.contains(&other) => Some(
            Finding::new(
                &code::UNKNOWN_TARGET,
                value.span,
                format!("ANTLR has no target language `{other}`"),
            )
            .note(format!("the targets are {}", words::list(TARGETS, "and", 10)))
            .suggest(other, TARGETS),
        ),
        _ => None,
    }
}

fn rule_options(unit: &Unit, rule: &Rule, found: &mut Vec<Finding>) {
    let (known, owner): (&[&str], _) = if rule.is_lexer() {
        (&["caseInsensitive"], "a lexer rule")
    } else {
        (&[], "a parser rule")
    };
    for setting in rule.settings() {
        let is_redundant = || {
            (unit.ignores_case(Some(rule)) == unit.ignores_case(None)).then(|| {
                Finding::new(
                    &code::REDUNDANT_CASE_OPTION,
                    setting.name.span,
                    "this only repeats the grammar's setting of `caseInsensitive`",
                )
            })
        };
        found.extend(
            unknown(setting, known, owner).or_else(|| bad_value(setting)).or_else(is_redundant),
        );
    }
}

fn element_options(element: &Element, found: &mut Vec<Finding>) {
    if let Atom::Group(group) = &element.atom {
        found.extend(
            group
                .options
                .iter()
                .flat_map(|section| &section.items)
                .filter_map(|setting| unknown(setting, &[], "a group")),
        );
    }
    for setting in element.options.iter().flat_map(|section| &section.items) {
        if setting.name.text == "assoc" {
            found.push(
                Finding::new(
                    &code::MISPLACED_ASSOC,
                    setting.name.span,
                    "`assoc` has no effect on an element",
                )
                .help("put it first in the alternative, as in `| <assoc=right> e '^' e`"),
            );
        }
        found.extend(match element.atom {
            Atom::Rule(..) => unknown(setting, &["p", "tokenIndex"], "a rule reference"),
            Atom::Predicate(_) => unknown(setting, &["p", "fail"], "a predicate"),
            Atom::Action(_) => None,
            _ => unknown(setting, &["assoc", "tokenIndex"], "a token"),
        });
    }
}
