//! A batch as JUnit XML: a test suite for each grammar, and a test case for it and for each input.

use std::io;
use std::time::Duration;

use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::name::QName;

use super::report::{Failure, Subject};
use super::results::{Results, Row};
use crate::source::words::escape_markup;

type Writer = quick_xml::Writer<Vec<u8>>;

struct TestCase {
    name: String,
    outcome: Outcome,
}

enum Outcome {
    Passed,
    NotRun,
    Failed(Explanation),
    /// It failed, but host code or the baseline excuses that.
    Excused(Explanation),
}

struct Explanation {
    message: String,
    details: String,
}

pub(crate) fn report(results: &Results) -> String {
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    write_document(&mut writer, results).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&writer.into_inner()).into_owned() + "\n"
}

fn test_cases(row: &Row) -> Vec<TestCase> {
    let report = &row.report;
    let failed_inputs = report.failures.iter().filter_map(Failure::input).count();
    let inputs_were_run = report.passed + failed_inputs == report.inputs;

    let grammar = failure_of(row, &Subject::Grammar).unwrap_or(Outcome::Passed);
    let mut cases = vec![TestCase { name: row.suite.grammar_name(), outcome: grammar }];
    if let Some(outcome) = failure_of(row, &Subject::Export) {
        cases.push(TestCase { name: "export".to_owned(), outcome });
    }
    for input in &row.suite.inputs {
        let otherwise = if inputs_were_run { Outcome::Passed } else { Outcome::NotRun };
        let outcome = failure_of(row, &Subject::Input(input.clone())).unwrap_or(otherwise);
        cases.push(TestCase { name: input.display().to_string(), outcome });
    }
    cases
}

fn failure_of(row: &Row, subject: &Subject) -> Option<Outcome> {
    let all = &row.report.failures;
    let own: Vec<&Failure> = all.iter().filter(|failure| failure.subject == *subject).collect();
    let first = own.first()?;
    let mut lines: Vec<String> = own.iter().map(|failure| failure.message.clone()).collect();
    lines.extend(first.needs.iter().map(|need| format!("met the {need}")));
    lines.push(row.command(first));
    let explanation = Explanation { message: first.message.clone(), details: lines.join("\n") };
    // A suite that fails the batch must show a failure, even if all of its own met host code.
    if row.counts_against && (!first.met_host_code() || all.iter().all(Failure::met_host_code)) {
        Some(Outcome::Failed(explanation))
    } else {
        Some(Outcome::Excused(explanation))
    }
}

fn write_document(writer: &mut Writer, results: &Results) -> io::Result<()> {
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    writer
        .create_element("testsuites")
        .with_attribute(attribute("name", "msll"))
        .with_attribute(time(results.time))
        .write_inner_content(|writer| {
            results.rows.iter().try_for_each(|row| write_suite(writer, row))
        })?;
    Ok(())
}

fn write_suite(writer: &mut Writer, row: &Row) -> io::Result<()> {
    let title = row.title();
    let cases = test_cases(row);
    let failed = cases.iter().filter(|case| matches!(case.outcome, Outcome::Failed(_))).count();
    let passed = cases.iter().filter(|case| matches!(case.outcome, Outcome::Passed)).count();
    writer
        .create_element("testsuite")
        .with_attribute(attribute("name", &title))
        .with_attribute(attribute("tests", cases.len()))
        .with_attribute(attribute("failures", failed))
        .with_attribute(attribute("errors", 0))
        .with_attribute(attribute("skipped", cases.len() - passed - failed))
        .with_attribute(time(row.report.time))
        .write_inner_content(|writer| {
            cases.iter().try_for_each(|case| write_case(writer, &title, case))
        })?;
    Ok(())
}

fn write_case(writer: &mut Writer, suite_title: &str, case: &TestCase) -> io::Result<()> {
    writer
        .create_element("testcase")
        .with_attribute(attribute("classname", suite_title))
        .with_attribute(attribute("name", &case.name))
        .write_inner_content(|writer| {
            stay_on_line(writer)?;
            write_outcome(writer, &case.outcome)?;
            stay_on_line(writer)
        })?;
    Ok(())
}

fn write_outcome(writer: &mut Writer, outcome: &Outcome) -> io::Result<()> {
    let (tag, explanation) = match outcome {
        Outcome::Passed => return Ok(()),
        Outcome::NotRun => {
            let skipped = writer.create_element("skipped");
            skipped.with_attribute(attribute("message", "not run")).write_empty()?;
            return Ok(());
        }
        Outcome::Failed(explanation) => ("failure", explanation),
        Outcome::Excused(explanation) => ("skipped", explanation),
    };
    writer
        .create_element(tag)
        .with_attribute(attribute("message", &explanation.message))
        .write_text_content(BytesText::from_escaped(escape_markup(&explanation.details)))?;
    Ok(())
}

/// The writer breaks no line after text, even if that is empty.
fn stay_on_line(writer: &mut Writer) -> io::Result<()> {
    writer.write_event(Event::Text(BytesText::new("")))
}

/// Escaped here, since the writer would let through the control characters that XML forbids.
fn attribute(name: &'static str, value: impl ToString) -> Attribute<'static> {
    Attribute { key: QName(name), value: escape_markup(&value.to_string()).into() }
}

fn time(duration: Duration) -> Attribute<'static> {
    attribute("time", format!("{:.3}", duration.as_secs_f64()))
}
