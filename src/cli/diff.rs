//! `msll diff`

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::args::{Format, RunArgs};
use super::console::Console;
use super::notes::remark_on_skipped_code;
use super::{Status, samples};
use crate::export::compare::{
    Change, Comparison, Difference, HostChange, InputBudget, Pair, Plan, Witness, changes, compare,
    further_starts, java_changes,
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

struct Outcome {
    changes: Vec<Change>,
    comparison: Comparison,
    /// How many were tried, generated ones and samples together.
    inputs: usize,
    /// The rules from which the grammars were compared.
    starts: Vec<String>,
    parsers: Pair<Parser>,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let outcome = diff(args)?;
    if !outcome.comparison.is_proved() {
        remark_on_skipped_code(&outcome.parsers.old.compiled, console);
        remark_on_skipped_code(&outcome.parsers.new.compiled, console);
    }
    match args.format {
        Format::Human => print_human(&outcome, console),
        Format::Json => console.json(&DiffJson::new(&outcome)),
    }
    Ok(Status::passed_if(outcome.comparison.witnesses.is_empty()))
}

fn diff(args: &Args) -> Result<Outcome, Error> {
    let loading = args.run.load_options(args.lexer.as_ref(), &args.lib)?;
    let old = Grammar::load_with(&args.old, &loading)?;
    let new = Grammar::load_with(&args.new, &loading)?;
    let options = args.run.options();
    let parsers = Pair { old: old.parser_or_lexer(&options)?, new: new.parser_or_lexer(&options)? };
    let samples = samples::find(&args.samples)?;
    let plan = Plan {
        export: None,
        samples: &samples,
        inputs: InputBudget { if_proved: 0, if_unproved: args.count },
        seed: args.seed.into(),
    };
    let mut comparison = compare(parsers.clone(), &plan)?;
    let mut starts = vec![parsers.old.start];
    if args.run.start.is_none() {
        for start in further_starts(&parsers) {
            let parsers = Pair::from_fn(|version| {
                Parser::new(parsers[version].compiled.clone(), start[version])
            });
            // The samples are for the main start rule.
            comparison.join(compare(parsers, &Plan { samples: &[], ..plan })?);
            starts.push(start.old);
        }
    }
    // A lexer grammar has no start rule.
    let start_rules = starts.into_iter().filter_map(|rule| old.model.parser_rules.get(rule));
    let mut changes = changes(Pair { old: &old.model, new: &new.model });
    changes.extend(java_changes(parsers.as_ref().map(|parser| &*parser.compiled)));
    Ok(Outcome {
        changes,
        inputs: comparison.tested.total() + samples.len(),
        starts: start_rules.map(|rule| rule.name.clone()).collect(),
        comparison,
        parsers,
    })
}

fn print_human(outcome: &Outcome, console: &mut Console) {
    for Change { kind, name, how, place, parts } in &outcome.changes {
        let colon = if parts.is_empty() { "" } else { ": " };
        console.line(format_args!("{how} {kind} `{name}` ({place}){colon}{}", parts.join(", ")));
    }
    for witness in &outcome.comparison.witnesses {
        console.line(describe(witness, outcome));
        if let Pair { old: Some(old), new: Some(new) } = &witness.trees {
            console.line(format_args!("  OLD {}", words::clip(old, 2000)));
            console.line(format_args!("  NEW {}", words::clip(new, 2000)));
        }
    }
    console.line(conclusion(outcome));
}

fn describe(witness: &Witness, outcome: &Outcome) -> String {
    let title = match witness.difference {
        Difference::OnlyOld => "only OLD accepts",
        Difference::OnlyNew => "only NEW accepts",
        Difference::Tree => "the tree changes for",
        Difference::Label => "the labels change for",
    };
    let mut line = if witness.text.is_empty() {
        format!("{title} the empty input")
    } else {
        format!("{title} `{}`", words::clip(&witness.text, 500))
    };
    if outcome.starts.len() > 1
        && let Some(rule) = &witness.start
    {
        line += &format!(" as `{rule}`");
    }
    if let Some(path) = &witness.sample {
        line += &format!(", from {}", path.display());
    }
    line
}

fn conclusion(Outcome { comparison, inputs, starts, .. }: &Outcome) -> String {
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
        Some(HostChange::Code) => ", which is no proof: host code or an option changed",
        Some(HostChange::Sources) => ", which is no proof: a Java file changed",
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
    format!("no difference found in {}{caveat}", count(*inputs, "input"))
}

#[derive(Serialize)]
struct DiffJson<'a> {
    verdict: &'static str,
    inputs: usize,
    changes: Vec<ChangeJson<'a>>,
    witnesses: Vec<WitnessJson<'a>>,
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    kind: &'a str,
    name: &'a str,
    change: &'a str,
    place: &'a str,
    parts: &'a [String],
}

#[derive(Serialize)]
struct WitnessJson<'a> {
    kind: &'static str,
    start: Option<&'a str>,
    text: &'a str,
    sample: Option<Cow<'a, str>>,
    old_tree: Option<&'a str>,
    new_tree: Option<&'a str>,
}

impl<'a> DiffJson<'a> {
    fn new(outcome: &'a Outcome) -> Self {
        let comparison = &outcome.comparison;
        let verdict = if comparison.is_proved() {
            "equivalent"
        } else if comparison.witnesses.is_empty() {
            "no-difference-found"
        } else {
            "differ"
        };
        DiffJson {
            verdict,
            inputs: outcome.inputs,
            changes: outcome.changes.iter().map(ChangeJson::new).collect(),
            witnesses: comparison.witnesses.iter().map(WitnessJson::new).collect(),
        }
    }
}

impl<'a> ChangeJson<'a> {
    fn new(Change { kind, name, how, place, parts }: &'a Change) -> Self {
        ChangeJson { kind, name, change: how, place, parts }
    }
}

impl<'a> WitnessJson<'a> {
    fn new(witness: &'a Witness) -> Self {
        let kind = match witness.difference {
            Difference::OnlyOld => "only-old",
            Difference::OnlyNew => "only-new",
            Difference::Tree => "tree",
            Difference::Label => "label",
        };
        WitnessJson {
            kind,
            start: witness.start.as_deref(),
            text: &witness.text,
            sample: witness.sample.as_deref().map(Path::to_string_lossy),
            old_tree: witness.trees.old.as_deref(),
            new_tree: witness.trees.new.as_deref(),
        }
    }
}
