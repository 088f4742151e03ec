//! The parts of `BufferedTokenStream` and `CommonTokenStream` that run for every token.

use super::access::{EOF, int_in, layout, object, object_in};
use super::token::{channel_of, is_common, type_of};
use crate::java::{Abort, ObjectId, Outcome, Value, Vm, jdk};
use crate::run::host::lexing_state::Layout;

pub(super) fn install(vm: &mut Vm) {
    vm.register(
        "org.antlr.v4.runtime.BufferedTokenStream",
        &[
            ("fetch", fetch),
            ("get/1", get),
            ("nextTokenOnChannel", next_on_channel),
            ("previousTokenOnChannel", previous_on_channel),
        ],
    );
    vm.register(
        "org.antlr.v4.runtime.CommonTokenStream",
        &[("LT", look_for_token), ("LA", look_for_type), ("LB", look_back)],
    );
}

/// A `BufferedTokenStream`.
pub(super) struct Buffer<'a> {
    layout: &'a Layout,
    stream: ObjectId,
    pub list: ObjectId,
}

impl<'a> Buffer<'a> {
    #[inline]
    pub fn new(vm: &mut Vm, layout: &'a Layout, stream: Value) -> Outcome<Self> {
        let stream = object(vm, stream)?;
        Ok(Buffer { layout, stream, list: object_in(vm, stream, layout.stream.tokens)? })
    }

    #[inline]
    pub fn len(&self, vm: &Vm) -> i32 {
        jdk::list_items(vm, self.list).len() as i32
    }

    #[inline]
    pub fn get(&self, vm: &mut Vm, index: i32) -> Outcome<ObjectId> {
        match jdk::list_items(vm, self.list).get(index as usize) {
            Some(&token) => object(vm, token),
            None => Err(self.out_of_range(vm, index)),
        }
    }

    #[cold]
    fn out_of_range(&self, vm: &mut Vm, index: i32) -> Abort {
        let message = format!("token index {index} out of range 0..{}", self.len(vm) - 1);
        vm.throw("java.lang.IndexOutOfBoundsException", &message)
    }

    /// Adds up to `count` tokens from the source, and gives their number.
    pub fn fetch(&self, vm: &mut Vm, count: i32) -> Outcome<i32> {
        let fields = &self.layout.stream;
        if vm.get(self.stream, fields.has_fetched_eof).as_bool() {
            return Ok(0);
        }
        let source = object_in(vm, self.stream, fields.source)?;
        let Some(next_token) = vm.method(vm.class_of(source), "nextToken", 0) else {
            return Err(vm.unsupported("the token source has no `nextToken()`"));
        };
        for fetched in 1..=count {
            let token = vm.call(next_token, source.into(), &[])?;
            let token = object(vm, token)?;
            self.push(vm, token)?;
            if vm.get(self.stream, fields.has_fetched_eof).as_bool() {
                return Ok(fetched);
            }
        }
        Ok(count)
    }

    #[inline]
    pub fn push(&self, vm: &mut Vm, token: ObjectId) -> Outcome<()> {
        let index = Value::Int(self.len(vm));
        if is_common(vm, self.layout, token) {
            vm.set(token, self.layout.token.index, index);
        } else {
            let writable = vm.class("org.antlr.v4.runtime.WritableToken")?;
            if vm.is_instance(token.into(), writable) {
                vm.call_named(token.into(), "setTokenIndex", &[index])?;
            }
        }
        jdk::list_push(vm, self.list, token.into())?;
        if type_of(vm, self.layout, token)? == EOF {
            vm.set(self.stream, self.layout.stream.has_fetched_eof, Value::Bool(true));
        }
        Ok(())
    }

    /// Whether there is a token at `index`, after fetching up to it.
    #[inline]
    fn sync(&self, vm: &mut Vm, index: i32) -> Outcome<bool> {
        let len = self.len(vm);
        if index < len {
            return Ok(true);
        }
        let missing = Value::Int((index - len).saturating_add(1));
        if !vm.get(self.stream, self.layout.stream.has_fetched_eof).as_bool() {
            vm.call_named(self.stream.into(), "fetch", &[missing])?;
        }
        Ok(index < self.len(vm))
    }

    /// End of input is on every channel.
    #[inline]
    pub fn is_on_channel(&self, vm: &mut Vm, token: ObjectId, channel: i32) -> Outcome<bool> {
        Ok(channel_of(vm, self.layout, token)? == channel
            || type_of(vm, self.layout, token)? == EOF)
    }

    fn next_on_channel(&self, vm: &mut Vm, mut index: i32, channel: i32) -> Outcome<i32> {
        while self.sync(vm, index)? {
            let token = self.get(vm, index)?;
            if self.is_on_channel(vm, token, channel)? {
                return Ok(index);
            }
            index += 1;
        }
        Ok(self.len(vm) - 1)
    }

    fn previous_on_channel(&self, vm: &mut Vm, mut index: i32, channel: i32) -> Outcome<i32> {
        if !self.sync(vm, index)? {
            return Ok(self.len(vm) - 1);
        }
        while index >= 0 {
            let token = self.get(vm, index)?;
            if self.is_on_channel(vm, token, channel)? {
                break;
            }
            index -= 1;
        }
        Ok(index)
    }

    /// `LT` of a `CommonTokenStream`.
    #[inline]
    fn look(&self, vm: &mut Vm, offset: i32) -> Outcome<Option<ObjectId>> {
        let fields = &self.layout.stream;
        if int_in(vm, self.stream, fields.next) == -1 {
            vm.call_named(self.stream.into(), "setup", &[])?;
        }
        if offset <= 0 {
            return self.look_back(vm, offset.saturating_neg());
        }
        let mut index = int_in(vm, self.stream, fields.next);
        for _ in 1..offset {
            if !self.sync(vm, index.saturating_add(1))? {
                break;
            }
            index = self.next_on_channel(vm, index + 1, int_in(vm, self.stream, fields.channel))?;
        }
        self.get(vm, index).map(Some)
    }

    fn look_back(&self, vm: &mut Vm, count: i32) -> Outcome<Option<ObjectId>> {
        let mut index = int_in(vm, self.stream, self.layout.stream.next);
        if count == 0 || count > index {
            return Ok(None);
        }
        let channel = int_in(vm, self.stream, self.layout.stream.channel);
        for _ in 0..count {
            // ANTLR stops at the very first token, even if it should go further back.
            if index <= 0 {
                break;
            }
            index = self.previous_on_channel(vm, index - 1, channel)?;
        }
        if index < 0 { Ok(None) } else { self.get(vm, index).map(Some) }
    }
}

fn fetch(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    Buffer::new(vm, &layout, this)?.fetch(vm, arguments[0].as_int()).map(Value::Int)
}

fn get(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    Buffer::new(vm, &layout, this)?.get(vm, arguments[0].as_int()).map(Value::Object)
}

fn next_on_channel(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    let buffer = Buffer::new(vm, &layout, this)?;
    buffer.next_on_channel(vm, arguments[0].as_int(), arguments[1].as_int()).map(Value::Int)
}

fn previous_on_channel(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    let buffer = Buffer::new(vm, &layout, this)?;
    buffer.previous_on_channel(vm, arguments[0].as_int(), arguments[1].as_int()).map(Value::Int)
}

fn look_for_token(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    Buffer::new(vm, &layout, this)?.look(vm, arguments[0].as_int()).map(Value::from)
}

fn look_back(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    Buffer::new(vm, &layout, this)?.look_back(vm, arguments[0].as_int()).map(Value::from)
}

fn look_for_type(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    let buffer = Buffer::new(vm, &layout, this)?;
    let token = if vm.class_of(buffer.stream) == layout.stream.class {
        buffer.look(vm, arguments[0].as_int())?.into()
    } else {
        vm.call_named(this, "LT", arguments)?
    };
    let token = object(vm, token)?;
    type_of(vm, &layout, token).map(Value::Int)
}
