//! The tokens of a whole input, for msll and for Java.

use std::sync::Arc;

use super::access::{EOF, construct, layout, object, run};
use super::char_stream::{characters, new_stream};
use super::characters::Characters;
use super::collect::{collect, has_no_text, text_of};
use super::errors::{self, offset_reached};
use super::token::{NewToken, channel_of, numbers_of, type_of};
use super::token_stream::Buffer;
use crate::java::{Abort, ObjectId, Outcome, Value, Vm, jdk};
use crate::run::host::fields;
use crate::run::host::lexing_state::{Layout, Run};
use crate::run::host::options::Assignment;
use crate::run::host::report::Failure;
use crate::run::host::state::HostState;
use crate::run::lexer::{Cursor, HostToken, LexError, Tokens};
use crate::source::SourceFile;

pub(in crate::run::host) struct Lexed {
    pub tokens: Tokens,
    /// A full `CommonTokenStream` of the same tokens.
    pub stream: ObjectId,
    /// The fields that the lexer has, among those to be set.
    pub assigned: Vec<String>,
}

/// Lexes an input with the generated class. After an uncaught exception, which goes into the
/// report, it gives the tokens so far.
pub(in crate::run::host) fn tokenize(
    vm: &mut Vm,
    file: &Arc<SourceFile>,
    assignments: &[Assignment],
) -> Outcome<Lexed> {
    let layout = layout(vm)?;
    let input = start_run(vm, file)?;
    let mut assigned = Vec::new();
    let source = match new_lexer(vm, &layout, input, assignments, &mut assigned) {
        Ok(lexer) => Some(lexer),
        Err(abort) => {
            note_end(vm, abort)?;
            None
        }
    };
    let stream = new_token_stream(vm, &layout, source)?;
    let buffer = Buffer::new(vm, &layout, stream.into())?;
    if source.is_some()
        && let Err(abort) = buffer.fetch(vm, i32::MAX)
    {
        note_end(vm, abort)?;
    }
    let mut tokens = std::mem::take(&mut run(vm).errors);
    if let Some(LexError::Stuck { .. }) = tokens.errors.last() {
        drop_empty_tokens(vm, &buffer)?;
    }
    end_with_eof(vm, &layout, &buffer, input)?;
    collect(vm, &buffer, input, &mut tokens)?;
    vm.call_named(stream.into(), "setup", &[])?;
    Ok(Lexed { tokens, stream, assigned })
}

/// Gives the input as a `CharStream`.
fn start_run(vm: &mut Vm, file: &Arc<SourceFile>) -> Outcome<ObjectId> {
    *run(vm) = Run::default();
    let fold_case = HostState::of(vm).lexer.nfa.fold_case;
    let name = vm.string(&file.name())?;
    let input = new_stream(vm, Characters::new(file.clone(), fold_case), name)?;
    run(vm).input = Some(input);
    Ok(input)
}

fn new_lexer(
    vm: &mut Vm,
    layout: &Layout,
    input: ObjectId,
    assignments: &[Assignment],
    assigned: &mut Vec<String>,
) -> Outcome<ObjectId> {
    let code = HostState::of(vm).code.clone();
    let lexer = construct(vm, &code.lexer.class, &[input.into()])?;
    run(vm).lexer = Some(lexer);
    run(vm).lexer_input = vm.get(lexer, layout.lexer.input).as_object();
    let listener = construct(vm, errors::LISTENER, &[])?;
    vm.call_named(lexer.into(), "$listenFirst", &[listener.into()])?;
    assigned.extend(fields::assign(vm, lexer, assignments)?.into_iter().map(str::to_owned));
    Ok(lexer)
}

/// Without a source, it is to be filled by the caller.
fn new_token_stream(vm: &mut Vm, layout: &Layout, source: Option<ObjectId>) -> Outcome<ObjectId> {
    let source = match source {
        Some(source) => source,
        None => {
            let none = jdk::new_list(vm, Vec::new())?;
            construct(vm, "org.antlr.v4.runtime.ListTokenSource", &[none.into()])?
        }
    };
    vm.construct(layout.stream.class, &[source.into()])
}

/// Records why lexing has ended early, unless the caller must know.
fn note_end(vm: &mut Vm, abort: Abort) -> Outcome<()> {
    let own_account = match abort {
        Abort::Thrown(exception) => run(vm).explain(Some(exception)),
        Abort::Limit(_) => run(vm).fatal.take(),
        Abort::Unsupported(_) => None,
    };
    if let Some(error) = own_account {
        run(vm).errors.add_error(error);
        return Ok(());
    }
    let Abort::Thrown(_) = abort else { return Err(abort) };
    let offset = offset_reached(vm);
    if let Failure::Error(error) = Failure::of(vm, abort, offset) {
        HostState::of(vm).report.errors.push(error);
    }
    Ok(())
}

/// Takes back what a lexer has made since it got stuck.
fn drop_empty_tokens(vm: &mut Vm, buffer: &Buffer) -> Outcome<()> {
    let layout = layout(vm)?;
    for index in (0..buffer.len(vm)).rev() {
        let token = buffer.get(vm, index)?;
        let HostToken { start, stop, .. } = numbers_of(vm, &layout, token)?;
        if stop >= start {
            break;
        }
        vm.call_named(buffer.list.into(), "remove", &[Value::Int(index)])?;
    }
    Ok(())
}

/// Adds the end of input that an error has prevented, or host code has changed.
fn end_with_eof(vm: &mut Vm, layout: &Layout, buffer: &Buffer, input: ObjectId) -> Outcome<()> {
    if buffer.len(vm) > 0 {
        let last = buffer.get(vm, buffer.len(vm) - 1)?;
        if type_of(vm, layout, last)? == EOF {
            return Ok(());
        }
    }
    let characters = characters(vm, layout, input)?.clone();
    let end = Cursor::default().at(characters.text(), characters.text().len());
    let lexer = run(vm).lexer;
    let eof = NewToken {
        source: vm.construct(layout.pair.class, &[lexer.into(), input.into()])?.into(),
        text: Value::Null,
        kind: EOF,
        channel: 0,
        index: -1,
        start: characters.count(),
        stop: characters.count() - 1,
        line: end.line as i32 + 1,
        column: end.column as i32,
    };
    let eof = eof.allocate(vm, layout)?;
    buffer.push(vm, eof)
}

/// A full `CommonTokenStream` of tokens that msll has lexed by itself.
pub(in crate::run::host) fn stream_of(
    vm: &mut Vm,
    file: &Arc<SourceFile>,
    tokens: &Tokens,
) -> Outcome<ObjectId> {
    let layout = layout(vm)?;
    let input = start_run(vm, file)?;
    let model = HostState::of(vm).model.clone();
    let code = HostState::of(vm).code.clone();
    // Parser code may ask the tokens' source for its vocabulary or its stream.
    let lexer = match construct(vm, &code.lexer.class, &[input.into()]) {
        Ok(lexer) => Some(lexer),
        Err(limit @ Abort::Limit(_)) => return Err(limit),
        Err(_) => None,
    };
    let stream = new_token_stream(vm, &layout, lexer)?;
    let buffer = Buffer::new(vm, &layout, stream.into())?;
    let source = vm.construct(layout.pair.class, &[lexer.into(), input.into()])?.into();
    for (view, channel) in tokens.described(&file.text, &model.vocabulary) {
        let text = view.text.as_deref().map_or(Ok(Value::Null), |text| vm.string(text))?;
        let HostToken { kind, index, start, stop, line, column, .. } = view;
        let channel = channel.cast_signed();
        let token = NewToken { source, text, kind, channel, index, start, stop, line, column };
        let token = token.allocate(vm, &layout)?;
        buffer.push(vm, token)?;
    }
    vm.call_named(stream.into(), "setup", &[])?;
    Ok(stream)
}

/// Fills a token stream, and lists the tokens that a parser gets from it, up to end of input.
pub(in crate::run::host) fn visible_tokens(
    vm: &mut Vm,
    stream: ObjectId,
) -> Outcome<Vec<ObjectId>> {
    let layout = layout(vm)?;
    let buffered = vm.class("org.antlr.v4.runtime.BufferedTokenStream")?;
    if !vm.is_instance(stream.into(), buffered) {
        return Err(vm.unsupported("a parser can only read a `BufferedTokenStream`"));
    }
    vm.call_named(stream.into(), "fill", &[])?;
    let buffer = Buffer::new(vm, &layout, stream.into())?;
    let is_filtered = vm.is_instance(stream.into(), layout.stream.class);
    let channel = is_filtered.then(|| vm.get(stream, layout.stream.channel).as_int());
    let mut visible = Vec::new();
    for index in 0..buffer.len(vm) {
        let token = buffer.get(vm, index)?;
        if type_of(vm, &layout, token)? == EOF {
            visible.push(token);
            return Ok(visible);
        }
        if channel.is_none() || channel == Some(channel_of(vm, &layout, token)?) {
            visible.push(token);
        }
    }
    Err(vm.unsupported("the token stream has no end of input"))
}

/// Copies to `tokens` the texts that Java has since set in `stream`, which holds the same tokens.
pub(in crate::run::host) fn refresh_texts(
    vm: &mut Vm,
    stream: ObjectId,
    tokens: &mut Tokens,
) -> Outcome<()> {
    let layout = layout(vm)?;
    let input = run(vm).input.into();
    let input = object(vm, input)?;
    let characters = characters(vm, &layout, input)?.clone();
    let model = HostState::of(vm).model.clone();
    let buffer = Buffer::new(vm, &layout, stream.into())?;
    if buffer.len(vm) as usize != tokens.len() {
        return Ok(());
    }
    let mut hidden_before = 0;
    for index in 0..tokens.visible.len() {
        let hidden = &tokens.hidden[hidden_before..];
        hidden_before += hidden.iter().take_while(|token| token.before as usize <= index).count();
        let token = buffer.get(vm, (index + hidden_before) as i32)?;
        if has_no_text(vm, &layout, token) && tokens.view(index).own_text().is_none() {
            continue;
        }
        let text = text_of(vm, token)?;
        if *text != *tokens.view(index).text(characters.text()) {
            tokens.add_host_tables(characters.text(), &model.vocabulary);
            tokens.host_visible[index].text = Some(text);
        }
    }
    Ok(())
}
