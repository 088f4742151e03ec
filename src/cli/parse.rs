//! `msll parse`

use std::fmt::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::args::{Format, GrammarArgs, RunArgs, STANDARD_INPUT, read_input};
use super::console::Console;
use super::{Status, json, report};
use crate::parallel::map_in_order;
use crate::read::grammar::Model;
use crate::run::{Ambiguity, DecisionCost, Scope, Shape, TracedFork};
use crate::source::words::count;
use crate::source::write_file;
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
    tree: Option<Shape>,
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
        let mut sources =
            inputs.iter().chain(grammar.model.sources.iter().map(|(_, file)| &file.path));
        if inputs.len() > 1 {
            return Err(Error::Usage("`--html` shows one input".to_owned()));
        }
        if sources.any(|source| same_file::is_same_file(source, page).unwrap_or(false)) {
            return Err(Error::Usage(format!(
                "`--html {}` would replace the input or the grammar",
                page.display()
            )));
        }
    }
    let parser = match grammar.parser_with(&args.run.options()) {
        Err(Error::Grammar(found)) if args.format == Format::Json => {
            let diagnostics: Value = found.iter().map(json::diagnostic).collect();
            inputs.iter().for_each(|input| {
                console.json(&answer(input, Verdict::Reject, diagnostics.clone()))
            });
            return Err(Error::Grammar(found));
        }
        other => other?,
    };
    let mut status = Status::Passed;
    map_in_order(
        inputs,
        args.run.jobs(),
        || parser.clone(),
        |parser, input| parse(args, parser, input),
        |input, outcome| {
            status = status.max(match outcome {
                Ok(outcome) => {
                    let verdict = outcome.verdict;
                    match args.format {
                        Format::Human => {
                            print_human(args, &grammar.model, input, &outcome, console)
                        }
                        Format::Json => {
                            console.json(&to_json(args, &grammar.model, input, outcome))
                        }
                    }
                    Status::of(verdict == Verdict::Accept)
                }
                Err(error) => {
                    if args.format == Format::Json {
                        let mut line = answer(input, Verdict::Reject, json!([]));
                        line["error"] = error.to_string().into();
                        console.json(&line);
                    }
                    report(&error, console)
                }
            });
        },
    );
    Ok(status)
}

fn parse(args: &Args, parser: &mut Parser, input: &Path) -> Result<Outcome, Error> {
    let parse = parser.parse_saved(read_input(input, parser.compiled.settings.encoding)?);
    args.html
        .iter()
        .try_for_each(|path| write_file(path, &crate::tools::page::render(parser, &parse)))?;
    let mut forks = Vec::new();
    if args.trace {
        parser.trace(&parse, |fork| {
            forks.push(fork);
            true
        });
    }
    let ambiguities =
        if args.ambiguities { parser.ambiguities(&parse, Scope::Every) } else { Vec::new() };
    let mut costs = if args.stats { parser.profile(&parse) } else { Vec::new() };
    costs.truncate(COSTLIEST);
    Ok(Outcome {
        verdict: parse.verdict(),
        diagnostics: parse
            .diagnostics()
            .iter()
            .chain(&parser.discarded(&parse.input, &parse.tokens))
            .chain(ambiguities.iter().map(|found| &found.diagnostic))
            .cloned()
            .collect(),
        tree: args.tree.and_then(|shape| parse.tree_text(shape)),
        stats: parse.stats(),
        costs,
        forks,
        ambiguities,
    })
}

fn answer(input: &Path, verdict: Verdict, diagnostics: Value) -> Value {
    json!({
        "input": input.to_string_lossy(),
        "verdict": verdict.to_string(),
        "diagnostics": diagnostics,
    })
}

fn to_json(args: &Args, model: &Model, input: &Path, outcome: Outcome) -> Value {
    let mut object =
        answer(input, outcome.verdict, outcome.diagnostics.iter().map(json::diagnostic).collect());
    if args.tree.is_some() {
        object["tree"] = outcome.tree.into();
    }
    if args.stats {
        object["stats"] = json::stats(outcome.stats, &outcome.costs, model);
    }
    if args.trace {
        object["trace"] = outcome.forks.iter().map(json::fork).collect();
    }
    if args.ambiguities {
        object["ambiguities"] = outcome.ambiguities.iter().map(json::ambiguity).collect();
    }
    object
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
    outcome.diagnostics.iter().for_each(|diagnostic| console.warn_of(diagnostic));
    let name = if input == Path::new(STANDARD_INPUT) { Path::new("<stdin>") } else { input };
    let mut summary = format!("{}: {}", name.display(), outcome.verdict);
    if args.trace {
        let _ = write!(summary, ", {}", count(outcome.forks.len(), "fork"));
    }
    if args.ambiguities && outcome.verdict == Verdict::Accept {
        let _ = write!(summary, ", {}", count(outcome.ambiguities.len(), "ambiguity"));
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
        let (time, rule, place) = (
            json::milliseconds(*time),
            &model.parser_rules[*rule].name,
            model.sources.place(*span),
        );
        console.line(format_args!(
            "{forks:>10} {lookahead:>10} {max_lookahead:>8} {time:>9.3}  `{rule}` ({place})"
        ));
    }
}
