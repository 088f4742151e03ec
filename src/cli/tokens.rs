//! `msll tokens`

use std::path::PathBuf;

use super::Status;
use super::args::{GrammarArgs, RunArgs, STANDARD_INPUT, read_input};
use super::console::Console;
use crate::run::Lexed;
use crate::run::lexer::{TokenNames, write_listing};
use crate::{Diagnostic, Error};

/// List an input's tokens, as `grun -tokens` does
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo '1 + 2' | msll tokens Expr.g4")]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The file to read [default: standard input]
    #[arg(default_value = STANDARD_INPUT, hide_default_value = true)]
    input: PathBuf,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let mut lexer = args.grammar.load(&args.run)?.parser_or_lexer(&args.run.options())?;
    let compiled = lexer.compiled.clone();
    let Lexed { input, tokens, diagnostics } =
        lexer.tokenize(read_input(&args.input, compiled.settings.encoding)?);
    let names = match compiled.host {
        Some(_) => TokenNames::of_generated_lexer(&compiled.model),
        None => TokenNames::of_interpreter(&compiled.model),
    };
    let mut listing = String::new();
    write_listing(&mut listing, &tokens, &input.text, &compiled.model.vocabulary, &names);
    console.text(listing.trim_end_matches('\n'));
    let discarded = lexer.discarded(&input, &tokens);
    for diagnostic in diagnostics.iter().chain(&discarded) {
        console.warn_of(diagnostic);
    }
    Ok(Status::passed_if(!diagnostics.iter().any(Diagnostic::is_error)))
}
