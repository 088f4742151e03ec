//! A grammar made ready to run, with one thread's caches.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::context::ParseContext;
use super::recovery::{self, PartialTree};
use fixedbitset::FixedBitSet;

use super::host_code::{self, HostCode};
use super::{Parse, Stats, Verdict, depth, lexer_errors, rejection, reused_start};
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Model, Rule, RuleId, Side};
use crate::read::repair::{Unmendable, repair};
use crate::run::engine::{Atn, Halt, Interpreter, Limits, PredictionCache, Sll};
use crate::run::lexer::{DfaCache, LexError, Lexer, Tokens};
use crate::source::{Diagnostic, Encoding, Error, Finding, MAX_FILE_BYTES, Severity, SourceFile};

/// The memory that a byte of input is reckoned to need for its text and tokens.
const BYTES_PER_INPUT_BYTE: u64 = 4;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub assumptions: Assumptions,
    pub limits: Limits,
    pub time_limit: Duration,
    pub stops_at_first_error: bool,
    /// Of the inputs.
    pub encoding: Encoding,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            assumptions: Assumptions::default(),
            limits: Limits::default(),
            time_limit: Duration::from_secs(60),
            stops_at_first_error: false,
            encoding: Encoding::Detect,
        }
    }
}

/// The part of a parser that threads share.
pub(crate) struct Compiled {
    pub model: Arc<Model>,
    pub lexer: Lexer,
    pub atn: Atn,
    pub settings: Settings,
    mended: Option<Vec<Rule>>,
    detailed: OnceLock<Atn>,
}

impl Compiled {
    /// The model must have no errors. Fails on left recursion that the engine cannot run even once
    /// mended.
    pub fn new(model: Arc<Model>, settings: Settings) -> Result<Compiled, Unmendable> {
        repair(&model, Side::Lexer)?;
        let mended = repair(&model, Side::Parser)?.map(|repair| repair.rules);
        let lexer = Lexer::new(&model, &settings.assumptions);
        let atn =
            Atn::new(&model, mended.as_ref().unwrap_or(&model.parser_rules), &settings.assumptions);
        Ok(Compiled { model, lexer, atn, settings, mended, detailed: OnceLock::new() })
    }

    /// The parser rules as they are run.
    pub fn rules(&self) -> &[Rule] {
        self.mended.as_ref().unwrap_or(&self.model.parser_rules)
    }

    /// The same program with a branch for every alternative.
    pub fn detailed(&self) -> &Atn {
        self.detailed.get_or_init(|| {
            Atn::with_all_branches(&self.model, self.rules(), &self.settings.assumptions)
        })
    }
}

/// Parses inputs with one grammar and start rule.
///
/// A parser learns as it goes, so later inputs are faster than the first. Results
/// never depend on what it has learnt. Clone it to give another thread its own.
pub struct Parser {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) start: RuleId,
    lexer_cache: DfaCache,
    pub(super) prediction_cache: PredictionCache,
    /// Present if ANTLR's prediction does not expect the input to end after the start rule.
    sll: Option<Sll>,
    pub(super) costs: super::generated_input::Costs,
}

impl Parser {
    pub(crate) fn new(compiled: Arc<Compiled>, start: RuleId) -> Parser {
        // A grammar that implies `EOF` or needs a repair is not what ANTLR will be given.
        let is_start_reused = !compiled.atn.implies_eof
            && compiled.mended.is_none()
            && !compiled.model.parser_rules.is_empty()
            && !compiled.atn.can_end_input(start);
        Parser {
            sll: is_start_reused.then(Sll::default),
            prediction_cache: PredictionCache::new(&compiled.atn),
            compiled,
            start,
            lexer_cache: DfaCache::default(),
            costs: Default::default(),
        }
    }

    /// The name of the rule that inputs must match.
    pub fn start_rule(&self) -> &str {
        &self.compiled.model.parser_rules[self.start].name
    }

    /// Parses a text, which diagnostics call `<input>`.
    pub fn parse(&mut self, text: &str) -> Parse {
        self.parse_source(SourceFile::new("<input>", text))
    }

    /// Reads, decodes and parses a file. Where the grammar has no use for a byte-order mark or for
    /// CR line ends, the file is parsed without them and gets a warning.
    pub fn parse_file(&mut self, path: impl AsRef<Path>) -> Result<Parse, Error> {
        Ok(self.parse_saved(SourceFile::read(path.as_ref(), self.compiled.settings.encoding)?))
    }

    /// An input with its tokens, and what is wrong with them.
    pub(crate) fn tokenize(
        &mut self,
        mut input: SourceFile,
    ) -> (Arc<SourceFile>, Tokens, Vec<Diagnostic>) {
        super::line_ends::restore_mark(&self.compiled, &mut input);
        let (tokens, input) = (self.lex(&input.text), Arc::new(input));
        let context = ParseContext::new(&self.compiled, self.start, &input, &tokens);
        let diagnostics = context.sources.attach(lexer_errors::findings(&context));
        (input, tokens, diagnostics)
    }

    pub(super) fn parse_source(&mut self, mut input: SourceFile) -> Parse {
        let is_too_long = input.text.len() as u64
            > MAX_FILE_BYTES.min(self.compiled.settings.limits.bytes as u64 / BYTES_PER_INPUT_BYTE);
        if is_too_long {
            input.text = String::new();
        }
        let started = Instant::now();
        let tokens = self.compiled.lexer.tokenize(&mut self.lexer_cache, &input.text);
        let lex_time = started.elapsed();
        let mut parse = self.parse_lexed(Arc::new(input), tokens, usize::MAX, true);
        parse.stats.lex_time = lex_time;
        if is_too_long {
            let context =
                ParseContext::new(&self.compiled, self.start, &parse.input, &parse.tokens);
            (parse.verdict, parse.diagnostics) =
                (Verdict::Limit, context.sources.attach([rejection::too_long(&context)]));
        }
        parse
    }

    /// Parses a text without the time that it takes to explain a rejection.
    pub(crate) fn parse_quietly(&mut self, text: &str) -> Parse {
        let tokens = self.lex(text);
        self.parse_within(text, tokens, usize::MAX)
    }

    /// The same for a text that is lexed, with a lower limit on memory.
    pub(super) fn parse_within(&mut self, text: &str, tokens: Tokens, bytes: usize) -> Parse {
        self.parse_lexed(Arc::new(SourceFile::new("<input>", text)), tokens, bytes, false)
    }

    pub(crate) fn lex(&mut self, text: &str) -> Tokens {
        self.compiled.lexer.tokenize(&mut self.lexer_cache, text)
    }

    /// Parses tokens that need not come from the lexer.
    pub(crate) fn parse_tokens(&mut self, text: String, tokens: Tokens) -> Parse {
        self.parse_lexed(Arc::new(SourceFile::new("<example>", text)), tokens, usize::MAX, false)
    }

    /// For a grammar without parser rules, an input only has to lex.
    fn parse_lexed(
        &mut self,
        input: Arc<SourceFile>,
        tokens: Tokens,
        bytes: usize,
        explains: bool,
    ) -> Parse {
        let compiled = self.compiled.clone();
        let stats = Stats { tokens: tokens.len(), ..Stats::default() };
        let verdict = match tokens.errors[..] {
            [] => Verdict::Accept,
            [LexError::Limit { .. }] => Verdict::Limit,
            _ => Verdict::Reject,
        };
        let mut parse = Parse {
            compiled,
            input,
            tokens,
            nodes: Vec::new(),
            verdict,
            diagnostics: Vec::new(),
            stats,
            host_code: BTreeSet::new(),
            partial: None,
        };
        let context = ParseContext::new(&self.compiled, self.start, &parse.input, &parse.tokens);
        let mut found = lexer_errors::findings(&context);
        if !context.model.parser_rules.is_empty() {
            let (started, mut interpreter) = (Instant::now(), context.interpreter());
            interpreter.limits.deadline = started.checked_add(self.compiled.settings.time_limit);
            interpreter.limits.bytes = interpreter.limits.bytes.min(bytes);
            parse.nodes.reserve(parse.tokens.visible.len());
            let halt = interpreter.run(&mut self.prediction_cache, &mut parse.nodes, &mut ());
            parse.stats = Stats {
                nodes: parse.nodes.len() + interpreter.position,
                forks: interpreter.counts.forks,
                stacks_total: interpreter.counts.stacks_total + 1,
                stacks_peak: u64::from(interpreter.counts.stacks_peak) + 1,
                parse_time: started.elapsed(),
                ..stats
            };
            if verdict == Verdict::Accept {
                parse.verdict = verdict_of(halt);
            }
            if halt != Halt::Accepted {
                parse.nodes = Vec::new();
            }
            if explains {
                (parse.host_code, parse.partial) =
                    explain(&context, &mut self.prediction_cache, &interpreter, halt, &mut found);
            }
            if let (Verdict::Accept, Some(sll)) = (parse.verdict, &mut self.sll) {
                let mut antlr = context.interpreter();
                antlr.limits = interpreter.limits;
                parse.nodes.clear();
                let rerun = antlr.run_as_antlr(&mut self.prediction_cache, sll, &mut parse.nodes);
                parse.verdict = verdict_of(rerun.halt);
                let finding = match (parse.verdict, rerun.misprediction) {
                    (Verdict::Limit, _) | (_, None) => {
                        let wanted = &mut FixedBitSet::new();
                        rejection::finding(
                            &context,
                            &mut self.prediction_cache,
                            &antlr,
                            rerun.halt,
                            wanted,
                        )
                    }
                    (_, Some(misprediction)) => {
                        Some(reused_start::finding(&context, misprediction, rerun.halt))
                    }
                };
                found.splice(0..0, finding);
                if parse.verdict != Verdict::Accept {
                    parse.nodes = Vec::new();
                }
            }
        }
        parse.diagnostics = context.sources.attach(found);
        parse
    }
}

fn verdict_of(halt: Halt) -> Verdict {
    match halt {
        Halt::Accepted => Verdict::Accept,
        Halt::Limit { .. } | Halt::EndlessEof => Verdict::Limit,
        _ => Verdict::Reject,
    }
}

/// Adds what there is to say about a run: errors in the order of the input, then notes.
fn explain(
    context: &ParseContext,
    prediction_cache: &mut PredictionCache,
    interpreter: &Interpreter,
    halt: Halt,
    found: &mut Vec<Finding>,
) -> (BTreeSet<HostCode>, Option<PartialTree>) {
    let (tokens, mut wanted, mut partial) = (context.tokens, FixedBitSet::new(), None);
    let at = if let Halt::Mismatch { token } = halt { token } else { interpreter.position };
    // After a lexer error the tokens are a guess, so a later syntax error may be only its echo.
    let lexer_error = tokens.errors.first().map_or(usize::MAX, LexError::start);
    let is_first = (tokens.visible[at].end as usize) < lexer_error;
    if is_first {
        found.extend(rejection::finding(context, prediction_cache, interpreter, halt, &mut wanted));
    }
    let is_lexed_whole =
        tokens.errors.iter().all(|error| matches!(error, LexError::NoMatch { .. }));
    match halt {
        Halt::Mismatch { .. } | Halt::FailedPredicate { .. }
            if !context.compiled.settings.stops_at_first_error && is_lexed_whole =>
        {
            let recovery = recovery::recover(
                context,
                prediction_cache,
                (halt, at),
                is_first,
                interpreter.limits.deadline,
            );
            found.extend(recovery.findings);
            partial = recovery.tree;
        }
        Halt::Accepted if interpreter.depth_bound() > depth::RISKY => {
            found.extend(depth::finding(context, prediction_cache))
        }
        _ => {}
    }
    found.sort_by_key(|finding| {
        (finding.severity == Severity::Note, finding.is_error(), finding.span.start)
    });
    let mut met =
        host_code::met(context, interpreter, lexer_error.min(tokens.visible[at].start as usize));
    met.extend(host_code::missing_tokens(context, &wanted, at));
    found.extend(host_code::findings(context.model, &met));
    (met, partial)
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
