//! Finds the grammars under a folder with their examples, runs them, and reports on them.

mod baseline;
mod discover;
pub(crate) mod junit;
pub(crate) mod markdown;
mod report;
mod results;
mod run;
mod settings;
mod suite;
mod tops;

pub(crate) use baseline::Baseline;
pub(crate) use discover::discover;
pub(crate) use report::{Report, SuiteStatus};
pub(crate) use results::{Results, Row};
pub(crate) use run::{BlessedTrees, Plan, run};
pub(crate) use suite::Suite;
