//! The objects of `--format json` for findings and parses. Their fields, like those of the other
//! commands' objects, are a contract: add, but never change.

use std::path::Path;
use std::time::Duration;

use serde::Serialize;

use crate::read::grammar::Model;
use crate::run::{self, DecisionCost, Ending, TokenPlace, TracedFork, Verdict};
use crate::source;

pub(super) fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}

#[derive(Serialize)]
pub(super) struct Diagnostic<'a> {
    code: &'a str,
    antlr: Option<u16>,
    severity: String,
    message: &'a str,
    file: String,
    #[serde(flatten)]
    range: Range,
    notes: &'a [String],
    denied: bool,
}

impl<'a> Diagnostic<'a> {
    pub fn new(found: &'a source::Diagnostic) -> Self {
        Diagnostic {
            code: found.code(),
            antlr: found.antlr_code(),
            severity: found.severity().to_string(),
            message: found.message(),
            file: found.source().name(),
            range: Range::of(found),
            notes: &found.finding.notes,
            denied: found.is_denied(),
        }
    }
}

#[derive(Serialize)]
struct Range {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl Range {
    fn of(found: &source::Diagnostic) -> Range {
        let (end_line, end_column) = found.source().position(found.finding.span.end as usize);
        Range { line: found.line(), column: found.column(), end_line, end_column }
    }
}

/// The result for one input. An optional field is absent unless its flag was given.
#[derive(Serialize)]
pub(super) struct Parse<'a> {
    input: String,
    verdict: String,
    diagnostics: Vec<Diagnostic<'a>>,
    /// Null if a tree was asked for and there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree: Option<Option<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<Fork<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ambiguities: Option<Vec<Ambiguity<'a>>>,
    /// Present if the input could not be run at all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

impl<'a> Parse<'a> {
    pub fn new(input: &Path, verdict: Verdict, diagnostics: &'a [source::Diagnostic]) -> Self {
        Parse {
            input: input.to_string_lossy().into_owned(),
            verdict: verdict.to_string(),
            diagnostics: diagnostics.iter().map(Diagnostic::new).collect(),
            tree: None,
            stats: None,
            trace: None,
            ambiguities: None,
            error: None,
        }
    }
}

#[derive(Serialize)]
pub(super) struct Stats<'a> {
    tokens: usize,
    nodes: usize,
    forks: u64,
    stacks_total: u64,
    stacks_peak: u64,
    lex_ms: f64,
    parse_ms: f64,
    decisions: Vec<Decision<'a>>,
}

impl<'a> Stats<'a> {
    pub fn new(stats: run::Stats, costs: &[DecisionCost], model: &'a Model) -> Self {
        Stats {
            tokens: stats.tokens,
            nodes: stats.nodes,
            forks: stats.forks,
            stacks_total: stats.stacks_total,
            stacks_peak: stats.stacks_peak,
            lex_ms: milliseconds(stats.lex_time),
            parse_ms: milliseconds(stats.parse_time),
            decisions: costs.iter().map(|cost| Decision::new(cost, model)).collect(),
        }
    }
}

#[derive(Serialize)]
struct Decision<'a> {
    rule: &'a str,
    file: String,
    line: usize,
    column: usize,
    forks: u64,
    lookahead: u64,
    max_lookahead: u64,
    ms: f64,
}

impl<'a> Decision<'a> {
    fn new(cost: &DecisionCost, model: &'a Model) -> Self {
        let file = &model.sources[cost.span.file];
        let (line, column) = file.position(cost.span.start as usize);
        Decision {
            rule: &model.parser_rules[cost.rule].name,
            file: file.name(),
            line,
            column,
            forks: cost.forks,
            lookahead: cost.lookahead,
            max_lookahead: cost.max_lookahead,
            ms: milliseconds(cost.time),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Fork<'a> {
    rule: &'a str,
    decision: &'a str,
    #[serde(flatten)]
    at: Token<'a>,
    stacks: Vec<Stack<'a>>,
}

#[derive(Serialize)]
struct Token<'a> {
    line: usize,
    column: usize,
    token: &'a str,
}

#[derive(Serialize)]
struct Stack<'a> {
    candidate: &'a str,
    fate: Fate,
    #[serde(flatten)]
    at: Token<'a>,
    #[serde(flatten)]
    cause: Option<Cause<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Fate {
    Survived,
    Stopped,
    Pruned,
    Merged,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Cause<'a> {
    Expected(&'a [String]),
    Predicate(&'a str),
    /// The stack that it was merged into, counting from 1.
    Into(usize),
}

impl<'a> Fork<'a> {
    pub fn new(fork: &'a TracedFork) -> Self {
        let stacks = fork.stacks.iter().map(|stack| {
            let (fate, cause) = match &stack.ending {
                Ending::Survived => (Fate::Survived, None),
                Ending::Stopped => (Fate::Stopped, None),
                Ending::Pruned { expected } => (Fate::Pruned, Some(Cause::Expected(expected))),
                Ending::Guarded { predicate } => (Fate::Pruned, Some(Cause::Predicate(predicate))),
                Ending::Merged { into } => (Fate::Merged, Some(Cause::Into(into + 1))),
            };
            Stack { candidate: &stack.candidate, fate, at: Token::new(&stack.at), cause }
        });
        Fork {
            rule: &fork.rule,
            decision: &fork.place,
            at: Token::new(&fork.at),
            stacks: stacks.collect(),
        }
    }
}

impl<'a> Token<'a> {
    fn new(at: &'a TokenPlace) -> Self {
        Token { line: at.line, column: at.column, token: &at.token }
    }
}

#[derive(Serialize)]
pub(super) struct Ambiguity<'a> {
    rule: &'a str,
    decision: String,
    #[serde(flatten)]
    range: Range,
    alternatives: &'a [String; 2],
    readings: &'a [String; 2],
}

impl<'a> Ambiguity<'a> {
    pub fn new(ambiguity: &'a run::Ambiguity) -> Self {
        Ambiguity {
            rule: &ambiguity.rule,
            decision: ambiguity.diagnostic.sources.place(ambiguity.decision),
            range: Range::of(&ambiguity.diagnostic),
            alternatives: &ambiguity.alternatives,
            readings: &ambiguity.readings,
        }
    }
}
