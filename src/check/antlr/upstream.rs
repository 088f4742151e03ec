//! Grammars that only lend their tokens. ANTLR must generate those first, so their faults count.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::check::{Context, antlr_findings};
use crate::source::Finding;

/// Runs last, since some other checks look at every unit already.
pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let Some(upstream) = context.model.upstream() else { return };
    let known: FxHashSet<_> =
        found.iter().map(|finding| (finding.code.name, finding.span)).collect();
    let mut theirs = antlr_findings(&Arc::new(upstream));
    theirs.retain(|finding| !known.contains(&(finding.code.name, finding.span)));
    found.extend(theirs);
}
