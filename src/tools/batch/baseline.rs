//! The failures that a project already knows of. `docs/batch.md` gives the format.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};

use super::{Failure, Report, Row, Subject, Suite};
use crate::source::{Encoding, Error, SourceFile, write_file};

const FORMAT: u64 = 1;

/// A suite's folder, grammar file and start rule.
type Key = [String; 3];

#[derive(Default)]
struct Known {
    failing: BTreeSet<String>,
    needing_host_code: BTreeSet<String>,
}

#[derive(Default)]
pub(crate) struct Baseline(BTreeMap<Key, Known>);

fn key(suite: &Suite, report: &Report) -> Key {
    [
        suite.folder.clone(),
        suite.grammar.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        report.start.clone().unwrap_or_default(),
    ]
}

/// An input by its path from the grammar's folder, so that the checkout may lie anywhere.
fn name(suite: &Suite, failure: &Failure) -> String {
    match &failure.subject {
        Subject::Grammar => "<grammar>".to_owned(),
        Subject::Export => "<export>".to_owned(),
        Subject::Input(input) => suite
            .grammar
            .parent()
            .and_then(|folder| input.strip_prefix(folder).ok())
            .unwrap_or(input)
            .to_string_lossy()
            .replace('\\', "/"),
    }
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Baseline, Error> {
        let invalid = |reason: String| Error::Read {
            path: path.to_owned(),
            source: std::io::Error::other(reason),
        };
        let stored: Value = serde_json::from_str(&SourceFile::read(path, Encoding::Detect)?.text)
            .map_err(|error| invalid(format!("it is not a baseline: {error}")))?;
        match stored["format"].as_u64() {
            Some(FORMAT) => {}
            Some(other) => {
                return Err(invalid(format!(
                    "it has format {other}, and this msll reads format {FORMAT}"
                )));
            }
            None => {
                return Err(invalid("it is not a baseline, since it has no `format`".to_owned()));
            }
        }
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let names = |value: &Value| value.as_array()?.iter().map(text).collect::<Option<_>>();
        let entry = |suite: &Value| {
            Some((
                [text(&suite["folder"])?, text(&suite["grammar"])?, text(&suite["start"])?],
                Known {
                    failing: names(&suite["fail"])?,
                    needing_host_code: names(&suite["needs-host-code"])?,
                },
            ))
        };
        let suites = stored["suites"]
            .as_array()
            .ok_or_else(|| invalid("it has no list of `suites`".to_owned()))?;
        let entries = (1..).zip(suites).map(|(number, suite)| {
            entry(suite).ok_or_else(|| {
                invalid(format!("suite {number} lacks a field, or has one of the wrong type"))
            })
        });
        entries.collect::<Result<_, _>>().map(Baseline)
    }

    /// Whether something fails that passed, or that needed only host code.
    pub fn is_worse(&self, suite: &Suite, report: &Report) -> bool {
        let known = self.0.get(&key(suite, report));
        report.failures.iter().any(|failure| {
            let name = name(suite, failure);
            !known.is_some_and(|known| {
                known.failing.contains(&name)
                    || (!failure.needs.is_empty() && known.needing_host_code.contains(&name))
            })
        })
    }

    /// Replaces what is known of the suites that ran, and keeps the rest.
    pub fn write(mut self, rows: &[Row], path: &Path) -> Result<(), Error> {
        rows.iter().for_each(|row| _ = self.0.remove(&key(row.suite, &row.report)));
        for (row, failure) in rows
            .iter()
            .flat_map(|row| row.report.failures.iter().map(move |failure| (row, failure)))
        {
            let known = self.0.entry(key(row.suite, &row.report)).or_default();
            if failure.needs.is_empty() {
                &mut known.failing
            } else {
                &mut known.needing_host_code
            }
            .insert(name(row.suite, failure));
        }
        let suites = self.0.iter().map(|([folder, grammar, start], known)| {
            json!({
                "folder": folder,
                "grammar": grammar,
                "start": start,
                "fail": known.failing,
                "needs-host-code": known.needing_host_code,
            })
        });
        write_file(
            path,
            &format!("{:#}\n", json!({ "format": FORMAT, "suites": suites.collect::<Value>() })),
        )
    }
}
