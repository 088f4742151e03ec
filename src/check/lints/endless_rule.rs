//! Rules that match no finite input.

use index_vec::Idx;

use crate::check::{Context, Half, is_within};
use crate::read::analysis::{Graph, Matches, Property};
use crate::read::grammar::{ParserRuleId, Rule, SymbolSet};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let anything = SymbolSet::any_char();
    let finite_in_parser = context.parser.matching(Property::Something(&anything));
    let finite_in_lexer = context.lexer.matching(Property::Something(&anything));
    check_half(&context.parser, &finite_in_parser, found);
    check_half(&context.lexer, &finite_in_lexer, found);
    if let Some(start) = context.start()
        && finite_in_parser.rule(start)
        && needs_unusable_token(context, start)
    {
        found.push(accepts_nothing(&context.parser.rules[start]));
    }
}

fn check_half<I: Idx>(half: &Half<I>, finite: &Matches<I>, found: &mut Vec<Finding>) {
    let has_error = |id: I| {
        found.iter().any(|other| other.is_error() && is_within(&half.rules[id], other.span))
    };
    let mut cycles = causes(half, finite);
    cycles.retain(|cycle| !cycle.iter().any(|&id| has_error(id)));
    found.extend(cycles.iter().map(|cycle| endless(half, cycle)));
}

/// The cycles that stay endless even if every other endless rule is repaired.
fn causes<I: Idx>(half: &Half<I>, finite: &Matches<I>) -> Vec<Vec<I>> {
    let mut endless_calls = Graph::unconnected(half.rules.len());
    for caller in half.calls.nodes().filter(|&caller| !finite.rule(caller)) {
        for &callee in half.calls.successors(caller) {
            if !finite.rule(callee) {
                endless_calls.add_edge(caller, callee);
            }
        }
    }
    let mut cycles = endless_calls.cycles();
    cycles.retain(|cycle| {
        let repaired = finite.assuming(|id| cycle.binary_search(&id).is_err());
        !cycle.iter().flat_map(|&id| &half.rules[id].alts).any(|alt| repaired.expr(&alt.body))
    });
    cycles
}

/// Whether every way through the rule needs a token that the lexer is known not to make.
fn needs_unusable_token(context: &Context, rule: ParserRuleId) -> bool {
    if context.lexer.rules.is_empty() {
        return false;
    }
    let usable = context.model.usable_tokens();
    !context.parser.matching(Property::Something(&usable)).rule(rule)
        && !context.model.lexer_has_host_code()
}

fn accepts_nothing(rule: &Rule) -> Finding {
    let message = format!("rule `{}` accepts no input at all", rule.name);
    Finding::new(&code::ACCEPTS_NOTHING, rule.span, message)
        .note("every way through it needs a token that never reaches the parser")
}

fn endless<I: Idx>(half: &Half<I>, cycle: &[I]) -> Finding {
    let names = words::names(cycle.iter().map(|&id| &half.rules[id].name));
    let message = match cycle {
        [_] => format!("rule {names} matches no finite input"),
        _ => format!("rules {names} match no finite input"),
    };
    let culprit = if cycle.len() == 1 { "it" } else { "one of them" };
    Finding::new(&code::ENDLESS_RULE, half.rules[cycle[0]].span, message)
        .label(format!("every alternative uses {culprit} again"))
        .help("add a base case, or make the recursive use optional")
}
