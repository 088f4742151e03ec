//! `msll batch`

use std::path::PathBuf;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use super::args::RunArgs;
use super::console::Console;
use super::{Status, json};
use crate::Error;
use crate::parallel::map_in_order;
use crate::source::{words, write_file};
use crate::tools::batch::{
    self, Baseline, Failure, Plan, Results, Row, Subject, Suite, SuiteStatus, junit, markdown,
};

/// Failures of one suite that are listed, unless all are asked for.
const SHOWN_FAILURES: usize = 3;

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
    shard: Option<(usize, usize)>,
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

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    numbers
        .filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or("expected I/N, with I from 1 to N")
}

impl Args {
    fn suites(&self) -> Result<Vec<Suite>, Error> {
        let mut suites = batch::discover(&self.dir)?;
        suites.iter_mut().for_each(|suite| suite.libs.extend_from_slice(&self.lib));
        for report in self.junit.iter().chain(&self.markdown).filter(|report| report.is_file()) {
            let mut inputs = suites.iter().flat_map(|suite| &suite.inputs);
            if crate::read::syntax::Format::is_grammar(report)
                || inputs.any(|input| same_file::is_same_file(input, report).unwrap_or(false))
            {
                return Err(Error::Usage(format!(
                    "a report would replace {}, which is a grammar or an input",
                    report.display()
                )));
            }
        }
        let is_wanted = |suite: &Suite| {
            self.filter.iter().any(|filter| {
                let name = format!(
                    "{}/{}",
                    suite.folder,
                    suite.grammar.file_name().unwrap_or_default().display()
                );
                name.contains(filter)
                    || globset::Glob::new(filter)
                        .map(|glob| glob.compile_matcher())
                        .is_ok_and(|glob| glob.is_match(&name) || glob.is_match(&suite.folder))
            })
        };
        suites.retain(|suite| self.filter.is_empty() || is_wanted(suite));
        if suites.is_empty() {
            let filtered = if self.filter.is_empty() { "" } else { " that passes the filter" };
            return Err(Error::Usage(format!(
                "there is no .g4 or .gm grammar under {}{filtered}",
                self.dir.display()
            )));
        }
        let (index, count) = self.shard.unwrap_or((1, 1));
        Ok(suites.into_iter().skip(index - 1).step_by(count).collect())
    }

    fn baseline(&self) -> Result<Option<Baseline>, Error> {
        let read = |path: &PathBuf| match path.exists() {
            true => Baseline::read(path),
            false if self.update_baseline => Ok(Baseline::default()),
            false => Err(Error::Usage(format!(
                "there is no baseline at {}; `--update-baseline` writes one",
                path.display()
            ))),
        };
        self.baseline.as_ref().map(read).transpose()
    }
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let (started, baseline, suites, flags) =
        (Instant::now(), args.baseline()?, args.suites()?, args.run.flags());
    let plan = Plan {
        options: args.run.options().stop_at_first_error(),
        blessed: args.bless.then(Default::default),
        exports: args.export,
    };
    // It draws only if standard error is a terminal.
    let progress = ProgressBar::new(suites.len() as u64).with_style(
        ProgressStyle::with_template("{wide_bar} {pos}/{len} suites, {elapsed}")
            .unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let (mut rows, mut due) = (Vec::new(), suites.iter());
    let work = |(): &mut (), suite: &Suite| (batch::run(suite, &plan), progress.inc(1)).0;
    map_in_order(
        &suites,
        args.run.jobs(),
        || (),
        work,
        |_, report| {
            let Some(suite) = due.next() else { return };
            let counts_against = !args.update_baseline
                && baseline.as_ref().map_or(report.status() == SuiteStatus::Fail, |known| {
                    known.is_worse(suite, &report)
                });
            let row = Row { suite, report, counts_against, flags: &flags };
            progress.suspend(|| {
                match args.format {
                    Format::Human => print_suite(args, &row, console),
                    Format::Json => console.json(&to_json(args, &row)),
                    Format::Junit | Format::Markdown => {}
                }
                console.flush();
            });
            rows.push(row);
        },
    );
    progress.finish_and_clear();
    let results = Results {
        rows,
        time: started.elapsed(),
        has_baseline: baseline.is_some() && !args.update_baseline,
    };
    match args.format {
        Format::Human => results.summary().iter().for_each(|line| console.line(line)),
        Format::Json => {}
        Format::Junit => console.write(junit::report(&results)),
        Format::Markdown => console.write(markdown::report(&results)),
    }
    args.junit.iter().try_for_each(|path| write_file(path, &junit::report(&results)))?;
    args.markdown.iter().try_for_each(|path| write_file(path, &markdown::report(&results)))?;
    if let Some((known, path)) =
        baseline.zip(args.baseline.as_ref()).filter(|_| args.update_baseline)
    {
        known.write(&results.rows, path)?;
    }
    Ok(Status::of(!results.rows.iter().any(|row| row.counts_against)))
}

fn print_suite(args: &Args, row: &Row, console: &mut Console) {
    let report = &row.report;
    let remark = if args.baseline.is_some() && row.counts_against {
        ": worse than the baseline"
    } else {
        ""
    };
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
    match report.needs() {
        needs if !needs.is_empty() => console.line(format_args!(
            "    failing examples met {}",
            words::list(needs, "and", if args.all { usize::MAX - 1 } else { 3 })
        )),
        _ if !report.assumed.is_empty() => console.line(format_args!(
            "    assuming true the {}",
            words::list(&report.assumed, "and", if args.all { usize::MAX - 1 } else { 3 })
        )),
        _ => {}
    }
    let shown = match report.status() {
        _ if args.all => usize::MAX,
        SuiteStatus::Fail => SHOWN_FAILURES,
        _ => 1,
    };
    for failure in report.failures.iter().take(shown) {
        console.line(format_args!("    {}", failure.message));
        console.line(format_args!("      {}", row.command(failure)));
    }
    if report.failures.len() > shown {
        console.line(format_args!(
            "    and {} more, which `--all` lists",
            report.failures.len() - shown
        ));
    }
}

fn to_json(args: &Args, row: &Row) -> Value {
    let report = &row.report;
    let failure = |failure: &Failure| {
        let input = if let Subject::Input(input) = &failure.subject {
            Some(input.to_string_lossy())
        } else {
            None
        };
        json!({
            "input": input,
            "message": failure.message,
            "needs": failure.needs,
            "command": row.command(failure),
        })
    };
    json!({
        "folder": row.suite.folder,
        "grammar": row.grammar_name(),
        "start": report.start,
        "status": report.status().to_string(),
        "inputs": report.inputs,
        "passed": report.passed,
        "failures": report.failures.iter().map(failure).collect::<Value>(),
        "needs": report.needs().into_iter().collect::<Value>(),
        "assumed": report.assumed,
        "constructs": report.constructs,
        "worse": args.baseline.as_ref().map(|_| row.counts_against),
        "ms": json::milliseconds(report.time),
    })
}
