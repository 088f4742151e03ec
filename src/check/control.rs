//! `--allow`, `--deny`, and the comments that do the same from within a grammar.
//!
//! `// msll: allow(name, …)` or `deny(…)` governs the rule that it is in, beside or
//! above; before the header it governs the file. `// msll: entry` marks a rule that users call.

use crate::read::grammar::{Model, RuleId};
use crate::read::syntax::ast::Document;
use crate::source::{Code, Finding, Severity, Span, code};

#[derive(Clone, Debug, Default)]
pub(crate) struct Control {
    pub allowed: Vec<&'static Code>,
    pub denied: Vec<&'static Code>,
    pub denies_warnings: bool,
}

/// The text after `msll:` in each comment that has it, the comment, and what it governs.
fn directives(model: &Model) -> impl Iterator<Item = (&str, Span, Span)> {
    model.units.iter().flat_map(|unit| &unit.documents).flat_map(move |document| {
        document.comments.iter().filter_map(move |&comment| {
            let text = model
                .sources
                .text(comment)
                .trim_end_matches("*/")
                .trim_start_matches(['/', '*'])
                .trim();
            Some((text.strip_prefix("msll:")?.trim(), comment, scope(model, document, comment)))
        })
    })
}

fn scope(model: &Model, document: &Document, comment: Span) -> Span {
    if document.header.as_ref().is_some_and(|header| comment < header.span) {
        return document.span;
    }
    let file = &model.sources[comment.file];
    let items = || {
        document
            .rules
            .iter()
            .map(|rule| rule.span)
            .chain(document.modes.iter().map(|mode| mode.span))
    };
    let is_at = |item: &Span| {
        item.start < comment.start
            && file.line_index(comment.start as usize) <= file.line_index(item.end as usize)
    };
    items()
        .filter(is_at)
        .max()
        .or_else(|| items().filter(|item| item.start > comment.start).min())
        .unwrap_or(comment)
}

pub(crate) fn marked_entries(model: &Model) -> impl Iterator<Item = RuleId> {
    let marks = directives(model).filter(|directive| directive.0 == "entry");
    marks.filter_map(|(_, _, scope)| {
        model.parser_rules.iter().position(|rule| scope.contains(rule.span))
    })
}

impl Control {
    /// Errors stay whatever is allowed, since ANTLR will still refuse the grammar. A comment
    /// outranks a flag.
    pub fn apply(&self, model: &Model, found: &mut Vec<Finding>) {
        let mut local: Vec<(Span, &Code, bool)> = Vec::new();
        for (text, comment, scope) in directives(model).filter(|directive| directive.0 != "entry") {
            let mut complain =
                |message: String| found.push(Finding::new(&code::BAD_DIRECTIVE, comment, message));
            match text
                .split_once('(')
                .and_then(|(verb, rest)| Some((verb.trim(), rest.split_once(')')?.0)))
            {
                Some((verb @ ("allow" | "deny"), names)) => {
                    for name in names.split(',') {
                        Code::find(name.trim()).map_or_else(
                            |error| complain(error.to_string()),
                            |code| local.push((scope, code, verb == "deny")),
                        );
                    }
                }
                _ => complain(
                    "expected `allow(NAME, …)`, `deny(NAME, …)` or `entry` after `msll:`"
                        .to_owned(),
                ),
            }
        }
        found.retain_mut(|finding| {
            let nearest = local
                .iter()
                .filter(|(scope, code, _)| *code == finding.code && scope.contains(finding.span))
                .min_by_key(|entry| entry.0.range().len());
            match nearest {
                Some(&(_, _, is_denied)) => decide(finding, !is_denied, is_denied),
                None => self.keeps(finding),
            }
        });
    }

    /// Marks a finding that the flags deny, and says whether they let it stand.
    pub fn keeps(&self, finding: &mut Finding) -> bool {
        let is_named = self.denied.contains(&finding.code);
        let is_allowed = self.allowed.contains(&finding.code) && !is_named;
        decide(
            finding,
            is_allowed,
            is_named || (self.denies_warnings && finding.severity == Severity::Warning),
        )
    }
}

fn decide(finding: &mut Finding, is_allowed: bool, is_denied: bool) -> bool {
    finding.is_denied = is_denied && !finding.is_error();
    finding.is_error() || !is_allowed
}
