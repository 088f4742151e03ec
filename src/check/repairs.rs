//! ANTLR's errors that a repair or the export takes away.

use crate::read::grammar::{Model, Side};
use crate::read::repair::repair;
use crate::source::{Code, Finding, Severity, code};

/// ANTLR's findings that do not apply to a grammar which ANTLR sees only as an export.
const REPAIRED_BY_EXPORT: &[&Code] = &[
    &code::FILE_NAME_MISMATCH,
    &code::PARTIAL_LABELS,
    &code::REUSED_ALT_LABEL,
    &code::ALT_LABEL_NAMED_AS_RULE,
    &code::RESERVED_RULE_NAME,
    &code::UNREACHABLE_LITERAL,
    &code::CHANNELS_IN_PARSER,
    &code::CHANNELS_IN_COMBINED,
    &code::CHANNEL_NAMED_AS_TOKEN,
    &code::CHANNEL_NAMED_AS_MODE,
    &code::MODE_NAMED_AS_TOKEN,
    &code::RESERVED_CHANNEL_NAME,
    &code::RESERVED_MODE_NAME,
];

/// The ways in which the engine would loop for ever on the rules as written.
const ENDLESS_LOOPS: &[&Code] = &[
    &code::INDIRECT_LEFT_RECURSION,
    &code::UNSUPPORTED_LEFT_RECURSION,
    &code::NO_BASE_ALTERNATIVE,
    &code::EMPTY_LOOP,
    &code::EMPTY_RECURSION_TAIL,
];

pub(super) fn is_repaired_by_export(finding: &Finding) -> bool {
    REPAIRED_BY_EXPORT.contains(&finding.code)
}

/// Whether the engine cannot run the grammar until this is repaired.
pub(super) fn stops_engine(finding: &Finding) -> bool {
    ENDLESS_LOOPS.contains(&finding.code)
}

pub(super) fn can_repair(model: &Model) -> bool {
    repair(model, Side::Lexer).is_ok() && repair(model, Side::Parser).is_ok()
}

/// Says which errors the export repairs. In a grammar that needs the export anyway, that makes them
/// warnings.
pub(super) fn offer_repairs(model: &Model, found: &mut [Finding]) {
    for finding in found {
        if !stops_engine(finding) || is_in_rule_with_arguments(model, finding) {
            continue;
        }
        let mut offered = finding
            .clone()
            .note("msll runs it as written, and `msll export` rewrites it for ANTLR");
        if model.conventions.needs_conversion {
            offered = offered.ours(Severity::Warning);
        }
        *finding = offered;
    }
}

fn is_in_rule_with_arguments(model: &Model, finding: &Finding) -> bool {
    let mut written = model.parser_rules.iter().flat_map(|rule| rule.definitions());
    written.any(|rule| rule.arguments.is_some() && rule.span.contains(finding.span))
}
