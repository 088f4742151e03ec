//! Findings as a SARIF 2.1.0 log, for code scanning.

use std::path::Path;

use indexmap::IndexSet;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::Diagnostic;
use crate::source::{Code, Severity, Sources, Span};

pub(super) fn log(found: &[Diagnostic]) -> Value {
    let codes: IndexSet<&Code> = found.iter().map(|diagnostic| diagnostic.finding.code).collect();
    let rule = |code: &&Code| {
        let text = code.explanation();
        json!({
            "id": code.name,
            "defaultConfiguration": { "level": code.severity.to_string() },
            "help": { "text": text, "markdown": text },
        })
    };
    let result = |Diagnostic { finding, sources }: &Diagnostic| {
        let related = (0..).zip(&finding.related).map(|(id, (span, text))| {
            json!({
                "id": id,
                "physicalLocation": location(sources, *span),
                "message": { "text": text },
            })
        });
        let level = if finding.is_denied { Severity::Error } else { finding.severity };
        let text =
            finding.notes.iter().fold(finding.message.clone(), |text, note| text + "\n" + note);
        json!({
            "ruleId": finding.code.name,
            "ruleIndex": codes.get_index_of(&finding.code),
            "level": level.to_string(),
            "message": { "text": text },
            "locations": [{ "physicalLocation": location(sources, finding.span) }],
            "relatedLocations": related.collect::<Value>(),
            "properties": { "antlr": finding.antlr },
        })
    };
    let driver = json!({
        "name": "msll",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": codes.iter().map(rule).collect::<Value>(),
    });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "columnKind": "unicodeCodePoints",
            "results": found.iter().map(result).collect::<Value>(),
        }],
    })
}

fn location(sources: &Sources, span: Span) -> Value {
    let file = &sources[span.file];
    let [(line, column), (end_line, end_column)] =
        [span.start, span.end].map(|offset| file.position(offset as usize));
    json!({
        "artifactLocation": { "uri": uri(&file.path) },
        "region": {
            "startLine": line,
            "startColumn": column,
            "endLine": end_line,
            "endColumn": end_column,
        },
    })
}

/// A `file:` URI or, for a relative path, a relative reference.
pub(super) fn uri(path: &Path) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let text = utf8_percent_encode(
        &path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
        ESCAPED,
    )
    .to_string();
    if path.is_absolute() { format!("file:///{}", text.trim_start_matches('/')) } else { text }
}
