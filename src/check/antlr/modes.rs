//! Where modes and channels may be declared, and what they may be called.

use rustc_hash::FxHashSet;

use crate::check::Context;
use crate::read::grammar::{ModeId, RESERVED_NAMES, Unit};
use crate::read::syntax::ast::{Atom, Document, Kind, Text};
use crate::source::{Code, Finding, code};

const SPLIT: &str = "split the grammar into a `lexer grammar` and a `parser grammar`";

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for unit in &context.model.units {
        if unit.kind() == Kind::Lexer {
            check_names(context, unit, found);
            check_empty_modes(unit, found);
        } else {
            check_outside_lexer(unit, found);
        }
    }
}

fn check_outside_lexer(unit: &Unit, found: &mut Vec<Finding>) {
    if let Some(name) = unit.mode_names().next() {
        let message = "only a lexer grammar can have modes";
        found.push(Finding::new(&code::MODE_OUTSIDE_LEXER, name.span, message).help(SPLIT));
    }
    for document in &unit.documents {
        if let Some(name) = first_use_across_mode(document) {
            let message =
                format!("ANTLR cannot find `{}`, since it lies below a `mode`", name.text);
            found.push(Finding::new(&code::UNDEFINED_RULE, name.span, message).help(SPLIT));
        }
    }
    if let Some(section) = unit.documents.iter().find_map(|document| document.channels.first()) {
        let code = if unit.kind() == Kind::Parser {
            &code::CHANNELS_IN_PARSER
        } else {
            &code::CHANNELS_IN_COMBINED
        };
        found.push(
            Finding::new(code, section.span, "only a lexer grammar can declare channels")
                .help(format!("use `HIDDEN` or a number, or {SPLIT}")),
        );
    }
}

/// ANTLR leaves a mode's rules out of a combined grammar's lexer, so it first calls them undefined.
fn first_use_across_mode(document: &Document) -> Option<&Text> {
    if document.kind() != Kind::Combined || document.modes.is_empty() {
        return None;
    }
    let (inside, outside): (Vec<_>, Vec<_>) =
        document.rules.iter().filter(|rule| rule.is_lexer()).partition(|rule| rule.mode.is_some());
    let lost: FxHashSet<_> = inside.iter().map(|rule| &rule.name.text).collect();
    let mut first = None;
    for rule in outside {
        rule.walk(&mut |element| match &element.atom {
            Atom::Token(name) if first.is_none() && lost.contains(&name.text) => first = Some(name),
            _ => {}
        });
    }
    first
}

fn check_names(context: &Context, unit: &Unit, found: &mut Vec<Finding>) {
    const CONSTANT: &str = "one of ANTLR's constants";
    let model = context.model;
    let is_reserved = |name: &Text| RESERVED_NAMES.contains(&name.text.as_str());
    let is_token = |name: &Text| model.vocabulary.get(&name.text).is_some();
    for name in unit.mode_names().filter(|name| name.text != model.modes[ModeId::DEFAULT].name) {
        if is_reserved(name) {
            found.push(name_clash(&code::RESERVED_MODE_NAME, name, "mode", CONSTANT));
        } else if is_token(name) {
            found.push(name_clash(&code::MODE_NAMED_AS_TOKEN, name, "mode", "a token"));
        }
    }
    for name in unit.channels() {
        if is_token(name) {
            found.push(name_clash(&code::CHANNEL_NAMED_AS_TOKEN, name, "channel", "a token"));
        } else if is_reserved(name) {
            found.push(name_clash(&code::RESERVED_CHANNEL_NAME, name, "channel", CONSTANT));
        } else if unit.mode_names().any(|mode| mode.text == name.text) {
            found.push(name_clash(&code::CHANNEL_NAMED_AS_MODE, name, "channel", "a mode"));
        }
    }
}

fn check_empty_modes(unit: &Unit, found: &mut Vec<Finding>) {
    for (line, name) in unit.mode_names().enumerate() {
        let mut members = unit.lexer_rules().filter(|member| member.mode_line == Some(line));
        if members.all(|member| member.rule.fragment) {
            found.push(empty_mode(name));
        }
    }
}

fn name_clash(code: &'static Code, name: &Text, what: &str, namesake: &str) -> Finding {
    Finding::new(code, name.span, format!("{what} `{}` has the name of {namesake}", name.text))
        .help("rename it; they all become constants of one class")
}

fn empty_mode(name: &Text) -> Finding {
    let message = format!("mode `{}` has no rule that makes a token", name.text);
    Finding::new(&code::EMPTY_MODE, name.span, message).note(
        "a mode's rules are those between it and the next `mode`, less any that are overridden",
    )
}
