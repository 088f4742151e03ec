//! Recursion, predicates and loops that the prototype's parser treats differently.

use super::wording::differs;
use crate::check::{Context, ParserTools};
use crate::read::grammar::{Model, Predicate, Role, Rule, Side, TokenSet, TokenType, predicate};
use crate::run::engine::{Choice, Decision, EpsilonClosure, StackSetId, WrittenDecision};
use crate::run::token_list;
use crate::source::{Finding, code, words};

/// Tokens tried as the start of an example, for one loop.
const MAX_TRIES: usize = 20;

/// A loop or an optional part that the prototype enters where it should go past it.
struct MissedExit {
    /// The tokens that start both its body and what comes after it.
    shared: TokenSet,
    /// Tokens that fit only after it.
    example: Vec<TokenType>,
}

pub(super) fn check_rules(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.parser.rules {
        if rule.has_operators() {
            found.push(left_recursion(rule));
        }
    }
    for predicate in &context.model.predicates {
        found.push(differs(predicate.span, treatment(context.model, predicate)));
    }
}

/// The prototype enters a loop whenever the next token allows, and never tries the way out.
pub(in crate::check) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let mut closure = EpsilonClosure::default();
    for WrittenDecision { decision, .. } in tools.atn.written_decisions() {
        if let Some(missed) = missed_exit(tools, &mut closure, decision) {
            found.push(always_entered(context.model, tools, decision, &missed));
        }
    }
}

fn missed_exit(
    tools: &ParserTools,
    closure: &mut EpsilonClosure,
    decision: &Decision,
) -> Option<MissedExit> {
    let atn = tools.atn;
    let [enter, leave] = &decision.branches.raw[..] else { return None };
    if enter.choice != Choice::Enter || atn.info(enter.view).is_nullable {
        return None;
    }
    let mut shared = TokenSet::new(atn.token_count);
    closure.add_first(atn, enter.view, &mut shared);
    let mut after = TokenSet::new(atn.token_count);
    closure.add_first(atn, leave.view, &mut after);
    shared.intersect_with(&after);
    shared.remove(TokenType::EOF);

    let stacks = &mut *tools.stacks.borrow_mut();
    let example = shared.iter().take(MAX_TRIES).find_map(|token| {
        let inside = stacks.after_state(atn, enter.view, token);
        let outside = stacks.after_state(atn, leave.view, token);
        let rest = tools.paths.complete_set(stacks, outside)?;
        let entered = stacks.after_all(atn, inside, &rest);
        let fits_only_outside = outside != StackSetId::NONE && !stacks.is_nullable(entered);
        fits_only_outside.then(|| [&[token], &rest[..]].concat())
    })?;
    Some(MissedExit { shared, example })
}

fn always_entered(
    model: &Model,
    tools: &ParserTools,
    decision: &Decision,
    missed: &MissedExit,
) -> Finding {
    let tokens = words::list(token_list(model, &missed.shared), "or", 4);
    let text = words::quote(&tools.speller.borrow_mut().phrase(&missed.example));
    differs(decision.span, &format!("always enters this on {tokens}, so it rejects {text} here"))
        .note("its loops never give a token back")
}

fn left_recursion(rule: &Rule) -> Finding {
    let name = &rule.name;
    let has_right_operands =
        rule.alts.iter().any(|alt| matches!(alt.role, Role::Binary { .. } | Role::Prefix { .. }));
    if !has_right_operands {
        let message = format!("rule `{name}` is directly left-recursive");
        return Finding::new(&code::LEFT_RECURSION, rule.span, message).note(
            "the prototype rewrites it into a loop, and nests later suffixes inside earlier ones",
        );
    }
    let how = format!(
        "gives the left-recursive rule `{name}` no precedence, and nests its operators to the right"
    );
    differs(rule.span, &how)
        .note("`1*2+3` is read as `1*(2+3)`, and `<assoc>` is ignored")
        .help("write one rule for each level, with a loop in place of the left recursion")
}

/// What the prototype does with a predicate.
fn treatment(model: &Model, predicate: &Predicate) -> &'static str {
    if predicate.side == Side::Lexer {
        "does not run a predicate in the lexer, and reads its `?` as making the character before \
         it optional"
    } else if predicate::built_in(&predicate.code).is_none() {
        "takes this predicate as always true"
    } else if model.sources.text(predicate.span).ends_with('?') {
        "never tests a predicate that ends in `?`"
    } else if predicate.code.starts_with('!') {
        "ignores the `!` of a predicate"
    } else {
        "rejects the whole input if this predicate is false, and never matches one that opens an \
         alternative"
    }
}
