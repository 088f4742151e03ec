//! Turns what goes wrong in a lexer into Java's exceptions, and into msll's errors.
//!
//! The input's own lexer has a listener of ours, so an error counts exactly if a program that
//! listens to the generated lexer would hear of it.

use super::access::{int_in, layout, run};
use super::char_stream::characters;
use crate::java::{Abort, Exceeded, ObjectId, Outcome, Resource, Value, Vm};
use crate::run::host::lexing_state::ExplainedException;
use crate::run::host::report::{HostError, HostErrorKind};
use crate::run::host::state::HostState;
use crate::run::lexer::LexError;

pub(super) const LISTENER: &str = "org.antlr.v4.runtime.LexerErrorReporter";
pub(super) const NO_MATCH: &str = "org.antlr.v4.runtime.LexerNoViableAltException";

pub(super) fn install(vm: &mut Vm) {
    vm.register(LISTENER, &[("syntaxError", syntax_error)]);
}

fn syntax_error(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let &[_, _, _, _, message, exception] = arguments else { return Ok(Value::Null) };
    if let Some(error) = run(vm).explain(exception.as_object()) {
        run(vm).errors.add_error(error);
        return Ok(Value::Null);
    }
    let error = HostError {
        kind: HostErrorKind::Reported,
        message: vm.to_text(message)?,
        offset: offset_reached(vm),
        trace: vm.trace(),
    };
    vm.charge(size_of::<HostError>() + error.message.len() + size_of_val(&error.trace[..]))?;
    HostState::of(vm).report.errors.push(error);
    Ok(Value::Null)
}

/// The byte offset of a character of the input, or of its nearer end.
pub(super) fn input_offset(vm: &mut Vm, index: i32) -> usize {
    let (Some(input), Ok(layout)) = (run(vm).input, layout(vm)) else { return 0 };
    characters(vm, &layout, input).map_or(0, |characters| characters.offset(index))
}

/// Where the token that the input's own lexer last worked on starts, in bytes.
pub(in crate::run::host) fn offset_reached(vm: &mut Vm) -> usize {
    let (Some(lexer), Ok(layout)) = (run(vm).lexer, layout(vm)) else { return 0 };
    let stream = vm.get(lexer, layout.lexer.input).as_object();
    let is_in_input = run(vm).is_input(stream);
    let index = match run(vm).input {
        // The lexer is in some other text, which was included where the input stands.
        Some(input) if !is_in_input => int_in(vm, input, layout.chars.position),
        _ => int_in(vm, lexer, layout.lexer.start_index),
    };
    input_offset(vm, index)
}

/// Whether the errors of `lexer` are errors of the input, at the places where it finds them.
pub(super) fn reads_input(vm: &mut Vm, lexer: ObjectId, stream: ObjectId) -> bool {
    let run = run(vm);
    run.lexer == Some(lexer) && run.is_input(Some(stream))
}

/// Notes that `error` is to be reported if `exception` is.
pub(super) fn explain(vm: &mut Vm, exception: ObjectId, error: LexError) {
    run(vm).explained = Some(ExplainedException { exception, error });
}

/// Ends a lexer that would take too long or for ever, in a way that Java cannot catch.
pub(super) fn give_up(vm: &mut Vm, lexer: ObjectId, error: LexError) -> Abort {
    if run(vm).lexer == Some(lexer) {
        run(vm).fatal = Some(error);
    }
    Abort::Limit(Box::new(Exceeded { resource: Resource::Time, trace: vm.trace() }))
}
