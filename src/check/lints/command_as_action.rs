//! Lexer actions such as `{skip();}`, which do what a command does.

use crate::check::Context;
use crate::read::grammar::{Command, Model};
use crate::read::syntax::antlr3;
use crate::read::syntax::ast::{Atom, Rule, Text};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.lexer.rules.iter().filter(|rule| !rule.is_fragment()) {
        let Some(written) = rule.definitions().first() else { continue };
        let Some(action) = final_action(written) else { continue };
        if let Some(commands) = equal_commands(context, action) {
            found.push(finding(written, action, &commands));
        }
    }
}

/// An action that stands where commands could.
fn final_action(rule: &Rule) -> Option<&Text> {
    match &rule.alts.last()?.elements.last()?.atom {
        Atom::Action(action) => Some(action),
        _ => None,
    }
}

/// As they would follow `->`.
fn equal_commands(context: &Context, action: &Text) -> Option<String> {
    if let Some(commands) = context.host().commands_equal_to(action) {
        let spelled = commands.into_iter().map(|command| spell(context.model, command));
        return Some(spelled.collect::<Vec<_>>().join(", "));
    }
    // ANTLR itself refuses the forms with `$`, and that finding has the advice.
    let is_assignment = action.text.contains('=') && !action.text.contains('$');
    if is_assignment { antlr3::command_for(action.inner()) } else { None }
}

fn spell(model: &Model, command: Command) -> String {
    match command {
        Command::Skip => "skip".to_owned(),
        Command::More => "more".to_owned(),
        Command::PopMode => "popMode".to_owned(),
        Command::Mode(mode) => format!("mode({})", model.modes[mode].name),
        Command::PushMode(mode) => format!("pushMode({})", model.modes[mode].name),
        Command::Type(token) => {
            format!("type({})", model.vocabulary[token].name.as_deref().unwrap_or_default())
        }
        Command::Channel(number) => match model.lexer_unit().channel_names().get(number as usize) {
            Some(name) => format!("channel({name})"),
            None => format!("channel({number})"),
        },
    }
}

fn finding(rule: &Rule, action: &Text, commands: &str) -> Finding {
    let message =
        format!("`{}` does the work of the command `-> {commands}`", words::one_line(&action.text));
    // With more alternatives or commands, the rule needs regrouping too.
    let is_simple = matches!(&rule.alts[..], [only] if only.commands.is_empty());
    let edit = is_simple.then(|| (action.span, format!("-> {commands}")));
    Finding::new(&code::COMMAND_AS_ACTION, action.span, message)
        .note("a command works in every target, and in tools that run no code")
        .help(format!("write `-> {commands}` at the end of the rule"))
        .fix("Use the command", edit)
}
