//! Lexer commands (`-> skip`) with their arguments resolved.

use index_vec::IndexSlice;

use super::ids::{ModeId, TokenType};
use super::model::{Command, Mode};
use super::unit::{DEFAULT_MODE, Unit};
use super::vocabulary::{Declared, Vocabulary, java_int};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{self, Kind, Text};
use crate::source::{Code, Finding, code, words};

/// Constants of every generated lexer, which no rule, token, mode or channel may be called.
pub(crate) const RESERVED_NAMES: [&str; 8] = [
    "HIDDEN",
    "DEFAULT_TOKEN_CHANNEL",
    "DEFAULT_MODE",
    "SKIP",
    "MORE",
    "EOF",
    "MAX_CHAR_VALUE",
    "MIN_CHAR_VALUE",
];

const HIDDEN_CHANNEL: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CommandKind {
    Skip,
    More,
    Type,
    Channel,
    Mode,
    PushMode,
    PopMode,
}

const COMMANDS: [(&str, CommandKind); 7] = [
    ("skip", CommandKind::Skip),
    ("more", CommandKind::More),
    ("type", CommandKind::Type),
    ("channel", CommandKind::Channel),
    ("mode", CommandKind::Mode),
    ("pushMode", CommandKind::PushMode),
    ("popMode", CommandKind::PopMode),
];

impl CommandKind {
    /// A capital first letter works too: ANTLR then pastes the command into the lexer as code.
    pub fn named(name: &str) -> Option<CommandKind> {
        let (initial, rest) = name.split_at_checked(1)?;
        let is_it = |known: &str| known[1..] == *rest && known[..1].eq_ignore_ascii_case(initial);
        COMMANDS.iter().find(|(known, _)| is_it(known)).map(|&(_, kind)| kind)
    }
}

pub(super) struct Commands<'a> {
    vocabulary: &'a mut Vocabulary,
    known_to_lexer: &'a Vocabulary,
    modes: &'a IndexSlice<ModeId, [Mode]>,
    /// By number, from 0.
    channels: Vec<String>,
    /// Whether naming a channel declares it.
    has_implicit_channels: bool,
    is_combined: bool,
}

impl<'a> Commands<'a> {
    pub fn new(
        unit: &Unit,
        vocabulary: &'a mut Vocabulary,
        known_to_lexer: &'a Vocabulary,
        modes: &'a IndexSlice<ModeId, [Mode]>,
        notation: Format,
    ) -> Self {
        let channels = unit.channel_names().into_iter().map(str::to_owned).collect();
        Commands {
            vocabulary,
            known_to_lexer,
            modes,
            channels,
            has_implicit_channels: notation == Format::Dialect,
            is_combined: unit.kind() == Kind::Combined,
        }
    }

    /// `own` is the type that the command's rule has by its name, if any.
    pub fn resolve(
        &mut self,
        command: &ast::Command,
        own: Option<TokenType>,
    ) -> Result<Command, Finding> {
        let name = &command.name.text;
        let Some(kind) = CommandKind::named(name) else {
            let finding = Finding::new(
                &code::UNKNOWN_COMMAND,
                command.name.span,
                format!("`{name}` is not a lexer command"),
            );
            let known = COMMANDS.map(|(name, _)| name);
            return Err(finding
                .note(format!("the commands are {}", words::names(known)))
                .suggest(name, known));
        };
        let resolved = match (kind, &command.argument) {
            (CommandKind::Skip, None) => Ok(Command::Skip),
            (CommandKind::More, None) => Ok(Command::More),
            (CommandKind::PopMode, None) => Ok(Command::PopMode),
            (CommandKind::Type, Some(argument)) => self.token(argument, own).map(Command::Type),
            (CommandKind::Channel, Some(argument)) => self.channel(argument).map(Command::Channel),
            (CommandKind::Mode, Some(argument)) => self.mode(argument).map(Command::Mode),
            (CommandKind::PushMode, Some(argument)) => self.mode(argument).map(Command::PushMode),
            (_, Some(argument)) => {
                return Err(Finding::new(
                    &code::UNWANTED_COMMAND_ARGUMENT,
                    argument.span,
                    format!("`{name}` takes no argument"),
                ));
            }
            (_, None) => {
                let finding = Finding::new(
                    &code::MISSING_COMMAND_ARGUMENT,
                    command.span,
                    format!("`{name}` needs an argument"),
                );
                return Err(finding.help(format!("write `{name}(NAME)`")));
            }
        };
        match resolved {
            // A pasted command may name a constant that the host code defines.
            Err(_) if name == "Channel" => Ok(Command::Channel(HIDDEN_CHANNEL)),
            Err(finding) if name.starts_with(char::is_uppercase) => {
                Err(Finding { code: &code::CANNOT_RUN, antlr: None, ..finding }
                    .note("ANTLR pastes a command with a capital into the lexer unchecked"))
            }
            other => other,
        }
    }

    fn token(&mut self, argument: &Text, own: Option<TokenType>) -> Result<TokenType, Finding> {
        match (java_int(&argument.text), own) {
            // To the runtime, 0 means that no type has been set.
            (Some(0), Some(own)) => return Ok(own),
            (Some(number), _) => return Ok(self.vocabulary.numbered(number)),
            (None, _) => {}
        }
        let finding =
            || unknown(argument, "token", [&code::UNKNOWN_TYPE, &code::RESERVED_TOKEN_NAME]);
        let declared =
            self.vocabulary.get(&argument.text).map(|token| self.vocabulary[token].declared);
        if let Some(token) = self.known_to_lexer.get(&argument.text)
            && (!self.is_combined || self.known_to_lexer[token].declared == Declared::Rule)
        {
            return Ok(token);
        }
        if self.is_combined && declared.is_some_and(|how| how != Declared::Use) {
            return Err(finding()
                .note("in a combined grammar the lexer sees neither `tokens {…}` nor `tokenVocab`")
                .help("give the token a lexer rule, or split the grammar"));
        }
        Err(finding().suggest(&argument.text, self.known_to_lexer.names()))
    }

    fn mode(&self, argument: &Text) -> Result<ModeId, Finding> {
        let numbered = java_int(&argument.text).map(ModeId::from_raw);
        let named = || self.modes.position(|mode| mode.name == argument.text);
        numbered.or_else(named).ok_or_else(|| {
            let names = self.modes.iter().map(|mode| mode.name.as_str());
            unknown(argument, "mode", [&code::UNKNOWN_MODE, &code::RESERVED_MODE_NAME])
                .note(format!("the mode before any `mode` line is `{DEFAULT_MODE}`"))
                .suggest(&argument.text, names)
        })
    }

    fn channel(&mut self, argument: &Text) -> Result<u32, Finding> {
        let numbered = java_int(&argument.text);
        if self.has_implicit_channels
            && numbered.is_none()
            && !self.channels.contains(&argument.text)
        {
            self.channels.push(argument.text.clone());
        }
        let named = self.channels.iter().position(|name| *name == argument.text);
        numbered.or(named.map(|number| number as u32)).ok_or_else(|| {
            unknown(argument, "channel", [&code::UNKNOWN_CHANNEL, &code::RESERVED_CHANNEL_NAME])
                .help(format!(
                    "use `HIDDEN`, or declare it in a lexer grammar: `channels {{ {} }}`",
                    argument.text
                ))
                .suggest(&argument.text, self.channels.iter().map(String::as_str))
        })
    }
}

fn unknown(argument: &Text, what: &str, [undeclared, reserved]: [&'static Code; 2]) -> Finding {
    let name = &argument.text;
    if RESERVED_NAMES.contains(&name.as_str()) {
        let message = format!("`{name}` is one of ANTLR's constants, not a {what}");
        return Finding::new(reserved, argument.span, message);
    }
    Finding::new(undeclared, argument.span, format!("there is no {what} `{name}`"))
}
