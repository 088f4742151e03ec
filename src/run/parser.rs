//! A compiled grammar with one thread's caches, and the first run of an input.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::compiled::{Compiled, Settings};
use super::context::ParseContext;
use super::engine::{FlatNode, Halt, Interpreter, Limits, PredictionCache, Sll};
use super::explain::ambiguity::{self, Ambiguity, Scope};
use super::explain::profile::{self, DecisionCost};
use super::explain::trace::{self, TracedFork};
use super::explain::{
    self, assumed_code, discarded, host_errors, lexer_errors, limits, reused_start,
};
use super::generated_input::{self, Budget};
use super::host::{HostErrorKind, Report, Session};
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
    /// Present if any host code runs.
    session: Option<Box<Session>>,
    budget: Budget,
}

/// An input with its tokens, and what is wrong with them.
pub(crate) struct Lexed {
    pub input: Arc<SourceFile>,
    pub tokens: Tokens,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// The user's input, whose rejection is worth the time to explain.
    Explained,
    /// Only the verdict and the tree matter.
    Quiet,
    /// The same for one of many inputs that msll has made, which gets a small budget.
    Generated,
}

/// Host code that takes longer on a generated input is taken not to end.
const TIME_FOR_GENERATED_INPUT: Duration = Duration::from_secs(1);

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
            session: compiled.new_session().map(Box::new),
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
        let input = Arc::new(SourceFile::new("<input>", text));
        let tokens = self.lex_input(&input, Purpose::Quiet);
        self.parse_lexed(input, tokens, Purpose::Quiet)
    }

    /// The same for tokens that need not come from the lexer.
    pub(crate) fn parse_tokens(&mut self, text: String, tokens: Tokens) -> Parse {
        let input = Arc::new(SourceFile::new("<example>", text));
        self.start_host_code(&input, Purpose::Generated);
        self.parse_lexed(input, tokens, Purpose::Quiet)
    }

    /// The same for a text that msll has generated. None if it is too costly to judge.
    pub(crate) fn parse_generated(&mut self, text: &str) -> Option<Parse> {
        if self.budget.is_host_code_too_slow() {
            return None;
        }
        let input = Arc::new(SourceFile::new("<input>", text));
        let tokens = self.lex_input(&input, Purpose::Generated);
        let token_count = tokens.visible.len();
        if !self.budget.allows(token_count) {
            return None;
        }
        let parse = self.parse_lexed(input, tokens, Purpose::Generated);
        if parse.verdict == Verdict::Limit {
            self.budget.record_overrun(token_count);
            self.budget.record_host_code(&parse.report);
            return None;
        }
        Some(parse)
    }

    /// The tokens of a text that msll has generated. None if the host code fails on it.
    pub(crate) fn lex_generated(&mut self, text: &str) -> Option<Tokens> {
        if self.budget.is_host_code_too_slow() {
            return None;
        }
        let tokens =
            self.lex_input(&Arc::new(SourceFile::new("<input>", text)), Purpose::Generated);
        let report = self.take_report();
        self.budget.record_host_code(&report);
        report.errors.is_empty().then_some(tokens)
    }

    /// The same, with whatever tokens there are.
    pub(crate) fn lex(&mut self, text: &str) -> Tokens {
        self.lex_input(&Arc::new(SourceFile::new("<input>", text)), Purpose::Generated)
    }

    /// Lexes a file and explains its errors.
    pub(crate) fn tokenize(&mut self, mut input: SourceFile) -> Lexed {
        line_ends::restore_mark(&self.compiled, &mut input);
        let input = Arc::new(input);
        let tokens = self.lex_input(&input, Purpose::Explained);
        let report = self.take_report();
        let mut context = ParseContext::new(&self.compiled, self.start, &input, &tokens);
        context.report = &report;
        let mut findings = lexer_errors::findings_with_cause(&context);
        findings.extend(host_errors::findings(&mut context));
        let met = assumed_code::met_by_lexer(&context, usize::MAX);
        findings.extend(assumed_code::findings(&context, &met));
        let diagnostics = context.sources.attach(findings);
        Lexed { input, tokens, diagnostics }
    }

    /// Fails if a field that the options set does not exist, or cannot take its value.
    pub(crate) fn check_fields(&mut self) -> Result<(), Error> {
        let Some(first) = self.compiled.settings.host.fields.first() else { return Ok(()) };
        let limits = self.limits(Purpose::Explained);
        match &mut self.session {
            Some(session) => session.check_fields(limits).map_err(Error::Usage),
            None => Err(Error::Usage(format!(
                "the field `{}` cannot be set, since the grammar has no code that runs",
                first.name
            ))),
        }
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
        let input = Arc::new(input);
        let started = Instant::now();
        let tokens = self.lex_input(&input, Purpose::Explained);
        let lex_time = started.elapsed();
        let mut parse = self.parse_lexed(input, tokens, Purpose::Explained);
        parse.stats.lex_time = lex_time;
        if is_too_long {
            let context = parse.context();
            parse.diagnostics = context.sources.attach([limits::too_long(&context)]);
            parse.verdict = Verdict::Limit;
        }
        parse
    }

    /// The limits for a run that starts now.
    fn limits(&self, purpose: Purpose) -> Limits {
        let settings = &self.compiled.settings;
        let mut limits = settings.limits;
        limits.deadline = Instant::now().checked_add(settings.time_limit);
        if purpose == Purpose::Generated {
            limits.bytes = limits.bytes.min(generated_input::MEMORY_CAP);
        }
        limits
    }

    fn start_host_code(&mut self, input: &SourceFile, purpose: Purpose) {
        let Some(session) = &mut self.session else { return };
        let Settings { limits, mut time_limit, .. } = self.compiled.settings;
        if purpose == Purpose::Generated {
            time_limit = time_limit.min(TIME_FOR_GENERATED_INPUT);
        }
        let deadline = Instant::now().checked_add(time_limit);
        session.start_input(input, Limits { deadline, ..limits });
    }

    fn lex_input(&mut self, input: &Arc<SourceFile>, purpose: Purpose) -> Tokens {
        self.start_host_code(input, purpose);
        let hosted = self.session.as_mut().and_then(|session| session.tokenize(input));
        hosted.unwrap_or_else(|| self.compiled.lexer.tokenize(&mut self.lexer_cache, &input.text))
    }

    fn take_report(&mut self) -> Report {
        self.session.as_mut().map(|session| session.take_report()).unwrap_or_default()
    }

    fn parse_lexed(
        &mut self,
        input: Arc<SourceFile>,
        mut tokens: Tokens,
        purpose: Purpose,
    ) -> Parse {
        let compiled = self.compiled.clone();
        let mut context = ParseContext::new(&compiled, self.start, &input, &tokens);
        let mut results = lexer_results(&context, purpose);
        // For a grammar without parser rules, an input only has to lex.
        let has_parser = !context.model.parser_rules.is_empty();
        let stop = has_parser.then(|| self.first_run(&context, &input, purpose, &mut results));
        let report = self.take_report();
        context.report = &report;
        if !report.errors.is_empty() {
            let is_limit = report.errors.iter().any(|error| error.kind == HostErrorKind::Limit);
            results.verdict = if is_limit { Verdict::Limit } else { Verdict::Reject };
            results.findings.extend(host_errors::findings(&mut context));
        }
        if let Some(stop) = stop {
            if purpose == Purpose::Explained {
                let replay = Replay::new(&context, &mut self.prediction_cache);
                let explanation = explain::explain(replay, &stop, &mut results.findings);
                results.host_code = explanation.host_code;
                results.partial = explanation.partial_tree;
            }
            if results.verdict == Verdict::Accept {
                self.rerun_as_antlr(&context, stop.interpreter.limits, &mut results);
            }
        } else if purpose == Purpose::Explained {
            let met = assumed_code::met_by_lexer(&context, usize::MAX);
            results.findings.extend(assumed_code::findings(&context, &met));
            results.host_code = met.into_keys().collect();
        }
        let diagnostics = context.sources.attach(results.findings);
        if let Some(session) = &mut self.session {
            session.refresh_texts(&mut tokens);
        }
        Parse {
            diagnostics,
            compiled,
            start: self.start,
            input,
            tokens,
            nodes: results.nodes,
            verdict: results.verdict,
            stats: results.stats,
            partial: results.partial,
            host_code: results.host_code,
            report,
        }
    }

    fn first_run<'a>(
        &mut self,
        context: &ParseContext<'a>,
        input: &Arc<SourceFile>,
        purpose: Purpose,
        results: &mut Results,
    ) -> Stop<'a> {
        let started = Instant::now();
        let mut interpreter = Interpreter::new(context.atn, context.start, context.engine_input());
        interpreter.limits = self.limits(purpose);
        let mut nodes = Vec::with_capacity(context.tokens.visible.len());
        let cache = &mut self.prediction_cache;
        let halt = match &mut self.session {
            None => interpreter.run(cache, &mut nodes, &mut ()),
            Some(session) => session.parse(
                input,
                context.tokens,
                self.start,
                &mut interpreter,
                cache,
                &mut nodes,
            ),
        };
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
fn lexer_results(context: &ParseContext, purpose: Purpose) -> Results {
    let verdict = match context.tokens.errors[..] {
        [] => Verdict::Accept,
        [LexError::Limit { .. }] => Verdict::Limit,
        _ => Verdict::Reject,
    };
    let findings = if purpose == Purpose::Explained {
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
