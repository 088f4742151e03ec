//! Runs a lexer rule's predicates, actions and commands.

use std::cell::Cell;
use std::ops::Range;

use super::access::int_in;
use super::errors;
use super::position::{Position, Reader};
use crate::java::{Abort, FieldId, MethodId, ObjectId, Outcome, Value, Vm};
use crate::read::grammar::predicate::PredicateEnv;
use crate::read::grammar::{Command, LexerRuleId, PredicateId};
use crate::run::host::lexing_state::LexerClass;
use crate::run::host::report::{Piece, Skip};
use crate::run::host::state::HostState;
use crate::run::lexer::{HostPredicates, LexError, PassedAction};

/// The values of `_type` that are no token's type.
pub(super) const NO_TYPE: i32 = 0;
pub(super) const MORE: i32 = -2;
pub(super) const SKIP: i32 = -3;

/// A lexer in the middle of a match.
pub(super) struct Matching<'a> {
    pub lexer: ObjectId,
    pub class: &'a LexerClass,
    pub reader: Reader<'a>,
    pub start: Position,
    /// Whether a piece has been left out of it.
    pub has_skipped: Cell<bool>,
}

impl Matching<'_> {
    /// None if the piece cannot run, or not to its end, which is then reported.
    fn run(&self, vm: &mut Vm, piece: Piece, method: Option<MethodId>) -> Outcome<Option<Value>> {
        let skip = match method.map(|method| vm.call(method, self.lexer.into(), &[])) {
            Some(Ok(value)) => return Ok(Some(value)),
            Some(Err(Abort::Unsupported(unsupported))) => {
                Some(Skip { reason: unsupported.reason, trace: unsupported.trace })
            }
            Some(Err(abort)) => return Err(abort),
            None => HostState::of(vm).code.skipped.get(&piece).cloned(),
        };
        if let Some(skip) = skip {
            HostState::of(vm).report.skip(piece, skip);
            self.has_skipped.set(true);
        }
        Ok(None)
    }

    /// Runs what `rule` does once it has matched up to `end`, where the input stands.
    ///
    /// An action in the middle of a rule sees the input at its own place, but the line and column
    /// of the end. Only an action at the end can move the input for good.
    #[inline]
    pub fn finish(
        &self,
        vm: &mut Vm,
        rule: LexerRuleId,
        actions: &[PassedAction],
        end: Position,
    ) -> Outcome<()> {
        let input = &self.reader.input;
        let mut place = self.start;
        let run_all = || {
            for &PassedAction { action, at } in actions {
                place =
                    if at == end.offset { end } else { place.advanced_to(at, &input.characters) };
                input.seek(vm, place.index)?;
                self.run(vm, Piece::Action(action), self.class.actions[action])?;
            }
            let commands = &self.class.model.lexer_rules[rule].commands;
            commands.iter().try_for_each(|&command| self.command(vm, rule, command, end))
        };
        let outcome = { run_all }();
        if !actions.is_empty() && place.offset != end.offset {
            input.seek(vm, end.index)?;
        }
        outcome
    }

    fn command(
        &self,
        vm: &mut Vm,
        rule: LexerRuleId,
        command: Command,
        end: Position,
    ) -> Outcome<()> {
        let fields = &self.class.layout.lexer;
        let overrides = &self.class.overrides;
        let set = |vm: &mut Vm, field: FieldId, value: i32| {
            vm.set(self.lexer, field, Value::Int(value));
            Ok(())
        };
        let call = |vm: &mut Vm, method: &str, argument: Option<i32>| {
            vm.call_named(self.lexer.into(), method, argument.map(Value::Int).as_slice()).map(drop)
        };
        match command {
            Command::Skip if overrides.skip => call(vm, "skip", None),
            Command::Skip => set(vm, fields.kind, SKIP),
            Command::More if overrides.more => call(vm, "more", None),
            Command::More => set(vm, fields.kind, MORE),
            Command::Type(token) => match self.class.model.vocabulary.number_of(token) {
                number if overrides.set_type => call(vm, "setType", Some(number)),
                number => set(vm, fields.kind, number),
            },
            Command::Channel(channel) if overrides.set_channel => {
                call(vm, "setChannel", Some(channel.cast_signed()))
            }
            Command::Channel(channel) => set(vm, fields.channel, channel.cast_signed()),
            Command::Mode(mode) if overrides.mode => {
                call(vm, "mode", Some(mode.raw().cast_signed()))
            }
            Command::Mode(mode) => set(vm, fields.mode, mode.raw().cast_signed()),
            Command::PushMode(mode) => call(vm, "pushMode", Some(mode.raw().cast_signed())),
            Command::PopMode => call(vm, "popMode", None)
                .inspect_err(|abort| self.explain_pop(vm, abort, rule, end)),
        }
    }

    #[cold]
    fn explain_pop(&self, vm: &mut Vm, abort: &Abort, rule: LexerRuleId, end: Position) {
        if let Abort::Thrown(exception) = *abort
            && vm.class_name(vm.class_of(exception)) == "java.util.EmptyStackException"
            && errors::reads_input(vm, self.lexer, self.reader.input.stream)
        {
            let text = self.token_text(vm, end.index);
            errors::explain(vm, exception, LexError::NoMode { text, rule });
        }
    }

    /// The bytes of the input from the token's start to the character `end`.
    pub fn token_text(&self, vm: &mut Vm, end: i32) -> Range<usize> {
        let start = int_in(vm, self.lexer, self.class.layout.lexer.start_index);
        errors::input_offset(vm, start.min(end))..errors::input_offset(vm, end)
    }
}

/// Answers the automaton's questions during one match.
pub(super) struct Predicates<'a> {
    pub vm: &'a mut Vm,
    pub matching: &'a Matching<'a>,
    /// Of the last predicate.
    pub position: Position,
    /// Once there is one, no further predicate runs.
    pub abort: Option<Abort>,
}

impl Predicates<'_> {
    fn run(&mut self, predicate: PredicateId, at: usize) -> Outcome<Option<Value>> {
        let matching = self.matching;
        let from = if at < self.position.offset { matching.start } else { self.position };
        self.position = from.advanced_to(at, &matching.reader.input.characters);
        matching.reader.move_to(self.vm, self.position)?;
        matching.run(self.vm, Piece::Predicate(predicate), matching.class.predicates[predicate])
    }
}

impl HostPredicates for Predicates<'_> {
    fn holds(&mut self, predicate: PredicateId, at: usize, env: &dyn PredicateEnv) -> bool {
        if self.abort.is_some() {
            return false;
        }
        match self.run(predicate, at) {
            Ok(Some(answer)) => answer.as_bool(),
            Ok(None) => {
                let meaning = &self.matching.class.model.predicates[predicate].meaning;
                meaning.as_ref().is_none_or(|meaning| meaning.holds(env))
            }
            Err(abort) => {
                self.abort = Some(abort);
                false
            }
        }
    }
}
