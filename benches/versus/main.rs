//! msll beside ANTLR 4.13.2, in one run. `docs/performance.md` gives the method.

#[path = "../../tests/antlr/driver.rs"]
mod antlr;
mod case;
mod edits;
mod host;
mod measure;
mod parsing;
mod recovery;
mod workloads;

use std::path::PathBuf;

use clap::Parser;

#[derive(Parser)]
struct Cli {
    #[command(subcommand)]
    task: Option<Task>,
    /// Cargo passes this
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Lex and parse: warm, first pass, and edit to verdict
    Parse {
        /// GRAMMAR[#START][=INPUTS], where INPUTS is a file or folder [default: `examples` beside
        /// the grammar]
        #[arg(required = true)]
        cases: Vec<String>,
    },
    /// Grammars with Java in `Java/`, beside generated Java: warm, and edit to verdict
    Host {
        /// A checkout of grammars-v4, for five of its grammars, or cases as for `parse`
        #[arg(required = true)]
        cases: Vec<String>,
    },
    /// Time per file beside ANTLR's interpreter, for grammars on which ANTLR is slow
    Slow {
        /// As for `parse`
        #[arg(required = true)]
        cases: Vec<String>,
    },
    /// The paper's workloads at 1k, 50k and 500k tokens: time, memory and stacks. Needs no Java
    Workloads {
        /// GRAMMAR=FILE, where FILE is repeated [default: the corpus]
        cases: Vec<String>,
    },
    /// Reload and parse, as `watch` does, beside ANTLR's generate, compile and run
    Reload {
        /// As for `parse`
        #[arg(required = true)]
        cases: Vec<String>,
    },
    /// How often an input with one damaged token gives exactly one error
    Recovery {
        /// As for `parse`
        #[arg(required = true)]
        cases: Vec<String>,
    },
    /// How often `diff` finds a witness for a random edit of one element. Needs no Java
    Edits {
        #[arg(required = true)]
        grammars: Vec<PathBuf>,
    },
    /// `check` and `export` beside the ANTLR tool, whole processes
    Tool {
        #[arg(required = true)]
        grammars: Vec<PathBuf>,
    },
}

fn main() {
    match Cli::parse().task.unwrap_or(Task::Workloads { cases: Vec::new() }) {
        Task::Parse { cases } => parsing::compare(&cases),
        Task::Host { cases } => host::compare(&cases),
        Task::Slow { cases } => parsing::compare_slow(&cases),
        Task::Workloads { cases } => workloads::run(&cases),
        Task::Reload { cases } => parsing::compare_reload(&cases),
        Task::Recovery { cases } => recovery::compare(&cases),
        Task::Edits { grammars } => edits::run(&grammars),
        Task::Tool { grammars } => parsing::compare_tool(&grammars),
    }
}
