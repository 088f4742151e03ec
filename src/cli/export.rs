//! `msll export`

use std::path::{Path, PathBuf};

use super::args::{GrammarArgs, RunArgs};
use super::console::Console;
use super::{Status, samples};
use crate::source::words::{self, count};
use crate::{Error, Export, ExportOptions, Language};

/// Write the grammar as ANTLR needs it, and show what had to change
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll export ExprParser.gm --to g4 -o antlr/")]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "g4", value_parser = ["g4"])]
    to: String,
    /// The folder to write to [default: write nothing, and only show the diff]
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Replace files in the folder that differ; an original is never replaced
    #[arg(long, requires = "output")]
    force: bool,
    /// Write nothing, and fail if the files in the folder are out of date
    #[arg(long, requires = "output", conflicts_with = "force")]
    check: bool,
    /// Files and folders of inputs on which the export must agree with the original
    #[arg(long, value_name = "PATH", num_args = 1..)]
    samples: Vec<PathBuf>,
    /// The language of the predicates that the export adds: Java, Python3 or JavaScript
    #[arg(long, default_value = "Java", value_parser = language)]
    language: Language,
    #[command(flatten)]
    run: RunArgs,
}

fn language(name: &str) -> Result<Language, String> {
    let known =
        Language::ALL.into_iter().find(|language| language.name().eq_ignore_ascii_case(name));
    known.ok_or_else(|| {
        format!("expected {}", words::list(Language::ALL.map(Language::name), "or", 9))
    })
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let grammar = args.grammar.load(&args.run)?;
    let mut options =
        ExportOptions::new().language(args.language).parse_options(args.run.options());
    for sample in samples::find(&args.samples)? {
        options = options.sample(sample);
    }
    let export = grammar.export_with(&options)?;
    if args.check
        && let Some(folder) = &args.output
    {
        return Ok(check_folder(&export, folder, console));
    }
    print_diff(&export.diff(), console);
    for diagnostic in export.diagnostics() {
        console.warn_of(diagnostic);
    }
    console.remark(export.verification());
    let names = words::list(export.files().iter().map(|file| file.name()), "and", 6);
    match &args.output {
        Some(folder) => match export.write_to(folder, args.force)?.len() {
            0 => console.remark(format_args!("{} is up to date: {names}", folder.display())),
            written => console.remark(format_args!(
                "wrote {} to {}: {names}",
                count(written, "file"),
                folder.display()
            )),
        },
        None if export.diff().is_empty() => {
            console.remark("no text needs to change; nothing was written")
        }
        None => console.remark(format_args!("nothing was written; `-o DIR` writes {names}")),
    }
    Ok(Status::Passed)
}

fn check_folder(export: &Export, folder: &Path, console: &mut Console) -> Status {
    let outdated = export.outdated(folder);
    for file in &outdated {
        let path = folder.join(file.name());
        let state = if path.exists() { "out of date" } else { "missing" };
        console.line(format_args!("{} is {state}", path.display()));
    }
    if outdated.is_empty() {
        console.line(format_args!("{} is up to date", folder.display()));
    }
    Status::passed_if(outdated.is_empty())
}

fn print_diff(diff: &str, console: &mut Console) {
    const PLAIN: u8 = 0;
    const BOLD: u8 = 1;
    const RED: u8 = 31;
    const GREEN: u8 = 32;
    const YELLOW: u8 = 33;
    const CYAN: u8 = 36;

    if !console.colors_out {
        for line in diff.split_terminator('\n') {
            console.text(line);
        }
        return;
    }
    for line in diff.lines() {
        let style = match line.as_bytes().first() {
            _ if line.starts_with("--- ") || line.starts_with("+++ ") => BOLD,
            Some(b'+') => GREEN,
            Some(b'-') => RED,
            Some(b'@') => CYAN,
            Some(b'#') => YELLOW,
            _ => PLAIN,
        };
        let shown: String =
            line.chars().map(|c| if c == '\t' { c } else { words::visible(c) }).collect();
        console.write(format_args!("\x1b[{style}m{shown}\x1b[0m\n"));
    }
}
