//! `msll check`

use std::path::PathBuf;

use super::args::{Format, GrammarArgs, RunArgs};
use super::console::Console;
use super::{Status, json, samples};
use crate::source::words::count;
use crate::{Diagnostic, Error, Severity};

/// Findings of one kind that are shown in full before the rest are counted.
const SHOWN_OF_A_KIND: usize = 3;

/// Say what ANTLR will make of a grammar, and run its samples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll check Expr.g4 --samples examples/")]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Files and folders of inputs to validate
    #[arg(long, value_name = "PATH", num_args = 1..)]
    samples: Vec<PathBuf>,
    /// Show every finding, not just the first few of each kind
    #[arg(long)]
    all: bool,
    /// How to print the findings
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let grammar = args.grammar.load(&args.run)?;
    let files = samples::find(&args.samples)?;
    let mut found = grammar.check();
    let grammar_errors = found.iter().filter(|found| found.is_error()).count();
    let mut tally = None;
    if !files.is_empty() {
        match grammar.parser_with(&args.run.options()) {
            Ok(parser) => found.append(
                &mut tally.insert(samples::run(&parser, &files, args.run.jobs())?).diagnostics,
            ),
            Err(Error::Grammar(_)) if grammar_errors > 0 => {}
            Err(error) => return Err(error),
        }
    }
    let status = Status::of(!found.iter().any(Diagnostic::is_error));
    if args.format == Format::Json {
        found.iter().for_each(|diagnostic| console.json(&json::diagnostic(diagnostic)));
        return Ok(status);
    }
    print_grouped(&found, args.all, console);
    let of = |severity| found.iter().filter(|found| found.severity() == severity).count();
    let counts = [
        (grammar_errors, "error"),
        (of(Severity::Warning), "warning"),
        (of(Severity::Note), "note"),
    ];
    let mut details: Vec<String> = counts
        .iter()
        .filter(|(number, _)| *number > 0)
        .map(|(number, noun)| count(*number, noun))
        .collect();
    match &tally {
        Some(tally) => {
            details.push(format!("{} of {} passed", tally.passed, count(tally.total, "sample")))
        }
        None if !files.is_empty() => details.push("samples not run".to_owned()),
        None => {}
    }
    let verdict = match (grammar_errors, grammar.model.is_dialect) {
        (1.., _) => "is not ready for ANTLR",
        _ if status == Status::Failed => "is valid for ANTLR, but fails its samples",
        (0, true) => "is ready for ANTLR once exported",
        (0, false) => "is ready for ANTLR",
    };
    let details =
        if details.is_empty() { String::new() } else { format!(": {}", details.join(", ")) };
    console.line(format_args!("{} {verdict}{details}", args.grammar.grammar.display()));
    Ok(status)
}

/// Notes first and errors last, nearest the prompt. Errors are never left out.
fn print_grouped(found: &[Diagnostic], shows_all: bool, console: &mut Console) {
    for severity in [Severity::Note, Severity::Warning, Severity::Error] {
        let mut seen = indexmap::IndexMap::<&str, usize>::new();
        for diagnostic in found.iter().filter(|found| found.severity() == severity) {
            let number = seen.entry(diagnostic.code()).or_default();
            *number += 1;
            if shows_all || severity == Severity::Error || *number <= SHOWN_OF_A_KIND {
                console.show(diagnostic);
            }
        }
        for (code, number) in seen
            .into_iter()
            .filter(|seen| !shows_all && severity != Severity::Error && seen.1 > SHOWN_OF_A_KIND)
        {
            console.line(format_args!(
                "{severity}[{code}]: {} more; `--all` shows them",
                number - SHOWN_OF_A_KIND
            ));
        }
    }
}
