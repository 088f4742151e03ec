//! Gives a note on code that did not run once, however many inputs meet that code.

use std::collections::BTreeSet;

use crate::Diagnostic;
use crate::source::{Span, code};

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
