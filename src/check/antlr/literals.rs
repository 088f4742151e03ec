//! Lexer alternatives that spell the same literal as an earlier one.

use rustc_hash::FxHashMap;

use super::characters::is_set;
use crate::check::Context;
use crate::read::syntax::ast::{Alt, Atom};
use crate::source::{Finding, Span, code};

/// An alternative that spells a literal.
#[derive(Clone, Copy)]
struct Place<'a> {
    rule: &'a str,
    span: Span,
}

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let mut by_scope_and_text: FxHashMap<(&str, String), Place> = FxHashMap::default();
    for member in context.model.lexer_unit().lexer_rules() {
        let rule = &member.rule;
        if is_set(&rule.alts) {
            continue;
        }
        // A fragment competes only with itself.
        let scope = if rule.fragment { rule.name.text.as_str() } else { member.mode.as_str() };
        for alt in &rule.alts {
            let Some(text) = spelling(alt) else { continue };
            let place = Place { rule: &rule.name.text, span: alt.span };
            let first = *by_scope_and_text.entry((scope, text.clone())).or_insert(place);
            if first.span != place.span {
                found.push(unreachable_literal(&text, first, place));
            }
        }
    }
}

/// ANTLR compares spellings, not values, and only of alternatives made of literals with at most one
/// command.
fn spelling(alt: &Alt) -> Option<String> {
    if alt.commands.len() > 1 || alt.elements.is_empty() {
        return None;
    }
    let texts = alt.elements.iter().map(|element| match &element.atom {
        Atom::Literal(literal) if element.suffix.is_none() => Some(literal.inner()),
        _ => None,
    });
    texts.collect()
}

fn unreachable_literal(text: &str, first: Place, again: Place) -> Finding {
    let message = if first.rule == again.rule {
        format!("`{}` lists '{text}' twice", again.rule)
    } else {
        format!("`{}` can never match '{text}', since `{}` comes first", again.rule, first.rule)
    };
    Finding::new(&code::UNREACHABLE_LITERAL, again.span, message)
        .related(first.span, "the same text")
        .help("remove one of them")
}
