//! Turns the tokens of a Java stream into msll's.
//!
//! Host code can give a token any indices. Here each gets the part of the input that it names, as
//! far as that keeps the tokens in order and apart; its own numbers and text go beside it.

use std::ops::Range;

use super::access::{EOF, layout, run};
use super::char_stream::characters;
use super::characters::Characters;
use super::token::{channel_of, input_of, is_common, numbers_of};
use super::token_stream::Buffer;
use crate::java::{Abort, ObjectId, Outcome, Vm};
use crate::run::host::lexing_state::Layout;
use crate::run::host::state::HostState;
use crate::run::lexer::{HostToken, Token, Tokens};

struct Placed {
    host: HostToken,
    channel: i32,
    range: Range<usize>,
}

/// Adds the tokens up to the first end of input to `tokens`.
pub(super) fn collect(
    vm: &mut Vm,
    buffer: &Buffer,
    input: ObjectId,
    tokens: &mut Tokens,
) -> Outcome<()> {
    let layout = layout(vm)?;
    let characters = characters(vm, &layout, input)?.clone();
    let model = HostState::of(vm).model.clone();
    let count = buffer.len(vm);
    vm.charge(count as usize * (size_of::<Token>() + size_of::<HostToken>()))?;
    tokens.visible.reserve(count as usize);
    tokens.host_visible.reserve(count as usize);
    let mut add = |Placed { host, channel, range }| {
        let token = Token::new(model.vocabulary.of_number(host.kind), range);
        tokens.push_hosted(token, channel.cast_unsigned(), host);
    };
    // Tokens with a text of their own wait here, since they give way to the next that has none.
    let mut waiting: Vec<Placed> = Vec::new();
    let mut floor = 0;
    for index in 0..count {
        let token = buffer.get(vm, index)?;
        let mut host = numbers_of(vm, &layout, token)?;
        let channel = channel_of(vm, &layout, token)?;
        let is_last = host.kind == EOF;
        let stream = input_of(vm, &layout, token)?;
        let mut range = characters.range(host.start, host.stop);
        let has_input_text = stream == Some(input)
            && has_no_text(vm, &layout, token)
            && is_cut_from(&characters, &host)
            && range.start >= floor;
        if has_input_text {
            for mut early in waiting.drain(..) {
                early.range = early.range.start.min(range.start)..early.range.end.min(range.start);
                add(early);
            }
            floor = range.end;
            add(Placed { host, channel, range });
        } else {
            let previous_end = waiting.last().map_or(floor, |last| last.range.end);
            if stream.is_some() && !run(vm).is_input(stream) {
                range = 0..0;
            } else if is_last {
                range.start = range.end;
            }
            host.text = Some(text_of(vm, token)?);
            let range = range.start.max(previous_end)..range.end.max(previous_end);
            waiting.push(Placed { host, channel, range });
        }
        if is_last {
            break;
        }
    }
    waiting.into_iter().for_each(add);
    Ok(())
}

pub(super) fn has_no_text(vm: &Vm, layout: &Layout, token: ObjectId) -> bool {
    is_common(vm, layout, token) && vm.get(token, layout.token.text).is_null()
}

/// Whether the token's indices are such as msll's own lexer gives.
fn is_cut_from(characters: &Characters, token: &HostToken) -> bool {
    let last = characters.count() - 1;
    if token.kind == EOF {
        token.stop == last && (0..=last + 1).contains(&token.start)
    } else {
        (0..=token.stop).contains(&token.start) && token.stop <= last
    }
}

pub(super) fn text_of(vm: &mut Vm, token: ObjectId) -> Outcome<Box<str>> {
    let text = match vm.call_named(token.into(), "getText", &[]) {
        Ok(text) => vm.text(text),
        // A parser need not ask for the text, so the input is none the worse.
        Err(Abort::Thrown(_)) => None,
        Err(abort) => return Err(abort),
    };
    let text = text.unwrap_or_else(|| "<no text>".to_owned());
    vm.charge(text.len())?;
    Ok(text.into())
}
