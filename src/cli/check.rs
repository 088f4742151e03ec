//! `msll check`

use std::path::PathBuf;

use super::args::{GrammarArgs, RunArgs};
use super::console::Console;
use super::samples::{Covered, Tally};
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
        let mut options = self.run.check_options();
        options = self.entry.iter().fold(options, CheckOptions::entry);
        options = self.allow.iter().fold(options, CheckOptions::allow);
        options = self.deny.iter().fold(options, CheckOptions::deny);
        if self.conflicts {
            options = options.conflicts();
        }
        if self.tool == Tool::Msll {
            options = options.for_prototype();
        }
        options
    }
}

struct Outcome {
    /// The grammar's findings, then the samples'.
    found: Vec<Diagnostic>,
    grammar_errors: usize,
    /// None if no sample was run.
    tally: Option<Tally>,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let grammar = args.grammar.load(&args.run)?;
    let outcome = check(args, &grammar)?;
    let found = &outcome.found;
    match args.format {
        Format::Json => {
            for diagnostic in found {
                console.json(&json::Diagnostic::new(diagnostic));
            }
        }
        Format::Short => {
            for diagnostic in found {
                console.line(diagnostic);
            }
        }
        Format::Sarif => console.json(&sarif::log(found)),
        Format::Human => {
            if args.all {
                digest::print_all(found, console);
            } else {
                digest::print(found, console);
            }
            console.line(outcome.conclusion(args, &grammar));
        }
    }
    Ok(Status::passed_if(!found.iter().any(|found| found.is_error() || found.is_denied())))
}

fn check(args: &Args, grammar: &Grammar) -> Result<Outcome, Error> {
    let files = samples::find(&args.samples)?;
    let options = args.options();
    let found = grammar.check_with(&options)?;
    let grammar_errors = found.iter().filter(|found| found.is_error()).count();
    let mut outcome = Outcome { found, grammar_errors, tally: None };
    if files.is_empty() {
        return Ok(outcome);
    }
    let mut parser = match grammar.parser_or_lexer(&args.run.options()) {
        Err(Error::Grammar(_)) if grammar_errors > 0 => return Ok(outcome),
        parser => parser?,
    };
    let mut tally = samples::run(&parser, &files, args.run.jobs())?;
    if args.coverage {
        samples::add_coverage(&mut parser, &files, &mut tally)?;
    }
    let control = options.control()?;
    tally.diagnostics.retain_mut(|diagnostic| control.keeps(&mut diagnostic.finding));
    outcome.found.append(&mut tally.diagnostics);
    outcome.tally = Some(tally);
    Ok(outcome)
}

impl Outcome {
    fn conclusion(&self, args: &Args, grammar: &Grammar) -> String {
        let mut line =
            format!("{} {}", args.grammar.grammar.display(), self.verdict(args.tool, grammar));
        let details = self.details(args);
        if !details.is_empty() {
            line += &format!(": {}", details.join(", "));
        }
        line
    }

    fn verdict(&self, tool: Tool, grammar: &Grammar) -> String {
        let name = match tool {
            Tool::Antlr => "ANTLR",
            Tool::Msll => "the MSLL prototype",
        };
        if self.grammar_errors > 0 {
            format!("is not ready for {name}")
        } else if self.tally.as_ref().is_some_and(|tally| tally.passed < tally.total) {
            format!("is valid for {name}, but fails its samples")
        } else if self.found.iter().any(Diagnostic::is_denied) {
            format!("is valid for {name}, but has findings that are denied")
        } else if tool == Tool::Antlr && grammar.model.conventions.needs_conversion {
            "is ready for ANTLR once exported".to_owned()
        } else {
            format!("is ready for {name}")
        }
    }

    fn details(&self, args: &Args) -> Vec<String> {
        let with_severity =
            |severity| self.found.iter().filter(|found| found.severity() == severity).count();
        let counts = [
            (self.grammar_errors, "error"),
            (with_severity(Severity::Warning), "warning"),
            (with_severity(Severity::Note), "note"),
            (self.found.iter().filter(|found| found.is_denied()).count(), "denied finding"),
        ];
        let mut details = Vec::new();
        for (number, noun) in counts {
            if number > 0 {
                details.push(count(number, noun));
            }
        }
        if let Some(tally) = &self.tally {
            details.push(format!("{} of {} passed", tally.passed, count(tally.total, "sample")));
            if let Some(Covered { taken, total }) = tally.coverage {
                details.push(format!("{taken} of {} covered", count(total, "alternative")));
            }
        } else if !args.samples.is_empty() {
            details.push("samples not run".to_owned());
        }
        details
    }
}
