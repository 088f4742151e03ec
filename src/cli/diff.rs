//! `msll diff`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::args::{Format, RunArgs};
use super::console::Console;
use super::{Status, samples};
use crate::export::compare::{
    Change, Comparison, Difference, HostChange, Plan, Witness, changes, compare, further_starts,
};
use crate::source::words::{self, count};
use crate::{Error, Grammar, Parser};

/// Say whether a change to a grammar breaks anyone: which inputs and trees differ
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll diff old/Expr.g4 Expr.g4 --samples examples/\n\nThe \
                        exit status is 1 if they differ.")]
pub(super) struct Args {
    /// The grammar before the change, .g4 or .gm
    old: PathBuf,
    /// The grammar after it
    new: PathBuf,
    /// Take both grammars' tokens from this grammar
    #[arg(long, value_name = "FILE")]
    lexer: Option<PathBuf>,
    /// Also look for lexers and imports in this folder
    #[arg(long, value_name = "DIR")]
    lib: Vec<PathBuf>,
    /// Files and folders of inputs to try as well
    #[arg(long, value_name = "PATH", num_args = 1..)]
    samples: Vec<PathBuf>,
    /// How many inputs to generate at most
    #[arg(long, value_name = "N", default_value = "10000")]
    count: usize,
    /// The same seed gives the same inputs
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u32,
    /// How to print the result
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let options = args.run.load_options(args.lexer.as_ref(), &args.lib)?;
    let [old, new] =
        [Grammar::load_with(&args.old, &options)?, Grammar::load_with(&args.new, &options)?];
    let (parsers, samples) = (
        [old.runner(&args.run.options())?, new.runner(&args.run.options())?],
        samples::find(&args.samples)?,
    );
    let further = if args.run.start.is_none() { further_starts(&parsers) } else { Vec::new() };
    let plan =
        Plan { export: None, samples: &samples, inputs: [0, args.count], seed: args.seed.into() };
    let mut comparison = compare(parsers.clone(), &plan)?;
    for starts in &further {
        let parsers = [0, 1].map(|side| Parser::new(parsers[side].compiled.clone(), starts[side]));
        comparison.join(compare(parsers, &Plan { samples: &[], ..plan })?);
    }
    let ids = [parsers[0].start].into_iter().chain(further.iter().map(|starts| starts[0]));
    let starts: Vec<&str> =
        ids.filter_map(|id| Some(old.model.parser_rules.get(id)?.name.as_str())).collect();
    let (changes, inputs) = (
        changes([&old.model, &new.model]),
        comparison.tested.iter().sum::<usize>() + samples.len(),
    );
    match args.format {
        Format::Human => print(&changes, &comparison, inputs, &starts, console),
        Format::Json => console.json(&to_json(&changes, &comparison, inputs)),
    }
    Ok(Status::of(comparison.witnesses.is_empty()))
}

fn verdict(comparison: &Comparison) -> &'static str {
    match comparison.witnesses.is_empty() {
        _ if comparison.is_proved() => "equivalent",
        true => "no-difference-found",
        false => "differ",
    }
}

fn print(
    changes: &[Change],
    comparison: &Comparison,
    inputs: usize,
    starts: &[&str],
    console: &mut Console,
) {
    for Change { kind, name, how, place, parts } in changes {
        let colon = if parts.is_empty() { "" } else { ": " };
        console.line(format_args!("{how} {kind} `{name}` ({place}){colon}{}", parts.join(", ")));
    }
    for Witness { difference, start, text, sample, trees } in &comparison.witnesses {
        let title = match difference {
            Difference::OnlyOld => "only OLD accepts",
            Difference::OnlyNew => "only NEW accepts",
            Difference::Tree => "the tree changes for",
            Difference::Label => "the labels change for",
        };
        let input = if text.is_empty() {
            "the empty input".to_owned()
        } else {
            format!("`{}`", words::clip(text, 500))
        };
        let rule = start.as_ref().filter(|_| starts.len() > 1).map(|rule| format!(" as `{rule}`"));
        console.line(format_args!(
            "{title} {input}{}{}",
            rule.unwrap_or_default(),
            sample.as_ref().map(|path| format!(", from {}", path.display())).unwrap_or_default()
        ));
        if let [Some(old), Some(new)] = trees {
            [("OLD", old), ("NEW", new)].iter().for_each(|(side, tree)| {
                console.line(format_args!("  {side} {}", words::clip(tree, 2000)))
            });
        }
    }
    console.line(conclusion(comparison, inputs, starts));
}

fn conclusion(comparison: &Comparison, inputs: usize, starts: &[&str]) -> String {
    if !comparison.witnesses.is_empty() {
        return "differ: each input above was run on both grammars".to_owned();
    }
    if comparison.is_proved() {
        let from = if starts.is_empty() {
            String::new()
        } else {
            format!(" from {}", words::names(starts))
        };
        return format!(
            "equivalent: proved to accept the same inputs and give the same trees{from}"
        );
    }
    let is_same_language = comparison.has_same_tokens && comparison.has_same_language;
    let caveat = match comparison.host_change {
        Some(HostChange::Code) => {
            ", which is no proof: host code or an option changed, and msll does not run the \
             generated code"
        }
        Some(HostChange::Constants) => {
            ", which is no proof: host code may use the tokens, modes or channels whose names or \
             numbers changed"
        }
        None if is_same_language && comparison.has_same_trees => {
            "; both are proved to accept the same inputs and give the same trees, but the labels \
             were only tested"
        }
        None if is_same_language => {
            "; both are proved to accept the same inputs, but the trees were only tested"
        }
        None => ", which is no proof",
    };
    format!("no difference found in {}{caveat}", count(inputs, "input"))
}

fn to_json(changes: &[Change], comparison: &Comparison, inputs: usize) -> Value {
    let witness = |witness: &Witness| {
        let kind = match witness.difference {
            Difference::OnlyOld => "only-old",
            Difference::OnlyNew => "only-new",
            Difference::Tree => "tree",
            Difference::Label => "label",
        };
        json!({
            "kind": kind,
            "start": witness.start,
            "text": witness.text,
            "sample": witness.sample.as_ref().map(|path| path.to_string_lossy()),
            "old_tree": witness.trees[0],
            "new_tree": witness.trees[1],
        })
    };
    let changes = changes.iter().map(|change| {
        json!({
            "kind": change.kind,
            "name": change.name,
            "change": change.how,
            "place": change.place,
            "parts": change.parts,
        })
    });
    json!({
        "verdict": verdict(comparison),
        "inputs": inputs,
        "changes": changes.collect::<Value>(),
        "witnesses": comparison.witnesses.iter().map(witness).collect::<Value>(),
    })
}
