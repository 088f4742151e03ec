//! `msll explain`

use super::Status;
use super::console::Console;
use crate::Error;
use crate::source::{Code, code};

/// Give the cause of a finding, an example and the remedy
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll explain shadowed-token\n  msll explain 119")]
pub(super) struct Args {
    /// A finding's name, or ANTLR's number for it [default: list them all]
    code: Option<String>,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    match &args.code {
        Some(word) => explain(Code::find(word)?, console),
        None => list_all(console),
    }
    Ok(Status::Passed)
}

fn list_all(console: &mut Console) {
    for code in code::ALL {
        let number = code.antlr.map(|number| number.to_string()).unwrap_or_default();
        let line = format!("{:<28} {:<8} {number}", code.name, code.severity.to_string());
        console.line(line.trim_end());
    }
}

/// Prints the manual's section, with its examples indented instead of fenced.
fn explain(code: &Code, console: &mut Console) {
    console.line(format_args!("{}[{}]", code.severity, code.name));
    console.line("");
    let mut is_example = false;
    for line in code.explanation().lines() {
        if line.starts_with("```") {
            is_example = !is_example;
        } else if is_example {
            console.line(format_args!("    {line}"));
        } else {
            console.line(line);
        }
    }
}
