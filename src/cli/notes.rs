//! Tells of code that did not run once for a command, however many inputs meet it.

use std::collections::BTreeSet;

use super::console::Console;
use crate::Diagnostic;
use crate::run::{Compiled, never_run};
use crate::source::{Span, code, words};

#[derive(Default)]
pub(super) struct GivenNotes {
    given: BTreeSet<(Span, String)>,
}

impl GivenNotes {
    /// False for such a note if it has been seen before.
    pub fn admits(&mut self, diagnostic: &Diagnostic) -> bool {
        let finding = &diagnostic.finding;
        let is_on_code = [&code::ASSUMED_PREDICATE, &code::SKIPPED_CODE].contains(&finding.code);
        !is_on_code || self.given.insert((finding.span, finding.message.clone()))
    }
}

/// For a command that runs inputs of its own making, and so shows no notes on each.
pub(super) fn remark_on_skipped_code(compiled: &Compiled, console: &mut Console) {
    let model = &compiled.model;
    let pieces: Vec<_> = never_run(compiled).iter().map(|code| code.describe(model)).collect();
    if !pieces.is_empty() {
        let file = model.sources[model.head_span().file].name();
        let pieces = words::list(pieces, "and", 3);
        console.remark(format_args!("note: {file} ran without its {pieces}"));
    }
}
