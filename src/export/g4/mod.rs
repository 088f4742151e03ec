//! Writes a grammar as ANTLR needs it, changing only what must change.
//!
//! Each rewrite has a file and adds edits to one [`Patch`](patch::Patch) of the original text, so
//! comments and layout survive. Later rewrites may move text that earlier ones edited.

mod channels;
mod comments;
mod draft;
mod elements;
mod headers;
mod labels;
mod language;
mod names;
mod output;
mod patch;
mod predicates;
mod print;
mod regex;
mod remarks;
mod repaired_rule;
mod repairs;
mod repeated;
mod start;
mod tokens;

use draft::Draft;
pub use language::Language;
pub use output::{Export, ExportedFile};

use std::sync::Arc;

use crate::check;
use crate::read::grammar::{Model, Rule};
use crate::source::{Code, Diagnostic, Error, Finding, Severity, code, words};

type Rewrite = fn(&mut Draft);

/// In order: edits within elements, then within rules, then those that move or add rules.
const DIALECT_REWRITES: &[Rewrite] = &[
    names::rewrite,
    elements::rewrite,
    regex::rewrite,
    predicates::rewrite,
    channels::rewrite,
    start::rewrite,
    labels::rewrite,
    repeated::rewrite,
    tokens::rewrite,
];

/// The exported files, which ANTLR will accept, or what stands in their way. The model must have
/// loaded without errors. `start` names a rule that users call.
pub(crate) fn export(
    model: &Arc<Model>,
    language: Language,
    start: Option<&str>,
) -> Result<Export, Error> {
    let original_findings = check::antlr_findings(model);
    let mut draft = Draft::new(model, language);
    rewrite_notation(&mut draft, &original_findings);
    refuse_errors(model.sources.attach(draft.findings.clone()))?;

    let mut export = Export::new(draft)?;
    let unrepaired = export.model.clone();
    let repairs = repairs::rewrite(&unrepaired, start.map(|start| export.new_name(start)));
    export.amend(model, repairs)?;
    refuse_errors(export.diagnostics.clone())?;
    export.diagnostics.extend(model.sources.attach(check::chosen_readings(model)));

    refuse_antlr_errors(model, &original_findings, &export)?;
    Ok(export)
}

/// A grammar in ANTLR's notation gets only the rewrites that its findings call for.
fn rewrite_notation(draft: &mut Draft, findings: &[Finding]) {
    headers::rewrite(draft);
    if draft.model.conventions.needs_conversion {
        for rewrite in DIALECT_REWRITES {
            rewrite(draft);
        }
        return;
    }
    let has_any = |codes: &[&Code]| findings.iter().any(|finding| codes.contains(&finding.code));
    if has_any(&[&code::UNDEFINED_LITERAL]) {
        elements::rewrite(draft);
        tokens::rewrite(draft);
    }
    if has_any(&[&code::PARTIAL_LABELS, &code::REUSED_ALT_LABEL, &code::ALT_LABEL_NAMED_AS_RULE]) {
        labels::rewrite(draft);
    }
}

/// Fails if ANTLR would refuse the finished export.
fn refuse_antlr_errors(
    model: &Model,
    original_findings: &[Finding],
    export: &Export,
) -> Result<(), Error> {
    let mut errors = export.model.sources.attach(check::antlr_findings(&export.model));
    errors.retain(Diagnostic::is_error);
    // Errors that the export left as they were read better in the author's own text.
    let inherited = original_findings
        .iter()
        .filter(|finding| errors.iter().any(|error| error.finding.code == finding.code))
        .map(|finding| Finding { severity: Severity::Error, ..finding.clone() });
    refuse_errors(model.sources.attach(inherited))?;
    let caused = errors.iter().map(|error| caused_by_rewrite(model, export, &error.finding));
    refuse_errors(model.sources.attach(caused))
}

/// Reports an error that only the export has at the author's rule, as the export is in no file.
fn caused_by_rewrite(model: &Model, export: &Export, error: &Finding) -> Finding {
    let holds_error =
        |rule: &&Rule| rule.definitions().iter().any(|own| own.span.contains(error.span));
    let new = export.model.parser_rules.iter().chain(&export.model.lexer_rules).find(holds_error);
    let old = new.and_then(|new| export.original_rule(model, &new.name));
    let subject = old.map_or("the grammar".to_owned(), |old| format!("`{}`", old.name));
    let file = &export.model.sources[error.span.file];
    let line =
        file.text.lines().nth(file.line_index(error.span.start as usize)).unwrap_or_default();
    let number = error.antlr.map(|number| format!(" {number}")).unwrap_or_default();
    Finding::new(
        &code::CANNOT_EXPORT,
        old.map_or(model.head_span(), |old| old.span),
        format!("once {subject} is rewritten, ANTLR gives error{number}: {}", error.message),
    )
    .note(format!("the rewrite reads `{}`", words::clip(line.trim(), 200)))
    .help(
        "rules that go inline share one scope and lose the label on their use: rename the labels \
         that clash, or rewrite the rule yourself",
    )
}

fn refuse_errors(mut found: Vec<Diagnostic>) -> Result<(), Error> {
    found.retain(Diagnostic::is_error);
    if found.is_empty() { Ok(()) } else { Err(Error::Grammar(found)) }
}
