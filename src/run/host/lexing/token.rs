//! Makes and reads Java's tokens.

use super::access::{call_for_int, int_in, layout, object, object_in};
use super::char_stream::text_between;
use crate::java::{ObjectId, Outcome, Value, Vm};
use crate::run::host::lexing_state::Layout;
use crate::run::lexer::HostToken;

pub(super) fn install(vm: &mut Vm) {
    vm.register("org.antlr.v4.runtime.CommonToken", &[("getText", get_text)]);
}

/// The fields of a `CommonToken`.
pub(super) struct NewToken {
    /// A `Pair` of the token source and its stream.
    pub source: Value,
    pub text: Value,
    pub kind: i32,
    pub channel: i32,
    pub index: i32,
    pub start: i32,
    pub stop: i32,
    pub line: i32,
    pub column: i32,
}

impl NewToken {
    #[inline]
    pub fn allocate(&self, vm: &mut Vm, layout: &Layout) -> Outcome<ObjectId> {
        let fields = &layout.token;
        let token = vm.allocate(fields.class)?;
        vm.set(token, fields.source, self.source);
        vm.set(token, fields.text, self.text);
        vm.set(token, fields.kind, Value::Int(self.kind));
        vm.set(token, fields.channel, Value::Int(self.channel));
        vm.set(token, fields.index, Value::Int(self.index));
        vm.set(token, fields.start, Value::Int(self.start));
        vm.set(token, fields.stop, Value::Int(self.stop));
        vm.set(token, fields.line, Value::Int(self.line));
        vm.set(token, fields.column, Value::Int(self.column));
        Ok(token)
    }
}

/// Whether its fields can be read in place of its methods.
#[inline]
pub(super) fn is_common(vm: &Vm, layout: &Layout, token: ObjectId) -> bool {
    vm.class_of(token) == layout.token.class
}

#[inline]
pub(super) fn type_of(vm: &mut Vm, layout: &Layout, token: ObjectId) -> Outcome<i32> {
    if is_common(vm, layout, token) {
        return Ok(int_in(vm, token, layout.token.kind));
    }
    call_for_int(vm, token, "getType")
}

#[inline]
pub(super) fn channel_of(vm: &mut Vm, layout: &Layout, token: ObjectId) -> Outcome<i32> {
    if is_common(vm, layout, token) {
        return Ok(int_in(vm, token, layout.token.channel));
    }
    call_for_int(vm, token, "getChannel")
}

#[inline]
pub(super) fn input_of(vm: &mut Vm, layout: &Layout, token: ObjectId) -> Outcome<Option<ObjectId>> {
    if !is_common(vm, layout, token) {
        return Ok(vm.call_named(token.into(), "getInputStream", &[])?.as_object());
    }
    let source = object_in(vm, token, layout.token.source)?;
    Ok(vm.get(source, layout.pair.second).as_object())
}

/// All but its text and channel.
#[inline]
pub(super) fn numbers_of(vm: &mut Vm, layout: &Layout, token: ObjectId) -> Outcome<HostToken> {
    let fields = &layout.token;
    let is_common = is_common(vm, layout, token);
    let mut read = |field, getter| {
        if is_common { Ok(int_in(vm, token, field)) } else { call_for_int(vm, token, getter) }
    };
    Ok(HostToken {
        text: None,
        kind: read(fields.kind, "getType")?,
        index: read(fields.index, "getTokenIndex")?,
        start: read(fields.start, "getStartIndex")?,
        stop: read(fields.stop, "getStopIndex")?,
        line: read(fields.line, "getLine")?,
        column: read(fields.column, "getCharPositionInLine")?,
    })
}

fn get_text(vm: &mut Vm, this: Value, _: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    let token = object(vm, this)?;
    let text = vm.get(token, layout.token.text);
    if !text.is_null() {
        return Ok(text);
    }
    let Some(stream) = input_of(vm, &layout, token)? else { return Ok(Value::Null) };
    let is_ours = vm.class_of(stream) == layout.chars.class;
    let size = if is_ours {
        int_in(vm, stream, layout.chars.size)
    } else {
        call_for_int(vm, stream, "size")?
    };
    let start = int_in(vm, token, layout.token.start);
    let stop = int_in(vm, token, layout.token.stop);
    if start >= size || stop >= size {
        vm.intern("<EOF>")
    } else if is_ours {
        text_between(vm, &layout, stream, start, stop)
    } else {
        let interval = vm.construct(layout.interval.class, &[start, stop].map(Value::Int))?;
        vm.call_named(stream.into(), "getText", &[interval.into()])
    }
}
