//! Findings as a SARIF 2.1.0 log, for code scanning.

use indexmap::IndexSet;
use serde_json::{Value, json};

use crate::Diagnostic;
use crate::source::{Code, Sources, Span};

pub(super) fn log(found: &[Diagnostic]) -> Value {
    let codes: IndexSet<&Code> = found.iter().map(|diagnostic| diagnostic.finding.code).collect();
    let rule = |code: &&Code| {
        let text = code.explanation();
        json!({ "id": code.name, "defaultConfiguration": { "level": code.severity.to_string() }, "help": { "text": text, "markdown": text } })
    };
    let result = |Diagnostic { finding, sources }: &Diagnostic| {
        let related = (0..).zip(&finding.related).map(|(id, (span, text))| json!({ "id": id, "physicalLocation": location(sources, *span), "message": { "text": text } }));
        json!({
            "ruleId": finding.code.name,
            "ruleIndex": codes.get_index_of(&finding.code),
            "level": if finding.is_denied { "error".to_owned() } else { finding.severity.to_string() },
            "message": { "text": finding.notes.iter().fold(finding.message.clone(), |text, note| text + "\n" + note) },
            "locations": [{ "physicalLocation": location(sources, finding.span) }],
            "relatedLocations": related.collect::<Value>(),
            "properties": { "antlr": finding.antlr },
        })
    };
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "msll", "version": env!("CARGO_PKG_VERSION"), "rules": codes.iter().map(rule).collect::<Value>() } },
            "columnKind": "unicodeCodePoints",
            "results": found.iter().map(result).collect::<Value>(),
        }],
    })
}

fn location(sources: &Sources, span: Span) -> Value {
    let file = &sources[span.file];
    let [(line, column), (end_line, end_column)] =
        [span.start, span.end].map(|offset| file.position(offset as usize));
    let encode = |byte: u8| match byte {
        b'\\' if cfg!(windows) => "/".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let path: String = file.name().bytes().map(encode).collect();
    json!({
        "artifactLocation": { "uri": if file.path.is_absolute() { format!("file:///{}", path.trim_start_matches('/')) } else { path } },
        "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column },
    })
}
