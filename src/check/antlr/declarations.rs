//! Arguments, return values and locals of parser rules.

use super::namesakes::Namesake;
use crate::check::Context;
use crate::read::host_code::Declarations;
use crate::read::syntax::ast::{Atom, Rule, Text};
use crate::source::{Code, Finding, code};

/// The list that a declaration is in.
#[derive(Clone, Copy)]
enum List {
    Arguments,
    Returns,
    Locals,
}

impl List {
    fn noun(self) -> &'static str {
        match self {
            List::Arguments => "argument",
            List::Returns => "return value",
            List::Locals => "local",
        }
    }

    /// None if the namesake is the declaration itself.
    fn clash_code(self, namesake: Namesake) -> Option<&'static Code> {
        match (self, namesake) {
            (List::Arguments, Namesake::Rule) => Some(&code::ARGUMENT_NAMED_AS_RULE),
            (List::Arguments, Namesake::Token) => Some(&code::ARGUMENT_NAMED_AS_TOKEN),
            (List::Returns, Namesake::Rule) => Some(&code::RETURN_NAMED_AS_RULE),
            (List::Returns, Namesake::Token) => Some(&code::RETURN_NAMED_AS_TOKEN),
            (List::Returns, Namesake::Argument) => Some(&code::RETURN_NAMED_AS_ARGUMENT),
            (List::Locals, Namesake::Rule) => Some(&code::LOCAL_NAMED_AS_RULE),
            (List::Locals, Namesake::Token) => Some(&code::LOCAL_NAMED_AS_TOKEN),
            (List::Locals, Namesake::Argument) => Some(&code::LOCAL_NAMED_AS_ARGUMENT),
            (List::Locals, Namesake::ReturnValue) => Some(&code::LOCAL_NAMED_AS_RETURN),
            _ => None,
        }
    }
}

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.model.parser_rules.iter().flat_map(|rule| rule.definitions()) {
        check_names(context, &Declarations::of(rule), found);
        check_calls(context, rule, found);
    }
}

fn check_names(context: &Context, declarations: &Declarations, found: &mut Vec<Finding>) {
    let lists = [
        (List::Arguments, &declarations.arguments),
        (List::Returns, &declarations.returns),
        (List::Locals, &declarations.locals),
    ];
    for (list, declared) in lists {
        for name in &declared.names {
            if name.text.is_empty() {
                found.push(nameless(list, name));
            } else if let Some(namesake) = Namesake::find(context, declarations, &name.text) {
                found.extend(name_clash(list, name, namesake));
            }
        }
    }
}

fn check_calls(context: &Context, rule: &Rule, found: &mut Vec<Finding>) {
    rule.walk(&mut |element| {
        let Atom::Rule(name, given) = &element.atom else { return };
        let Some(callee) = context.rule_named(&name.text) else { return };
        let Some(definition) = callee.definitions().first() else { return };
        match (given, &definition.arguments) {
            (Some(given), None) => found.push(unwanted_arguments(name, given)),
            (None, Some(wanted)) => found.push(missing_arguments(name, wanted)),
            _ => {}
        }
    });
}

fn nameless(list: List, name: &Text) -> Finding {
    let message = format!("this {} has no name", list.noun());
    Finding::new(&code::NAMELESS_DECLARATION, name.span, message)
        .help("write a type and a name, as in `int count`")
}

fn name_clash(list: List, name: &Text, namesake: Namesake) -> Option<Finding> {
    let code = list.clash_code(namesake)?;
    let message =
        format!("{} `{}` has the name of {}", list.noun(), name.text, namesake.describe());
    Some(Finding::new(code, name.span, message).help("rename it"))
}

fn unwanted_arguments(callee: &Text, given: &Text) -> Finding {
    let message = format!("rule `{}` takes no arguments", callee.text);
    Finding::new(&code::UNWANTED_ARGUMENTS, given.span, message)
        .note("in a parser rule `[…]` passes arguments; only lexer rules have sets of characters")
}

fn missing_arguments(callee: &Text, wanted: &Text) -> Finding {
    let message = format!("rule `{}` needs arguments", callee.text);
    Finding::new(&code::MISSING_ARGUMENTS, callee.span, message)
        .related(wanted.span, "it takes these")
}
