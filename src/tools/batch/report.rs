//! The outcome of one suite.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A later one is worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SuiteStatus {
    Pass,
    NoSamples,
    NeedsHostCode,
    Fail,
}

impl fmt::Display for SuiteStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            SuiteStatus::Pass => "pass",
            SuiteStatus::NoSamples => "no-samples",
            SuiteStatus::NeedsHostCode => "needs-host-code",
            SuiteStatus::Fail => "fail",
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Subject {
    Grammar,
    Export,
    Input(PathBuf),
}

#[derive(Debug)]
pub(crate) struct Failure {
    pub subject: Subject,
    pub message: String,
    /// The host code that the input met before it failed, which may be the cause.
    pub needs: Vec<String>,
}

impl Failure {
    pub fn met_host_code(&self) -> bool {
        !self.needs.is_empty()
    }

    pub fn input(&self) -> Option<&Path> {
        match &self.subject {
            Subject::Input(input) => Some(input),
            Subject::Grammar | Subject::Export => None,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Report {
    pub start: Option<String>,
    pub inputs: usize,
    pub passed: usize,
    /// Those that host code cannot explain come first.
    pub failures: Vec<Failure>,
    /// The assumed predicates on which some verdict rests.
    pub assumed: BTreeSet<String>,
    pub constructs: Vec<&'static str>,
    /// Tree files written.
    pub blessed: usize,
    pub time: Duration,
}

impl Report {
    pub fn status(&self) -> SuiteStatus {
        match self.failures.first() {
            Some(worst) if worst.met_host_code() => SuiteStatus::NeedsHostCode,
            Some(_) => SuiteStatus::Fail,
            None if self.inputs == 0 => SuiteStatus::NoSamples,
            None => SuiteStatus::Pass,
        }
    }

    /// All the host code that the failing inputs met.
    pub fn needs(&self) -> indexmap::IndexSet<&str> {
        self.failures.iter().flat_map(|failure| &failure.needs).map(String::as_str).collect()
    }

    pub(super) fn fail(&mut self, subject: Subject, message: impl fmt::Display) {
        self.failures.push(Failure { subject, message: message.to_string(), needs: Vec::new() });
    }
}
