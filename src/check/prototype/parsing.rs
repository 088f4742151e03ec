//! Recursion, predicates and loops that the prototype's parser treats differently.

use fixedbitset::FixedBitSet;

use super::differs;
use crate::check::{Context, ParserTools};
use crate::read::grammar::{EOF, Role, Side, predicate};
use crate::run::engine::{Choice, EpsilonClosure, StackSetId};
use crate::run::token_list;
use crate::source::{Finding, code, words};

pub(super) fn check_rules(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    for rule in context.parser.rules.iter().filter(|rule| rule.has_operators()) {
        found.push(
            match rule
                .alts
                .iter()
                .any(|alt| matches!(alt.role, Role::Binary { .. } | Role::Prefix { .. }))
            {
                true => differs(
                    rule.span,
                    &format!(
                        "gives the left-recursive rule `{}` no precedence, and nests its \
                         operators to the right",
                        rule.name
                    ),
                )
                .note("`1*2+3` is read as `1*(2+3)`, and `<assoc>` is ignored")
                .help("write one rule for each level, with a loop in place of the left recursion"),
                false => Finding::new(
                    &code::LEFT_RECURSION,
                    rule.span,
                    format!("rule `{}` is directly left-recursive", rule.name),
                )
                .note(
                    "the prototype rewrites it into a loop, and nests later suffixes inside \
                     earlier ones",
                ),
            },
        );
    }
    for own in &model.predicates {
        let (has_mark, is_known) = (
            model.sources.text(own.span).ends_with('?'),
            predicate::dialect_test(&own.code).is_some(),
        );
        let how = match (own.side, is_known, has_mark) {
            (Side::Lexer, ..) => {
                "does not run a predicate in the lexer, and reads its `?` as making the character \
                 before it optional"
            }
            (Side::Parser, false, _) => "takes this predicate as always true",
            (Side::Parser, true, true) => "never tests a predicate that ends in `?`",
            (Side::Parser, true, false) if own.code.starts_with('!') => {
                "ignores the `!` of a predicate"
            }
            (Side::Parser, true, false) => {
                "rejects the whole input if this predicate is false, and never matches one that \
                 opens an alternative"
            }
        };
        found.push(differs(own.span, how));
    }
}

/// The prototype enters a loop whenever the next token allows, and never tries the way out.
pub(in crate::check) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let (atn, stacks, mut closure) =
        (tools.atn, &mut *tools.stacks.borrow_mut(), EpsilonClosure::default());
    for (_, decision) in atn.written_decisions() {
        let [enter, leave] = &decision.branches[..] else { continue };
        let [mut shared, mut after] = [(); 2].map(|()| FixedBitSet::with_capacity(atn.token_count));
        closure.add_first(atn, enter.view, &mut shared);
        closure.add_first(atn, leave.view, &mut after);
        shared.intersect_with(&after);
        shared.remove(EOF as usize);
        // A way out that starts with one of those tokens, and that entering cannot match.
        let example = shared
            .ones()
            .take(20)
            .filter(|_| enter.choice == Choice::Enter && !atn.info(enter.view).is_nullable)
            .find_map(|token| {
                let [inside, outside] =
                    [enter, leave].map(|branch| stacks.after_state(atn, branch.view, token as u32));
                let end = tools.paths.complete_set(stacks, outside)?;
                let entered = stacks.after_all(atn, inside, &end);
                (!stacks.is_nullable(entered) && outside != StackSetId::NONE)
                    .then(|| [&[token as u32], &end[..]].concat())
            });
        if let Some(tokens) = example {
            let on = words::list(token_list(context.model, &shared), "or", 4);
            let text = words::quote(&tools.speller.borrow_mut().phrase(&tokens));
            found.push(
                differs(
                    decision.span,
                    &format!("always enters this on {on}, so it rejects {text} here"),
                )
                .note("its loops never give a token back"),
            );
        }
    }
}
