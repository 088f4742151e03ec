//! Findings as a SARIF 2.1.0 log, for code scanning. The types are named as in the standard.

use indexmap::IndexSet;
use serde::Serialize;

use super::uri::uri;
use crate::source::{Code, Diagnostic, Severity, Sources, Span};

#[derive(Serialize)]
pub(super) struct Log {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run {
    tool: Tool,
    column_kind: &'static str,
    results: Vec<SarifResult>,
}

#[derive(Serialize)]
struct Tool {
    driver: ToolComponent,
}

#[derive(Serialize)]
struct ToolComponent {
    name: &'static str,
    version: &'static str,
    rules: Vec<ReportingDescriptor>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ReportingDescriptor {
    id: &'static str,
    default_configuration: ReportingConfiguration,
    help: MultiformatMessage,
}

#[derive(Serialize)]
struct ReportingConfiguration {
    level: String,
}

#[derive(Serialize)]
struct MultiformatMessage {
    text: &'static str,
    markdown: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SarifResult {
    rule_id: &'static str,
    rule_index: usize,
    level: String,
    message: Message,
    locations: [Location; 1],
    related_locations: Vec<RelatedLocation>,
    properties: Properties,
}

#[derive(Serialize)]
struct Message {
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Location {
    physical_location: PhysicalLocation,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RelatedLocation {
    id: usize,
    physical_location: PhysicalLocation,
    message: Message,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PhysicalLocation {
    artifact_location: ArtifactLocation,
    region: Region,
}

#[derive(Serialize)]
struct ArtifactLocation {
    uri: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: usize,
    start_column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
struct Properties {
    antlr: Option<u16>,
}

pub(super) fn log(found: &[Diagnostic]) -> Log {
    let mut codes = IndexSet::new();
    let mut results = Vec::new();
    for diagnostic in found {
        let (rule_index, _) = codes.insert_full(diagnostic.finding.code);
        results.push(result(diagnostic, rule_index));
    }
    let driver = ToolComponent {
        name: "msll",
        version: env!("CARGO_PKG_VERSION"),
        rules: codes.into_iter().map(descriptor).collect(),
    };
    Log {
        schema: "https://json.schemastore.org/sarif-2.1.0.json",
        version: "2.1.0",
        runs: [Run { tool: Tool { driver }, column_kind: "unicodeCodePoints", results }],
    }
}

fn descriptor(code: &Code) -> ReportingDescriptor {
    let text = code.explanation();
    ReportingDescriptor {
        id: code.name,
        default_configuration: ReportingConfiguration { level: code.severity.to_string() },
        help: MultiformatMessage { text, markdown: text },
    }
}

fn result(Diagnostic { finding, sources }: &Diagnostic, rule_index: usize) -> SarifResult {
    let level = if finding.is_denied { Severity::Error } else { finding.severity };
    let mut text = finding.message.clone();
    for note in &finding.notes {
        text.push('\n');
        text.push_str(note);
    }
    let related = finding.related.iter().enumerate().map(|(id, (span, text))| RelatedLocation {
        id,
        physical_location: physical_location(sources, *span),
        message: Message { text: text.clone() },
    });
    SarifResult {
        rule_id: finding.code.name,
        rule_index,
        level: level.to_string(),
        message: Message { text },
        locations: [Location { physical_location: physical_location(sources, finding.span) }],
        related_locations: related.collect(),
        properties: Properties { antlr: finding.antlr },
    }
}

fn physical_location(sources: &Sources, span: Span) -> PhysicalLocation {
    let file = &sources[span.file];
    let (start_line, start_column) = file.position(span.start as usize);
    let (end_line, end_column) = file.position(span.end as usize);
    PhysicalLocation {
        artifact_location: ArtifactLocation { uri: uri(&file.path) },
        region: Region { start_line, start_column, end_line, end_column },
    }
}
