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
    let Some(word) = &args.code else {
        for code in code::ALL {
            let number = code.antlr.map(|number| number.to_string()).unwrap_or_default();
            console.line(
                format_args!("{:<28} {:<8} {number}", code.name, code.severity.to_string())
                    .to_string()
                    .trim_end(),
            );
        }
        return Ok(Status::Passed);
    };
    let code = Code::find(word)?;
    console.line(format_args!("{}[{}]", code.severity, code.name));
    console.line("");
    let mut is_example = false;
    for line in code.explanation().lines() {
        match line.starts_with("```") {
            true => is_example = !is_example,
            false => console.line(format_args!("{}{line}", if is_example { "    " } else { "" })),
        }
    }
    Ok(Status::Passed)
}
