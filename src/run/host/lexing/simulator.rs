//! `LexerATNSimulator.match`: one match by msll's automaton, with the rule's effects.

use std::cell::Cell;

use super::access::{EOF, construct, int_in, layout, object, object_in, run};
use super::char_stream::LexerInput;
use super::pieces::{Matching, NO_TYPE, Predicates, SKIP};
use super::position::{Position, Reader};
use super::{errors, lexer_class};
use crate::java::{Abort, ObjectId, Outcome, Value, Vm};
use crate::read::grammar::{Fate, LexerRuleId, ModeId};
use crate::run::host::lexing_state::LexerClass;
use crate::run::host::state::HostState;
use crate::run::lexer::{LexError, MatchStart, Matched, PassedAction};

/// Matches in a row that may leave the input where it was, beyond one for each character before
/// it. That is enough to close every block or mode that those characters have opened.
const MAX_IDLE_MATCHES: i32 = 1000;

pub(super) fn install(vm: &mut Vm) {
    vm.register("org.antlr.v4.runtime.atn.LexerATNSimulator", &[("match", match_for_java)]);
}

fn match_for_java(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let simulator = object(vm, this)?;
    let stream = object(vm, arguments[0])?;
    let fields = layout(vm)?.simulator;
    let lexer = object_in(vm, simulator, fields.lexer)?;
    let class = lexer_class::class_of(vm, lexer)?;
    let request = Request { lexer, simulator, stream, mode: arguments[1].as_int() };
    match_rule(vm, &class, request).map(Value::Int)
}

#[derive(Clone, Copy)]
pub(super) struct Request {
    pub lexer: ObjectId,
    pub simulator: ObjectId,
    pub stream: ObjectId,
    pub mode: i32,
}

/// Gives the type of the rule that matched, or throws `LexerNoViableAltException`.
pub(super) fn match_rule(vm: &mut Vm, class: &LexerClass, request: Request) -> Outcome<i32> {
    let Request { lexer, simulator, stream, mode } = request;
    let layout = &class.layout;
    // A loop of skipped tokens runs no Java, which would look at the clock.
    vm.charge(0)?;
    if mode as usize >= class.model.modes.len() {
        let message = format!("the lexer has no mode {mode}");
        return Err(vm.throw("java.lang.ArrayIndexOutOfBoundsException", &message));
    }
    let input = LexerInput::new(vm, layout, lexer, stream)?;
    let reader = Reader { input, simulator, fields: &layout.simulator };
    let start = reader.position(vm)?;
    vm.set(simulator, layout.simulator.mode, Value::Int(mode));
    vm.set(simulator, layout.simulator.start_index, Value::Int(start.index));
    let matching = Matching { lexer, class, reader, start, has_skipped: Cell::new(false) };
    let mode = ModeId::new(mode as usize);
    let mut actions = Vec::new();
    match scan(vm, &matching, mode, &mut actions)? {
        Matched::Rule { rule, end } => {
            let end = consume_to(vm, &matching, end)?;
            matching.finish(vm, rule, &actions, end)?;
            if matching.has_skipped.get() {
                let offset = errors::offset_reached(vm);
                run(vm).errors.host_rules.entry(rule).or_insert(offset);
            }
            check_progress(vm, &matching, rule)?;
            let rule = &class.model.lexer_rules[rule];
            Ok(match rule.token {
                Some(token) => class.model.vocabulary.number_of(token),
                None if rule.fate() == Fate::Skip => SKIP,
                None => NO_TYPE,
            })
        }
        Matched::Nothing { at } => {
            let end = consume_to(vm, &matching, at)?;
            if start.offset == matching.reader.input.characters.text().len() {
                return Ok(EOF);
            }
            Err(Abort::Thrown(no_match(vm, &matching, mode, end)?))
        }
        Matched::Limit { crowded } => {
            let at = errors::offset_reached(vm);
            Err(errors::give_up(vm, lexer, LexError::Limit { at, crowded }))
        }
    }
}

#[inline]
fn scan(
    vm: &mut Vm,
    matching: &Matching,
    mode: ModeId,
    actions: &mut Vec<PassedAction>,
) -> Outcome<Matched> {
    let Matching { lexer, class, start, .. } = *matching;
    let input = &matching.reader.input;
    let token_start = input.characters.offset(int_in(vm, lexer, class.layout.lexer.start_index));
    let place = MatchStart {
        text: input.characters.text(),
        mode,
        token_start: token_start.min(start.offset),
        at: start.offset,
    };
    let mut carried = input.carried(vm)?;
    let mut cache = HostState::of(vm).lexing.caches.pop().unwrap_or_default();
    let mut predicates = Predicates { vm, matching, position: start, abort: None };
    let matched =
        class.automaton.match_hosted(&mut cache, place, &mut carried, &mut predicates, actions);
    let abort = predicates.abort;
    HostState::of(vm).lexing.caches.push(cache);
    input.carry(vm, carried);
    abort.map_or(Ok(matched), Err)
}

/// Moves from the start of the match to `offset`, wherever predicates have left the input.
#[inline]
fn consume_to(vm: &mut Vm, matching: &Matching, offset: usize) -> Outcome<Position> {
    let reader = &matching.reader;
    let end = matching.start.advanced_to(offset, &reader.input.characters);
    let class = vm.class_of(reader.simulator);
    let base = reader.fields.class;
    if class == base || !lexer_class::overrides(vm, class, base, "consume", 1) {
        reader.move_to(vm, end)?;
        return Ok(end);
    }
    // The simulator has its own way to count lines and columns.
    reader.move_to(vm, matching.start)?;
    for _ in matching.start.index..end.index {
        vm.call_named(reader.simulator.into(), "consume", &[reader.input.stream.into()])?;
    }
    Ok(end)
}

#[inline]
fn check_progress(vm: &mut Vm, matching: &Matching, rule: LexerRuleId) -> Outcome<()> {
    let field = matching.class.layout.lexer.idle_matches;
    let start = matching.start.index;
    if matching.reader.input.index(vm)? != start {
        vm.set(matching.lexer, field, Value::Int(0));
        return Ok(());
    }
    let count = int_in(vm, matching.lexer, field) + 1;
    vm.set(matching.lexer, field, Value::Int(count));
    if count <= MAX_IDLE_MATCHES.saturating_add(start) {
        return Ok(());
    }
    let at = errors::offset_reached(vm);
    Err(errors::give_up(vm, matching.lexer, LexError::Stuck { at, rule }))
}

/// The exception for a text that no rule of `mode` can take beyond `end`.
#[cold]
fn no_match(vm: &mut Vm, matching: &Matching, mode: ModeId, end: Position) -> Outcome<ObjectId> {
    let stream = matching.reader.input.stream;
    let start = Value::Int(matching.start.index);
    let arguments = [matching.lexer.into(), stream.into(), start, Value::Null];
    let exception = construct(vm, errors::NO_MATCH, &arguments)?;
    if errors::reads_input(vm, matching.lexer, stream) {
        let text = matching.token_text(vm, end.index.saturating_add(1));
        if !text.is_empty() {
            errors::explain(vm, exception, LexError::NoMatch { text, mode });
        }
    }
    Ok(exception)
}
