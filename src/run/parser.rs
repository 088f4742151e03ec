//! A compiled grammar with one thread's caches, and the first run of an input.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::compiled::Compiled;
use super::context::ParseContext;
use super::engine::{FlatNode, Halt, Interpreter, Limits, PredictionCache, Sll};
use super::explain::ambiguity::{self, Ambiguity, Scope};
use super::explain::profile::{self, DecisionCost};
use super::explain::trace::{self, TracedFork};
use super::explain::{self, discarded, lexer_errors, limits, reused_start};
use super::generated_input::{self, Budget};
use super::host_code::HostCode;
use super::lexer::{DfaCache, LexError, Tokens};
use super::line_ends;
use super::parse::{Parse, PartialTree, Stats, Verdict};
use super::replay::{Replay, Stop};
use crate::read::grammar::ParserRuleId;
use crate::source::{Diagnostic, Error, Finding, MAX_FILE_BYTES, SourceFile};

/// The memory that a byte of input is reckoned to need for its text and tokens.
const BYTES_PER_INPUT_BYTE: u64 = 4;

/// Parses inputs with one grammar and start rule.
///
/// A parser learns as it goes, so later inputs are faster than the first. Results
/// never depend on what it has learnt. Clone it to give another thread its own.
pub struct Parser {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) start: ParserRuleId,
    lexer_cache: DfaCache,
    prediction_cache: PredictionCache,
    /// Present if ANTLR's prediction does not expect the input to end after the start rule.
    sll: Option<Sll>,
    budget: Budget,
}

/// An input with its tokens, and what is wrong with them.
pub(crate) struct Lexed {
    pub input: Arc<SourceFile>,
    pub tokens: Tokens,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
struct RunOptions {
    /// A limit in bytes below that of the settings.
    memory_cap: Option<usize>,
    /// Whether to spend time on why an input is rejected.
    explain: bool,
}

impl RunOptions {
    const EXPLAINED: RunOptions = RunOptions { memory_cap: None, explain: true };
    const QUIET: RunOptions = RunOptions { memory_cap: None, explain: false };
}

/// The parts of a [`Parse`] that a run fills in.
struct Results {
    verdict: Verdict,
    nodes: Vec<FlatNode>,
    stats: Stats,
    findings: Vec<Finding>,
    host_code: BTreeSet<HostCode>,
    partial: Option<PartialTree>,
}

impl Parser {
    pub(crate) fn new(compiled: Arc<Compiled>, start: ParserRuleId) -> Parser {
        // A grammar that implies `EOF` or needs a repair is not what ANTLR will be given.
        let is_start_reused = !compiled.atn.implies_eof
            && !compiled.is_repaired()
            && !compiled.model.parser_rules.is_empty()
            && !compiled.atn.can_end_input(start);
        Parser {
            sll: is_start_reused.then(Sll::default),
            prediction_cache: PredictionCache::new(&compiled.atn),
            compiled,
            start,
            lexer_cache: DfaCache::default(),
            budget: Budget::default(),
        }
    }

    /// The name of the rule that inputs must match.
    pub fn start_rule(&self) -> &str {
        &self.compiled.model.parser_rules[self.start].name
    }

    /// Whether ANTLR's prediction can go wrong since the start rule has callers.
    pub(crate) fn is_start_reused(&self) -> bool {
        self.sll.is_some()
    }

    /// From now on, accepts what the rules allow even where ANTLR's prediction would not.
    pub(crate) fn predict_exactly(&mut self) {
        self.sll = None;
    }

    /// Parses a text, which diagnostics call `<input>`.
    pub fn parse(&mut self, text: &str) -> Parse {
        self.parse_source(SourceFile::new("<input>", text))
    }

    /// Reads, decodes and parses a file. Where the grammar has no use for a byte-order mark or for
    /// CR line ends, the file is parsed without them and gets a warning.
    pub fn parse_file(&mut self, path: impl AsRef<Path>) -> Result<Parse, Error> {
        let input = SourceFile::read(path.as_ref(), self.compiled.settings.encoding)?;
        Ok(self.parse_saved(input))
    }

    /// The same for a file that has been read.
    pub(crate) fn parse_saved(&mut self, mut input: SourceFile) -> Parse {
        line_ends::restore_mark(&self.compiled, &mut input);
        let mut parse = self.parse_source(input);
        if parse.verdict != Verdict::Reject {
            return parse;
        }
        let model = &self.compiled.model;
        if let Some(offset) = line_ends::unexpected_carriage_return(model, &parse.input.text) {
            parse = self.parse_source(line_ends::with_line_feeds(&parse.input));
            let context = parse.context();
            let finding = line_ends::carriage_return_finding(context.file, offset);
            let warning = Diagnostic { finding, sources: context.sources };
            parse.diagnostics.insert(0, warning);
        }
        let text = &parse.input.text;
        if let Some(error) = parse.diagnostics.iter_mut().find(|found| found.is_error())
            && line_ends::is_on_unended_line(text, error.finding.span.start as usize)
            && self.parse_quietly(&format!("{text}\n")).verdict == Verdict::Accept
        {
            error.finding = error.finding.clone().help(line_ends::FINAL_NEWLINE_ADVICE);
        }
        parse
    }

    /// Parses a text without the time that it takes to explain a rejection.
    pub(crate) fn parse_quietly(&mut self, text: &str) -> Parse {
        let tokens = self.lex(text);
        self.parse_lexed(SourceFile::new("<input>", text), tokens, RunOptions::QUIET)
    }

    /// The same for tokens that need not come from the lexer.
    pub(crate) fn parse_tokens(&mut self, text: String, tokens: Tokens) -> Parse {
        self.parse_lexed(SourceFile::new("<example>", text), tokens, RunOptions::QUIET)
    }

    /// The same for a text that msll has generated. None if it is too costly to judge.
    pub(crate) fn parse_generated(&mut self, text: &str) -> Option<Parse> {
        let tokens = self.lex(text);
        let token_count = tokens.visible.len();
        if !self.budget.allows(token_count) {
            return None;
        }
        let options = RunOptions { memory_cap: Some(generated_input::MEMORY_CAP), explain: false };
        let parse = self.parse_lexed(SourceFile::new("<input>", text), tokens, options);
        if parse.verdict == Verdict::Limit {
            self.budget.record_overrun(token_count);
            return None;
        }
        Some(parse)
    }

    pub(crate) fn lex(&mut self, text: &str) -> Tokens {
        self.compiled.lexer.tokenize(&mut self.lexer_cache, text)
    }

    /// Lexes a file and explains its errors.
    pub(crate) fn tokenize(&mut self, mut input: SourceFile) -> Lexed {
        line_ends::restore_mark(&self.compiled, &mut input);
        let tokens = self.lex(&input.text);
        let input = Arc::new(input);
        let context = ParseContext::new(&self.compiled, self.start, &input, &tokens);
        let diagnostics = context.sources.attach(lexer_errors::findings_with_cause(&context));
        Lexed { input, tokens, diagnostics }
    }

    /// A warning if a catch-all rule discarded anything but white space.
    pub(crate) fn discarded(&self, input: &Arc<SourceFile>, tokens: &Tokens) -> Vec<Diagnostic> {
        let context = ParseContext::new(&self.compiled, self.start, input, tokens);
        context.sources.attach(discarded::finding(&context))
    }

    /// Reports the forks of a parse in order, until `report` breaks off.
    pub(crate) fn trace(
        &mut self,
        parse: &Parse,
        report: impl FnMut(TracedFork) -> ControlFlow<()>,
    ) {
        trace::trace(&mut Replay::new(&parse.context(), &mut self.prediction_cache), report);
    }

    /// The decisions that forked, those that read most tokens first.
    pub(crate) fn profile(&mut self, parse: &Parse) -> Vec<DecisionCost> {
        if parse.stats.forks == 0 {
            return Vec::new();
        }
        profile::costs(&mut Replay::new(&parse.context(), &mut self.prediction_cache))
    }

    /// The places where an accepted input has a second reading.
    pub(crate) fn ambiguities(&mut self, parse: &Parse, scope: Scope) -> Vec<Ambiguity> {
        if parse.tree().is_none() {
            return Vec::new();
        }
        ambiguity::find(Replay::new(&parse.context(), &mut self.prediction_cache), parse, scope)
    }

    fn parse_source(&mut self, mut input: SourceFile) -> Parse {
        let memory = self.compiled.settings.limits.bytes as u64;
        let max_length = MAX_FILE_BYTES.min(memory / BYTES_PER_INPUT_BYTE);
        let is_too_long = input.text.len() as u64 > max_length;
        if is_too_long {
            input.text = String::new();
        }
        let started = Instant::now();
        let tokens = self.lex(&input.text);
        let lex_time = started.elapsed();
        let mut parse = self.parse_lexed(input, tokens, RunOptions::EXPLAINED);
        parse.stats.lex_time = lex_time;
        if is_too_long {
            let context = parse.context();
            parse.diagnostics = context.sources.attach([limits::too_long(&context)]);
            parse.verdict = Verdict::Limit;
        }
        parse
    }

    fn parse_lexed(&mut self, input: SourceFile, tokens: Tokens, options: RunOptions) -> Parse {
        let compiled = self.compiled.clone();
        let input = Arc::new(input);
        let context = ParseContext::new(&compiled, self.start, &input, &tokens);
        let mut results = lexer_results(&context, options);
        // For a grammar without parser rules, an input only has to lex.
        if !context.model.parser_rules.is_empty() {
            self.run_parser(&context, options, &mut results);
        }
        Parse {
            diagnostics: context.sources.attach(results.findings),
            compiled,
            start: self.start,
            input,
            tokens,
            nodes: results.nodes,
            verdict: results.verdict,
            stats: results.stats,
            partial: results.partial,
            host_code: results.host_code,
        }
    }

    fn run_parser(&mut self, context: &ParseContext, options: RunOptions, results: &mut Results) {
        let stop = self.first_run(context, options, results);
        if options.explain {
            let replay = Replay::new(context, &mut self.prediction_cache);
            let explanation = explain::explain(replay, &stop, &mut results.findings);
            results.host_code = explanation.host_code;
            results.partial = explanation.partial_tree;
        }
        if results.verdict == Verdict::Accept {
            self.rerun_as_antlr(context, stop.interpreter.limits, results);
        }
    }

    fn first_run<'a>(
        &mut self,
        context: &ParseContext<'a>,
        options: RunOptions,
        results: &mut Results,
    ) -> Stop<'a> {
        let settings = &context.compiled.settings;
        let started = Instant::now();
        let mut interpreter = Interpreter::new(context.atn, context.start, context.engine_input());
        interpreter.limits = settings.limits;
        interpreter.limits.deadline = started.checked_add(settings.time_limit);
        if let Some(cap) = options.memory_cap {
            interpreter.limits.bytes = settings.limits.bytes.min(cap);
        }
        let mut nodes = Vec::with_capacity(context.tokens.visible.len());
        let halt = interpreter.run(&mut self.prediction_cache, &mut nodes, &mut ());
        results.stats = Stats {
            nodes: nodes.len() + interpreter.position,
            forks: interpreter.counts.forks,
            stacks_total: interpreter.counts.stacks_total + 1,
            stacks_peak: u64::from(interpreter.counts.stacks_peak) + 1,
            parse_time: started.elapsed(),
            ..results.stats
        };
        if results.verdict == Verdict::Accept {
            results.verdict = verdict_of(halt);
        }
        if halt == Halt::Accepted {
            results.nodes = nodes;
        }
        Stop { interpreter, halt }
    }

    /// Where ANTLR's prediction can go wrong on a valid input, its verdict and tree are the result.
    fn rerun_as_antlr(&mut self, context: &ParseContext, limits: Limits, results: &mut Results) {
        let Some(sll) = &mut self.sll else { return };
        let mut replay = Replay::new(context, &mut self.prediction_cache);
        let mut interpreter = replay.start();
        interpreter.limits = limits;
        results.nodes.clear();
        let rerun = interpreter.run_as_antlr(replay.cache, sll, &mut results.nodes);
        results.verdict = verdict_of(rerun.halt);
        let finding = match rerun.misprediction {
            Some(misprediction) if results.verdict != Verdict::Limit => {
                Some(reused_start::finding(context, misprediction, rerun.halt))
            }
            _ => explain::rejection::explain(&mut replay, &Stop { interpreter, halt: rerun.halt })
                .map(|rejection| rejection.finding),
        };
        if let Some(finding) = finding {
            results.findings.insert(0, finding);
        }
        if results.verdict != Verdict::Accept {
            results.nodes = Vec::new();
        }
    }
}

/// What is known before the parser runs.
fn lexer_results(context: &ParseContext, options: RunOptions) -> Results {
    let verdict = match context.tokens.errors[..] {
        [] => Verdict::Accept,
        [LexError::Limit { .. }] => Verdict::Limit,
        _ => Verdict::Reject,
    };
    let findings = if options.explain {
        lexer_errors::findings_with_cause(context)
    } else {
        lexer_errors::findings(context)
    };
    Results {
        verdict,
        nodes: Vec::new(),
        stats: Stats { tokens: context.tokens.len(), ..Stats::default() },
        findings,
        host_code: BTreeSet::new(),
        partial: None,
    }
}

fn verdict_of(halt: Halt) -> Verdict {
    match halt {
        Halt::Accepted => Verdict::Accept,
        Halt::Limit { .. } | Halt::EndlessEof => Verdict::Limit,
        _ => Verdict::Reject,
    }
}

impl Clone for Parser {
    /// Shares the grammar and starts with empty caches.
    fn clone(&self) -> Parser {
        Parser::new(self.compiled.clone(), self.start)
    }
}

impl std::fmt::Debug for Parser {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Parser").field("start_rule", &self.start_rule()).finish_non_exhaustive()
    }
}
