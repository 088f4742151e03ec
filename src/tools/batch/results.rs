//! What every report says about a batch.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use super::{Failure, Report, Subject, Suite, SuiteStatus};
use crate::source::words::count;

const SLOWEST: usize = 5;

pub(crate) struct Row<'a> {
    pub suite: &'a Suite,
    pub report: Report,
    /// Whether it fails the batch: by its status or, with a baseline, by being worse than that.
    pub counts_against: bool,
    /// The batch's flags that a command needs to give the same result.
    pub flags: &'a [String],
}

impl Row<'_> {
    pub fn grammar_name(&self) -> String {
        self.suite.grammar.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn title(&self) -> String {
        format!(
            "{} ({}, {})",
            self.suite.folder,
            self.grammar_name(),
            self.report.start.as_deref().unwrap_or("-")
        )
    }

    /// A shell command that shows the failure in full.
    pub fn command(&self, failure: &Failure) -> String {
        let path = |path: &Path| {
            format!(
                "{}{}",
                if path.to_string_lossy().starts_with('-') { "./" } else { "" },
                path.display()
            )
        };
        let verb = if failure.subject == Subject::Export { "export" } else { "check" };
        let mut words = vec!["msll".to_owned(), verb.to_owned(), path(&self.suite.grammar)];
        words.extend(self.suite.libs.iter().flat_map(|lib| ["--lib".to_owned(), path(lib)]));
        words.extend(
            self.report.start.iter().flat_map(|start| ["--start".to_owned(), start.clone()]),
        );
        words.extend(
            self.suite.encoding.iter().flat_map(|name| ["--encoding".to_owned(), name.clone()]),
        );
        words.extend_from_slice(self.flags);
        match &failure.subject {
            Subject::Input(input) => words.extend(["--samples".to_owned(), path(input)]),
            Subject::Export if !self.suite.inputs.is_empty() => words.extend(
                ["--samples".to_owned()]
                    .into_iter()
                    .chain(self.suite.inputs.iter().map(|input| path(input))),
            ),
            _ => {}
        }
        shlex::try_join(words.iter().map(String::as_str)).unwrap_or_else(|_| words.join(" "))
    }
}

pub(crate) struct Results<'a> {
    pub rows: Vec<Row<'a>>,
    pub time: Duration,
    pub has_baseline: bool,
}

impl Results<'_> {
    /// The constructs found, the slowest grammars, and then the counts by status.
    pub fn summary(&self) -> Vec<String> {
        let (mut statuses, mut constructs) =
            (BTreeMap::<SuiteStatus, usize>::new(), BTreeMap::<&str, usize>::new());
        for report in self.rows.iter().map(|row| &row.report) {
            *statuses.entry(report.status()).or_default() += 1;
            report
                .constructs
                .iter()
                .for_each(|construct| *constructs.entry(construct).or_default() += 1);
        }
        let mut slowest: Vec<&Row> = self.rows.iter().collect();
        slowest.sort_by_key(|row| std::cmp::Reverse(row.report.time));
        let total = |part: fn(&Report) -> usize| {
            self.rows.iter().map(|row| part(&row.report)).sum::<usize>()
        };
        let list = |title: &str, items: Vec<String>| {
            (!items.is_empty()).then(|| format!("{title}: {}", items.join(", ")))
        };
        let (blessed, worse) = (
            total(|report| report.blessed),
            self.rows.iter().filter(|row| row.counts_against).count(),
        );
        let statuses: Vec<String> =
            statuses.iter().map(|(status, number)| format!("{number} {status}")).collect();
        let lines = [
            list(
                "constructs",
                constructs.iter().map(|(name, number)| format!("{name} in {number}")).collect(),
            ),
            list(
                "slowest",
                slowest
                    .iter()
                    .take(SLOWEST)
                    .map(|row| {
                        format!(
                            "{}/{} {} ms",
                            row.suite.folder,
                            row.grammar_name(),
                            row.report.time.as_millis()
                        )
                    })
                    .collect(),
            ),
            (blessed > 0).then(|| format!("wrote {}", count(blessed, "tree file"))),
            Some(format!(
                "{}: {}; {} of {} passed in {:.1} s",
                count(self.rows.len(), "suite"),
                if statuses.is_empty() { "nothing to run".to_owned() } else { statuses.join(", ") },
                total(|report| report.passed),
                count(total(|report| report.inputs), "input"),
                self.time.as_secs_f64()
            )),
            self.has_baseline.then(|| format!("{} worse than the baseline", count(worse, "suite"))),
        ];
        lines.into_iter().flatten().collect()
    }
}
