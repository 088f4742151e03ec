//! `msll completions`

use super::Status;
use super::console::Console;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll completions bash > \
                        ~/.local/share/bash-completion/completions/msll")]
pub(super) struct Args {
    shell: clap_complete::Shell,
}

pub(super) fn run(args: &Args, mut command: clap::Command, console: &mut Console) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "msll", &mut script);
    console.write(String::from_utf8_lossy(&script));
    Status::Passed
}
