//! The failures that a project already knows of. `docs/batch.md` gives the format.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::report::{Failure, Report, Subject};
use super::results::Row;
use super::suite::Suite;
use crate::source::{Encoding, Error, SourceFile, write_file};

const FORMAT: u64 = 1;

/// What files of every format have in common.
#[derive(Deserialize)]
#[serde(expecting = "an object with `format` and `suites`")]
struct Header {
    format: Option<u64>,
}

#[derive(Deserialize, Serialize)]
struct BaselineFile {
    format: u64,
    suites: Vec<Entry>,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "an object that describes a suite")]
struct Entry {
    folder: String,
    grammar: String,
    start: String,
    fail: BTreeSet<String>,
    #[serde(rename = "needs-host-code")]
    needs_host_code: BTreeSet<String>,
}

/// What tells one suite from another. The file lists them in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SuiteKey {
    folder: String,
    grammar: String,
    start: String,
}

#[derive(Default)]
pub(crate) struct Baseline {
    entries: BTreeMap<SuiteKey, Entry>,
}

impl Entry {
    fn of(suite: &Suite, report: &Report) -> Entry {
        let mut entry = Entry {
            folder: suite.folder.clone(),
            grammar: suite.grammar_name(),
            start: report.start.clone().unwrap_or_default(),
            fail: BTreeSet::new(),
            needs_host_code: BTreeSet::new(),
        };
        for failure in &report.failures {
            if failure.met_host_code() {
                entry.needs_host_code.insert(name(suite, failure));
            } else {
                entry.fail.insert(name(suite, failure));
            }
        }
        entry
    }

    fn key(&self) -> SuiteKey {
        SuiteKey {
            folder: self.folder.clone(),
            grammar: self.grammar.clone(),
            start: self.start.clone(),
        }
    }
}

/// An input is named by its path from the grammar's folder, so that the checkout may lie anywhere.
fn name(suite: &Suite, failure: &Failure) -> String {
    match &failure.subject {
        Subject::Grammar => "<grammar>".to_owned(),
        Subject::Export => "<export>".to_owned(),
        Subject::Input(input) => {
            let relative =
                suite.grammar.parent().and_then(|folder| input.strip_prefix(folder).ok());
            relative.unwrap_or(input).to_string_lossy().replace('\\', "/")
        }
    }
}

impl BaselineFile {
    /// The format is checked first, since a later one may have other fields.
    fn parse(text: &str) -> Result<BaselineFile, String> {
        let malformed = |error| format!("it is not a baseline: {error}");
        let header: Header = serde_json::from_str(text).map_err(malformed)?;
        match header.format {
            Some(FORMAT) => serde_json::from_str(text).map_err(malformed),
            Some(other) => {
                Err(format!("it has format {other}, and this msll reads format {FORMAT}"))
            }
            None => Err("it is not a baseline, since it has no `format`".to_owned()),
        }
    }
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Baseline, Error> {
        let text = SourceFile::read(path, Encoding::Detect)?.text;
        let file = BaselineFile::parse(&text).map_err(|reason| Error::Read {
            path: path.to_owned(),
            source: std::io::Error::other(reason),
        })?;
        let entries = file.suites.into_iter().map(|entry| (entry.key(), entry)).collect();
        Ok(Baseline { entries })
    }

    /// Whether something fails that passed, or that needed only host code.
    pub fn is_worse(&self, suite: &Suite, report: &Report) -> bool {
        let now = Entry::of(suite, report);
        let Some(known) = self.entries.get(&now.key()) else { return !report.failures.is_empty() };
        let is_new = |name| !known.fail.contains(name) && !known.needs_host_code.contains(name);
        !now.fail.is_subset(&known.fail) || now.needs_host_code.iter().any(is_new)
    }

    /// Replaces what is known of the suites that ran, and keeps the rest.
    pub fn write(mut self, rows: &[Row], path: &Path) -> Result<(), Error> {
        for row in rows {
            self.entries.remove(&Entry::of(row.suite, &row.report).key());
        }
        for row in rows.iter().filter(|row| !row.report.failures.is_empty()) {
            self.add(Entry::of(row.suite, &row.report));
        }
        let file = BaselineFile { format: FORMAT, suites: self.entries.into_values().collect() };
        let text = serde_json::to_string_pretty(&file)
            .map_err(|error| Error::Write { path: path.to_owned(), source: error.into() })?;
        write_file(path, &(text + "\n"))
    }

    /// Suites that differ only in their encoding share an entry.
    fn add(&mut self, mut entry: Entry) {
        if let Some(earlier) = self.entries.remove(&entry.key()) {
            entry.fail.extend(earlier.fail);
            entry.needs_host_code.extend(earlier.needs_host_code);
        }
        self.entries.insert(entry.key(), entry);
    }
}
