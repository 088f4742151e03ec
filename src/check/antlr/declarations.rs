//! Arguments, return values and locals of parser rules.

use super::attributes::{Declarations, Declared};
use crate::check::Context;
use crate::read::syntax::ast::{Atom, Rule};
use crate::source::{Code, Finding, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.model.parser_rules.iter().flat_map(|rule| rule.definitions()) {
        let Declarations { arguments, returns, locals } = Declarations::of(rule);
        let (argument, value) = (("an argument", &arguments), ("a return value", &returns));
        let mut names =
            |what, list, codes, earlier: &[_]| clashes(context, what, list, codes, earlier, found);
        names(
            "argument",
            &arguments,
            [&code::ARGUMENT_NAMED_AS_RULE, &code::ARGUMENT_NAMED_AS_TOKEN],
            &[],
        );
        names(
            "return value",
            &returns,
            [&code::RETURN_NAMED_AS_RULE, &code::RETURN_NAMED_AS_TOKEN],
            &[(&code::RETURN_NAMED_AS_ARGUMENT, argument)],
        );
        let earlier =
            [(&code::LOCAL_NAMED_AS_ARGUMENT, argument), (&code::LOCAL_NAMED_AS_RETURN, value)];
        names(
            "local",
            &locals,
            [&code::LOCAL_NAMED_AS_RULE, &code::LOCAL_NAMED_AS_TOKEN],
            &earlier,
        );
        calls(context, rule, found);
    }
}

fn clashes(
    context: &Context,
    what: &str,
    list: &Declared,
    [with_rule, with_token]: [&'static Code; 2],
    earlier: &[(&'static Code, (&str, &Declared))],
    found: &mut Vec<Finding>,
) {
    for name in &list.0 {
        if name.text.is_empty() {
            found.push(
                Finding::new(
                    &code::NAMELESS_DECLARATION,
                    name.span,
                    format!("this {what} has no name"),
                )
                .help("write a type and a name, as in `int count`"),
            );
            continue;
        }
        let global = [
            (with_rule, "a rule", context.rule_named(&name.text).is_some()),
            (with_token, "a token", context.is_named_token(&name.text)),
        ];
        let mut clashes = global.into_iter().chain(
            earlier.iter().map(|&(code, (other, list))| (code, other, list.has(&name.text))),
        );
        if let Some((code, other, _)) = clashes.find(|clash| clash.2) {
            found.push(
                Finding::new(
                    code,
                    name.span,
                    format!("{what} `{}` has the name of {other}", name.text),
                )
                .help("rename it"),
            );
        }
    }
}

fn calls(context: &Context, rule: &Rule, found: &mut Vec<Finding>) {
    rule.walk(&mut |element| {
        let Atom::Rule(name, given) = &element.atom else { return };
        let Some(callee) =
            context.rule_named(&name.text).and_then(|callee| callee.definitions().first())
        else {
            return;
        };
        match (given, &callee.arguments) {
            (Some(given), None) => found.push(
                Finding::new(
                    &code::UNWANTED_ARGUMENTS,
                    given.span,
                    format!("rule `{}` takes no arguments", name.text),
                )
                .note(
                    "in a parser rule `[…]` passes arguments; only lexer rules have sets of \
                     characters",
                ),
            ),
            (None, Some(wanted)) => found.push(
                Finding::new(
                    &code::MISSING_ARGUMENTS,
                    name.span,
                    format!("rule `{}` needs arguments", name.text),
                )
                .related(wanted.span, "it takes these"),
            ),
            _ => {}
        }
    });
}
