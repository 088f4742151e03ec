//! Named actions, and the `$attributes` that code refers to.

use rustc_hash::FxHashMap;

use super::scope::{RuleAttribute, Scope, TOKEN_ATTRIBUTES, Unresolved};
use crate::check::Context;
use crate::read::grammar::Unit;
use crate::read::host_code::{Declarations, RULE_ATTRIBUTES, Reference, labels_in, references};
use crate::read::syntax::antlr3;
use crate::read::syntax::ast::{Atom, Kind, Rule, Text};
use crate::source::{Finding, Span, code, words};

const ESCAPE: &str = "for a plain dollar sign write `\\$`";

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for unit in &context.model.units {
        check_named_actions(unit, found);
        for member in &unit.rules {
            check_rule(context, &member.rule, found);
        }
    }
}

fn check_named_actions(unit: &Unit, found: &mut Vec<Finding>) {
    let own_scopes: &[&str] = match unit.kind() {
        Kind::Lexer => &["lexer"],
        Kind::Parser => &["parser"],
        Kind::Combined => &["lexer", "parser"],
    };
    for document in &unit.documents {
        let mut by_scope_and_name: FxHashMap<(&str, &str), Span> = FxHashMap::default();
        for action in &document.actions {
            // Without a scope, an action of a combined grammar goes into both halves.
            let scopes = match &action.scope {
                Some(scope) => vec![scope.text.as_str()],
                None => own_scopes.to_vec(),
            };
            let mut earlier = None;
            for &scope in &scopes {
                let replaced =
                    by_scope_and_name.insert((scope, &action.name.text), action.name.span);
                earlier = earlier.or(replaced);
            }
            if let Some(earlier) = earlier {
                found.push(redefined(&action.name, earlier));
            }
            if own_scopes.contains(&scopes[0]) {
                let describe = if scopes[0] == "lexer" { in_lexer } else { outside_rule };
                found.extend(references(&action.code).iter().map(describe));
            }
        }
    }
}

fn check_rule(context: &Context, rule: &Rule, found: &mut Vec<Finding>) {
    for action in &rule.actions {
        check_code(&Scope { context, rule, alts: None }, &action.code, found);
    }
    // ANTLR's rewrite merges the alternatives of a left-recursive rule into one.
    let is_merged = context.rule_named(&rule.name.text).is_some_and(|rule| rule.has_operators());
    for alt in &rule.alts {
        let visible = if is_merged { &rule.alts } else { std::slice::from_ref(alt) };
        let scope = Scope { context, rule, alts: Some(visible) };
        alt.walk(&mut |element| match &element.atom {
            Atom::Action(code) | Atom::Predicate(code) => check_code(&scope, code, found),
            Atom::Rule(_, Some(arguments)) => check_code(&scope, arguments, found),
            _ => {}
        });
    }
}

fn check_code(scope: &Scope, code: &Text, found: &mut Vec<Finding>) {
    for used in references(code) {
        if scope.rule.is_lexer() {
            found.push(in_lexer_rule(&used, code, scope.rule));
        } else if let Err(reason) = scope.resolve(&used) {
            found.push(unresolved(scope, &used, reason));
        }
    }
}

fn redefined(name: &Text, earlier: Span) -> Finding {
    Finding::new(&code::REDEFINED_ACTION, name.span, format!("`@{}` is given twice", name.text))
        .related(earlier, "also here")
        .help("merge the two, or give them the scopes `lexer::` and `parser::`")
}

fn outside_rule(used: &Reference) -> Finding {
    let message = format!("`${}` means nothing outside a rule", used.name);
    Finding::new(&code::UNKNOWN_ATTRIBUTE, used.span, message).help(ESCAPE)
}

fn in_lexer(used: &Reference) -> Finding {
    let message = format!("a lexer action cannot use `${}`", used.name);
    Finding::new(&code::ATTRIBUTE_IN_LEXER, used.span, message)
        .help(format!("call the lexer's own methods, such as `getText()`; {ESCAPE}"))
}

/// ANTLR 3 let a lexer rule set its token's attributes, for which there are commands now.
fn in_lexer_rule(used: &Reference, code: &Text, rule: &Rule) -> Finding {
    let mut finding = in_lexer(used);
    let command = match (antlr3::command_for(code.inner()), used.name) {
        (Some(command), _) => command,
        (None, "channel") => "channel(HIDDEN)".to_owned(),
        (None, "type") => "type(NAME)".to_owned(),
        _ => return finding,
    };
    let whole = antlr3::command_action(rule).filter(|old| old.action.span == code.span);
    finding.notes.clear();
    finding
        .note(format!("`${}` in a lexer action belongs to ANTLR 3", used.name))
        .help(format!("write `-> {command}` at the end of the rule"))
        .fix("Use the command", whole.and_then(|old| old.edit))
}

fn unresolved(scope: &Scope, used: &Reference, reason: Unresolved) -> Finding {
    let name = used.name;
    let finding = |code, message: String| Finding::new(code, used.span, message);
    match reason {
        Unresolved::UnknownCaller { member } => finding(
            &code::UNDEFINED_RULE_IN_ACTION,
            format!("there is no rule `{name}` to take `{member}` from"),
        ),
        Unresolved::UnknownCallerAttribute { member } => finding(
            &code::UNKNOWN_RULE_ATTRIBUTE,
            format!("rule `{name}` has no attribute `{member}`"),
        ),
        Unresolved::AssignedList => finding(
            &code::ASSIGNMENT_TO_LIST,
            format!("`${name}` is a list, which cannot be assigned"),
        ),
        Unresolved::AssignedElement => finding(
            &code::UNKNOWN_ATTRIBUTE,
            format!("`${name}` cannot be assigned; only arguments, return values and locals can"),
        ),
        Unresolved::ListAttribute => finding(
            &code::UNKNOWN_ATTRIBUTE,
            format!("`${name}` is a list, which has no attributes"),
        ),
        Unresolved::TokenAttribute { member } => {
            finding(&code::UNKNOWN_TOKEN_ATTRIBUTE, format!("a token has no attribute `{member}`"))
                .note(format!("it has {}", words::names(TOKEN_ATTRIBUTES)))
        }
        Unresolved::BareRule => finding(
            &code::RULE_WITHOUT_ATTRIBUTE,
            format!("`${name}` is a rule, which needs an attribute"),
        )
        .help(format!("write `${name}.text`, `${name}.ctx` or a return value")),
        Unresolved::RuleAttribute(attribute) => unreadable_attribute(used, &attribute),
        Unresolved::UnknownName => unknown_name(scope, used),
    }
}

fn unreadable_attribute(used: &Reference, attribute: &RuleAttribute) -> Finding {
    let RuleAttribute { rule, member, declarations, is_own_name } = attribute;
    let finding = if declarations.arguments.has(member) {
        let message = format!("`{member}` is an argument of `{rule}`, and cannot be read this way");
        Finding::new(&code::ARGUMENT_OF_OTHER_RULE, used.span, message)
    } else {
        let message = format!("`${}` gives no attribute `{member}`", used.name);
        Finding::new(&code::UNKNOWN_RULE_ATTRIBUTE, used.span, message)
    };
    if *is_own_name {
        return finding.help(format!("within the rule itself write `${member}`"));
    }
    let returns = declarations.returns.names.iter().map(|name| name.text.as_str());
    finding.suggest(member, returns.chain(RULE_ATTRIBUTES))
}

fn unknown_name(scope: &Scope, used: &Reference) -> Finding {
    let declarations = Declarations::of(scope.rule);
    let labels = labels_in(&scope.rule.alts);
    let known = declarations.names().chain(labels.iter().map(|labelled| labelled.name()));
    let place = if scope.alts.is_some() { "this alternative" } else { "this rule" };
    let message = format!("nothing in {place} is called `{}`", used.name);
    Finding::new(&code::UNKNOWN_ATTRIBUTE, used.span, message)
        .suggest(used.name, known.map(|name| name.text.as_str()))
        .help(ESCAPE)
}
