//! Lexer alternatives that spell the same literal as an earlier one.

use rustc_hash::FxHashMap;

use crate::check::Context;
use crate::read::syntax::ast::{Alt, Atom};
use crate::source::{Finding, Span, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let mut claimed: FxHashMap<(&str, String), (&str, Span)> = FxHashMap::default();
    for member in context
        .model
        .lexer_unit()
        .lexer_rules()
        .filter(|member| !super::characters::is_set(&member.rule.alts))
    {
        let (rule, name) = (&member.rule, member.rule.name.text.as_str());
        // A fragment competes only with itself.
        let scope = if rule.fragment { name } else { member.mode.as_str() };
        for (alt, text) in rule.alts.iter().filter_map(|alt| Some((alt, spelling(alt)?))) {
            let (owner, first) = *claimed.entry((scope, text.clone())).or_insert((name, alt.span));
            if first == alt.span {
                continue;
            }
            let message = match owner == name {
                true => format!("`{name}` lists '{text}' twice"),
                false => format!("`{name}` can never match '{text}', since `{owner}` comes first"),
            };
            found.push(
                Finding::new(&code::UNREACHABLE_LITERAL, alt.span, message)
                    .related(first, "the same text")
                    .help("remove one of them"),
            );
        }
    }
}

/// ANTLR compares spellings, not values, and only of alternatives made of literals with at most one
/// command.
fn spelling(alt: &Alt) -> Option<String> {
    let texts = alt.elements.iter().map(|element| match (&element.atom, element.suffix) {
        (Atom::Literal(literal), None) => Some(literal.inner()),
        _ => None,
    });
    texts.collect::<Option<String>>().filter(|_| alt.commands.len() < 2 && !alt.elements.is_empty())
}
