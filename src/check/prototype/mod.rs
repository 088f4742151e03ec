//! `--for msll`: what the paper's Java prototype would refuse, loop on, or read differently.

mod lexing;
mod parsing;
mod syntax;

pub(super) use lexing::check as check_lexer;
pub(super) use parsing::check as check_parser;

use super::{Context, stops_engine};
use crate::source::{Finding, Severity, Span, code};

fn refuses(span: Span, what: &str) -> Finding {
    Finding::new(&code::PROTOTYPE_REFUSES, span, format!("the prototype refuses {what}"))
}

fn differs(span: Span, how: &str) -> Finding {
    Finding::new(&code::PROTOTYPE_DIFFERS, span, format!("the prototype {how}"))
}

/// Judges ANTLR's findings anew, and adds those that need only the grammar's text.
pub(super) fn reassess(context: &Context, found: &mut Vec<Finding>) {
    let loading = context.model.findings.len();
    for (index, finding) in std::mem::take(found).into_iter().enumerate() {
        let is = |code| finding.code == code;
        found.extend(if stops_engine(&finding) {
            Some(
                finding
                    .ours(Severity::Error)
                    .note("the prototype loads this, and then never finishes"),
            )
        } else if is(&code::UNDEFINED_TOKEN) || is(&code::IMPLICIT_LITERAL) {
            Some(
                Finding { notes: Vec::new(), ..finding }
                    .ours(Severity::Error)
                    .note("the prototype makes no token by itself, and refuses this"),
            )
        } else if is(&code::EMPTY_TOKEN) {
            Some(finding.ours(Severity::Warning).note("the prototype then never finishes either"))
        } else {
            // Whatever else only ANTLR minds is beside the point, and the notes are replaced below.
            (index < loading).then_some(finding)
        });
    }
    syntax::check(context, found);
    parsing::check_rules(context, found);
}
