//! Names of tokens and rules: undefined, redeclared or reserved.

use rustc_hash::FxHashSet;

use crate::check::Context;
use crate::read::grammar::{Declared, Entry, Model, RESERVED_NAMES, Rule};
use crate::read::syntax::ast::{Kind, Text};
use crate::read::syntax::is_token_name;
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    for (_, entry) in model.vocabulary.iter() {
        if entry.declared == Declared::Use {
            found.push(undefined(model, entry));
        }
    }
    check_token_lists(model, found);
    for rule in &model.lexer_rules {
        if RESERVED_NAMES.contains(&rule.name.as_str()) {
            found.push(reserved(rule));
        }
    }
}

/// Checks the names in `tokens {…}`.
fn check_token_lists(model: &Model, found: &mut Vec<Finding>) {
    for (index, unit) in model.units.iter().enumerate() {
        // A grammar that lends its tokens is judged by its own vocabulary, in `upstream`.
        let uses_this_vocabulary = index == 0 || model.conventions.supplies_tokens;
        let reports_repeats = unit.kind() != Kind::Lexer && uses_this_vocabulary;
        let mut listed = FxHashSet::default();
        for name in unit.listed_tokens() {
            if !is_token_name(&name.text) {
                found.push(lowercase(name));
            } else if reports_repeats && let Some(token) = model.vocabulary.get(&name.text) {
                let entry = &model.vocabulary[token];
                if entry.span != name.span || !listed.insert(&name.text) {
                    found.push(redeclared(name, entry));
                }
            }
        }
    }
}

fn undefined(model: &Model, entry: &Entry) -> Finding {
    let name = entry.name.as_deref().unwrap_or_default();
    let finding = |message| Finding::new(&code::UNDEFINED_TOKEN, entry.span, message);
    let finding = match model.lexer_rules.iter().find(|rule| rule.name == name) {
        Some(rule) if rule.is_fragment() => {
            finding(format!("`{name}` is a fragment, which never becomes a token"))
                .related(rule.span, "declared here")
                .help("drop `fragment`, or use a token that is made from it")
        }
        Some(rule) => finding(format!("the lexer rule `{name}` never makes a token of its own"))
            .related(rule.span, "its `type` or `more` command hands the text on"),
        None => {
            finding(format!("token `{name}` is not defined")).suggest(name, defined_names(model))
        }
    };
    finding.note("ANTLR invents a token of that name, which no input can produce")
}

/// The names of the tokens that are defined, and of the parser rules.
fn defined_names(model: &Model) -> impl Iterator<Item = &str> {
    let entries = model.vocabulary.iter().map(|(_, entry)| entry);
    let tokens = entries
        .filter(|entry| entry.declared != Declared::Use)
        .filter_map(|entry| entry.name.as_deref());
    tokens.chain(model.parser_rules.iter().map(|rule| rule.name.as_str()))
}

fn lowercase(name: &Text) -> Finding {
    let message = format!("the token name `{}` starts with a small letter", name.text);
    Finding::new(&code::LOWERCASE_TOKEN, name.span, message)
        .help(format!("write `{}`", words::capitalized(&name.text)))
}

fn redeclared(name: &Text, entry: &Entry) -> Finding {
    let message = format!("token `{}` is already defined", name.text);
    let mut finding = Finding::new(&code::REDECLARED_TOKEN, name.span, message);
    if !entry.span.range().is_empty() {
        finding = finding.related(entry.span, "here");
    }
    finding.help("remove it from `tokens {…}`")
}

fn reserved(rule: &Rule) -> Finding {
    let name = &rule.name;
    let message = format!("`{name}` is one of ANTLR's constants, so no rule can have that name");
    Finding::new(&code::RESERVED_RULE_NAME, rule.span, message)
        .help(format!("rename it, say to `{name}_`"))
}
