//! What is wrong with a grammar: ANTLR's own findings and msll's, one topic to a file.

mod antlr;
mod context;
mod host_code;

use antlr::{loops, recursion};
use context::{Context, Half};

use crate::grammar::Model;
use crate::source::{Finding, code};

type Check = fn(&Context, &mut Vec<Finding>);

/// Every finding, in the order of the files' text.
pub(crate) fn check(model: &Model) -> Vec<Finding> {
    let mut found = model.findings.clone();
    if model.is_whole {
        let context = Context::new(model);
        antlr::CHECKS.iter().for_each(|check| check(&context, &mut found));
        host_code::check(&context, &mut found);
    }
    found.sort_by_key(|finding| (finding.span.file, finding.span.start));
    found
}

/// The errors that keep the engine from running the grammar.
pub(crate) fn obstacles(model: &Model) -> Vec<Finding> {
    let mut found = model.findings.clone();
    if !model.has_errors() {
        let context = Context::new(model);
        recursion::check(&context, &mut found);
        loops::check(&context, &mut found);
    }
    found.retain(|finding| finding.is_error() && finding.code != &code::EOF_IN_LOOP);
    found
}
