//! Words the errors with which host code ended a run or rejected an input.

use crate::run::context::ParseContext;
use crate::run::host::{HostError, HostErrorKind, Location};
use crate::source::{Finding, Span, code, words};

/// Code that reports in a loop would bury the first errors.
const MAX_SHOWN: usize = 20;

/// Adds the Java files that the findings point into to the context's sources.
pub(in crate::run) fn findings(context: &mut ParseContext) -> Vec<Finding> {
    let report = context.report;
    let limit =
        report.errors.iter().skip(MAX_SHOWN).find(|error| error.kind == HostErrorKind::Limit);
    report.errors.iter().take(MAX_SHOWN).chain(limit).map(|error| finding(context, error)).collect()
}

fn finding(context: &mut ParseContext, error: &HostError) -> Finding {
    let text = &context.input.text;
    let start = (0..=error.offset.min(text.len())).rfind(|&at| text.is_char_boundary(at));
    let start = start.unwrap_or_default();
    let span = Span::new(context.file, start..start + first_character_length(text, start));
    let message = words::printable(&words::clip(&error.message, 300));
    let (finding, label) = match error.kind {
        HostErrorKind::Reported => {
            (Finding::new(&code::HOST_ERROR, span, message), "reported here")
        }
        HostErrorKind::Thrown => {
            let message = format!("the grammar's code throws {message}");
            (Finding::new(&code::HOST_ERROR, span, message), "thrown here")
        }
        HostErrorKind::Limit => {
            let message = format!("the grammar's code has passed the limit on {message}");
            (Finding::new(&code::LIMIT, span, message), "it was running here")
        }
    };
    let program = context.compiled.host.as_ref();
    match program.and_then(|program| program.locate(&error.trace)) {
        None => finding,
        Some(Location::Grammar(span)) => finding.related(span, label),
        Some(Location::Java { file, offset }) => {
            let end = offset + first_character_length(&file.text, offset);
            finding.related(Span::new(context.sources.add(file), offset..end), label)
        }
    }
}

fn first_character_length(text: &str, offset: usize) -> usize {
    text.get(offset..).and_then(|rest| rest.chars().next()).map_or(0, char::len_utf8)
}
