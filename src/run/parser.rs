//! A grammar made ready to run, with one thread's caches.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::recovery::{self, PartialTree};
use super::scene::Scene;
use fixedbitset::FixedBitSet;

use super::host_code::{self, HostCode};
use super::{Parse, Stats, Verdict, depth, lexer_errors, rejection, reused_start};
use crate::engine::{Halt, Limits, Machine, Memory, Program, Sll};
use crate::grammar::predicate::Assumptions;
use crate::grammar::{Model, Rule, RuleId, Side};
use crate::lexer::{Cache, LexError, Lexer, Tokens};
use crate::repair::{Unmendable, repair};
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
    pub program: Program,
    pub settings: Settings,
    mended: Option<Vec<Rule>>,
    detailed: OnceLock<Program>,
}

impl Compiled {
    /// The model must have no errors. Fails on left recursion that the engine cannot run even once
    /// mended.
    pub fn new(model: Arc<Model>, settings: Settings) -> Result<Compiled, Unmendable> {
        repair(&model, Side::Lexer)?;
        let mended = repair(&model, Side::Parser)?.map(|repair| repair.rules);
        let lexer = Lexer::new(&model, &settings.assumptions);
        let program = Program::new(
            &model,
            mended.as_ref().unwrap_or(&model.parser_rules),
            &settings.assumptions,
        );
        Ok(Compiled { model, lexer, program, settings, mended, detailed: OnceLock::new() })
    }

    /// The parser rules as they are run.
    pub fn rules(&self) -> &[Rule] {
        self.mended.as_ref().unwrap_or(&self.model.parser_rules)
    }

    /// The same program with a branch for every alternative.
    pub fn detailed(&self) -> &Program {
        self.detailed.get_or_init(|| {
            Program::with_all_branches(&self.model, self.rules(), &self.settings.assumptions)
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
    cache: Cache,
    pub(super) memory: Memory,
    /// Present if ANTLR's prediction does not expect the input to end after the start rule.
    sll: Option<Sll>,
    pub(super) costs: super::made_up::Costs,
}

impl Parser {
    pub(crate) fn new(compiled: Arc<Compiled>, start: RuleId) -> Parser {
        // A grammar that implies `EOF` or needs a repair is not what ANTLR will be given.
        let is_start_reused = !compiled.program.implies_eof
            && compiled.mended.is_none()
            && !compiled.model.parser_rules.is_empty()
            && !compiled.program.can_end_input(start);
        Parser {
            sll: is_start_reused.then(Sll::default),
            memory: Memory::new(&compiled.program),
            compiled,
            start,
            cache: Cache::default(),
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
        super::saving::restore_mark(&self.compiled, &mut input);
        let (tokens, input) = (self.lex(&input.text), Arc::new(input));
        let scene = Scene::new(&self.compiled, self.start, &input, &tokens);
        let diagnostics = scene.sources.attach(lexer_errors::findings(&scene));
        (input, tokens, diagnostics)
    }

    pub(super) fn parse_source(&mut self, mut input: SourceFile) -> Parse {
        let is_too_long = input.text.len() as u64
            > MAX_FILE_BYTES.min(self.compiled.settings.limits.bytes as u64 / BYTES_PER_INPUT_BYTE);
        if is_too_long {
            input.text = String::new();
        }
        let started = Instant::now();
        let tokens = self.compiled.lexer.tokenize(&mut self.cache, &input.text);
        let lex_time = started.elapsed();
        let mut parse = self.parse_lexed(Arc::new(input), tokens, usize::MAX, true);
        parse.stats.lex_time = lex_time;
        if is_too_long {
            let scene = Scene::new(&self.compiled, self.start, &parse.input, &parse.tokens);
            (parse.verdict, parse.diagnostics) =
                (Verdict::Limit, scene.sources.attach([rejection::too_long(&scene)]));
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
        self.compiled.lexer.tokenize(&mut self.cache, text)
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
        let scene = Scene::new(&self.compiled, self.start, &parse.input, &parse.tokens);
        let mut found = lexer_errors::findings(&scene);
        if !scene.model.parser_rules.is_empty() {
            let (started, mut machine) = (Instant::now(), scene.machine());
            machine.limits.deadline = started.checked_add(self.compiled.settings.time_limit);
            machine.limits.bytes = machine.limits.bytes.min(bytes);
            parse.nodes.reserve(parse.tokens.visible.len());
            let halt = machine.run(&mut self.memory, &mut parse.nodes, &mut ());
            parse.stats = Stats {
                nodes: parse.nodes.len() + machine.position,
                forks: machine.counts.forks,
                stacks_total: machine.counts.stacks_total + 1,
                stacks_peak: u64::from(machine.counts.stacks_peak) + 1,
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
                    explain(&scene, &mut self.memory, &machine, halt, &mut found);
            }
            if let (Verdict::Accept, Some(sll)) = (parse.verdict, &mut self.sll) {
                let mut antlr = scene.machine();
                antlr.limits = machine.limits;
                parse.nodes.clear();
                let rerun = antlr.run_as_antlr(&mut self.memory, sll, &mut parse.nodes);
                parse.verdict = verdict_of(rerun.halt);
                let finding = match (parse.verdict, rerun.misprediction) {
                    (Verdict::Limit, _) | (_, None) => {
                        let wanted = &mut FixedBitSet::new();
                        rejection::finding(&scene, &mut self.memory, &antlr, rerun.halt, wanted)
                    }
                    (_, Some(misprediction)) => {
                        Some(reused_start::finding(&scene, misprediction, rerun.halt))
                    }
                };
                found.splice(0..0, finding);
                if parse.verdict != Verdict::Accept {
                    parse.nodes = Vec::new();
                }
            }
        }
        parse.diagnostics = scene.sources.attach(found);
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
    scene: &Scene,
    memory: &mut Memory,
    machine: &Machine,
    halt: Halt,
    found: &mut Vec<Finding>,
) -> (BTreeSet<HostCode>, Option<PartialTree>) {
    let (tokens, mut wanted, mut partial) = (scene.tokens, FixedBitSet::new(), None);
    let at = if let Halt::Mismatch { token } = halt { token } else { machine.position };
    // After a lexer error the tokens are a guess, so a later syntax error may be only its echo.
    let lexer_error = tokens.errors.first().map_or(usize::MAX, LexError::start);
    let is_first = (tokens.visible[at].end as usize) < lexer_error;
    if is_first {
        found.extend(rejection::finding(scene, memory, machine, halt, &mut wanted));
    }
    let is_lexed_whole =
        tokens.errors.iter().all(|error| matches!(error, LexError::NoMatch { .. }));
    match halt {
        Halt::Mismatch { .. } | Halt::FailedPredicate { .. }
            if !scene.compiled.settings.stops_at_first_error && is_lexed_whole =>
        {
            let recovery =
                recovery::recover(scene, memory, (halt, at), is_first, machine.limits.deadline);
            found.extend(recovery.findings);
            partial = recovery.tree;
        }
        Halt::Accepted if machine.depth_bound() > depth::RISKY => {
            found.extend(depth::finding(scene, memory))
        }
        _ => {}
    }
    found.sort_by_key(|finding| {
        (finding.severity == Severity::Note, finding.is_error(), finding.span.start)
    });
    let mut met =
        host_code::met(scene, machine, lexer_error.min(tokens.visible[at].start as usize));
    met.extend(host_code::missing_tokens(scene, &wanted, at));
    found.extend(host_code::findings(scene.model, &met));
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
