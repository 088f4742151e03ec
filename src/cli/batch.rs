//! `msll batch`

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::args::RunArgs;
use super::console::Console;
use super::{Status, json};
use crate::Error;
use crate::parallel::map_in_order;
use crate::read::syntax;
use crate::source::{words, write_file};
use crate::tools::batch::{
    self, Baseline, BlessedTrees, Plan, Report, Results, Row, Suite, SuiteStatus, junit, markdown,
};

/// Failures of one suite that are listed, unless all are asked for.
const SHOWN_FAILURES: usize = 3;
/// The same for its predicates and actions.
const SHOWN_HOST_CODE: usize = 3;

/// Check every grammar under a folder, and run its examples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll batch grammars-v4/ --shard 1/4 --baseline known.json \
                        --junit report.xml")]
pub(super) struct Args {
    /// The folder to search
    dir: PathBuf,
    /// Run only the suites whose folder and grammar file, as in `sql/tsql/TSqlParser.g4`, contain
    /// this text or match this glob
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Also look for lexers and imports in this folder
    #[arg(long, value_name = "DIR")]
    lib: Vec<PathBuf>,
    /// Run only the I-th of N even parts, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shard>,
    /// Also export each grammar and verify the export; nothing is written
    #[arg(long)]
    export: bool,
    /// Write each accepted example's tree to a `.tree` file beside it
    #[arg(long)]
    bless: bool,
    /// Fail only on what is worse than in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record this run's failures in that file, instead of failing on them
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
    /// Also write a JUnit XML report to this file
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write a Markdown summary to this file
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// List every failure, not just a suite's first few
    #[arg(long)]
    all: bool,
    /// How to print the results
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Human,
    /// One object a line
    Json,
    Junit,
    Markdown,
}

#[derive(Clone, Copy)]
struct Shard {
    /// From 1.
    number: usize,
    total: usize,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    if let Some((number, total)) = text.split_once('/')
        && let Ok(number) = number.parse()
        && let Ok(total) = total.parse()
        && (1..=total).contains(&number)
    {
        return Ok(Shard { number, total });
    }
    Err("expected I/N, with I from 1 to N")
}

impl Args {
    fn suites(&self) -> Result<Vec<Suite>, Error> {
        let mut suites = batch::discover(&self.dir)?;
        for suite in &mut suites {
            suite.libs.extend_from_slice(&self.lib);
        }
        for report in self.junit.iter().chain(&self.markdown) {
            check_report_path(report, &suites)?;
        }
        if !self.filter.is_empty() {
            suites.retain(|suite| self.filter.iter().any(|filter| passes_filter(suite, filter)));
        }
        if suites.is_empty() {
            let filtered = if self.filter.is_empty() { "" } else { " that passes the filter" };
            return Err(Error::Usage(format!(
                "there is no .g4 or .gm grammar under {}{filtered}",
                self.dir.display()
            )));
        }
        if let Some(Shard { number, total }) = self.shard {
            suites = suites.into_iter().skip(number - 1).step_by(total).collect();
        }
        Ok(suites)
    }

    fn baseline(&self) -> Result<Option<Baseline>, Error> {
        let Some(path) = &self.baseline else { return Ok(None) };
        if path.exists() {
            Baseline::read(path).map(Some)
        } else if self.update_baseline {
            Ok(Some(Baseline::default()))
        } else {
            Err(Error::Usage(format!(
                "there is no baseline at {}; `--update-baseline` writes one",
                path.display()
            )))
        }
    }

    fn fails_batch(&self, baseline: Option<&Baseline>, suite: &Suite, report: &Report) -> bool {
        match baseline {
            Some(baseline) => !self.update_baseline && baseline.is_worse(suite, report),
            None => report.status() == SuiteStatus::Fail,
        }
    }
}

fn check_report_path(report: &Path, suites: &[Suite]) -> Result<(), Error> {
    let is_the_report = |input| same_file::is_same_file(input, report).unwrap_or(false);
    let mut inputs = suites.iter().flat_map(|suite| &suite.inputs);
    if report.is_file() && (syntax::Format::is_grammar(report) || inputs.any(is_the_report)) {
        return Err(Error::Usage(format!(
            "a report would replace {}, which is a grammar or an input",
            report.display()
        )));
    }
    Ok(())
}

fn passes_filter(suite: &Suite, filter: &str) -> bool {
    let name = format!("{}/{}", suite.folder, suite.grammar_name());
    if name.contains(filter) {
        return true;
    }
    let Ok(glob) = globset::Glob::new(filter) else { return false };
    let matcher = glob.compile_matcher();
    matcher.is_match(&name) || matcher.is_match(&suite.folder)
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let started = Instant::now();
    let baseline = args.baseline()?;
    let suites = args.suites()?;
    let flags = args.run.flags();
    let plan = Plan {
        options: args.run.options().stop_at_first_error(),
        blessed: args.bless.then(BlessedTrees::default),
        exports: args.export,
    };
    let progress = progress_bar(suites.len());
    let mut rows = Vec::new();
    map_in_order(
        &suites,
        args.run.jobs(),
        || (),
        |(), suite| {
            let report = batch::run(suite, &plan);
            progress.inc(1);
            report
        },
        |suite, report| {
            let counts_against = args.fails_batch(baseline.as_ref(), suite, &report);
            let row = Row { suite, report, counts_against, flags: &flags };
            progress.suspend(|| print_row(args, &row, console));
            rows.push(row);
        },
    );
    progress.finish_and_clear();

    let has_baseline = baseline.is_some() && !args.update_baseline;
    let results = Results { rows, time: started.elapsed(), has_baseline };
    write_reports(args, &results, console)?;
    if args.update_baseline
        && let Some(baseline) = baseline
        && let Some(path) = &args.baseline
    {
        baseline.write(&results.rows, path)?;
    }
    Ok(Status::passed_if(!results.rows.iter().any(|row| row.counts_against)))
}

/// It draws only if standard error is a terminal.
fn progress_bar(suites: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} suites, {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(suites as u64).with_style(style)
}

fn write_reports(args: &Args, results: &Results, console: &mut Console) -> Result<(), Error> {
    match args.format {
        Format::Human => {
            for line in results.summary() {
                console.line(line);
            }
        }
        Format::Json => {}
        Format::Junit => console.write(junit::report(results)),
        Format::Markdown => console.write(markdown::report(results)),
    }
    if let Some(path) = &args.junit {
        write_file(path, &junit::report(results))?;
    }
    if let Some(path) = &args.markdown {
        write_file(path, &markdown::report(results))?;
    }
    Ok(())
}

fn print_row(args: &Args, row: &Row, console: &mut Console) {
    match args.format {
        Format::Human => print_human(args, row, console),
        Format::Json => console.json(&SuiteJson::new(args, row)),
        Format::Junit | Format::Markdown => {}
    }
    console.flush();
}

fn print_human(args: &Args, row: &Row, console: &mut Console) {
    let report = &row.report;
    let is_worse = args.baseline.is_some() && row.counts_against;
    let remark = if is_worse { ": worse than the baseline" } else { "" };
    console.line(format_args!(
        "{:<15} {:>4}/{:<4} {}{remark}",
        report.status(),
        report.passed,
        report.inputs,
        row.title()
    ));
    if !row.suite.unmatched.is_empty() {
        console.line(format_args!("    no file matches {}", words::names(&row.suite.unmatched)));
    }

    let needs = report.needs();
    let listed = if args.all { needs.len().max(report.assumed.len()) } else { SHOWN_HOST_CODE };
    if !needs.is_empty() {
        let needs = words::list(needs, "and", listed);
        console.line(format_args!("    failing examples met {needs}"));
    } else if !report.assumed.is_empty() {
        let assumed = words::list(&report.assumed, "and", listed);
        console.line(format_args!("    assuming true the {assumed}"));
    }

    let shown = if args.all {
        report.failures.len()
    } else if report.status() == SuiteStatus::Fail {
        SHOWN_FAILURES
    } else {
        1
    };
    for failure in report.failures.iter().take(shown) {
        console.line(format_args!("    {}", failure.message));
        console.line(format_args!("      {}", row.command(failure)));
    }
    if report.failures.len() > shown {
        let hidden = report.failures.len() - shown;
        console.line(format_args!("    and {hidden} more, which `--all` lists"));
    }
}

#[derive(Serialize)]
struct SuiteJson<'a> {
    folder: &'a str,
    grammar: String,
    start: Option<&'a str>,
    status: String,
    inputs: usize,
    passed: usize,
    failures: Vec<FailureJson<'a>>,
    needs: Vec<&'a str>,
    assumed: &'a BTreeSet<String>,
    constructs: &'a [&'static str],
    /// Null without a baseline.
    worse: Option<bool>,
    ms: f64,
}

#[derive(Serialize)]
struct FailureJson<'a> {
    input: Option<Cow<'a, str>>,
    message: &'a str,
    needs: &'a [String],
    command: String,
}

impl<'a> SuiteJson<'a> {
    fn new(args: &Args, row: &'a Row) -> Self {
        let report = &row.report;
        let failures = report.failures.iter().map(|failure| FailureJson {
            input: failure.input().map(Path::to_string_lossy),
            message: &failure.message,
            needs: &failure.needs,
            command: row.command(failure),
        });
        SuiteJson {
            folder: &row.suite.folder,
            grammar: row.suite.grammar_name(),
            start: report.start.as_deref(),
            status: report.status().to_string(),
            inputs: report.inputs,
            passed: report.passed,
            failures: failures.collect(),
            needs: report.needs().into_iter().collect(),
            assumed: &report.assumed,
            constructs: &report.constructs,
            worse: args.baseline.is_some().then_some(row.counts_against),
            ms: json::milliseconds(report.time),
        }
    }
}
