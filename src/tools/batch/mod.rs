//! Finds the grammars under a folder with their examples, runs them, and reports on them.

mod baseline;
mod discover;
pub(crate) mod junit;
pub(crate) mod markdown;
mod results;
mod run;
mod settings;

pub(crate) use baseline::Baseline;
pub(crate) use discover::{Suite, discover};
pub(crate) use results::{Results, Row};
pub(crate) use run::{Failure, Plan, Report, Subject, SuiteStatus, run};
