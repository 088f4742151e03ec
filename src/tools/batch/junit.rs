//! A batch as JUnit XML: a test suite for each grammar, and a test case for it and for each input.

use super::{Failure, Results, Row, Subject};
use crate::source::words::escape_markup as escape;

pub(crate) fn report(results: &Results) -> String {
    let suites: String = results.rows.iter().map(suite).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"msll\" \
         time=\"{:.3}\">\n{suites}</testsuites>\n",
        results.time.as_secs_f64()
    )
}

fn suite(row: &Row) -> String {
    let (title, report) = (escape(&row.title()), &row.report);
    let export = report
        .failures
        .iter()
        .any(|failure| failure.subject == Subject::Export)
        .then_some(Subject::Export);
    let subjects: Vec<Subject> = [Subject::Grammar]
        .into_iter()
        .chain(export)
        .chain(row.suite.inputs.iter().cloned().map(Subject::Input))
        .collect();
    let were_run = report.passed
        + report
            .failures
            .iter()
            .filter(|failure| matches!(failure.subject, Subject::Input(_)))
            .count()
        == report.inputs;
    let (mut cases, mut failed, mut skipped) = (String::new(), 0, 0);
    for subject in &subjects {
        let name = match subject {
            Subject::Grammar => row.grammar_name(),
            Subject::Export => "export".to_owned(),
            Subject::Input(input) => input.display().to_string(),
        };
        let failures: Vec<&Failure> =
            report.failures.iter().filter(|failure| failure.subject == *subject).collect();
        let outcome = match failures.first() {
            None if were_run || *subject == Subject::Grammar => String::new(),
            None => {
                skipped += 1;
                "<skipped message=\"not run\"/>".to_owned()
            }
            Some(first) => {
                let is_failure = row.counts_against
                    && (first.needs.is_empty()
                        || report.failures.iter().all(|failure| !failure.needs.is_empty()));
                let tag = if is_failure {
                    failed += 1;
                    "failure"
                } else {
                    skipped += 1;
                    "skipped"
                };
                let needs = first.needs.iter().map(|need| format!("met the {need}"));
                let lines: Vec<String> = failures
                    .iter()
                    .map(|failure| failure.message.clone())
                    .chain(needs)
                    .chain([row.command(first)])
                    .collect();
                format!(
                    "<{tag} message=\"{}\">{}</{tag}>",
                    escape(&first.message),
                    escape(&lines.join("\n"))
                )
            }
        };
        cases += &format!(
            "    <testcase classname=\"{title}\" name=\"{}\">{outcome}</testcase>\n",
            escape(&name)
        );
    }
    format!(
        "  <testsuite name=\"{title}\" tests=\"{}\" failures=\"{failed}\" errors=\"0\" \
         skipped=\"{skipped}\" time=\"{:.3}\">\n{cases}  </testsuite>\n",
        subjects.len(),
        report.time.as_secs_f64()
    )
}
