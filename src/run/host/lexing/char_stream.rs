//! `CodePointCharStream`, `CharStreams`, and the lexer's view of any `CharStream`.

use std::sync::Arc;

use super::access::{EOF, call_for_int, int_in, layout, object, object_in};
use super::characters::Characters;
use crate::java::{FieldId, ObjectId, Outcome, Primitive, Value, Vm, jdk};
use crate::run::host::lexing_state::Layout;
use crate::run::lexer::Carried;
use crate::source::SourceFile;

pub(super) fn install(vm: &mut Vm) {
    vm.register(
        "org.antlr.v4.runtime.CodePointCharStream",
        &[("LA", look_ahead), ("getText", get_text)],
    );
    vm.register(
        "org.antlr.v4.runtime.CharStreams",
        &[("fromString/2", from_string), ("fromFileName/1", from_file), ("$bytes", file_bytes)],
    );
}

struct Payload {
    characters: Arc<Characters>,
    carried: Carried,
}

fn new_holder(vm: &mut Vm, characters: Characters) -> Outcome<ObjectId> {
    vm.charge(characters.byte_size())?;
    let class = vm.class("java.lang.Object")?;
    let holder = vm.allocate(class)?;
    let carried = Carried::for_text(characters.text());
    vm.set_payload(holder, Payload { characters: Arc::new(characters), carried });
    Ok(holder)
}

#[inline]
fn payload(vm: &Vm, holder: Value) -> Outcome<&Payload> {
    let payload = holder.as_object().and_then(|holder| vm.payload(holder));
    payload.ok_or_else(|| vm.unsupported("a `CodePointCharStream` must come from `CharStreams`"))
}

/// Those of a `CodePointCharStream`.
#[inline]
pub(super) fn characters<'a>(
    vm: &'a Vm,
    layout: &Layout,
    stream: ObjectId,
) -> Outcome<&'a Arc<Characters>> {
    Ok(&payload(vm, vm.get(stream, layout.chars.characters))?.characters)
}

pub(super) fn new_stream(vm: &mut Vm, characters: Characters, name: Value) -> Outcome<ObjectId> {
    let fields = layout(vm)?.chars;
    let stream = vm.allocate(fields.class)?;
    vm.set(stream, fields.size, Value::Int(characters.count()));
    vm.set(stream, fields.name, name);
    let holder = new_holder(vm, characters)?;
    vm.set(stream, fields.characters, holder.into());
    Ok(stream)
}

fn of_text(text: String) -> Characters {
    Characters::new(Arc::new(SourceFile::new("", text)), None)
}

fn text_argument(vm: &mut Vm, value: Value) -> Outcome<String> {
    object(vm, value)?;
    vm.to_text(value)
}

fn from_string(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let text = text_argument(vm, arguments[0])?;
    Ok(new_stream(vm, of_text(text), arguments[1])?.into())
}

fn from_file(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let path = text_argument(vm, arguments[0])?;
    let text = String::from_utf8_lossy(&jdk::read_file(vm, &path)?).into_owned();
    Ok(new_stream(vm, of_text(text), arguments[0])?.into())
}

fn file_bytes(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let path = text_argument(vm, arguments[0])?;
    let bytes = jdk::read_file(vm, &path)?;
    // Before the elements are made, since they are many times larger than the file.
    vm.charge(bytes.len() * size_of::<Value>())?;
    let elements = bytes.into_iter().map(|byte| Value::Byte(byte.cast_signed())).collect();
    Ok(vm.new_array(Primitive::Byte, elements)?.into())
}

fn look_ahead(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    let stream = object(vm, this)?;
    let position = int_in(vm, stream, layout.chars.position);
    let index = match arguments[0].as_int() {
        0 => return Ok(Value::Int(0)),
        ahead @ 1.. => position.saturating_add(ahead - 1),
        behind => position.saturating_add(behind),
    };
    Ok(Value::Int(characters(vm, &layout, stream)?.seen_at(index)))
}

fn get_text(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let layout = layout(vm)?;
    let stream = object(vm, this)?;
    let interval = object(vm, arguments[0])?;
    let first = int_in(vm, interval, layout.interval.first);
    let last = int_in(vm, interval, layout.interval.last);
    text_between(vm, &layout, stream, first, last)
}

/// `getText` of a `CodePointCharStream`.
pub(super) fn text_between(
    vm: &mut Vm,
    layout: &Layout,
    stream: ObjectId,
    first: i32,
    last: i32,
) -> Outcome {
    if first < 0 {
        let message = format!("offset {first}");
        return Err(vm.throw("java.lang.StringIndexOutOfBoundsException", &message));
    }
    let characters = characters(vm, layout, stream)?.clone();
    vm.string(&characters.text()[characters.range(first, last)])
}

/// The stream that a lexer is reading.
pub(super) struct LexerInput {
    pub stream: ObjectId,
    pub characters: Arc<Characters>,
    holder: ObjectId,
    /// None for a stream of another class, whose methods must be called.
    position: Option<FieldId>,
}

impl LexerInput {
    #[inline]
    pub fn new(
        vm: &mut Vm,
        layout: &Layout,
        lexer: ObjectId,
        stream: ObjectId,
    ) -> Outcome<LexerInput> {
        let is_ours = vm.class_of(stream) == layout.chars.class;
        let holder = if is_ours {
            object_in(vm, stream, layout.chars.characters)?
        } else {
            copy_of(vm, layout, lexer, stream)?
        };
        let characters = payload(vm, holder.into())?.characters.clone();
        let position = is_ours.then_some(layout.chars.position);
        Ok(LexerInput { stream, characters, holder, position })
    }

    #[inline]
    pub fn index(&self, vm: &mut Vm) -> Outcome<i32> {
        match self.position {
            Some(field) => Ok(int_in(vm, self.stream, field)),
            None => call_for_int(vm, self.stream, "index"),
        }
    }

    #[inline]
    pub fn seek(&self, vm: &mut Vm, index: i32) -> Outcome<()> {
        match self.position {
            Some(field) => vm.set(self.stream, field, Value::Int(index)),
            None => _ = vm.call_named(self.stream.into(), "seek", &[Value::Int(index)])?,
        }
        Ok(())
    }

    #[inline]
    pub fn carried(&self, vm: &Vm) -> Outcome<Carried> {
        Ok(payload(vm, self.holder.into())?.carried)
    }

    #[inline]
    pub fn carry(&self, vm: &mut Vm, carried: Carried) {
        if let Some(payload) = vm.payload_mut::<Payload>(self.holder) {
            payload.carried = carried;
        }
    }
}

/// `index()` of any stream.
#[inline]
pub(super) fn index_of(vm: &mut Vm, layout: &Layout, stream: ObjectId) -> Outcome<i32> {
    if vm.class_of(stream) == layout.chars.class {
        return Ok(int_in(vm, stream, layout.chars.position));
    }
    call_for_int(vm, stream, "index")
}

#[inline]
pub(super) fn is_at_end(vm: &mut Vm, layout: &Layout, stream: ObjectId) -> Outcome<bool> {
    let fields = &layout.chars;
    if vm.class_of(stream) == fields.class {
        return Ok(int_in(vm, stream, fields.position) >= int_in(vm, stream, fields.size));
    }
    Ok(vm.call_named(stream.into(), "LA", &[Value::Int(1)])?.as_int() == EOF)
}

/// The automaton reads a text, so a stream of another class is read once, through its `LA`.
#[cold]
fn copy_of(vm: &mut Vm, layout: &Layout, lexer: ObjectId, stream: ObjectId) -> Outcome<ObjectId> {
    if vm.get(lexer, layout.lexer.copied_stream) == stream.into() {
        return object_in(vm, lexer, layout.lexer.copy);
    }
    let index = call_for_int(vm, stream, "index")?;
    vm.call_named(stream.into(), "seek", &[Value::Int(0)])?;
    let mut text = String::new();
    for ahead in 1..i32::MAX {
        let code = vm.call_named(stream.into(), "LA", &[Value::Int(ahead)])?.as_int();
        if code == EOF {
            break;
        }
        vm.charge(1)?;
        text.push(char::from_u32(code.cast_unsigned()).unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    vm.call_named(stream.into(), "seek", &[Value::Int(index)])?;
    let holder = new_holder(vm, of_text(text))?;
    vm.set(lexer, layout.lexer.copied_stream, stream.into());
    vm.set(lexer, layout.lexer.copy, holder.into());
    Ok(holder)
}
