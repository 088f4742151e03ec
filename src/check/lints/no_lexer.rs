//! A grammar that names tokens but has no lexer to make them.

use crate::check::Context;
use crate::read::grammar::no_lexer;
use crate::source::{Finding, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let is_undefined = |finding: &Finding| finding.code == &code::UNDEFINED_TOKEN;
    if context.model.units[0].root().option("tokenVocab").is_some()
        || !found.iter().any(is_undefined)
    {
        return;
    }
    let Some(cause) = no_lexer::finding(context.model) else { return };
    // ANTLR's warnings stay, without advice that would lead away from their common cause.
    for finding in found.iter_mut().filter(|finding| is_undefined(finding)) {
        finding.notes.clear();
        finding.fix = None;
    }
    found.push(cause);
}
