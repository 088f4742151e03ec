//! What every report says about a batch.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use super::report::{Failure, Report, Subject, SuiteStatus};
use super::suite::Suite;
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
    pub fn title(&self) -> String {
        let start = self.report.start.as_deref().unwrap_or("-");
        format!("{} ({}, {start})", self.suite.folder, self.suite.grammar_name())
    }

    /// A shell command that shows the failure in full.
    pub fn command(&self, failure: &Failure) -> String {
        let verb = if failure.subject == Subject::Export { "export" } else { "check" };
        let mut words = vec!["msll".to_owned(), verb.to_owned(), argument(&self.suite.grammar)];
        for lib in &self.suite.libs {
            words.extend(["--lib".to_owned(), argument(lib)]);
        }
        if let Some(start) = &self.report.start {
            words.extend(["--start".to_owned(), start.clone()]);
        }
        if let Some(encoding) = &self.suite.encoding {
            words.extend(["--encoding".to_owned(), encoding.clone()]);
        }
        words.extend_from_slice(self.flags);
        let samples = match &failure.subject {
            Subject::Grammar => &[],
            Subject::Export => &self.suite.inputs[..],
            Subject::Input(input) => std::slice::from_ref(input),
        };
        if !samples.is_empty() {
            words.push("--samples".to_owned());
            words.extend(samples.iter().map(|sample| argument(sample)));
        }
        shlex::try_join(words.iter().map(String::as_str)).unwrap_or_else(|_| words.join(" "))
    }
}

/// A path that cannot be mistaken for a flag.
fn argument(path: &Path) -> String {
    let text = path.display().to_string();
    if text.starts_with('-') { format!("./{text}") } else { text }
}

pub(crate) struct Results<'a> {
    pub rows: Vec<Row<'a>>,
    pub time: Duration,
    pub has_baseline: bool,
}

impl Results<'_> {
    /// The constructs found, the slowest grammars, and then the counts by status.
    pub fn summary(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let constructs = self.constructs();
        if !constructs.is_empty() {
            lines.push(format!("constructs: {}", constructs.join(", ")));
        }
        if !self.rows.is_empty() {
            lines.push(format!("slowest: {}", self.slowest().join(", ")));
        }
        let blessed: usize = self.reports().map(|report| report.blessed).sum();
        if blessed > 0 {
            lines.push(format!("wrote {}", count(blessed, "tree file")));
        }
        lines.push(self.totals());
        if self.has_baseline {
            let worse = self.rows.iter().filter(|row| row.counts_against).count();
            lines.push(format!("{} worse than the baseline", count(worse, "suite")));
        }
        lines
    }

    fn reports(&self) -> impl Iterator<Item = &Report> {
        self.rows.iter().map(|row| &row.report)
    }

    fn constructs(&self) -> Vec<String> {
        let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
        for construct in self.reports().flat_map(|report| &report.constructs) {
            *uses.entry(construct).or_default() += 1;
        }
        uses.iter().map(|(name, suites)| format!("{name} in {suites}")).collect()
    }

    fn slowest(&self) -> Vec<String> {
        let mut rows: Vec<&Row> = self.rows.iter().collect();
        rows.sort_by_key(|row| std::cmp::Reverse(row.report.time));
        let describe = |Row { suite, report, .. }: &Row| {
            format!("{}/{} {} ms", suite.folder, suite.grammar_name(), report.time.as_millis())
        };
        rows.into_iter().take(SLOWEST).map(describe).collect()
    }

    fn totals(&self) -> String {
        let mut by_status: BTreeMap<SuiteStatus, usize> = BTreeMap::new();
        for report in self.reports() {
            *by_status.entry(report.status()).or_default() += 1;
        }
        let counts: Vec<String> =
            by_status.iter().map(|(status, suites)| format!("{suites} {status}")).collect();
        let statuses =
            if counts.is_empty() { "nothing to run".to_owned() } else { counts.join(", ") };
        let passed: usize = self.reports().map(|report| report.passed).sum();
        let inputs: usize = self.reports().map(|report| report.inputs).sum();
        format!(
            "{}: {statuses}; {passed} of {} passed in {:.1} s",
            count(self.rows.len(), "suite"),
            count(inputs, "input"),
            self.time.as_secs_f64()
        )
    }
}
