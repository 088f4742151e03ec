//! `msll generate`

use std::ops::Range;

use indexmap::IndexSet;
use serde::Serialize;

use super::Status;
use super::args::{Format, GrammarArgs, RunArgs};
use super::console::Console;
use super::notes::remark_on_skipped_code;
use crate::run::Coverage;
use crate::run::example::{Sentences, Texts};
use crate::source::words::{self, count};
use crate::{Error, Parser, Verdict};

/// Near misses to print if no count is given.
const DEFAULT_NEAR_MISSES: usize = 20;
/// Tries in a row that may give nothing new.
const MAX_FRUITLESS_TRIES: usize = 500;
/// How far a random sentence may stray from the shortest one.
const DETOURS: Range<u32> = 1..8;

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

impl Args {
    /// How many inputs there must be, beyond those that cover the alternatives.
    fn wanted(&self) -> usize {
        self.count.unwrap_or(if self.invalid { DEFAULT_NEAR_MISSES } else { 0 })
    }
}

#[derive(Serialize)]
struct InputJson<'a> {
    text: &'a str,
    valid: bool,
}

pub(super) fn run(args: &Args, console: &mut Console) -> Result<Status, Error> {
    let parser = args.grammar.load(&args.run)?.parser_with(&args.run.options())?;
    let compiled = parser.compiled.clone();
    let texts = Texts::of_lexer(&compiled.model);
    let mut generator = Generator {
        sentences: Sentences::new(&compiled, &texts, &parser, args.seed),
        coverage: Coverage::new(&compiled, parser.start),
        parser,
    };
    let mut inputs = if args.invalid { IndexSet::new() } else { generator.covering(args.count) };
    for input in &inputs {
        print(args, input, console);
    }
    let mut fruitless_tries = 0;
    while inputs.len() < args.wanted() && fruitless_tries < MAX_FRUITLESS_TRIES {
        let input = if args.invalid { generator.near_miss() } else { generator.sentence() };
        if let Some(input) = input
            && inputs.insert(input.clone())
        {
            print(args, &input, console);
            fruitless_tries = 0;
        } else {
            fruitless_tries += 1;
        }
        if console.is_closed() {
            return Ok(Status::Passed);
        }
    }
    remark_on_skipped_code(&compiled, console);
    let unspelt = generator.sentences.unspelt_host_tokens();
    if !unspelt.is_empty() {
        let names = unspelt.iter().map(|&token| compiled.model.vocabulary.display(token));
        console.remark(format_args!(
            "no input has {}: no lexer rule makes such a token, and no text was found that host \
             code turns into one",
            words::list(names, "or", 6)
        ));
    }
    console.remark(summary(args, inputs.len(), &generator.coverage));
    Ok(Status::passed_if(!inputs.is_empty() || args.count == Some(0)))
}

struct Generator<'a> {
    sentences: Sentences<'a>,
    coverage: Coverage<'a>,
    parser: Parser,
}

impl Generator<'_> {
    /// Sentences that between them take every alternative, or the first `limit` of those.
    fn covering(&mut self, limit: Option<usize>) -> IndexSet<String> {
        let mut goals = self.sentences.goals.clone();
        self.sentences.random.shuffle(&mut goals);
        goals.sort_by_key(|goal| !goal.is_alternative);
        let mut inputs = IndexSet::new();
        for goal in goals {
            if !self.coverage.has(&goal) && limit.is_none_or(|limit| inputs.len() < limit) {
                inputs.extend(self.sentences.reaching(
                    &goal,
                    2,
                    &mut self.parser,
                    &mut self.coverage,
                ));
            }
        }
        inputs
    }

    /// One try at a random sentence that the parser accepts.
    fn sentence(&mut self) -> Option<String> {
        let detours = self.sentences.random.u32(DETOURS);
        let text = self.sentences.any(detours)?.text;
        self.accepts(&text).then_some(text)
    }

    /// One try at an input that is rejected, and one edit away from an accepted one.
    fn near_miss(&mut self) -> Option<String> {
        let detours = self.sentences.random.u32(DETOURS);
        let sentence = self.sentences.any(detours)?;
        if !self.accepts(&sentence.text) {
            return None;
        }
        let text = self.sentences.near_miss(&sentence)?;
        let parse = self.parser.parse_generated(&text)?;
        (parse.verdict() == Verdict::Reject).then_some(text)
    }

    /// An accepted text counts towards the coverage.
    fn accepts(&mut self, text: &str) -> bool {
        self.parser.parse_generated(text).is_some_and(|parse| self.coverage.add(&parse))
    }
}

fn print(args: &Args, text: &str, console: &mut Console) {
    match args.format {
        Format::Human => console.text(text),
        Format::Json => console.json(&InputJson { text, valid: !args.invalid }),
    }
}

fn summary(args: &Args, found: usize, coverage: &Coverage) -> String {
    let mut summary = count(found, if args.invalid { "invalid input" } else { "sentence" });
    if !args.invalid {
        let missed = coverage.missed();
        let taken = missed.total - missed.goals.len();
        summary += &format!(", taking {taken} of {}", count(missed.total, "alternative"));
    }
    if found == 0 && args.count != Some(0) {
        summary += "; nothing that was tried both lexes and parses, and `msll check` may say why";
    } else if found < args.wanted() {
        summary += "; no others were found";
    }
    summary
}
