//! One thread's Java interpreter, which runs a grammar's host code on one input after another.

use std::sync::Arc;

use super::options::{Assignment, HostOptions};
use super::parsing::{self, MainParse};
use super::program::{HostProgram, folder_of};
use super::report::{Failure, HostError, Piece, Report, Skip};
use super::state::HostState;
use super::{fields, lexing, runtime};
use crate::java::{Abort, ObjectId, Outcome, Sandbox, Value, Vm, jdk};
use crate::read::grammar::{Model, ParserRuleId, Side};
use crate::run::engine::{Atn, FlatNode, Halt, Interpreter, Limits, PredictionCache};
use crate::run::lexer::{Lexer, Tokens};
use crate::source::SourceFile;

/// Methods that ANTLR's generated parser calls as it goes, and msll's engine does not.
const UNCALLED_OVERRIDES: [(&str, usize); 9] = [
    ("consume", 0),
    ("enterOuterAlt", 2),
    ("enterRecursionRule", 4),
    ("enterRule", 3),
    ("exitRule", 0),
    ("getCurrentToken", 0),
    ("match", 1),
    ("matchWildcard", 0),
    ("unrollRecursionContexts", 1),
];

/// What msll has compiled from the grammar, for the host code to drive.
pub(crate) struct Automata {
    pub model: Arc<Model>,
    pub lexer: Arc<Lexer>,
    pub atn: Arc<Atn>,
}

pub(crate) struct Session {
    program: Arc<HostProgram>,
    vm: Vm,
    /// The Java side of the current input's tokens, once there is one.
    stream: Option<ObjectId>,
}

impl Session {
    /// None if the program has nothing to run.
    pub fn new(
        program: Arc<HostProgram>,
        automata: Automata,
        options: HostOptions,
    ) -> Option<Session> {
        let mut vm = Vm::new(program.classes.as_ref()?.classpath.clone());
        jdk::install(&mut vm);
        runtime::install(&mut vm);
        let Automata { model, lexer, atn } = automata;
        vm.embedder = Box::new(HostState {
            model,
            lexer,
            atn,
            code: program.code.clone(),
            options,
            lexing: Default::default(),
            parsing: Default::default(),
            report: Report::default(),
        });
        Some(Session { program, vm, stream: None })
    }

    /// Forgets all objects and statics.
    pub fn start_input(&mut self, input: &SourceFile, limits: Limits) {
        let mut readable = self.program.folders.clone();
        readable.extend(folder_of(input));
        let state = HostState::of(&mut self.vm);
        state.lexing.start_input();
        state.parsing.start_input();
        state.report = Report::default();
        let properties = state.options.properties.clone();
        let deadline = limits.deadline;
        self.vm.reset(Sandbox { deadline, max_bytes: limits.bytes, readable, properties });
        self.stream = None;
    }

    /// None if the lexer has no code, or none that can run, so that plain lexing must do.
    pub fn tokenize(&mut self, input: &Arc<SourceFile>) -> Option<Tokens> {
        if !self.program.code.lexer.has_code {
            return None;
        }
        let assignments = self.assignments();
        match lexing::tokenize(&mut self.vm, input, &assignments) {
            Ok(lexed) => {
                self.stream = Some(lexed.stream);
                Some(lexed.tokens)
            }
            Err(abort) => {
                let offset = lexing::offset_reached(&mut self.vm);
                self.record(abort, Side::Lexer, offset);
                None
            }
        }
    }

    pub fn has_failed(&mut self) -> bool {
        !HostState::of(&mut self.vm).report.errors.is_empty()
    }

    /// Runs a new interpreter to its end, with the parser's code as far as that can run. Gives
    /// [`Halt::Paused`] if the code ended the run.
    pub fn parse(
        &mut self,
        input: &Arc<SourceFile>,
        tokens: &Tokens,
        start: ParserRuleId,
        interpreter: &mut Interpreter,
        cache: &mut PredictionCache,
        nodes: &mut Vec<FlatNode>,
    ) -> Halt {
        if self.has_failed() {
            return Halt::Paused;
        }
        if self.program.code.parser.as_ref().is_some_and(|parser| parser.has_code) {
            let unstarted = interpreter.clone();
            let result =
                self.new_parser(input, tokens).and_then(|JavaParser { parser, stream }| {
                    let parse = MainParse { parser, stream, start, interpreter, cache, nodes };
                    parsing::parse_main(&mut self.vm, parse)
                });
            let abort = match result {
                Ok(halt) => return halt,
                Err(abort) => abort,
            };
            self.record(abort, Side::Parser, tokens.visible[interpreter.position].range().start);
            if self.has_failed() {
                return Halt::Paused;
            }
            *interpreter = unstarted;
            nodes.clear();
        }
        interpreter.run(cache, nodes, &mut ())
    }

    pub fn take_report(&mut self) -> Report {
        std::mem::take(&mut HostState::of(&mut self.vm).report)
    }

    /// Takes over the texts that the parser's actions gave to tokens.
    pub fn refresh_texts(&mut self, tokens: &mut Tokens) {
        if let Some(stream) = self.stream
            && HostState::of(&mut self.vm).parsing.main.is_some()
        {
            // Code that fails here has failed before, and the report has that.
            let _ = lexing::refresh_texts(&mut self.vm, stream, tokens);
        }
    }

    /// Tries each `--set` on a lexer and a parser for the empty input. Gives the first complaint.
    pub fn check_fields(&mut self, limits: Limits) -> Result<(), String> {
        for assignment in self.assignments() {
            self.start_input(&SourceFile::new("", ""), limits);
            let name = &assignment.name;
            match self.try_field(&assignment) {
                Ok(true) => {}
                Ok(false) => {
                    return Err(format!("neither the lexer nor the parser has a field `{name}`"));
                }
                Err(abort) => {
                    let (Failure::Skip(Skip { reason, .. })
                    | Failure::Error(HostError { message: reason, .. })) =
                        Failure::of(&mut self.vm, abort, 0);
                    return Err(format!("the field `{name}` cannot be set: {reason}"));
                }
            }
        }
        Ok(())
    }

    fn try_field(&mut self, assignment: &Assignment) -> Outcome<bool> {
        let assignments = std::slice::from_ref(assignment);
        let lexed =
            lexing::tokenize(&mut self.vm, &Arc::new(SourceFile::new("", "")), assignments)?;
        let Some(parser) = &self.program.code.parser else { return Ok(!lexed.assigned.is_empty()) };
        if !lexed.assigned.is_empty() {
            return Ok(true);
        }
        let class = self.vm.class(&parser.class)?;
        let parser = self.vm.construct(class, &[Value::Object(lexed.stream)])?;
        Ok(!fields::assign(&mut self.vm, parser, assignments)?.is_empty())
    }

    fn assignments(&mut self) -> Vec<Assignment> {
        HostState::of(&mut self.vm).options.fields.clone()
    }

    fn new_parser(&mut self, input: &Arc<SourceFile>, tokens: &Tokens) -> Outcome<JavaParser> {
        let stream = match self.stream {
            Some(stream) => stream,
            None => *self.stream.insert(lexing::stream_of(&mut self.vm, input, tokens)?),
        };
        let name = self.program.code.parser.as_ref().map_or("", |parser| &parser.class);
        let class = self.vm.class(name)?;
        let parser = self.vm.construct(class, &[Value::Object(stream)])?;
        let assignments = self.assignments();
        fields::assign(&mut self.vm, parser, &assignments)?;
        let stream = parsing::own_stream(&mut self.vm, parser, stream)?;

        let runtime_class = self.vm.class("org.antlr.v4.runtime.Parser")?;
        for (name, arity) in UNCALLED_OVERRIDES {
            let method = self.vm.method(class, name, arity);
            if method.is_some_and(|method| self.vm.declaring_class(method) != runtime_class) {
                let reason = format!("msll's parser does not call the override of `{name}`");
                let skip = Skip { reason, trace: Vec::new() };
                HostState::of(&mut self.vm).report.skip(Piece::BaseClass(Side::Parser), skip);
            }
        }
        Ok(JavaParser { parser, stream })
    }

    /// `abort` has ended all the code of one side.
    fn record(&mut self, abort: Abort, side: Side, offset: usize) {
        let failure = Failure::of(&mut self.vm, abort, offset);
        let report = &mut HostState::of(&mut self.vm).report;
        match failure {
            Failure::Skip(skip) => report.skip(Piece::BaseClass(side), skip),
            Failure::Error(error) => report.errors.push(error),
        }
    }
}

struct JavaParser {
    parser: ObjectId,
    stream: ObjectId,
}
