//! Lexer actions that only call what commands call, in the spelling of any target.

use super::tokens::tokenize_inner;
use crate::read::grammar::{Command, ModeId, Model, TokenType};
use crate::read::syntax::ast::Text;

/// What the targets call the lexer.
const SELF_NAMES: [&str; 4] = ["this", "self", "l", "lexer"];
/// How the names of the generated classes and of the runtimes' holders of constants end.
const OWNER_ENDINGS: [&str; 5] = ["Lexer", "Parser", "Token", "TokenConstants", "antlr"];
const ACCESS_MARKS: [&str; 3] = [".", "->", "::"];
/// PHP's sign for a variable, which a grammar must escape, and Swift's mark for a call that throws.
const NOISE: [&str; 3] = ["\\", "$", "try"];

/// The commands that an action equals, if it consists of calls such as `self.pushMode(self.TAG)`.
pub(crate) fn lexer_calls(model: &Model, action: &Text) -> Option<Vec<Command>> {
    let tokens = tokenize_inner(action);
    let words = tokens.iter().map(|token| token.text).filter(|word| !NOISE.contains(word));
    let words: Vec<&str> = words.collect();
    let mut calls = Vec::new();
    let mut rest = &words[..];
    while !rest.is_empty() {
        let end = rest.iter().position(|&word| word == ")")?;
        calls.push(read_call(model, &rest[..end])?);
        rest = &rest[end + 1..];
        rest = rest.strip_prefix(&[";"]).unwrap_or(rest);
    }
    if calls.is_empty() { None } else { Some(calls) }
}

/// `words` lacks the closing parenthesis.
fn read_call(model: &Model, words: &[&str]) -> Option<Command> {
    let words = match words {
        [owner, mark, rest @ ..] if SELF_NAMES.contains(owner) && ACCESS_MARKS.contains(mark) => {
            rest
        }
        _ => words,
    };
    let &[method, "(", ref path @ ..] = words else { return None };
    let argument = if path.is_empty() { None } else { Some(constant_name(model, path)?) };
    let command = match (method, argument) {
        ("skip" | "Skip", None) => Command::Skip,
        ("more" | "More", None) => Command::More,
        ("popMode" | "PopMode", None) => Command::PopMode,
        ("pushMode" | "PushMode", Some(name)) => Command::PushMode(mode(model, name)?),
        ("mode" | "Mode" | "setMode" | "SetMode", Some(name)) => Command::Mode(mode(model, name)?),
        ("setType" | "SetType", Some(name)) => Command::Type(token(model, name)?),
        ("setChannel" | "SetChannel", Some(name)) => Command::Channel(channel(model, name)?),
        _ => return None,
    };
    Some(command)
}

/// `C` in `a.b.C`, unless `b` may be a class of the user's with constants of its own.
fn constant_name<'a>(model: &Model, path: &[&'a str]) -> Option<&'a str> {
    let (&name, owners) = path.split_last()?;
    let is_step = |step: &[&str]| step.len() == 2 && ACCESS_MARKS.contains(&step[1]);
    let is_known = |owner: &str| {
        SELF_NAMES.contains(&owner)
            || owner == grammar_name(model)
            || OWNER_ENDINGS.iter().any(|ending| owner.ends_with(ending))
    };
    let is_path = owners.chunks(2).all(is_step);
    (is_path && owners.chunks(2).last().is_none_or(|step| is_known(step[0]))).then_some(name)
}

fn grammar_name(model: &Model) -> &str {
    model.lexer_unit().root().header.as_ref().map_or("", |header| &header.name.text)
}

/// The name, then the same without the lexer's name, which Go puts before a constant's.
fn spellings<'a>(model: &Model, name: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
    let own = name.strip_prefix(grammar_name(model));
    [Some(name), own, own.and_then(|own| own.strip_prefix("Lexer"))].into_iter().flatten()
}

fn mode(model: &Model, name: &str) -> Option<ModeId> {
    if matches!(name, "LexerDefaultMode" | "DefaultMode") {
        return Some(ModeId::DEFAULT);
    }
    if let Ok(number) = name.parse::<usize>() {
        return model.modes.indices().nth(number);
    }
    spellings(model, name).find_map(|name| model.modes.position(|mode| mode.name == name))
}

/// No command makes the end of input.
fn token(model: &Model, name: &str) -> Option<TokenType> {
    let token = spellings(model, name).find_map(|name| model.vocabulary.get(name))?;
    if token == TokenType::EOF { None } else { Some(token) }
}

fn channel(model: &Model, name: &str) -> Option<u32> {
    let channels = model.lexer_unit().channel_names();
    let declared =
        spellings(model, name).find_map(|name| channels.iter().position(|&it| it == name));
    match name {
        _ if declared.is_some() => declared.map(|number| number as u32),
        "DEFAULT_CHANNEL"
        | "DefaultChannel"
        | "DefaultTokenChannel"
        | "TokenDefaultChannel"
        | "LexerDefaultTokenChannel" => Some(0),
        "HIDDEN_CHANNEL" | "Hidden" | "HiddenChannel" | "TokenHiddenChannel" | "LexerHidden" => {
            Some(1)
        }
        // A leading zero makes a number octal.
        _ if name.len() > 1 && name.starts_with('0') => None,
        _ => name.parse::<u16>().ok().map(u32::from),
    }
}
