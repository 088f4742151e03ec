//! `msll check`

use std::path::PathBuf;

use super::args::{GrammarArgs, RunArgs};
use super::console::Console;
use super::samples::Tally;
use super::{Status, digest, json, samples, sarif};
use crate::source::words::count;
use crate::{CheckOptions, Diagnostic, Error, Grammar, Severity};

/// Say what ANTLR will make of a grammar and what it will miss, and run samples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll check Expr.g4 --samples examples/ --conflicts")]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Files and folders of inputs to validate
    #[arg(long, value_name = "PATH", num_args = 1..)]
    samples: Vec<PathBuf>,
    /// Also list the alternatives that no sample takes, with a sentence for each
    #[arg(long, requires = "samples")]
    coverage: bool,
    /// Also list the LL(1) conflicts, the worst first, with an input for each ambiguity
    #[arg(long)]
    conflicts: bool,
    /// Which tool the grammar is meant for
    #[arg(long = "for", value_name = "TOOL", default_value = "antlr")]
    tool: Tool,
    /// Another rule that users start at, so that it does not count as unreachable
    #[arg(long, value_name = "RULE")]
    entry: Vec<String>,
    /// Leave out a kind of warning or note, by name or by ANTLR's number
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Fail on a kind of finding, or on all `warnings`
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<String>,
    /// Show every finding in full, not just a screenful
    #[arg(long)]
    all: bool,
    /// How to print the findings
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Tool {
    /// ANTLR 4.13.2
    Antlr,
    /// The MSLL paper's Java prototype
    Msll,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Human,
    /// One object a line
    Json,
    /// One line each, as `file:line:column: severity[code]: message`
    Short,
    /// A SARIF 2.1.0 log
    Sarif,
}

impl Args {
    fn options(&self) -> CheckOptions {
        let mut options = self.run.start.iter().fold(CheckOptions::new(), CheckOptions::start);
        options = self.entry.iter().fold(options, CheckOptions::entry);
        options = self.allow.iter().fold(options, CheckOptions::allow);
        options = self.deny.iter().fold(options, CheckOptions::deny);
        options = if self.conflicts { options.conflicts() } else { options };
        if self.tool == Tool::Msll { options.for_prototype() } else { options }
    }
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let (grammar, files, options) =
        (args.grammar.load(&args.run)?, samples::find(&args.samples)?, args.options());
    let mut found = grammar.check_with(&options)?;
    let grammar_errors = found.iter().filter(|found| found.is_error()).count();
    let mut tally = match (!files.is_empty()).then(|| grammar.runner(&args.run.options())) {
        Some(Ok(mut parser)) => {
            let mut tally = samples::run(&parser, &files, args.run.jobs())?;
            if args.coverage {
                samples::add_coverage(&mut parser, &files, &mut tally)?;
            }
            Some(tally)
        }
        Some(Err(Error::Grammar(_))) if grammar_errors > 0 => None,
        Some(Err(error)) => return Err(error),
        None => None,
    };
    if let Some(tally) = &mut tally {
        let control = options.control()?;
        tally.diagnostics.retain_mut(|diagnostic| control.keeps(&mut diagnostic.finding));
        found.append(&mut tally.diagnostics);
    }
    match args.format {
        Format::Json => {
            found.iter().for_each(|diagnostic| console.json(&json::diagnostic(diagnostic)))
        }
        Format::Short => found.iter().for_each(|diagnostic| console.line(diagnostic)),
        Format::Sarif => console.json(&sarif::log(&found)),
        Format::Human => {
            digest::print(&found, args.all, console);
            console.line(conclusion(args, &grammar, &found, grammar_errors, tally.as_ref()));
        }
    }
    Ok(Status::of(!found.iter().any(|found| found.is_error() || found.is_denied())))
}

fn conclusion(
    args: &Args,
    grammar: &Grammar,
    found: &[Diagnostic],
    grammar_errors: usize,
    tally: Option<&Tally>,
) -> String {
    let of = |severity| found.iter().filter(|found| found.severity() == severity).count();
    let denied = found.iter().filter(|found| found.is_denied()).count();
    let counts = [
        (grammar_errors, "error"),
        (of(Severity::Warning), "warning"),
        (of(Severity::Note), "note"),
        (denied, "denied finding"),
    ];
    let mut details: Vec<String> = counts
        .iter()
        .filter(|(number, _)| *number > 0)
        .map(|(number, noun)| count(*number, noun))
        .collect();
    match tally {
        Some(tally) => {
            details.push(format!("{} of {} passed", tally.passed, count(tally.total, "sample")))
        }
        None if !args.samples.is_empty() => details.push("samples not run".to_owned()),
        None => {}
    }
    details.extend(
        tally
            .and_then(|tally| tally.coverage)
            .map(|(taken, all)| format!("{taken} of {} covered", count(all, "alternative"))),
    );
    let tool = if args.tool == Tool::Msll { "the MSLL prototype" } else { "ANTLR" };
    let verdict = match tally {
        _ if grammar_errors > 0 => format!("is not ready for {tool}"),
        Some(tally) if tally.passed < tally.total => {
            format!("is valid for {tool}, but fails its samples")
        }
        _ if denied > 0 => format!("is valid for {tool}, but has findings that are denied"),
        _ if grammar.model.is_dialect && args.tool == Tool::Antlr => {
            "is ready for ANTLR once exported".to_owned()
        }
        _ => format!("is ready for {tool}"),
    };
    let details =
        if details.is_empty() { String::new() } else { format!(": {}", details.join(", ")) };
    format!("{} {verdict}{details}", args.grammar.grammar.display())
}
