//! The command line: the only code that prints or exits.

mod args;
mod batch;
mod check;
mod completions;
mod console;
mod diff;
mod digest;
mod explain;
mod export;
mod generate;
mod host_args;
mod json;
mod lsp;
mod notes;
mod parse;
mod samples;
mod sarif;
mod status;
mod tokens;
mod uri;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use console::{Color, Console};
use status::Status;

/// Check, run and export ANTLR 4 grammars (.g4) and MSLL grammars (.gm), with no Java.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 passed, 1 the grammar or an input has errors, 2 wrong call or \
                  unreadable file."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(num_args = 0..=1, default_missing_value = "always")]
    color: Color,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Parse(parse::Args),
    Tokens(tokens::Args),
    Export(export::Args),
    Batch(batch::Args),
    Diff(diff::Args),
    Generate(generate::Args),
    Watch(watch::Args),
    Lsp(lsp::Args),
    Explain(explain::Args),
    Completions(completions::Args),
}

/// Runs the `msll` command on the process's arguments. Not part of the library's API.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut console = Console::new(cli.color);
    let result = match &cli.command {
        Command::Check(args) => check::run(args, &mut console),
        Command::Parse(args) => parse::run(args, &mut console),
        Command::Tokens(args) => tokens::run(args, &mut console),
        Command::Export(args) => export::run(args, &mut console),
        Command::Diff(args) => diff::run(args, &mut console),
        Command::Generate(args) => generate::run(args, &mut console),
        Command::Watch(args) => watch::run(args, &mut console),
        Command::Lsp(_) => lsp::run(),
        Command::Completions(args) => Ok(completions::run(args, Cli::command(), &mut console)),
        Command::Explain(args) => explain::run(args, &mut console),
        Command::Batch(args) => batch::run(args, &mut console),
    };
    let status = result.unwrap_or_else(|error| console.report(&error));
    ExitCode::from(status.max(console.finish()) as u8)
}
