//! `msll parse`

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::args::{Format, GrammarArgs, RunArgs, STANDARD_INPUT, read_input};
use super::console::Console;
use super::notes::GivenNotes;
use super::{Status, json};
use crate::parallel::map_in_order;
use crate::read::grammar::Model;
use crate::run::{Ambiguity, DecisionCost, Scope, Shape, TracedFork};
use crate::source::words::count;
use crate::source::write_file;
use crate::tools::page;
use crate::{Diagnostic, Error, Parser, Stats, Verdict};

/// Decisions that `--stats` names.
const COSTLIEST: usize = 5;

/// Run inputs on the multi-stack engine
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll parse Expr.g4 sample.txt --tree --trace")]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The files to parse [default: standard input]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print the tree of each input; that of a rejected one has error nodes
    #[arg(long, value_name = "SHAPE")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "antlr")]
    tree: Option<TreeShape>,
    /// Show each fork, and what became of its stacks
    #[arg(long)]
    trace: bool,
    /// Report each place that has a second reading
    #[arg(long)]
    ambiguities: bool,
    /// Show counts, times and the costliest decisions
    #[arg(long)]
    stats: bool,
    /// Write a page that shows the input, its tree, the stacks and the rules
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// How to print the results
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TreeShape {
    /// The text of ANTLR's toStringTree
    Antlr,
    /// The dialect's: no empty nodes, and none with a single child
    Compact,
    /// One node a line, indented
    Pretty,
}

impl From<TreeShape> for Shape {
    fn from(shape: TreeShape) -> Shape {
        match shape {
            TreeShape::Antlr => Shape::Antlr,
            TreeShape::Compact => Shape::Compact,
            TreeShape::Pretty => Shape::Pretty,
        }
    }
}

struct Outcome {
    verdict: Verdict,
    diagnostics: Vec<Diagnostic>,
    tree: Option<String>,
    stats: Stats,
    costs: Vec<DecisionCost>,
    forks: Vec<TracedFork>,
    ambiguities: Vec<Ambiguity>,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let standard_input = [PathBuf::from(STANDARD_INPUT)];
    let inputs = if args.inputs.is_empty() { &standard_input[..] } else { &args.inputs };
    let grammar = args.grammar.load(&args.run)?;
    if let Some(page) = &args.html {
        check_page_path(page, inputs, &grammar.model)?;
    }
    let parser = grammar.parser_with(&args.run.options());
    if let Err(Error::Grammar(found)) = &parser
        && args.format == Format::Json
    {
        for input in inputs {
            console.json(&json::Parse::new(input, Verdict::Reject, found));
        }
    }
    let parser = parser?;
    let mut status = Status::Passed;
    let mut notes = GivenNotes::default();
    map_in_order(
        inputs,
        args.run.jobs(),
        || parser.clone(),
        |parser, input| parse(args, parser, input),
        |input, result| {
            let own = match result {
                Ok(mut outcome) => {
                    // A line of JSON stands on its own.
                    if args.format == Format::Human {
                        outcome.diagnostics.retain(|diagnostic| notes.admits(diagnostic));
                    }
                    print_outcome(args, &grammar.model, input, &outcome, console)
                }
                Err(error) => print_error(args, input, &error, console),
            };
            status = status.max(own);
        },
    );
    Ok(status)
}

fn check_page_path(page: &Path, inputs: &[PathBuf], model: &Model) -> Result<(), Error> {
    if inputs.len() > 1 {
        return Err(Error::Usage("`--html` shows one input".to_owned()));
    }
    let mut sources = inputs.iter().chain(model.sources.iter().map(|(_, file)| &file.path));
    if sources.any(|source| same_file::is_same_file(source, page).unwrap_or(false)) {
        let page = page.display();
        return Err(Error::Usage(format!(
            "`--html {page}` would replace the input or the grammar"
        )));
    }
    Ok(())
}

fn parse(args: &Args, parser: &mut Parser, input: &Path) -> Result<Outcome, Error> {
    let parse = parser.parse_saved(read_input(input, parser.compiled.settings.encoding)?);
    if let Some(path) = &args.html {
        write_file(path, &page::render(parser, &parse))?;
    }
    let mut forks = Vec::new();
    if args.trace {
        parser.trace(&parse, |fork| {
            forks.push(fork);
            ControlFlow::Continue(())
        });
    }
    let ambiguities =
        if args.ambiguities { parser.ambiguities(&parse, Scope::Every) } else { Vec::new() };
    let mut costs = if args.stats { parser.profile(&parse) } else { Vec::new() };
    costs.truncate(COSTLIEST);
    let mut diagnostics = parse.diagnostics().to_vec();
    diagnostics.extend(parser.discarded(&parse.input, &parse.tokens));
    diagnostics.extend(ambiguities.iter().map(|found| found.diagnostic.clone()));
    Ok(Outcome {
        verdict: parse.verdict(),
        diagnostics,
        tree: args.tree.and_then(|shape| parse.tree_text(shape.into())),
        stats: parse.stats(),
        costs,
        forks,
        ambiguities,
    })
}

fn print_outcome(
    args: &Args,
    model: &Model,
    input: &Path,
    outcome: &Outcome,
    console: &mut Console,
) -> Status {
    match args.format {
        Format::Human => print_human(args, model, input, outcome, console),
        Format::Json => print_json(args, model, input, outcome, console),
    }
    Status::passed_if(outcome.verdict == Verdict::Accept)
}

fn print_error(args: &Args, input: &Path, error: &Error, console: &mut Console) -> Status {
    if args.format == Format::Json {
        let mut object = json::Parse::new(input, Verdict::Reject, &[]);
        object.error = Some(error.to_string());
        console.json(&object);
    }
    console.report(error)
}

fn print_json(args: &Args, model: &Model, input: &Path, outcome: &Outcome, console: &mut Console) {
    let mut object = json::Parse::new(input, outcome.verdict, &outcome.diagnostics);
    if args.tree.is_some() {
        object.tree = Some(outcome.tree.as_deref());
    }
    if args.stats {
        object.stats = Some(json::Stats::new(outcome.stats, &outcome.costs, model));
    }
    if args.trace {
        object.trace = Some(outcome.forks.iter().map(json::Fork::new).collect());
    }
    if args.ambiguities {
        object.ambiguities = Some(outcome.ambiguities.iter().map(json::Ambiguity::new).collect());
    }
    console.json(&object);
}

/// With `--tree` the verdict goes to standard error, so that the output can be kept as a golden
/// file.
fn print_human(args: &Args, model: &Model, input: &Path, outcome: &Outcome, console: &mut Console) {
    for (number, fork) in (1..).zip(&outcome.forks) {
        print_fork(number, fork, console);
    }
    if let Some(tree) = &outcome.tree {
        console.text(tree);
    }
    for diagnostic in &outcome.diagnostics {
        console.warn_of(diagnostic);
    }
    let name = if input == Path::new(STANDARD_INPUT) { Path::new("<stdin>") } else { input };
    let mut summary = format!("{}: {}", name.display(), outcome.verdict);
    if args.trace {
        summary += &format!(", {}", count(outcome.forks.len(), "fork"));
    }
    if args.ambiguities && outcome.verdict == Verdict::Accept {
        summary += &format!(", {}", count(outcome.ambiguities.len(), "ambiguity"));
    }
    if args.tree.is_some() {
        console.remark(summary)
    } else {
        console.line(summary)
    }
    if args.stats {
        print_stats(outcome, model, console);
    }
}

fn print_fork(number: usize, fork: &TracedFork, console: &mut Console) {
    let TracedFork { at, rule, place, stacks, .. } = fork;
    console.line(format_args!(
        "fork {number} at {}:{} {} in `{rule}` ({place})",
        at.line, at.column, at.token
    ));
    for (number, stack) in (1..).zip(stacks) {
        console.line(format_args!("  stack {number}, {}: {}", stack.candidate, stack.fate()));
    }
}

fn print_stats(outcome: &Outcome, model: &Model, console: &mut Console) {
    let Stats { tokens, nodes, forks, stacks_total, stacks_peak, lex_time, parse_time } =
        outcome.stats;
    console.line(format_args!(
        "  tokens {tokens}, nodes {nodes}, forks {forks}, stacks total {stacks_total}, peak \
         {stacks_peak}"
    ));
    console.line(format_args!(
        "  lex {:.3} ms, parse {:.3} ms",
        json::milliseconds(lex_time),
        json::milliseconds(parse_time)
    ));
    if !outcome.costs.is_empty() {
        console.line("     forks  lookahead  longest        ms  costliest decisions");
    }
    for DecisionCost { rule, span, forks, lookahead, max_lookahead, time } in &outcome.costs {
        let time = json::milliseconds(*time);
        let rule = &model.parser_rules[*rule].name;
        let place = model.sources.place(*span);
        console.line(format_args!(
            "{forks:>10} {lookahead:>10} {max_lookahead:>8} {time:>9.3}  `{rule}` ({place})"
        ));
    }
}
