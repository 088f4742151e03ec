//! A batch as Markdown for a CI summary: the totals, and each suite that does not pass.

use super::{Results, Row, SuiteStatus};
use crate::source::words;

pub(crate) fn report(results: &Results) -> String {
    let summary: String =
        results.summary().iter().rev().map(|line| format!("- {}\n", escape(line))).collect();
    let mut rows: Vec<&Row> = results
        .rows
        .iter()
        .filter(|row| row.report.status() >= SuiteStatus::NeedsHostCode)
        .collect();
    rows.sort_by_key(|row| std::cmp::Reverse((row.counts_against, row.report.status())));
    let line = |row: &&Row| {
        let (report, first) = (&row.report, &row.report.failures[0]);
        let status = format!(
            "{}{}",
            report.status(),
            if results.has_baseline && row.counts_against { ", worse" } else { "" }
        );
        let cells = [
            status,
            row.title(),
            format!("{}/{}", report.passed, report.inputs),
            words::clip(&first.message, 300),
            words::list(report.needs(), "and", 3),
            row.command(first),
        ];
        format!("| {} |\n", cells.map(|cell| escape(&cell)).join(" | "))
    };
    let head = if rows.is_empty() {
        ""
    } else {
        "\n| Status | Suite | Passed | First failure | Host code met | To reproduce |\n| --- | --- \
         | --- | --- | --- | --- |\n"
    };
    format!("## msll batch\n\n{summary}{head}{}", rows.iter().map(line).collect::<String>())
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
