//! Rules that match no finite input.

use crate::check::{Context, Half};
use crate::read::analysis::{Graph, Matches, Property};
use crate::read::grammar::{RuleId, SymbolSet};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let anything = SymbolSet::any_char();
    let mut is_start_endless = false;
    for half in context.halves() {
        let finite = Matches::new(Property::Something(&anything), half.rules, &half.calls);
        let is_reported = |id: RuleId| {
            found.iter().any(|other| {
                other.is_error()
                    && half.rules[id].definitions().iter().any(|own| own.span.contains(other.span))
            })
        };
        let causes: Vec<_> = causes(half, &finite)
            .into_iter()
            .filter(|cycle| !cycle.iter().any(|&id| is_reported(id)))
            .collect();
        found.extend(causes.iter().map(|cycle| endless(half, cycle)));
        is_start_endless |= std::ptr::eq(half, &context.parser)
            && context.entries.first().is_some_and(|&start| !finite.rule(start));
    }
    let Some(&start) =
        context.entries.first().filter(|_| !is_start_endless && !context.lexer.rules.is_empty())
    else {
        return;
    };
    let usable = context.model.usable_tokens();
    if !Matches::new(Property::Something(&usable), context.parser.rules, &context.parser.calls)
        .rule(start)
        && !context.model.lexer_has_host_code()
    {
        let rule = &context.parser.rules[start];
        let finding = Finding::new(
            &code::ACCEPTS_NOTHING,
            rule.span,
            format!("rule `{}` accepts no input at all", rule.name),
        );
        found
            .push(finding.note("every way through it needs a token that never reaches the parser"));
    }
}

/// The cycles that stay endless even if every other endless rule is mended.
fn causes(half: &Half, finite: &Matches) -> Vec<Vec<RuleId>> {
    let endless_callees = |(id, callees): (usize, &Vec<usize>)| {
        callees.iter().copied().filter(|&callee| !finite.rule(id) && !finite.rule(callee)).collect()
    };
    let mut cycles = Graph(half.calls.0.iter().enumerate().map(endless_callees).collect()).cycles();
    cycles.retain(|cycle| {
        let mended = finite.assuming(|id| cycle.binary_search(&id).is_err());
        !cycle.iter().any(|&id| half.rules[id].alts.iter().any(|alt| mended.expr(&alt.body)))
    });
    cycles
}

fn endless(half: &Half, cycle: &[RuleId]) -> Finding {
    let names = words::names(cycle.iter().map(|&id| &half.rules[id].name));
    let (message, reason) = match cycle {
        [_] => (format!("rule {names} matches no finite input"), "every alternative uses it again"),
        _ => (
            format!("rules {names} match no finite input"),
            "every alternative uses one of them again",
        ),
    };
    Finding::new(&code::ENDLESS_RULE, half.rules[cycle[0]].span, message)
        .label(reason)
        .help("add a base case, or make the recursive use optional")
}
