//! The target language, and the finding for a name that breaks it.

use crate::check::Context;
use crate::source::{Finding, Span, code, words};

/// The `language` option, if the grammar has one.
pub(super) fn named_target<'a>(context: &Context<'a>) -> Option<&'a str> {
    context.model.named_target()
}

/// Without a `language` option the target is chosen on the command line, and can be any.
pub(super) fn may_target(context: &Context, target: &str) -> bool {
    named_target(context).is_none_or(|named| named == target)
}

pub(super) fn name_clash(span: Span, name: &str, targets: &[&str], reason: &str) -> Finding {
    let targets = words::list(targets, "and", 3);
    let message = format!("the name `{name}` breaks the parser that ANTLR generates for {targets}");
    Finding::new(&code::TARGET_NAME_CLASH, span, message)
        .note(reason)
        .help(format!("rename it, say to `{name}_`"))
}
