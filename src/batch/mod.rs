//! Finds the grammars under a folder with their examples, and runs them.

mod discover;
mod run;
mod settings;

pub(crate) use discover::{Suite, discover};
pub(crate) use run::{Report, SuiteStatus, run};
