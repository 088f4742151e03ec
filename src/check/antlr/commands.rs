//! Where lexer commands may stand, and which go together.

use crate::check::Context;
use crate::read::syntax::ast::{Atom, Command, Rule};
use crate::source::{Finding, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.model.lexer_unit().lexer_rules().map(|member| &member.rule) {
        let mut misplaced = None;
        rule.walk_alts(&mut |alt, is_outermost| {
            if let Some(first) =
                alt.commands.first().filter(|_| !is_outermost || rule.alts.len() > 1)
            {
                misplaced.get_or_insert(first.span);
            }
            combinations(&alt.commands, found);
        });
        found.extend(misplaced.map(|span| {
            Finding::new(
                &code::MISPLACED_COMMAND,
                span,
                format!("a command must end the only alternative of `{}`", rule.name.text),
            )
            .help(
                "put the alternatives in parentheses, as in `(a | b) -> skip`, or give each a rule",
            )
        }));
        if rule.fragment {
            found.extend(ignored(rule));
        }
    }
}

fn ignored(fragment: &Rule) -> Option<Finding> {
    let mut spans = Vec::new();
    fragment.walk_alts(&mut |alt, _| spans.extend(alt.commands.iter().map(|command| command.span)));
    fragment.walk(&mut |element| {
        spans.extend(matches!(element.atom, Atom::Action(_)).then_some(element.span))
    });
    let message = format!("this is never run, since `{}` is a fragment", fragment.name.text);
    Some(
        Finding::new(&code::ACTION_IN_FRAGMENT, spans.into_iter().min()?, message)
            .help("move it to the rule that makes the token"),
    )
}

fn combinations(commands: &[Command], found: &mut Vec<Finding>) {
    let drops_token = |name: &str| name == "skip" || name == "more";
    let shapes_token = |name: &str| drops_token(name) || name == "type" || name == "channel";
    for (index, command) in commands.iter().enumerate() {
        let (name, before) = (command.name.text.as_str(), &commands[..index]);
        if let Some(same) = before
            .iter()
            .find(|other| other.name.text == name && name != "pushMode" && name != "popMode")
        {
            found.push(
                Finding::new(
                    &code::REPEATED_COMMAND,
                    command.span,
                    format!("`{name}` is given twice"),
                )
                .related(same.span, "also here"),
            );
        }
        let is_at_odds = |other: &str| {
            other != name
                && shapes_token(other)
                && shapes_token(name)
                && (drops_token(other) || drops_token(name))
        };
        if let Some(other) = before.iter().find(|other| is_at_odds(&other.name.text)) {
            let message = format!("`{}` and `{name}` do not go together", other.name.text);
            found.push(
                Finding::new(&code::INCOMPATIBLE_COMMANDS, other.span.to(command.span), message)
                    .note("after `skip` or `more` this rule makes no token"),
            );
        }
    }
}
