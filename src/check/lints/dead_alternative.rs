//! Alternatives that can never be chosen, since earlier ones match all that they do.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::late_predicate::choosing_predicates;
use crate::check::{Context, ParserTools};
use crate::run::engine::TokenClasses;
use crate::run::engine::{Atn, Branch, Choice, Decision, EpsilonClosure, StackGraph, StackSetId};
use crate::source::{Finding, code, words};

/// Tokens that one proof may step over.
const MAX_STEPS: usize = 600;

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let (atn, mut closure) = (tools.atn, EpsilonClosure::default());
    let [mut earlier, mut own] = [(); 2].map(|()| FixedBitSet::with_capacity(atn.token_count));
    for (_, decision) in atn.written_decisions() {
        earlier.clear();
        for (index, branch) in decision
            .branches
            .iter()
            .enumerate()
            .filter(|(_, branch)| matches!(branch.choice, Choice::Alternatives { .. }))
        {
            own.clear();
            closure.add_first(atn, branch.view, &mut own);
            let is_explained = || {
                found.iter().any(|other| {
                    other.code == &code::LATE_PREDICATE
                        && other.related.iter().any(|related| related.0 == branch.span)
                })
            };
            if index > 0 && own.is_subset(&earlier) && !is_explained() {
                found.extend(examine(context, tools, decision, index));
            }
            earlier.union_with(&own);
        }
    }
}

fn number(branch: &Branch) -> u32 {
    if let Choice::Alternatives { first, .. } = branch.choice { first } else { u32::MAX }
}

fn examine(
    context: &Context,
    tools: &ParserTools,
    decision: &Decision,
    index: usize,
) -> Option<Finding> {
    let (atn, stacks, branch) =
        (tools.atn, &mut *tools.stacks.borrow_mut(), &decision.branches[index]);
    let mut tokens = Vec::new();
    tools.paths.complete(branch.target, &mut tokens)?;
    // A later operator may bind tighter and so be on offer when an earlier one is not.
    let mut rivals: Vec<&Branch> =
        decision.branches[..index].iter().filter(|rival| number(rival) < number(branch)).collect();
    let taker = *rivals.iter().find(|rival| stacks.accepts(atn, rival.view, &tokens))?;
    rivals.retain(|rival| choosing_predicates(atn, rival.view).is_empty());
    let mut covers = |rivals: &[&Branch]| {
        let sets: Vec<StackSetId> =
            rivals.iter().map(|rival| stacks.push(atn, rival.view, StackSetId::EMPTY)).collect();
        let all = sets.into_iter().fold(StackSetId::NONE, |all, set| stacks.union(atn, all, set));
        let own = stacks.push(atn, branch.view, StackSetId::EMPTY);
        includes(atn, stacks, all, own)
    };
    let is_alone = rivals.iter().any(|rival| rival.span == taker.span) && covers(&[taker]);
    if !is_alone && !covers(&rivals) {
        return None;
    }
    let rule = &context.parser.rules[decision.rule];
    let place = if decision.span == rule.span || decision.is_operators() {
        format!("`{}`", rule.name)
    } else {
        format!("this group in `{}`", rule.name)
    };
    let cause = if is_alone {
        format!("alternative {} matches", number(taker))
    } else {
        "earlier ones match".to_owned()
    };
    let example = tools.speller.borrow_mut().phrase(&tokens);
    let example = if example.is_empty() { "nothing".to_owned() } else { words::quote(&example) };
    Some(
        Finding::new(
            &code::DEAD_ALTERNATIVE,
            branch.span,
            format!(
                "alternative {} of {place} can never be chosen: {cause} all that it does",
                number(branch)
            ),
        )
        .related(taker.span, format!("this also matches {example}, and comes first"))
        .help("remove it or, if its tree is the one you want, move it up"),
    )
}

/// Whether `all` provably accepts every sequence that `own` does.
fn includes(atn: &Atn, stacks: &mut StackGraph, all: StackSetId, own: StackSetId) -> bool {
    let (mut work, mut seen, mut steps) =
        (std::collections::VecDeque::from([(all, own)]), FxHashSet::default(), 0);
    let mut classes = TokenClasses::default();
    while let Some((all, own)) = work.pop_front() {
        if stacks.covers(atn, all, own) {
            continue;
        }
        if all == StackSetId::NONE || (stacks.is_nullable(own) && !stacks.is_nullable(all)) {
            return false;
        }
        let tokens = stacks.first(atn, own);
        if !tokens.is_subset(&stacks.first(atn, all)) {
            return false;
        }
        let fronts = [stacks.fronts(atn, all), stacks.fronts(atn, own)].concat();
        for token in classes.representatives(atn, fronts, tokens) {
            let next = (stacks.after(atn, all, token), stacks.after(atn, own, token));
            steps += 1;
            if next.0 == StackSetId::NONE || steps > MAX_STEPS {
                return false;
            }
            work.extend(seen.insert(next).then_some(next));
        }
    }
    true
}
