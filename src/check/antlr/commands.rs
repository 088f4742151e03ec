//! Where lexer commands may stand, and which go together.

use crate::check::Context;
use crate::read::syntax::ast::{Atom, Command, Rule};
use crate::source::{Finding, Span, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.model.lexer_unit().lexer_rules().map(|member| &member.rule) {
        rule.walk_alts(&mut |alt| check_combinations(&alt.commands, found));
        if let Some(span) = first_misplaced_command(rule) {
            found.push(misplaced(rule, span));
        }
        if rule.fragment
            && let Some(span) = first_command_or_action(rule)
        {
            found.push(in_fragment(rule, span));
        }
    }
}

fn first_misplaced_command(rule: &Rule) -> Option<Span> {
    let mut first = None;
    rule.walk_alts(&mut |alt| {
        let is_whole_body = matches!(&rule.alts[..], [only] if std::ptr::eq(only, alt));
        if first.is_none() && !is_whole_body {
            first = alt.commands.first().map(|command| command.span);
        }
    });
    first
}

fn first_command_or_action(rule: &Rule) -> Option<Span> {
    let mut spans = Vec::new();
    rule.walk_alts(&mut |alt| spans.extend(alt.commands.iter().map(|command| command.span)));
    rule.walk(&mut |element| {
        if matches!(element.atom, Atom::Action(_)) {
            spans.push(element.span);
        }
    });
    spans.into_iter().min()
}

fn check_combinations(commands: &[Command], found: &mut Vec<Finding>) {
    for (index, command) in commands.iter().enumerate() {
        let name = command.name.text.as_str();
        let before = &commands[..index];
        let may_repeat = name == "pushMode" || name == "popMode";
        if !may_repeat && let Some(same) = before.iter().find(|other| other.name.text == name) {
            found.push(repeated(same, command));
        }
        if let Some(other) = before.iter().find(|other| are_incompatible(&other.name.text, name)) {
            found.push(incompatible(other, command));
        }
    }
}

fn are_incompatible(one: &str, other: &str) -> bool {
    let drops_token = |name: &str| name == "skip" || name == "more";
    let shapes_token = |name: &str| drops_token(name) || name == "type" || name == "channel";
    one != other
        && shapes_token(one)
        && shapes_token(other)
        && (drops_token(one) || drops_token(other))
}

fn misplaced(rule: &Rule, span: Span) -> Finding {
    let message = format!("a command must end the only alternative of `{}`", rule.name.text);
    Finding::new(&code::MISPLACED_COMMAND, span, message)
        .help("put the alternatives in parentheses, as in `(a | b) -> skip`, or give each a rule")
}

fn in_fragment(fragment: &Rule, span: Span) -> Finding {
    let message = format!("this is never run, since `{}` is a fragment", fragment.name.text);
    Finding::new(&code::ACTION_IN_FRAGMENT, span, message)
        .help("move it to the rule that makes the token")
}

fn repeated(first: &Command, again: &Command) -> Finding {
    let message = format!("`{}` is given twice", again.name.text);
    Finding::new(&code::REPEATED_COMMAND, again.span, message).related(first.span, "also here")
}

fn incompatible(first: &Command, second: &Command) -> Finding {
    let message = format!("`{}` and `{}` do not go together", first.name.text, second.name.text);
    Finding::new(&code::INCOMPATIBLE_COMMANDS, first.span.to(second.span), message)
        .note("after `skip` or `more` this rule makes no token")
}
