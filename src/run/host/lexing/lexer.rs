//! `Lexer.nextToken` and `Lexer.emit`.

use super::access::{call_for_int, int_in, object, object_in};
use super::char_stream::{index_of, is_at_end};
use super::pieces::{MORE, NO_TYPE, SKIP};
use super::simulator::{Request, match_rule};
use super::token::NewToken;
use super::{errors, lexer_class};
use crate::java::{Abort, ObjectId, Outcome, Value, Vm};
use crate::run::host::lexing_state::LexerClass;

pub(super) fn install(vm: &mut Vm) {
    vm.register(
        "org.antlr.v4.runtime.Lexer",
        &[("nextToken", next_token), ("emit/0", emit_for_java)],
    );
}

fn next_token(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    let lexer = object(vm, this)?;
    let class = &*lexer_class::class_of(vm, lexer)?;
    let fields = &class.layout.lexer;
    while !vm.get(lexer, fields.has_hit_eof).as_bool() {
        start_token(vm, class, lexer)?;
        let mut kind = MORE;
        while kind == MORE {
            kind = match_part(vm, class, lexer)?;
        }
        if kind == SKIP {
            continue;
        }
        if vm.get(lexer, fields.token).is_null() {
            if class.overrides.emit {
                vm.call_named(this, "emit", &[])?;
            } else {
                emit(vm, class, lexer)?;
            }
        }
        return Ok(vm.get(lexer, fields.token));
    }
    vm.call_named(this, "emitEOF", &[])?;
    Ok(vm.get(lexer, fields.token))
}

#[inline]
fn start_token(vm: &mut Vm, class: &LexerClass, lexer: ObjectId) -> Outcome<()> {
    let layout = &class.layout;
    let fields = &layout.lexer;
    let stream = object_in(vm, lexer, fields.input)?;
    let index = index_of(vm, layout, stream)?;
    let simulator = object_in(vm, lexer, fields.simulator)?;
    let mut read = |field, getter| {
        if vm.class_of(simulator) == layout.simulator.class {
            return Ok(int_in(vm, simulator, field));
        }
        call_for_int(vm, simulator, getter)
    };
    let column = read(layout.simulator.column, "getCharPositionInLine")?;
    let line = read(layout.simulator.line, "getLine")?;
    vm.set(lexer, fields.token, Value::Null);
    vm.set(lexer, fields.text, Value::Null);
    vm.set(lexer, fields.channel, Value::Int(0));
    vm.set(lexer, fields.start_index, Value::Int(index));
    vm.set(lexer, fields.start_line, Value::Int(line));
    vm.set(lexer, fields.start_column, Value::Int(column));
    Ok(())
}

/// Matches one rule, and gives the type that it or its code has settled on.
#[inline]
fn match_part(vm: &mut Vm, class: &LexerClass, lexer: ObjectId) -> Outcome<i32> {
    let layout = &class.layout;
    let fields = &layout.lexer;
    vm.set(lexer, fields.kind, Value::Int(NO_TYPE));
    let simulator = object_in(vm, lexer, fields.simulator)?;
    let stream = object_in(vm, lexer, fields.input)?;
    let mode = int_in(vm, lexer, fields.mode);
    let outcome = if vm.class_of(simulator) == layout.simulator.class {
        match_rule(vm, class, Request { lexer, simulator, stream, mode })
    } else {
        vm.call_named(simulator.into(), "match", &[stream.into(), Value::Int(mode)])
            .map(Value::as_int)
    };
    let of_rule = outcome.or_else(|abort| recover(vm, lexer, abort))?;
    // An action may have changed the stream.
    let stream = object_in(vm, lexer, fields.input)?;
    if is_at_end(vm, layout, stream)? {
        vm.set(lexer, fields.has_hit_eof, Value::Bool(true));
    }
    if int_in(vm, lexer, fields.kind) == NO_TYPE {
        vm.set(lexer, fields.kind, Value::Int(of_rule));
    }
    Ok(int_in(vm, lexer, fields.kind))
}

/// Goes on after a `LexerNoViableAltException`, even one that an action threw.
#[cold]
fn recover(vm: &mut Vm, lexer: ObjectId, abort: Abort) -> Outcome<i32> {
    let Abort::Thrown(exception) = abort else { return Err(abort) };
    let no_match = vm.class(errors::NO_MATCH)?;
    if !vm.is_instance(exception.into(), no_match) {
        return Err(abort);
    }
    vm.call_named(lexer.into(), "$recoverFrom", &[exception.into()])?;
    Ok(SKIP)
}

fn emit_for_java(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    let lexer = object(vm, this)?;
    let class = lexer_class::class_of(vm, lexer)?;
    emit(vm, &class, lexer)
}

#[inline]
fn emit(vm: &mut Vm, class: &LexerClass, lexer: ObjectId) -> Outcome {
    let layout = &class.layout;
    let fields = &layout.lexer;
    let end = if class.overrides.char_index {
        call_for_int(vm, lexer, "getCharIndex")?
    } else {
        let stream = object_in(vm, lexer, fields.input)?;
        index_of(vm, layout, stream)?
    };
    let new = NewToken {
        source: vm.get(lexer, fields.source),
        text: vm.get(lexer, fields.text),
        kind: int_in(vm, lexer, fields.kind),
        channel: int_in(vm, lexer, fields.channel),
        index: -1,
        start: int_in(vm, lexer, fields.start_index),
        stop: end.wrapping_sub(1),
        line: int_in(vm, lexer, fields.start_line),
        column: int_in(vm, lexer, fields.start_column),
    };
    let factory = object_in(vm, lexer, fields.factory)?;
    let is_default_factory = vm.class_of(factory) == layout.factory.class
        && !vm.get(factory, layout.factory.copies_text).as_bool();
    let token = if is_default_factory {
        new.allocate(vm, layout)?.into()
    } else {
        let [kind, channel, start, stop, line, column] =
            [new.kind, new.channel, new.start, new.stop, new.line, new.column].map(Value::Int);
        let arguments = [new.source, kind, new.text, channel, start, stop, line, column];
        vm.call_named(factory.into(), "create", &arguments)?
    };
    if class.overrides.emit_token {
        vm.call_named(lexer.into(), "emit", &[token])?;
    } else {
        vm.set(lexer, fields.token, token);
    }
    Ok(token)
}
