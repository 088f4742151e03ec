//! `msll generate`

use indexmap::IndexSet;
use serde_json::json;

use super::Status;
use super::args::{Format, GrammarArgs, RunArgs};
use super::console::Console;
use crate::run::Coverage;
use crate::run::example::{Sentences, Texts};
use crate::source::words::count;
use crate::{Error, Parser, Verdict};

/// Near misses to print if no count is given.
const USUAL_COUNT: usize = 20;
/// Tries in a row that may give nothing new.
const PATIENCE: usize = 500;

/// Print inputs that the grammar accepts, aiming to cover every alternative
#[derive(clap::Args)]
#[command(after_help = "Example:\n  msll generate Expr.g4 --count 5 --seed 1")]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// How many inputs to print [default: enough to cover every alternative]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same inputs
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// Print near misses: inputs that one edit makes invalid
    #[arg(long)]
    invalid: bool,
    /// How to print the inputs; only JSON keeps one with a line break on one line
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let mut parser = args.grammar.load(&args.run)?.parser_with(&args.run.options())?;
    let (compiled, start) = (parser.compiled.clone(), parser.start);
    let texts = Texts::of_lexer(&compiled.model);
    let (mut source, mut coverage) =
        (Sentences::new(&compiled, &texts, start, args.seed), Coverage::new(&compiled, start));
    let mut inputs = IndexSet::new();
    if !args.invalid {
        let mut goals = source.goals.clone();
        source.random.shuffle(&mut goals);
        goals.sort_by_key(|goal| !goal.is_alternative);
        for goal in goals {
            if !coverage.has(&goal) && args.count.is_none_or(|most| inputs.len() < most) {
                inputs.extend(source.reaching(&goal, 2, &mut parser, &mut coverage));
            }
        }
    }
    let (wanted, mut failures) =
        (args.count.unwrap_or(if args.invalid { USUAL_COUNT } else { 0 }), 0);
    let print = |input: &str, console: &mut Console| match args.format {
        Format::Human => console.text(input),
        Format::Json => console.json(&json!({ "text": input, "valid": !args.invalid })),
    };
    inputs.iter().for_each(|input| print(input, console));
    while inputs.len() < wanted && failures < PATIENCE {
        failures += 1;
        if let Some(input) = another(args.invalid, &mut source, &mut parser, &mut coverage)
            && inputs.insert(input.clone())
        {
            print(&input, console);
            failures = 0;
        }
        if console.is_closed() {
            return Ok(Status::Passed);
        }
    }
    let (missed, all) = coverage.missed();
    let covered = if args.invalid {
        String::new()
    } else {
        format!(", taking {} of {}", all - missed.len(), count(all, "alternative"))
    };
    let short = match inputs.len() {
        0 if args.count != Some(0) => {
            "; nothing that was tried both lexes and parses, and `msll check` may say why"
        }
        found if found < wanted => "; no others were found",
        _ => "",
    };
    console.remark(format_args!(
        "{}{covered}{short}",
        count(inputs.len(), if args.invalid { "invalid input" } else { "sentence" })
    ));
    Ok(Status::of(!inputs.is_empty() || args.count == Some(0)))
}

fn another(
    is_invalid: bool,
    source: &mut Sentences,
    parser: &mut Parser,
    coverage: &mut Coverage,
) -> Option<String> {
    let wildness = source.random.u32(1..8);
    let sentence = source.any(wildness)?;
    if !coverage.add_if(&parser.parse_generated(&sentence.text)?, None) {
        return None;
    }
    match is_invalid {
        true => source.near_miss(&sentence).filter(|text| {
            parser.parse_generated(text).is_some_and(|parse| parse.verdict() == Verdict::Reject)
        }),
        false => Some(sentence.text),
    }
}
