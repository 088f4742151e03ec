//! Applies `--allow`, `--deny`, and the comments that do the same from within a grammar.

use super::directives::{DirectiveKind, Level, directives};
use crate::read::grammar::Model;
use crate::source::{Code, Finding, Severity, Span, code};

#[derive(Clone, Debug, Default)]
pub(crate) struct Control {
    pub allowed: Vec<&'static Code>,
    pub denied: Vec<&'static Code>,
    pub denies_warnings: bool,
}

/// The level that a comment gives to one code.
struct Override {
    scope: Span,
    code: &'static Code,
    level: Level,
}

impl Control {
    /// Errors stay whatever is allowed, since ANTLR will still refuse the grammar. A comment
    /// outranks a flag.
    pub fn apply(&self, model: &Model, found: &mut Vec<Finding>) {
        let overrides = read_overrides(model, found);
        found.retain_mut(|finding| {
            let innermost = overrides
                .iter()
                .filter(|own| own.code == finding.code && own.scope.contains(finding.span))
                .min_by_key(|own| own.scope.range().len());
            let Some(&Override { level, .. }) = innermost else { return self.keeps(finding) };
            finding.is_denied = level == Level::Deny && !finding.is_error();
            level == Level::Deny || finding.is_error()
        });
    }

    /// Marks a finding that the flags deny, and says whether they let it stand.
    pub fn keeps(&self, finding: &mut Finding) -> bool {
        let is_denied_by_name = self.denied.contains(&finding.code);
        let is_denied_warning = self.denies_warnings && finding.severity == Severity::Warning;
        finding.is_denied = (is_denied_by_name || is_denied_warning) && !finding.is_error();
        finding.is_error() || is_denied_by_name || !self.allowed.contains(&finding.code)
    }
}

/// Adds a finding for each comment that cannot be read.
fn read_overrides(model: &Model, found: &mut Vec<Finding>) -> Vec<Override> {
    let mut overrides = Vec::new();
    for directive in directives(model) {
        let complaint =
            |message: &str| Finding::new(&code::BAD_DIRECTIVE, directive.comment, message);
        match directive.kind {
            DirectiveKind::Entry => {}
            DirectiveKind::SetLevel { level, names } => {
                for name in names.split(',') {
                    match Code::find(name.trim()) {
                        Ok(code) => {
                            overrides.push(Override { scope: directive.scope, code, level })
                        }
                        Err(error) => found.push(complaint(&error.to_string())),
                    }
                }
            }
            DirectiveKind::Malformed => found.push(complaint(
                "expected `allow(NAME, …)`, `deny(NAME, …)` or `entry` after `msll:`",
            )),
        }
    }
    overrides
}
