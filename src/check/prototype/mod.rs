//! `--for msll`: what the paper's Java prototype would refuse, loop on, or read differently.

mod lexing;
mod parsing;
mod syntax;
mod wording;

pub(super) use lexing::check as check_lexer;
pub(super) use parsing::check as check_parser;

use super::Context;
use super::repairs::stops_engine;
use crate::source::{Finding, Severity, code};

/// Judges ANTLR's findings anew, and adds those that need only the grammar's text. `found` starts
/// with the findings of loading, which stay; of the others, those that matter only to ANTLR go.
pub(super) fn reassess(context: &Context, found: &mut Vec<Finding>) {
    let from_loading = context.model.findings.len();
    for (index, mut finding) in std::mem::take(found).into_iter().enumerate() {
        if stops_engine(&finding) {
            let note = "the prototype loads this, and then never finishes";
            found.push(finding.ours(Severity::Error).note(note));
        } else if [&code::UNDEFINED_TOKEN, &code::IMPLICIT_LITERAL].contains(&finding.code) {
            finding.notes.clear();
            let note = "the prototype makes no token by itself, and refuses this";
            found.push(finding.ours(Severity::Error).note(note));
        } else if finding.code == &code::EMPTY_TOKEN {
            let note = "the prototype then never finishes either";
            found.push(finding.ours(Severity::Warning).note(note));
        } else if index < from_loading {
            found.push(finding);
        }
    }
    syntax::check(context, found);
    parsing::check_rules(context, found);
}
