//! A batch as Markdown for a CI summary: the totals, and each suite that does not pass.

use super::{Results, Row};
use crate::source::words;

const TABLE_HEAD: &str = "
| Status | Suite | Passed | First failure | Host code met | To reproduce |
| --- | --- | --- | --- | --- | --- |
";

pub(crate) fn report(results: &Results) -> String {
    let mut text = "## msll batch\n\n".to_owned();
    for line in results.summary().iter().rev() {
        text += &format!("- {}\n", escape(line));
    }
    let mut failing: Vec<&Row> =
        results.rows.iter().filter(|row| !row.report.failures.is_empty()).collect();
    failing.sort_by_key(|row| std::cmp::Reverse((row.counts_against, row.report.status())));
    if !failing.is_empty() {
        text += TABLE_HEAD;
    }
    for row in failing {
        text += &table_row(results, row);
    }
    text
}

fn table_row(results: &Results, row: &Row) -> String {
    let report = &row.report;
    let first = &report.failures[0];
    let remark = if results.has_baseline && row.counts_against { ", worse" } else { "" };
    let cells = [
        format!("{}{remark}", report.status()),
        row.title(),
        format!("{}/{}", report.passed, report.inputs),
        words::clip(&first.message, 300),
        words::list(report.needs(), "and", 3),
        row.command(first),
    ];
    format!("| {} |\n", cells.map(|cell| escape(&cell)).join(" | "))
}

/// Text that stays text in a line or a table cell.
fn escape(text: &str) -> String {
    let escape = |character: char| match character {
        '<' | '>' | '&' | '|' | '@' => format!("&#{};", u32::from(character)),
        '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '$' | '#' | '!' => format!("\\{character}"),
        _ => character.to_string(),
    };
    words::printable(text).chars().map(escape).collect()
}
