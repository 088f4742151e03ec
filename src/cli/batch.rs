//! `msll batch`

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Instant;

use serde_json::json;

use super::args::{Format, RunArgs};
use super::console::Console;
use super::{Status, json};
use crate::Error;
use crate::batch::{self, Report, Suite, SuiteStatus};
use crate::parallel::map_in_order;
use crate::source::words::count;

/// Failures of one suite that the summary lists.
const SHOWN_FAILURES: usize = 3;

/// Check every grammar under a folder, and run its examples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll batch grammars-v4/ --format json")]
pub(super) struct Args {
    /// The folder to search
    dir: PathBuf,
    /// How to print the results
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let (started, suites, options) =
        (Instant::now(), batch::discover(&args.dir)?, args.run.options());
    if suites.is_empty() {
        return Err(Error::Usage(format!(
            "there is no .g4 or .gm grammar under {}",
            args.dir.display()
        )));
    }
    let (mut by_status, mut inputs, mut passed) = (BTreeMap::<SuiteStatus, usize>::new(), 0, 0);
    map_in_order(
        &suites,
        args.run.jobs(),
        || (),
        |(), suite| batch::run(suite, &options),
        |suite, report| {
            *by_status.entry(report.status()).or_default() += 1;
            (inputs, passed) = (inputs + report.inputs, passed + report.passed);
            match args.format {
                Format::Human => print_suite(suite, &report, console),
                Format::Json => console.json(&to_json(suite, &report)),
            }
            console.flush();
        },
    );
    if args.format == Format::Human {
        let statuses: Vec<String> =
            by_status.iter().map(|(status, number)| format!("{number} {status}")).collect();
        let (suites, inputs, seconds) =
            (count(suites.len(), "suite"), count(inputs, "input"), started.elapsed().as_secs_f64());
        console.line(format_args!(
            "{suites}: {}; {passed} of {inputs} passed in {seconds:.1} s",
            statuses.join(", ")
        ));
    }
    Ok(Status::of(!by_status.contains_key(&SuiteStatus::Fail)))
}

fn print_suite(suite: &Suite, report: &Report, console: &mut Console) {
    let (file, start) = (
        suite.grammar.file_name().unwrap_or_default().display(),
        report.start.as_deref().unwrap_or("-"),
    );
    console.line(format_args!(
        "{:<15} {:>4}/{:<4} {} ({file}, {start})",
        report.status(),
        report.passed,
        report.inputs,
        suite.folder
    ));
    for failure in report.failures.iter().take(SHOWN_FAILURES) {
        console.line(format_args!("    {}", failure.message));
    }
    if report.failures.len() > SHOWN_FAILURES {
        console.line(format_args!("    and {} more", report.failures.len() - SHOWN_FAILURES));
    }
}

fn to_json(suite: &Suite, report: &Report) -> serde_json::Value {
    let failures = report.failures.iter().map(|failure| json!({ "input": failure.input.as_ref().map(|input| input.to_string_lossy()), "message": failure.message }));
    json!({
        "folder": suite.folder,
        "grammar": suite.grammar.file_name().unwrap_or_default().to_string_lossy(),
        "start": report.start,
        "status": report.status().to_string(),
        "inputs": report.inputs,
        "passed": report.passed,
        "failures": failures.collect::<serde_json::Value>(),
        "ms": json::milliseconds(report.time),
    })
}
