//! Reads the `// msll: …` comments of a grammar.
//!
//! `allow(name, …)` or `deny(…)` governs the rule that it is in, beside or above; before the header
//! it governs the file. `entry` marks a rule that users call.

use crate::read::grammar::{Model, ParserRuleId};
use crate::read::syntax::ast::Document;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    Allow,
    Deny,
}

#[derive(PartialEq)]
pub(super) enum DirectiveKind<'a> {
    /// `entry`
    Entry,
    /// `allow(names)` or `deny(names)`
    SetLevel {
        level: Level,
        names: &'a str,
    },
    Malformed,
}

pub(super) struct Directive<'a> {
    pub kind: DirectiveKind<'a>,
    pub comment: Span,
    /// The text that it governs.
    pub scope: Span,
}

pub(super) fn directives(model: &Model) -> Vec<Directive<'_>> {
    let mut found = Vec::new();
    for document in model.units.iter().flat_map(|unit| &unit.documents) {
        for &comment in &document.comments {
            let text = model.sources.text(comment);
            let text = text.trim_end_matches("*/").trim_start_matches(['/', '*']).trim();
            if let Some(rest) = text.strip_prefix("msll:") {
                let scope = scope(model, document, comment);
                found.push(Directive { kind: read_kind(rest.trim()), comment, scope });
            }
        }
    }
    found
}

pub(crate) fn marked_entries(model: &Model) -> impl Iterator<Item = ParserRuleId> {
    let marks = directives(model).into_iter().filter(|mark| mark.kind == DirectiveKind::Entry);
    marks.filter_map(|mark| model.parser_rules.position(|rule| mark.scope.contains(rule.span)))
}

fn read_kind(text: &str) -> DirectiveKind<'_> {
    if text == "entry" {
        return DirectiveKind::Entry;
    }
    let Some((verb, rest)) = text.split_once('(') else { return DirectiveKind::Malformed };
    let Some((names, _)) = rest.split_once(')') else { return DirectiveKind::Malformed };
    match verb.trim() {
        "allow" => DirectiveKind::SetLevel { level: Level::Allow, names },
        "deny" => DirectiveKind::SetLevel { level: Level::Deny, names },
        _ => DirectiveKind::Malformed,
    }
}

fn scope(model: &Model, document: &Document, comment: Span) -> Span {
    if document.header.as_ref().is_some_and(|header| comment < header.span) {
        return document.span;
    }
    let line_of = |offset: u32| model.sources[comment.file].line_index(offset as usize);
    let rules = document.rules.iter().map(|rule| rule.span);
    let items = rules.chain(document.modes.iter().map(|mode| mode.span));
    let is_around_or_beside =
        |item: &Span| item.start < comment.start && line_of(comment.start) <= line_of(item.end);
    if let Some(item) = items.clone().filter(is_around_or_beside).max() {
        return item;
    }
    items.filter(|item| item.start > comment.start).min().unwrap_or(comment)
}
