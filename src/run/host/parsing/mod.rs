//! Runs the engine with the parser's host code: on the input, and for parses that the code starts.

mod contexts;
mod driver;
mod link;
mod natives;

use std::sync::Arc;

use super::hooks::Hooks;
use super::lexing;
use super::parsing_state::{JavaStream, JavaToken, MainParser, NestedStream};
use super::state::HostState;
use crate::java::{Abort, Exceeded, ObjectId, Outcome, Resource, Value, Vm, jdk};
use crate::read::grammar::{ParserRuleId, TokenType};
use crate::run::engine::{Excess, FlatNode, Halt, Input, Interpreter, Limits, PredictionCache};
use crate::run::lexer::{Token, Tokens};
use contexts::runtime_field;
use driver::Driver;
use link::Link;
pub(super) use natives::install;

/// The input's own parse.
pub(super) struct MainParse<'a, 'r> {
    pub parser: ObjectId,
    pub stream: ObjectId,
    pub start: ParserRuleId,
    pub interpreter: &'r mut Interpreter<'a>,
    pub cache: &'r mut PredictionCache,
    pub nodes: &'r mut Vec<FlatNode>,
}

fn hooks(vm: &mut Vm) -> Arc<Hooks> {
    let state = HostState::of(vm);
    let build = || Arc::new(Hooks::new(&state.model, &state.atn, &state.code));
    state.parsing.hooks.get_or_insert_with(build).clone()
}

/// The stream that a new parser reads, after it was given the filled stream `given`. A base class
/// can put a stream of its own on the same lexer, which then gets the tokens that have been read.
pub(super) fn own_stream(vm: &mut Vm, parser: ObjectId, given: ObjectId) -> Outcome<ObjectId> {
    let input = runtime_field(vm, "Parser", "_input")?;
    let own = vm.get(parser, input);
    if own.as_object() == Some(given) {
        return Ok(given);
    }
    let buffered = vm.class("org.antlr.v4.runtime.BufferedTokenStream")?;
    let source = runtime_field(vm, "BufferedTokenStream", "tokenSource")?;
    match own.as_object() {
        Some(stream)
            if vm.is_instance(own, buffered)
                && vm.get(stream, source).as_object() == vm.get(given, source).as_object() =>
        {
            for name in ["tokens", "fetchedEOF", "p"] {
                let field = runtime_field(vm, "BufferedTokenStream", name)?;
                vm.set(stream, field, vm.get(given, field));
            }
            Ok(stream)
        }
        _ => Err(vm.unsupported("it gives the parser other tokens than the lexer's")),
    }
}

/// Runs the interpreter on. Also after an error it stands where the run ended.
pub(super) fn parse_main(vm: &mut Vm, parse: MainParse) -> Outcome<Halt> {
    let MainParse { parser, stream, start, interpreter, cache, nodes } = parse;
    let stream = Arc::new(read_stream(vm, stream)?);
    if stream.tokens.len() != interpreter.tokens.len() {
        return Err(vm.unsupported("it changes the token stream"));
    }
    let hooks = hooks(vm);
    let state = HostState::of(vm);
    let offsets = interpreter.tokens.iter().map(|token| token.start).collect();
    state.parsing.main = Some(MainParser { parser, stream: stream.clone(), offsets, position: 0 });
    let code = state.code.clone();
    let model = state.model.clone();

    let mut driver = Driver::new(vm, &code, &hooks, parser, &stream, 0)?;
    driver.start(start, None)?;
    let link = Link::new(driver, &hooks, &model);
    let atn = interpreter.atn;
    let mut linked = interpreter.clone().with_input(atn, interpreter.input.with_host(&link));
    let halt = link.run(&mut linked, cache, nodes);
    *interpreter = linked.with_input(atn, interpreter.input.clone());

    let Link { driver, answers, abort, .. } = link;
    driver.into_inner().finish();
    HostState::of(vm).report.answers = answers.into_inner();
    abort.into_inner().map_or(Ok(halt), Err)
}

/// What a rule's method does when host code calls it. Gives the rule's context.
pub(super) fn parse_nested(
    vm: &mut Vm,
    parser: ObjectId,
    rule: ParserRuleId,
    context: ObjectId,
) -> Outcome<ObjectId> {
    let input_field = runtime_field(vm, "Parser", "_input")?;
    let Some(stream) = vm.get(parser, input_field).as_object() else {
        return Err(vm.throw("java.lang.NullPointerException", "the parser has no token stream"));
    };
    let stream = nested_stream(vm, stream)?;
    let index = vm.call_named(Value::Object(stream.java.object), "index", &[])?;
    let position = stream.java.position_of(index.as_int());
    let hooks = hooks(vm);
    let limits = Limits { deadline: vm.sandbox().deadline, ..Limits::default() };
    let state = HostState::of(vm);
    let code = state.code.clone();
    let model = state.model.clone();
    let atn = state.atn.clone();
    let mut cache = state.parsing.spare_caches.pop().unwrap_or_else(|| PredictionCache::new(&atn));

    let mut driver = Driver::new(vm, &code, &hooks, parser, &stream.java, position)?;
    driver.start(rule, Some(context))?;
    let link = Link::new(driver, &hooks, &model);
    let input = Input::new(&stream.text, &stream.tokens, &model.vocabulary, &link);
    let mut interpreter = Interpreter::new(&atn, rule, input);
    interpreter.position = position;
    interpreter.limits = limits;
    let mut halt = link.run(&mut interpreter, &mut cache, &mut Vec::new());
    let mut end = interpreter.position;
    // A rule need not take all of the input. If no stack can take a token, ANTLR chooses as if the
    // input ended before it.
    if let (Halt::Mismatch { token }, Some(_)) = (halt, interpreter.current_decision()) {
        let shortened = cut_before(&stream.tokens, token);
        let input = Input::new(&stream.text, &shortened, &model.vocabulary, &link);
        let mut interpreter = interpreter.with_input(&atn, input);
        halt = link.run(&mut interpreter, &mut cache, &mut Vec::new());
        end = interpreter.position;
        if interpreter.has_matched_eof() && token + 1 < stream.tokens.visible.len() {
            halt = Halt::Mismatch { token };
        }
    } else if interpreter.frames.is_empty() && halt != Halt::Paused {
        halt = Halt::Accepted;
    }

    let Link { driver, abort, .. } = link;
    let mut driver = driver.into_inner();
    let root = driver.root.unwrap_or(context);
    driver.position = end;
    driver.finish();
    HostState::of(vm).parsing.spare_caches.push(cache);
    abort.into_inner().map_or(Ok(()), Err)?;
    match halt {
        Halt::Accepted => {}
        Halt::Limit { excess, .. } => {
            let resource = if excess == Excess::Time { Resource::Time } else { Resource::Memory };
            return Err(Abort::Limit(Box::new(Exceeded { resource, trace: vm.trace() })));
        }
        _ => {
            vm.call_named(Value::Object(parser), "$fail", &[Value::Object(root)])?;
        }
    }
    Ok(root)
}

fn cut_before(tokens: &Tokens, index: usize) -> Tokens {
    let mut visible = tokens.visible[..index].to_vec();
    let end = tokens.visible[index].range().start;
    visible.push(Token::new(TokenType::EOF, end..end));
    Tokens { visible, ..Tokens::default() }
}

fn read_stream(vm: &mut Vm, object: ObjectId) -> Outcome<JavaStream> {
    let buffered = vm.class("org.antlr.v4.runtime.BufferedTokenStream")?;
    if !vm.is_instance(Value::Object(object), buffered) {
        return Err(vm.unsupported("a parser reads a token stream that is not buffered"));
    }
    let mut visible = lexing::visible_tokens(vm, object)?.into_iter().peekable();
    let list = runtime_field(vm, "BufferedTokenStream", "tokens")?;
    let all = vm.get(object, list).as_object().map_or(&[][..], |list| jdk::list_items(vm, list));
    let mut tokens = Vec::new();
    for (index, token) in (0..).zip(all) {
        if let Some(object) = visible.next_if(|&next| token.as_object() == Some(next)) {
            tokens.push(JavaToken { object, index });
        }
    }
    if tokens.is_empty() {
        return Err(vm.unsupported("a parser reads a token stream without `EOF`"));
    }
    Ok(JavaStream { object, tokens })
}

fn nested_stream(vm: &mut Vm, object: ObjectId) -> Outcome<Arc<NestedStream>> {
    if let Some(known) = HostState::of(vm).parsing.streams.get(&object) {
        return Ok(known.clone());
    }
    let java = Arc::new(read_stream(vm, object)?);
    let model = HostState::of(vm).model.clone();
    let mut tokens = Tokens::default();
    let mut text = String::new();
    for token in &java.tokens[..java.tokens.len() - 1] {
        let token = Value::Object(token.object);
        let number = vm.call_named(token, "getType", &[])?.as_int();
        let own_text = vm.call_named(token, "getText", &[])?;
        let start = text.len();
        text.push_str(&vm.text(own_text).unwrap_or_default());
        vm.charge(text.len() - start + size_of::<Token>())?;
        let known =
            usize::try_from(number).ok().filter(|n| (1..model.vocabulary.len()).contains(n));
        let Some(kind) = known else {
            return Err(vm.unsupported(format!("a parser reads a token of unknown type {number}")));
        };
        tokens.visible.push(Token::new(TokenType::new(kind), start..text.len()));
    }
    tokens.visible.push(Token::new(TokenType::EOF, text.len()..text.len()));
    let stream = Arc::new(NestedStream { java, tokens, text });
    HostState::of(vm).parsing.streams.insert(object, stream.clone());
    Ok(stream)
}
